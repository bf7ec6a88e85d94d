package arith

// The generator behind randz is a counter passed through a hash, in 32 bits so
// that every lane can run its own. The multipliers and shifts are those of
// Chris Wellons' lowbias32.
const (
	RandomStep = -0x61C88647 // 2^32 over the golden ratio
	ColumnStep = 0x2545F491  // any odd number that is no small multiple of RandomStep
	MixFirst   = 0x7FEB352D
	MixSecond  = -0x7B935975
)

// Mix scrambles the bits of n, one to one.
func Mix(n int32) int32 {
	n = (n ^ int32(uint32(n)>>16)) * MixFirst
	n = (n ^ int32(uint32(n)>>15)) * MixSecond
	return n ^ int32(uint32(n)>>16)
}

// SeedState returns the generator's first state for a run.
func SeedState(seed int64) int32 { return Mix(int32(seed) + Mix(int32(seed>>32)+RandomStep)) }

// PixelState returns the generator's first state for a pixel, given the run's.
func PixelState(seed, x, y int32) int32 { return Mix(Mix(seed+y) + x*ColumnStep) }

// Random returns the next state and a number from 0 to n-1.
func Random(state, n int32) (next, drawn int32) {
	next = state + RandomStep
	return next, int32(uint64(uint32(Mix(next))) * uint64(n) >> 32)
}

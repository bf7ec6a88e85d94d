// Package arith defines the operations of rebcode that are more than a Go
// operator. The interpreter runs them and the compiler must match them.
package arith

import "math"

// ToInt truncates and saturates; NaN becomes 0.
func ToInt(x float64) int32 {
	switch {
	case x >= math.MaxInt32:
		return math.MaxInt32
	case x <= math.MinInt32:
		return math.MinInt32
	case x != x:
		return 0
	}
	return int32(x)
}

// Min returns x only if it is less than v, so a NaN in v stays and one in x is ignored.
func Min(v, x float64) float64 {
	if x < v {
		return x
	}
	return v
}

// Max returns x only if it is greater than v.
func Max(v, x float64) float64 {
	if x > v {
		return x
	}
	return v
}

// Sign returns -1, 0 or 1; NaN has none and gives 0.
func Sign(x float64) int32 {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return 0
}

// Pack returns the pixel AARRGGBB, clamping each channel.
func Pack(r, g, b, a int32) int32 { return clamp(a)<<24 | clamp(r)<<16 | clamp(g)<<8 | clamp(b) }

func clamp(n int32) int32 { return min(max(n, 0), 255) }

// Unpack returns the channels of a pixel.
func Unpack(p int32) (r, g, b, a int32) { return p >> 16 & 255, p >> 8 & 255, p & 255, p >> 24 & 255 }

// Channel turns a decimal from 0 to 1 into 0 to 255, rounding half up.
func Channel(x float64) int32 { return clamp(ToInt(float64(x*255) + 0.5)) }

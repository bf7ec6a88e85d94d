package ir

// maxWork is in steps of a few nanoseconds. A function of 20,000 instructions takes a tenth.
const maxWork = 40 << 20

// Meter bounds the work of one compilation, whose steps are not all linear in the size of
// the program, and lets it be cancelled. It ends one by panicking with a Stop.
type Meter struct {
	Poll  func() error
	spent int
}

// Stop says why a compilation ended: what Poll returned, or nil for too much work.
type Stop struct{ Err error }

// Spend counts work.
func (m *Meter) Spend(steps int) {
	const pollShift = 14
	before := m.spent
	if m.spent += steps; m.spent>>pollShift == before>>pollShift {
		return
	}
	if err := m.Poll(); err != nil || m.spent > maxWork || steps > maxWork {
		panic(Stop{err})
	}
}

package native

import (
	"runtime"
	"slices"
	"unsafe"

	"github.com/rcimg/rcimg/internal/ir"
)

// Go cannot preempt machine code, so the code returns after this much fuel, which is
// about one unit an instruction: a fraction of a millisecond, or under ten if every
// read misses the caches.
const fuelPerRun = 1 << 19

// StackSize is the most bytes of frames that machine code's calls use at a time.
// Deeper recursion moves them to the interpreter and starts afresh.
const StackSize = 1 << 20

// Runner holds the memory that machine code works in, for one goroutine.
type Runner struct {
	code    *Code
	context []uint64
	stack   []uint64
	frames  []Frame
	values  []uint64
	// Spent is the fuel that the last Run used.
	Spent int64
}

// Load prepares to run code, and returns its cells for the caller to fill.
func (r *Runner) Load(code *Code) []uint64 {
	if words := code.contextSize/8 + 1; len(r.context) < words {
		memory := make([]uint64, words+8)
		r.context = memory[-uintptr(unsafe.Pointer(&memory[0]))%64/8:]
	}
	r.code = code
	return r.context[CellsAt/8:][:code.cells]
}

// Run runs the code from its start to an exit, whose ID it returns. At most calls
// calls may be in progress at once. Whenever the code pauses, Run asks poll whether to go on.
func (r *Runner) Run(calls int, poll func() error) (exit int, err error) {
	c, context := r.code, r.context
	context[ResumeAt/8] = uint64(c.address()) + uint64(c.start)
	if len(c.calls) > 0 {
		if len(r.stack) < (StackSize+2*c.largestFrame)/8 {
			r.stack = make([]uint64, (StackSize+2*c.largestFrame)/8)
		}
		context[FrameAt/8] = r.stackBase()
		context[LimitAt/8] = r.stackBase() + uint64(min(StackSize, 8*max(calls-1, 0))) // no frame is under 8 bytes
	}
	for r.Spent = 0; ; {
		context[FuelAt/8] = fuelPerRun
		enter(c.address(), &context[0])
		runtime.KeepAlive(c)
		r.Spent += fuelPerRun - int64(context[FuelAt/8])
		if exit = int(int32(context[ExitAt/8])); exit != Paused {
			return exit, nil
		}
		if err := poll(); err != nil {
			return Paused, err
		}
	}
}

func (r *Runner) stackBase() uint64 { return uint64(uintptr(unsafe.Pointer(&r.stack[0]))) }

// Frame is a machine-code function that was in progress at an exit.
type Frame struct {
	Exit  int
	slots []uint64
}

// Frames returns the functions in progress at the exit that Run returned, outermost first.
func (r *Runner) Frames(id int) []Frame {
	r.frames = r.frames[:0]
	if !r.code.exits[id].root {
		for at := int(r.context[FrameAt/8]-r.stackBase()) / 8; !r.code.exits[id].root; at -= r.code.exits[id].frameSize / 8 {
			r.frames = append(r.frames, Frame{id, r.stack[at:]})
			id = r.code.calls[int(r.stack[at]-uint64(r.code.address()))]
		}
	}
	r.frames = append(r.frames, Frame{id, r.context[r.code.rootFrame/8:]})
	slices.Reverse(r.frames)
	return r.frames
}

// Values returns the values of a frame's exit, until the next call. Only the low 32
// bits of an integer count.
func (r *Runner) Values(f Frame) []uint64 {
	r.values = r.values[:0]
	for _, v := range r.code.exits[f.Exit].values {
		bits, i := v.bits, int(v.loc.Index)
		switch v.loc.Place {
		case ir.General:
			bits = r.context[GeneralAt/8+i]
		case ir.Floating:
			bits = r.context[FloatingAt/8+8*i]
		case ir.Cell:
			bits = r.context[CellsAt/8+i]
		case ir.Slot:
			bits = f.slots[i/8]
		}
		r.values = append(r.values, bits)
	}
	return r.values
}

// Package interp runs byte code. It is the definition of rebcode: every other
// engine must give its results, and leaves it to word the errors.
package interp

import (
	"math"
	"slices"
	"unsafe"

	"github.com/rcimg/rcimg/internal/arith"
	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/value"
)

// MaxDepth is the most rebcode calls that may be in progress at once.
const MaxDepth = 100_000

// Host is the ordinary Rebol around rebcode. Errors that are no *value.Fault,
// such as a throw on its way to a catch, pass through rebcode untouched.
type Host interface {
	// Apply calls a function that is not rebcode. Refinements go by position.
	Apply(fn value.Value, args []value.Value) (value.Value, error)
	Do(block value.Value) (value.Value, error)
	// Print does what the print native does.
	Print(v value.Value) error
	Mold(v value.Value) (string, error)
	Write(text string) error
}

// Accelerator runs hot code faster than the interpreter.
type Accelerator interface {
	// Run is offered the top frame at the start of a function or loop. It may
	// advance the machine by any number of instructions, pushing frames as calls
	// would, but leaves the frame's return to the interpreter. It returns how many
	// offers to skip before the next.
	Run(m *Machine) (skip int, err error)
}

// Frame is one call in progress.
type Frame struct {
	Func    *value.Func
	Program *asm.Program
	// PC is the next instruction; in a caller, the apply in progress.
	PC int
	T  bool

	base int  // of its registers in the stack
	lent bool // its locals are in their context, where words find them
}

// Machine runs rebcode on one goroutine. Set the exported fields before the first call.
type Machine struct {
	Host        Host
	Budget      *value.Budget
	Edge        arith.Edge
	Random      int32 // the state of randz
	Accelerator Accelerator
	// Shared is set if other goroutines run the same functions, which must then
	// be pure: the machine writes nothing outside itself but the output image.
	Shared bool
	// Trace, if set, is called before each instruction, with the top frame up to date.
	Trace func(m *Machine) error

	stack  []value.Value
	frames []Frame
	skip   int
	// decoded holds the operands of the instruction in hand, until it calls the host.
	decoded [3]asm.Operand
}

// Top returns the innermost call. The pointer lasts until the next Push.
func (m *Machine) Top() *Frame { return &m.frames[len(m.frames)-1] }

// Depth returns the number of calls in progress.
func (m *Machine) Depth() int { return len(m.frames) }

// Registers returns the registers of a frame. They move at the next Push.
func (m *Machine) Registers(f *Frame) []value.Value {
	return m.stack[f.base : f.base+f.Program.Registers]
}

// Call runs a rebcode function. Missing arguments are none.
func (m *Machine) Call(f *value.Func, args []value.Value) (value.Value, error) {
	if err := m.Budget.Step(); err != nil {
		return value.Value{}, err
	}
	if err := m.push(f, asm.Of(f)); err != nil {
		return value.Value{}, err
	}
	regs := m.Registers(m.Top())
	copy(regs[:len(f.Params)], args)
	if err := Admit(f, regs); err != nil {
		m.frames = m.frames[:len(m.frames)-1]
		return value.Value{}, err
	}
	base := m.Top().base
	result, err := m.finish()
	clear(m.stack[base:][:len(regs)]) // or they would keep images alive
	return result, err
}

// Run runs a program that belongs to f, with inputs in the registers from first on.
// After an error, inputs holds what those registers had come to.
func (m *Machine) Run(f *value.Func, p *asm.Program, first int, inputs []value.Value) error {
	if err := m.push(f, p); err != nil {
		return err
	}
	at := m.Top().base + first
	copy(m.stack[at:], inputs)
	_, err := m.finish()
	if err != nil {
		copy(inputs, m.stack[at:])
	}
	return err
}

// finish runs the top frame to its end and drops it, whatever happens.
func (m *Machine) finish() (value.Value, error) {
	floor := len(m.frames)
	result, err := m.run(floor)
	if err != nil {
		m.unwind(floor, value.AsFault(err))
	}
	return result, err
}

// unwind drops the frames from floor up, noting them in the fault, if any.
func (m *Machine) unwind(floor int, fault *value.Fault) {
	name := ""
	for depth := len(m.frames); len(m.frames) >= floor; m.frames = m.frames[:len(m.frames)-1] {
		f := m.Top()
		m.reclaim(f)
		if fault != nil {
			pos := f.Program.Sites[f.PC].Pos
			if fault.At(pos); len(m.frames) < depth {
				fault.Through(name, pos)
			}
			f.Program.Explain(fault, f.PC, len(fault.Trace) == 0 && fault.Category != value.LimitError)
		}
		name = f.Func.Name
	}
}

// Push starts a call from the top frame, whose PC must be at the apply. All the
// new frame's registers are none.
func (m *Machine) Push(f *value.Func) error {
	m.lend(m.Top())
	return m.push(f, asm.Of(f))
}

func (m *Machine) push(f *value.Func, p *asm.Program) error {
	base := 0
	if len(m.frames) > 0 {
		top := m.Top()
		base = top.base + top.Program.Registers
	}
	if len(m.frames) == cap(m.frames) || base+p.Registers > len(m.stack) {
		if err := m.grow(base + p.Registers); err != nil {
			return err
		}
	}
	m.frames = append(m.frames, Frame{Func: f, Program: p, base: base})
	regs := m.stack[base:][:p.Registers]
	for i := range regs {
		regs[i].Kind = value.None
	}
	return nil
}

// grow makes room for another frame and for a stack of n registers.
func (m *Machine) grow(n int) error {
	if len(m.frames) >= MaxDepth {
		return value.Errorf(value.ScriptError, "stack-overflow", "rebcode calls nest more than %d deep", MaxDepth).
			Mend("check that the recursion ends, or write it as a loop")
	}
	frames, registers := cap(m.frames), len(m.stack)
	if len(m.frames) == frames {
		frames = min(2*frames+8, MaxDepth)
	}
	if n > registers {
		registers = max(n, min(2*registers+64, math.MaxInt32))
	}
	size := int64(frames-cap(m.frames))*int64(unsafe.Sizeof(Frame{})) + int64(registers-len(m.stack))*int64(unsafe.Sizeof(value.Value{}))
	if err := value.Reserve(m.Budget, m, size); err != nil {
		return err
	}
	m.frames = append(make([]Frame, 0, frames), m.frames...)
	m.stack = slices.Grow(m.stack, registers-len(m.stack))[:registers]
	return nil
}

// Admit checks the arguments in a new frame's registers, and makes each
// refinement true or none.
func Admit(f *value.Func, regs []value.Value) error {
	wanted := true
	for i := range asm.Of(f).Public {
		p, arg := &f.Params[i], &regs[i]
		switch {
		case p.Kind == value.Refinement:
			wanted = arg.Kind > value.Logic || arg.Kind == value.Logic && arg.Int() != 0
			if *arg = value.NewNone(); wanted {
				*arg = value.NewLogic(true)
			}
		case wanted && !p.Accepts(arg.Kind):
			return badArgument(f, p, arg.Kind)
		}
	}
	return nil
}

// lend moves a frame's locals into their context before other code runs, and
// keeps what was there in their registers meanwhile.
func (m *Machine) lend(f *Frame) {
	if f.Program.Exposes && !m.Shared && !f.lent {
		m.exchange(f)
	}
}

// reclaim undoes lend.
func (m *Machine) reclaim(f *Frame) {
	if f.lent {
		m.exchange(f)
	}
}

func (m *Machine) exchange(f *Frame) {
	regs := m.Registers(f)
	for i, w := range f.Func.Context.Words[:len(f.Func.Params)] {
		regs[i], *w.Slot = *w.Slot, regs[i]
	}
	f.lent = !f.lent
}

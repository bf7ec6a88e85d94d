package interp

import (
	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/value"
)

// pause says where execution has come to.
type pause uint8

const (
	proceed pause = iota // PC is simply the next instruction
	offer                // PC starts a function or a loop, so the accelerator may take it
)

// run executes from the top frame until the frame at depth floor returns. On an
// error it leaves the frames in place, the top one at the instruction to blame.
func (m *Machine) run(floor int) (value.Value, error) {
	for why := offer; ; {
		var err error
		if why == offer && m.Accelerator != nil {
			if m.skip--; m.skip < 0 {
				m.skip, err = m.Accelerator.Run(m)
			}
		}
		if err == nil && m.Trace != nil {
			err = m.Trace(m)
		}
		if err != nil {
			return value.Value{}, err
		}
		if m.Trace == nil {
			m.quick(floor)
		}
		f := m.Top()
		switch in := f.Program.DecodeInto(f.PC, &m.decoded); in.Op {
		case asm.Apply:
			why, err = m.apply(f, &in)
		case asm.Return, asm.Exit:
			var result value.Value
			if in.Op == asm.Return {
				result = *m.operand(f, in.Args[0])
			}
			if m.frames = m.frames[:len(m.frames)-1]; len(m.frames) < floor {
				result.NewLine = false // it may have come out of a block
				return result, nil
			}
			why = proceed
			m.resume(&result)
		default:
			why, err = m.execute(f, &in)
		}
		if err != nil {
			return value.Value{}, err
		}
	}
}

func (m *Machine) operand(f *Frame, o asm.Operand) *value.Value {
	if o.IsConstant() {
		return &f.Program.Consts[o.Index()]
	}
	return &m.stack[f.base+o.Index()]
}

// resume ends the apply that the top frame is at.
func (m *Machine) resume(result *value.Value) {
	f := m.Top()
	m.reclaim(f)
	list, next := f.Program.ListAt(f.PC)
	move(&m.stack[f.base+list[0].Index()], result)
	f.PC = next
}

func (m *Machine) apply(f *Frame, in *asm.Instruction) (pause, error) {
	fn, args := *m.operand(f, in.Args[1]), in.Args[2:]
	if !fn.Kind.IsFunction() {
		return proceed, Mismatch(in, 1, fn.Kind, "a function")
	}
	if fn.Kind != value.Rebcode {
		values := make([]value.Value, len(args))
		for i, arg := range args {
			values[i] = *m.operand(f, arg)
		}
		m.lend(f)
		result, err := m.Host.Apply(fn, values)
		if err == nil {
			m.resume(&result)
		}
		return proceed, err
	}
	callee := fn.Func()
	p := asm.Of(callee)
	if len(args) > p.Public {
		return proceed, tooManyArguments(in, p.Public)
	}
	if err := m.Budget.Step(); err != nil {
		return proceed, err
	}
	if err := m.push(callee, p); err != nil {
		return proceed, err
	}
	f = &m.frames[len(m.frames)-2]
	regs := m.Registers(m.Top())
	for i, arg := range args {
		regs[i] = *m.operand(f, arg)
	}
	if err := Admit(callee, regs); err != nil {
		m.frames = m.frames[:len(m.frames)-1]
		return proceed, err
	}
	if !p.Sealed {
		m.lend(f)
	}
	return offer, nil
}

// quickApply is apply for the usual call: of rebcode, with just its required
// arguments, and with room for its frame. It reports whether it made the call.
func (m *Machine) quickApply(f *Frame, o *operands, list []asm.Operand) bool {
	fn, args := o.at(list[1]), list[2:]
	if fn.Kind != value.Rebcode {
		return false
	}
	callee := fn.Func()
	p, base, depth := asm.Of(callee), f.base+f.Program.Registers, len(m.frames)
	if len(args) != p.Public || depth == cap(m.frames) || base+p.Registers > len(m.stack) {
		return false
	}
	regs, params := m.stack[base:][:p.Registers], callee.Params[:len(args)]
	for i, arg := range args {
		x := o.at(arg)
		if params[i].Kind == value.Refinement || !params[i].Accepts(x.Kind) {
			return false
		}
		move(&regs[i], x)
	}
	if !m.quickStep() {
		return false
	}
	for i := len(args); i < len(regs); i++ {
		regs[i].Kind = value.None
	}
	if !p.Sealed {
		m.lend(f)
	}
	m.frames = m.frames[:depth+1]
	top := &m.frames[depth]
	top.Func, top.Program, top.base = callee, p, base
	top.PC, top.T, top.lent = 0, false, false
	return true
}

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
	var args [3]asm.Operand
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
		f := m.Top()
		if m.Trace == nil {
			m.quick(f)
		}
		switch in := f.Program.DecodeInto(f.PC, &args); in.Op {
		case asm.Apply:
			why, err = m.apply(f, &in)
		case asm.Return, asm.Exit:
			var result value.Value
			if in.Op == asm.Return {
				result = *m.operand(f, in.Args[0])
			}
			if m.frames = m.frames[:len(m.frames)-1]; len(m.frames) < floor {
				return result, nil
			}
			why = proceed
			m.resume(result, &args)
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
func (m *Machine) resume(result value.Value, args *[3]asm.Operand) {
	f := m.Top()
	m.reclaim(f)
	in := f.Program.DecodeInto(f.PC, args)
	*m.operand(f, in.Args[0]) = result
	f.PC = in.Next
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
			m.resume(result, new([3]asm.Operand))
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
	m.lend(f)
	return offer, nil
}

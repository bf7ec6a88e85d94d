package lift

import (
	"slices"

	"github.com/rcimg/rcimg/internal/interp"
	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/value"
)

// exit says how to rebuild the interpreter's frames where scalar code leaves off.
// That one mechanism words every error and runs every instruction that machine
// code does not.
type exit struct {
	frames []frameState // outermost first
	// atLoop is set if the interpreter is left at the start of a loop that other code may take.
	atLoop bool
}

type frameState struct {
	function int // a source
	pc       int
	vars     []varState
}

// varState is a variable, as indexes into the exit's values.
type varState struct {
	variable        int32
	shape           shape // if tag is absent
	tag, bits, real int32
}

// exitHere returns an exit to the instruction being lifted. It must not have
// changed a variable yet.
func (c *call) exitHere() *ir.Exit { return c.exitTo(c.at.pc, c.at.live) }

func (c *call) exitTo(pc int, live set) *ir.Exit {
	e := c.unit.NewExit()
	if c.lanes() {
		return e // the interpreter starts the row again
	}
	note := func(n *ir.Node) int32 {
		c.meter.Spend(4)
		if n == nil {
			return absent
		}
		e.Values = append(e.Values, n)
		return int32(len(e.Values) - 1)
	}
	var frames []frameState
	for vars, inner := c.vars, c; inner != nil; inner = inner.caller {
		c.meter.Spend(len(vars) / 4)
		f := frameState{function: inner.function, pc: pc}
		for i := range live.all() {
			if v := vars[i]; inner.entered == nil || v != inner.entered[i] {
				f.vars = append(f.vars, varState{int32(i), v.shapes[0], note(v.tag), note(v.bits), note(v.real)})
			}
		}
		frames = append(frames, f)
		if caller := inner.caller; caller != nil {
			vars, pc, live = caller.vars, caller.at.pc, caller.liveDuringCall()
		}
	}
	slices.Reverse(frames)
	c.plan.exits = append(c.plan.exits, exit{frames: frames})
	return e
}

// liveDuringCall returns the variables that must outlast the apply being lifted.
func (c *call) liveDuringCall() set {
	live := slices.Clone(c.liveAfter)
	live.remove(c.at.Args[0].Index())
	for i := range c.graph.named {
		live.add(i)
	}
	return live
}

// Restore rebuilds the frames of one machine-code function from the values of an
// exit. The first goes into the machine's top frame unless called is set. It
// reports whether the machine is left at the start of a loop.
func (b *Binding) Restore(m *interp.Machine, id int, values []uint64, called bool) (atLoop bool, err error) {
	e := &b.plan.exits[id]
	for i, state := range e.frames {
		if called || i > 0 {
			if err := m.Push(b.found[state.function].fn); err != nil {
				return false, err
			}
		}
		f := m.Top()
		f.PC = state.pc
		registers := m.Registers(f)
		for _, v := range state.vars {
			if int(v.variable) == len(registers) {
				f.T = v.bits != absent && uint32(values[v.bits]) != 0
			} else {
				registers[v.variable] = b.rebuild(v, values)
			}
		}
	}
	return e.atLoop, nil
}

func (b *Binding) rebuild(v varState, values []uint64) value.Value {
	s := v.shape
	if v.tag != absent {
		s = shape(values[v.tag])
	}
	var result value.Value
	if result.Kind = value.Kind(s); s >= firstSource {
		result = b.found[s-firstSource].value
	}
	switch {
	case result.Kind == value.Decimal:
		result.Bits = values[v.real]
	case hasInt(result.Kind):
		result.Bits = uint64(uint32(values[v.bits]))
	}
	return result
}

package lift

import (
	"fmt"
	"slices"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/value"
)

// Scalar code inlines a function of up to maxInlined words of byte code, until the
// caller has maxInliner nodes. It calls the rest.
const (
	maxInlined = 400
	maxInliner = 30_000
)

// maxUnpolled is the largest function from which a deep recursion may return without a poll.
const maxUnpolled = 100

// routine is a function in machine code of its own, for one shape of each argument.
// Arguments and the result pass through cells.
type routine struct {
	index   int // in the unit
	cells   []int
	returns shape
	matched bool  // some path returns that shape
	other   shape // one that does not returns this, or it is absent
}

func (c *call) apply() {
	fn := c.arg(1)
	if c.kind(fn) != value.Rebcode {
		c.cannot("apply calls a function that is not rebcode", "write it in rebcode")
		return
	}
	function := int(fn.shapes[0] - firstSource)
	c.plan.sources[function].code = c.found[function].program.Code
	args := c.arguments(c.found[function])
	switch {
	case args == nil:
	case c.lanes() && c.depth >= maxInlining:
		c.refuse("its recursion has no fixed depth", "write it as a loop")
	case c.lanes() || c.inlines(function):
		if c.step() {
			c.inline(function, args)
		}
	default:
		c.callRoutine(function, args)
	}
}

// arguments returns the callee's first registers, or ends the path and returns nil.
func (c *call) arguments(callee found) []*val {
	given := len(c.at.Args) - 2
	if given > callee.program.Public {
		c.leave()
		return nil
	}
	args, wanted := slices.Repeat([]*val{c.nothing}, callee.program.Public+1), true
	for i := range callee.program.Public {
		param := &callee.fn.Params[i]
		checked := wanted && param.Kind != value.Refinement
		if i >= given {
			if wanted = checked; checked && !param.Accepts(value.None) {
				c.leave()
				return nil
			}
			continue
		}
		if checked && !c.narrow(i+2, param.Accepts) {
			return nil
		}
		if args[i] = c.arg(i + 2); param.Kind != value.Refinement {
			continue
		}
		v := args[i]
		if v.tag != nil || v.shapes[0] == logic && !v.bits.IsConst() {
			c.cannot("a refinement that varies has no vector form", "pass it as an ordinary argument")
			return nil
		}
		wanted = c.kind(v) > value.Logic || v.shapes[0] == logic && !v.bits.Is(0)
		if args[i] = c.nothing; wanted {
			args[i] = only(logic, c.Int(1))
		}
	}
	return args[:callee.program.Public]
}

func (c *call) inlines(function int) bool {
	code := c.found[function].program.Code
	for caller := c; caller != nil; caller = caller.caller {
		if caller.program.Code == code {
			return false
		}
	}
	return c.depth < maxInlining && len(code.Words) <= maxInlined && c.Func.NumNodes < maxInliner
}

func (c *call) inline(function int, args []*val) {
	callee := c.newCall(function, c)
	copy(callee.vars, args)
	for _, which := range [...]int{steps, random} {
		callee.vars[callee.extra(which)] = c.vars[c.extra(which)]
	}
	callee.walk(0)
	if c.Pos = c.at.Site.Pos; !callee.gather(callee.end()) {
		c.vars = nil
		return
	}
	for _, which := range [...]int{steps, random} {
		c.vars[c.extra(which)] = callee.vars[callee.extra(which)]
	}
	c.set(0, callee.vars[callee.extra(returned)])
}

// finish lifts return and exit.
func (c *call) finish() {
	result := only(shape(value.Unset), nil)
	if c.at.Op == asm.Return {
		result = c.arg(0)
	}
	switch r := c.routine; {
	case c.caller != nil:
		c.vars[c.extra(returned)] = result
		c.send(c.end())
	case r != nil && result.shapes[0] == r.returns:
		r.matched = true
		if c.Func.NumNodes > maxUnpolled {
			c.Append(ir.Poll, ir.Void, 1)
		}
		if n := result.number(); n != nil {
			c.Append(ir.Put, ir.Void, resultCell, n)
		}
		c.Append(ir.Return, ir.Void, 0)
		c.vars = nil
	default:
		if r != nil {
			r.other = result.shapes[0]
		}
		c.leave()
	}
}

func (c *call) callRoutine(function int, args []*val) {
	for caller := c; caller != nil; caller = caller.caller {
		if caller.graph.named > 0 {
			c.leave() // the callee might reach a lent local
			return
		}
	}
	if slices.ContainsFunc(args, func(v *val) bool { return v.tag != nil }) {
		c.leave()
		return
	}
	r := c.routineFor(function, args)
	if !c.require(c.Append(ir.HasRoom, ir.Bool, 0)) || !c.step() {
		return
	}
	for i, v := range args {
		if n := v.number(); n != nil {
			c.Append(ir.Put, ir.Void, int64(r.cells[i]), n)
		}
	}
	c.Append(ir.Call, ir.Void, int64(r.index)).Exit = c.exitTo(c.at.pc, c.liveDuringCall())
	c.set(0, c.fromCell(r.returns, resultCell))
}

func (l *lifter) fromCell(s shape, cell int) *val {
	switch bits, real := l.parts([]shape{s}); {
	case real:
		return only(s, l.Append(ir.Get, ir.Dec, int64(cell)))
	case bits:
		return only(s, l.Append(ir.Get, ir.Int, int64(cell)))
	}
	return only(s, nil)
}

// routineFor returns the routine for a call, lifting it if it is new. What it
// returns is guessed first, since it may call itself.
func (c *call) routineFor(function int, args []*val) *routine {
	name := fmt.Sprint(function)
	for _, v := range args {
		name += fmt.Sprint(" ", v.shapes[0])
	}
	if r := c.routines[name]; r != nil {
		return r
	}
	guess, corrected := c.returns[name]
	if !corrected {
		guess = integer
	}
	r := &routine{index: len(c.unit.Funcs), returns: guess, other: absent}
	c.routines[name] = r

	outer := c.Builder
	c.Builder = ir.NewBuilder(c.meter)
	c.unit.Funcs = append(c.unit.Funcs, c.Func)
	callee := c.newCall(function, nil)
	callee.routine = r
	c.Append(ir.Poll, ir.Void, 1)
	for i, v := range args {
		r.cells = append(r.cells, c.unit.NewCell())
		callee.vars[i] = c.fromCell(v.shapes[0], r.cells[i])
	}
	callee.walk(0)
	c.MergeBounds()
	c.work += c.Func.NumNodes
	c.Builder = outer

	if !corrected && !r.matched && r.other != absent {
		c.returns[name] = r.other
		panic(startOver{})
	}
	return r
}

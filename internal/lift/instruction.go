package lift

import (
	"math"
	"slices"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/interp"
	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/value"
)

// instruction lifts c.at. Whatever may leave for the interpreter comes before
// anything is changed.
func (c *call) instruction() {
	in := c.at
	for i := range in.Args {
		if in.Role(i) == asm.Result || in.Role(i) == asm.Number {
			continue
		}
		if d, v := demandOn(in, i), c.arg(i); !c.narrow(i, d.passes) {
			c.noteFailure(interp.Mismatch(&in.Instruction, i, c.kind(v), d.wanted))
			return
		}
		if c.arg(i).tag != nil && c.needsOneShape(i) {
			c.byShape(i)
			return
		}
	}
	if c.passed != nil && in.Op != asm.GetGlobal {
		c.passed[in.Site] = true
	}
	switch op := in.Op; {
	case op.Jumps() || asm.Switch <= op && op <= asm.Lookup:
		c.branch()
	case asm.AddI <= op && op <= asm.Ext16:
		c.integer()
	case asm.AddD <= op && op <= asm.Pow:
		c.decimal()
	case asm.EqI <= op && op <= asm.GlteD:
		c.compare()
	case asm.Next <= op && op <= asm.Pokez || op == asm.Item:
		c.series()
	case asm.Unpack <= op && op <= asm.HeightOf || op >= asm.BeginPixel:
		c.pixel()
	case op == asm.Apply:
		c.apply()
	case op == asm.Return || op == asm.Exit:
		c.finish()
	default:
		c.variable()
	}
}

// demand is what the kind of an operand must be.
type demand struct {
	passes func(value.Kind) bool
	wanted string
}

func isNumber(k value.Kind) bool  { return k.IntegerLike() || k == value.Decimal }
func isDecimal(k value.Kind) bool { return k == value.Decimal }
func isImage(k value.Kind) bool   { return k == value.Image }

// demandOn returns what an instruction asks of operand i; passes is nil if that is nothing.
func demandOn(in *instruction, i int) demand {
	role, op := in.Role(i), in.Op
	updated := role == asm.Updated
	switch {
	case op == asm.Sign || op == asm.ToDec || op == asm.ToChannel:
		return demand{isNumber, "a number"}
	case role == asm.Integer || updated && asm.AddI <= op && op <= asm.Ext16:
		return demand{value.Kind.IntegerLike, "an integer"}
	case role == asm.Decimal || updated && asm.AddD <= op && op <= asm.Pow:
		return demand{isDecimal, "a decimal"}
	case role == asm.Series && op >= asm.Unpack:
		return demand{isImage, "an image"}
	case role == asm.Series || updated && asm.Next <= op && op <= asm.Tail:
		return demand{value.Kind.IsSeries, "a series"}
	case op == asm.Apply && i == 1:
		return demand{value.Kind.IsFunction, "a function"}
	}
	return demand{}
}

func (c *call) needsOneShape(i int) bool {
	switch op := c.at.Op; {
	case op == asm.Set || op == asm.Apply && i > 1 || op == asm.Return && c.routine == nil:
		return false
	case asm.And <= op && op <= asm.Not:
		return true
	}
	return c.at.Role(i) != asm.Integer
}

// narrow goes on only where the kind of operand i passes a test, and reports whether it can.
func (c *call) narrow(i int, passes func(value.Kind) bool) bool {
	v := c.arg(i)
	fails := func(s shape) bool { return !passes(c.kindOf(s)) }
	if passes == nil || !slices.ContainsFunc(v.shapes, fails) {
		return true
	}
	good := slices.DeleteFunc(slices.Clone(v.shapes), fails)
	if !c.require(c.hasShape(v, good...)) {
		return false
	}
	c.set(i, c.narrowed(v, good))
	return true
}

// byShape lifts the instruction once for each shape of operand i.
func (c *call) byShape(i int) {
	in, after, v := c.at, c.liveAfter, c.arg(i)
	var paths []state
	for j, s := range v.shapes {
		this, rest := c.suspend(), state{}
		if j < len(v.shapes)-1 {
			c.vars = this.vars
			this, rest = c.fork(c.hasShape(v, s))
		}
		if this.vars != nil {
			c.resume(this)
			c.spend()
			c.set(i, c.narrowed(v, v.shapes[j:j+1]))
			if c.instruction(); c.vars != nil {
				if in.Role(i) != asm.Updated && c.arg(i).tag == nil && !writesOperand(in, in.Args[i]) {
					c.set(i, v) // the same on every path, so it needs no merging
				}
				paths = append(paths, c.suspend())
			}
		}
		if rest.vars == nil {
			break
		}
		c.resume(rest)
	}
	if len(paths) > 0 {
		live := c.live(c.end())
		live.remove(c.extra(returned))
		live.addAll(after)
		c.join(paths, live)
	}
}

func writesOperand(in *instruction, o asm.Operand) bool {
	for i, arg := range in.Args {
		if role := in.Role(i); arg == o && (role == asm.Result || role == asm.Updated) {
			return true
		}
	}
	return false
}

// arg returns operand i of the instruction.
func (c *call) arg(i int) *val {
	o := c.at.Args[i]
	if !o.IsConstant() {
		return c.vars[o.Index()]
	}
	switch v := c.program.Consts[o.Index()]; { // numbers are the same in every copy of the script
	case v.Kind == value.Decimal:
		return only(decimal, c.Dec(v.Dec()))
	case v.Kind.IntegerLike():
		return only(shape(v.Kind), c.Int(v.Int()))
	case v.Kind == value.None:
		return c.nothing
	}
	return c.read(c.look(path{constant, c.function, o.Index()}))
}

func (c *call) set(i int, v *val)           { c.vars[c.at.Args[i].Index()] = v }
func (c *call) setInt(i int, n *ir.Node)    { c.set(i, only(integer, n)) }
func (c *call) setDec(i int, n *ir.Node)    { c.set(i, only(decimal, n)) }
func (c *call) setFlag(truth *ir.Node)      { c.vars[c.graph.flag()] = only(logic, truth) }
func (c *call) flag() *ir.Node              { return c.truthOf(c.vars[c.graph.flag()]) }
func (c *call) nonZero(n *ir.Node) *ir.Node { return c.Not(c.Eq(n, c.Int(0))) }

// variable lifts the instructions that move and convert values.
func (c *call) variable() {
	switch op := c.at.Op; op {
	case asm.Set, asm.SetD:
		c.set(0, c.arg(1))
	case asm.SetI:
		c.setInt(0, c.arg(1).bits)
	case asm.ToInt:
		if v := c.arg(0); v.real != nil {
			c.setInt(0, c.ToInt(v.real))
		} else if n := c.integerOf(v); n != nil {
			c.setInt(0, n)
		}
	case asm.ToDec:
		if v := c.arg(0); v.real == nil {
			c.setDec(0, c.ToDec(v.bits))
		}
	case asm.TypeOf:
		c.set(0, only(shape(value.Datatype), c.Int(int32(c.kind(c.arg(1))))))
	case asm.HasValue:
		c.setFlag(c.Bool(c.kind(c.arg(0)) != value.Unset))
	case asm.SetT:
		if v := c.arg(0); v.shapes[0] == logic || v.shapes[0] == integer {
			c.setFlag(c.nonZero(v.bits))
		} else {
			c.setFlag(c.Bool(v.shapes[0] != none))
		}
	case asm.GetT:
		c.set(0, only(logic, c.Number(c.flag())))
	case asm.GetGlobal, asm.PeekGlobal:
		if i, ok := c.global(1); ok && op == asm.GetGlobal && c.plan.sources[i].kind == value.Unset {
			c.noteFailure(interp.NoValue(c.found[c.function].fn, &c.at.Instruction))
			c.leave()
		} else if ok {
			c.set(0, c.read(i))
		}
	case asm.SetGlobal:
		c.setGlobal()
	case asm.Turn:
		c.step()
	case asm.Escape:
	default:
		c.cannot(op.String()+" has no vector form", "do this in the kernel's body or in main")
	}
}

// integerOf returns what an integer, a colour or the like stands for. It ends the
// path and returns nil for anything else.
func (c *call) integerOf(v *val) *ir.Node {
	switch s := v.shapes[0]; {
	case s == colour || c.kind(v).IntegerLike():
		return v.bits
	case c.kind(v) == value.Tuple:
		f := c.found[s-firstSource]
		if pixel, ok := f.value.Pixel(); ok {
			c.plan.sources[s-firstSource].parts = f.value.Parts()
			return c.Int(pixel)
		}
	case c.kind(v) == value.Issue && c.lanes() && v.bits.IsConst(): // only in lanes can its text not change
		issue := c.found[s-firstSource].value
		if n, ok := asm.IntegerLiteral(issue.At(int(v.bits.Int()))); ok {
			c.plan.sources[s-firstSource].parts = issue.At(0).Text()
			return c.Int(n)
		}
	}
	c.leave()
	return nil
}

// global returns the source of the global in operand i. A local that a caller has
// lent to its context is not where it should be, so that ends the path.
func (c *call) global(i int) (source int, ok bool) {
	index := int(c.at.Args[i])
	for caller := c.caller; caller != nil && !c.lanes(); caller = caller.caller {
		words := c.found[caller.function].fn.Context.Words[:caller.graph.named]
		if slices.ContainsFunc(words, func(w *value.Binding) bool { return w.Slot == c.program.Globals[index] }) {
			c.leave()
			return 0, false
		}
	}
	return c.look(path{global, c.function, index}), true
}

// setGlobal stores into the global's cell, which holds only the shape that it had on entry.
func (c *call) setGlobal() {
	i, ok := c.global(0)
	if !ok {
		return
	}
	if v := c.arg(1); c.lanes() || v.shapes[0] != c.shapeOf(i) {
		c.cannot("it sets a global", "add the word to /local")
	} else if n := v.number(); n != nil {
		c.Append(ir.Put, ir.Void, int64(c.cell(&c.plan.sources[i].own)), n)
	}
}

// counter returns the steps or the random state, which scalar code keeps in cells.
func (c *call) counter(which int) *ir.Node {
	if c.lanes() {
		return c.vars[c.extra(which)].bits
	}
	return c.Append(ir.Get, ir.Int, int64(stepsCell+which-steps))
}

func (c *call) setCounter(which int, n *ir.Node) {
	if c.lanes() {
		c.vars[c.extra(which)] = only(integer, n)
	} else {
		c.Append(ir.Put, ir.Void, int64(stepsCell+which-steps), n)
	}
}

// step counts a step if the run has a limit, and reports whether the path goes on.
func (c *call) step() bool {
	if c.request.Steps == 0 {
		return true
	}
	left := c.counter(steps)
	if !c.require(c.Lt(c.Int(0), left)) {
		return false
	}
	c.setCounter(steps, c.Sub(left, c.Int(1)))
	return true
}

// refillSteps starts a pixel's allowance, and reports whether the path goes on.
func (c *call) refillSteps() bool {
	switch limit := c.request.Steps; {
	case limit > math.MaxInt32 && !c.lanes():
		c.leave()
		return false
	case limit > 0:
		c.setCounter(steps, c.Int(int32(min(limit, math.MaxInt32))))
	}
	return true
}

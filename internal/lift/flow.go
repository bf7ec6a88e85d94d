package lift

import (
	"slices"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/ir"
)

// The variables that follow the registers and T.
const (
	steps    = iota + 1 // in lanes: how many are left
	random              // in lanes: the generator's state
	returned            // on the way to the end of an inlined call
	heading             // on the way through a loop's head to a run inside it
	extras
)

// state is where one path through the code has come to.
type state struct {
	block *ir.Block
	vars  []*val
}

// edge is a path that waits for its run's turn.
type edge struct {
	state
	to int
}

// call is one function body being lifted.
type call struct {
	*lifter
	function int // its source
	program  *asm.Program
	graph    *graph
	caller   *call    // if it is inlined
	routine  *routine // if machine code calls it
	depth    int
	entry    int
	entered  []*val // for the outermost: what the interpreter's frame holds already

	vars      []*val // of the current path; nil if there is none
	at        *instruction
	liveAfter set
	pending   []edge
}

func (l *lifter) newCall(function int, caller *call) *call {
	f := l.found[function]
	c := &call{lifter: l, function: function, program: f.program, caller: caller}
	c.graph = graphOf(f.program.Code, len(f.fn.Params), l.meter)
	l.plan.sources[function].code = f.program.Code
	l.meter.Spend(c.extra(extras) + len(c.graph.setGlobals))
	l.noteWrites(function, c.graph)
	c.vars = slices.Repeat([]*val{l.nothing}, c.extra(extras))
	c.vars[c.graph.flag()] = only(logic, l.Bool(false))
	if caller != nil {
		c.depth = caller.depth + 1
	}
	l.plan.Nesting = max(l.plan.Nesting, c.depth+1)
	return c
}

func (c *call) extra(which int) int { return c.graph.flag() + which }

// end stands for the end of an inlined call, as if it were a run.
func (c *call) end() int { return len(c.graph.runs) }

// live returns the variables that matter at the start of a run.
func (c *call) live(run int) set {
	live := newSet(c.extra(extras))
	if run == c.end() {
		live.add(c.extra(returned))
	} else {
		live.addAll(c.graph.liveAt(run))
	}
	if c.lanes() {
		live.add(c.extra(steps))
		live.add(c.extra(random))
	}
	return live
}

// walk lifts the function from a run on. Paths that return stay pending.
func (c *call) walk(entry int) {
	key := place{c.graph.code, entry}
	pieces, ok := c.orders[key]
	if !ok {
		if pieces, ok = c.graph.order(entry, c.lanes(), c.meter); !ok {
			c.refuse("its loops and branches nest too deeply", "use fewer backward branches")
		}
		c.orders[key] = pieces
	}
	c.entry = entry
	c.send(entry)
	c.pieces(pieces)
}

func (c *call) pieces(pieces []piece) {
	for i := range pieces {
		if p := &pieces[i]; p.body != nil {
			c.loop(p)
		} else if c.gather(p.head) {
			c.run(p.head)
		}
	}
}

func (c *call) run(index int) {
	instructions := c.graph.runs[index].instructions
	for i := range instructions {
		c.at = &instructions[i]
		if i+1 < len(instructions) {
			c.liveAfter = instructions[i+1].live
		} else if next, ok := c.graph.runAt[c.at.Next]; ok {
			c.liveAfter = c.graph.liveAt(next)
		}
		c.Pos = c.at.Site.Pos
		c.spend()
		if c.instruction(); c.vars == nil {
			return
		}
	}
	c.send(c.graph.runAt[c.at.Next])
}

// suspend ends the current path, and returns it for later.
func (c *call) suspend() state {
	s := state{c.Block, c.vars}
	c.vars = nil
	return s
}

// send ends the current path with a jump to a run.
func (c *call) send(run int) {
	if run < c.entry {
		// Code entered at an inner loop would make a poor job of the outer one.
		e := c.exitTo(c.graph.runs[run].instructions[0].pc, c.graph.liveAt(run))
		c.plan.exits[e.ID].atLoop = true
		c.leaveBy(e)
		return
	}
	c.pending = append(c.pending, edge{c.suspend(), run})
}

// leave ends the current path by handing the instruction to the interpreter. In
// lanes that is slow, so it is for instructions that must fail.
func (c *call) leave() { c.leaveBy(c.exitHere()) }

func (c *call) leaveBy(e *ir.Exit) {
	if c.resume(c.suspend()); c.lanes() {
		c.Guard(c.Bool(false), func() *ir.Exit { return e })
	} else {
		c.Append(ir.Leave, ir.Void, 0).Exit = e
	}
	c.vars = nil
}

// cannot handles an instruction that is right, but not for machine code.
func (c *call) cannot(why, mend string) {
	if c.lanes() {
		c.refuse(why, mend)
	}
	c.leave()
}

// require goes on only where cond holds, and reports whether it can.
func (c *call) require(cond *ir.Node) bool {
	if cond.Is(0) {
		c.leave()
		return false
	}
	c.Guard(cond, c.exitHere)
	return true
}

// resume makes a path the current one.
func (c *call) resume(s state) {
	c.vars = s.vars
	switch blocks := c.Func.Blocks; {
	case s.block.Index < 0:
		c.Place(s.block)
	case s.block == blocks[len(blocks)-1] && s.block.Loop == c.Loop:
		c.Block = s.block
	default:
		c.Block = s.block
		c.freshBlock()
	}
}

// freshBlock continues the current path in a new block.
func (c *call) freshBlock() {
	next := ir.NewBlock(c.Block)
	if !c.lanes() {
		c.Jump(next)
	}
	c.Place(next)
}

// fork ends the current path, and returns the paths on which cond holds and does
// not. One that cannot be taken has no variables.
func (c *call) fork(cond *ir.Node) (yes, no state) {
	switch s := c.suspend(); {
	case cond.Is(1):
		return s, state{}
	case cond.Is(0):
		return state{}, s
	default:
		c.meter.Spend(len(s.vars))
		yes.block, no.block = c.Fork(cond)
		yes.vars, no.vars = s.vars, slices.Clone(s.vars)
		return yes, no
	}
}

// take removes the pending edges to the runs that match, and returns them.
func (c *call) take(match func(run int) bool) []edge {
	var taken []edge
	c.meter.Spend(len(c.pending))
	c.pending = slices.DeleteFunc(c.pending, func(e edge) bool {
		if match(e.to) {
			taken = append(taken, e)
			return true
		}
		return false
	})
	return taken
}

// gather makes the paths to a run the current one, and reports whether there are any.
func (c *call) gather(run int) bool {
	edges := c.take(func(to int) bool { return to == run })
	if len(edges) > 0 {
		c.join(statesOf(edges), c.live(run))
	}
	return len(edges) > 0
}

func statesOf(edges []edge) []state {
	states := make([]state, len(edges))
	for i, e := range edges {
		states[i] = e.state
	}
	return states
}

// join makes paths into one, the current one. Only the live variables are kept.
func (c *call) join(paths []state, live set) {
	switch {
	case len(paths) == 1:
		c.resume(paths[0])
	case c.lanes():
		c.resume(c.blend(paths, live))
	default:
		c.meet(paths, live)
	}
}

// meet joins paths with jumps and phis.
func (c *call) meet(paths []state, live set) {
	blocks := make([]*ir.Block, len(paths))
	for i, p := range paths {
		blocks[i] = p.block
	}
	c.meter.Spend(len(paths) * len(paths[0].vars))
	c.Join(blocks...)
	c.vars = slices.Repeat([]*val{c.nothing}, len(paths[0].vars))
	vals := make([]*val, len(paths))
	for variable := range live.all() {
		for i, p := range paths {
			vals[i] = p.vars[variable]
		}
		c.vars[variable] = c.merge(vals, func(nodes []*ir.Node) *ir.Node {
			some := nodes[slices.IndexFunc(nodes, func(n *ir.Node) bool { return n != nil })]
			for i, n := range nodes {
				if n == nil {
					nodes[i] = c.Placeholder(some)
				}
			}
			return c.Phi(nodes...)
		})
	}
}

// blend joins predicated paths with selects. The paths that parted last are joined
// first, so that their conditions cancel.
func (c *call) blend(paths []state, live set) state {
	for len(paths) > 1 {
		at, common := 0, ir.CommonDominator(paths[0].block, paths[1].block)
		for i := 1; i+1 < len(paths); i++ {
			if d := ir.CommonDominator(paths[i].block, paths[i+1].block); d.Depth() >= common.Depth() {
				at, common = i, d
			}
		}
		a, b := paths[at], paths[at+1]
		c.spend()
		c.meter.Spend(8*len(paths) + len(a.vars))
		c.Place(ir.NewBlock(common))
		whenA, whenB := c.condition(a.block, common), c.condition(b.block, common)
		joined := state{c.Block, slices.Repeat([]*val{c.nothing}, len(a.vars))}
		for i := range live.all() {
			joined.vars[i] = c.selectVal(whenA, a.vars[i], b.vars[i])
		}
		if when := c.Either(whenA, whenB); !when.Is(1) {
			joined.block = ir.NewBlock(c.Block)
			joined.block.When = when
		}
		paths = slices.Replace(paths, at, at+2, joined)
	}
	return paths[0]
}

// condition returns which of the lanes that run a dominator go on to a block.
func (c *call) condition(block, dominator *ir.Block) *ir.Node {
	when := c.Bool(true)
	for ; block != dominator; block = block.Dom {
		if block.When != nil {
			when = c.Both(block.When, when)
			c.work++
		}
	}
	return when
}

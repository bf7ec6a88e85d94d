package lift

import (
	"slices"

	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/value"
)

// A loop unrolls if its turns are known and come to at most this much work, while
// the function is below the second figure. Lanes gain more: constant offsets and
// weights in place of masks and table reads.
const (
	unrollScalar, unrolledScalar = 200, 20_000
	unrollLanes, unrolledLanes   = 2400, 5_000
)

const briefTurns = 4096

// loopNotes are what earlier tries at a loop have shown.
type loopNotes struct {
	rolled bool
	shapes map[int][]shape // that variables have on later turns
}

// loop lifts a loop, if any path reaches it. Each try assumes as much as it can,
// and one that turns out wrong is thrown away.
func (c *call) loop(p *piece) {
	entries := c.take(func(run int) bool { return p.members[run] })
	if len(entries) == 0 {
		return
	}
	key := place{c.graph.code, p.head}
	if c.loops[key] == nil {
		c.loops[key] = &loopNotes{shapes: map[int][]shape{}}
	}
	l := loop{call: c, piece: p, notes: c.loops[key], kept: c.live(p.head)}
	l.enter(entries)
	outside, start, outer, blocks := c.pending, c.suspend(), c.Loop, len(c.Func.Blocks)
	for done := false; !done; {
		c.pending, c.Block, c.vars = nil, start.block, slices.Clone(start.vars)
		if l.notes.rolled || l.sideEntries != nil {
			done = l.roll()
		} else {
			done = l.unroll()
			l.notes.rolled = !done
		}
		if !done {
			c.Func.Blocks, c.Loop = c.Func.Blocks[:blocks], outer
			if start.block.Succs != nil {
				start.block.Nodes, start.block.Succs = start.block.Nodes[:len(start.block.Nodes)-1], nil
			}
		}
	}
	c.pending = append(outside, c.pending...)
}

type loop struct {
	*call
	*piece
	notes       *loopNotes
	kept        set          // the variables that matter at the head
	sideEntries []int        // runs other than the head that are entered from outside
	straight    *ir.Straight // the last try, if the next is to run ahead with it
}

// enter joins the paths into the loop. One that jumps into the middle goes through
// the head too, with a note of where it is heading.
func (l *loop) enter(entries []edge) {
	for _, e := range entries {
		if e.to != l.head && !slices.Contains(l.sideEntries, e.to) {
			l.sideEntries = append(l.sideEntries, e.to)
			l.kept.addAll(l.live(e.to))
			l.kept.add(l.extra(heading))
		}
	}
	l.joinAtHead(entries)
}

func (l *loop) joinAtHead(edges []edge) {
	if l.sideEntries != nil {
		for _, e := range edges {
			e.vars[l.extra(heading)] = only(integer, l.Int(int32(e.to)))
		}
	}
	l.join(statesOf(edges), l.kept)
}

// turn lifts the body once, and reports whether a path came round again. That path
// is then the current one.
func (l *loop) turn() bool {
	for _, run := range l.sideEntries {
		there, on := l.fork(l.Eq(l.vars[l.extra(heading)].bits, l.Int(int32(run))))
		l.pending = append(l.pending, edge{there, run})
		l.resume(on)
	}
	l.run(l.head)
	l.pieces(l.body[1:])
	back := l.take(func(run int) bool { return run == l.head })
	if len(back) > 0 {
		l.joinAtHead(back)
	}
	return len(back) > 0
}

// unroll lifts turn after turn, and fails if they do not end by constants alone.
func (l *loop) unroll() bool {
	budget, ceiling := unrollScalar, unrolledScalar
	if l.lanes() {
		budget, ceiling = unrollLanes, unrolledLanes
	}
	turns := 1
	if l.again != nil {
		turn, limit := l.vars[l.again.Args[0].Index()], l.vars[l.again.Args[1].Index()]
		if limit.tag == nil && l.kind(limit) == value.Integer {
			if !turn.bits.IsConst() || !limit.bits.IsConst() || limit.bits.Int()-turn.bits.Int() > int32(budget) {
				return false
			}
			turns = int(limit.bits.Int() - turn.bits.Int())
		}
	}
	l.freshBlock()
	before := l.work + l.Func.NumNodes
	for done := 1; l.turn(); done++ {
		spent := l.work + l.Func.NumNodes - before
		if len(l.pending) > 0 || l.Func.NumNodes > ceiling || spent > budget || done > 1 && spent*turns > 2*budget*done {
			return false
		}
	}
	return true
}

// roll lifts the body as a real loop, and fails if a variable comes round with a new shape,
// or if it finds that the loop can run ahead.
func (l *loop) roll() bool {
	shell := l.OpenLoop()
	heads := l.phis(shell)
	if !l.lanes() {
		l.Append(ir.Poll, ir.Void, 1)
	}
	if l.straight != nil {
		l.runAhead(shell, heads)
	}
	again := l.turn()
	if again && !l.close(heads) {
		l.straight = nil
		return false
	}
	if l.lanes() {
		l.finishPredicated(shell, again)
		return true
	}
	if again {
		l.Jump(shell.Header)
		l.vars = nil
	}
	l.CloseLoop()
	if l.straight != nil {
		return true
	}
	l.straight = ir.Straighten(shell)
	return l.straight == nil
}

// runAhead moves the variables past the turns that need no tests.
func (l *loop) runAhead(shell *ir.Loop, heads map[int]*val) {
	phis := shell.Header.Phis
	after := l.RunAhead(l.straight, phis)
	moved := func(n *ir.Node) *ir.Node {
		if n == nil {
			return nil
		}
		return after[slices.Index(phis, n)]
	}
	for i, v := range heads {
		l.vars[i] = &val{v.shapes, moved(v.tag), moved(v.bits), moved(v.real)}
	}
}

// phis gives each variable that the loop may change a phi for each of its parts.
func (l *loop) phis(shell *ir.Loop) map[int]*val {
	heads := map[int]*val{}
	for i := range l.kept.all() {
		if i <= l.graph.flag() && !l.writes.has(i) {
			continue
		}
		first := l.vars[i]
		v := &val{shapes: union(first.shapes, l.notes.shapes[i])}
		if len(v.shapes) > 1 {
			v.tag = l.Phi(l.tagOf(first))
		}
		bits, real := l.parts(v.shapes)
		if i == l.graph.flag() {
			v.bits = l.Phi(l.truthOf(first))
		} else if bits {
			v.bits = l.Phi(orElse(first.bits, l.Int(0)))
		}
		if real {
			v.real = l.Phi(orElse(first.real, l.Dec(0)))
		}
		heads[i], l.vars[i] = v, v
	}
	if l.again != nil && l.sideEntries == nil {
		// Some lane is always short of its limit, and all count together.
		turn, limit := l.vars[l.again.Args[0].Index()], l.vars[l.again.Args[1].Index()]
		if turn.bits.Range = (ir.Range{Hi: 1<<31 - 2}); limit.tag == nil && l.kind(limit) == value.Integer {
			turn.bits.Range.Hi = max(limit.bits.Range.Hi-1, 0)
		}
		shell.Brief = turn.bits.Range.Hi < briefTurns
	}
	return heads
}

// truthOf returns T, which may have been dropped as not live.
func (l *lifter) truthOf(flag *val) *ir.Node { return orElse(flag.bits, l.Bool(false)) }

func orElse(n, other *ir.Node) *ir.Node {
	if n == nil {
		return other
	}
	return n
}

// close gives the phis the values that come round, if they have no new shapes.
func (l *loop) close(heads map[int]*val) bool {
	fits := true
	for i, head := range heads {
		if all := union(head.shapes, l.vars[i].shapes); len(all) > len(head.shapes) {
			l.notes.shapes[i], fits = all, false
		}
	}
	if !fits {
		return false
	}
	for i := range l.kept.all() {
		head, v := heads[i], l.vars[i]
		if head == nil {
			continue
		}
		for _, pair := range [...][2]*ir.Node{{head.tag, l.tagOf(v)}, {head.bits, v.bits}, {head.real, v.real}} {
			if phi := pair[0]; phi != nil {
				phi.Args = append(phi.Args, orElse(pair[1], phi))
			}
		}
	}
	return true
}

// finishPredicated ends a loop for lanes. Lanes leave on different turns, so each
// way out captures what it needs; after the loop they part again by the way they took.
func (l *loop) finishPredicated(shell *ir.Loop, again bool) {
	back := l.suspend()
	var ways []edge
	for len(l.pending) > 0 {
		to := l.pending[0].to
		paths := statesOf(l.take(func(run int) bool { return run == to }))
		ways = append(ways, edge{l.blend(paths, l.live(to)), to})
	}
	l.Place(ir.NewBlock(shell.Header))
	if shell.Again = l.Bool(false); again {
		shell.Again = l.condition(back.block, shell.Header)
	}
	taken := make([]*ir.Node, len(ways))
	for i := range ways {
		capture := func(n *ir.Node) *ir.Node {
			if n == nil || !shell.Contains(n.Block) {
				return n
			}
			captured := l.Append(ir.Capture, n.Type, 0, n)
			captured.Range = n.Range
			return captured
		}
		taken[i] = capture(l.condition(ways[i].block, shell.Header))
		vars := slices.Repeat([]*val{l.nothing}, len(ways[i].vars))
		for j := range l.live(ways[i].to).all() {
			v := ways[i].vars[j]
			vars[j] = &val{v.shapes, capture(v.tag), capture(v.bits), capture(v.real)}
		}
		ways[i].vars = vars
	}
	l.CloseLoop()
	l.Place(ir.NewBlock(shell.Preheader))
	for i, way := range ways {
		if way.block = l.Block; i < len(ways)-1 {
			var rest *ir.Block
			way.block, rest = l.Fork(taken[i])
			l.Place(rest)
		}
		l.pending = append(l.pending, way)
	}
	l.vars = nil
}

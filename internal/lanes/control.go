package lanes

import (
	"cmp"
	"slices"

	"github.com/rcimg/rcimg/internal/ir"
)

// Testing whether any lane wants a stretch of code pays once the code costs about
// this many vector instructions, since the test may be mispredicted.
const worthSkipping = 40

// loop is a loop being lowered.
type loop struct {
	mask     lowered // the lanes that are still turning
	captures map[*ir.Node]lowered
}

// blocks lowers the source's blocks from one index up to another. Some lane is
// known to run the block sure, unless that is nil.
func (l *lowerer) blocks(from, to int, sure *ir.Block) {
	for i := from; i < to; {
		block := l.source.Blocks[i]
		if head := l.skippable(block, sure); head != nil {
			if end := l.endOf(head, i, to); l.costly(i, end) {
				l.skip(head, i, end)
				i = end
				continue
			}
		}
		if shell := block.Loop; shell != nil && shell.Header == block && l.loops[shell] == nil {
			l.loop(shell)
			i = shell.Last.Index + 1
			continue
		}
		for _, n := range block.Nodes {
			if l.needed[n.ID] && l.values[n.ID].low == nil {
				l.Pos = n.Pos
				l.values[n.ID] = l.node(n)
			}
		}
		i++
	}
}

// skippable returns the nearest conditional block that a block runs under, if it is
// not sure to have a lane.
func (l *lowerer) skippable(block, sure *ir.Block) *ir.Block {
	for ; block != nil && block != sure; block = block.Dom {
		if l.Func.Spend(1); block.When != nil {
			return block
		}
	}
	return nil
}

// endOf returns where the blocks under head, from index from on, are interrupted.
func (l *lowerer) endOf(head *ir.Block, from, limit int) int {
	for from < limit && head.Dominates(l.source.Blocks[from]) {
		l.Func.Spend(8)
		from++
	}
	return from
}

// costly reports whether blocks are worth skipping. A loop always is: with no lane
// to govern it, it might not end.
func (l *lowerer) costly(from, to int) bool {
	cost := 0
	for _, block := range l.source.Blocks[from:to] {
		if block.Loop != nil && block.Loop.Header == block {
			return true
		}
		for _, n := range block.Nodes {
			if l.needed[n.ID] && l.class(n) == varying {
				cost += weight(n)
			}
		}
		if cost >= worthSkipping {
			return true
		}
	}
	return false
}

func weight(n *ir.Node) int {
	switch {
	case n.Op == ir.Read || n.Op == ir.Quo || n.Op == ir.Sqrt:
		return 16
	case n.Type == ir.Dec:
		return 2
	}
	return 1
}

// skip lowers blocks under head behind a test that some lane runs them.
func (l *lowerer) skip(head *ir.Block, from, to int) {
	some, none := l.Fork(l.anyLane(l.maskOf(head)))
	l.Place(some)
	unchecked := l.alphas
	if l.blocks(from, to, head); l.alphas != unchecked {
		l.checkAlpha()
	}
	l.alphas = unchecked
	l.Join(l.Block, none)
	for _, block := range l.source.Blocks[from:to] {
		l.Func.Spend(len(block.Nodes))
		for _, n := range block.Nodes {
			if v := &l.values[n.ID]; v.low != nil && l.lastUse[n.ID] >= to {
				*v = v.each(func(part *ir.Node) *ir.Node {
					if part.Block.Dominates(l.Block) {
						return part
					}
					return l.Phi(part, l.Placeholder(part))
				})
			}
		}
	}
}

// maskOf returns the lanes that run a block.
func (l *lowerer) maskOf(block *ir.Block) lowered {
	for ; block != nil; block = block.Dom {
		if l.Func.Spend(2); block.When != nil {
			l.Func.Spend(16)
			return l.logic(ir.And, l.maskOf(block.Dom), l.values[block.When.ID])
		}
		if shell := block.Loop; shell != nil && shell.Header == block && !l.together(shell) {
			return l.loops[shell].mask
		}
	}
	return lowered{class: uniform, low: l.Bool(true)}
}

func (l *lowerer) anyLane(mask lowered) *ir.Node {
	switch {
	case mask.class == uniform:
		return mask.low
	case mask.low.IsConst():
		return l.Bool(mask.low.Is(1))
	case mask.high != nil:
		return l.Make(ir.Any, ir.Bool, false, 0, l.Either(mask.low, mask.high))
	}
	return l.Make(ir.Any, ir.Bool, false, 0, mask.low)
}

func (l *lowerer) guard(n *ir.Node) {
	failing := l.logic(ir.And, l.maskOf(n.Block), l.values[n.Args[0].ID].each(l.Not))
	l.Guard(l.Not(l.anyLane(failing)), func() *ir.Exit { return l.fault })
}

// loop lowers a loop. Lanes that have left go on computing, harmlessly, so only what
// they take out of the loop is kept under a mask.
func (l *lowerer) loop(shell *ir.Loop) {
	state, together := &loop{captures: map[*ir.Node]lowered{}}, l.together(shell)
	var phis []*ir.Node
	var first []lowered
	for _, phi := range shell.Header.Phis {
		if l.needed[phi.ID] {
			phis, first = append(phis, phi), append(first, l.as(l.class(phi), l.values[phi.Args[0].ID]))
		}
	}
	alike, apart := l.conjuncts(shell.Again)
	if !together {
		state.mask = l.as(varying, l.maskOf(shell.Preheader))
		if !slices.ContainsFunc(apart, func(n *ir.Node) bool { return !comparesDecs(n) }) {
			state.mask = l.wide(state.mask)
		}
	}

	l.checkAlpha() // or the loop might never end
	lowShell := l.OpenLoop()
	open := func(v lowered, r ir.Range) lowered {
		return v.each(func(part *ir.Node) *ir.Node {
			phi := l.Phi(part)
			if v.class != affine {
				phi.Range = r
			}
			return phi
		})
	}
	for i, phi := range phis {
		l.values[phi.ID] = open(first[i], phi.Range)
	}
	if !together {
		state.mask = open(state.mask, ir.Range{Hi: 1})
		for _, n := range shell.Last.Nodes {
			if n.Op == ir.Capture && l.needed[n.ID] {
				state.captures[n] = open(l.placeholder(n), n.Range)
			}
		}
	}
	l.loops[shell] = state
	var alphas *ir.Node
	if shell.Brief && l.assumesAlpha(shell) {
		alphas = l.Phi(l.vector(-1))
		l.alphas = alphas
	}
	l.Append(ir.Poll, ir.Void, 1)
	l.blocks(shell.Header.Index, shell.Last.Index+1, shell.Header)

	for _, phi := range phis {
		l.values[phi.ID].comesRound(l.as(l.class(phi), l.values[phi.Args[len(phi.Args)-1].ID]))
	}
	if alphas != nil {
		alphas.Args = append(alphas.Args, cmp.Or(l.alphas, l.vector(-1)))
	} else {
		l.checkAlpha()
	}
	var tests []*ir.Node
	if !together {
		again := state.mask
		for _, n := range apart {
			again = l.logic(ir.And, again, l.values[n.ID])
		}
		if state.mask.high != nil {
			again = l.wide(again)
		} else {
			again = l.as(varying, again)
		}
		state.mask.comesRound(again)
		tests = append(tests, l.anyLane(again))
	}
	for _, n := range alike {
		tests = append(tests, l.values[n.ID].low)
	}
	l.RepeatIf(lowShell, tests...)
}

// conjuncts returns the conditions that make up an And: the uniform ones, which need no
// mask, and the rest.
func (a *analysis) conjuncts(n *ir.Node) (alike, apart []*ir.Node) {
	const enough = 8
	for work := []*ir.Node{n}; len(work) > 0; work = work[1:] {
		switch n := work[0]; {
		case a.class(n) <= uniform:
			alike = append(alike, n)
		case n.Op == ir.And && len(work)+len(alike)+len(apart) < enough:
			work = append(work, n.Args...)
		default:
			apart = append(apart, n)
		}
	}
	return alike, apart
}

func comparesDecs(n *ir.Node) bool {
	if n.Op == ir.Not {
		n = n.Args[0]
	}
	return ir.Eq <= n.Op && n.Op <= ir.Le && n.Args[0].Type == ir.Dec
}

// comesRound gives phis their values for the next turn.
func (v lowered) comesRound(next lowered) {
	if v.low.Args = append(v.low.Args, next.low); v.high != nil {
		v.high.Args = append(v.high.Args, next.high)
	}
}

// placeholder returns a varying constant within the range of a source node.
func (l *lowerer) placeholder(n *ir.Node) lowered {
	return l.as(varying, lowered{class: uniform, low: l.Placeholder(n)})
}

func (l *lowerer) capture(n *ir.Node) lowered {
	state, v := l.loops[n.Block.Loop], l.values[n.Args[0].ID]
	kept, apart := state.captures[n]
	if !apart {
		return v
	}
	// A lane keeps what it has on its last turn, whichever way it then leaves.
	v = l.as(varying, l.choose(state.mask, v, kept))
	kept.comesRound(v)
	return v
}

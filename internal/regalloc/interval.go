package regalloc

import (
	"cmp"
	"math"
	"slices"

	"github.com/rcimg/rcimg/internal/ir"
)

// span is the positions from start to end, both included. Node i of the function
// reads its operands at 2i and sets its result at 2i+1.
type span struct{ start, end int32 }

// group is values that share a location: a phi and those of its operands that do
// not overlap it, so that no move is needed.
type group struct {
	nodes  []*ir.Node
	spans  []span // sorted, and apart
	weight float64
	loc    ir.Loc
}

func (g *group) hull() span { return span{g.spans[0].start, g.spans[len(g.spans)-1].end} }

// density is how much the group gains from each position of a register.
func (g *group) density() float64 {
	length := int32(0)
	for _, s := range g.spans {
		length += s.end - s.start + 1
	}
	return g.weight / float64(length)
}

// lives holds the lifetime of each value, as one span of the function's order. Only
// latches jump backward, so a value lives from where it is set to its last use, or
// to the end of the outermost loop that uses it and does not set it.
type lives struct {
	groups    []*group // by node ID
	blockEnds []int32
	calls     []int32 // where every register is lost
	length    int32
	merging   [maxSpans]span
}

func findLives(f *ir.Func) *lives {
	l := &lives{groups: make([]*group, f.NumNodes), blockEnds: make([]int32, len(f.Blocks))}
	count := 0
	for i, block := range f.Blocks {
		count += len(block.Phis) + len(block.Nodes)
		l.length += 2 * int32(1+len(block.Nodes))
		l.blockEnds[i] = l.length - 1
	}
	groups, spans, nodes := make([]group, count), make([]span, count), make([]*ir.Node, count)
	define := func(n *ir.Node, at int32, weight float64) {
		if n.Type == ir.Void {
			return
		}
		count--
		spans[count], nodes[count] = span{at, at}, n
		groups[count] = group{nodes: nodes[count:][:1:1], spans: spans[count:][:1:1], weight: weight}
		l.groups[n.ID] = &groups[count]
	}
	at := int32(0)
	for _, block := range f.Blocks {
		weight := frequency(block)
		for _, phi := range block.Phis {
			define(phi, at+1, weight)
		}
		for _, n := range block.Nodes {
			at += 2
			f.Spend(4 + 2*len(n.ExitValues()))
			for _, arg := range n.Args {
				l.use(arg, block, at, weight)
			}
			after := at
			if n.Op == ir.Call {
				l.calls, after = append(l.calls, at), at+1
			}
			for _, v := range n.ExitValues() {
				l.use(v, block, after, 0)
			}
			if define(n, at+1, weight); hasHome(n) {
				l.groups[n.ID].weight = 0
			}
		}
		at += 2
	}
	for _, block := range f.Blocks {
		for i, from := range block.Preds {
			end := l.moveAt(from)
			for _, phi := range block.Phis {
				l.use(phi.Args[i], from, end, frequency(from))
			}
		}
	}
	return l
}

// moveAt returns the position where a block's values go to the phis of the next. A
// block that only jumps follows its branch at once, wherever it stands in the order.
func (l *lives) moveAt(from *ir.Block) int32 {
	if len(from.Nodes) == 1 && len(from.Phis) == 0 && len(from.Preds) == 1 && from.Preds[0].Loop == from.Loop {
		from = from.Preds[0]
	}
	return l.blockEnds[from.Index] - 1
}

// frequency guesses how often a block runs.
func frequency(block *ir.Block) float64 {
	weight := 1.0
	if block.Loop != nil {
		weight = math.Ldexp(1, 3*min(block.Loop.Depth, 12))
	}
	if block.Cold {
		return weight / 64
	}
	return weight
}

func (l *lives) use(n *ir.Node, block *ir.Block, at int32, weight float64) {
	for loop := block.Loop; loop != nil && !loop.Contains(n.Block); loop = loop.Parent {
		at = l.blockEnds[loop.Last.Index]
	}
	g := l.groups[n.ID]
	g.spans[0].end, g.weight = max(g.spans[0].end, at), g.weight+weight
}

// coalesce merges each phi's group with those of its operands where it can, inner loops first.
func (l *lives) coalesce(f *ir.Func) {
	blocks := slices.DeleteFunc(slices.Clone(f.Blocks), func(b *ir.Block) bool { return len(b.Phis) == 0 })
	slices.SortStableFunc(blocks, func(a, b *ir.Block) int { return cmp.Compare(frequency(b), frequency(a)) })
	for _, block := range blocks {
		for _, phi := range block.Phis {
			for _, arg := range slices.Backward(phi.Args) {
				if !hasHome(arg) {
					f.Spend(4 + l.merge(l.groups[phi.ID], l.groups[arg.ID]))
				}
			}
		}
	}
}

// maxSpans stops merging from taking quadratic time in a huge function.
const maxSpans = 512

// merge joins two groups unless they overlap, and returns how much work that took.
func (l *lives) merge(a, b *group) int {
	if a == b || len(a.spans)+len(b.spans) > maxSpans {
		return 0
	}
	if len(a.nodes) < len(b.nodes) {
		a, b = b, a
	}
	merged := l.merging[:0]
	for x, y := a.spans, b.spans; len(x)+len(y) > 0; x = x[1:] {
		if len(x) == 0 || len(y) > 0 && y[0].start < x[0].start {
			x, y = y, x
		}
		if len(merged) > 0 && merged[len(merged)-1].end >= x[0].start {
			return len(merged)
		}
		merged = append(merged, x[0])
	}
	a.spans, a.weight, a.nodes = append(a.spans[:0], merged...), a.weight+b.weight, append(a.nodes, b.nodes...)
	for _, n := range b.nodes {
		l.groups[n.ID] = a
	}
	return len(merged)
}

func (l *lives) crossesCall(g *group) bool {
	return slices.ContainsFunc(g.spans, func(s span) bool {
		i, _ := slices.BinarySearch(l.calls, s.start)
		return i < len(l.calls) && l.calls[i] < s.end
	})
}

package lift

import (
	"slices"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/ir"
)

// maxLoopDepth bounds the nesting of loops, and with it the work of finding them.
const maxLoopDepth = 48

// piece is a run, or a loop of pieces. In a list of pieces every jump goes
// forward, except to the head of an enclosing loop: Bourdoncle's weak topological order.
type piece struct {
	head    int     // the run
	body    []piece // nil unless a loop; it starts with the head alone
	members map[int]bool
	writes  set
	// again is the instruction that closes a counted loop, if nothing else goes back to the head.
	again *instruction
}

// orderer finds loops as strongly connected components, by Tarjan's method.
type orderer struct {
	*graph
	*ir.Meter
	preds   [][]int
	allowed func(from, to int) bool
	once    bool
	tooDeep bool
}

// order returns the runs that can be reached from entry without going to an
// earlier one. If once is set, a span does not go on to its next pixel.
func (g *graph) order(entry int, once bool, m *ir.Meter) (pieces []piece, ok bool) {
	o := orderer{graph: g, Meter: m, once: once, preds: make([][]int, len(g.runs))}
	o.allowed = func(from, to int) bool { return to >= entry && !(once && g.last(from).Op == asm.NextPixel) }
	within := map[int]bool{entry: true}
	for work := []int{entry}; len(work) > 0; work = work[1:] {
		for _, to := range g.runs[work[0]].next {
			if o.allowed(work[0], to) {
				if o.preds[to] = append(o.preds[to], work[0]); !within[to] {
					within[to], work = true, append(work, to)
				}
			}
		}
	}
	pieces = o.pieces(entry, within, -1, 0)
	return pieces, !o.tooDeep
}

func (g *graph) last(run int) *instruction {
	all := g.runs[run].instructions
	return &all[len(all)-1]
}

func (g *graph) jumpsByOffset(run int) bool {
	return g.last(run).Op == asm.Offset || g.last(run).Op == asm.Lookup
}

// pieces orders the runs of a set, ignoring jumps to the run head.
func (o *orderer) pieces(start int, within map[int]bool, head, depth int) []piece {
	if o.tooDeep = o.tooDeep || depth > maxLoopDepth; o.tooDeep {
		return nil
	}
	var pieces []piece
	var stack []int
	number := make(map[int]int, len(within)) // negative once a run's component is known
	var visit func(run int) int
	visit = func(run int) int {
		o.Spend(32 * len(o.runs[run].next))
		base := len(stack)
		stack = append(stack, run)
		number[run] = len(stack)
		low, loops := len(stack), false
		for _, to := range slices.Backward(o.runs[run].next) { // so that the result follows the source
			if !within[to] || to == head || !o.allowed(run, to) {
				continue
			}
			if loops = loops || to == run; number[to] == 0 {
				low = min(low, visit(to))
			} else if number[to] > 0 {
				low = min(low, number[to])
			}
		}
		if low == base+1 {
			members := slices.Clone(stack[base:])
			stack = stack[:base]
			for _, member := range members {
				number[member] = -1
			}
			if loops || len(members) > 1 {
				pieces = append(pieces, o.loop(members, start, depth))
			} else {
				pieces = append(pieces, piece{head: run})
			}
		}
		return low
	}
	visit(start)
	slices.Reverse(pieces)
	return pieces
}

func (o *orderer) loop(members []int, start, depth int) piece {
	p := piece{members: make(map[int]bool, len(members)), writes: newSet(o.flag() + 1)}
	for _, run := range members {
		p.members[run] = true
		o.Spend(16 + 2*len(o.runs[run].instructions))
		for i := range o.runs[run].instructions {
			o.addWrites(p.writes, &o.runs[run].instructions[i])
		}
	}
	slices.Sort(members)
	// Of the ways in, the head is the one that most of the loop comes back to.
	var back []int
	for _, run := range members {
		inner := slices.DeleteFunc(slices.Clone(o.preds[run]), func(from int) bool { return !p.members[from] })
		if entered := run == start || len(inner) < len(o.preds[run]); entered && len(inner) > len(back) {
			p.head, back = run, inner
		}
	}
	if in := o.last(back[0]); len(back) == 1 && in.Op == asm.Again && o.runAt[in.Target] == p.head {
		p.again = in
	}
	// Each place that a computed branch may skip to would be one more loop within this one,
	// and in lanes every level repeats the conditions of those inside. The head cannot lie
	// in a counted loop, whose counters would be unset there on the first try.
	counted := slices.ContainsFunc(members, func(run int) bool { return o.last(run).Op == asm.Again })
	if i := slices.IndexFunc(members, o.jumpsByOffset); i >= 0 && o.once && !counted {
		p.head = members[i]
	}
	p.body = o.pieces(p.head, p.members, p.head, depth+1)
	return p
}

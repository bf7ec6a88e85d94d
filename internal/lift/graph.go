package lift

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/ir"
)

// set is a set of variables: registers, then T.
type set []uint64

func newSet(n int) set       { return make(set, (n+63)/64) }
func (s set) has(i int) bool { return s[i/64]>>(i%64)&1 != 0 }
func (s set) add(i int)      { s[i/64] |= 1 << (i % 64) }
func (s set) remove(i int)   { s[i/64] &^= 1 << (i % 64) }
func (s set) addAll(more set) {
	for i, word := range more {
		s[i] |= word
	}
}

func (s set) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// instruction is a decoded instruction and what is known of its surroundings.
type instruction struct {
	asm.Instruction
	pc    int
	table []int32 // of a computed branch: the targets that machine code takes
	live  set     // the variables that may be read from here on before they are set
}

// run is a basic block of byte code.
type run struct {
	instructions []instruction
	next         []int // the runs that it may go to
}

// graph is the control flow of some byte code. It never changes once made.
type graph struct {
	code       *asm.Code
	runs       []run
	runAt      map[int]int // by pc
	named      int         // how many registers other code can reach
	mayDraw    bool        // it has a randz, or runs other code
	setGlobals []int
}

type graphKey struct{}

func graphOf(code *asm.Code, words int, m *ir.Meter) *graph {
	if g, ok := code.Cache.Load(graphKey{}); ok {
		return g.(*graph)
	}
	g := &graph{code: code, runAt: map[int]int{}}
	if code.Exposes {
		g.named = words
	}
	g.split(m)
	g.findLive(m)
	code.Cache.Store(graphKey{}, g)
	return g
}

// flag returns the variable that stands for T.
func (g *graph) flag() int { return g.code.Registers }

func (g *graph) split(m *ir.Meter) {
	var all []instruction
	for pc, in := range g.code.All {
		all = append(all, instruction{Instruction: in, pc: pc, table: g.likelyTargets(in)})
		m.Spend(64 + 4*len(all[len(all)-1].table) + g.code.Registers/16) // the last for findLive's memory
		g.mayDraw = g.mayDraw || in.Op == asm.Randz || runsOtherCode(in.Op)
		if in.Op == asm.SetGlobal {
			g.setGlobals = append(g.setGlobals, int(in.Args[0]))
		}
	}
	starts := make([]bool, len(g.code.Words)+1)
	starts[0] = true
	for i := range all {
		if targets, ends := g.targets(&all[i]); ends {
			starts[all[i].Next] = true
			for _, pc := range targets {
				starts[pc] = true
			}
		}
	}
	first := 0
	for i, in := range all {
		if starts[in.Next] {
			g.runAt[all[first].pc] = len(g.runs)
			g.runs, first = append(g.runs, run{instructions: all[first : i+1]}), i+1
		}
	}
	for i := range g.runs {
		r := &g.runs[i]
		targets, _ := g.targets(&r.instructions[len(r.instructions)-1])
		for _, pc := range targets {
			r.next = append(r.next, g.runAt[pc])
		}
		slices.Sort(r.next)
		r.next = slices.Compact(r.next)
	}
}

// targets returns where an instruction may go, and whether it must end its run.
func (g *graph) targets(in *instruction) (pcs []int, ends bool) {
	switch {
	case in.Op == asm.Return || in.Op == asm.Exit:
		return nil, true
	case in.Op == asm.Bra:
		return []int{in.Target}, true
	case in.Op.Jumps():
		return []int{in.Target, in.Next}, true
	case asm.Switch <= in.Op && in.Op <= asm.Lookup:
		for _, pc := range in.table {
			if pc >= 0 {
				pcs = append(pcs, int(pc))
			}
		}
		return append(pcs, in.Next), true
	}
	return []int{in.Next}, false
}

// nearby is how many instructions after a computed branch count as its targets
// without being labelled.
const nearby = 32

// likelyTargets returns the table of a computed branch. An offset could lead to any
// instruction of its block, which would leave nothing to optimise, so only labels, the
// next few instructions and a row of branches stay. The interpreter takes the others.
func (g *graph) likelyTargets(in asm.Instruction) []int32 {
	if in.Op < asm.Switch || in.Op > asm.Lookup {
		return nil
	}
	t := &g.code.Tables[in.Args[1]]
	if in.Op == asm.Switch {
		return t.Targets
	}
	likely := slices.Repeat([]int32{absent}, len(t.Targets))
	for _, i := range t.Labels {
		likely[i] = t.Targets[i]
	}
	left := nearby
	for i := max(t.Origin, 0); i < len(likely) && left > 0; i++ {
		if likely[i] = t.Targets[i]; likely[i] != absent && asm.Op(g.code.Words[likely[i]]) != asm.Bra {
			left--
		}
	}
	return likely
}

func runsOtherCode(op asm.Op) bool {
	return op == asm.Apply || op == asm.Do || op == asm.Print || op == asm.GetWord || op == asm.SetWord
}

// setsFlag reports whether an opcode always sets T.
func setsFlag(op asm.Op) bool {
	return asm.EqI <= op && op <= asm.SetT || asm.IsHead <= op && op <= asm.IsPast || op == asm.HasValue || op == asm.BeginPixel
}

// addWrites adds the variables that an instruction may set.
func (g *graph) addWrites(s set, in *instruction) {
	for i, arg := range in.Args {
		if role := in.Role(i); role == asm.Result || role == asm.Updated {
			s.add(arg.Index())
		}
	}
	if setsFlag(in.Op) || asm.And <= in.Op && in.Op <= asm.Xor {
		s.add(g.flag())
	}
}

// stepBack turns what is live after an instruction into what is live before it.
func (g *graph) stepBack(live set, in *instruction) {
	for i, arg := range in.Args {
		if in.Role(i) == asm.Result {
			live.remove(arg.Index())
		}
	}
	if setsFlag(in.Op) {
		live.remove(g.flag())
	}
	for i, arg := range in.Args {
		if role := in.Role(i); role != asm.Result && role != asm.Number && !arg.IsConstant() {
			live.add(arg.Index())
		}
	}
	if in.Op == asm.Brat || in.Op == asm.Braf || in.Op == asm.GetT {
		live.add(g.flag())
	}
	if runsOtherCode(in.Op) {
		for i := range g.named {
			live.add(i)
		}
	}
}

func (g *graph) findLive(m *ir.Meter) {
	live := newSet(g.flag() + 1)
	for i := range g.runs {
		memory := make(set, len(live)*len(g.runs[i].instructions))
		for j := range g.runs[i].instructions {
			g.runs[i].instructions[j].live = memory[j*len(live):][:len(live)]
		}
	}
	for changed := true; changed; {
		changed = false
		for _, r := range slices.Backward(g.runs) {
			m.Spend((len(r.next) + len(r.instructions)) * (1 + len(live)/2 + g.named/4))
			clear(live)
			for _, next := range r.next {
				live.addAll(g.liveAt(next))
			}
			for j := len(r.instructions) - 1; j >= 0; j-- {
				in := &r.instructions[j]
				g.stepBack(live, in)
				changed = changed || j == 0 && !slices.Equal(in.live, live)
				copy(in.live, live)
			}
		}
	}
}

func (g *graph) liveAt(run int) set { return g.runs[run].instructions[0].live }

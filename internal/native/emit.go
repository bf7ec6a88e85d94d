package native

import (
	"slices"

	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/regalloc"
	"github.com/rcimg/rcimg/internal/value"
)

// Mark says which source the machine code from an offset on came from.
type Mark struct {
	Offset int
	Pos    value.Pos
}

// emitter walks a unit's blocks and drives a back end.
type emitter struct {
	Backend
	code      *Code
	functions []Label
	marks     []Mark

	f       *ir.Func
	root    bool
	labels  []Label // by block
	moves   [][]move
	exits   map[*ir.Exit]Label
	stubs   []func() // rare code, which goes after the function
	returns map[Label]int
}

// move is one of the copies that take a block's values to the phis of the next.
type move struct {
	value    *ir.Node
	to, from ir.Loc
}

func (e *emitter) function(index int, f *ir.Func) {
	e.f, e.root, e.exits, e.stubs = f, index == 0, map[*ir.Exit]Label{}, nil
	e.labels, e.moves = make([]Label, len(f.Blocks)), make([][]move, len(f.Blocks))
	for i, block := range f.Blocks {
		e.labels[i] = e.NewLabel()
		for j, from := range block.Preds {
			for _, phi := range block.Phis {
				if arg := phi.Args[j]; arg.Loc != phi.Loc {
					e.moves[from.Index] = append(e.moves[from.Index], move{arg, phi.Loc, arg.Loc})
				}
			}
		}
	}
	var order []*ir.Block
	for _, cold := range [...]bool{false, true} {
		for _, block := range f.Blocks {
			if block.Cold == cold && (block.Index == 0 || e.destination(block) == block) {
				order = append(order, block)
			}
		}
	}
	e.Bind(e.functions[index])
	if e.root {
		e.StartFunc(e.code.rootFrame)
	} else {
		e.StartFunc(0)
	}
	for i, block := range order {
		var next *ir.Block
		if i+1 < len(order) {
			next = order[i+1]
		}
		e.block(block, next)
	}
	e.mark(0)
	for _, stub := range e.stubs {
		stub()
	}
}

// destination returns the first block from b on that does more than jump. Every loop
// polls, so there is one.
func (e *emitter) destination(b *ir.Block) *ir.Block {
	for len(b.Nodes) == 1 && b.Last().Op == ir.Jump && len(e.moves[b.Index]) == 0 {
		b = b.Succs[0]
	}
	return b
}

func (e *emitter) label(b *ir.Block) Label { return e.labels[e.destination(b).Index] }

func (e *emitter) goTo(b, next *ir.Block) {
	if e.destination(b) != next {
		e.Jump(e.label(b))
	}
}

func (e *emitter) mark(pos value.Pos) {
	if len(e.marks) == 0 || e.marks[len(e.marks)-1].Pos != pos {
		e.marks = append(e.marks, Mark{e.Size(), pos})
	}
}

func (e *emitter) block(block, next *ir.Block) {
	if block.Loop != nil && block.Loop.Header == block {
		e.AlignLoop()
	}
	e.Bind(e.labels[block.Index])
	for _, n := range block.Nodes {
		e.f.Spend(8 + len(n.ExitValues()))
		e.mark(n.Pos)
		switch n.Op {
		case ir.Const, ir.Param, ir.Iota:
			if n.Loc.InRegister() {
				e.Move(n, n.Loc, regalloc.Home(n))
			}
		case ir.Guard:
			e.JumpIf(n, n.Negated, e.exit(n.Exit))
		case ir.Poll:
			e.poll(int(n.Imm))
		case ir.Call:
			back := e.NewLabel()
			e.Call(e.functions[n.Imm], e.record(n.Exit).frameSize, back)
			e.returns[back] = n.Exit.ID
		case ir.Jump:
			e.copyAll(e.moves[block.Index])
			e.goTo(block.Succs[0], next)
		case ir.Branch:
			first, second, outcome := block.Succs[0], block.Succs[1], !n.Negated
			if e.destination(first) == next {
				first, second, outcome = second, first, !outcome
			}
			e.JumpIf(n, outcome, e.label(first))
			e.goTo(second, next)
		case ir.Switch:
			targets := make([]Label, len(block.Cases))
			for i, c := range block.Cases {
				targets[i] = e.label(block.Succs[c])
			}
			e.JumpTable(n.Args[0], targets)
		case ir.Leave:
			e.record(n.Exit)
			e.Leave(n.Exit.ID)
		case ir.Return:
			e.Return()
		default:
			e.Compute(n)
		}
	}
}

func (e *emitter) poll(cost int) {
	empty, resume := e.NewLabel(), e.NewLabel()
	e.Spend(max(cost, 1), empty)
	e.Bind(resume)
	e.stubs = append(e.stubs, func() {
		e.Bind(empty)
		e.Pause(resume)
	})
}

func (e *emitter) exit(x *ir.Exit) Label {
	label, ok := e.exits[x]
	if !ok {
		label = e.NewLabel()
		e.exits[x] = label
		e.record(x)
		e.stubs = append(e.stubs, func() {
			e.Bind(label)
			e.Leave(x.ID)
		})
	}
	return label
}

// record notes where Go will find an exit's values.
func (e *emitter) record(x *ir.Exit) *exit {
	noted := &e.code.exits[x.ID]
	*noted = exit{root: e.root, values: make([]saved, len(x.Values))}
	if !e.root {
		noted.frameSize = e.f.FrameSize
	}
	for i, n := range x.Values {
		if noted.values[i].loc = n.Loc; n.IsConst() {
			noted.values[i] = saved{ir.Loc{Place: ir.Literal}, uint64(n.Imm)}
		}
	}
	return noted
}

// copyAll makes moves as if all at once.
func (e *emitter) copyAll(moves []move) {
	readers := make(map[ir.Loc]int, len(moves))
	for _, m := range moves {
		readers[m.from]++
	}
	for len(moves) > 0 {
		before := len(moves)
		e.f.Spend(8 * before)
		moves = slices.DeleteFunc(moves, func(m move) bool {
			if readers[m.to] > 0 {
				return false
			}
			e.Move(m.value, m.to, m.from)
			readers[m.from]--
			return true
		})
		if len(moves) == before { // only cycles are left: open one
			m := &moves[0]
			spare := e.Spare(m.value)
			e.Move(m.value, spare, m.from)
			readers[m.from]--
			m.from = spare
		}
	}
}

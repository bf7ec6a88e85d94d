package ir

import (
	"math"
	"slices"

	"github.com/rcimg/rcimg/internal/value"
)

// Builder makes a function. A node that folds is not made, one that exists in a
// dominator is reused, and a pure one goes before every loop that it does not vary in.
type Builder struct {
	Func  *Func
	Block *Block // where nodes go
	Loop  *Loop  // that new blocks are in
	Pos   value.Pos
	// Predicated is set when building for lanes, where an operation also runs in
	// lanes that its guards do not cover.
	Predicated bool
	// Opaque is set to take every pixel that is read from an image for opaque.
	Opaque bool

	made      made
	inside    map[[2]*Node]bool
	truncated map[*Node]*Node // the results of ToInt, and their operands
	spare     []Node
}

// NewBuilder returns a builder in the first block of a new function.
func NewBuilder(m *Meter) *Builder {
	b := &Builder{Func: &Func{Meter: m, NumNodes: 1}, inside: map[[2]*Node]bool{}, truncated: map[*Node]*Node{}}
	b.Place(NewBlock(nil))
	return b
}

// NewBlock returns a block that is not yet part of a function.
func NewBlock(dom *Block) *Block {
	block := &Block{Index: -1, Dom: dom}
	block.ancestor = block
	if dom != nil {
		// Skew-binary jump pointers: any climb takes logarithmic time.
		block.depth, block.ancestor, block.Cold = dom.depth+1, dom, dom.Cold
		if up := dom.ancestor; dom.depth-up.depth == up.depth-up.ancestor.depth {
			block.ancestor = up.ancestor
		}
	}
	return block
}

// Place appends a block to the function and continues in it.
func (b *Builder) Place(block *Block) {
	block.Index, block.Loop = len(b.Func.Blocks), b.Loop
	b.Func.Blocks = append(b.Func.Blocks, block)
	b.Block = block
}

// OpenLoop makes the current block the preheader of a loop and continues in its header.
func (b *Builder) OpenLoop() *Loop {
	l := &Loop{Parent: b.Loop, Preheader: b.Block, Header: NewBlock(b.Block), Depth: 1}
	if l.Parent != nil {
		l.Depth += l.Parent.Depth
	}
	if !b.Predicated {
		b.Jump(l.Header)
	}
	b.Loop = l
	b.Place(l.Header)
	return l
}

// CloseLoop ends the innermost loop at the last block placed.
func (b *Builder) CloseLoop() {
	b.Loop.Last = b.Func.Blocks[len(b.Func.Blocks)-1]
	b.Loop = b.Loop.Parent
}

// RepeatIf ends the innermost loop with the tests that must all hold for another turn, and
// continues after it.
func (b *Builder) RepeatIf(l *Loop, tests ...*Node) {
	var ways []*Block
	for _, test := range tests {
		again, out := b.Fork(test)
		b.Place(again)
		ways = append(ways, out)
	}
	b.Jump(l.Header)
	if b.CloseLoop(); len(ways) == 1 {
		b.Place(ways[0])
	} else {
		b.Join(ways...)
	}
}

// Jump ends the current block.
func (b *Builder) Jump(to *Block) {
	b.Append(Jump, Void, 0)
	b.link(to)
}

// Fork ends the current block with a branch to two new ones, which are not placed.
func (b *Builder) Fork(cond *Node) (yes, no *Block) {
	yes, no = NewBlock(b.Block), NewBlock(b.Block)
	if b.Predicated {
		yes.When, no.When = cond, b.Not(cond)
		return yes, no
	}
	b.Append(Branch, Void, 0, cond)
	b.link(yes)
	b.link(no)
	return yes, no
}

// Switch ends the current block with a jump to one of n new ones: number cases[index].
func (b *Builder) Switch(index *Node, cases []int32, n int) []*Block {
	b.Append(Switch, Void, 0, index)
	b.Block.Cases = cases
	for range n {
		b.link(NewBlock(b.Block))
	}
	return b.Block.Succs
}

func (b *Builder) link(to *Block) {
	b.Block.Succs = append(b.Block.Succs, to)
	to.Preds = append(to.Preds, b.Block)
}

// Join ends each of the blocks with a jump to a new one, and continues there.
func (b *Builder) Join(from ...*Block) {
	dom := from[0]
	for _, block := range from[1:] {
		dom = CommonDominator(dom, block)
	}
	joined := NewBlock(dom)
	for _, block := range from {
		if b.Block = block; block.Index < 0 {
			b.Place(block)
		}
		b.Jump(joined)
	}
	b.Place(joined)
}

func (b *Builder) newNode(op Op, t Type, vector bool, imm int64, args []*Node) *Node {
	if len(b.spare) == 0 {
		b.spare = make([]Node, 128)
		b.Func.Spend(8 * len(b.spare))
	}
	n := &b.spare[0]
	b.spare = b.spare[1:]
	n.Op, n.Type, n.Vector, n.Imm, n.ID, n.Pos, n.Range = op, t, vector, imm, int32(b.Func.NumNodes), b.Pos, fullRange(t)
	n.Args = append(n.storage[:0], args...)
	b.Func.NumNodes++
	return n
}

// Append adds a node to the current block just as it is given.
func (b *Builder) Append(op Op, t Type, imm int64, args ...*Node) *Node {
	n := b.newNode(op, t, false, imm, args)
	n.Block = b.Block
	b.Block.Nodes = append(b.Block.Nodes, n)
	return n
}

// Phi adds a phi to the current block, with the range of its operands. In a loop's
// header give only the value on entry; the range is then unknown.
func (b *Builder) Phi(args ...*Node) *Node {
	n := b.newNode(Phi, args[0].Type, args[0].Vector, 0, args)
	if len(args) > 1 {
		n.Range = args[0].Range
		for _, arg := range args[1:] {
			n.Range = n.Range.union(arg.Range)
		}
	}
	n.Block = b.Block
	b.Block.Phis = append(b.Block.Phis, n)
	return n
}

// Guard makes the code take the exit unless cond holds. exit is called only if
// that can happen.
func (b *Builder) Guard(cond *Node, exit func() *Exit) {
	if cond.Is(1) {
		return
	}
	if cond.Op == And && !b.Predicated {
		b.Guard(cond.Args[0], exit)
		b.Guard(cond.Args[1], exit)
		return
	}
	if n := b.check(Guard, cond); n != nil {
		n.Exit = exit()
	}
}

// check appends a test of x, or returns nil if a dominator has made it.
func (b *Builder) check(op Op, x *Node) *Node {
	latest := b.made.slotFor(b.Func.Meter, op, Void, false, 0, []*Node{x})
	if old := *latest; old != nil && old.Block.Dominates(b.Block) {
		return nil
	}
	*latest = b.Append(op, Void, 0, x)
	return *latest
}

// Make returns a pure node, without folding it.
func (b *Builder) Make(op Op, t Type, vector bool, imm int64, args ...*Node) *Node {
	latest := b.made.slotFor(b.Func.Meter, op, t, vector, imm, args)
	if old := *latest; old != nil && (len(args) == 0 || old.Block.Dominates(b.Block)) {
		return old
	}
	n := b.newNode(op, t, vector, imm, args)
	n.Block = b.home(args)
	nodes := n.Block.Nodes
	if last := len(nodes) - 1; last >= 0 && nodes[last].Op >= Jump {
		n.Block.Nodes = slices.Insert(nodes, last, n)
	} else {
		n.Block.Nodes = append(nodes, n)
	}
	*latest = n
	return n
}

// home returns the block for a pure node with the given operands.
func (b *Builder) home(args []*Node) *Block {
	if len(args) == 0 {
		return b.Func.Blocks[0]
	}
	home := b.Block
	if home.Cold {
		return home // hoisting would tie up registers for the sake of rare code
	}
	for l := home.Loop; l != nil; l = l.Parent {
		for _, arg := range args {
			if l.Contains(arg.Block) {
				return home
			}
		}
		home = l.Preheader
	}
	return home
}

// derive returns a pure node like its first operand, whose value lies in r.
func (b *Builder) derive(op Op, r Range, args ...*Node) *Node {
	return b.ranged(op, args[0].Type, 0, r, args...)
}

func (b *Builder) ranged(op Op, t Type, imm int64, r Range, args ...*Node) *Node {
	vector := args[len(args)-1].Vector
	if t == Int && r.Lo == r.Hi {
		return b.Constant(Int, vector, int64(r.Lo))
	}
	n := b.Make(op, t, vector, imm, args...)
	n.Range = r
	return n
}

// Constant returns a constant: an integer, 0 or 1, or the bits of a decimal.
func (b *Builder) Constant(t Type, vector bool, imm int64) *Node {
	n := b.Make(Const, t, vector, imm)
	x := float64(imm)
	if t == Dec {
		x = n.Dec()
	}
	if x == x {
		n.Range = Range{Lo: x, Hi: x}
	}
	return n
}

// Int returns a scalar integer constant.
func (b *Builder) Int(k int32) *Node { return b.Constant(Int, false, int64(k)) }

// Dec returns a scalar decimal constant.
func (b *Builder) Dec(x float64) *Node { return b.Constant(Dec, false, int64(math.Float64bits(x))) }

// Bool returns a scalar truth value.
func (b *Builder) Bool(truth bool) *Node { return b.truthLike(Bool, false, truth) }

func (b *Builder) truthLike(t Type, vector, truth bool) *Node {
	if truth {
		return b.Constant(t, vector, 1)
	}
	return b.Constant(t, vector, 0)
}

// Param returns the content of a cell that nothing writes.
func (b *Builder) Param(t Type, cell int) *Node { return b.Make(Param, t, false, int64(cell)) }

// Placeholder returns a constant of n's type within its range, for where n has no value.
func (b *Builder) Placeholder(n *Node) *Node {
	x := min(max(0, n.Range.Lo), n.Range.Hi)
	if n.Type == Dec {
		return b.Constant(Dec, n.Vector, int64(math.Float64bits(x)))
	}
	return b.Constant(n.Type, n.Vector, int64(x))
}

package lanes

import "github.com/rcimg/rcimg/internal/ir"

// class says how a value differs between lanes. It decides whether the value is
// computed once, and whether a read is a broadcast, a plain load or a gather.
type class uint8

const (
	unknown class = iota
	uniform
	affine // the lane's number plus something uniform
	varying
)

func (c class) join(other class) class {
	switch {
	case c == unknown || c == other:
		return other
	case other == unknown:
		return c
	}
	return varying
}

// analysis is what is known of a predicated function, by node ID.
type analysis struct {
	classes []class
	// needed nodes are computed in their own block. The rest are dead, or serve only
	// the slow side of a window.
	needed  []bool
	lastUse []int // the index of the last block that reads the node
	// extents holds, for each block, the index of the last block that it dominates.
	extents  []int
	pairs    map[*ir.Node]*pair
	arranges bool // lanes can take their items from a vector in any order
}

func analyse(f *ir.Func, x *ir.Node, o Options) *analysis {
	a := &analysis{
		pairs:    map[*ir.Node]*pair{},
		arranges: o.Shuffles && !o.Narrow,
		classes:  make([]class, f.NumNodes),
		needed:   make([]bool, f.NumNodes),
		lastUse:  make([]int, f.NumNodes),
		extents:  make([]int, len(f.Blocks)),
	}
	// Classes only rise, so starting from the best and repeating finds the best that holds.
	for changed := true; changed; {
		changed = false
		for n := range f.Nodes {
			c := affine
			if n != x {
				c = a.classes[n.ID].join(a.classOf(n))
			} else if o.Narrow {
				c = varying
			}
			changed = changed || c != a.classes[n.ID]
			a.classes[n.ID] = c
		}
	}
	if o.Pairs {
		a.findPairs(f)
	}
	a.findNeeded(f)
	return a
}

func (a *analysis) class(n *ir.Node) class { return a.classes[n.ID] }

// together reports whether all lanes leave a loop on the same turn.
func (a *analysis) together(l *ir.Loop) bool { return a.class(l.Again) <= uniform }

func (a *analysis) classOf(n *ir.Node) class {
	arg := func(i int) class { return a.class(n.Args[i]) }
	switch n.Op {
	case ir.Phi:
		return arg(0).join(arg(len(n.Args) - 1))
	case ir.Capture:
		if a.together(n.Block.Loop) {
			return arg(0)
		}
		return varying
	case ir.Translate:
		return varying
	case ir.Select:
		if arg(0) == uniform {
			return arg(1).join(arg(2))
		}
	case ir.Add, ir.Sub:
		if arg(0) == affine && arg(1) == uniform || n.Op == ir.Add && arg(0) == uniform && arg(1) == affine {
			return affine
		}
	}
	for i := range n.Args {
		if arg(i) != uniform {
			return varying
		}
	}
	return uniform
}

// slides reports whether the lanes of a window lie side by side.
func (a *analysis) slides(n *ir.Node) bool {
	return n.Op == ir.Window && a.class(n.Args[1]) == uniform && a.class(n.Args[2]) == affine
}

// strays reports whether the lanes of a window are in one row, and may be near each other.
func (a *analysis) strays(n *ir.Node) bool {
	return n.Op == ir.Window && n.Imm&ir.InRow != 0 && a.arranges && a.class(n.Args[1]) == uniform && a.class(n.Args[2]) == varying
}

// findPairs pairs the windows that lie next to each other in rows that differ by lane.
func (a *analysis) findPairs(f *ir.Func) {
	type place struct {
		image, row, column *ir.Node
		offset             int32
	}
	single := map[place]*ir.Node{}
	for n := range f.Nodes {
		if n.Op != ir.Window || n.Imm&ir.InRow == 0 || a.class(n.Args[1]) != varying {
			continue
		}
		column, offset := split(n)
		left := place{n.Args[0], n.Args[1], column, offset - 1}
		if other := single[left]; other != nil && other.Block == n.Block {
			p := &pair{left: other, right: n}
			a.pairs[other], a.pairs[n] = p, p
			delete(single, left)
		} else {
			single[place{n.Args[0], n.Args[1], column, offset}] = n
		}
	}
}

func (a *analysis) findNeeded(f *ir.Func) {
	var work []*ir.Node
	use := func(n *ir.Node, at int) {
		if a.lastUse[n.ID] = max(a.lastUse[n.ID], at); !a.needed[n.ID] {
			a.needed[n.ID], work = true, append(work, n)
		}
	}
	for i := len(f.Blocks) - 1; i >= 0; i-- {
		block := f.Blocks[i]
		if a.extents[i] = max(a.extents[i], i); block.Dom != nil {
			a.extents[block.Dom.Index] = max(a.extents[block.Dom.Index], a.extents[i])
		}
		if block.When != nil {
			use(block.When, a.extents[i])
		}
		if l := block.Loop; l != nil && l.Last == block {
			alike, apart := a.conjuncts(l.Again)
			for _, n := range append(alike, apart...) {
				use(n, i)
			}
		}
		for _, n := range block.Nodes {
			if n.Op.HasEffect() {
				use(n, i)
			}
		}
	}
	for len(work) > 0 {
		n := work[len(work)-1]
		work = work[:len(work)-1]
		args, at := n.Args, n.Block.Index
		switch {
		case n.Op == ir.Phi:
			use(args[0], at)
			args, at = args[1:], n.Block.Loop.Last.Index
		case a.slides(n) || a.strays(n) || a.pairs[n] != nil:
			if p := a.pairs[n]; p != nil {
				use(p.left, at)
				use(p.right, at)
			}
			args = args[:4]
			base, _ := split(n)
			use(base, at)
			slowInputs(n.Args[4], n, func(input *ir.Node) { use(input, at) })
		case n.Op == ir.Window:
			args = args[4:]
		}
		for _, arg := range args {
			use(arg, at)
		}
	}
}

// feeds reports whether the slow side of a window starts from n. It computes anew all
// that lies between, since a run needs it before the window's turn has come.
func feeds(n, window *ir.Node) bool {
	base, _ := split(window)
	return n == base || n == window.Args[0] || n == window.Args[1] || n == window.Args[3] ||
		n.Op == ir.Param || n.Op == ir.Window || !n.Op.Pure()
}

// slowInputs yields what feeds a part of the slow side of a window.
func slowInputs(n, window *ir.Node, yield func(*ir.Node)) {
	if feeds(n, window) {
		yield(n)
		return
	}
	for _, arg := range n.Args {
		slowInputs(arg, window, yield)
	}
}

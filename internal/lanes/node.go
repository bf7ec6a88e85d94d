package lanes

import "github.com/rcimg/rcimg/internal/ir"

// node lowers a source node whose operands are lowered.
func (l *lowerer) node(n *ir.Node) lowered {
	var storage [5]lowered
	args := storage[:len(n.Args)]
	for i, arg := range n.Args {
		args[i] = l.values[arg.ID]
	}
	switch {
	case n.Op == ir.Guard:
		l.guard(n)
	case n.Op == ir.Put:
		l.checkAlpha()
		l.store(l.as(varying, args[0]).low)
	case n.Op == ir.Opaque:
		l.noteAlpha(l.as(varying, args[0]).low)
	case n.Op == ir.Translate:
		return lowered{class: varying, low: l.Translate(args[0].low, l.as(varying, args[1]).low, l.options.PickWide)}
	case n.Op == ir.Capture:
		return l.capture(n)
	case l.slides(n):
		return l.window(n)
	case l.pairs[n] != nil:
		return l.paired(n)
	case l.strays(n):
		return l.nearby(n)
	case n.Op == ir.Window:
		return args[4]
	default:
		// Folding may leave a value in a lower class than phis and windows expect.
		v := l.pure(n, args)
		if v.class != l.class(n) {
			return l.as(l.class(n), v)
		}
		return v
	}
	return lowered{}
}

func (l *lowerer) pure(n *ir.Node, args []lowered) lowered {
	switch c := l.class(n); {
	case n.Op == ir.Select:
		return l.choose(args[0], args[1], args[2])
	case n.Type == ir.Bool && (n.Op == ir.And || n.Op == ir.Or):
		return l.logic(n.Op, args[0], args[1])
	case n.Op == ir.Not:
		return args[0].each(l.Not)
	case c == affine && n.Op == ir.Add:
		return lowered{class: affine, low: l.Add(args[0].low, args[1].low)}
	case c == affine:
		return lowered{class: affine, low: l.Sub(args[0].low, args[1].low)}
	case c == uniform && n.Op == ir.Pack:
		return lowered{class: uniform, low: l.Pack(args[0].low, args[1].low, args[2].low, args[3].low)}
	case c == uniform:
		return lowered{class: uniform, low: l.like(n, n.Type, false, n.Imm, args, 0)}
	}
	for i, arg := range n.Args {
		if arg.Type != ir.Ptr {
			args[i] = l.as(varying, args[i])
		}
	}
	switch {
	case n.Op == ir.Trunc:
		return lowered{class: varying, low: l.like(n, ir.Int, true, 0, []lowered{args[0], {low: args[0].high}}, 0)}
	case n.Op == ir.ToDec || n.Op == ir.Read && n.Type == ir.Dec:
		return halves(func(half int) *ir.Node { return l.like(n, ir.Dec, true, int64(half), args, 0) })
	case n.Type == ir.Dec:
		return halves(func(half int) *ir.Node { return l.like(n, ir.Dec, true, n.Imm, args, half) })
	case n.Args[0].Type == ir.Dec:
		return halves(func(half int) *ir.Node { return l.like(n, ir.Wide, true, 0, args, half) })
	}
	return lowered{class: varying, low: l.like(n, n.Type, true, n.Imm, args, 0)}
}

// like makes a node with the operation and range of n, on one half of the operands.
func (l *lowerer) like(n *ir.Node, t ir.Type, vector bool, imm int64, args []lowered, half int) *ir.Node {
	var storage [4]*ir.Node
	nodes := storage[:len(args)]
	for i, arg := range args {
		nodes[i] = arg.half(half)
	}
	made := l.Make(n.Op, t, vector, imm, nodes...)
	made.Range = n.Range
	return made
}

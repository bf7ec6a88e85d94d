package lanes

import "github.com/rcimg/rcimg/internal/ir"

// lowered is a source value in the vector function. A uniform value is a scalar, and
// an affine one the scalar for lane 0. A varying Dec is two vectors, which keeps two
// in flight; so is a mask that comes from comparing them, until it has to be one.
type lowered struct {
	class     class
	low, high *ir.Node
}

func (v lowered) each(f func(*ir.Node) *ir.Node) lowered {
	if v.low = f(v.low); v.high != nil {
		v.high = f(v.high)
	}
	return v
}

func (v lowered) half(i int) *ir.Node {
	if i == 1 && v.high != nil {
		return v.high
	}
	return v.low
}

func halves(f func(half int) *ir.Node) lowered { return lowered{varying, f(0), f(1)} }

func (l *lowerer) iota() *ir.Node {
	n := l.Make(ir.Iota, ir.Int, true, 0)
	n.Range = ir.Range{Hi: float64(l.width - 1)}
	return n
}

func (l *lowerer) vector(k int32) *ir.Node { return l.Constant(ir.Int, true, int64(k)) }

func (l *lowerer) broadcast(n *ir.Node) *ir.Node {
	if n.IsConst() {
		return l.Constant(n.Type, true, n.Imm)
	}
	all := l.Make(ir.Broadcast, n.Type, true, 0, n)
	all.Range = n.Range
	return all
}

// as returns v in the usual form of a class that is no lower than its own.
func (l *lowerer) as(c class, v lowered) lowered {
	switch {
	case c != varying:
		return v
	case v.class == affine:
		return lowered{class: varying, low: l.Add(l.broadcast(v.low), l.iota())}
	case v.class == uniform && v.low.Type == ir.Dec:
		return lowered{varying, l.broadcast(v.low), l.broadcast(v.low)}
	case v.class == uniform:
		return lowered{class: varying, low: l.broadcast(v.low)}
	case v.low.Type != ir.Wide:
		return v
	case v.low.Op == ir.Not && v.high.Op == ir.Not:
		return l.as(varying, v.each(l.Not)).each(l.Not) // users can often take the Not for free
	}
	return lowered{class: varying, low: l.Make(ir.Narrow, ir.Bool, true, 0, v.low, v.high)}
}

// wide returns a truth value as two masks over decimals.
func (l *lowerer) wide(v lowered) lowered {
	if v.high != nil {
		return v
	}
	switch mask := l.as(varying, v).low; mask.Op {
	case ir.Narrow:
		return lowered{varying, mask.Args[0], mask.Args[1]}
	case ir.Not:
		return l.wide(lowered{class: varying, low: mask.Args[0]}).each(l.Not)
	case ir.Const:
		return halves(func(int) *ir.Node { return l.Constant(ir.Wide, true, mask.Imm) })
	default:
		return halves(func(half int) *ir.Node { return l.Make(ir.Widen, ir.Wide, true, int64(half), mask) })
	}
}

// logic returns And or Or of two truth values.
func (l *lowerer) logic(op ir.Op, x, y lowered) lowered {
	combine, neutral := l.Both, int32(1)
	if op == ir.Or {
		combine, neutral = l.Either, 0
	}
	switch {
	case x.class == uniform && y.class == uniform:
		return lowered{class: uniform, low: combine(x.low, y.low)}
	case x.low.Is(neutral):
		return y
	case y.low.Is(neutral):
		return x
	case x.high != nil && y.high != nil:
		return halves(func(half int) *ir.Node { return combine(x.half(half), y.half(half)) })
	}
	return lowered{class: varying, low: combine(l.as(varying, x).low, l.as(varying, y).low)}
}

// choose returns yes in the lanes of cond, and no in the rest.
func (l *lowerer) choose(cond, yes, no lowered) lowered {
	if cond.class == uniform && yes.class == no.class && yes.class != varying {
		return lowered{class: yes.class, low: l.Select(cond.low, yes.low, no.low)}
	}
	if yes, no = l.as(varying, yes), l.as(varying, no); yes.high == nil {
		return lowered{class: varying, low: l.Select(l.as(varying, cond).low, yes.low, no.low)}
	}
	cond = l.wide(cond)
	return halves(func(half int) *ir.Node { return l.Select(cond.half(half), yes.half(half), no.half(half)) })
}

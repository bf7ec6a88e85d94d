package ir

import "math"

// Filters weight each pixel by its alpha, and divide by the total. With pixels taken for
// opaque, these rules carry the 255 outward until it cancels.

const fullAlpha = 255

// hasAlpha reports whether n is plainly a multiple of fullAlpha.
func hasAlpha(n *Node) bool {
	direct := func(n *Node) bool { return n.Op == Mul && n.Args[1].IsConst() && n.Args[1].Int()%fullAlpha == 0 }
	if isNegation(n) {
		n = n.Args[1]
	}
	return n.IsConst() && n.Int()%fullAlpha == 0 || direct(n) || n.Op == Mul && (direct(n.Args[0]) || direct(n.Args[1]))
}

// withoutAlpha returns what gives n when it is multiplied by fullAlpha, with wrapping.
func (b *Builder) withoutAlpha(n *Node) *Node {
	switch {
	case n.IsConst():
		return b.intLike(n, n.Int()/fullAlpha)
	case isNegation(n):
		return b.Neg(b.withoutAlpha(n.Args[1]))
	case hasAlpha(n.Args[1]):
		return b.Mul(n.Args[0], b.withoutAlpha(n.Args[1]))
	}
	return b.Mul(b.withoutAlpha(n.Args[0]), n.Args[1])
}

func (b *Builder) weighted(x, y *Node) bool {
	return b.Opaque && !x.Is(0) && hasAlpha(x) && hasAlpha(y)
}

// exact reports whether withoutAlpha(n) is the true quotient.
func (b *Builder) exact(n *Node) bool {
	return b.withoutAlpha(n).Range.Within(math.MinInt32/fullAlpha, math.MaxInt32/fullAlpha)
}

// outside applies an operation to two weighted values, with the weight outside it.
func (b *Builder) outside(op func(x, y *Node) *Node, x, y *Node) *Node {
	return b.Mul(op(b.withoutAlpha(x), b.withoutAlpha(y)), b.intLike(x, fullAlpha))
}

// cancelAlpha returns x over a positive d if the weight cancels, and otherwise nil.
func (b *Builder) cancelAlpha(x *Node, d int32) *Node {
	rounding := int32(0)
	if x.Op == Add && x.Args[1].IsConst() {
		x, rounding = x.Args[0], x.Args[1].Int()
	}
	if !b.Opaque || d%fullAlpha != 0 || rounding < 0 || !hasAlpha(x) {
		return nil
	}
	if x = b.withoutAlpha(x); !x.Range.Within(0, float64((math.MaxInt32-rounding)/fullAlpha)) {
		return nil
	}
	return b.divideBy(b.Add(x, b.intLike(x, rounding/fullAlpha)), d/fullAlpha)
}

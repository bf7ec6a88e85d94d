package ir

import (
	"math"
	"math/bits"
)

func (b *Builder) intLike(n *Node, k int32) *Node { return b.Constant(Int, n.Vector, int64(k)) }

// ordered puts the operands of a commutative operation in one order, a constant last.
func ordered(x, y *Node) (*Node, *Node) {
	if x.IsConst() || !y.IsConst() && x.ID > y.ID {
		return y, x
	}
	return x, y
}

func isNegation(n *Node) bool { return n.Op == Sub && n.Args[0].Is(0) }

// Add returns the wrapping sum of two Ints.
func (b *Builder) Add(x, y *Node) *Node {
	switch x, y = ordered(x, y); {
	case x.IsConst():
		return b.intLike(x, x.Int()+y.Int())
	case y.Is(0):
		return x
	case y.IsConst() && x.Op == Add && x.Args[1].IsConst():
		return b.Add(x.Args[0], b.Add(x.Args[1], y))
	case isNegation(y):
		return b.Sub(x, y.Args[1])
	case isNegation(x):
		return b.Sub(y, x.Args[1])
	case b.weighted(x, y):
		return b.outside(b.Add, x, y)
	}
	return b.derive(Add, corners(x, y, sum), x, y)
}

// Sub returns the wrapping difference of two Ints.
func (b *Builder) Sub(x, y *Node) *Node {
	switch {
	case y.IsConst():
		return b.Add(x, b.intLike(y, -y.Int()))
	case x == y:
		return b.intLike(x, 0)
	case isNegation(y):
		return b.Add(x, y.Args[1])
	case b.weighted(x, y):
		return b.outside(b.Sub, x, y)
	}
	return b.derive(Sub, corners(x, y, difference), x, y)
}

// Neg returns the wrapping negation of an Int.
func (b *Builder) Neg(x *Node) *Node { return b.Sub(b.intLike(x, 0), x) }

// Mul returns the wrapping product of two Ints.
func (b *Builder) Mul(x, y *Node) *Node {
	if x, y = ordered(x, y); y.IsConst() {
		switch k := y.Int(); {
		case x.IsConst():
			return b.intLike(x, x.Int()*k)
		case k == 0:
			return y
		case x.Op == Mul && x.Args[1].IsConst():
			return b.Mul(x.Args[0], b.Mul(x.Args[1], y))
		case bits.OnesCount32(uint32(k)) == 1:
			return b.ShiftBy(Shl, x, bits.TrailingZeros32(uint32(k)))
		case bits.OnesCount32(uint32(-k)) == 1:
			return b.Neg(b.Mul(x, b.intLike(y, -k)))
		}
	}
	return b.derive(Mul, corners(x, y, product), x, y)
}

// MulHi returns the upper half of the unsigned product of two Ints.
func (b *Builder) MulHi(x, y *Node) *Node {
	if x, y = ordered(x, y); x.IsConst() {
		return b.intLike(x, int32(uint64(uint32(x.Imm))*uint64(uint32(y.Imm))>>32))
	}
	r := fullRange(Int)
	for _, n := range []*Node{x, y} {
		if n.Range.Lo >= 0 {
			r = Range{Lo: 0, Hi: min(r.Hi, max(n.Range.Hi-1, 0))}
		}
	}
	return b.derive(MulHi, r, x, y)
}

// Min returns the lesser of two Ints.
func (b *Builder) Min(x, y *Node) *Node {
	switch x, y = ordered(x, y); {
	case x == y || x.Range.Hi <= y.Range.Lo:
		return x
	case y.Range.Hi <= x.Range.Lo:
		return y
	case b.weighted(x, y) && b.exact(x) && b.exact(y):
		return b.outside(b.Min, x, y)
	}
	return b.derive(Min, Range{Lo: min(x.Range.Lo, y.Range.Lo), Hi: min(x.Range.Hi, y.Range.Hi)}, x, y)
}

// Max returns the greater of two Ints.
func (b *Builder) Max(x, y *Node) *Node {
	switch x, y = ordered(x, y); {
	case x == y || x.Range.Lo >= y.Range.Hi:
		return x
	case y.Range.Lo >= x.Range.Hi:
		return y
	case b.weighted(x, y) && b.exact(x) && b.exact(y):
		return b.outside(b.Max, x, y)
	}
	return b.derive(Max, Range{Lo: max(x.Range.Lo, y.Range.Lo), Hi: max(x.Range.Hi, y.Range.Hi)}, x, y)
}

// Clamp returns x, or the nearer bound if it is outside them.
func (b *Builder) Clamp(x *Node, lo, hi int32) *Node {
	return b.Min(b.Max(x, b.intLike(x, lo)), b.intLike(x, hi))
}

// Abs returns the wrapping magnitude of an Int.
func (b *Builder) Abs(x *Node) *Node {
	switch r := x.Range; {
	case r.Lo >= 0:
		return x
	case r.Hi <= 0:
		return b.Neg(x)
	case r.Lo > math.MinInt32:
		return b.derive(Abs, Range{Lo: 0, Hi: max(-r.Lo, r.Hi)}, x)
	}
	return b.derive(Abs, fullRange(Int), x)
}

// Divide returns the truncated, wrapping quotient of two Ints. Zero must be
// guarded against first.
func (b *Builder) Divide(x, y *Node) *Node {
	switch {
	case y.IsConst() && y.Int() != 0:
		return b.divideBy(x, y.Int())
	case !b.Predicated:
		return b.Append(Div, Int, 0, x, y)
	}
	// A quotient of 32-bit integers is at least 2^-31 of itself short of the next whole
	// number, so a slightly large reciprocal gives it exactly, and serves every dividend.
	// Idle lanes may divide by zero, so assume no range.
	return b.ranged(Trunc, Int, 0, fullRange(Int), b.MulDec(b.ToDec(x), b.Quo(b.Dec(1+0x1p-40), b.ToDec(y))))
}

func (b *Builder) divideBy(x *Node, d int32) *Node {
	switch {
	case x.IsConst():
		return b.intLike(x, x.Int()/d)
	case d == math.MinInt32:
		return b.Number(b.Eq(x, b.intLike(x, d)))
	case d < 0:
		return b.Neg(b.divideBy(x, -d))
	case d == 1:
		return x
	}
	if n := b.cancelAlpha(x, d); n != nil {
		return n
	}
	sign := b.ShiftBy(Sar, x, 31)
	var q *Node
	if shift := bits.TrailingZeros32(uint32(d)); d == 1<<shift {
		q = b.ShiftBy(Sar, b.Add(x, b.ShiftBy(Shr, sign, 32-shift)), shift)
	} else {
		q = b.Sub(b.Xor(b.divideMagnitude(b.Abs(x), uint64(d)), sign), sign)
	}
	if !q.IsConst() {
		q.Range = Range{Lo: max(q.Range.Lo, math.Trunc(x.Range.Lo/float64(d))), Hi: min(q.Range.Hi, math.Trunc(x.Range.Hi/float64(d)))}
	}
	return q
}

// divideMagnitude divides an unsigned x of at most 2^31 by multiplying with 2^s/d,
// rounded up. That is exact while x times the rounding error stays below 2^s.
func (b *Builder) divideMagnitude(x *Node, d uint64) *Node {
	if hi := uint64(max(x.Range.Hi, 0)); x.Range.Lo >= 0 {
		for s := 1; s < 32; s++ {
			if m := 1<<s/d + 1; (m*d-1<<s)*hi < 1<<s && m*hi < 1<<32 {
				return b.ShiftBy(Shr, b.Mul(x, b.intLike(x, int32(m))), s)
			}
		}
	}
	s := bits.Len64(d) - 1
	return b.ShiftBy(Shr, b.MulHi(x, b.intLike(x, int32(1<<(32+s)/d+1))), s)
}

// Remainder returns what Divide leaves, which has the sign of x.
func (b *Builder) Remainder(x, y *Node) *Node {
	if !y.IsConst() || y.Is(0) {
		return b.Sub(x, b.Mul(b.Divide(x, y), y))
	}
	if k := y.Int(); x.Range.Lo >= 0 && k > 0 && k&(k-1) == 0 {
		return b.And(x, b.intLike(x, k-1))
	}
	n, most := b.Sub(x, b.Mul(b.Divide(x, y), y)), math.Abs(float64(y.Int()))-1
	if !n.IsConst() {
		n.Range = Range{Lo: max(n.Range.Lo, -most, min(x.Range.Lo, 0)), Hi: min(n.Range.Hi, most, max(x.Range.Hi, 0))}
	}
	return n
}

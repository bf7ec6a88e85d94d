package ir

import (
	"math"

	"github.com/rcimg/rcimg/internal/arith"
)

// Decimal operations are folded only in ways that keep every bit of the result.

func (b *Builder) decLike(n *Node, x float64) *Node {
	return b.Constant(Dec, n.Vector, int64(math.Float64bits(x)))
}

func isDec(n *Node, x float64) bool { return n.IsConst() && uint64(n.Imm) == math.Float64bits(x) }

func (b *Builder) arithmetic(op Op, f func(x, y float64) float64, x, y *Node) *Node {
	if x.IsConst() && y.IsConst() {
		return b.decLike(x, f(x.Dec(), y.Dec()))
	}
	return b.derive(op, corners(x, y, f), x, y)
}

// AddDec returns the sum of two Decs.
func (b *Builder) AddDec(x, y *Node) *Node {
	if x, y = ordered(x, y); isDec(y, 0) && neverMinusZero(x) {
		return x
	}
	if n := b.inIntegers(b.Add, sum, x, y); n != nil {
		return n
	}
	return b.arithmetic(Add, sum, x, y)
}

// inIntegers adds or subtracts two Decs that are plainly whole numbers as Ints, which
// fill twice as many lanes. It returns nil if that might give other bits.
func (b *Builder) inIntegers(op func(x, y *Node) *Node, f func(x, y float64) float64, x, y *Node) *Node {
	// Only -0.0 + -0.0 and -0.0 - 0.0 give the zero that Ints lack.
	signed := x.Op == Mul && (y.Op == Mul || f(0, 1) < 0)
	if !b.Predicated || signed || !isWhole(x) || !isWhole(y) || !corners(x, y, f).Within(math.MinInt32, math.MaxInt32) {
		return nil
	}
	return b.ToDec(op(b.asInt(x), b.asInt(y)))
}

func isWhole(n *Node) bool {
	constant := func(n *Node) bool { return n.IsConst() && isDec(n, float64(int32(n.Dec()))) }
	return n.Range.Within(math.MinInt32, math.MaxInt32) &&
		(n.Op == ToDec || constant(n) || n.Op == Mul && n.Args[0].Op == ToDec && n.Args[1].Range.Within(math.MinInt32, math.MaxInt32) && constant(n.Args[1]))
}

func (b *Builder) asInt(whole *Node) *Node {
	if whole.Op == Mul {
		return b.Mul(b.trunc(whole.Args[0]), b.trunc(whole.Args[1]))
	}
	return b.trunc(whole)
}

func neverMinusZero(n *Node) bool {
	return n.Op == ToDec || n.Op == Mul && (n.Args[0] == n.Args[1] || n.Args[0].Op == ToDec && n.Args[1].Range.Within(0x1p-900, 0x1p900))
}

// SubDec returns the difference of two Decs.
func (b *Builder) SubDec(x, y *Node) *Node {
	if isDec(y, 0) {
		return x
	}
	if n := b.inIntegers(b.Sub, difference, x, y); n != nil {
		return n
	}
	return b.arithmetic(Sub, difference, x, y)
}

// MulDec returns the product of two Decs.
func (b *Builder) MulDec(x, y *Node) *Node {
	switch x, y = ordered(x, y); {
	case isDec(y, 1):
		return x
	case isDec(y, 2):
		return b.AddDec(x, x) // sooner ready
	}
	n := b.arithmetic(Mul, product, x, y)
	if x == y {
		n.Range.Lo = max(n.Range.Lo, 0)
	}
	return n
}

// Quo returns the quotient of two Decs.
func (b *Builder) Quo(x, y *Node) *Node {
	if y.IsConst() && !x.IsConst() {
		if fraction, exponent := math.Frexp(y.Dec()); math.Abs(fraction) == 0.5 && -1000 < exponent && exponent < 1000 {
			return b.MulDec(x, b.decLike(y, 1/y.Dec()))
		}
		if n := b.smallQuotient(x, y); n != nil {
			return n
		}
	}
	if y.Range.Lo > 0 || y.Range.Hi < 0 || x.IsConst() && y.IsConst() {
		return b.arithmetic(Quo, quotient, x, y)
	}
	return b.derive(Quo, fullRange(Dec), x, y)
}

// smallQuotient divides one of a few whole numbers, such as a channel, by
// multiplying with a two-part reciprocal, if trying them all shows that to be exact.
func (b *Builder) smallQuotient(x, y *Node) *Node {
	if x.Op != ToDec || x.Range.Hi-x.Range.Lo > 1024 || y.Dec() == 0 {
		return nil
	}
	d := y.Dec()
	high := 1 / d
	low := math.FMA(-high, d, 1) / d
	for k := x.Range.Lo; k <= x.Range.Hi; k++ {
		if math.Float64bits(math.FMA(k, high, k*low)) != math.Float64bits(k/d) {
			return nil
		}
	}
	return b.derive(FMA, corners(x, y, quotient), x, b.decLike(x, high), b.MulDec(x, b.decLike(x, low)))
}

// FMA returns x*y + z, rounded once.
func (b *Builder) FMA(x, y, z *Node) *Node {
	if x, y = ordered(x, y); x.IsConst() && z.IsConst() {
		return b.decLike(x, math.FMA(x.Dec(), y.Dec(), z.Dec()))
	}
	r := fullRange(Dec)
	if z.Range.finite() {
		r.Lo = corners(x, y, func(x, y float64) float64 { return math.FMA(x, y, z.Range.Lo) }).Lo
		high := corners(x, y, func(x, y float64) float64 { return math.FMA(x, y, z.Range.Hi) })
		r.Hi, r.NaN = high.Hi, high.NaN
	}
	return b.derive(FMA, r, x, y, z)
}

// MinDec returns x if it is less than v, else v.
func (b *Builder) MinDec(v, x *Node) *Node {
	switch {
	case v.IsConst() && x.IsConst():
		return b.decLike(v, arith.Min(v.Dec(), x.Dec()))
	case v.Range.Hi <= x.Range.Lo:
		return v
	case x.Range.Hi < v.Range.Lo && !x.Range.NaN && !v.Range.NaN:
		return x
	}
	r := Range{min(v.Range.Lo, x.Range.Lo), v.Range.Hi, v.Range.NaN}
	if !x.Range.NaN {
		r.Hi = min(r.Hi, x.Range.Hi)
	}
	return b.derive(Min, r, v, x)
}

// MaxDec returns x if it is greater than v, else v.
func (b *Builder) MaxDec(v, x *Node) *Node {
	switch {
	case v.IsConst() && x.IsConst():
		return b.decLike(v, arith.Max(v.Dec(), x.Dec()))
	case v.Range.Lo >= x.Range.Hi:
		return v
	case x.Range.Lo > v.Range.Hi && !x.Range.NaN && !v.Range.NaN:
		return x
	}
	r := Range{v.Range.Lo, max(v.Range.Hi, x.Range.Hi), v.Range.NaN}
	if !x.Range.NaN {
		r.Lo = max(r.Lo, x.Range.Lo)
	}
	return b.derive(Max, r, v, x)
}

// NegDec returns a Dec with the other sign.
func (b *Builder) NegDec(x *Node) *Node { return b.Bitwise(Xor, x, b.decLike(x, math.Copysign(0, -1))) }

// AbsDec returns a Dec without its sign.
func (b *Builder) AbsDec(x *Node) *Node {
	return b.Bitwise(And, x, b.Constant(Dec, x.Vector, math.MaxInt64))
}

// Bitwise applies And, Or, Xor or AddBits to the bits of two Decs.
func (b *Builder) Bitwise(op Op, x, y *Node) *Node {
	x, y = ordered(x, y)
	r := fullRange(Dec)
	switch {
	case x.IsConst():
		folded := map[Op]int64{And: x.Imm & y.Imm, Or: x.Imm | y.Imm, Xor: x.Imm ^ y.Imm, AddBits: x.Imm + y.Imm}
		return b.Constant(Dec, x.Vector, folded[op])
	case isDec(y, 0) && op == And:
		return y
	case isDec(y, 0):
		return x
	case y.IsConst() && op == Xor && y.Imm == math.MinInt64:
		r = Range{-x.Range.Hi, -x.Range.Lo, x.Range.NaN}
	case y.IsConst() && op == And && y.Imm == math.MaxInt64:
		r = Range{max(0, x.Range.Lo, -x.Range.Hi), max(-x.Range.Lo, x.Range.Hi), x.Range.NaN}
	}
	return b.derive(op, r, x, y)
}

// ShiftBits applies Shl or Shr to the bits of a Dec.
func (b *Builder) ShiftBits(op Op, x *Node, count int) *Node {
	switch {
	case x.IsConst() && op == Shl:
		return b.Constant(Dec, x.Vector, x.Imm<<count)
	case x.IsConst():
		return b.Constant(Dec, x.Vector, int64(uint64(x.Imm)>>count))
	case count == 0:
		return x
	}
	return b.ranged(op, Dec, int64(count), fullRange(Dec), x)
}

// Sqrt returns the square root of a Dec.
func (b *Builder) Sqrt(x *Node) *Node {
	if x.IsConst() {
		return b.decLike(x, math.Sqrt(x.Dec()))
	}
	return b.derive(Sqrt, Range{math.Sqrt(max(x.Range.Lo, 0)), math.Sqrt(max(x.Range.Hi, 0)), x.Range.NaN || x.Range.Lo < 0}, x)
}

// Floor rounds a Dec down.
func (b *Builder) Floor(x *Node) *Node {
	switch x.Op {
	case Const:
		return b.decLike(x, math.Floor(x.Dec()))
	case ToDec, Floor:
		return x
	}
	return b.derive(Floor, Range{math.Floor(x.Range.Lo), math.Floor(x.Range.Hi), x.Range.NaN}, x)
}

// ToDec returns an Int as a Dec.
func (b *Builder) ToDec(x *Node) *Node {
	if x.IsConst() {
		return b.decLike(x, float64(x.Int()))
	}
	return b.ranged(ToDec, Dec, 0, x.Range, x)
}

// ToInt does what to-int does: it truncates, saturates and makes NaN 0.
func (b *Builder) ToInt(x *Node) *Node {
	if x.Range.Within(math.MinInt32, math.MaxInt32) {
		return b.trunc(x)
	}
	number := x
	if x.Range.NaN {
		number = b.Select(b.Eq(x, x), x, b.decLike(x, 0))
	}
	n := b.trunc(b.ClampDec(number, math.MinInt32, math.MaxInt32))
	b.truncated[n] = x
	return n
}

// TruncByte returns ToInt(x) clamped to 0..255.
func (b *Builder) TruncByte(x *Node) *Node { return b.trunc(b.ClampDec(x, 0, 255)) }

// ClampDec returns x, or the nearer bound if it is outside them, or lo if it is
// NaN. A zero may lose its sign.
func (b *Builder) ClampDec(x *Node, lo, hi float64) *Node {
	if x.Range.NaN || x.Range.Lo < lo {
		x = b.MaxDec(b.decLike(x, lo), x)
	}
	return b.MinDec(x, b.decLike(x, hi))
}

// trunc converts a Dec whose range fits an Int.
func (b *Builder) trunc(x *Node) *Node {
	if x.Op == ToDec {
		return x.Args[0]
	}
	return b.ranged(Trunc, Int, 0, Range{Lo: math.Trunc(x.Range.Lo), Hi: math.Trunc(x.Range.Hi)}, x)
}

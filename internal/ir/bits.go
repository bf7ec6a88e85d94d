package ir

import (
	"math"
	"math/bits"
)

// ones returns the least number of the form 2^k-1 that covers a range without negatives.
func ones(r Range) float64 { return float64(uint32(1)<<bits.Len32(uint32(r.Hi)) - 1) }

// And returns the bits that two Ints share.
func (b *Builder) And(x, y *Node) *Node {
	switch x, y = ordered(x, y); {
	case x.IsConst():
		return b.intLike(x, x.Int()&y.Int())
	case x == y || y.Is(-1) || y.IsConst() && x.Range.Lo >= 0 && int32(ones(x.Range))&^y.Int() == 0:
		return x
	case y.Is(255) && (x.Op == Shr || x.Op == Sar) && len(x.Args) == 1 && x.Imm%8 == 0:
		return b.Byte(x.Args[0], int(x.Imm/8))
	case y.Is(255) && (x.Op == Shuffle || x.Op == Pack):
		return b.Byte(x, 0)
	}
	r := fullRange(Int)
	for _, n := range []*Node{x, y} {
		if n.Range.Lo >= 0 {
			r = Range{Lo: 0, Hi: min(r.Hi, n.Range.Hi)}
		}
	}
	return b.derive(And, r, x, y)
}

// Or returns the bits of either Int.
func (b *Builder) Or(x, y *Node) *Node {
	switch x, y = ordered(x, y); {
	case x.IsConst():
		return b.intLike(x, x.Int()|y.Int())
	case x == y || y.Is(0):
		return x
	}
	return b.derive(Or, bitsOfEither(x, y), x, y)
}

// Xor returns the bits in which two Ints differ.
func (b *Builder) Xor(x, y *Node) *Node {
	switch x, y = ordered(x, y); {
	case x.IsConst():
		return b.intLike(x, x.Int()^y.Int())
	case y.Is(0):
		return x
	}
	return b.derive(Xor, bitsOfEither(x, y), x, y)
}

func bitsOfEither(x, y *Node) Range {
	if r := x.Range.union(y.Range); r.Lo >= 0 {
		return Range{Lo: 0, Hi: ones(r)}
	}
	return fullRange(Int)
}

// Shift returns an Int shifted by Shl, Shr or Sar, by count modulo 32.
func (b *Builder) Shift(op Op, x, count *Node) *Node {
	if count = b.And(count, b.intLike(count, 31)); count.IsConst() {
		return b.ShiftBy(op, x, int(count.Int()))
	}
	r := fullRange(Int)
	if op != Shl && x.Range.Lo >= 0 {
		r = Range{Lo: 0, Hi: x.Range.Hi}
	}
	return b.derive(op, r, x, count)
}

// ShiftBy returns an Int shifted by a count from 0 to 31.
func (b *Builder) ShiftBy(op Op, x *Node, count int) *Node {
	scale := float64(uint32(1) << count)
	r := Range{Lo: math.Floor(x.Range.Lo / scale), Hi: math.Floor(x.Range.Hi / scale)}
	switch {
	case count == 0:
		return x
	case op == Shl && x.IsConst():
		return b.intLike(x, x.Int()<<count)
	case op == Shl:
		if r = (Range{Lo: x.Range.Lo * scale, Hi: x.Range.Hi * scale}); !r.Within(math.MinInt32, math.MaxInt32) {
			r = fullRange(Int)
		}
	case op == Shr && x.IsConst():
		return b.intLike(x, int32(uint32(x.Imm)>>count))
	case op == Shr && count == 24 && (x.Op == Shuffle || x.Op == Pack):
		return b.Byte(x, 3)
	case op == Shr && x.Range.Lo < 0:
		r = Range{Lo: 0, Hi: float64(uint32(math.MaxUint32) >> count)}
	}
	return b.ranged(op, Int, int64(count), r, x)
}

// Rotate returns an Int rotated left by count modulo 32.
func (b *Builder) Rotate(x, count *Node) *Node {
	return b.Or(b.Shift(Shl, x, count), b.Shift(Shr, x, b.Neg(count)))
}

// Pattern says, in each of its bytes, which byte of its operand a Shuffle puts
// there; 0x80 stands for zero. Only the patterns below occur.
type Pattern uint32

// The patterns.
const (
	Reverse     Pattern = 0x00010203
	SwapRedBlue Pattern = 0x03000102
	OneByte     Pattern = 0x80808000 // plus 1 or 2: that byte alone
)

func (p Pattern) source(i int) int { return int(p >> (8 * i) & 0xFF) }

// Byte returns byte i of an Int, counting from the lowest.
func (b *Builder) Byte(x *Node, i int) *Node {
	switch {
	case x.IsConst():
		return b.intLike(x, x.Int()>>(8*i)&255)
	case x.Op == Pack:
		return b.Clamp(x.Args[i], 0, 255)
	case x.Op == Shuffle:
		if i = Pattern(x.Imm).source(i); i > 3 {
			return b.intLike(x, 0)
		}
		return b.Byte(x.Args[0], i)
	case i == 0:
		return b.And(x, b.intLike(x, 255))
	case i == 3 && b.Opaque && x.Op == Window && x.Imm&InRow != 0 && x.Args[4].Op == Read:
		b.check(Opaque, x)
		return b.intLike(x, fullAlpha)
	case i == 3:
		return b.ShiftBy(Shr, x, 24)
	}
	return b.ranged(Shuffle, Int, int64(OneByte)+int64(i), Range{Lo: 0, Hi: 255}, x)
}

// byteOf is the reverse of Byte. It returns nil if n is not a byte of another node.
func byteOf(n *Node) (whole *Node, i int) {
	switch {
	case n.Op == And && n.Type == Int && n.Args[1].Is(255):
		return n.Args[0], 0
	case n.Op == Shuffle && Pattern(n.Imm)&^3 == OneByte:
		return n.Args[0], int(n.Imm & 3)
	case n.Op == Shr && n.Type == Int && len(n.Args) == 1 && n.Imm == 24:
		return n.Args[0], 3
	}
	return nil, 0
}

// Permute returns an Int with its bytes in the order of Reverse or SwapRedBlue.
func (b *Builder) Permute(x *Node, p Pattern) *Node {
	switch {
	case x.IsConst():
		var k int32
		for i := range 4 {
			k |= x.Int() >> (8 * p.source(i)) & 255 << (8 * i)
		}
		return b.intLike(x, k)
	case x.Op == Pack:
		return b.Pack(x.Args[p.source(0)], x.Args[p.source(1)], x.Args[p.source(2)], x.Args[p.source(3)])
	case x.Op == Shuffle && Pattern(x.Imm) == p:
		return x.Args[0]
	case x.Op == Select && (reorders(x.Args[1]) || reorders(x.Args[2])):
		return b.Select(x.Args[0], b.permuteOnce(x.Args[1], p), b.permuteOnce(x.Args[2], p))
	}
	return b.ranged(Shuffle, Int, int64(p), fullRange(Int), x)
}

// reorders reports whether permuting n costs nothing.
func reorders(n *Node) bool { return n.IsConst() || n.Op == Shuffle && Pattern(n.Imm) == SwapRedBlue }

// permuteOnce is Permute that does not go down a chain of selects.
func (b *Builder) permuteOnce(x *Node, p Pattern) *Node {
	if x.Op == Select {
		return b.ranged(Shuffle, Int, int64(p), fullRange(Int), x)
	}
	return b.Permute(x, p)
}

// Pack returns four Ints as the bytes of one, the first lowest, each clamped to 0..255.
func (b *Builder) Pack(channels ...*Node) *Node {
	var args [4]*Node
	constant := true
	for i, c := range channels {
		if x := b.truncated[c]; x != nil {
			c = b.TruncByte(x) // cheaper than saturating to 32 bits
		}
		args[i], constant = c, constant && c.IsConst()
	}
	if n := b.repack(args); n != nil {
		return n
	}
	if b.Predicated && !constant {
		return b.derive(Pack, fullRange(Int), args[:]...)
	}
	packed := b.intLike(args[0], 0)
	for i, c := range args {
		packed = b.Or(packed, b.ShiftBy(Shl, b.Clamp(c, 0, 255), 8*i))
	}
	return packed
}

// repack returns channels that are constants, or still in their places in one Int,
// without taking that apart. Otherwise it returns nil.
func (b *Builder) repack(channels [4]*Node) *Node {
	var source *Node
	var kept, set int32
	for i, c := range channels {
		switch whole, at := byteOf(c); {
		case c.IsConst():
			set |= min(max(c.Int(), 0), 255) << (8 * i)
		case whole == nil || at != i || source != nil && whole != source:
			return nil
		default:
			source, kept = whole, kept|255<<(8*i)
		}
	}
	if source == nil {
		return nil
	}
	return b.Or(b.And(source, b.intLike(source, kept)), b.intLike(source, set))
}

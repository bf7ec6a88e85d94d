package arm64

import (
	"math"
	"slices"

	"github.com/rcimg/rcimg/internal/ir"
)

var (
	// The forms for Ints and masks, and for the bits of anything.
	intLaneForms = [...]form{
		ir.Add: add4s, ir.Sub: sub4s, ir.Mul: mul4s, ir.Min: smin4s, ir.Max: smax4s, ir.Abs: abs4s,
		ir.And: and16b, ir.Or: orr16b, ir.Xor: eor16b, ir.AndNot: bic16b, ir.Not: not16b, ir.AddBits: add2d,
		ir.Eq: cmeq4s, ir.Lt: cmgt4s, ir.Below: cmhi4s, ir.Narrow: even4s,
	}
	decLaneForms = [...]form{
		ir.Add: fadd2d, ir.Sub: fsub2d, ir.Mul: fmul2d, ir.Quo: fdiv2d, ir.Sqrt: fsqrt2d, ir.Floor: frintm2d,
		ir.Eq: fcmeq2d, ir.Lt: fcmgt2d, ir.Le: fcmge2d,
	}
)

// laneForm returns the form for a node that takes one instruction.
func laneForm(n *ir.Node) form {
	if n.Args[0].Type == ir.Dec && decLaneForms[n.Op].bits != 0 {
		return decLaneForms[n.Op]
	}
	return intLaneForms[n.Op]
}

// vector makes a vector, in r if it can, and returns the register that holds it.
func (b *backend) vector(n *ir.Node, r reg) reg {
	switch x, y := ends(n); n.Op {
	case ir.Min, ir.Max:
		if n.Type == ir.Dec {
			b.extreme(n, r)
			break
		}
		fallthrough
	case ir.Add, ir.Sub, ir.Mul, ir.Quo, ir.And, ir.Or, ir.Xor, ir.AndNot, ir.AddBits, ir.Eq, ir.Narrow:
		b.emit(laneForm(n), r, b.register(x, vspare), b.register(y, vspare2))
	case ir.Lt, ir.Le, ir.Below: // the instructions test for greater
		b.emit(laneForm(n), r, b.register(y, vspare), b.register(x, vspare2))
	case ir.Abs, ir.Not, ir.Sqrt, ir.Floor:
		b.emit(laneForm(n), r, b.register(x, vspare))
	case ir.Shl, ir.Shr, ir.Sar:
		b.shiftLanes(n, r)
	case ir.MulHi:
		first, second := b.register(x, vspare), b.register(y, vspare2)
		b.emit(umull2d.upper(), vspare3, first, second)
		b.emit(umull2d, vspare, first, second)
		b.emit(odd4s, r, vspare, vspare3)
	case ir.Shuffle:
		if v := b.register(x, vspare); ir.Pattern(n.Imm) == ir.Reverse {
			b.emit(rev16b, r, v)
		} else { // the pattern counts within each lane, and the instruction within the vector
			b.emit(tbl16b, r, v, b.lanes(vspare2, uint32(n.Imm), 0x04040404))
		}
	case ir.Pack:
		b.pack(r, n.Args)
	case ir.FMA:
		first, second := b.register(x, vspare2), b.register(n.Args[1], vspare3)
		if (r == first || r == second) && y.Loc != n.Loc {
			r = vspare
		}
		b.load(y, r, y.Loc)
		b.emit(fmla2d, r, first, second)
	case ir.ToDec, ir.Widen:
		f := sxtl2d
		if n.Imm == 1 {
			f = f.upper()
		}
		if b.emit(f, r, b.register(x, vspare)); n.Op == ir.ToDec {
			b.emit(scvtf2d, r, r)
		}
	case ir.Trunc: // by way of 64 bits, so that 2^31 wraps
		b.emit(fcvtzs2d, vspare, b.register(x, vspare))
		b.emit(fcvtzs2d, vspare2, b.register(y, vspare2))
		b.emit(even4s, r, vspare, vspare2)
	case ir.Select:
		b.choose(r, x, n.Args[1], y)
	case ir.Broadcast:
		b.broadcast(r, x)
	case ir.Read, ir.Load:
		if y.Vector {
			return b.gather(n, r)
		}
		b.read(n, r)
	default:
		b.unknown(n)
	}
	return r
}

func (b *backend) choose(r reg, cond, yes, no *ir.Node) {
	switch mask := b.register(cond, vspare); {
	case no.IsConst() && no.Imm == 0:
		b.emit(and16b, r, b.register(yes, vspare2), mask)
	case yes.IsConst() && yes.Imm == 0:
		b.emit(bic16b, r, b.register(no, vspare2), mask)
	default:
		b.blend(r, mask, b.register(yes, vspare2), b.register(no, vspare3))
	}
}

// blend picks the form that overwrites whichever operand is in r.
func (b *backend) blend(r, mask, yes, no reg) {
	switch r {
	case no:
		b.emit(bit16b, r, yes, mask)
	case yes:
		b.emit(bif16b, r, no, mask)
	default:
		if r != mask {
			b.emit(orr16b, r, mask, mask)
		}
		b.emit(bsl16b, r, yes, no)
	}
}

func (b *backend) shiftLanes(n *ir.Node, r reg) {
	x, count := b.register(n.Args[0], vspare), int(n.Imm)
	if len(n.Args) == 2 {
		by := b.register(n.Args[1], vspare2)
		if n.Op != ir.Shl { // a negative count shifts right
			b.emit(neg4s, vspare2, by)
			by = vspare2
		}
		b.emit([...]form{ushl4s, ushl4s, sshl4s}[n.Op-ir.Shl], r, x, by)
		return
	}
	if n.Op != ir.Shl {
		count = 8<<laneScale(n) - count
	}
	if n.Type == ir.Dec {
		b.emit([...]form{shl2d, ushr2d}[n.Op-ir.Shl], r, x, count)
	} else {
		b.emit([...]form{shl4s, ushr4s, sshr4s}[n.Op-ir.Shl], r, x, count)
	}
}

// pack interleaves four channels, first narrowing them to bytes if they may not fit.
func (b *backend) pack(r reg, channels []*ir.Node) {
	areBytes := within(channels, 0, 255)
	for i, pair := range [...]reg{vspare, vspare2} {
		switch two := channels[2*i:][:2]; {
		case areBytes:
			b.emit(trn16b, pair, b.register(two[0], pair), b.register(two[1], vspare3))
		case within(two, math.MinInt16, math.MaxInt16):
			b.emit(even8h, pair, b.register(two[0], pair), b.register(two[1], vspare3))
		default:
			b.emit(sqxtn4h, pair, b.register(two[0], pair))
			b.emit(sqxtn4h.upper(), pair, b.register(two[1], vspare3))
		}
	}
	if areBytes {
		b.emit(trn8h, r, vspare, vspare2)
		return
	}
	b.emit(sqxtun8b, vspare, vspare)
	b.emit(sqxtun8b.upper(), vspare, vspare2)
	b.emit(tbl16b, r, vspare, b.lanes(vspare2, 0x0C080400, 0x01010101))
}

func within(nodes []*ir.Node, lo, hi float64) bool {
	return !slices.ContainsFunc(nodes, func(n *ir.Node) bool { return !n.Range.Within(lo, hi) })
}

func (b *backend) broadcast(r reg, x *ir.Node) {
	switch {
	case x.Type == ir.Bool:
		b.emit(sub, spare, zero, b.register(x, spare))
		b.emit(dup4s, r, spare)
	case x.Loc.Place == ir.Slot || x.Loc.Place == ir.Cell:
		f, from := ld1r4s, b.locate(x.Loc)
		if x.Type == ir.Dec {
			f = ld1r2d
		}
		b.emit(f, r, b.advance(addImm, far, from.base, from.offset))
	case x.Type == ir.Dec:
		b.emit(dup2d, r, b.register(x, vspare))
	default:
		b.emit(dup4s, r, b.register(x, spare))
	}
}

// gather reads one lane at a time, and returns the register that holds the result.
func (b *backend) gather(n *ir.Node, r reg) reg {
	base, indexes := b.register(n.Args[0], spare), b.register(n.Args[1], vspare2)
	if r == indexes {
		r = vspare
	}
	f, first := ldrs, 0
	if n.Type == ir.Dec {
		f, first = ldrd, 2*int(n.Imm)
	}
	b.emit(umov4s, spare2, indexes, first)
	b.emit(f.indexed(), r, base, spare2)
	for lane := 1; lane < vectorSize>>f.scale(); lane++ {
		b.emit(umov4s, spare2, indexes, first+lane)
		b.emit(add.wide(), spare2, base, spare2, f.scale())
		if n.Type == ir.Dec {
			b.emit(ld1High, r, spare2)
		} else {
			b.emit(ld1Lane, r, spare2, lane/2, lane%2)
		}
	}
	return r
}

package amd64

import (
	"math"

	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/native"
)

var (
	decimalForms = [...]form{ir.Add: vaddpd, ir.Sub: vsubpd, ir.Mul: vmulpd, ir.Quo: vdivpd, ir.Min: vminpd, ir.Max: vmaxpd}
	integerForms = [...]form{
		ir.Add: vpaddd, ir.Sub: vpsubd, ir.Mul: vpmulld, ir.Min: vpminsd, ir.Max: vpmaxsd,
		ir.And: vpand, ir.Or: vpor, ir.Xor: vpxor, ir.AndNot: vpandn,
		ir.Shl: vpsllvd, ir.Shr: vpsrlvd, ir.Sar: vpsravd, ir.AddBits: vpaddq,
	}
	laneShifts = [...]reg{laneShl, laneShr, laneSar}
	predicates = [...]int32{isEqual, isLess, isLessOrEqual}
)

// floating emits a node whose result is in a vector register: a scalar Dec, or any
// vector but a mask of AVX-512.
func (b *backend) floating(n *ir.Node) {
	r, l := target(n, spare), b.lengthOf(n)
	x, y := n.Args[0], n.Args[len(n.Args)-1]
	switch n.Op {
	case ir.Add, ir.Sub, ir.Mul, ir.Quo, ir.Min, ir.Max, ir.And, ir.Or, ir.Xor, ir.AndNot, ir.AddBits:
		b.binary(n, r)
	case ir.Combine:
		b.vex(decimalForms[n.Imm].scalar(), xmm, r, b.register(x, spare), b.address(n.Args[1], y, 8))
	case ir.Shl, ir.Shr, ir.Sar:
		switch {
		case len(n.Args) == 2:
			b.binary(n, r)
		case n.Type == ir.Dec:
			b.vex(shift64, l, laneShifts[n.Op-ir.Shl], r, in(b.register(x, spare)), int32(n.Imm))
		default:
			b.vex(shift32, l, laneShifts[n.Op-ir.Shl], r, in(b.register(x, spare)), int32(n.Imm))
		}
	case ir.MulHi:
		b.multiplyHigh(r, x, y)
	case ir.Abs:
		b.vex(vpabsd, l, r, unused, b.operand(x))
	case ir.Not:
		b.vex(vpxor, l, r, b.register(x, spare), b.repeated(math.MaxUint32))
	case ir.Pack:
		b.vex(vpackssdw, l, spare, b.register(x, spare), b.operand(n.Args[1]))
		b.vex(vpackssdw, l, spare2, b.register(n.Args[2], spare2), b.operand(y))
		b.vex(vpackuswb, l, spare, spare, in(spare2))
		b.vex(vpshufb, l, r, spare, b.lanes(func(i int) uint32 { return 0x0C080400 + uint32(i%4)*0x01010101 }))
	case ir.FMA:
		b.multiplyAdd(n, r)
	case ir.Dot:
		if len(n.Args) == 3 {
			r = b.inThird(vpdpwssd, n, r)
		} else {
			b.vex(vpmaddwd, l, r, b.register(x, spare2), b.operand(y))
		}
	case ir.PickWide:
		r = b.inThird(vpermi2b, n, r)
	case ir.Arrange:
		b.vex(vpermd, l, r, b.register(y, spare), b.operand(x))
	case ir.Pick:
		b.vex(vpshufb, l, r, b.register(x, spare), b.operand(y))
	case ir.Sqrt:
		b.unary(vsqrtpd, n, r, 0)
	case ir.Floor:
		b.unary(vroundpd, n, r, roundDown)
	case ir.ToDec:
		if n.Vector {
			b.vex(vcvtdq2pd, l, r, unused, b.half(x, n.Imm, spare))
		} else {
			b.vex(vpxor, xmm, r, r, in(r)) // or the conversion waits for the register's last value
			b.vex(vcvtsi2sd, xmm, r, r, b.operand(x))
		}
	case ir.Widen:
		b.vex(vpmovsxdq, l, r, unused, b.half(x, n.Imm, spare))
	case ir.Trunc:
		b.vex(vcvttpd2dq, l, spare, unused, b.operand(x))
		b.vex(vcvttpd2dq, l, spare2, unused, b.operand(y))
		b.vex(b.either(vinserti128, vinserti64x4), l, r, spare, in(spare2), 1)
	case ir.Narrow:
		b.vex(vshufps, l, r, b.register(x, spare), b.operand(y), 0b10_00_10_00)
		b.vex(vpermq, l, r, unused, in(r), 0b11_01_10_00)
	case ir.Eq, ir.Lt, ir.Le:
		b.compare(n, r)
	case ir.Below: // less than the size, and not negative
		i := b.register(x, spare2)
		b.vex(vpcmpgtd, l, spare, b.register(y, spare), in(i))
		b.vex(shift32, l, laneSar, spare2, in(i), 31)
		b.vex(vpandn, l, r, spare2, in(spare))
	case ir.Select:
		b.blend(n, r)
	case ir.Broadcast:
		b.broadcast(r, x)
	case ir.Unzip:
		b.vex(vshufps, l, r, b.register(x, spare), b.operand(y), 0b10_00_10_00+0b01_01_01_01*int32(n.Imm))
	case ir.Read, ir.ReadPair, ir.Load:
		if y.Vector {
			r = b.gather(n, r)
		} else if n.Type == ir.Dec {
			b.load(n, r, b.address(x, y, 8))
		} else {
			b.load(n, r, b.address(x, y, 4))
		}
	}
	b.save(n, b.operand(n), r)
}

// either returns the form for AVX2 or the one for AVX-512.
func (b *backend) either(avx2, avx512 form) form {
	if b.width == zmm {
		return avx512
	}
	return avx2
}

// forLanes returns a packed decimal form, or its scalar variant if n is a scalar.
func forLanes(f form, n *ir.Node) form {
	if n.Vector {
		return f
	}
	return f.scalar()
}

func (b *backend) binary(n *ir.Node, r reg) {
	x, y, f := n.Args[0], n.Args[1], integerForms[n.Op]
	arithmetic, commutes := n.Type == ir.Dec && n.Op <= ir.Max, true
	if arithmetic {
		f = forLanes(decimalForms[n.Op], n)
	}
	switch {
	case n.Op == ir.AndNot || arithmetic && n.Op >= ir.Min: // the instruction's operands are the other way round
		x, y, commutes = y, x, false
	case n.Op == ir.Sub || n.Op == ir.Quo || ir.Shl <= n.Op && n.Op <= ir.Sar:
		commutes = false
	case n.Op == ir.Mul && !arithmetic && fitHalves(x, y):
		f = vpmaddwd
	}
	if commutes && !x.Loc.InRegister() {
		x, y = y, x
	}
	second := b.operand(y)
	if !n.Vector && !arithmetic && y.Loc.Place != ir.Literal {
		second = in(b.register(y, spare2)) // the instruction reads sixteen bytes
	}
	b.vex(f, b.lengthOf(n), r, b.register(x, spare), second)
}

// fitHalves reports whether a product may be taken from the low halves, which is
// twice as fast on Intel's processors: the product of the high ones must be zero.
func fitHalves(x, y *ir.Node) bool {
	fits := func(n *ir.Node) bool { return n.Range.Within(math.MinInt16, math.MaxInt16) }
	return fits(x) && fits(y) && max(x.Range.Lo, y.Range.Lo) >= 0
}

func (b *backend) unary(f form, n *ir.Node, r reg, imm int32) {
	if n.Vector {
		b.vex(f, b.width, r, unused, b.operand(n.Args[0]), imm)
	} else {
		x := b.register(n.Args[0], spare)
		b.vex(f.scalar(), xmm, r, x, in(x), imm)
	}
}

func (b *backend) multiplyHigh(r reg, x, y *ir.Node) {
	const odd = 0b11_11_01_01
	b.vex(vpshufd, b.width, spare, unused, b.operand(x), odd)
	b.vex(vpshufd, b.width, spare2, unused, b.operand(y), odd)
	b.vex(vpmuludq, b.width, spare2, spare, in(spare2))
	b.vex(vpmuludq, b.width, spare, b.register(x, spare), b.operand(y))
	b.vex(vshufps, b.width, r, spare, in(spare2), 0b11_01_11_01)
	b.vex(vpshufd, b.width, r, unused, in(r), 0b11_01_10_00)
}

// multiplyAdd picks the form of FMA that overwrites whichever operand is in r.
func (b *backend) multiplyAdd(n *ir.Node, r reg) {
	x, y, z := n.Args[0], n.Args[1], n.Args[2]
	if b.operand(y).is(r) || !x.Loc.InRegister() && y.Loc.InRegister() {
		x, y = y, x
	}
	f := vfmadd231pd
	switch {
	case b.operand(z).is(r) || !b.operand(x).is(r):
		b.load(n, r, b.operand(z))
		z = x
	case y.Loc.InRegister():
		f, y, z = vfmadd213pd, z, y
	default:
		f = vfmadd132pd
	}
	b.vex(forLanes(f, n), b.lengthOf(n), r, b.register(z, spare2), b.operand(y))
}

// inThird emits a form whose result replaces the third operand, and returns the
// register that holds it.
func (b *backend) inThird(f form, n *ir.Node, r reg) reg {
	x, y := n.Args[0], n.Args[1]
	if b.operand(x).is(r) || b.operand(y).is(r) {
		r = spare
	}
	b.load(n, r, b.operand(n.Args[2]))
	b.vex(f, b.width, r, b.register(x, spare2), b.operand(y))
	return r
}

// half returns where half of a vector is, perhaps using the register given.
func (b *backend) half(n *ir.Node, which int64, via reg) operand {
	o := b.operand(n)
	if which == 0 || o.mode != direct {
		return o.plus(int(which) * b.vectorSize() / 2)
	}
	b.vex(b.either(vextracti128, vextracti64x4), b.width, o.base, unused, in(via), 1)
	return in(via)
}

// compare emits Eq, Lt or Le of vectors, into a vector or a mask register.
func (b *backend) compare(n *ir.Node, r reg) {
	switch x, y := n.Args[0], n.Args[1]; {
	case x.Type == ir.Dec:
		b.vex(vcmppd, b.width, r, b.register(x, spare), b.operand(y), predicates[n.Op-ir.Eq])
	case n.Op == ir.Eq:
		b.vex(vpcmpeqd, b.width, r, b.register(x, spare), b.operand(y))
	default:
		b.vex(vpcmpgtd, b.width, r, b.register(y, spare), b.operand(x))
	}
}

func (b *backend) blend(n *ir.Node, r reg) {
	if !n.Vector {
		b.blendScalar(n, r)
		return
	}
	mask, yes, no := n.Args[0], n.Args[1], n.Args[2]
	switch {
	case b.width == zmm && n.Type == ir.Dec:
		b.evex(vpblendmq, b.register(mask, spareMask), r, b.register(no, spare), b.operand(yes))
	case b.width == zmm:
		b.evex(vpblendmd, b.register(mask, spareMask), r, b.register(no, spare), b.operand(yes))
	case no.IsConst() && no.Imm == 0:
		b.vex(vpand, ymm, r, b.register(mask, spare), b.operand(yes))
	case yes.IsConst() && yes.Imm == 0:
		b.vex(vpandn, ymm, r, b.register(mask, spare), b.operand(no))
	default:
		b.vex(vblendvps, ymm, r, b.register(no, spare), b.operand(yes), int32(b.register(mask, spare2))<<4)
	}
}

// blendScalar selects a Dec through a mask, as there is no conditional move for one.
func (b *backend) blendScalar(n *ir.Node, r reg) {
	yes, no, tested := n.Args[0], n.Args[1], n.Tested()
	if n.Negated {
		yes, no = no, yes
	}
	if tested[0].Type == ir.Dec && !tested[0].Vector {
		b.vex(vcmppd.scalar(), xmm, spare2, b.register(tested[0], spare2), b.operand(tested[1]), predicates[n.Test-ir.Eq])
	} else {
		b.op(setFlag(b.test(n.Test, tested)), unused, in(rax))
		b.op(shiftGroup.wide(), opShl, in(rax), 63)
		b.vex(vmovqIn, xmm, spare2, unused, in(rax))
	}
	// This reads sixteen bytes of memory; a frame or the context always has them.
	b.vex(vblendvpd, xmm, r, b.register(no, spare), b.operand(yes), int32(spare2)<<4)
}

func (b *backend) broadcast(r reg, x *ir.Node) {
	from := b.operand(x)
	if x.Type == ir.Bool {
		b.into(rax, x)
		b.op(unaryGroup, opNeg, in(rax))
		from = in(rax)
	}
	switch {
	case x.Type == ir.Dec:
		b.vex(vbroadcastsd, b.width, r, unused, from)
	case from.mode != direct:
		b.vex(vpbroadcastd, b.width, r, unused, from)
	case b.width == zmm:
		b.vex(vbroadcastGPR, zmm, r, unused, from)
	default:
		b.vex(vmovdIn, xmm, r, unused, from)
		b.vex(vpbroadcastd, ymm, r, unused, in(r))
	}
}

// gather reads in every lane, and returns the register that holds the result. The
// instruction needs three different ones: for the result, the indexes and the mask.
func (b *backend) gather(n *ir.Node, r reg) reg {
	f, items := vpgatherdd, operand{mode: gathered, base: b.general(n.Args[0], rax), scale: 2}
	if n.Op == ir.ReadPair {
		f = vgatherdpd
	} else if n.Type == ir.Dec {
		f, items.scale = vgatherdpd, 3
	}
	index := b.half(n.Args[1], n.Imm, spare)
	if items.index = index.base; index.mode != direct || index.is(r) {
		b.loadIndexes(n, index)
		items.index = spare
	}
	if b.width == zmm {
		if r == spare {
			r = spare2
		}
		b.vex(kxnorw, ymm, spareMask, spareMask2, in(spareMask2))
		b.vex(vpxor, zmm, r, r, in(r)) // or it waits for the register's last value
		b.evex(f, spareMask, r, unused, items)
		return r
	}
	borrowed := r == items.index
	if borrowed {
		r = 0
		b.vex(vmovupsStore, ymm, r, unused, at(context, native.FloatingAt))
	}
	b.vex(vpcmpeqd, ymm, spare2, spare2, in(spare2))
	b.vex(vpxor, ymm, r, r, in(r))
	b.vex(f, ymm, r, spare2, items)
	if borrowed {
		b.vex(vmovups, ymm, spare, unused, in(r))
		b.vex(vmovups, ymm, r, unused, at(context, native.FloatingAt))
		return spare
	}
	return r
}

// loadIndexes puts a gather's indexes in the spare register. For decimals they are half a vector.
func (b *backend) loadIndexes(n *ir.Node, from operand) {
	l := b.width
	if n.Type == ir.Dec && from.mode != direct {
		l--
	}
	b.vex(vmovups, l, spare, unused, from)
}

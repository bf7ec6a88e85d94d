package amd64

import (
	"math"
	"math/bits"

	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/native"
)

// general returns an integer register that holds n: its own, or else the one given.
func (b *backend) general(n *ir.Node, otherwise reg) reg {
	r := target(n, otherwise)
	b.into(r, n)
	return r
}

// into puts a scalar integer in a register, leaving the flags alone.
func (b *backend) into(r reg, n *ir.Node) {
	b.Move(n, ir.Loc{Place: ir.General, Index: int32(r)}, n.Loc)
}

func (b *backend) aluImm(op reg, to operand, k int32, size flags) {
	f := aluGroup32
	if k == int32(int8(k)) {
		f = aluGroup8
	}
	f.flags |= size
	b.op(f, op, to, k)
}

func (b *backend) aluWith(op, to reg, n *ir.Node) {
	if n.IsConst() {
		b.aluImm(op, in(to), n.Int(), 0)
	} else {
		b.op(alu(op), to, b.operand(n))
	}
}

// overwrite returns a register that holds x and may take the result n, and the other
// operand. If the operation commutes, they may change places.
func (b *backend) overwrite(n *ir.Node, commutes bool) (reg, *ir.Node) {
	x, y, r := n.Args[0], n.Args[1], target(n, rax)
	if y.Loc == n.Loc && commutes {
		x, y = y, x
	} else if y.Loc == n.Loc && x.Loc != n.Loc {
		r = rax
	}
	b.into(r, x)
	return r, y
}

var (
	aluOps      = [...]reg{ir.Add: opAdd, ir.Sub: opSub, ir.And: opAnd, ir.Or: opOr, ir.Xor: opXor}
	shiftOps    = [...]reg{opShl, opShr, opSar}
	shiftByRegs = [...]form{shlx, shrx, sarx}
)

// integer emits a node whose result is a scalar Int, Bool or Ptr.
func (b *backend) integer(n *ir.Node) {
	r := target(n, rax)
	var x, y *ir.Node
	if len(n.Args) > 0 {
		x, y = n.Args[0], n.Args[len(n.Args)-1]
	}
	switch n.Op {
	case ir.Add, ir.Sub, ir.And, ir.Or, ir.Xor:
		switch {
		case n.Op == ir.Add && x.Loc.InRegister() && x.Loc != n.Loc && y.IsConst():
			b.op(lea, r, at(reg(x.Loc.Index), int(y.Int())))
		case n.Op == ir.Add && x.Loc.InRegister() && y.Loc.InRegister() && x.Loc != n.Loc && y.Loc != n.Loc:
			b.op(lea, r, operand{mode: indexed, base: reg(x.Loc.Index), index: reg(y.Loc.Index)})
		case n.Op == ir.And && y.Is(255):
			b.op(movzx8, r, b.operand(x))
		default:
			r, y = b.overwrite(n, n.Op != ir.Sub)
			b.aluWith(aluOps[n.Op], r, y)
		}
	case ir.Not:
		b.into(r, x)
		b.aluImm(opXor, in(r), 1, 0)
	case ir.Mul:
		if y.Is(3) || y.Is(5) || y.Is(9) { // these are sooner done than a multiplication
			from := b.general(x, rax)
			b.op(lea, r, operand{mode: indexed, base: from, index: from, scale: byte(bits.Len32(uint32(y.Int())) - 1)})
		} else if k := uint32(y.Int()); y.IsConst() && k > 0 && k < math.MaxInt32 && k&(k+1) == 0 {
			b.into(rax, x)
			b.op(shiftGroup, opShl, in(rax), int32(bits.Len32(k)))
			b.aluWith(opSub, rax, x)
			r = rax
		} else if y.IsConst() {
			b.op(imulImm, r, b.operand(x), y.Int())
		} else {
			r, y = b.overwrite(n, true)
			b.op(imul, r, b.operand(y))
		}
	case ir.MulHi:
		b.into(rax, x)
		b.op(imul.wide(), rax, in(b.general(y, rdx)))
		b.op(shiftGroup.wide(), opShr, in(rax), 32)
		r = rax
	case ir.Div:
		r = b.divide(x, y)
	case ir.Min, ir.Max:
		r, y = b.overwrite(n, true)
		other := in(b.general(y, rdx))
		b.op(alu(opCmp), r, other)
		b.op(cmov(greater.is(n.Op == ir.Min)), r, other)
	case ir.Saturate:
		// Values are mostly in range, and a predicted branch adds nothing to the wait for them.
		done := b.NewLabel()
		b.into(r, x)
		b.aluImm(opCmp, in(r), int32(n.Imm), 0)
		b.jumpIf(above.is(false), done)
		b.op(shiftGroup, opSar, in(r), 31)
		b.aluImm(opXor, in(r), -1, 0)
		b.aluImm(opAnd, in(r), int32(n.Imm), 0)
		b.Bind(done)
	case ir.Abs:
		b.into(rax, x)
		b.op(unaryGroup, opNeg, in(rax))
		b.op(cmov(negative), rax, b.operand(x))
		r = rax
	case ir.Shl, ir.Shr, ir.Sar:
		if len(n.Args) == 2 {
			b.vex(shiftByRegs[n.Op-ir.Shl], xmm, r, b.general(y, rdx), b.operand(x))
		} else {
			b.into(r, x)
			b.op(shiftGroup, shiftOps[n.Op-ir.Shl], in(r), int32(n.Imm))
		}
	case ir.Shuffle:
		b.shuffle(r, x, ir.Pattern(n.Imm))
	case ir.Trunc:
		b.vex(vcvttsd2si, xmm, r, unused, b.operand(x))
	case ir.First:
		from := b.operand(x)
		if from.mode != direct {
			b.op(movLoad, r, from)
			break
		}
		if from.base > spare { // VEX cannot name it
			b.load(x, spare, from)
			from = in(spare)
		}
		b.vex(vmovdOut, xmm, from.base, unused, in(r))
	case ir.Select:
		c, yes, no := b.test(n.Test, n.Tested()).is(!n.Negated), x, n.Args[1]
		if yes.Loc == n.Loc {
			c, yes, no = c.is(false), no, yes
		}
		b.into(r, no)
		b.op(sized(cmov(c), n), r, b.operand(yes))
	case ir.Address:
		if n.Imm <= 3 {
			b.op(lea.wide(), r, b.address(x, y, 1<<n.Imm))
			break
		}
		b.into(rdx, y)
		b.op(shiftGroup.wide(), opShl, in(rdx), int32(n.Imm))
		b.op(lea.wide(), r, operand{mode: indexed, base: b.general(x, rax), index: rdx})
	case ir.Read, ir.Load:
		if n.Op == ir.Load && n.Imm == 1 {
			b.op(movzx8, r, b.address(x, y, 1))
		} else {
			b.op(movLoad, r, b.address(x, y, 4))
		}
	default:
		b.op(setFlag(b.test(n.Op, n.Args)), unused, in(rax))
		b.op(movzx8, r, in(rax))
	}
	b.save(n, b.operand(n), r)
}

// divide leaves the quotient in RAX. Dividing by -1 negates, since IDIV traps where that wraps.
func (b *backend) divide(x, y *ir.Node) reg {
	ordinary, done := b.NewLabel(), b.NewLabel()
	b.into(rax, x)
	b.aluImm(opCmp, b.operand(y), -1, 0)
	b.jumpIf(notEqual, ordinary)
	b.op(unaryGroup, opNeg, in(rax))
	b.Jump(done)
	b.Bind(ordinary)
	b.cdq()
	b.op(unaryGroup, opIdiv, b.operand(y))
	b.Bind(done)
	return rax
}

func (b *backend) shuffle(r reg, x *ir.Node, p ir.Pattern) {
	if p != ir.Reverse && p != ir.SwapRedBlue {
		b.vex(rorx, xmm, r, unused, b.operand(x), 8*int32(p-ir.OneByte))
		b.op(movzx8, r, in(r))
		return
	}
	b.into(r, x)
	if b.bswap(r); p == ir.SwapRedBlue {
		b.vex(rorx, xmm, r, unused, in(r), 8)
	}
}

// test sets the flags, and returns the condition under which the test holds. It may
// use RAX and the spare vectors.
func (b *backend) test(op ir.Op, args []*ir.Node) condition {
	if op == ir.HasRoom {
		b.op(alu(opCmp).wide(), frame, at(context, native.LimitAt))
		return below
	}
	x, y := args[0], args[len(args)-1]
	switch {
	case op == ir.Const:
		r := b.general(x, rax)
		b.op(test, r, in(r))
		return notEqual
	case op == ir.Any && b.isMask(x):
		b.vex(maskForm(ktestw, x), xmm, b.register(x, spareMask), unused, in(b.register(y, spareMask2)))
		return notEqual
	case op == ir.Any:
		b.vex(vtestps, ymm, b.register(x, spare), unused, b.operand(y))
		return notEqual
	case x.Type == ir.Dec && op == ir.Eq:
		b.vex(vcmppd.scalar(), xmm, spare, b.register(x, spare), b.operand(y), isEqual)
		b.vex(vmovdOut, xmm, spare, unused, in(rax))
		b.op(test, rax, in(rax))
		return notEqual
	case x.Type == ir.Dec: // this way round, a NaN is neither
		if b.vex(vucomisd, xmm, b.register(y, spare), unused, b.operand(x)); op == ir.Lt {
			return above
		}
		return aboveOrEqual
	case y.IsConst():
		b.aluImm(opCmp, b.operand(x), y.Int(), 0)
	default:
		b.op(alu(opCmp), b.general(x, rax), b.operand(y))
	}
	return [...]condition{equal, less, 0, below}[op-ir.Eq]
}

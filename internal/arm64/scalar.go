package arm64

import (
	"fmt"
	"math"

	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/native"
)

var (
	generalForms = [...]form{
		ir.Add: add, ir.Sub: sub, ir.Mul: mul, ir.Div: sdiv, ir.And: and, ir.Or: orr, ir.Xor: eor, ir.AndNot: bic,
		ir.Shl: lslv, ir.Shr: lsrv, ir.Sar: asrv,
	}
	logicalForms = [...]form{ir.And: andImm, ir.Or: orrImm, ir.Xor: eorImm}
	decimalForms = [...]form{ir.Add: fadd, ir.Sub: fsub, ir.Mul: fmul, ir.Quo: fdiv, ir.Sqrt: fsqrt, ir.Floor: frintm}
)

// ends returns a node's first and last operands, if it has any.
func ends(n *ir.Node) (x, y *ir.Node) {
	if len(n.Args) == 0 {
		return nil, nil
	}
	return n.Args[0], n.Args[len(n.Args)-1]
}

func (b *backend) unknown(n *ir.Node) { b.fail(fmt.Errorf("there is no instruction for %v", n)) }

// general makes a scalar Int, Bool or Ptr in r.
func (b *backend) general(n *ir.Node, r reg) {
	switch x, y := ends(n); n.Op {
	case ir.Add, ir.Sub, ir.Mul, ir.Div, ir.And, ir.Or, ir.Xor, ir.AndNot, ir.Shl, ir.Shr, ir.Sar:
		if len(n.Args) == 1 {
			b.shift(n.Op, r, b.register(x, spare), int(n.Imm))
		} else if f, imm, ok := immediateForm(n.Op, y); ok {
			b.emit(f, r, b.register(x, spare), imm)
		} else {
			b.emit(generalForms[n.Op], r, b.orZero(x, spare), b.register(y, spare2))
		}
	case ir.Not:
		one, _ := logicalImmediate(1)
		b.emit(eorImm, r, b.register(x, spare), one)
	case ir.MulHi:
		b.emit(umull, r, b.register(x, spare), b.register(y, spare2))
		b.emit(topHalf, r, r)
	case ir.Min, ir.Max:
		first, second := b.register(x, spare), b.orZero(y, spare2)
		b.emit(subs, zero, first, second)
		b.emit(csel, r, first, second, less.is(n.Op == ir.Min))
	case ir.Saturate:
		v := b.register(x, spare)
		b.integer(spare2, uint32(n.Imm))
		b.emit(subs, zero, v, spare2)
		b.emit(bicSign, r, v, v)
		b.emit(csel, r, r, spare2, less.is(true))
	case ir.Abs:
		v := b.register(x, spare)
		b.emit(subs, zero, v, zero)
		b.emit(csneg, r, v, v, less.is(false))
	case ir.Shuffle:
		b.shuffle(r, b.register(x, spare), ir.Pattern(n.Imm))
	case ir.Trunc:
		if v := b.register(x, vspare); x.Range.Hi <= math.MaxInt32 {
			b.emit(fcvtzs, r, v)
		} else { // the instruction saturates, and 2^31 must wrap
			b.emit(fcvtzs.wide(), r, v)
			b.emit(orr, r, zero, r)
		}
	case ir.Select:
		c := b.test(n.Test, n.Tested()).is(!n.Negated)
		b.emit(csel.wide(), r, b.orZero(x, spare), b.orZero(n.Args[1], spare2), c)
	case ir.Address:
		if imm, ok := arithmeticImmediate(int(y.Imm << n.Imm)); ok && y.IsConst() {
			b.emit(addImm.wide(), r, b.register(x, spare), imm)
		} else {
			b.emit(add.wide(), r, b.register(x, spare), b.register(y, spare2), int(n.Imm))
		}
	case ir.Read, ir.Load:
		b.read(n, r)
	case ir.Eq, ir.Lt, ir.Le, ir.Below, ir.Any, ir.HasRoom:
		b.emit(csinc, r, zero, zero, b.test(n.Op, n.Args).is(false))
	default:
		b.unknown(n)
	}
}

// immediateForm returns a form and a field that apply op with y, if y fits an instruction.
func immediateForm(op ir.Op, y *ir.Node) (f form, imm int, ok bool) {
	switch {
	case !y.IsConst():
	case op == ir.Add:
		return signedImmediate(addImm, subImm, y.Int())
	case ir.And <= op && op <= ir.Xor:
		imm, ok = logicalImmediate(uint32(y.Imm))
		return logicalForms[op], imm, ok
	}
	return form{}, 0, false
}

// signedImmediate returns f and the field for k, or the opposite form and that for -k.
func signedImmediate(f, opposite form, k int32) (form, int, bool) {
	if k < 0 {
		f, k = opposite, -k
	}
	imm, ok := arithmeticImmediate(int(k))
	return f, imm, ok
}

func (b *backend) shift(op ir.Op, r, x reg, count int) {
	switch op {
	case ir.Shl:
		b.emit(ubfm, r, x, -count&31, 31-count)
	case ir.Shr:
		b.emit(ubfm, r, x, count, 31)
	default:
		b.emit(sbfm, r, x, count, 31)
	}
}

func (b *backend) shuffle(r, x reg, p ir.Pattern) {
	if p != ir.Reverse && p != ir.SwapRedBlue {
		lowest := 8 * int(p-ir.OneByte)
		b.emit(ubfm, r, x, lowest, lowest+7)
		return
	}
	if b.emit(rev, r, x); p == ir.SwapRedBlue {
		b.emit(extr, r, r, r, 8)
	}
}

// decimal makes a scalar Dec, in r if it can, and returns the register that holds it.
func (b *backend) decimal(n *ir.Node, r reg) reg {
	switch x, y := ends(n); n.Op {
	case ir.Add, ir.Sub, ir.Mul, ir.Quo:
		b.emit(decimalForms[n.Op], r, b.register(x, vspare), b.register(y, vspare2))
	case ir.Sqrt, ir.Floor:
		b.emit(decimalForms[n.Op], r, b.register(x, vspare))
	case ir.Min, ir.Max:
		b.extreme(n, r)
	case ir.FMA:
		b.emit(fmadd, r, b.register(x, vspare), b.register(n.Args[1], vspare2), b.register(y, vspare3))
	case ir.ToDec:
		b.emit(scvtf, r, b.register(x, spare))
	case ir.Select:
		c := b.test(n.Test, n.Tested()).is(!n.Negated)
		b.emit(fcsel, r, b.register(x, vspare), b.register(n.Args[1], vspare2), c)
	case ir.Read, ir.Load:
		b.read(n, r)
	default: // operations on the bits, where the upper lane does no harm
		return b.vector(n, r)
	}
	return r
}

// testByZero returns a register, and whether the test holds when that is equal or
// notEqual to zero. If the test is not of that kind, it emits nothing.
func (b *backend) testByZero(op ir.Op, args []*ir.Node) (r reg, c condition, ok bool) {
	switch {
	case op == ir.Const:
		return b.register(args[0], spare), notEqual, true
	case op == ir.Eq && args[1].Is(0):
		return b.register(args[0], spare), equal, true
	case op != ir.Any:
		return 0, 0, false
	}
	mask := b.register(args[0], vspare)
	if len(args) == 2 {
		b.emit(and16b, vspare, mask, b.register(args[1], vspare2))
		mask = vspare
	}
	b.emit(umaxp4s, vspare, mask, mask)
	b.emit(fmovOut, spare, vspare)
	return spare, notEqual, true
}

// test sets the flags, and returns the condition under which the test holds.
func (b *backend) test(op ir.Op, args []*ir.Node) condition {
	if r, c, ok := b.testByZero(op, args); ok {
		b.emit(subs.wide(), zero, r, zero)
		return c
	}
	if op == ir.HasRoom {
		b.access(ldrx, spare, memory{context, native.LimitAt})
		b.emit(subs.wide(), zero, frame, spare)
		return below
	}
	x, y := args[0], args[1]
	if x.Type == ir.Dec {
		b.emit(fcmp, b.register(x, vspare), b.register(y, vspare2))
		return [...]condition{equal, negative, belowOrSame}[op-ir.Eq]
	}
	if f, imm, ok := signedImmediate(subsImm, addsImm, y.Int()); ok && y.IsConst() {
		b.emit(f, zero, b.register(x, spare), imm)
	} else {
		b.emit(subs, zero, b.orZero(x, spare), b.register(y, spare2))
	}
	return [...]condition{equal, less, 0, below}[op-ir.Eq]
}

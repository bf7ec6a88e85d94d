package lift

import (
	"github.com/rcimg/rcimg/internal/arith"
	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/interp"
	"github.com/rcimg/rcimg/internal/ir"
)

func (c *call) integer() {
	op, v := c.at.Op, c.arg(0)
	if op == asm.Sign && v.real != nil {
		zero := c.Dec(0)
		c.setInt(0, c.Sub(c.Number(c.Lt(zero, v.real)), c.Number(c.Lt(v.real, zero))))
		return
	}
	n, k, isLogic := v.bits, c.Int(0), v.shapes[0] == logic
	if len(c.at.Args) > 1 {
		k, isLogic = c.arg(1).bits, isLogic && c.arg(1).shapes[0] == logic
	}
	switch {
	case (op == asm.DivI || op == asm.RemI) && !c.require(c.nonZero(k)):
	case op == asm.Randz:
		if c.require(c.Lt(c.Int(0), n)) {
			next := c.Add(c.counter(random), c.Int(arith.RandomStep))
			c.setCounter(random, next)
			c.setInt(0, c.MulHi(c.mix(next), n))
		}
	case isLogic && asm.And <= op && op <= asm.Not:
		c.logical(op, c.nonZero(n), c.nonZero(k))
	default:
		c.setInt(0, c.integerResult(op, n, k))
	}
}

// logical lifts and, or, xor or not on logic! values.
func (c *call) logical(op asm.Op, a, b *ir.Node) {
	truth := c.Not(a)
	switch op {
	case asm.And:
		truth = c.Both(a, b)
	case asm.Or:
		truth = c.Either(a, b)
	case asm.Xor:
		truth = c.Select(b, truth, a)
	}
	if c.set(0, only(logic, c.Number(truth))); op != asm.Not {
		c.setFlag(truth)
	}
}

// mix is arith.Mix.
func (c *call) mix(n *ir.Node) *ir.Node {
	fold := func(n *ir.Node, by int) *ir.Node { return c.Xor(n, c.ShiftBy(ir.Shr, n, by)) }
	n = c.Mul(fold(n, 16), c.Int(arith.MixFirst))
	return fold(c.Mul(fold(n, 15), c.Int(arith.MixSecond)), 16)
}

func (c *call) integerResult(op asm.Op, n, k *ir.Node) *ir.Node {
	switch op {
	case asm.AddI:
		return c.Add(n, k)
	case asm.SubI:
		return c.Sub(n, k)
	case asm.MulI:
		return c.Mul(n, k)
	case asm.DivI:
		return c.Divide(n, k)
	case asm.RemI:
		return c.Remainder(n, k)
	case asm.MinI:
		return c.Min(n, k)
	case asm.MaxI:
		return c.Max(n, k)
	case asm.NegI:
		return c.Neg(n)
	case asm.AbsI:
		return c.Abs(n)
	case asm.Sign:
		return c.Clamp(n, -1, 1)
	case asm.And:
		return c.And(n, k)
	case asm.Or:
		return c.Or(n, k)
	case asm.Xor:
		return c.Xor(n, k)
	case asm.Not:
		return c.Number(c.Eq(n, c.Int(0)))
	case asm.Compl:
		return c.Xor(n, c.Int(-1))
	case asm.Lsl:
		return c.Shift(ir.Shl, n, k)
	case asm.Lsr:
		return c.Shift(ir.Shr, n, k)
	case asm.Asr:
		return c.Shift(ir.Sar, n, k)
	case asm.Rotl:
		return c.Rotate(n, k)
	case asm.Rotr:
		return c.Rotate(n, c.Neg(k))
	case asm.Bswap:
		return c.Permute(n, ir.Reverse)
	case asm.Ext8:
		return c.extend(n, 8)
	}
	return c.extend(n, 16)
}

// extend spreads the sign of the low bits of n.
func (c *call) extend(n *ir.Node, bits int) *ir.Node {
	return c.ShiftBy(ir.Sar, c.ShiftBy(ir.Shl, n, 32-bits), 32-bits)
}

func (c *call) decimal() {
	d, x := c.arg(0).real, c.Dec(0)
	if len(c.at.Args) > 1 {
		x = c.arg(1).real
	}
	switch op := c.at.Op; op {
	case asm.AddD:
		d = c.AddDec(d, x)
	case asm.SubD:
		d = c.SubDec(d, x)
	case asm.MulD:
		d = c.MulDec(d, x)
	case asm.DivD:
		d = c.Quo(d, x)
	case asm.MinD:
		d = c.MinDec(d, x)
	case asm.MaxD:
		d = c.MaxDec(d, x)
	case asm.NegD:
		d = c.NegDec(d)
	case asm.AbsD:
		d = c.AbsDec(d)
	case asm.Floor:
		d = c.Floor(d)
	case asm.Sqrt:
		d = c.Sqrt(d)
	default:
		d = c.Function(interp.Function(op), d, x, c.exitHere)
	}
	c.setDec(0, d)
}

func (c *call) compare() {
	op := c.at.Op
	var n [3]*ir.Node
	for i := range c.at.Args {
		n[i] = c.arg(i).number()
	}
	if op >= asm.EqD {
		op -= asm.EqD - asm.EqI
	}
	switch a, b := n[0], n[1]; op {
	case asm.EqI:
		c.setFlag(c.Eq(a, b))
	case asm.NeqI:
		c.setFlag(c.Not(c.Eq(a, b)))
	case asm.LtI:
		c.setFlag(c.Lt(a, b))
	case asm.LteqI:
		c.setFlag(c.Le(a, b))
	case asm.GtI:
		c.setFlag(c.Lt(b, a))
	case asm.GteqI:
		c.setFlag(c.Le(b, a))
	case asm.GltI:
		c.setFlag(c.Both(c.Lt(b, a), c.Lt(a, n[2])))
	default:
		c.setFlag(c.Both(c.Le(b, a), c.Le(a, n[2])))
	}
}

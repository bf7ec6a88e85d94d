package amd64

import "github.com/rcimg/rcimg/internal/ir"

// maskForm returns the form for a mask like n. Over decimals only eight bits count,
// and the rest may hold anything.
func maskForm(f form, n *ir.Node) form {
	if n.Type == ir.Wide {
		return f.eight()
	}
	return f
}

// mask emits a node whose result is in a mask register. The forms with three
// operands are told from those with two by their length.
func (b *backend) mask(n *ir.Node) {
	r := target(n, spareMask)
	x, y := n.Args[0], n.Args[len(n.Args)-1]
	combine := func(f form, first, second *ir.Node) {
		b.vex(f, ymm, r, b.register(first, spareMask), in(b.register(second, spareMask2)))
	}
	switch n.Op {
	case ir.And:
		combine(kandw, x, y)
	case ir.Or:
		combine(korw, x, y)
	case ir.AndNot:
		combine(kandnw, y, x)
	case ir.Narrow:
		combine(kunpckbw, y, x)
	case ir.Not:
		b.vex(knotw, xmm, r, unused, in(b.register(x, spareMask)))
	case ir.Widen:
		if b.load(x, r, b.operand(x)); n.Imm == 1 {
			b.vex(kshiftrw, xmm, r, unused, in(r), 8)
		}
	case ir.Broadcast:
		b.into(rax, x)
		b.op(unaryGroup, opNeg, in(rax))
		b.vex(kmovwIn, xmm, r, unused, in(rax))
	case ir.Below:
		b.vex(vpcmpud, zmm, r, b.register(x, spare), b.operand(y), isLess)
	default:
		b.compare(n, r)
	}
	b.save(n, b.operand(n), r)
}

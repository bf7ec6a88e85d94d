package ir

import "github.com/rcimg/rcimg/internal/fmath"

// Function returns f of one or two Decs, by the algorithm that the interpreter
// uses. Arguments that the algorithm calls rare take the exit.
func (b *Builder) Function(f fmath.Func, x, y *Node, exit func() *Exit) *Node {
	if x.IsConst() && y.IsConst() {
		return b.Dec(f.Eval(x.Dec(), y.Dec()))
	}
	m := &machine{b: b, exit: exit}
	n := m.node(f.Build(m, m.num(x), m.num(y)))
	if (f == fmath.Sin || f == fmath.Cos) && x.Range.finite() && !m.guarded && !n.IsConst() {
		n.Range = Range{Lo: -1.5, Hi: 1.5} // loose, so that it owes nothing to the rounding
	}
	return n
}

// machine turns the steps of an algorithm into nodes.
type machine struct {
	b       *Builder
	exit    func() *Exit
	nodes   []*Node
	guarded bool
}

func (m *machine) num(n *Node) fmath.Num {
	m.nodes = append(m.nodes, n)
	return fmath.Num(len(m.nodes) - 1)
}

func (m *machine) node(n fmath.Num) *Node   { return m.nodes[n] }
func (m *machine) truth(c fmath.Cond) *Node { return m.nodes[c] }
func (m *machine) cond(n *Node) fmath.Cond  { return fmath.Cond(m.num(n)) }

func (m *machine) binary(f func(x, y *Node) *Node, x, y fmath.Num) fmath.Num {
	return m.num(f(m.node(x), m.node(y)))
}

func (m *machine) bitwise(op Op, x, y fmath.Num) fmath.Num {
	return m.num(m.b.Bitwise(op, m.node(x), m.node(y)))
}

func (m *machine) Const(x float64) fmath.Num        { return m.num(m.b.Dec(x)) }
func (m *machine) Add(x, y fmath.Num) fmath.Num     { return m.binary(m.b.AddDec, x, y) }
func (m *machine) Sub(x, y fmath.Num) fmath.Num     { return m.binary(m.b.SubDec, x, y) }
func (m *machine) Mul(x, y fmath.Num) fmath.Num     { return m.binary(m.b.MulDec, x, y) }
func (m *machine) Div(x, y fmath.Num) fmath.Num     { return m.binary(m.b.Quo, x, y) }
func (m *machine) Min(x, y fmath.Num) fmath.Num     { return m.binary(m.b.MinDec, x, y) }
func (m *machine) Max(x, y fmath.Num) fmath.Num     { return m.binary(m.b.MaxDec, x, y) }
func (m *machine) And(x, y fmath.Num) fmath.Num     { return m.bitwise(And, x, y) }
func (m *machine) Or(x, y fmath.Num) fmath.Num      { return m.bitwise(Or, x, y) }
func (m *machine) Xor(x, y fmath.Num) fmath.Num     { return m.bitwise(Xor, x, y) }
func (m *machine) AddBits(x, y fmath.Num) fmath.Num { return m.bitwise(AddBits, x, y) }
func (m *machine) Sqrt(x fmath.Num) fmath.Num       { return m.num(m.b.Sqrt(m.node(x))) }
func (m *machine) Floor(x fmath.Num) fmath.Num      { return m.num(m.b.Floor(m.node(x))) }

func (m *machine) FMA(x, y, z fmath.Num) fmath.Num {
	return m.num(m.b.FMA(m.node(x), m.node(y), m.node(z)))
}

func (m *machine) ShiftLeft(x fmath.Num, n int) fmath.Num {
	return m.num(m.b.ShiftBits(Shl, m.node(x), n))
}

func (m *machine) ShiftRight(x fmath.Num, n int) fmath.Num {
	return m.num(m.b.ShiftBits(Shr, m.node(x), n))
}

func (m *machine) Less(x, y fmath.Num) fmath.Cond   { return fmath.Cond(m.binary(m.b.Lt, x, y)) }
func (m *machine) LessEq(x, y fmath.Num) fmath.Cond { return fmath.Cond(m.binary(m.b.Le, x, y)) }
func (m *machine) Equal(x, y fmath.Num) fmath.Cond  { return fmath.Cond(m.binary(m.b.Eq, x, y)) }
func (m *machine) Not(c fmath.Cond) fmath.Cond      { return m.cond(m.b.Not(m.truth(c))) }

func (m *machine) Both(c, d fmath.Cond) fmath.Cond { return m.cond(m.b.Both(m.truth(c), m.truth(d))) }

func (m *machine) Either(c, d fmath.Cond) fmath.Cond {
	return m.cond(m.b.Either(m.truth(c), m.truth(d)))
}

func (m *machine) Select(c fmath.Cond, yes, no fmath.Num) fmath.Num {
	return m.num(m.b.Select(m.truth(c), m.node(yes), m.node(no)))
}

func (m *machine) Rare(c fmath.Cond) bool {
	m.guarded = m.guarded || !m.truth(c).Is(0)
	m.b.Guard(m.b.Not(m.truth(c)), m.exit)
	return false
}

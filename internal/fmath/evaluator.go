package fmath

import "math"

// evaluator is the Machine that computes at once. A Num is a float's bits and
// a Cond is 0 or 1. Pointer receivers spare each call a wrapper.
type evaluator struct{}

func handle(v float64) Num { return Num(math.Float64bits(v)) }
func value(a Num) float64  { return math.Float64frombits(uint64(a)) }

func truth(b bool) Cond {
	if b {
		return 1
	}
	return 0
}

func (*evaluator) Const(v float64) Num { return handle(v) }
func (*evaluator) Add(a, b Num) Num    { return handle(value(a) + value(b)) }
func (*evaluator) Sub(a, b Num) Num    { return handle(value(a) - value(b)) }
func (*evaluator) Div(a, b Num) Num    { return handle(value(a) / value(b)) }
func (*evaluator) FMA(a, b, c Num) Num { return handle(math.FMA(value(a), value(b), value(c))) }
func (*evaluator) Sqrt(a Num) Num      { return handle(math.Sqrt(value(a))) }
func (*evaluator) Floor(a Num) Num     { return handle(math.Floor(value(a))) }

// Mul converts its product so that Go cannot fuse it with an inlined Add.
func (*evaluator) Mul(a, b Num) Num { return handle(float64(value(a) * value(b))) }

func (e *evaluator) Min(a, b Num) Num { return e.Select(e.Less(b, a), b, a) }
func (e *evaluator) Max(a, b Num) Num { return e.Select(e.Less(a, b), b, a) }

func (*evaluator) And(a, b Num) Num            { return a & b }
func (*evaluator) Or(a, b Num) Num             { return a | b }
func (*evaluator) Xor(a, b Num) Num            { return a ^ b }
func (*evaluator) AddBits(a, b Num) Num        { return a + b }
func (*evaluator) ShiftLeft(a Num, n int) Num  { return a << n }
func (*evaluator) ShiftRight(a Num, n int) Num { return a >> n }

func (*evaluator) Less(a, b Num) Cond    { return truth(value(a) < value(b)) }
func (*evaluator) LessEq(a, b Num) Cond  { return truth(value(a) <= value(b)) }
func (*evaluator) Equal(a, b Num) Cond   { return truth(value(a) == value(b)) }
func (*evaluator) Both(a, b Cond) Cond   { return a & b }
func (*evaluator) Either(a, b Cond) Cond { return a | b }
func (*evaluator) Not(a Cond) Cond       { return a ^ 1 }
func (*evaluator) Rare(c Cond) bool      { return c != 0 }

func (*evaluator) Select(c Cond, yes, no Num) Num {
	if c != 0 {
		return yes
	}
	return no
}

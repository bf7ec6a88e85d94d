// Package fmath holds the algorithms for the transcendental decimal opcodes.
//
// Each is written once, without branches or tables, against [Machine]. The
// interpreter evaluates it and the compiler records it as vector code, so
// every engine and processor gives the same bits.
//
// Over the whole domain the error is under 1 unit in the last place (ULP) for
// Sin, Cos, Exp and Log, and under 2 for the rest. Special cases follow C99.
// No result but a NaN depends on a NaN's sign or payload.
package fmath

import (
	"math"
	"strconv"
)

// Num is a handle to a float64: its bits for the evaluator, a node number for
// the compiler.
type Num uint64

// Cond is a handle to a truth value.
type Cond uint64

// Machine is the arithmetic that the algorithms are written in: IEEE float64,
// rounded to nearest, with subnormals. An implementation must not fuse or
// reorder it, since the algorithms recover rounding errors by subtraction.
type Machine interface {
	// Const takes any bit pattern, through math.Float64frombits.
	Const(float64) Num

	Add(a, b Num) Num
	Sub(a, b Num) Num
	Mul(a, b Num) Num
	Div(a, b Num) Num
	// FMA is a*b + c, rounded once.
	FMA(a, b, c Num) Num
	Sqrt(a Num) Num
	Floor(a Num) Num
	// Min is b if b < a, else a: a NaN in a stays, a NaN in b is ignored.
	Min(a, b Num) Num
	// Max is b if b > a, else a.
	Max(a, b Num) Num

	// These treat the 64 bits as an unsigned integer.
	And(a, b Num) Num
	Or(a, b Num) Num
	Xor(a, b Num) Num
	AddBits(a, b Num) Num
	ShiftLeft(a Num, n int) Num
	ShiftRight(a Num, n int) Num

	// Comparisons are false with a NaN.
	Less(a, b Num) Cond
	LessEq(a, b Num) Cond
	Equal(a, b Num) Cond

	Both(a, b Cond) Cond
	Either(a, b Cond) Cond
	Not(a Cond) Cond
	Select(c Cond, yes, no Num) Num

	// Rare guards plain Go code that reads a handle as a float's bits. The
	// evaluator returns c. The compiler returns false and emits a check that
	// hands the work to the interpreter when c holds.
	Rare(c Cond) bool
}

// Func names one of the functions.
type Func uint8

// The functions. Log is the natural logarithm, and angles are in radians.
const (
	Sin Func = iota
	Cos
	Tan
	Asin
	Acos
	Atan
	Exp
	Log
	Log10
	Log2
	Pow
	Atan2
)

// String returns the function's name in rebcode.
func (f Func) String() string {
	names := [...]string{
		Sin: "sin", Cos: "cos", Tan: "tan", Asin: "asin", Acos: "acos", Atan: "atan",
		Exp: "exp", Log: "log-e", Log10: "log-10", Log2: "log-2", Pow: "pow", Atan2: "atan2",
	}
	if int(f) >= len(names) {
		return "Func(" + strconv.Itoa(int(f)) + ")"
	}
	return names[f]
}

// Build computes f on m. Pow and Atan2 take their arguments in the order of
// their namesakes in package math; the others ignore y.
func (f Func) Build(m Machine, x, y Num) Num {
	switch f {
	case Sin:
		return sin(m, x)
	case Cos:
		return cos(m, x)
	case Tan:
		return tan(m, x)
	case Asin:
		return asin(m, x)
	case Acos:
		return acos(m, x)
	case Atan:
		return atan(m, x)
	case Exp:
		return exp(m, x)
	case Log:
		return log(m, x)
	case Log10:
		return log10(m, x)
	case Log2:
		return log2(m, x)
	case Pow:
		return pow(m, x, y)
	case Atan2:
		return atan2(m, x, y)
	}
	panic("fmath: unknown " + f.String())
}

// Eval returns f of x, or of x and y, without allocating. Every NaN result
// has the bits of math.NaN().
func (f Func) Eval(x, y float64) float64 {
	v := value(f.Build(&evaluator{}, handle(x), handle(y)))
	if math.IsNaN(v) {
		return math.NaN()
	}
	return v
}

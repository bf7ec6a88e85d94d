// Package exact is the reference that the decimal opcodes are checked against.
// It computes each function in math/big from plain series, measures errors in
// units in the last place (ULPs), and draws test arguments. It shares no code
// and no constant with the algorithms that it checks.
package exact

import (
	"math"
	"math/big"
)

// Func is a function of one or two float64 arguments.
type Func struct {
	Name  string  // as in rebcode, such as "log-e"
	Arity int     // 1 or 2
	Bound float64 // the largest error that rcimg allows itself, in ULPs

	eval    func(x, y float64) *big.Float // nil stands for NaN
	sources []source
}

// Args holds a function's arguments, in the order of its namesake in package
// math. A function of one argument ignores Y.
type Args struct{ X, Y float64 }

// Funcs lists every function.
func Funcs() []Func {
	return []Func{
		{"sqrt", 1, 0.5, unary(sqrt), logSources()},
		{"sin", 1, 1, unary(sin), trigSources()},
		{"cos", 1, 1, unary(cos), trigSources()},
		{"tan", 1, 2, unary(tan), trigSources()},
		{"asin", 1, 2, unary(asin), asinSources()},
		{"acos", 1, 2, unary(acos), asinSources()},
		{"atan", 1, 2, unary(atan), atanSources()},
		{"exp", 1, 1, unary(exp), expSources()},
		{"log-e", 1, 1, unary(log), logSources()},
		{"log-10", 1, 2, logBase(10), logSources()},
		{"log-2", 1, 2, logBase(2), logSources()},
		{"pow", 2, 2, pow, powSources()},
		{"atan2", 2, 2, atan2, atan2Sources()},
	}
}

// Lookup returns the function with the given name.
func Lookup(name string) (Func, bool) {
	for _, f := range Funcs() {
		if f.Name == name {
			return f, true
		}
	}
	return Func{}, false
}

func unary(f func(float64) *big.Float) func(x, y float64) *big.Float {
	return func(x, _ float64) *big.Float { return f(x) }
}

// At returns the function's true value. Special cases follow C99.
func (f Func) At(a Args) Value {
	v := f.eval(a.X, a.Y)
	if v != nil {
		// Dropping the guard bits makes exact results and ties exact.
		v.SetPrec(precision - guardBits)
	}
	return Value{v}
}

// Value is a true result to 160 bits, or an infinity, or NaN. Magnitudes far
// outside the range of float64 are only kept far outside it.
type Value struct{ v *big.Float }

// Float64 returns the nearest float64.
func (v Value) Float64() float64 {
	if v.v == nil {
		return math.NaN()
	}
	f, _ := v.v.Float64()
	return f
}

// ULPs returns the distance from got to v, in units of the spacing of float64
// values at v; a correctly rounded result is within 0.5. It is +Inf when got
// has the wrong sign, even as a zero, and when only one of the two is NaN,
// only one rounds to an infinity, or v is exactly zero and got is not.
func (v Value) ULPs(got float64) float64 {
	want := v.Float64()
	switch {
	case math.IsNaN(want) && math.IsNaN(got):
		return 0
	case math.IsNaN(want) || math.IsNaN(got) || math.Signbit(want) != math.Signbit(got):
		return math.Inf(1)
	case math.IsInf(want, 0) || math.IsInf(got, 0) || v.v.Sign() == 0:
		if got == want {
			return 0
		}
		return math.Inf(1)
	}
	lastPlace := max(v.v.MantExp(nil)-53, -1074)
	distance, _ := scale(sub(num(got), v.v), -lastPlace).Float64()
	return math.Abs(distance)
}

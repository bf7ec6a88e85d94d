package calc

import (
	"math"

	"github.com/rcimg/rcimg/internal/fmath"
	"github.com/rcimg/rcimg/internal/value"
)

// Real returns a function of one number, with angles in radians. An argument
// outside the function's domain is an error.
func Real(f fmath.Func, x float64) (value.Value, error) {
	switch {
	case (f == fmath.Log || f == fmath.Log2 || f == fmath.Log10) && x <= 0:
		return value.Value{}, notPositive()
	case (f == fmath.Asin || f == fmath.Acos) && math.Abs(x) > 1:
		return value.Value{}, value.Errorf(value.MathError, "overflow", "no angle has a sine or cosine of %v", x).Mend("keep it within -1 to 1")
	case f == fmath.Asin || f == fmath.Acos || f == fmath.Atan:
		return Decimal(polished(f, x, f.Eval(x, 0)))
	}
	return Decimal(f.Eval(x, 0))
}

func notPositive() error {
	return value.Errorf(value.MathError, "positive", "a positive number is needed").Mend("test the sign first")
}

// SquareRoot returns the square root of a number that is not negative.
func SquareRoot(x float64) (value.Value, error) {
	if x < 0 {
		return value.Value{}, notPositive()
	}
	return value.NewDecimal(math.Sqrt(x)), nil
}

// Power returns x to the power y.
func Power(x, y float64) (value.Value, error) {
	switch {
	case x == 0 && y < 0:
		return value.Value{}, zeroDivide()
	case x < 0 && y != math.Trunc(y):
		return value.Value{}, notPositive()
	case x == 10 && y == math.Trunc(y) && math.Abs(y) <= 22:
		return Decimal(math.Pow10(int(y)))
	}
	return Decimal(fmath.Pow.Eval(x, y))
}

// Degrees returns one of the six trigonometric functions with angles in degrees.
// It reduces an angle before converting it, so right angles give exact results.
func Degrees(f fmath.Func, x float64) (value.Value, error) {
	if f == fmath.Asin || f == fmath.Acos || f == fmath.Atan {
		v, err := Real(f, x)
		return value.NewDecimal(v.Dec() * (180 / math.Pi)), err
	}
	x = math.Mod(x, 360)
	quarters := math.RoundToEven(x / 90)
	rest := float64((x - float64(90*quarters)) * (math.Pi / 180))
	turn := wrap(quarters)
	if f == fmath.Cos {
		turn++
	}
	switch {
	case f == fmath.Tan && turn&1 == 0:
		return Decimal(f.Eval(rest, 0))
	case f == fmath.Tan:
		return Decimal(-1 / f.Eval(rest, 0))
	case turn&1 == 0 && math.Abs(rest) != math.Pi/4:
		x = fmath.Sin.Eval(rest, 0)
	case turn&1 == 0:
		x = math.Copysign(math.Sqrt2/2, rest)
	default:
		x = fmath.Cos.Eval(rest, 0)
	}
	if turn&2 != 0 {
		x = 0 - x // never negative zero
	}
	return value.NewDecimal(x), nil
}

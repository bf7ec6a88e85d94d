package exact

import (
	"math"
	"math/big"
)

// special turns a result that IEEE arithmetic gives exactly into a big.Float,
// or NaN into nil.
func special(x float64) *big.Float {
	if math.IsNaN(x) {
		return nil
	}
	return num(x)
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func sqrt(x float64) *big.Float {
	if !finite(x) || x <= 0 {
		return special(math.Sqrt(x))
	}
	return fresh().Sqrt(num(x))
}

func exp(x float64) *big.Float {
	if !finite(x) {
		return special(math.Exp(x))
	}
	return bigExp(num(x))
}

func bigExp(x *big.Float) *big.Float {
	rough, _ := x.Float64()
	if limit := 1000.0; math.Abs(rough) > limit {
		rough = math.Copysign(limit, rough)
		x = num(rough)
	}
	n := math.Round(rough / math.Ln2)
	r := sub(x, mul(num(n), ln2()))
	return scale(series(r, func(i int64) (p, q int64) { return 1, i }), int(n))
}

func log(x float64) *big.Float {
	if !finite(x) || x <= 0 {
		return special(math.Log(x))
	}
	frac, n := math.Frexp(x)
	if frac < 0.7 {
		frac, n = 2*frac, n-1
	}
	s := quo(sub(num(frac), num(1)), add(num(frac), num(1)))
	return add(mul(num(float64(n)), ln2()), scale(oddSeries(s, 1), 1))
}

func logBase(base float64) func(x, y float64) *big.Float {
	divisor := log(base)
	return func(x, _ float64) *big.Float {
		v := log(x)
		if v == nil {
			return nil
		}
		return quo(v, divisor)
	}
}

func pow(x, y float64) *big.Float {
	switch {
	case !finite(x) || !finite(y) || x == 0:
		return special(math.Pow(x, y))
	case x < 0 && y != math.Trunc(y):
		return nil
	}
	v := bigExp(mul(num(y), log(math.Abs(x))))
	if x < 0 && math.Abs(y) < 1<<53 && int64(y)%2 != 0 {
		return neg(v)
	}
	return v
}

package exact

import (
	"math"
	"math/big"
)

// sinTurned returns sin(x + quarters*π/2).
func sinTurned(x float64, quarters uint) *big.Float {
	if !finite(x) {
		return nil
	}
	// |x| = n*π/2 + r, with |r| <= π/4.
	_, e := math.Frexp(x)
	bits := uint(precision + 64 + max(e, 0))
	a := num(math.Abs(x))
	t := new(big.Float).SetPrec(bits).Quo(a, halfPi())
	n, _ := t.Add(t, num(0.5)).Int(nil)
	r := sub(a, t.Mul(t.SetInt(n), halfPi()))

	quadrant := quarters + n.Bit(0) + 2*n.Bit(1)
	var v *big.Float
	if quadrant%2 == 0 {
		v = mul(r, series(mul(r, r), func(i int64) (p, q int64) { return -1, 2 * i * (2*i + 1) }))
	} else {
		v = series(mul(r, r), func(i int64) (p, q int64) { return -1, 2 * i * (2*i - 1) })
	}
	if (quadrant%4 >= 2) != (math.Signbit(x) && quarters%2 == 0) {
		return neg(v)
	}
	return v
}

func sin(x float64) *big.Float { return sinTurned(x, 0) }
func cos(x float64) *big.Float { return sinTurned(x, 1) }

func tan(x float64) *big.Float {
	if !finite(x) {
		return nil
	}
	return quo(sin(x), cos(x))
}

// angle returns the angle of the finite point (x, y), heeding the signs of zeros.
func angle(y, x *big.Float) *big.Float {
	switch {
	case y.Signbit():
		return neg(angle(neg(y), x))
	case x.Signbit():
		return sub(scale(halfPi(), 1), angle(y, neg(x)))
	case y.Sign() == 0:
		return num(0)
	case y.Cmp(x) > 0:
		return sub(halfPi(), angle(x, y))
	case scale(y, 1).Cmp(x) > 0:
		// Turn by π/4, since the series is slow near 1.
		return sub(scale(halfPi(), -1), angle(sub(x, y), add(x, y)))
	}
	return oddSeries(quo(y, x), -1)
}

func atan(x float64) *big.Float { return atan2(x, 1) }

func atan2(y, x float64) *big.Float {
	if math.IsNaN(x) || math.IsNaN(y) {
		return nil
	}
	if !finite(x) || !finite(y) {
		y, x = direction(y), direction(x)
	}
	return angle(num(y), num(x))
}

// direction shrinks a coordinate of a point at infinity to ±1 or ±0.
func direction(x float64) float64 {
	if finite(x) {
		return math.Copysign(0, x)
	}
	return math.Copysign(1, x)
}

// otherLeg returns √(1-x²).
func otherLeg(x float64) *big.Float { return fresh().Sqrt(sub(num(1), mul(num(x), num(x)))) }

func asin(x float64) *big.Float {
	if math.IsNaN(x) || math.Abs(x) > 1 {
		return nil
	}
	return angle(num(x), otherLeg(x))
}

func acos(x float64) *big.Float {
	if math.IsNaN(x) || math.Abs(x) > 1 {
		return nil
	}
	return angle(otherLeg(x), num(x))
}

package fmath

import "math"

// π = pi1 + pi2 + pi3, to 161 bits.
const (
	pi1 = 0x1.921fb54442d18p+1
	pi2 = 0x1.1a62633145c07p-53
	pi3 = -0x1.f1976b7ed8fbcp-109
)

// reduce returns x - k*π*unit as r - excess, where the integer or half-integer
// k is the nearest to x/(π*unit) and unit is 1 or ½. The result keeps its
// relative accuracy next to the multiples of π/2, for |k| up to 2^38. Beyond
// that, and for a finite x, huge holds.
//
// first is the rounded x - k*pi1*unit, which is exact unless |x| < 1 and k ≠ 0.
func reduce(m Machine, x, k Num, unit float64) (first, r, excess Num, huge Cond) {
	first = mulAdd(m, k, -pi1*unit, x)
	r = m.Sub(first, m.Mul(k, m.Const(pi2*unit)))
	excess = mulAdd(m, k, pi3*unit, mulAdd(m, k, pi2*unit, m.Sub(r, first)))
	// An infinite x makes first a NaN, and so fails the comparison.
	return first, r, excess, m.Less(m.Const(0x1p76), m.FMA(k, k, first))
}

// reduceNearest returns x - k*π*unit as r - excess for the nearest integer k,
// whose parity is the lowest bit of turns.
func reduceNearest(m Machine, x Num, unit float64) (turns, r, excess Num) {
	turns = mulAdd(m, x, 1/math.Pi/unit, m.Const(rounder))
	_, r, excess, huge := reduce(m, x, m.Sub(turns, m.Const(rounder)), unit)
	if m.Rare(huge) {
		return reduceHuge(value(x), unit, false)
	}
	return turns, r, excess
}

// sin computes ±sin r, where x = kπ + r. One polynomial over half a period
// costs less than choosing between two over a quarter.
func sin(m Machine, x Num) Num {
	turns, r, excess := reduceNearest(m, x, 1)
	return m.Xor(sinReduced(m, r, excess), m.ShiftLeft(turns, 63))
}

// cos computes ±sin r, where |x| = (n-½)π + r.
func cos(m Machine, x Num) Num {
	x = abs(m, x)
	// Rounding to 12 binary places and dropping them takes the floor.
	const places = 12
	const grid = rounder / (1 << places)
	n := m.And(mulAdd(m, x, 1/math.Pi, m.Const(grid+1)), pattern(m, 1<<64-1<<places))
	k := m.Sub(n, m.Const(grid+0.5))
	sign := m.ShiftLeft(n, 63-places)

	first, r, excess, huge := reduce(m, x, k, 1)
	// Put back the low bits that a small x lost in first.
	excess = m.Add(excess, m.Sub(mulAdd(m, k, pi1, first), x))
	if m.Rare(huge) {
		n, r, excess = reduceHuge(value(x), 1, true)
		sign = m.ShiftLeft(n, 63)
	}
	return m.Xor(sinReduced(m, r, excess), sign)
}

// sinReduced returns sin(r - excess).
func sinReduced(m Machine, r, excess Num) Num {
	// sin r = r*(1 - z/8 + z*P(z)) for |r| <= 1.572, to 2^-61.5, with z = r².
	// With 1 - z/8 held exactly as w + wLo, what remains is under a tenth of
	// the result.
	z := m.Mul(r, r)
	eighth := m.Mul(r, m.Const(-0.125))
	w := m.FMA(eighth, r, m.Const(1))
	wLo := m.FMA(eighth, r, m.Sub(m.Const(1), w))
	p := poly(m, z, 2,
		-0.04166666666666666, 0.008333333333333207, -0.00019841269841212476, 2.7557319211568144e-06,
		-2.5052106904195772e-08, 1.6058940984770534e-10, -7.643018739686495e-13, 2.721410917954089e-15)
	// A parabola is near enough to -cos r to weigh the excess.
	shift := m.Mul(excess, mulAdd(m, z, 0.425, m.Const(-1)))
	return m.FMA(r, w, m.FMA(r, m.FMA(z, p, wLo), shift))
}

// tan computes tan r or -1/tan r, where x = kπ/2 + r.
func tan(m Machine, x Num) Num {
	turns, r, excess := reduceNearest(m, x, 0.5)

	// tan r = r - r*z*P(z) for |r| <= 0.7855, to 2^-56.2, with z = r².
	z := m.Mul(r, r)
	p := poly(m, z, 2,
		-0.33333333333332776, -0.13333333333414824, -0.053968253926573985, -0.021869489611235332,
		-0.008863219132580277, -0.0035922893694476095, -0.0014547561584931689, -0.0005950725616246636,
		-0.0002223561527470103, -0.0001365753997467468, 2.6457878232123158e-05, -8.95194637397731e-05,
		4.491341607197138e-05, -2.0872264160515757e-05)
	t := m.Sub(r, m.FMA(m.Mul(r, z), p, m.FMA(excess, z, excess)))

	odd := m.Equal(turns, m.Or(turns, pattern(m, 1)))
	return m.Select(odd, m.Div(m.Const(-1), t), t)
}

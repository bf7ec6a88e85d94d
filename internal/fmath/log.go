package fmath

import "math"

// exponentUnit undoes the scale of the exponent that split returns. Callers
// fold it into a constant factor.
const exponentUnit = 0x1p-548

// split writes x as 2^n * frac with frac in [√½, √2), and returns n divided by
// exponentUnit. Where the logarithm of x is infinite or NaN, so is k, and frac
// is merely in range.
func split(m Machine, x Num) (k, frac Num) {
	const (
		sqrtHalf = 0x3fe6a09e667f3bcd
		one      = 0x3ff << 52
		// Biased exponents go in the low bits of base, whose last place is
		// 1/exponentUnit.
		base = 0x1p600
		bias = (1023 + 512) / exponentUnit
	)
	// Scale by 2^512 below 2 and by 2^-512 from there on, which leaves no
	// subnormals. Adding zero leaves no negative zero.
	top := m.And(x, pattern(m, 1<<62))
	y := m.FMA(x, m.Xor(top, m.Const(0x1p512)), m.Const(0))
	// The exponent steps at √2, and top puts back the 2^1024 between the scales.
	u := m.AddBits(y, m.AddBits(top, pattern(m, one-sqrtHalf)))
	frac = m.AddBits(m.And(u, pattern(m, fractionMask)), pattern(m, sqrtHalf))

	// Only +Inf and NaN survive this Max.
	biased := m.Max(y, m.Or(m.ShiftRight(u, 52), m.Const(base)))
	// The clamp has three outcomes, as any y but zero is beyond its limits.
	// Flipping their sign and exponent bits gives -(base+bias) for a positive
	// y, -Inf for zero and a NaN for a negative y.
	const flip = signMask | exponentMask
	positive := math.Float64frombits(math.Float64bits(-(base + bias)) ^ flip)
	offset := m.Xor(clamp(m, y, -0x1p-1023, positive), pattern(m, flip))
	return m.Add(biased, offset), frac
}

// logParts writes ln x as k*exponentUnit*ln 2 + f + s*g. The term f is exact
// and s*g is at most a fifth of it.
func logParts(m Machine, x Num) (k, f, s, g Num) {
	k, frac := split(m, x)
	f = m.Sub(frac, m.Const(1))
	s = m.Div(f, m.Sub(m.Const(-1), frac))
	z := m.Mul(s, s)

	// ln(1+f) = -2 atanh s = f + s*(f + z*P(z)) for |s| <= 0.17158, to 2^-59.5.
	p := poly(m, z, 1,
		-0.6666666666666734, -0.3999999999941696, -0.2857142874192618, -0.22222198617086614,
		-0.18183562189114313, -0.1531410207601329, -0.14795461980865096)
	return k, f, s, m.FMA(z, p, f)
}

func log(m Machine, x Num) Num {
	k, f, s, g := logParts(m, x)
	tail := m.FMA(s, g, m.Mul(k, m.Const(ln2Lo*exponentUnit)))
	return mulAdd(m, k, ln2Hi*exponentUnit, m.Add(f, tail))
}

func log2(m Machine, x Num) Num {
	k, f, s, g := logParts(m, x)
	return mulAdd(m, k, exponentUnit, m.Mul(m.FMA(s, g, f), m.Const(math.Log2E)))
}

func log10(m Machine, x Num) Num {
	// log10 2, rounded down: with both parts positive an infinite k stays so.
	const hi = 0x1.34413509f79fep-2
	const lo = math.Ln2/math.Ln10 - hi
	k, f, s, g := logParts(m, x)
	tail := m.FMA(m.Mul(s, m.Const(math.Log10E)), g, m.Mul(k, m.Const(lo*exponentUnit)))
	return mulAdd(m, k, hi*exponentUnit, mulAdd(m, f, math.Log10E, tail))
}

package fmath

import "math"

// pow computes 2^(y * log2 x).
func pow(m Machine, x, y Num) Num {
	zero, one := m.Const(0), m.Const(1)

	// A negative base that keeps its sign gives NaN, through the logarithm.
	whole := m.Equal(m.Floor(y), y)
	base := m.Select(m.Either(whole, m.Equal(x, m.Const(math.Inf(-1)))), abs(m, x), x)
	hi, lo := negLog2(m, base)
	v := exp2Product(m, y, hi, lo)
	// These two give 1 even when the other argument is infinite or NaN.
	v = m.Select(m.Either(m.Equal(y, zero), m.Equal(base, one)), one, v)

	half := m.Mul(y, m.Const(0.5))
	odd := m.Both(whole, m.Less(m.Floor(half), half))
	return m.Or(v, m.Select(odd, signOf(m, x), zero))
}

// negLog2 returns -log2 x as hi + lo, to about 2^-63: pow magnifies its error
// up to 745 times. Where the logarithm is not finite, lo is NaN.
func negLog2(m Machine, x Num) (hi, lo Num) {
	k, frac := split(m, x)
	k = m.Mul(k, m.Const(-exponentUnit))

	// s + sLo = -f/(2+f).
	f := m.Sub(frac, m.Const(1))
	inverse := m.Div(m.Const(-1), m.Add(frac, m.Const(1)))
	s := m.Mul(f, inverse)
	sLo := m.Mul(m.FMA(s, f, mulAdd(m, s, 2, f)), inverse)
	z := m.Mul(s, s)

	// -log2(1+f) = c atanh s = s*(c + z + z*P(z)) for |s| <= 0.17158, to 2^-66.7,
	// with c = 2/ln 2. The series' own z term is close to z, so with c + z held
	// exactly as w + wLo, what remains is small enough for plain arithmetic.
	const c, cLo = 0x1.71547652b82fep+1, 0x1.777d0ffda0d24p-55
	w := m.FMA(s, s, m.Const(c))
	wLo := m.Add(m.FMA(s, s, m.Sub(m.Const(c), w)), m.Const(cLo))
	p := poly(m, z, 2,
		-0.03820330607402447, 0.5770780163556729, 0.41219858307798085, 0.3205989040203278,
		0.2623075813610494, 0.22198858522681886, 0.19116301875301894, 0.19114157543577018)
	// The derivative c/(1-z), as a straight line.
	slope := mulAdd(m, z, 1.025*c, m.Const(c))
	tail := m.FMA(s, m.FMA(z, p, wLo), m.Mul(sLo, slope))

	hi = m.FMA(s, w, m.Add(k, tail))
	return hi, m.Add(m.FMA(s, w, m.Sub(k, hi)), tail)
}

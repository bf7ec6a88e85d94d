package fmath

import "math"

// ln 2 = ln2Hi + ln2Lo, to 107 bits.
const (
	ln2Hi = 0x1.62e42fefa39efp-1
	ln2Lo = 0x1.abc9e3b39803fp-56
)

// scaleRounder is a rounder that also adds what negScale needs: two exponent
// biases, and a bit that becomes a minus sign.
const scaleRounder = rounder + 2*1023 + 1<<12

// negScale returns -p * 2^n, given t = scaleRounder + n with |n| < 2000.
// It takes 2^n as two factors, so overflow and underflow happen of themselves
// and round once.
func negScale(m Machine, p, t Num) Num {
	// With h = 2^floor(n/2), u is -h for an even n and -1.5h for an odd one,
	// which makes 2u + h the other factor: -h or -2h.
	u := m.ShiftLeft(t, 51)
	h := m.And(u, pattern(m, exponentMask))
	return m.Mul(m.Mul(p, h), mulAdd(m, u, 2, h))
}

// exp computes 2^n * e^r, where x = n ln 2 + r.
func exp(m Machine, x Num) Num {
	x = clamp(m, x, -750, 710)
	t := mulAdd(m, x, math.Log2E, m.Const(scaleRounder))
	n := m.Sub(t, m.Const(scaleRounder))
	r := mulAdd(m, n, -ln2Lo, mulAdd(m, n, -ln2Hi, x))

	// -e^r = P(r) for |r| <= 0.3466, to 2^-56.3.
	p := poly(m, r, 3, -1, -1,
		-0.5000000000000011, -0.16666666666666413, -0.041666666666530225, -0.00833333333349444,
		-0.0013888888943611143, -0.0001984126950649002, -2.4801493119900133e-05, -2.7557586539255556e-06,
		-2.763024045853069e-07, -2.4999988003105076e-08)
	return negScale(m, p, t)
}

// exp2Product returns 2^-(y * (hi+lo)), where lo is far smaller than hi. Its
// error before the last rounding is about a quarter of an ULP, so a result
// that a float64 can hold comes out exact. An infinite product may come with
// any lo.
func exp2Product(m Machine, y, hi, lo Num) Num {
	// The exponent is a - b, where a is a multiple of 2^-20.
	const grid = rounder * 0x1p-20
	a := m.Sub(m.Const(grid), clamp(m, m.FMA(y, hi, m.Const(grid)), grid-1100, grid+1100))
	b := m.FMA(y, lo, m.FMA(y, hi, a))
	// Where a was clamped, b is huge or NaN and has only to do no harm.
	b = m.Min(m.Max(m.Const(-0.25), b), m.Const(0.25))

	t := m.Add(a, m.Const(scaleRounder))
	a = m.Sub(a, m.Sub(t, m.Const(scaleRounder)))
	r := m.Sub(a, b)

	// -2^r = -1 - slope*r + r*P(r) for |r| <= 0.50001, to 2^-56.2. The slope is
	// ln 2 cut short, so that head is exact. The second coefficient is one place
	// off the best fit, which makes 10^n correctly rounded for all |n| <= 22.
	const slope = 0x1.62e42ffp-1
	head := mulAdd(m, a, -slope, m.Const(-1))
	p := poly(m, r, 2, slope-math.Ln2,
		-0.24022650695910125, -0.05550410866482074, -0.009618129107596995, -0.0013333558146686104,
		-0.00015403530454051356, -1.525273354678909e-05, -1.3215436616742506e-06, -1.017818471766305e-07,
		-7.073578005963795e-09, -4.4362905087828844e-10)
	return negScale(m, m.Add(head, m.FMA(r, p, m.Mul(b, m.Const(slope)))), t)
}

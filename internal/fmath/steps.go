package fmath

import "math"

// The fields of a float64.
const (
	signMask     = 1 << 63
	exponentMask = 0x7ff << 52
	fractionMask = 1<<52 - 1
)

// rounder has a last place of 1. Adding it to a number below 2^51 rounds that
// to an integer, which the sum's low bits hold in two's complement.
const rounder = 0x1.8p52

// pattern returns the constant with the given bits.
func pattern(m Machine, bits uint64) Num { return m.Const(math.Float64frombits(bits)) }

func abs(m Machine, x Num) Num { return m.And(x, pattern(m, signMask-1)) }

// signOf returns a zero with the sign of x.
func signOf(m Machine, x Num) Num { return m.And(x, pattern(m, signMask)) }

// copySign returns the magnitude of v with the sign of x.
func copySign(m Machine, v, x Num) Num { return m.Or(abs(m, v), signOf(m, x)) }

// clamp limits x to [low, high]. A NaN stays.
func clamp(m Machine, x Num, low, high float64) Num {
	return m.Min(m.Max(x, m.Const(low)), m.Const(high))
}

// mulAdd returns x*c + y, rounded once.
func mulAdd(m Machine, x Num, c float64, y Num) Num { return m.FMA(x, m.Const(c), y) }

// poly returns c[0] + c[1]*x + c[2]*x² + ... The first lead terms, which decide
// the rounding error, follow Horner's rule. The rest, at least two, run as two
// chains in x²: one more operation for half the latency.
//
// The coefficients in this package are minimax fits by Remez's algorithm. The
// error given with each is that of the whole function, relative, with the
// coefficients as rounded and exact arithmetic.
func poly(m Machine, x Num, lead int, c ...float64) Num {
	x2 := m.Mul(x, x)
	p := m.FMA(everyOther(m, x2, c[lead+1:]), x, everyOther(m, x2, c[lead:]))
	for i := lead - 1; i >= 0; i-- {
		p = m.FMA(p, x, m.Const(c[i]))
	}
	return p
}

// everyOther returns c[0] + c[2]*x + c[4]*x² + ...
func everyOther(m Machine, x Num, c []float64) Num {
	last := (len(c) - 1) &^ 1
	p := m.Const(c[last])
	for i := last - 2; i >= 0; i -= 2 {
		p = m.FMA(p, x, m.Const(c[i]))
	}
	return p
}

// polyPaired is poly for an even number of terms that alternate in sign and
// shrink slowly, where two chains would grow large and cancel. It sums
// neighbours first, which takes more loads.
func polyPaired(m Machine, x Num, c ...float64) Num {
	pair := func(i int) Num { return mulAdd(m, x, c[i+1], m.Const(c[i])) }
	x2 := m.Mul(x, x)
	p := pair(len(c) - 2)
	for i := len(c) - 4; i >= 2; i -= 2 {
		p = m.FMA(p, x2, pair(i))
	}
	return m.FMA(m.FMA(p, x, m.Const(c[1])), x, m.Const(c[0]))
}

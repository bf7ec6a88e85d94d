package exact

import (
	"math/big"
	"sync"
)

const (
	precision = 192 // working bits
	guardBits = 32  // of those, how many rounding may spoil
	// widePrecision leaves more than precision bits of a remainder, after the
	// 1024 of the largest quotient and the 62 that can cancel.
	widePrecision = 1344
)

func fresh() *big.Float { return new(big.Float).SetPrec(precision) }

func num(x float64) *big.Float             { return fresh().SetFloat64(x) }
func add(a, b *big.Float) *big.Float       { return fresh().Add(a, b) }
func sub(a, b *big.Float) *big.Float       { return fresh().Sub(a, b) }
func mul(a, b *big.Float) *big.Float       { return fresh().Mul(a, b) }
func quo(a, b *big.Float) *big.Float       { return fresh().Quo(a, b) }
func neg(a *big.Float) *big.Float          { return fresh().Neg(a) }
func scale(a *big.Float, n int) *big.Float { return new(big.Float).SetMantExp(a, n) }

// series returns 1 + t(1) + t(2) + ... to the precision of x, where t(0) = 1
// and t(i) = t(i-1) * x * p/q for p, q = ratio(i). The terms must shrink, and
// the sum stay near 1, since it is held in fixed point.
func series(x *big.Float, ratio func(i int64) (p, q int64)) *big.Float {
	places := x.Prec()
	fixed, _ := scale(x, int(places)).Int(nil)
	term := new(big.Int).Lsh(big.NewInt(1), places)
	sum := new(big.Int).Set(term)
	var product, small, rest big.Int
	for i := int64(1); term.Sign() != 0; i++ {
		p, q := ratio(i)
		term.Rsh(product.Mul(term, fixed), places)
		term.QuoRem(product.Mul(term, small.SetInt64(p)), small.SetInt64(q), &rest)
		sum.Add(sum, term)
		if term.BitLen() == 1 {
			break
		}
	}
	return scale(new(big.Float).SetPrec(places).SetInt(sum), -int(places))
}

// oddSeries returns x ± x³/3 + x⁵/5 ± ... to the precision of x: atanh x with
// sign 1, and atan x with sign -1.
func oddSeries(x *big.Float, sign int64) *big.Float {
	sum := series(new(big.Float).Mul(x, x), func(i int64) (p, q int64) { return sign * (2*i - 1), 2*i + 1 })
	return sum.Mul(sum, x)
}

// halfPi returns π/2 = 8 atan(1/5) - 2 atan(1/239) to widePrecision. Callers
// must not change it.
var halfPi = sync.OnceValue(func() *big.Float {
	atanInverse := func(n float64) *big.Float {
		return oddSeries(new(big.Float).SetPrec(widePrecision).Quo(num(1), num(n)), -1)
	}
	return new(big.Float).Sub(scale(atanInverse(5), 3), scale(atanInverse(239), 1))
})

// ln2 returns ln 2 = 2 atanh(1/3). Callers must not change it.
var ln2 = sync.OnceValue(func() *big.Float { return scale(oddSeries(quo(num(1), num(3)), 1), 1) })

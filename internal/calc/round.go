package calc

import (
	"cmp"
	"math"
	"math/big"
	"strconv"
	"time"

	"github.com/rcimg/rcimg/internal/value"
)

// Rounding says which multiple a value between two goes to.
type Rounding uint8

// The roundings: the nearest with halves away from zero, then as the refinements of round.
const (
	HalfAway Rounding = iota
	HalfEven
	Down
	HalfDown
	Floor
	Ceiling
	HalfCeiling
)

// outward reports whether a value that is no multiple moves away from zero. half
// compares its distance from the inner multiple with one half.
func (mode Rounding) outward(negative, odd bool, half int) bool {
	switch mode {
	case HalfEven:
		return half > 0 || half == 0 && odd
	case Down:
		return false
	case HalfDown:
		return half > 0
	case Floor:
		return negative
	case Ceiling:
		return !negative
	case HalfCeiling:
		return half > 0 || half == 0 && !negative
	}
	return half >= 0
}

// Round returns the multiple of scale that v rounds to. A number takes the
// datatype of scale; money and times keep their own.
func (mode Rounding) Round(v, scale value.Value) (value.Value, error) {
	switch x := v.Number(); {
	case scale.Number() == 0:
		return value.Value{}, zeroDivide()
	case math.IsNaN(x-x) || math.IsNaN(scale.Number()-scale.Number()):
		return value.Value{}, Overflow(scale.Kind)
	case v.Kind.IsNumber() && scale.Kind == value.Integer && scale.Int() == 1:
		inner, rest := math.Modf(x)
		if rest != 0 && mode.outward(x < 0, math.Mod(inner, 2) != 0, cmp.Compare(math.Abs(rest), 0.5)) {
			inner += math.Copysign(1, x)
		}
		return Integer(inner)
	}
	step := written(scale)
	ratio := written(v)
	ratio.Quo(ratio, step.Abs(step))
	n, rest := new(big.Int).QuoRem(ratio.Num(), ratio.Denom(), new(big.Int))
	if rest.Sign() != 0 && mode.outward(ratio.Sign() < 0, n.Bit(0) == 1, rest.Lsh(rest, 1).CmpAbs(ratio.Denom())) {
		n.Add(n, big.NewInt(int64(ratio.Sign())))
	}
	if v.Kind.IsNumber() {
		v = scale
	}
	return like(v, step.Mul(step, ratio.SetInt(n)))
}

// written returns a value as its shortest decimal text gives it, so that 0.15 is
// halfway between multiples of 0.1.
func written(v value.Value) *big.Rat {
	if v.Kind == value.Time {
		return big.NewRat(int64(v.Duration()), 1e9)
	}
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(v.Number(), 'g', -1, 64))
	return exact
}

func like(model value.Value, exact *big.Rat) (value.Value, error) {
	x, _ := exact.Float64()
	switch {
	case model.Kind == value.Integer:
		return Integer(x)
	case model.Kind == value.Money:
		return Money(model.Currency(), x)
	case model.Kind == value.Time && math.Abs(x) <= 1<<31:
		exact.Mul(exact, big.NewRat(1e9, 1))
		return duration(time.Duration(new(big.Int).Quo(exact.Num(), exact.Denom()).Int64()))
	case model.Kind == value.Time:
		return Seconds(x)
	}
	return Decimal(x)
}

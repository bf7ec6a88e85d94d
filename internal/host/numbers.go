package host

import (
	"math"
	"slices"
	"strings"

	"github.com/rcimg/rcimg/internal/calc"
	"github.com/rcimg/rcimg/internal/compare"
	"github.com/rcimg/rcimg/internal/fmath"
	"github.com/rcimg/rcimg/internal/value"
)

func numberActions() []builtin {
	const operands = " value1 [scalar! date!] value2 [scalar! date!]"
	const bits = " value1 [logic! scalar! any-string! bitset! image!] value2 [logic! scalar! any-string! bitset! image!]"
	const amount = " number [number! char! money! time!]"
	binary := func(op calc.Op) nativeFunc {
		return func(r *Runtime, a []Value) (Value, error) {
			if a[0].Kind.IsSeries() || a[0].Kind == value.Bitset {
				return r.bitwise(op, a[0], a[1])
			}
			return op.Apply(a[0], a[1])
		}
	}
	test := func(holds func(x float64) bool) nativeFunc {
		return func(_ *Runtime, a []Value) (Value, error) { return value.NewLogic(holds(a[0].Number())), nil }
	}
	return []builtin{
		{"add", `"Returns the sum."` + operands, binary(calc.Add)},
		{"subtract", `"Returns the first value less the second."` + operands, binary(calc.Subtract)},
		{"multiply", `"Returns the product."` + operands, binary(calc.Multiply)},
		{"divide", `"Returns the quotient: a decimal unless it is whole."` + operands, binary(calc.Divide)},
		{"remainder", `"Returns the remainder, with the sign of the first value."` + operands, binary(calc.Remainder)},
		{"and~", `"Returns the bits that both values have."` + bits, binary(calc.And)},
		{"or~", `"Returns the bits that either value has."` + bits, binary(calc.Or)},
		{"xor~", `"Returns the bits that just one value has."` + bits, binary(calc.Xor)},
		{"power", `"Raises a number to a power." number [number!] exponent [number!]`, func(_ *Runtime, a []Value) (Value, error) {
			return calc.Power(a[0].Number(), a[1].Number())
		}},
		{"negate", `"Changes the sign." number [number! pair! money! time! bitset!]`, (*Runtime).negate},
		{"complement", `"Flips every bit." value [logic! number! char! tuple! any-string! bitset! image!]`, (*Runtime).complement},
		{"absolute abs", `"Drops the sign." value [number! pair! char! money! time!]`, func(r *Runtime, a []Value) (Value, error) {
			if x, y := a[0].XY(); a[0].Kind == value.Pair {
				return value.NewPair(max(x, -x), max(y, -y)), nil
			}
			if math.Signbit(a[0].Number()) {
				return r.negate(a)
			}
			return a[0], nil
		}},
		{"zero?", `"Tells whether a value is zero." value`, func(_ *Runtime, a []Value) (Value, error) { return value.NewLogic(isZero(a[0])), nil }},
		{"positive?", `"Tells whether a number is above zero."` + amount, test(func(x float64) bool { return x > 0 })},
		{"negative?", `"Tells whether a number is below zero."` + amount, test(func(x float64) bool { return x < 0 })},
		{"even?", `"Tells whether a number is even."` + amount, test(func(x float64) bool { return math.Mod(math.Round(x), 2) == 0 })},
		{"odd?", `"Tells whether a number is odd."` + amount, test(func(x float64) bool { return math.Mod(math.Round(x), 2) != 0 })},
		{"random", `"Returns a random value up to the one given, or shuffles a series." value
			/seed "Restart the sequence from the value" /secure "The same as without" /only "Pick one item of a series"`, (*Runtime).randomNative},
	}
}

func realNatives() []builtin {
	plain := func(f fmath.Func) nativeFunc {
		return func(_ *Runtime, a []Value) (Value, error) { return calc.Real(f, a[0].Number()) }
	}
	angular := func(name string, f fmath.Func) builtin {
		return builtin{name, `"Returns the ` + name + `, with the angle in degrees." value [number!] /radians "In radians"`, func(_ *Runtime, a []Value) (Value, error) {
			if a[1].True() {
				return calc.Real(f, a[0].Number())
			}
			return calc.Degrees(f, a[0].Number())
		}}
	}
	return []builtin{
		angular("sine", fmath.Sin), angular("cosine", fmath.Cos), angular("tangent", fmath.Tan),
		angular("arcsine", fmath.Asin), angular("arccosine", fmath.Acos), angular("arctangent", fmath.Atan),
		{"exp", `"Raises e to a power." power [number!]`, plain(fmath.Exp)},
		{"log-e", `"Returns the natural logarithm." value [number!]`, plain(fmath.Log)},
		{"log-10", `"Returns the logarithm to base 10." value [number!]`, plain(fmath.Log10)},
		{"log-2", `"Returns the logarithm to base 2." value [number!]`, plain(fmath.Log2)},
		{"square-root", `"Returns the square root." value [number!]`, func(_ *Runtime, a []Value) (Value, error) { return calc.SquareRoot(a[0].Number()) }},
		{"not", `"Tells whether a value is false or none." value`, func(_ *Runtime, a []Value) (Value, error) { return value.NewLogic(!a[0].True()), nil }},
		{"round", `"Rounds to the nearest integer, halves away from zero." n [number! money! time!]
			/even "Halves to even" /down "Towards zero" /half-down "Halves towards zero" /floor "Downwards" /ceiling "Upwards"
			/half-ceiling "Halves upwards" /to "To a multiple of scale, in its datatype" scale [number! money! time!]`, func(_ *Runtime, a []Value) (Value, error) {
			mode, scale := calc.Rounding(slices.IndexFunc(a[1:7], Value.True)+1), integer(1)
			if a[7].True() {
				scale = a[8]
			}
			return mode.Round(a[0], scale)
		}},
		{"mod", `"Returns the remainder that is not negative, but for rounding error." a [number! money! time!] b [number! money! time!]`, mod},
		{"modulo", `"Returns the remainder that is not negative, or zero if it is rounding error." a [number! money! time!] b [number! money! time!]`, nearMod},
		{"shift", `"Shifts bits to the right, keeping the sign." data [integer!] bits [integer!] /left "To the left" /logical "Ignore the sign"`, shift},
		{"as-pair", `"Makes a pair." x [number!] y [number!]`, func(r *Runtime, a []Value) (Value, error) { return toPair(a) }},
	}
}

func isZero(v Value) bool {
	switch v.Kind {
	case value.Char, value.Integer, value.Decimal, value.Money, value.Time:
		return v.Number() == 0
	case value.Pair:
		return v.Bits == 0
	}
	return v.Kind == value.Tuple && strings.Trim(v.Parts(), "\x00") == ""
}

func (r *Runtime) negate(a []Value) (Value, error) {
	switch v := a[0]; v.Kind {
	case value.Integer, value.Pair:
		return calc.Multiply.Apply(v, integer(-1))
	case value.Decimal, value.Money:
		v.Bits = math.Float64bits(0 - v.Dec())
		return v, nil
	case value.Time:
		return value.NewTime(-v.Duration()), nil
	case value.Bitset:
		return r.complement(a)
	}
	return Value{}, cannotUse("negate", a[0])
}

func (r *Runtime) complement(a []Value) (Value, error) {
	switch v := a[0]; v.Kind {
	case value.Logic:
		return value.NewLogic(!v.True()), nil
	case value.Integer, value.Decimal:
		n, err := calc.Integer(v.Number())
		return value.NewInteger(^n.Int()), err
	case value.Char, value.Tuple:
		return calc.Xor.Apply(v, integer(0xFF))
	case value.Bitset:
		return r.combineBitsets(v, v, func(x, _ byte) byte { return ^x })
	case value.Image:
		return r.mapUnits(v, func(_ int, pixel int32) int32 { return ^pixel })
	}
	return r.mapUnits(a[0], func(_ int, unit int32) int32 { return unit ^ 0xFF })
}

func floorMod(a, b Value) (Value, error) {
	rest, err := calc.Remainder.Apply(a, b)
	switch {
	case err != nil || rest.Number() >= 0:
		return rest, err
	case b.Number() < 0:
		return calc.Subtract.Apply(rest, b)
	}
	return calc.Add.Apply(rest, b)
}

// mod takes a remainder that only rounding error keeps from the divisor as just below zero.
func mod(_ *Runtime, a []Value) (Value, error) {
	rest, err := floorMod(a[0], a[1])
	if err != nil || rest.Kind != value.Decimal && rest.Kind != value.Money {
		return rest, err
	}
	size, divisor := math.Abs(a[0].Number()), math.Abs(a[1].Number())
	if 2*rest.Dec() > divisor && compare.Near(size+rest.Dec(), size+divisor) {
		rest.Bits = math.Float64bits(rest.Dec() - divisor)
	}
	return rest, nil
}

func nearMod(_ *Runtime, a []Value) (Value, error) {
	rest, err := floorMod(a[0], a[1])
	if err != nil || rest.Kind != value.Decimal && rest.Kind != value.Money {
		return rest, err
	}
	divisor := math.Abs(a[1].Number())
	if noise := max(math.Abs(a[0].Number()), divisor) * 1e-15; min(rest.Dec(), divisor-rest.Dec()) <= noise {
		rest.Bits = 0
	}
	return rest, nil
}

// shift goes the other way for a negative count. Losing bits on the left is an
// error unless it is logical.
func shift(_ *Runtime, a []Value) (Value, error) {
	n, count, left, logical := int64(a[0].Int()), int64(a[1].Int()), a[2].True(), a[3].True()
	if count < 0 {
		count, left = -count, !left
	}
	if count = min(count, 32); logical {
		n = int64(uint32(n))
	}
	if !left {
		return value.NewInteger(int32(n >> count)), nil
	}
	if n <<= count; !logical && n != int64(int32(n)) {
		return Value{}, value.Errorf(value.MathError, "overflow", "the shift loses bits").Mend("use shift/left/logical")
	}
	return value.NewInteger(int32(n)), nil
}

package host

import (
	"math"

	"github.com/rcimg/rcimg/internal/calc"
	"github.com/rcimg/rcimg/internal/compare"
	"github.com/rcimg/rcimg/internal/value"
)

// operator is the infix form of a function of two values.
type operator struct {
	name, prefix string
	shortcut     shortcut
}

func operators() []operator {
	return []operator{
		{"+", "add", plus}, {"-", "subtract", minus}, {"*", "multiply", times}, {"/", "divide", over},
		{"//", "remainder", modulo}, {"**", "power", 0},
		{"and", "and~", bitAnd}, {"or", "or~", bitOr}, {"xor", "xor~", bitXor},
		{"=", "equal?", equals}, {"<>", "not-equal?", differs}, {"!=", "not-equal?", differs},
		{"==", "strict-equal?", 0}, {"!==", "strict-not-equal?", 0}, {"=?", "same?", 0},
		{"<", "lesser?", below}, {">", "greater?", above}, {"<=", "lesser-or-equal?", atMost}, {">=", "greater-or-equal?", atLeast},
	}
}

func (op operator) make(prefix Value, err error) (Value, error) {
	f := *prefix.Func()
	f.Name, f.Code = op.name, &native{run: f.Code.(*native).run, shortcut: op.shortcut}
	return value.NewFunction(value.Op, &f), err
}

// shortcut is an operator's usual case, two integers or two decimals, done
// without the stack.
type shortcut uint8

const (
	plus shortcut = iota + 1
	minus
	times
	over
	modulo
	bitAnd
	bitOr
	bitXor
	equals
	differs
	below
	above
	atMost
	atLeast
)

// apply replaces a by the result. It reports false if the full function is needed.
func (s shortcut) apply(a, b *Value) bool {
	switch {
	case a.Kind != b.Kind:
		return false
	case a.Kind == value.Decimal:
		return s.decimals(a, a.Dec(), b.Dec())
	case a.Kind != value.Integer:
		return false
	}
	m, n := int64(int32(a.Bits)), int64(int32(b.Bits))
	switch s {
	case plus:
		m += n
	case minus:
		m -= n
	case times:
		m *= n
	case modulo:
		if n == 0 {
			return false
		}
		m %= n
	case bitAnd:
		m &= n
	case bitOr:
		m |= n
	case bitXor:
		m ^= n
	case equals:
		return setLogic(a, m == n)
	case differs:
		return setLogic(a, m != n)
	case below:
		return setLogic(a, m < n)
	case above:
		return setLogic(a, m > n)
	case atMost:
		return setLogic(a, m <= n)
	case atLeast:
		return setLogic(a, m >= n)
	default:
		return false
	}
	if m != int64(int32(m)) {
		return false
	}
	a.Bits = uint64(uint32(m))
	return true
}

func (s shortcut) decimals(result *Value, x, y float64) bool {
	switch s {
	case plus:
		x += y
	case minus:
		x -= y
	case times:
		x *= y
	case over:
		x /= y
	case below:
		return setLogic(result, x < y)
	case above:
		return setLogic(result, x > y)
	default:
		return false
	}
	if !(math.Abs(x) <= math.MaxFloat64) {
		return false
	}
	result.Bits = math.Float64bits(x)
	return true
}

func setLogic(v *Value, holds bool) bool {
	v.Kind, v.Bits = value.Logic, 0
	if holds {
		v.Bits = 1
	}
	return true
}

func comparisonActions() []builtin {
	equality := func(name, doc string, mode compare.Mode, want bool) builtin {
		return builtin{name, doc + " value1 value2", func(r *Runtime, a []Value) (Value, error) {
			left, right := a[0], a[1]
			if mode == compare.Loose {
				left, right = code(left, right), code(right, left)
			}
			equal, err := compare.Equal(r.budget, left, right, mode)
			return value.NewLogic((equal && !hasNaN(a)) == want), err
		}}
	}
	ordering := func(name, doc string, side int, orEqual bool) builtin {
		return builtin{name, doc + " value1 value2", func(r *Runtime, a []Value) (Value, error) {
			order, err := r.order(a[0], a[1])
			near := a[0].Kind.IsNumber() && a[1].Kind.IsNumber() && compare.Near(a[0].Number(), a[1].Number())
			return value.NewLogic(!hasNaN(a) && (order == side || orEqual && (order == 0 || near))), err
		}}
	}
	return []builtin{
		equality("equal?", `"Tells whether values are equal, ignoring letter case and rounding error."`, compare.Loose, true),
		equality("not-equal?", `"Tells whether values differ."`, compare.Loose, false),
		equality("strict-equal?", `"Tells whether values are exactly equal and of one datatype."`, compare.Strict, true),
		equality("strict-not-equal?", `"Tells whether values differ in any way."`, compare.Strict, false),
		ordering("lesser?", `"Tells whether the first value is below the second."`, -1, false),
		ordering("greater?", `"Tells whether the first value is above the second."`, 1, false),
		ordering("lesser-or-equal?", `"Tells whether the first value is at most the second."`, -1, true),
		ordering("greater-or-equal?", `"Tells whether the first value is at least the second."`, 1, true),
		{"same?", `"Tells whether two values are one and the same." value1 value2`, func(_ *Runtime, a []Value) (Value, error) {
			return value.NewLogic(compare.Same(a[0], a[1])), nil
		}},
		{"minimum min", `"Returns the lesser value." value1 value2`, func(r *Runtime, a []Value) (Value, error) { return r.extreme(a[0], a[1], -1) }},
		{"maximum max", `"Returns the greater value." value1 value2`, func(r *Runtime, a []Value) (Value, error) { return r.extreme(a[0], a[1], 1) }},
	}
}

func hasNaN(pair []Value) bool {
	return pair[0].Kind == value.Decimal && math.IsNaN(pair[0].Dec()) || pair[1].Kind == value.Decimal && math.IsNaN(pair[1].Dec())
}

// code returns a char! as its code if it is compared with a number or character.
func code(v, other Value) Value {
	if v.Kind == value.Char && (other.Kind == value.Char || other.Kind.IsNumber()) {
		return v.As(value.Integer)
	}
	return v
}

func (r *Runtime) order(a, b Value) (int, error) {
	if !compare.Ordered(a.Kind, b.Kind) {
		return 0, scriptError("expect-set", "cannot compare %s with %s", a.Kind.Phrase(), b.Kind.Phrase()).
			Mend("convert one of them; operators apply from left to right, so parentheses may be missing")
	}
	return compare.Order(r.budget, code(a, b), code(b, a), compare.Folded)
}

func (r *Runtime) extreme(a, b Value, side int) (Value, error) {
	if a.Kind == value.Pair && b.Kind == value.Pair {
		ax, ay := a.XY()
		bx, by := b.XY()
		if side < 0 {
			return value.NewPair(min(ax, bx), min(ay, by)), nil
		}
		return value.NewPair(max(ax, bx), max(ay, by)), nil
	}
	order, err := r.order(b, a)
	if order == side {
		return b, err
	}
	return a, err
}

// bitwise applies and, or or xor to two strings, binaries, images or bitsets.
// The shorter is padded with zeros.
func (r *Runtime) bitwise(op calc.Op, a, b Value) (Value, error) {
	if a.Kind != b.Kind || op < calc.And || a.Kind.IsBlock() || a.Kind == value.Vector {
		return Value{}, op.Mismatch(a, b)
	}
	if a.Kind == value.Bitset {
		return r.combineBitsets(a, b, func(x, y byte) byte { return byte(op.Bits(int64(x), int64(y))) })
	}
	if a.Len() < b.Len() {
		a, b = b, a
	}
	return r.mapUnits(a, func(i int, unit int32) int32 {
		if i >= b.Len() {
			return int32(op.Bits(int64(unit), 0))
		}
		return int32(op.Bits(int64(unit), int64(unitAt(b, b.Index()+i))))
	})
}

// mapUnits returns a copy of a string, binary or image with each unit changed.
func (r *Runtime) mapUnits(series Value, change func(i int, unit int32) int32) (Value, error) {
	twin, err := r.budget.Copy(series, series.Len())
	for i := 0; err == nil && i < twin.Len(); i++ {
		setUnit(twin, i, change(i, unitAt(twin, i)))
		err = r.budget.Poll()
	}
	return twin, err
}

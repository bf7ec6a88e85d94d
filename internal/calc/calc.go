// Package calc holds the arithmetic of ordinary Rebol code, in which overflow
// is an error.
package calc

import (
	"cmp"
	"math"
	"time"
	"unicode/utf8"

	"github.com/rcimg/rcimg/internal/value"
)

// Op is an operation on two values.
type Op uint8

// The operations.
const (
	Add Op = iota
	Subtract
	Multiply
	Divide
	Remainder
	And
	Or
	Xor
)

func (op Op) String() string {
	return [...]string{"add", "subtract", "multiply", "divide", "remainder", "and", "or", "xor"}[op]
}

// Apply returns a op b for any values but series.
func (op Op) Apply(a, b value.Value) (value.Value, error) {
	switch {
	case a.Kind == value.Integer && (b.Kind == value.Integer || b.Kind == value.Char):
		return op.integers(int64(a.Int()), int64(b.Int()))
	case a.Kind == value.Logic && b.Kind == value.Logic && op >= And:
		return value.NewLogic(op.Bits(int64(a.Int()), int64(b.Int())) != 0), nil
	case a.Kind == value.Char && (b.Kind == value.Char || b.Kind.IsNumber()):
		return op.chars(a, b)
	case a.Kind == value.Tuple && (b.Kind == value.Tuple || b.Kind.IsNumber()):
		return op.tuples(a, b)
	case a.Kind == value.Pair && (b.Kind == value.Pair || b.Kind.IsNumber()):
		return op.pairs(a, b)
	case a.Kind == value.Date && op <= Subtract:
		return op.dates(a, b)
	case op < And && isAmount(a.Kind) && (isAmount(b.Kind) || b.Kind == value.Char):
		return op.amounts(a, b)
	case (a.Kind.IsNumber() || a.Kind == value.Time && b.Kind == value.Date) &&
		(op == Add || op == Multiply) && (b.Kind == value.Pair || b.Kind == value.Tuple || b.Kind == value.Date):
		return op.Apply(b, a)
	}
	return value.Value{}, op.Mismatch(a, b)
}

func isAmount(k value.Kind) bool { return k.IsNumber() || k == value.Money || k == value.Time }

// Mismatch is the fault for operands that the operation does not take.
func (op Op) Mismatch(a, b value.Value) error {
	return value.Errorf(value.ScriptError, "cannot-use", "cannot use %s on %s and %s", op, a.Kind.Phrase(), b.Kind.Phrase()).
		Mend("convert one of them; operators apply from left to right, so parentheses may be missing")
}

// Overflow is the fault for a result that its datatype cannot hold.
func Overflow(k value.Kind) error {
	f := value.Errorf(value.MathError, "overflow", "the result is too large for %s", k.Phrase()).Mend("use smaller values")
	if k == value.Integer {
		f.Mend("use a decimal!, as in 1.0 * n, or rebcode, where integers wrap")
	}
	return f
}

func zeroDivide() error {
	return value.Errorf(value.MathError, "zero-divide", "division by zero").Mend("test the divisor first")
}

// Integer returns x, cut towards zero, as an integer!.
func Integer(x float64) (value.Value, error) {
	if !(math.MinInt32-1 < x && x < math.MaxInt32+1) {
		return value.Value{}, Overflow(value.Integer)
	}
	return value.NewInteger(int32(x)), nil
}

// Decimal returns x as a decimal!, unless it is infinite.
func Decimal(x float64) (value.Value, error) {
	if math.IsInf(x, 0) {
		return value.Value{}, Overflow(value.Decimal)
	}
	return value.NewDecimal(x), nil
}

// Money returns x as a money!, if it is finite.
func Money(currency string, x float64) (value.Value, error) {
	if math.IsNaN(x - x) {
		return value.Value{}, Overflow(value.Money)
	}
	return value.NewMoney(currency, x), nil
}

// Seconds returns a time! of x seconds.
func Seconds(x float64) (value.Value, error) {
	if !(math.Abs(x) < 1<<31) {
		return value.Value{}, Overflow(value.Time)
	}
	whole, fraction := math.Modf(x)
	return duration(time.Duration(whole)*time.Second + time.Duration(math.Round(fraction*1e9)))
}

func duration(d time.Duration) (value.Value, error) {
	if d.Abs() > value.MaxTime {
		return value.Value{}, Overflow(value.Time)
	}
	return value.NewTime(d), nil
}

// Date returns m as a date!, if it is in range.
func Date(m value.Moment) (value.Value, error) {
	if !m.Valid() {
		return value.Value{}, Overflow(value.Date)
	}
	return value.NewDate(m), nil
}

// Bits applies And, Or or Xor.
func (op Op) Bits(a, b int64) int64 {
	switch op {
	case And:
		return a & b
	case Or:
		return a | b
	}
	return a ^ b
}

// whole applies the operation, cutting a quotient towards zero.
func (op Op) whole(a, b int64) (int64, error) {
	switch {
	case op == Add:
		return a + b, nil
	case op == Subtract:
		return a - b, nil
	case op == Multiply:
		return a * b, nil
	case op >= And:
		return op.Bits(a, b), nil
	case b == 0:
		return 0, zeroDivide()
	case op == Divide:
		return a / b, nil
	}
	return a % b, nil
}

func (op Op) real(a, b float64) (float64, error) {
	switch {
	case op == Add:
		return a + b, nil
	case op == Subtract:
		return a - b, nil
	case op == Multiply:
		return float64(a * b), nil
	case op >= And:
		return float64(op.Bits(wrap(a), wrap(b))), nil
	case b == 0:
		return 0, zeroDivide()
	case op == Divide:
		return a / b, nil
	}
	return math.Mod(a, b), nil
}

// wrap returns the low 32 bits of x's whole part, alike on every processor.
func wrap(x float64) int64 {
	if x = math.Mod(x, 1<<32); math.IsNaN(x) {
		return 0
	}
	return int64(int32(int64(x)))
}

func (op Op) integers(a, b int64) (value.Value, error) {
	if op == Divide && b != 0 && a%b != 0 {
		return value.NewDecimal(float64(a) / float64(b)), nil
	}
	n, err := op.whole(a, b)
	if n != int64(int32(n)) {
		err = Overflow(value.Integer)
	}
	return value.NewInteger(int32(n)), err
}

// chars wraps within a byte, as Rebol 2 does, unless a is beyond one.
func (op Op) chars(a, b value.Value) (value.Value, error) {
	x, err := op.real(a.Number(), b.Number())
	c := rune(wrap(x))
	if a.Int() <= 0xFF {
		c &= 0xFF
	} else if !utf8.ValidRune(c) {
		err = Overflow(value.Char)
	}
	return value.NewChar(c), err
}

// tuples works part by part, and clamps each to a byte.
func (op Op) tuples(a, b value.Value) (value.Value, error) {
	parts := []byte(a.Parts())
	if b.Kind == value.Tuple {
		parts = append(parts, make([]byte, max(len(b.Parts())-len(parts), 0))...)
	}
	for i, part := range parts {
		y := b.Number()
		if b.Kind == value.Tuple {
			y = float64((b.Parts() + string(make([]byte, len(parts))))[i])
		}
		x, err := op.real(float64(part), y)
		if err != nil {
			return value.Value{}, err
		}
		if op >= And {
			x = float64(wrap(x) & 0xFF)
		}
		parts[i] = byte(wrap(settle(min(max(x, 0), 255))))
	}
	return value.NewTuple(parts...), nil
}

// settle moves a result that rounding error left just short of a whole number
// onto it, since the next step cuts it towards zero.
func settle(x float64) float64 {
	if near := math.Round(x); math.Abs(near-x) <= math.Abs(x)*1e-15 {
		return near
	}
	return x
}

// pairs works on x and y, and wraps.
func (op Op) pairs(a, b value.Value) (value.Value, error) {
	part := func(m, n int32) (int32, error) {
		if b.Kind == value.Decimal {
			x, err := op.real(float64(m), b.Dec())
			return int32(wrap(settle(x))), err
		}
		x, err := op.whole(int64(m), int64(n))
		return int32(x), err
	}
	ax, ay := a.XY()
	bx, by := b.XY()
	if b.Kind != value.Pair {
		by = bx
	}
	x, errX := part(ax, bx)
	y, errY := part(ay, by)
	return value.NewPair(x, y), cmp.Or(errX, errY)
}

// amounts covers decimals, money and times.
func (op Op) amounts(a, b value.Value) (value.Value, error) {
	if a.Kind == value.Time || b.Kind == value.Time {
		return op.times(a, b)
	}
	x, err := op.real(a.Number(), b.Number())
	// Infinities from rebcode pass through.
	if err == nil && math.IsInf(x, 0) && !math.IsInf(a.Number(), 0) && !math.IsInf(b.Number(), 0) {
		err = Overflow(value.Decimal)
	}
	if a.Kind != value.Money && b.Kind != value.Money {
		return value.NewDecimal(x), err
	}
	currency := ""
	for _, v := range []value.Value{a, b} {
		if v.Kind != value.Money || v.Currency() == "" {
			continue
		}
		if currency != "" && currency != v.Currency() {
			err = value.Errorf(value.ScriptError, "wrong-denom", "cannot mix %s and %s", currency, v.Currency()).Mend("convert one of them")
		}
		currency = v.Currency()
	}
	if err != nil {
		return value.Value{}, err
	}
	return Money(currency, x)
}

func (op Op) times(a, b value.Value) (value.Value, error) {
	both := a.Kind == b.Kind
	if a.Kind == value.Money || b.Kind == value.Money || op == Multiply && both || op == Divide && a.Kind != value.Time {
		return value.Value{}, op.Mismatch(a, b)
	}
	if op == Multiply || op == Divide {
		x, err := op.real(a.Number(), b.Number())
		if both || err != nil {
			return value.NewDecimal(x), err
		}
		return Seconds(x)
	}
	a, errA := asTime(a)
	b, errB := asTime(b)
	d, err := op.whole(int64(a.Duration()), int64(b.Duration()))
	if err = cmp.Or(errA, errB, err); err != nil {
		return value.Value{}, err
	}
	return duration(time.Duration(d))
}

func asTime(v value.Value) (value.Value, error) {
	if v.Kind == value.Time {
		return v, nil
	}
	return Seconds(v.Number())
}

func (op Op) dates(a, b value.Value) (value.Value, error) {
	const day = 24 * 60 * 60
	m, sign := a.Moment(), int64(1)
	if op == Subtract {
		sign = -1
	}
	switch {
	case b.Kind == value.Date && op == Subtract:
		return value.NewInteger(int32((m.Day().Wall.Unix() - b.Moment().Day().Wall.Unix()) / day)), nil
	case b.Kind == value.Integer:
		m.Wall = time.Unix(m.Wall.Unix()+sign*int64(b.Int())*day, int64(m.Wall.Nanosecond())).UTC()
	case b.Kind == value.Time:
		m.Wall, m.HasTime = m.Wall.Add(time.Duration(sign)*b.Duration()), true
	default:
		return value.Value{}, op.Mismatch(a, b)
	}
	return Date(m)
}

package value

import (
	"math"
	"time"
)

// NewMoney returns a money! with a currency of up to three letters, or none.
// Dec returns its amount.
func NewMoney(currency string, amount float64) Value {
	return Value{Kind: Money, Bits: math.Float64bits(amount), ref: currency}
}

// Currency returns the letters before the dollar sign of a money!.
func (v Value) Currency() string { return v.ref.(string) }

// MaxTime is the longest time!: as many seconds as an integer! counts.
const MaxTime = 1<<31*time.Second - 1

// NewTime returns a time!.
func NewTime(d time.Duration) Value { return Value{Kind: Time, Bits: uint64(d)} }

// Duration returns the content of a time!.
func (v Value) Duration() time.Duration { return time.Duration(v.Bits) }

// Moment is the content of a date!.
type Moment struct {
	Wall    time.Time     // the date and time as written, held as if in UTC
	Zone    time.Duration // how far the clock is ahead of UTC
	HasTime bool
}

// MaxYear is the last year of a date!. The first is 0.
const MaxYear = 16383

// MomentOf returns midnight of the given day, if there is such a day.
func MomentOf(year, month, day int) (m Moment, ok bool) {
	m.Wall = time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return m, m.Valid() && int(m.Wall.Month()) == month && m.Wall.Day() == day
}

// Valid reports whether a date! can hold the moment.
func (m Moment) Valid() bool {
	return m.Wall.Year() >= 0 && m.Wall.Year() <= MaxYear && m.Zone.Abs() < 16*time.Hour
}

// Day returns the date alone.
func (m Moment) Day() Moment { return Moment{Wall: m.Wall.Truncate(24 * time.Hour)} }

// Clock returns the time since midnight.
func (m Moment) Clock() time.Duration { return m.Wall.Sub(m.Day().Wall) }

// UTC returns the instant that the moment names.
func (m Moment) UTC() time.Time { return m.Wall.Add(-m.Zone) }

// NewDate returns a date!.
func NewDate(m Moment) Value { return Value{Kind: Date, ref: m} }

// Moment returns the content of a date!.
func (v Value) Moment() Moment { return v.ref.(Moment) }

// NewBitset returns a bitset! that owns bits, lowest bit first. Bytes returns them.
func NewBitset(bits []byte) Value { return Value{Kind: Bitset, ref: &Bytes{Items: bits}} }

// Contains reports whether a bitset! holds c. Characters past its end follow its
// last bit, so that the complement of a set holds the rest of Unicode.
func (v Value) Contains(c rune) bool {
	bits := v.Bytes().Items
	if c < 0 || len(bits) == 0 {
		return false
	}
	if int(c>>3) >= len(bits) {
		return bits[len(bits)-1]>>7 != 0
	}
	return bits[c>>3]>>(c&7)&1 != 0
}

// True reports whether v counts as true in ordinary code: all but none and false.
func (v Value) True() bool { return v.Kind != None && (v.Kind != Logic || v.Int() != 0) }

// IsNumber reports whether the kind is integer! or decimal!.
func (k Kind) IsNumber() bool { return k == Integer || k == Decimal }

// IsPath reports whether the kind is one of the three forms of path.
func (k Kind) IsPath() bool { return Path <= k && k <= LitPath }

// Number returns the size of a char!, integer!, decimal! or money!, or the
// seconds of a time!.
func (v Value) Number() float64 {
	switch v.Kind {
	case Decimal, Money:
		return v.Dec()
	case Time:
		return float64(v.Duration()) / 1e9
	}
	return float64(v.Int())
}

// As returns v as another kind of the same family.
func (v Value) As(k Kind) Value {
	v.Kind = k
	return v
}

// Chars returns a string's characters from its position on, without copying.
func (v Value) Chars() []rune { return from(v.Runes().Items, v.Index()) }

// Octets returns a binary's bytes from its position on, without copying.
func (v Value) Octets() []byte { return from(v.Bytes().Items, v.Index()) }

// NewText returns any kind of text, which owns chars.
func NewText(k Kind, chars []rune) Value { return NewSeries(k, &Runes{Items: chars}) }

// Item returns item i of a series, counted from its head, as ordinary code sees it.
func (v Value) Item(i int) Value {
	switch {
	case v.Kind.IsBlock():
		return v.Values().Items[i]
	case v.Kind.IsText():
		return NewChar(v.Runes().Items[i])
	case v.Kind == Binary:
		return NewInteger(int32(v.Bytes().Items[i]))
	case v.Kind == Image:
		return NewTuple(v.Image().Bytes()[4*i:][:4]...)
	case v.Vector().Element().Decimal():
		return NewDecimal(v.Vector().Decimals()[i])
	}
	return NewInteger(v.Vector().Integers()[i])
}

// Size returns the sides of an image! from its position on: its whole rows, or
// one short row.
func (v Value) Size() (width, height int) {
	width, n := v.Image().Width(), v.Len()
	if 0 < n && n < width {
		return n, 1
	}
	return width, n / max(width, 1)
}

// Fields returns the variables of an object, without self.
func (c *Context) Fields() []*Binding {
	if len(c.Words) > 0 && c.Words[0].Symbol.Value() == "self" {
		return c.Words[1:]
	}
	return c.Words
}

// TooDeep is the fault for values that are nested beyond a limit.
func TooDeep(limit int) *Fault {
	return Errorf(InternalError, "stack-overflow", "values are nested more than %d deep", limit).Mend("flatten them")
}

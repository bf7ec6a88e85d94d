// Package value defines the values that scripts and rebcode share, with the
// errors and the budget of a run.
package value

import (
	"math"

	"github.com/rcimg/rcimg/internal/list"
	"github.com/rcimg/rcimg/series"
)

// Value is any Rebol value. The zero Value is unset.
//
// Arithmetic, in the interpreter and in native code, writes only Kind and Bits.
// A number may therefore carry a stale reference: never compare Values with ==.
type Value struct {
	Kind    Kind
	NewLine bool // the value starts a line when its block is molded
	Pos     Pos  // where the value was written; it travels into generated code
	// Bits holds a number, or the zero-based position in a series. For logic!,
	// char! and integer! only the low 32 bits count.
	Bits uint64
	ref  any // the kind fixes its type; the accessors below assert it
}

// The storage of blocks, strings and binaries.
type (
	Values = list.List[Value]
	Runes  = list.List[rune]
	Bytes  = list.List[byte]
)

// Storage is what all positions in one series share.
type Storage interface {
	Len() int
	// Splice replaces drop items, from item at on, by add blank ones.
	Splice(at, drop, add int)
}

// NewNone returns none.
func NewNone() Value { return Value{Kind: None} }

// NewLogic returns true or false.
func NewLogic(b bool) Value {
	if b {
		return Value{Kind: Logic, Bits: 1}
	}
	return Value{Kind: Logic}
}

// NewInteger returns an integer!.
func NewInteger(n int32) Value { return Value{Kind: Integer, Bits: uint64(uint32(n))} }

// NewChar returns a char!.
func NewChar(c rune) Value { return Value{Kind: Char, Bits: uint64(uint32(c))} }

// NewDecimal returns a decimal!.
func NewDecimal(x float64) Value { return Value{Kind: Decimal, Bits: math.Float64bits(x)} }

// NewPair returns a pair!.
func NewPair(x, y int32) Value {
	return Value{Kind: Pair, Bits: uint64(uint32(x)) | uint64(uint32(y))<<32}
}

// NewTuple returns a tuple! of the given parts.
func NewTuple(parts ...byte) Value { return Value{Kind: Tuple, ref: string(parts)} }

// NewDatatype returns the datatype! that stands for k.
func NewDatatype(k Kind) Value { return Value{Kind: Datatype, Bits: uint64(k)} }

// NewSeries returns the head of s, which must be the storage that k calls for.
func NewSeries(k Kind, s Storage) Value { return Value{Kind: k, ref: s} }

// NewBlock returns a block! that owns items.
func NewBlock(items ...Value) Value { return NewSeries(Block, &Values{Items: items}) }

// NewString returns a string!.
func NewString(s string) Value { return NewSeries(String, &Runes{Items: []rune(s)}) }

// NewBinary returns a binary! that owns b.
func NewBinary(b []byte) Value { return NewSeries(Binary, &Bytes{Items: b}) }

// Int returns the number in a logic!, char! or integer!.
func (v Value) Int() int32 { return int32(v.Bits) }

// Dec returns the number in a decimal!.
func (v Value) Dec() float64 { return math.Float64frombits(v.Bits) }

// DecimalBits returns the bits of x as a script may see them. All NaNs look alike, since
// processors and engines give them different signs and payloads.
func DecimalBits(x float64) uint64 {
	if math.IsNaN(x) {
		return 0x7FF8 << 48
	}
	return math.Float64bits(x)
}

// XY returns the parts of a pair!.
func (v Value) XY() (x, y int32) { return int32(v.Bits), int32(v.Bits >> 32) }

// Parts returns the bytes of a tuple!.
func (v Value) Parts() string { return v.ref.(string) }

// Pixel returns a tuple! as AARRGGBB. Only three or four parts make a colour.
func (v Value) Pixel() (pixel int32, ok bool) {
	if v.Kind != Tuple {
		return 0, false
	}
	p := v.Parts()
	if len(p) != 3 && len(p) != 4 {
		return 0, false
	}
	p += "\xFF"
	return int32(p[3])<<24 | int32(p[0])<<16 | int32(p[1])<<8 | int32(p[2]), true
}

// Storage returns what the series v shares with its other positions.
func (v Value) Storage() Storage { return v.ref.(Storage) }

// Values returns the storage of any kind of block.
func (v Value) Values() *Values { return v.ref.(*Values) }

// Runes returns the storage of any kind of text.
func (v Value) Runes() *Runes { return v.ref.(*Runes) }

// Bytes returns the storage of a binary!.
func (v Value) Bytes() *Bytes { return v.ref.(*Bytes) }

// Image returns the storage of an image!.
func (v Value) Image() *series.Image { return v.ref.(*series.Image) }

// Vector returns the storage of a vector!.
func (v Value) Vector() *series.Vector { return v.ref.(*series.Vector) }

// Index returns the zero-based position of a series. It may lie past the tail.
func (v Value) Index() int { return int(int32(v.Bits)) }

// At returns the series v at another zero-based position.
func (v Value) At(index int) Value {
	v.Bits = uint64(uint32(index))
	return v
}

// Len returns the number of items from a series' position on.
func (v Value) Len() int { return max(v.Storage().Len()-v.Index(), 0) }

// Items returns a block's values from its position on, without copying.
func (v Value) Items() []Value { return from(v.Values().Items, v.Index()) }

// Text returns a string's characters from its position on.
func (v Value) Text() string { return string(from(v.Runes().Items, v.Index())) }

func from[T any](items []T, index int) []T { return items[min(index, len(items)):] }

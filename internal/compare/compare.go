// Package compare holds Rebol's equality and order of values.
package compare

import (
	"bytes"
	"cmp"
	"math"
	"strings"
	"unicode"

	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
)

// Mode says which differences count.
type Mode uint8

// The modes.
const (
	// Loose is =: letter case, the kind of number or word, and the last few bits
	// of a decimal are ignored.
	Loose Mode = iota
	// Folded is the order of < and sort: Loose, but with exact numbers.
	Folded
	// Cased is that of /case refinements: Folded, but letter case counts.
	Cased
	// Strict is ==: datatypes and bindings count too.
	Strict
)

// Equal reports whether a and b are equal. Blocks that contain themselves are
// equal if no difference can be reached.
func Equal(budget *value.Budget, a, b value.Value, mode Mode) (bool, error) {
	if a.Kind != b.Kind && (mode == Strict || family(a.Kind) != family(b.Kind)) ||
		a.Kind.IsSeries() && a.Len() != b.Len() {
		return false, nil
	}
	order, err := Order(budget, a, b, mode)
	return order == 0 && err == nil, err
}

// Order returns -1, 0 or 1 as a comes before, with or after b. Values that have
// nothing in common are ordered by datatype.
func Order(budget *value.Budget, a, b value.Value, mode Mode) (int, error) {
	c := comparison{budget: budget, mode: mode}
	order := c.order(a, b)
	return order, c.err
}

// Ordered reports whether < makes sense between the kinds.
func Ordered(a, b value.Kind) bool {
	numeric := func(k value.Kind) bool { return value.Char <= k && k <= value.Money }
	return numeric(a) && numeric(b) ||
		family(a) == family(b) && (a.IsSeries() || a.IsWord() || value.Pair <= a && a <= value.Date)
}

// Same reports whether a and b are one value: for series, the same position in
// the same storage.
func Same(a, b value.Value) bool {
	switch {
	case a.Kind.IsWord() && b.Kind.IsWord():
		return a.Word().Name == b.Word().Name && a.Word().Slot == b.Word().Slot &&
			(a.Kind == value.Refinement) == (b.Kind == value.Refinement)
	case a.Kind != b.Kind:
		return false
	case a.Kind.IsSeries():
		return a.Storage() == b.Storage() && a.Index() == b.Index()
	}
	switch a.Kind {
	case value.Decimal:
		return value.DecimalBits(a.Dec()) == value.DecimalBits(b.Dec())
	case value.Date:
		return a.Moment() == b.Moment()
	case value.Bitset:
		return a.Bytes() == b.Bytes()
	case value.Object:
		return a.Context() == b.Context()
	}
	c := comparison{mode: Strict}
	return c.order(a, b) == 0
}

// Hash returns a number that is the same for values that are equal when Folded.
func Hash(v value.Value) uint64 {
	h := uint64(family(v.Kind))
	mix := func(n uint64) { h = (h ^ n) * 0x100000001B3 }
	switch {
	case v.Kind == value.Char:
		mix(uint64(Fold(v.Int())))
	case v.Kind.IsNumber() || v.Kind == value.Money:
		mix(value.DecimalBits(v.Number() + 0))
	case v.Kind == value.Pair || v.Kind == value.Time:
		mix(v.Bits)
	case v.Kind == value.Tuple:
		for _, part := range []byte(strings.TrimRight(v.Parts(), "\x00")) {
			mix(uint64(part))
		}
	case v.Kind.IsWord():
		for _, c := range v.Word().Symbol.Value() {
			mix(uint64(c))
		}
	case v.Kind.IsSeries():
		const enough = 64
		for i := range min(v.Len(), enough) {
			if item := v.Item(v.Index() + i); !item.Kind.IsSeries() {
				mix(Hash(item))
			}
		}
	}
	return h
}

// Fold returns the character that stands for c in either letter case.
func Fold(c rune) rune { return unicode.ToLower(c) }

func family(k value.Kind) value.Kind {
	switch {
	case k.IsWord():
		return value.Word
	case k == value.Decimal || k == value.Money:
		return value.Integer
	}
	return k
}

type comparison struct {
	budget *value.Budget
	mode   Mode
	depth  int
	nested int
	met    map[[2]place]bool
	err    error
}

// place is a position in a block, or an object.
type place struct {
	container any
	index     int
}

func (c *comparison) order(a, b value.Value) int {
	switch {
	case a.Kind != b.Kind && (c.mode == Strict || family(a.Kind) != family(b.Kind)):
		return cmp.Compare(a.Kind, b.Kind)
	case a.Kind.IsSeries():
		return c.series(a, b)
	case a.Kind.IsWord():
		return c.words(a.Word(), b.Word())
	case a.Kind.IsFunction():
		return distinct(a.Func() != b.Func(), strings.Compare(a.Func().Name, b.Func().Name))
	}
	switch a.Kind {
	case value.Logic:
		return cmp.Compare(a.Int(), b.Int())
	case value.Char:
		return c.chars(a.Int(), b.Int())
	case value.Integer, value.Decimal, value.Money:
		if c.mode == Loose && Near(a.Number(), b.Number()) {
			return 0
		}
		return cmp.Compare(a.Number(), b.Number())
	case value.Pair:
		ax, ay := a.XY()
		bx, by := b.XY()
		return cmp.Or(cmp.Compare(ay, by), cmp.Compare(ax, bx))
	case value.Tuple:
		return strings.Compare(strings.TrimRight(a.Parts(), "\x00"), strings.TrimRight(b.Parts(), "\x00"))
	case value.Time, value.Datatype:
		return cmp.Compare(int64(a.Bits), int64(b.Bits))
	case value.Date:
		return c.dates(a.Moment(), b.Moment())
	case value.Bitset:
		return bytes.Compare(a.Bytes().Items, b.Bytes().Items)
	case value.Object:
		return c.objects(a.Context(), b.Context())
	case value.Error:
		return distinct(a.Fault() != b.Fault(), strings.Compare(a.Fault().Message, b.Fault().Message))
	}
	return 0
}

// distinct returns order, made nonzero if the values differ.
func distinct(differ bool, order int) int {
	if differ && order == 0 {
		return 1
	}
	return order
}

// Near reports whether two numbers differ by rounding error at most.
func Near(x, y float64) bool {
	const ulps = 10
	apart := int64(math.Float64bits(x) - math.Float64bits(y))
	return x == y || -ulps <= apart && apart <= ulps && max(math.Abs(x), math.Abs(y)) <= math.MaxFloat64
}

func (c *comparison) chars(a, b rune) int {
	if c.mode < Cased && a != b {
		a, b = Fold(a), Fold(b)
	}
	return cmp.Compare(a, b)
}

func (c *comparison) words(a, b *value.Binding) int {
	switch {
	case c.mode >= Cased:
		return distinct(c.mode == Strict && c.depth == 0 && a.Slot != b.Slot, strings.Compare(a.Name, b.Name))
	case a.Symbol == b.Symbol:
		return 0
	}
	return strings.Compare(a.Symbol.Value(), b.Symbol.Value())
}

// dates compares days alone if either has no time.
func (c *comparison) dates(a, b value.Moment) int {
	if !a.HasTime || !b.HasTime {
		a, b = a.Day(), b.Day()
	}
	return distinct(c.mode == Strict && a.Zone != b.Zone, a.UTC().Compare(b.UTC()))
}

func (c *comparison) series(a, b value.Value) int {
	if a.Storage() == b.Storage() && a.Index() == b.Index() {
		return 0
	}
	if a.Kind == value.Image && a.Image().Width() != b.Image().Width() {
		return cmp.Compare(a.Image().Width(), b.Image().Width())
	}
	if a.Kind.IsBlock() && !c.enter(place{a.Storage(), a.Index()}, place{b.Storage(), b.Index()}) {
		return 0
	}
	order := 0
	for i, n := 0, min(a.Len(), b.Len()); i < n && order == 0 && c.going(); i++ {
		if a.Kind == value.Image {
			order = cmp.Compare(a.Image().At(a.Index()+i), b.Image().At(b.Index()+i))
		} else {
			order = c.order(a.Item(a.Index()+i), b.Item(b.Index()+i))
		}
	}
	if a.Kind.IsBlock() {
		c.depth--
	}
	return cmp.Or(order, cmp.Compare(a.Len(), b.Len()))
}

func (c *comparison) objects(a, b *value.Context) int {
	if a == b || !c.enter(place{container: a}, place{container: b}) {
		return 0
	}
	left, right := a.Fields(), b.Fields()
	order := cmp.Compare(len(left), len(right))
	for i := 0; i < len(left) && order == 0 && c.going(); i++ {
		if order = c.words(left[i], right[i]); order == 0 {
			order = c.order(*left[i].Slot, *right[i].Slot)
		}
	}
	c.depth--
	return order
}

func (c *comparison) going() bool {
	if c.err == nil {
		c.err = c.budget.Poll()
	}
	return c.err == nil
}

// enter reports whether two containers need comparing. A pair that was met
// before does not: it was equal, or is being compared further out.
func (c *comparison) enter(a, b place) bool {
	const unrecorded, entrySize = 64, 128
	if c.nested++; c.nested > unrecorded {
		if c.met == nil {
			c.met = map[[2]place]bool{}
		}
		if c.met[[2]place{a, b}] {
			return false
		}
		c.met[[2]place{a, b}] = true
		c.err = c.budget.Afford(int64(len(c.met)) * entrySize)
	}
	if c.depth >= syntax.MaxNesting {
		c.err = value.TooDeep(syntax.MaxNesting)
	}
	if c.err == nil {
		c.depth++
	}
	return c.err == nil
}

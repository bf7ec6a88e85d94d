package host

import (
	"unicode/utf8"

	"github.com/rcimg/rcimg/internal/calc"
	"github.com/rcimg/rcimg/internal/compare"
	"github.com/rcimg/rcimg/internal/value"
)

func setNatives() []builtin {
	const options = ` /case "Letter case counts" /skip "In records of a size" size [integer!]`
	// keep says which items stay, by whether the first and the second set have them.
	operation := func(name, doc, types string, keep func(x, y byte) byte) builtin {
		return builtin{name, doc + " set1 [" + types + "] set2 [" + types + "]" + options, func(r *Runtime, a []Value) (Value, error) {
			return r.combine(a[0], a[1], a[2].True(), a[4], keep)
		}}
	}
	either := func(x, y byte) byte { return x | y }
	return []builtin{
		operation("union", `"Returns the items of either set."`, "series! bitset!", either),
		operation("intersect", `"Returns the items of both sets."`, "series! bitset!", func(x, y byte) byte { return x & y }),
		operation("exclude", `"Returns the items of the first set only."`, "series! bitset!", func(x, y byte) byte { return x &^ y }),
		operation("difference", `"Returns the items of just one set, or the time between dates."`, "series! bitset! date!", func(x, y byte) byte { return x ^ y }),
		{"unique", `"Returns a set without its repeats." set [series! bitset!]` + options, func(r *Runtime, a []Value) (Value, error) {
			return r.combine(a[0], a[0], a[1].True(), a[3], either)
		}},
		{"charset", `"Makes a bitset of characters." chars [string! block! char!]`, func(r *Runtime, a []Value) (Value, error) { return r.toBitset(a[0]) }},
	}
}

// members finds the first items of records by their hashes.
type members struct {
	r     *Runtime
	mode  compare.Mode
	items map[uint64][]Value
}

// has reports whether v is a member, and makes it one if add is set.
func (m members) has(v Value, add bool) (bool, error) {
	hash := compare.Hash(v)
	for _, member := range m.items[hash] {
		if err := m.r.budget.Poll(); err != nil {
			return false, err
		}
		if equal, err := compare.Equal(m.r.budget, member, v, m.mode); equal || err != nil {
			return equal, err
		}
	}
	if add {
		m.items[hash] = append(m.items[hash], v)
	}
	return false, m.r.budget.Poll()
}

func (r *Runtime) combine(a, b Value, cased bool, skip Value, keep func(x, y byte) byte) (Value, error) {
	size := copies(skip)
	switch {
	case a.Kind != b.Kind && !(a.Kind.IsBlock() && b.Kind.IsBlock()) && !(a.Kind.IsText() && b.Kind.IsText()), a.Kind > value.Binary:
		return Value{}, invalidArg(b, "give two blocks, strings, binaries or bitsets")
	case a.Kind == value.Date:
		return calc.Seconds(a.Moment().UTC().Sub(b.Moment().UTC()).Seconds())
	case a.Kind == value.Bitset:
		return r.combineBitsets(a, b, keep)
	case size < 1:
		return Value{}, outOfRange(skip, "a record has at least one item")
	}
	const entrySize = 256
	result, err := r.budget.Copy(a, 0)
	if err == nil && a.Kind.IsBlock() {
		err = r.budget.Afford(entrySize * (int64(a.Len()) + int64(b.Len())))
	}
	records := func(set Value, visit func(record Value) error) {
		for ; err == nil && set.Len() > 0; set = skipped(set, size) {
			err = visit(set)
		}
	}
	newSet := func() members { return members{r, caseMode(cased), map[uint64][]Value{}} }
	second, seen := newSet(), newSet()
	records(b, func(record Value) error {
		_, err := second.has(record.Item(record.Index()), true)
		return err
	})
	for i, set := range []Value{a, b} {
		records(set, func(record Value) error {
			item := record.Item(record.Index())
			inSecond, err := second.has(item, false)
			if repeated, err := seen.has(item, true); repeated || err != nil {
				return err
			}
			// What the second set adds to those seen is not in the first.
			if err == nil && keep(byte(1-i), byte(value.NewLogic(inSecond).Int())) != 0 {
				_, err = r.splice(result.At(result.Len()), 0, record, int(min(size, int64(record.Len()))), 1)
			}
			return err
		})
	}
	return result, err
}

// beyond returns the byte that stands for the characters past a bitset's end.
func beyond(bits []byte) byte {
	if len(bits) == 0 {
		return 0
	}
	return -(bits[len(bits)-1] >> 7)
}

// widen lengthens a bitset to n bytes without changing its members.
func (r *Runtime) widen(set Value, n int) error {
	list := set.Bytes()
	if n <= list.Len() {
		return nil
	}
	err := r.budget.Grow(set.As(value.Binary), int64(n-list.Len()))
	for fill := beyond(list.Items); err == nil && list.Len() < n; {
		list.Items = append(list.Items, fill)
	}
	return err
}

func (r *Runtime) combineBitsets(a, b Value, combine func(x, y byte) byte) (Value, error) {
	twin, err := r.budget.Copy(a.As(value.Binary), a.Bytes().Len())
	if err == nil {
		err = r.widen(twin, b.Bytes().Len())
	}
	if err != nil {
		return Value{}, err
	}
	bits, other := twin.Bytes().Items, b.Bytes().Items
	for i := range bits {
		y := beyond(other)
		if i < len(other) {
			y = other[i]
		}
		bits[i] = combine(bits[i], y)
	}
	return twin.As(value.Bitset), nil
}

func (r *Runtime) toBitset(spec Value) (Value, error) {
	const usual, largest = 32, utf8.MaxRune/8 + 2
	if spec.Kind == value.Binary {
		twin, err := r.budget.Copy(spec, largest)
		return twin.As(value.Bitset), err
	}
	set := value.NewBitset(nil)
	err := r.widen(set, usual)
	if err == nil && spec.Kind != value.Integer {
		err = r.changeBits(set, spec, true)
	}
	return set, err
}

// eachRange visits the characters of a char!, code, string, or block of those
// with ranges such as #"a" - #"z".
func (r *Runtime) eachRange(spec Value, visit func(low, high rune) error) (err error) {
	isCode := func(v Value) bool {
		return (v.Kind == value.Char || v.Kind == value.Integer) && 0 <= v.Int() && v.Int() <= utf8.MaxRune
	}
	items := itemsOrSelf(spec)
	for i := 0; i < len(items) && err == nil; i++ {
		switch item := items[i]; {
		case isCode(item) && i+2 < len(items) && items[i+1].Is("-") && isCode(items[i+2]):
			err = visit(item.Int(), items[i+2].Int())
			i += 2
		case isCode(item):
			err = visit(item.Int(), item.Int())
		case item.Kind.IsText() || item.Kind == value.Binary:
			for k := 0; k < item.Len() && err == nil; k++ {
				c := min(max(unitAt(item, item.Index()+k), 0), utf8.MaxRune)
				err = visit(c, c)
			}
		default:
			err = invalidArg(item, `give characters, strings or ranges such as #"a" - #"z"`)
		}
	}
	return err
}

// changeBits adds characters to a bitset, or takes them out. A range that ends
// at 255 covers the rest of Unicode, as it covers the bytes of UTF-8 in Rebol 2.
func (r *Runtime) changeBits(set, spec Value, member bool) error {
	return r.eachRange(spec, func(low, high rune) error {
		size := int(high+1)/8 + 1
		if low < high && high == 0xFF {
			size--
		}
		if err := r.widen(set, size); err != nil {
			return err
		}
		for c, bits := low, set.Bytes().Items; c <= high; c++ {
			if bits[c>>3] &^= 1 << (c & 7); member {
				bits[c>>3] |= 1 << (c & 7)
			}
		}
		return r.budget.Poll()
	})
}

// findBits returns true if a bitset has all the given characters, else none.
func (r *Runtime) findBits(set, spec Value) (Value, error) {
	result := truth
	err := r.eachRange(spec, func(low, high rune) error {
		for c := low; c <= high; c++ {
			if !set.Contains(c) {
				result = none
			}
		}
		return r.budget.Poll()
	})
	return result, err
}

package host

import (
	"fmt"
	"strings"

	"github.com/rcimg/rcimg/internal/value"
)

func seriesActions() []builtin {
	const series = " series [series!]"
	query := func(answer func(s Value) Value) nativeFunc {
		return func(_ *Runtime, a []Value) (Value, error) { return answer(a[0]), nil }
	}
	actions := []builtin{
		{"head", `"Returns a series at its head."` + series, query(func(s Value) Value { return s.At(0) })},
		{"tail", `"Returns a series just past its last item."` + series, query(func(s Value) Value { return s.At(s.Storage().Len()) })},
		{"next", `"Returns a series at its next position."` + series, query(func(s Value) Value { return skipped(s, 1) })},
		{"back", `"Returns a series at its previous position."` + series, query(func(s Value) Value { return skipped(s, -1) })},
		{"head?", `"Tells whether a series is at its head."` + series, query(func(s Value) Value { return value.NewLogic(s.Index() == 0) })},
		{"tail? empty?", `"Tells whether a series has no items left."` + series, query(func(s Value) Value { return value.NewLogic(s.Len() == 0) })},
		{"index?", `"Returns a series' position, from 1."` + series + ` /xy "In an image, as a pair from 0x0"`, func(_ *Runtime, a []Value) (Value, error) {
			if a[1].True() && a[0].Kind == value.Image {
				width := max(a[0].Image().Width(), 1)
				return value.NewPair(int32(a[0].Index()%width), int32(a[0].Index()/width)), nil
			}
			return integer(a[0].Index() + 1), nil
		}},
		{"length?", `"Returns the number of items left." series [series! tuple! bitset!]`, query(length)},
		{"skip", `"Returns a series moved by a number of items."` + series + ` offset [number! logic! pair!]`, func(_ *Runtime, a []Value) (Value, error) {
			n, err := offset(a[0], a[1], false)
			return skipped(a[0], n), err
		}},
		{"at", `"Returns a series at an index, counted from its position."` + series + ` index [number! logic! pair!]`, func(_ *Runtime, a []Value) (Value, error) {
			n, err := offset(a[0], a[1], true)
			return skipped(a[0], n), err
		}},
		{"pick", `"Returns the item at an index, or none." series ` + pickable + ` index [number! logic! pair!]`, (*Runtime).pick},
		{"poke", `"Changes the item at an index, and returns the series." series [series! pair! tuple! time! date!] index [number! logic! pair!] value [any-type!]`, (*Runtime).poke},
		{"last", `"Returns the last item." series [series! tuple!]`, func(r *Runtime, a []Value) (Value, error) {
			return r.ordinal("last", a[0], int(length(a[0]).Int()))
		}},
		{"copy cp", `"Returns a copy from a series' position on." value [series! bitset!]
			/part "Up to a length or position" range [number! series! pair!] /deep "Copy the series in it too"`, (*Runtime).copyNative},
	}
	for i, name := range strings.Fields("first second third fourth fifth sixth seventh eighth ninth tenth") {
		actions = append(actions, builtin{name, fmt.Sprintf(`"Returns the %s item." series %s`, name, pickable),
			func(r *Runtime, a []Value) (Value, error) { return r.ordinal(name, a[0], i+1) }})
	}
	return actions
}

const pickable = "[series! pair! tuple! money! time! date! object! any-function!]"

func length(v Value) Value {
	switch v.Kind {
	case value.Tuple:
		return integer(len(v.Parts()))
	case value.Bitset:
		return integer(8 * v.Bytes().Len())
	}
	return integer(v.Len())
}

// offset returns how far an offset, or an index that counts from 1, is from a
// series' position. True is the first item and false the second.
func offset(series, n Value, isIndex bool) (int64, error) {
	switch {
	case n.Kind == value.Logic:
		return int64(1 - n.Int()), nil
	case n.Kind == value.Pair && series.Kind == value.Image:
		x, y := n.XY()
		return int64(y)*int64(series.Image().Width()) + int64(x), nil
	case n.Kind == value.Pair:
		return 0, invalidArg(n, "only an image has a position as a pair")
	case isIndex && count(n) > 0:
		return count(n) - 1, nil
	}
	return count(n), nil
}

// locate returns the item that an index names, counted from the head, or -1.
// There is no item 0: the one before 1 is -1.
func locate(series, index Value) (int, error) {
	n, err := offset(series, index, true)
	n += int64(series.Index())
	if x, _ := index.XY(); err != nil || n < 0 || n >= int64(series.Storage().Len()) ||
		index.Kind.IsNumber() && count(index) == 0 ||
		index.Kind == value.Pair && (x < 0 || int(x) >= series.Image().Width()) {
		return -1, err
	}
	return int(n), nil
}

func (r *Runtime) pick(a []Value) (Value, error) {
	v, index := a[0], a[1]
	if v.Kind.IsSeries() {
		i, err := locate(v, index)
		if i < 0 {
			return none, err
		}
		item := v.Item(i)
		item.NewLine = false
		return item, nil
	}
	n, err := partNumber(v, index)
	switch {
	case err != nil:
		return Value{}, err
	case v.Kind == value.Object:
		return r.objectPart(v.Context(), n.Int())
	case v.Kind.IsFunction():
		return r.functionPart(v, n.Int())
	}
	return r.part(v, n)
}

// partNumber returns an index into a value that is no series as an integer!.
func partNumber(v, index Value) (Value, error) {
	if index.Kind.IsNumber() {
		return integer(int(count(index))), nil
	}
	n, err := offset(v, index, true)
	return integer(int(n) + 1), err
}

func (r *Runtime) poke(a []Value) (Value, error) {
	v, index := a[0], a[1]
	if !v.Kind.IsSeries() {
		n, err := partNumber(v, index)
		if err != nil {
			return v, err
		}
		return r.setPart(v, n, a[2])
	}
	i, err := locate(v, index)
	if err == nil && i < 0 {
		err = outOfRange(index, "the series has %d items from its position", v.Len())
	}
	if err != nil {
		return v, err
	}
	return v, setItem(v, i, a[2])
}

// ordinal is pick, except that a missing item is an error.
func (r *Runtime) ordinal(name string, v Value, n int) (Value, error) {
	if (v.Kind.IsSeries() || v.Kind == value.Tuple) && (n < 1 || n > int(length(v).Int())) || v.Kind == value.Pair && n > 2 {
		return Value{}, scriptError("past-end", "there is no %s item", name).Mend("test with tail? first, or use pick, which gives none")
	}
	return r.pick([]Value{v, integer(n)})
}

func (r *Runtime) copyNative(a []Value) (Value, error) {
	v, part, deep := a[0], a[2], a[3].True()
	if v.Kind == value.Bitset {
		return r.combineBitsets(v, v, func(x, _ byte) byte { return x })
	}
	if v.Kind == value.Image && part.Kind == value.Pair {
		return r.copyRectangle(v, part)
	}
	v, n, err := span(v, part)
	switch {
	case err != nil:
		return v, err
	case deep:
		return (&copier{r: r, allKind: true}).series(v, n)
	}
	return r.budget.Copy(v, n)
}

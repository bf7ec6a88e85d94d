package host

import (
	"slices"

	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/value"
)

func editActions() []builtin {
	const insertion = ` value [any-type!] /part "Up to a length or position" range [number! series!]
		/only "A block as one value" /dup "A number of times" count `
	return []builtin{
		{"insert", `"Inserts a value, and returns the series just after it." series [series! bitset!]` + insertion + "[number!]", (*Runtime).insert},
		{"append", `"Adds a value at the tail, and returns the series at its head." series [series! bitset!]` + insertion + "[number!]", func(r *Runtime, a []Value) (Value, error) {
			if a[0].Kind == value.Bitset {
				return r.insert(a)
			}
			a[0] = a[0].At(a[0].Storage().Len())
			_, err := r.insert(a)
			return a[0].At(0), err
		}},
		{"change", `"Overwrites items, and returns the series just after them." series [series!]` + insertion + "[number! pair!]", (*Runtime).change},
		{"remove", `"Removes an item." series [series! bitset! none!] /part "Up to a length or position" range [number! series! char!]`, (*Runtime).remove},
		{"clear", `"Removes everything from a series' position on." series [series! bitset! none!]`, func(r *Runtime, a []Value) (Value, error) {
			if a[0].Kind == value.Bitset {
				clear(a[0].Bytes().Items)
			} else if a[0].Kind != value.None {
				return a[0], r.budget.Splice(a[0], clamped(a[0]).Index(), a[0].Len(), 0)
			}
			return a[0], nil
		}},
		{"reverse", `"Reverses a series, pair or tuple." value [series! pair! tuple!] /part "Up to a length or position" range [number! series!]`, (*Runtime).reverse},
	}
}

func (r *Runtime) insert(a []Value) (Value, error) {
	series, v, part, only := a[0], a[1], a[3], a[4].True()
	switch {
	case series.Kind == value.Bitset:
		return series, r.changeBits(series, v, true)
	case series.Kind.IsText() && !a[2].True() && !a[5].True() && (v.Kind == value.Char || v.Kind.IsNumber()) && series.Len() == 0:
		err := r.appendAs(series, v)
		return series.At(series.Storage().Len()), err
	case series.Kind.IsBlock() && series.Len() == 0 && (only || !v.Kind.IsBlock()) && !a[5].True():
		err := r.add(series, v)
		return series.At(series.Storage().Len()), err
	}
	items, n, err := r.itemsFor(series, v, part, only)
	if err != nil {
		return Value{}, err
	}
	return r.splice(series, 0, items, n, copies(a[6]))
}

func copies(dup Value) int64 {
	if dup.Kind == value.None {
		return 1
	}
	return max(count(dup), 0)
}

// change takes /part as the number of items that it replaces.
func (r *Runtime) change(a []Value) (Value, error) {
	if a[0].Kind == value.Image && (a[1].Kind == value.Image || a[6].Kind == value.Pair) && !a[2].True() {
		return r.changeRectangle(a[0], a[1], a[6])
	}
	if a[6].Kind == value.Pair {
		return Value{}, invalidArg(a[6], "only an image is changed over a size, and without /part")
	}
	items, n, err := r.itemsFor(a[0], a[1], none, a[4].True())
	if err != nil {
		return Value{}, err
	}
	series, drop, err := span(a[0], a[3])
	if err != nil {
		return Value{}, err
	}
	times := copies(a[6])
	if !a[2].True() {
		if series.Kind == value.Image && n > 0 { // changing never lengthens an image
			n = min(n, drop)
			times = min(times, int64(drop/max(n, 1)))
		}
		drop = int(min(int64(drop), int64(n)*times))
	}
	return r.splice(series, drop, items, n, times)
}

// splice replaces drop items at a series' position by copies of n items, and
// returns the position after them.
func (r *Runtime) splice(series Value, drop int, items Value, n int, times int64) (_ Value, err error) {
	if items.Storage() == series.Storage() {
		if items, err = r.budget.Copy(items, n); err != nil {
			return Value{}, err
		}
	}
	at, total := clamped(series).Index(), int64(n)*times
	if total > value.MaxLength {
		return Value{}, r.budget.Grow(series, total)
	}
	if int(total) != drop {
		err = r.budget.Splice(series, at, drop, int(total))
	}
	const chunk = 1 << 16
	for done := 0; done < int(total) && err == nil; err = r.budget.Poll() {
		if done < n {
			size := min(n-done, chunk)
			value.Move(series, at+done, items, items.Index()+done, size)
			done += size
		} else { // repeat what is there already, in whole copies
			size := min(int(total)-done, done, max(chunk/n, 1)*n)
			value.Move(series, at+done, series, at, size)
			done += size
		}
	}
	return series.At(at + int(total)), err
}

// itemsFor returns v as n items that can be moved into a series.
func (r *Runtime) itemsFor(series, v, part Value, only bool) (items Value, n int, err error) {
	if series.Kind.IsBlock() && (only || !v.Kind.IsBlock()) {
		return value.NewBlock(v), 1, nil
	}
	if n = 1; v.Kind.IsSeries() {
		if v, n, err = span(v, part); err != nil {
			return Value{}, 0, err
		}
	}
	switch {
	case series.Kind.IsBlock(), v.Kind == series.Kind && v.Kind != value.Vector, series.Kind.IsText() && v.Kind.IsText() && v.Kind != value.Tag:
		return v, n, nil
	case v.Kind.IsSeries() && n < v.Len():
		if v, err = r.budget.Copy(v, n); err != nil {
			return Value{}, 0, err
		}
	}
	if items, err = r.budget.Copy(series, 0); err == nil {
		err = r.appendAs(items, v)
	}
	if err != nil {
		return Value{}, 0, err
	}
	return items, items.Len(), nil
}

// appendAs adds a value of another kind to a series that is no block. A block
// adds each of its values.
func (r *Runtime) appendAs(series, v Value) (err error) {
	textual := series.Kind.IsText() || series.Kind == value.Binary
	size := series.Storage().Len()
	switch {
	case v.Kind == value.Block, v.Kind == value.Vector && !series.Kind.IsText(), v.Kind == value.Image && series.Kind == value.Image:
		if err := r.descend(1); err != nil {
			return err
		}
		for i := 0; i < v.Len() && err == nil; i++ {
			item := v.Item(v.Index() + i)
			if item.Kind == value.Block && series.Kind.IsText() {
				item.Kind = value.Paren // formed with spaces
			}
			if err = r.appendAs(series, item); err == nil {
				err = r.budget.Poll()
			}
		}
		r.depth--
		return err
	case !textual, v.Kind == value.Char && (series.Kind.IsText() || v.Int() <= 0xFF), v.Kind == value.Integer && series.Kind == value.Binary:
		if err := r.budget.Splice(series, size, 0, 1); err != nil {
			return err
		}
		return setItem(series, size, v)
	case v.Kind == value.Tuple && series.Kind == value.Binary:
		v = value.NewBinary([]byte(v.Parts()))
	case v.Kind != value.Binary && (!v.Kind.IsText() || v.Kind == value.Tag):
		if v, err = r.text(mold.Form(r.budget, v)); err != nil {
			return err
		}
	}
	if series.Kind == value.Binary {
		v, err = r.toBytes(v)
	} else {
		v, err = r.toChars(v)
	}
	if err == nil {
		_, err = r.splice(series.At(size), 0, v, v.Len(), 1)
	}
	return err
}

// toBytes returns a binary as it is, and text as one byte a character, or as
// UTF-8 if a character needs more.
func (r *Runtime) toBytes(v Value) (Value, error) {
	if v.Kind == value.Binary {
		return v, nil
	}
	if err := r.budget.Afford(4 * int64(v.Len())); err != nil {
		return Value{}, err
	}
	size := v.Len()
	data, err := value.Await(r.budget, int64(size), func() []byte { return make([]byte, size) })
	if err != nil {
		return Value{}, err
	}
	for i, c := range v.Chars() {
		if c > 0xFF {
			return r.toUTF8(v)
		}
		data[i] = byte(c)
		if err := r.budget.Poll(); err != nil {
			return Value{}, err
		}
	}
	return r.adopt(value.NewBinary(data))
}

func (r *Runtime) toUTF8(text Value) (Value, error) {
	data, err := r.adopt(value.NewBinary(nil))
	for part := range slices.Chunk(text.Chars(), 1<<14) {
		if err != nil {
			break
		}
		encoded := value.NewBinary([]byte(string(part)))
		_, err = r.splice(data.At(data.Len()), 0, encoded, encoded.Len(), 1)
	}
	return data, err
}

// toChars returns text as it is, and a binary as one character a byte.
func (r *Runtime) toChars(v Value) (Value, error) {
	if v.Kind != value.Binary {
		return v, nil
	}
	text := value.NewString("")
	err := r.budget.Splice(text, 0, 0, v.Len())
	for i, data := 0, v.Octets(); i < len(data) && err == nil; i++ {
		text.Runes().Items[i] = rune(data[i])
		err = r.budget.Poll()
	}
	return text, err
}

func (r *Runtime) remove(a []Value) (Value, error) {
	series, part := a[0], a[2]
	switch {
	case series.Kind == value.None:
		return none, nil
	case series.Kind == value.Bitset:
		return series, r.changeBits(series, part, false)
	case !a[1].True():
		part = integer(1)
	}
	series, n, err := span(series, part)
	if err == nil {
		err = r.budget.Splice(series, series.Index(), n, 0)
	}
	return series, err
}

func (r *Runtime) reverse(a []Value) (Value, error) {
	v := a[0]
	switch v.Kind {
	case value.Pair:
		x, y := v.XY()
		return value.NewPair(y, x), nil
	case value.Tuple:
		parts := value.NewBinary([]byte(v.Parts()))
		_, n, err := span(parts, a[2])
		slices.Reverse(parts.Octets()[:n])
		return value.NewTuple(parts.Octets()...), err
	}
	v, n, err := span(v, a[2])
	for i := 0; i < n/2 && err == nil; i++ {
		swap(v, v.Index()+i, v.Index()+n-1-i)
		err = r.budget.Poll()
	}
	return v, err
}

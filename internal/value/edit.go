package value

import (
	"image"
	"math"
	"slices"
	"unsafe"

	"github.com/rcimg/rcimg/series"
)

// MaxLength is the most items that a series holds, since an index is an integer!.
const MaxLength = math.MaxInt32 - 64

// ItemSize returns the bytes that one item of the series v takes.
func (v Value) ItemSize() int64 {
	switch {
	case v.Kind.IsBlock():
		return int64(unsafe.Sizeof(v))
	case v.Kind == Binary:
		return 1
	case v.Kind == Vector && v.Vector().Element().Decimal():
		return 8
	}
	return 4
}

// Splice replaces drop items of the series v, from the zero-based item at on, by
// room for add, if the budget allows. The caller fills the room. Cancelling a long
// splice leaves the series partly shifted.
func (b *Budget) Splice(v Value, at, drop, add int) error {
	if add > drop {
		if err := b.Grow(v, int64(add-drop)); err != nil {
			return err
		}
	}
	s := v.Storage()
	rest := s.Len() - at - drop
	if max(drop, add, rest) <= stride {
		s.Splice(at, drop, add)
		return nil
	}
	size := at + add + rest
	if err := b.resize(s, max(size, s.Len())); err != nil {
		return err
	}
	if err := b.Move(v, at+add, v, at+drop, rest); err != nil {
		return err
	}
	return b.resize(s, size)
}

// resize adds or drops items at the tail, polling between pieces.
func (b *Budget) resize(s Storage, size int) error {
	for have := s.Len(); have != size; have = s.Len() {
		if err := b.Poll(); err != nil {
			return err
		}
		drop, add := min(max(have-size, 0), stride), min(max(size-have, 0), stride)
		s.Splice(have-drop, drop, add)
	}
	return nil
}

// Move is the function Move, polling between pieces.
func (b *Budget) Move(to Value, at int, from Value, start, n int) error {
	for left := n; left > 0; left -= stride {
		if err := b.Poll(); err != nil {
			return err
		}
		piece, done := min(left, stride), n-left
		if at > start { // from the far end, in case the two overlap
			done = left - piece
		}
		Move(to, at+done, from, start+done, piece)
	}
	return nil
}

// Grow asks for room for n more items in the series v. It counts storage as Go
// enlarges it, so a series that is emptied and filled again costs no more.
func (b *Budget) Grow(v Value, n int64) error {
	need := int64(v.Storage().Len()) + n
	if need > MaxLength {
		return Errorf(ScriptError, "size-limit", "a series holds at most %d items", MaxLength).Mend("use a smaller count")
	}
	room := int64(capacity(v))
	if need <= room {
		return nil
	}
	more := max(need-room, room/4+min(room, 192))
	if err := b.charge(v, more*v.ItemSize()); err != nil || need <= stride {
		return err
	}
	return b.enlarge(v, int(min(room+more, MaxLength)))
}

// stride is the most items that are moved between two polls.
const stride = 1 << 16

// enlarge gives a long series more room, as append would, but can be cancelled.
func (b *Budget) enlarge(v Value, room int) error {
	if v.Kind == Image {
		room = max(room, v.Image().Width()) // or its width would change
	}
	size := v.Storage().Len()
	twin, err := b.blank(v, room)
	if err == nil {
		err = b.Move(twin, 0, v, 0, size)
	}
	if err != nil {
		return err
	}
	switch s := v.ref.(type) {
	case *Values:
		s.Items = twin.Values().Items[:size]
	case *Runes:
		s.Items = twin.Runes().Items[:size]
	case *Bytes:
		s.Items = twin.Bytes().Items[:size]
	case *series.Image:
		if err = b.resize(twin.Storage(), size); err == nil {
			*s = *twin.Image()
		}
	case *series.Vector:
		if err = b.resize(twin.Storage(), size); err == nil {
			*s = *twin.Vector()
		}
	}
	return err
}

func capacity(v Value) int {
	switch s := v.ref.(type) {
	case *Values:
		return cap(s.Items)
	case *Runes:
		return cap(s.Items)
	case *Bytes:
		return cap(s.Items)
	case *series.Image:
		return cap(s.Bytes()) / 4
	}
	return cap(v.Vector().Integers()) + cap(v.Vector().Decimals())
}

func (b *Budget) charge(v Value, size int64) error {
	switch s := v.ref.(type) {
	case *Values:
		return Reserve(b, s, size)
	case *Runes:
		return Reserve(b, s, size)
	case *Bytes:
		return Reserve(b, s, size)
	case *series.Image:
		return Reserve(b, s, size)
	}
	return Reserve(b, v.Vector(), size)
}

// Copy returns a new series with up to n items from the position of v. Part of
// an image keeps its width, or is one row if it is shorter than that.
func (b *Budget) Copy(v Value, n int) (Value, error) {
	n = min(n, v.Len())
	if err := b.Afford(int64(n) * v.ItemSize()); err != nil {
		return Value{}, err
	}
	twin, err := b.blank(v, n)
	if err == nil {
		err = b.Move(twin, 0, v, v.Index(), n)
	}
	if err != nil {
		return Value{}, err
	}
	return twin, b.Adopt(twin)
}

// Adopt counts a series that was just made. Call Afford first if it may be large.
func (b *Budget) Adopt(v Value) error {
	const header = 48
	return b.charge(v, header+int64(v.Storage().Len())*v.ItemSize())
}

// NewImage returns an opaque black image!, if the budget allows.
func (b *Budget) NewImage(width, height int) (Value, error) {
	if err := b.AffordImage(width, height); err != nil {
		return Value{}, err
	}
	m, err := Await(b, 4*int64(width)*int64(height), func() *image.NRGBA { return image.NewNRGBA(image.Rect(0, 0, width, height)) })
	if err != nil {
		return Value{}, err
	}
	for part := range slices.Chunk(m.Pix, 4*stride) {
		if err := b.Poll(); err != nil {
			return Value{}, err
		}
		for alpha := 3; alpha < len(part); alpha += 4 {
			part[alpha] = 0xFF
		}
	}
	v := NewSeries(Image, series.ImageOf(m))
	return v, b.Adopt(v)
}

// AffordImage reports whether an image of the given size may be made.
func (b *Budget) AffordImage(width, height int) error {
	pixels := int64(width) * int64(height)
	switch {
	case width < 0 || height < 0:
		return Errorf(ScriptError, "invalid-arg", "an image cannot be %dx%d", width, height).Mend("give a size such as 640x480")
	case b.limits.Pixels > 0 && pixels > b.limits.Pixels:
		return Errorf(LimitError, "max-pixels", "an image of %dx%d is over the limit of %d pixels", width, height, b.limits.Pixels).
			Mend("use a smaller size, or raise --max-pixels")
	case pixels > min(MaxLength, math.MaxInt/4):
		return Errorf(ScriptError, "size-limit", "an image of %dx%d has more pixels than a series holds", width, height).Mend("use a smaller size")
	}
	return b.Afford(4 * pixels)
}

// blank is blankLike under the budget's cancellation.
func (b *Budget) blank(v Value, n int) (Value, error) {
	if n <= stride {
		return blankLike(v, n), nil
	}
	model := blankLike(v, 0) // the work may outlast the run, so it must not read v
	if v.Kind == Image && n < v.Image().Width() {
		model = NewSeries(Image, series.NewImage(n, 0))
	}
	return Await(b, int64(n)*v.ItemSize(), func() Value { return blankLike(model, n) })
}

// blankLike returns a series of n items that a copy of v's can be moved into.
func blankLike(v Value, n int) Value {
	switch s := v.ref.(type) {
	case *Values:
		return NewSeries(v.Kind, &Values{Items: make([]Value, n)})
	case *Runes:
		return NewText(v.Kind, make([]rune, n))
	case *Bytes:
		return NewSeries(v.Kind, &Bytes{Items: make([]byte, n)})
	case *series.Image:
		width := s.Width()
		if 0 < n && n < min(width, s.Len()) {
			width = n
		}
		twin := series.ImageOf(image.NewNRGBA(image.Rect(0, 0, width, n/max(width, 1)+min(n%max(width, 1), 1))))
		twin.Splice(min(n, twin.Len()), max(twin.Len()-n, 0), max(n-twin.Len(), 0))
		return NewSeries(Image, twin)
	}
	return NewVector(v.Vector().Element(), n)
}

// NewVector returns a vector! of n zeros. It leaves the memory of the two usual
// kinds untouched, so that a long one is quick to make.
func NewVector(e series.Element, n int) Value {
	switch e {
	case series.Int32:
		return NewSeries(Vector, series.VectorOfIntegers(make([]int32, n)))
	case series.Float64:
		return NewSeries(Vector, series.VectorOfDecimals(make([]float64, n)))
	}
	return NewSeries(Vector, series.NewVector(e, n))
}

// Move copies n items between two series with the same kind of storage. Indexes
// count from their heads.
func Move(to Value, at int, from Value, start, n int) {
	switch s := to.ref.(type) {
	case *Values:
		copy(s.Items[at:], from.Values().Items[start:][:n])
	case *Runes:
		copy(s.Items[at:], from.Runes().Items[start:][:n])
	case *Bytes:
		copy(s.Items[at:], from.Bytes().Items[start:][:n])
	case *series.Image:
		copy(s.Bytes()[4*at:], from.Image().Bytes()[4*start:][:4*n])
	case *series.Vector:
		if s.Element().Decimal() {
			copy(s.Decimals()[at:], from.Vector().Decimals()[start:][:n])
		} else {
			copy(s.Integers()[at:], from.Vector().Integers()[start:][:n])
		}
	}
}

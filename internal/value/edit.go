package value

import (
	"image"
	"math"
	"slices"
	"unsafe"

	"github.com/rcimg/rcimg/internal/list"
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
// add blank ones, if the budget allows.
func (b *Budget) Splice(v Value, at, drop, add int) error {
	if add > drop {
		if err := b.Grow(v, int64(add-drop)); err != nil {
			return err
		}
	}
	// A long run at the tail is added in pieces, each of which touches new memory.
	for s := v.Storage(); add-drop > stride && at+drop == s.Len(); at, drop, add = at+drop+stride, 0, add-drop-stride {
		if err := b.Poll(); err != nil {
			return err
		}
		s.Splice(at, drop, drop+stride)
	}
	v.Storage().Splice(at, drop, add)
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
	switch size := int(min(room+more, MaxLength)); s := v.ref.(type) {
	case *Values:
		return enlarge(b, s, size)
	case *Runes:
		return enlarge(b, s, size)
	case *Bytes:
		return enlarge(b, s, size)
	}
	return nil
}

// stride is the most items that are moved between two polls.
const stride = 1 << 16

// enlarge gives a long list more room, as append would, but can be cancelled.
func enlarge[T any](b *Budget, l *list.List[T], size int) error {
	items := make([]T, 0, size)
	for part := range slices.Chunk(l.Items, stride) {
		if err := b.Poll(); err != nil {
			return err
		}
		items = append(items, part...)
	}
	l.Items = items
	return nil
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
	twin := blankLike(v, n)
	for done := 0; done < n; done += min(n-done, stride) {
		if err := b.Poll(); err != nil {
			return Value{}, err
		}
		Move(twin, done, v, v.Index()+done, min(n-done, stride))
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
	m := image.NewNRGBA(image.Rect(0, 0, width, height))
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
		twin := series.ImageOf(image.NewNRGBA(image.Rect(0, 0, width, n/max(width, 1))))
		twin.Splice(twin.Len(), 0, n-twin.Len())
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

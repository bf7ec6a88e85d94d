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
// add blank ones, if the budget allows.
func (b *Budget) Splice(v Value, at, drop, add int) error {
	if add > drop {
		if err := b.Grow(v, int64(add-drop)); err != nil {
			return err
		}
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
	return b.charge(v, max(need-room, room/4+min(room, 192))*v.ItemSize())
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
	twin := NewSeries(v.Kind, copyStorage(v, n))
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
	v := NewSeries(Image, series.NewImage(width, height))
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

func copyStorage(v Value, n int) Storage {
	at := min(v.Index(), v.Storage().Len())
	switch s := v.ref.(type) {
	case *Values:
		return &Values{Items: slices.Clone(s.Items[at:][:n])}
	case *Runes:
		return &Runes{Items: slices.Clone(s.Items[at:][:n])}
	case *Bytes:
		return &Bytes{Items: slices.Clone(s.Items[at:][:n])}
	case *series.Image:
		width := s.Width()
		if 0 < n && n < min(width, s.Len()) {
			width = n
		}
		twin := series.ImageOf(image.NewNRGBA(image.Rect(0, 0, width, n/max(width, 1))))
		twin.Splice(twin.Len(), 0, n-twin.Len())
		copy(twin.Bytes(), s.Bytes()[4*at:])
		return twin
	}
	s := v.Vector()
	twin := series.NewVector(s.Element(), n)
	copy(twin.Integers(), from(s.Integers(), at))
	copy(twin.Decimals(), from(s.Decimals(), at))
	return twin
}

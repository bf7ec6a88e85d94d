package series_test

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"github.com/rcimg/rcimg/series"
)

func numbered(width, height int) *image.NRGBA {
	m := image.NewNRGBA(image.Rect(0, 0, width, height))
	for i := range m.Pix {
		m.Pix[i] = byte(i)
	}
	return m
}

func pixels(m *series.Image) (all []uint32) {
	for i := range m.Len() {
		all = append(all, m.At(i))
	}
	return all
}

func TestPixelsAreARGB(t *testing.T) {
	src := numbered(2, 2)
	m := series.ImageOf(src)
	m.Set(3, 0x80102030)
	if m.At(1) != 0x07040506 || src.NRGBAAt(1, 1) != (color.NRGBA{0x10, 0x20, 0x30, 0x80}) {
		t.Errorf("pixel 1 is %08X, and the memory % X", m.At(1), src.Pix)
	}
	if got := pixels(series.NewImage(1, 2)); !slices.Equal(got, []uint32{0xFF000000, 0xFF000000}) {
		t.Errorf("a new image is %X", got)
	}
}

func TestSubImages(t *testing.T) {
	for part, shares := range map[image.Rectangle]bool{
		image.Rect(0, 1, 4, 3): true, image.Rect(1, 2, 3, 3): true, image.Rect(1, 1, 3, 4): false, image.Rect(3, 3, 4, 4): true,
	} {
		whole := numbered(4, 4)
		m := series.ImageOf(whole.SubImage(part).(*image.NRGBA))
		view := m.NRGBA()
		if view.Rect != part.Sub(part.Min) || m.Width() != part.Dx() || m.Height() != part.Dy() {
			t.Fatalf("%v became %v", part, view.Rect)
		}
		for i := range m.Len() {
			if x, y := i%m.Width(), i/m.Width(); view.At(x, y) != whole.At(part.Min.X+x, part.Min.Y+y) {
				t.Errorf("%v differs at %d,%d", part, x, y)
			}
		}
		if (&m.Bytes()[0] == &whole.Pix[whole.PixOffset(part.Min.X, part.Min.Y)]) != shares {
			t.Errorf("%v: sharing should be %v", part, shares)
		}
		if m.Splice(m.Len(), 0, 1); !bytes.Equal(whole.Pix, numbered(4, 4).Pix) {
			t.Errorf("%v grew into its neighbours", part)
		}
	}
	if m := series.ImageOf(&image.NRGBA{}); m.Len() != 0 || m.Height() != 0 || !m.NRGBA().Rect.Empty() {
		t.Errorf("an empty image became %v", m)
	}
}

func TestSplice(t *testing.T) {
	const n = 6
	for at := range n + 1 {
		for drop := range n - at + 1 {
			for add := range 5 {
				m := series.ImageOf(numbered(3, 2))
				want := slices.Replace(pixels(m), at, at+drop, slices.Repeat([]uint32{0xFF000000}, add)...)
				if m.Splice(at, drop, add); !slices.Equal(pixels(m), want) || m.NRGBA().Rect.Size() != image.Pt(3, len(want)/3) {
					t.Errorf("Splice(%d, %d, %d) left %X in %v", at, drop, add, pixels(m), m.NRGBA().Rect)
				}
				items := []float64{1, 2, 3, 4, 5, 6}
				v := series.VectorOfDecimals(slices.Clone(items))
				if v.Splice(at, drop, add); !slices.Equal(v.Decimals(), slices.Replace(items, at, at+drop, make([]float64, add)...)) {
					t.Errorf("Splice(%d, %d, %d) left %v", at, drop, add, v.Decimals())
				}
			}
		}
	}
}

func TestNarrowItems(t *testing.T) {
	for element, want := range map[series.Element]int32{
		series.Int32: 0x1_8081, series.Int16: 0x8081 - 0x1_0000, series.Int8: 0x81 - 0x100, series.Uint16: 0x8081, series.Uint8: 0x81,
	} {
		v := series.NewVector(element, 2)
		if v.SetInteger(1, 0x1_8081); !slices.Equal(v.Integers(), []int32{0, want}) || v.Decimals() != nil || v.Element().Decimal() {
			t.Errorf("element %d holds %v, want %d", element, v.Integers(), want)
		}
	}
	fine := 1 + math.Ldexp(1, -30)
	for element, want := range map[series.Element]float64{series.Float64: fine, series.Float32: 1} {
		v := series.NewVector(element, 1)
		if v.SetDecimal(0, fine); v.Decimals()[0] != want || v.Integers() != nil || !v.Element().Decimal() {
			t.Errorf("element %d holds %v, want %v", element, v.Decimals(), want)
		}
	}
}

func TestVectorStaysWithinItsSlice(t *testing.T) {
	items := []int32{1, 2, 3}
	v := series.VectorOfIntegers(items[:2])
	v.SetInteger(0, 9)
	if v.Splice(2, 0, 1); !slices.Equal(items, []int32{9, 2, 3}) || v.Len() != 3 {
		t.Errorf("the slice is %v, and the vector %v", items, v.Integers())
	}
}

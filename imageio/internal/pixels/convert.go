// Package pixels converts, inspects and turns packed NRGBA pictures.
package pixels

import (
	"encoding/binary"
	"image"
	"image/color"

	"github.com/rcimg/rcimg/imageio/internal/parallel"

	"github.com/rcimg/rcimg/internal/hugepage"
)

// New returns a transparent picture with its origin at 0,0.
func New(width, height int) *image.NRGBA {
	return &image.NRGBA{Pix: hugepage.Make(4 * width * height), Stride: 4 * width, Rect: image.Rect(0, 0, width, height)}
}

// Row returns row y of a packed picture.
func Row(m *image.NRGBA, y int) []byte {
	return m.Pix[y*m.Stride:][:m.Stride]
}

// Put stores a pixel at the start of dst.
func Put(dst []byte, r, g, b, a uint8) {
	binary.LittleEndian.PutUint32(dst, uint32(r)|uint32(g)<<8|uint32(b)<<16|uint32(a)<<24)
}

// Narrow rounds a 16-bit sample to 8 bits.
func Narrow(v uint32) uint8 { return uint8((v + 128) / 257) }

// Straighten undoes the premultiplication of v by a, both on any one scale of
// at most 16 bits, and rounds the result to 8 bits.
func Straighten(v, a uint32) uint8 {
	if a == 0 {
		return 0
	}
	return uint8(min(255, (v*255+a/2)/a))
}

// Multiply returns a*b/255, rounded.
func Multiply(a, b uint8) uint8 { return uint8((uint32(a)*uint32(b) + 127) / 255) }

// Convert returns src as a packed picture: origin 0,0 and no gaps between
// rows. If src is one already, the result shares its pixels.
func Convert(pool parallel.Pool, src image.Image) (*image.NRGBA, error) {
	b := src.Bounds()
	w, h := max(0, b.Dx()), max(0, b.Dy())
	if m, ok := src.(*image.NRGBA); ok && m.Stride == 4*w {
		return &image.NRGBA{Pix: m.Pix[: 4*w*h : 4*w*h], Stride: 4 * w, Rect: image.Rect(0, 0, w, h)}, pool.Err()
	}
	dst := New(w, h)
	if b.Empty() {
		return dst, pool.Err()
	}
	read := rowReader(src)
	if read == nil {
		// Nothing promises that an unknown type's At is safe to call concurrently.
		pool, read = pool.AtMost(1), func(dst []byte, x, y int) { anyRow(dst, src, x, y) }
	}
	return dst, pool.Rows(w, h, func(top, bottom int) {
		for y := top; y < bottom; y++ {
			read(Row(dst, y), b.Min.X, b.Min.Y+y)
		}
	})
}

// rowReader returns a function that fills dst with the pixels of src from x,y
// rightwards, or nil if src is not of a standard type.
func rowReader(src image.Image) func(dst []byte, x, y int) {
	switch m := src.(type) {
	case *image.NRGBA:
		return func(dst []byte, x, y int) { copy(dst, m.Pix[m.PixOffset(x, y):]) }
	case *image.RGBA:
		return func(dst []byte, x, y int) { fromRGBA(dst, m.Pix[m.PixOffset(x, y):]) }
	case *image.NRGBA64:
		return func(dst []byte, x, y int) { fromNRGBA64(dst, m.Pix[m.PixOffset(x, y):]) }
	case *image.RGBA64:
		return func(dst []byte, x, y int) { fromRGBA64(dst, m.Pix[m.PixOffset(x, y):]) }
	case *image.Gray:
		return func(dst []byte, x, y int) { FromGray(dst, m.Pix[m.PixOffset(x, y):]) }
	case *image.Gray16:
		return func(dst []byte, x, y int) { from16(dst, m.Pix[m.PixOffset(x, y):], 0x010101, 0xff000000) }
	case *image.Alpha:
		return func(dst []byte, x, y int) { fromAlpha(dst, m.Pix[m.PixOffset(x, y):]) }
	case *image.Alpha16:
		return func(dst []byte, x, y int) { from16(dst, m.Pix[m.PixOffset(x, y):], 1<<24, 0xffffff) }
	case *image.CMYK:
		return func(dst []byte, x, y int) { fromCMYK(dst, m.Pix[m.PixOffset(x, y):]) }
	case *image.Paletted:
		table := PaletteTable(m.Palette)
		return func(dst []byte, x, y int) { FromIndex(dst, m.Pix[m.PixOffset(x, y):], table) }
	case *image.YCbCr:
		return func(dst []byte, x, y int) { fromYCbCr(dst, m, x, y) }
	case *image.NYCbCrA:
		return func(dst []byte, x, y int) {
			fromYCbCr(dst, &m.YCbCr, x, y)
			SetAlpha(dst, m.A[m.AOffset(x, y):])
		}
	}
	return nil
}

func anyRow(dst []byte, src image.Image, x, y int) {
	for i := 0; i < len(dst); i, x = i+4, x+1 {
		putColor(dst[i:], src.At(x, y))
	}
}

func putColor(dst []byte, c color.Color) {
	if n, ok := c.(color.NRGBA); ok {
		Put(dst, n.R, n.G, n.B, n.A)
		return
	}
	r, g, b, a := c.RGBA()
	putPremultiplied(dst, r, g, b, a)
}

func putPremultiplied(dst []byte, r, g, b, a uint32) {
	Put(dst, Straighten(r, a), Straighten(g, a), Straighten(b, a), Narrow(a))
}

// A Table maps an index to a pixel's four bytes.
type Table [256][4]byte

// PaletteTable returns p as a table. Indices beyond p are opaque black.
func PaletteTable(p color.Palette) *Table {
	t := new(Table)
	for i := range t {
		if t[i][3] = 255; i < len(p) && p[i] != nil {
			putColor(t[i][:], p[i])
		}
	}
	return t
}

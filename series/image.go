// Package series holds the storage that rebcode shares with Go without
// copying: pictures and vectors of numbers. Pass one to a script in place of an
// *image.NRGBA or a slice to see it still after the script has lengthened it.
//
// Like a slice, a series panics on an index outside it, and has no lock.
package series

import (
	"encoding/binary"
	"image"

	"github.com/rcimg/rcimg/internal/list"
)

// Image is the storage of an image! value: a run of pixels, cut into rows of a
// fixed width. A pixel is the integer AARRGGBB, with straight alpha.
type Image struct {
	pix   []byte // R, G, B, A, as in image.NRGBA, so that neither direction copies
	width int
}

// NewImage returns an opaque black image. It panics if a side is negative.
func NewImage(width, height int) *Image {
	m := ImageOf(image.NewNRGBA(image.Rectangle{Max: image.Pt(width, height)}))
	m.blacken(0, m.Len())
	return m
}

// ImageOf returns an image with the pixels of src. The two share memory, unless
// src has gaps between its rows, as most sub-images do.
func ImageOf(src *image.NRGBA) *Image {
	width, height := src.Rect.Dx(), src.Rect.Dy()
	row := 4 * width
	if src.Stride == row || height <= 1 {
		return &Image{src.Pix[: row*height : row*height], width}
	}
	pix := make([]byte, 0, row*height)
	for y := range height {
		pix = append(pix, src.Pix[y*src.Stride:][:row]...)
	}
	return &Image{pix, width}
}

// NRGBA returns a view of the image's whole rows that shares their memory.
func (m *Image) NRGBA() *image.NRGBA {
	height := m.Height()
	return &image.NRGBA{Pix: m.pix[:4*m.width*height], Stride: 4 * m.width, Rect: image.Rect(0, 0, m.width, height)}
}

// Bytes returns the image's own memory: R, G, B and A for each pixel.
func (m *Image) Bytes() []byte { return m.pix }

// Len returns the number of pixels.
func (m *Image) Len() int { return len(m.pix) / 4 }

// Width returns the length of a row, which Splice never changes.
func (m *Image) Width() int { return m.width }

// Height returns the number of whole rows.
func (m *Image) Height() int {
	if m.width == 0 {
		return 0
	}
	return m.Len() / m.width
}

// At returns pixel i, counted row by row from zero.
func (m *Image) At(i int) uint32 { return swapRedBlue(binary.LittleEndian.Uint32(m.pix[4*i:])) }

// Set changes pixel i.
func (m *Image) Set(i int, pixel uint32) {
	binary.LittleEndian.PutUint32(m.pix[4*i:], swapRedBlue(pixel))
}

// Splice replaces drop pixels, from pixel at on, by add opaque black ones.
func (m *Image) Splice(at, drop, add int) {
	m.pix = list.Splice(m.pix, 4*at, 4*drop, 4*add)
	m.blacken(at, at+add)
}

// blacken makes a run of zeroed pixels opaque.
func (m *Image) blacken(from, to int) {
	for i := 4*from + 3; i < 4*to; i += 4 {
		m.pix[i] = 0xFF
	}
}

func swapRedBlue(p uint32) uint32 { return p&0xFF00FF00 | p>>16&0xFF | p&0xFF<<16 }

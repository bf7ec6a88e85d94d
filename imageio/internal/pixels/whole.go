package pixels

import (
	"encoding/binary"
	"image"
	"sync/atomic"

	"github.com/rcimg/rcimg/imageio/internal/parallel"
)

// Opaque reports whether every pixel of a packed picture has alpha 255.
func Opaque(pool parallel.Pool, m *image.NRGBA) (bool, error) {
	var translucent atomic.Bool
	err := pool.Rows(m.Rect.Dx(), m.Rect.Dy(), func(top, bottom int) {
		if !translucent.Load() && !allOpaque(m.Pix[top*m.Stride:bottom*m.Stride]) {
			translucent.Store(true)
		}
	})
	return !translucent.Load(), err
}

func allOpaque(pix []byte) bool {
	le := binary.LittleEndian
	all := ^uint64(0)
	for ; len(pix) >= 32; pix = pix[32:] {
		all &= le.Uint64(pix) & le.Uint64(pix[8:]) & le.Uint64(pix[16:]) & le.Uint64(pix[24:])
	}
	alpha := uint8(all>>24) & uint8(all>>56)
	for ; len(pix) >= 4; pix = pix[4:] {
		alpha &= pix[3]
	}
	return alpha == 255
}

// OnCanvas returns frame placed at a point of a transparent canvas that holds it.
func OnCanvas(frame *image.NRGBA, at, canvas image.Point) *image.NRGBA {
	if frame.Rect.Size() == canvas {
		return frame
	}
	m := New(canvas.X, canvas.Y)
	for y := range frame.Rect.Dy() {
		copy(Row(m, at.Y+y)[4*at.X:], Row(frame, y))
	}
	return m
}

// Orient returns m upright, given its EXIF orientation. Values other than 2 to 8 change nothing.
func Orient(pool parallel.Pool, m *image.NRGBA, orientation int) (*image.NRGBA, error) {
	if orientation < 2 || orientation > 8 {
		return m, nil
	}
	w, h := m.Rect.Dx(), m.Rect.Dy()
	// The result's pixel x,y is at origin + x*across + y*down in m.Pix.
	origin, across, down := 0, 4, m.Stride
	if o := orientation; o == 2 || o == 3 || o == 7 || o == 8 {
		origin, across = origin+4*(w-1), -across
	}
	if o := orientation; o == 3 || o == 4 || o == 6 || o == 7 {
		origin, down = origin+m.Stride*(h-1), -down
	}
	if orientation >= 5 {
		w, h, across, down = h, w, down, across
	}
	dst := New(w, h)
	return dst, pool.Rows(w, h, func(top, bottom int) {
		// Narrow columns keep a transposed read within a few cache lines.
		const column = 32
		for left := 0; left < w; left += column {
			for y := top; y < bottom; y++ {
				from := origin + left*across + y*down
				for row := Row(dst, y)[4*left : 4*min(w, left+column)]; len(row) >= 4; row = row[4:] {
					*(*[4]byte)(row) = [4]byte(m.Pix[from:])
					from += across
				}
			}
		}
	})
}

package png

import (
	"errors"
	"image"
	"io"

	"github.com/klauspost/compress/zlib"
	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/parallel"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
)

// A pass is the pixels from x,y on, at steps of dx and dy.
type pass struct{ x, y, dx, dy int }

func (f *file) passes() []pass {
	if !f.interlaced {
		return []pass{{0, 0, 1, 1}}
	}
	return []pass{{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8}, {2, 0, 4, 4}, {0, 2, 2, 4}, {1, 0, 2, 2}, {0, 1, 1, 2}}
}

// Read decodes a PNG file, or the default picture of an animated one.
func Read(r *codec.Reading) (*image.NRGBA, error) {
	f, err := parse(r)
	if err != nil {
		return nil, err
	}
	var stored int64
	for _, d := range f.data {
		stored += int64(len(d))
	}
	const bestDeflateRatio = 1032
	if stored == 0 || f.layout.RowBytes(f.width)*int64(f.height)/bestDeflateRatio > stored {
		return nil, io.ErrUnexpectedEOF
	}
	if err := f.applyPalette(); err != nil {
		return nil, err
	}
	r.NoteLayout(f.layout)
	z, err := zlib.NewReader(codec.Stream(r.Pool, f.data...))
	if err != nil {
		return nil, err
	}
	m := pixels.New(f.width, f.height)
	for _, p := range f.passes() {
		if err := f.readPass(r.Pool, m, z, p); err != nil {
			return nil, err
		}
	}
	// Reaching the end checks the sum. Other readers forgive surplus data and a missing sum.
	if _, err := io.CopyN(io.Discard, z, 1<<16); errors.Is(err, zlib.ErrChecksum) {
		return nil, err
	}
	return m, nil
}

// readPass inflates one band of rows while it unfilters the one before.
func (f *file) readPass(pool parallel.Pool, m *image.NRGBA, z io.Reader, p pass) error {
	width, height := (f.width-p.x+p.dx-1)/p.dx, (f.height-p.y+p.dy-1)/p.dy
	if width == 0 || height == 0 {
		return nil
	}
	size := 1 + int(f.layout.RowBytes(width))
	band := min(height, max(1, (512<<10)/size))
	step := int(f.layout.RowBytes(1))
	last, unpack := make([]byte, size-1), f.layout.Unpacker()
	if p.dx > 1 {
		unpack = spread(unpack, width, p.dx)
	}
	return pool.AtMost(3).Stages((height+band-1)/band, func() parallel.Steps {
		buffer := make([]byte, band*size)
		rows := func(i int) []byte { return buffer[:min(band, height-i*band)*size] }
		return parallel.Steps{
			Before: func(i int) error {
				_, err := io.ReadFull(z, rows(i))
				return err
			},
			After: func(i int) error {
				above, y := last, p.y+i*band*p.dy
				for b := rows(i); len(b) > 0; b, y = b[size:], y+p.dy {
					if err := unfilter(b[0], b[1:size], above, step); err != nil {
						return err
					}
					above = b[1:size]
					unpack(pixels.Row(m, y)[4*p.x:], above)
				}
				copy(last, above)
				return nil
			},
		}
	})
}

// spread makes unpack put its width pixels dx apart.
func spread(unpack func(dst, src []byte), width, dx int) func(dst, src []byte) {
	row := make([]byte, 4*width)
	return func(dst, src []byte) {
		unpack(row, src)
		for i := range width {
			*(*[4]byte)(dst[4*i*dx:]) = [4]byte(row[4*i:])
		}
	}
}

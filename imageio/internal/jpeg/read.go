package jpeg

import (
	"bytes"
	"errors"
	"image"

	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/parallel"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
)

// Read decodes a JPEG file.
func Read(r *codec.Reading) (*image.NRGBA, error) {
	f := &file{admit: r.Admit}
	if err := f.parse(r.Data); err != nil {
		return nil, err
	}
	if len(f.components) == 2 {
		return nil, codec.Unsupported{Variant: "JPEG with 2 components"}
	}
	planes, err := f.planes(r.Pool)
	if err != nil {
		return nil, err
	}
	if f.suspect {
		r.Notes.Add("surplus JPEG data ignored: the file may be damaged, so check the picture")
	}
	f.readMetadata(r)
	ycc, matrix := f.isYCC(), pixels.FullRange()
	if len(planes) == 4 {
		r.NoteLayout(pixels.Layout{Model: pixels.CMYK})
	}
	m := pixels.New(f.width, f.height)
	return m, pixels.EachRow(r.Pool, f.width, f.height, planes, func(y int, rows [][]byte) {
		dst := pixels.Row(m, y)
		switch {
		case len(rows) == 1:
			pixels.FromGray(dst, rows[0])
		case ycc:
			matrix.Convert(dst, rows[0], rows[1], rows[2])
		default:
			for x := range f.width {
				pixels.Put(dst[4*x:], rows[0][x], rows[1][x], rows[2][x], 255)
			}
		}
		if len(rows) == 4 {
			applyBlack(dst, rows[3], ycc)
		}
	})
}

// applyBlack finishes a row of CMYK. Following Photoshop, files store each ink
// inverted, and YCCK inverts the first three once more.
func applyBlack(dst, black []byte, ycc bool) {
	var flip byte
	if ycc {
		flip = 0xff
	}
	for x, k := range black[:len(dst)/4] {
		p := dst[4*x:][:3]
		for i, v := range p {
			p[i] = pixels.Multiply(v^flip, k)
		}
	}
}

// isYCC guesses, as libjpeg does, whether the first three components are luma and chroma.
func (f *file) isYCC() bool {
	c := f.components
	const transformAt = 6
	adobe := f.extra(markerAdobe, "Adobe")
	switch {
	case len(c) == 3 && f.extra(markerJFIF, jfifPrefix) != nil:
		return true
	case len(adobe) > transformAt:
		return adobe[transformAt] != 0
	}
	return len(c) == 3 && string([]byte{c[0].id, c[1].id, c[2].id}) != "RGB"
}

// extra returns what follows prefix in the first segment that has it, or nil.
func (f *file) extra(marker byte, prefix string) []byte {
	for _, s := range f.extras {
		if rest, ok := bytes.CutPrefix(s.body, []byte(prefix)); ok && s.marker == marker {
			return rest
		}
	}
	return nil
}

// Block is a strip or tile of a TIFF file.
type Block struct {
	Tables, Data  []byte // two streams; the first, which may be empty, has only tables
	Width, Height int    // the most it may measure
	Channels      int
	YCbCr         bool // to be converted to RGB
}

// Samples decodes the block into rows of Width pixels with interleaved samples.
func (b Block) Samples(pool parallel.Pool) ([]byte, error) {
	misfit := errors.New("a JPEG strip or tile does not match the picture")
	f := &file{admit: func(width, height int64) error {
		if width != int64(b.Width) || height > int64(b.Height) {
			return misfit
		}
		return nil
	}}
	for _, stream := range [][]byte{b.Tables, b.Data} {
		if err := f.parse(stream); err != nil {
			return nil, err
		}
	}
	planes, err := f.planes(pool)
	if err != nil {
		return nil, err
	}
	if len(planes) != b.Channels || b.YCbCr && b.Channels != 3 {
		return nil, misfit
	}
	size := f.width * b.Channels
	samples := make([]byte, size*f.height)
	rgba, matrix := make([]byte, 4*f.width), pixels.FullRange()
	return samples, pixels.EachRow(pool.AtMost(1), f.width, f.height, planes, func(y int, rows [][]byte) {
		dst := samples[y*size:][:size]
		if b.YCbCr {
			matrix.Convert(rgba, rows[0], rows[1], rows[2])
			pixels.ToRGB(dst, rgba)
			return
		}
		for c, row := range rows {
			for x, v := range row[:f.width] {
				dst[x*b.Channels+c] = v
			}
		}
	})
}

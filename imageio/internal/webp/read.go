// Package webp reads WebP files with golang.org/x/image, and writes lossless ones.
package webp

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"io"

	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/parallel"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
	"golang.org/x/image/webp"
)

// Flags of the VP8X chunk.
const (
	hasEXIF    = 1 << 3
	hasAlpha   = 1 << 4
	hasProfile = 1 << 5
)

type chunk struct {
	name string
	body []byte
}

// chunks returns the whole chunks at the start of b.
func chunks(b []byte) (list []chunk) {
	for len(b) >= 8 && uint64(binary.LittleEndian.Uint32(b[4:])) <= uint64(len(b)-8) {
		end := 8 + int(binary.LittleEndian.Uint32(b[4:]))
		list = append(list, chunk{string(b[:4]), b[8:end]})
		b = b[min(end+end%2, len(b)):]
	}
	return list
}

// container returns the parts of a file that holds the chunks.
func container(list ...chunk) [][]byte {
	parts, size := [][]byte{nil}, 4
	for _, c := range list {
		pad := make([]byte, len(c.body)%2)
		parts = append(parts, binary.LittleEndian.AppendUint32([]byte(c.name), uint32(len(c.body))), c.body, pad)
		size += 8 + len(c.body) + len(pad)
	}
	parts[0] = append(binary.LittleEndian.AppendUint32([]byte("RIFF"), uint32(size)), "WEBP"...)
	return parts
}

func extendedHeader(flags byte, width, height int) chunk {
	w, h := width-1, height-1
	return chunk{"VP8X", []byte{flags, 0, 0, 0, byte(w), byte(w >> 8), byte(w >> 16), byte(h), byte(h >> 8), byte(h >> 16)}}
}

// point reads two 24-bit numbers.
func point(b []byte) image.Point {
	return image.Pt(int(b[0])|int(b[1])<<8|int(b[2])<<16, int(b[3])|int(b[4])<<8|int(b[5])<<16)
}

// Read decodes a WebP file, or the first frame of an animated one.
func Read(r *codec.Reading) (*image.NRGBA, error) {
	const riffHeader, frameHeader = 12, 16
	list := chunks(r.Data[riffHeader:])
	frame, frames := list, 0
	var at, canvas image.Point
	for i, c := range list {
		switch {
		case c.name == "VP8X" && i == 0 && len(c.body) >= 10:
			canvas = point(c.body[4:]).Add(image.Pt(1, 1))
			if err := r.Admit(int64(canvas.X), int64(canvas.Y)); err != nil {
				return nil, err
			}
		case c.name == "ICCP":
			r.Meta.Profile = bytes.Clone(c.body)
		case c.name == "EXIF":
			r.Meta.ReadEXIF(c.body)
		case c.name == "XMP ":
			r.Meta.XMP = true
		case c.name == "ANMF" && len(c.body) >= frameHeader:
			if frames++; frames == 1 {
				at, frame = point(c.body).Mul(2), chunks(c.body[frameHeader:])
			}
		}
	}
	// The orientation comes last in the file, so even a whole picture cannot be trusted if the end is missing.
	if uint64(binary.LittleEndian.Uint32(r.Data[4:]))+8 > uint64(len(r.Data))+1 {
		return nil, io.ErrUnexpectedEOF
	}
	r.NoteFirstOf(frames, "frames")
	m, err := readFrame(r.Pool, frame, func(size image.Point) error {
		if canvas == (image.Point{}) {
			canvas = size
			if err := r.Admit(int64(size.X), int64(size.Y)); err != nil {
				return err
			}
		}
		if end := at.Add(size); end.X > canvas.X || end.Y > canvas.Y || min(size.X, size.Y) < 1 {
			return errors.New("the frame does not fit the canvas")
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return pixels.OnCanvas(m, at, canvas), nil
}

// readFrame hands x/image a file of nothing but the frame, with flags that agree with its chunks.
func readFrame(pool parallel.Pool, list []chunk, admit func(size image.Point) error) (*image.NRGBA, error) {
	var alpha chunk
	for _, c := range list {
		if c.name == "ALPH" {
			alpha = c
		}
		if c.name != "VP8 " && c.name != "VP8L" {
			continue
		}
		file := container(c)
		config, err := webp.DecodeConfig(codec.Stream(pool, file...))
		if err == nil {
			err = admit(image.Pt(config.Width, config.Height))
		}
		if err != nil {
			return nil, err
		}
		if alpha.body != nil && c.name == "VP8 " {
			file = container(extendedHeader(hasAlpha, config.Width, config.Height), alpha, c)
		}
		m, err := webp.Decode(codec.Stream(pool, file...))
		if err != nil {
			return nil, err
		}
		switch m := m.(type) {
		case *image.YCbCr:
			return fromLossy(pool, &image.NYCbCrA{YCbCr: *m})
		case *image.NYCbCrA:
			return fromLossy(pool, m)
		}
		return pixels.Convert(pool, m)
	}
	return nil, io.ErrUnexpectedEOF
}

// fromLossy converts as libwebp does. The types of package image would take the samples for full-range.
func fromLossy(pool parallel.Pool, src *image.NYCbCrA) (*image.NRGBA, error) {
	w, h := src.Rect.Dx(), src.Rect.Dy()
	chroma := func(pix []byte) pixels.Plane {
		return pixels.Plane{Bands: [][]byte{pix}, BandRows: h, Stride: src.CStride, Width: (w + 1) / 2, Height: (h + 1) / 2, ScaleX: 2, ScaleY: 2}
	}
	luma := pixels.Plane{Bands: [][]byte{src.Y}, BandRows: h, Stride: src.YStride, Width: w, Height: h, ScaleX: 1, ScaleY: 1}
	m, matrix := pixels.New(w, h), pixels.LimitedRange()
	return m, pixels.EachRow(pool, w, h, []pixels.Plane{luma, chroma(src.Cb), chroma(src.Cr)}, func(y int, rows [][]byte) {
		matrix.Convert(pixels.Row(m, y), rows[0], rows[1], rows[2])
		if src.A != nil {
			pixels.SetAlpha(pixels.Row(m, y), src.A[y*src.AStride:])
		}
	})
}

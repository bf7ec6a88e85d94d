// Package gif reads and writes still GIF pictures with image/gif.
package gif

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/gif"
	"io"

	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
)

const (
	headerSize     = 13
	descriptorSize = 10
	extension      = 0x21
	descriptor     = 0x2c
	trailer        = 0x3b
	control        = 0xf9 // the extension that names the transparent index
)

// Read decodes the first frame, on a canvas that is otherwise transparent.
func Read(r *codec.Reading) (*image.NRGBA, error) {
	if len(r.Data) < headerSize {
		return nil, io.ErrUnexpectedEOF
	}
	canvas := point(r.Data[6:])
	if min(canvas.X, canvas.Y) > 0 {
		if err := r.Admit(int64(canvas.X), int64(canvas.Y)); err != nil {
			return nil, err
		}
	}
	start := min(len(r.Data), headerSize+tableSize(r.Data[10]))
	b, err := walk(r.Data[start:])
	if err != nil {
		return nil, err
	}
	// As in browsers, the canvas grows to hold the first frame.
	at := point(b.frame[1:])
	end := at.Add(point(b.frame[5:]))
	canvas = image.Pt(max(canvas.X, end.X), max(canvas.Y, end.Y))
	if err := r.Admit(int64(canvas.X), int64(canvas.Y)); err != nil {
		return nil, err
	}
	r.NoteFirstOf(b.frames, "frames")

	// image/gif gets the frame alone, on a canvas that holds any frame.
	header := bytes.Clone(r.Data[:start])
	copy(header[6:], "\xff\xff\xff\xff")
	frame, err := gif.Decode(codec.Stream(r.Pool, header, b.control, b.frame))
	if err != nil {
		return nil, err
	}
	m, err := pixels.Convert(r.Pool, frame)
	if err != nil {
		return nil, err
	}
	return pixels.OnCanvas(m, at, canvas), nil
}

func point(b []byte) image.Point {
	return image.Pt(int(binary.LittleEndian.Uint16(b)), int(binary.LittleEndian.Uint16(b[2:])))
}

func tableSize(flags byte) int { return int(flags>>7) * 3 << (1 + flags&7) }

type blocks struct {
	control, frame []byte // the first frame's
	frames         int
}

// walk fails only if the first frame is not whole.
func walk(data []byte) (blocks, error) {
	var b blocks
	for len(data) >= descriptorSize && data[0] != trailer {
		end := 2
		if data[0] == descriptor {
			end = descriptorSize + tableSize(data[9]) + 1
		} else if data[0] != extension {
			data = data[1:] // some encoders leave stray bytes between blocks
			continue
		}
		for end < len(data) && data[end] != 0 {
			end += 1 + int(data[end])
		}
		if end++; end > len(data) {
			break
		}
		switch {
		case data[0] == descriptor:
			if b.frames++; b.frames == 1 {
				b.frame = data[:end]
			}
		case data[1] == control && b.frames == 0:
			b.control = data[:end]
		}
		data = data[end:]
	}
	switch {
	case b.frames > 0:
		return b, nil
	case len(data) > 0 && data[0] == trailer:
		return b, errors.New("it holds no picture")
	}
	return b, io.ErrUnexpectedEOF
}

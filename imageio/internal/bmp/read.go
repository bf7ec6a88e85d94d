// Package bmp reads and writes BMP files, with gobmp for palettes, runs and bit fields.
package bmp

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"

	"github.com/jsummers/gobmp"
	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
)

const (
	fileHeader = 14
	// Sizes of the header that follows it, each version adding to the last.
	coreHeader  = 12
	infoHeader  = 40
	alphaHeader = 56
	v4Header    = 108
	v5Header    = 124

	// Where fields are in the file.
	atPixels      = 10
	atHeaderSize  = 14
	atDepth       = 28
	atCompression = 30
	atResolution  = 38
	atColourSpace = 70
	atProfile     = 126

	// Kinds of compression.
	plain          = 0
	rle8           = 1
	rle4           = 2
	bitFields      = 3
	alphaBitFields = 6

	metresPerInch = 0.0254
)

// A header is the start of a file.
type header []byte

// field returns the 32-bit field at an offset, or 0 if this version lacks it.
func (h header) field(at int) uint32 {
	if at+4 > len(h) || at > atHeaderSize && int64(at+4) > fileHeader+int64(h.field(atHeaderSize)) {
		return 0
	}
	return binary.LittleEndian.Uint32(h[at:])
}

// Read decodes a BMP file.
func Read(r *codec.Reading) (*image.NRGBA, error) {
	h := header(bytes.Clone(r.Data[:min(len(r.Data), fileHeader+v5Header)]))
	if len(h) < fileHeader+coreHeader || int64(len(r.Data)) < fileHeader+int64(h.field(atHeaderSize)) || int64(h.field(atPixels)) > int64(len(r.Data)) {
		return nil, io.ErrUnexpectedEOF
	}
	if h.field(atPixels) < fileHeader+h.field(atHeaderSize) {
		return nil, errors.New("the pixels overlap the header")
	}
	width, height, depth := int64(int32(h.field(18))), int64(int32(h.field(22))), int64(h.field(atDepth-2)>>16)
	if h.field(atHeaderSize) == coreHeader {
		width, height, depth = int64(h.field(18)&0xffff), int64(h.field(18)>>16), int64(h.field(22)>>16)
	}
	topDown := height < 0
	height = max(height, -height)
	if err := r.Admit(width, height); err != nil {
		return nil, err
	}
	if h.field(atCompression) == alphaBitFields { // gobmp knows the same layout by another name
		binary.LittleEndian.PutUint32(h[atHeaderSize:], max(alphaHeader, h.field(atHeaderSize)))
		binary.LittleEndian.PutUint32(h[atCompression:], bitFields)
	}
	data := r.Data[h.field(atPixels):]
	switch c := h.field(atCompression); {
	case depth == 64:
		return nil, codec.Unsupported{Variant: "BMP with 64 bits a pixel"}
	case c == rle8 || c == rle4:
		if !runsAreWhole(data, c == rle4, width, height) {
			return nil, io.ErrUnexpectedEOF
		}
	case c != plain && c != bitFields:
		return nil, codec.Unsupported{Variant: fmt.Sprintf("BMP with compression %d (embedded JPEG or PNG, or OS/2's)", c)}
	case int64(len(data))/height < (width*depth+31)/32*4:
		return nil, io.ErrUnexpectedEOF
	}
	h.readMetadata(r)
	if h.field(atCompression) == plain && (depth == 24 || depth == 32) {
		return readPlain(r, data, int(width), int(height), int(depth/8), topDown)
	}
	m, err := gobmp.Decode(codec.Stream(r.Pool, h, r.Data[len(h):]))
	if variant, ok := errors.AsType[gobmp.UnsupportedError](err); ok {
		return nil, codec.Unsupported{Variant: fmt.Sprintf("this kind of BMP (%s)", string(variant))}
	} else if err != nil {
		return nil, err
	}
	return pixels.Convert(r.Pool, m)
}

func (h header) readMetadata(r *codec.Reading) {
	r.Meta.SetResolution(float64(int32(h.field(atResolution))), float64(int32(h.field(atResolution+4))), metresPerInch)
	start, size := fileHeader+int64(h.field(atProfile)), int64(h.field(atProfile+4))
	if size > 0 && string(h[atColourSpace:][:4]) == "DEBM" && start+size <= int64(len(r.Data)) {
		r.Meta.Profile = bytes.Clone(r.Data[start:][:size])
	}
}

// readPlain reads the commonest kinds in parallel. A fourth byte is meant to
// be unused, but many programs keep alpha there; as in ImageMagick, it is
// taken for alpha unless it is 0 throughout.
func readPlain(r *codec.Reading, data []byte, width, height, channels int, topDown bool) (*image.NRGBA, error) {
	layout, size := pixels.Layout{Model: pixels.RGB, Channels: channels, Depth: 8}, rowSize(width, channels)
	for i := 3; channels == 4 && layout.Alpha == 0 && i < size*height; i += 4 {
		if data[i] != 0 {
			layout.Alpha = 3
		}
	}
	m := pixels.New(width, height)
	return m, r.Pool.Rows(width, height, func(top, bottom int) {
		unpack := layout.Unpacker()
		for y := top; y < bottom; y++ {
			stored := height - 1 - y
			if topDown {
				stored = y
			}
			unpack(pixels.Row(m, y), data[stored*size:])
			swapRedAndBlue(pixels.Row(m, y), 4)
		}
	})
}

func rowSize(width, channels int) int { return (width*channels + 3) &^ 3 }

func swapRedAndBlue(row []byte, channels int) {
	for ; len(row) >= 3; row = row[channels:] {
		row[0], row[2] = row[2], row[0]
	}
}

// runsAreWhole reports whether run-length data reaches its end mark or the
// last pixel. Where it does not, gobmp would leave the rest blank.
func runsAreWhole(data []byte, nibbles bool, width, height int64) bool {
	const endOfRow, endOfPicture, move = 0, 1, 2
	var x, y int64
	for len(data) >= 2 {
		count, code, size := int64(data[0]), int(data[1]), 2
		switch {
		case count > 0:
		case code == endOfRow:
			x, y = 0, y+1
		case code == endOfPicture:
			return true
		case code == move && len(data) >= 4:
			count, y, size = int64(data[2]), y+int64(data[3]), 4
		case nibbles:
			count, size = int64(code), 2+(code+3)/4*2
		default:
			count, size = int64(code), 2+(code+1)/2*2
		}
		if size > len(data) {
			break
		}
		x, data = x+count, data[size:]
	}
	return y >= height || y == height-1 && x >= width
}

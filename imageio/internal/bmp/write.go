package bmp

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
)

// bgraMasks are the bit fields of red, green, blue and alpha.
const bgraMasks = "\x00\x00\xff\x00" + "\x00\xff\x00\x00" + "\xff\x00\x00\x00" + "\x00\x00\x00\xff"

// Write encodes 24 bits a pixel, or 32 under a header that declares alpha.
func Write(w *codec.Writing) error {
	width, height := w.Size()
	channels := w.Channels()
	stride := rowSize(width, channels)
	h := make([]byte, fileHeader+infoHeader)
	if !w.Opaque {
		h = make([]byte, fileHeader+v4Header)
		h[atCompression] = bitFields
		copy(h[fileHeader+infoHeader:], bgraMasks+"BGRs") // sRGB, backwards
	}
	size := int64(len(h)) + int64(stride)*int64(height)
	if size > math.MaxUint32 {
		return errors.New("the picture is too large for BMP, which ends at 4 GiB: write PNG")
	}
	put := func(at int, values ...uint32) {
		for i, v := range values {
			binary.LittleEndian.PutUint32(h[at+4*i:], v)
		}
	}
	copy(h, "BM")
	put(2, uint32(size))
	put(atPixels, uint32(len(h)), uint32(len(h)-fileHeader), uint32(width), uint32(height), 1|uint32(8*channels)<<16)
	put(atCompression+4, uint32(size)-uint32(len(h)))
	if w.Meta.Resolution.PerInch {
		x, y := w.Meta.Resolution.Scaled(1/metresPerInch, math.MaxInt32)
		put(atResolution, x, y)
	}
	if err := w.Write(h); err != nil {
		return err
	}
	return w.Rows(stride, func(dst []byte, y int) {
		dst = dst[:width*channels]
		pixels.Pack(dst, pixels.Row(w.Image, height-1-y), channels)
		swapRedAndBlue(dst, channels)
	})
}

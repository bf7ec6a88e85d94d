package tiff

import (
	"bytes"
	"errors"
	"math"
	"slices"

	"github.com/klauspost/compress/zlib"
	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/ifd"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
)

// Write encodes 8-bit RGB or RGBA in Deflate strips. The directory comes first
// and lists their sizes, so the strips are held until all are compressed.
func Write(w *codec.Writing) error {
	var strips [][]byte
	var sizes []uint32
	err := w.Strips(w.StripRows(), func() codec.StripEncoder { return newCompressor(w) }, func(parts ...[]byte) error {
		strips, sizes = append(strips, bytes.Clone(parts[0])), append(sizes, uint32(len(parts[0])))
		return nil
	})
	if err != nil {
		return err
	}
	dir := directory(w)
	offsets := make([]uint32, len(strips))
	dir.Set(tagStripSizes, ifd.Long, sizes...)
	dir.Set(tagStripOffsets, ifd.Long, offsets...)
	at := int64(len(dir.Encode()))
	for i, size := range sizes {
		offsets[i], at = uint32(at), at+int64(size)
	}
	if at > math.MaxUint32 {
		return errors.New("the picture is too large for TIFF, which ends at 4 GiB: write PNG")
	}
	dir.Set(tagStripOffsets, ifd.Long, offsets...)
	return w.Write(slices.Insert(strips, 0, dir.Encode())...)
}

func directory(w *codec.Writing) *ifd.Dir {
	width, height := w.Size()
	dir := w.Meta.Dir(width, height)
	dir.Set(tagWidth, ifd.Long, uint32(width))
	dir.Set(tagHeight, ifd.Long, uint32(height))
	dir.Set(tagRowsPerStrip, ifd.Long, uint32(min(height, w.StripRows())))
	dir.Set(tagChannels, ifd.Short, uint32(w.Channels()))
	dir.Set(tagDepth, ifd.Short, slices.Repeat([]uint32{8}, w.Channels())...)
	dir.Set(tagPhotometric, ifd.Short, rgb)
	dir.Set(tagPlanar, ifd.Short, 1)
	dir.Set(tagCompression, ifd.Short, deflate)
	dir.Set(tagPredictor, ifd.Short, differenced)
	if !w.Opaque {
		dir.Set(tagExtraSamples, ifd.Short, straightAlpha)
	}
	if w.Meta.Profile != nil {
		dir.Entries[tagProfile] = ifd.Entry{Type: ifd.Undefined, Data: w.Meta.Profile}
	}
	return dir
}

func newCompressor(w *codec.Writing) codec.StripEncoder {
	step := w.Channels()
	row, z := make([]byte, step*w.Image.Rect.Dx()), zlib.NewWriter(nil)
	return func(dst []byte, top, bottom int) []byte {
		out := bytes.NewBuffer(dst) // writing to it cannot fail
		z.Reset(out)
		for y := top; y < bottom; y++ {
			pixels.Pack(row, pixels.Row(w.Image, y), step)
			for i := len(row) - 1; i >= step; i-- {
				row[i] -= row[i-step]
			}
			z.Write(row)
		}
		z.Close()
		return out.Bytes()
	}
}

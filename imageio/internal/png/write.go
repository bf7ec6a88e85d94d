package png

import (
	"bytes"
	"encoding/binary"
	"hash/adler32"
	"math"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zlib"
	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
)

const (
	// quickLevel keeps photographs within about 6% of the size that image/png gives.
	quickLevel = 6
	// A strip that shrinks by more than drawingRatio is compressed again at
	// thoroughLevel, which is quick on such data and often halves it.
	thoroughLevel = 7
	drawingRatio  = 25
)

// Write encodes 8-bit RGB or RGBA. Strips are compressed apart, each ending on
// a byte boundary, so that together they are one deflate stream.
func Write(w *codec.Writing) error {
	const zlibHeader, lastBlock = "\x78\x5e", "\x03\x00"
	if err := w.Write(header(w)); err != nil {
		return err
	}
	width, height := w.Size()
	rows := w.StripRows()
	sums := make([]uint32, (height+rows-1)/rows)
	err := w.Strips(rows, func() codec.StripEncoder {
		c := newCompressor(w)
		return func(dst []byte, top, bottom int) []byte {
			var start []byte
			if top == 0 {
				start = []byte(zlibHeader)
			}
			sums[top/rows] = c.compress(quickLevel, top, bottom)
			if c.out.Len() < (bottom-top)*len(c.row)/drawingRatio {
				c.compress(thoroughLevel, top, bottom)
			}
			return appendChunk(dst, "IDAT", start, c.out.Bytes())
		}
	}, w.Write)
	if err != nil {
		return err
	}
	sum := uint32(1)
	for i, s := range sums {
		sum = joinAdler(sum, s, uint64(min(rows, height-i*rows))*uint64(1+width*w.Channels()))
	}
	end := appendChunk(nil, "IDAT", binary.BigEndian.AppendUint32([]byte(lastBlock), sum))
	return w.Write(appendChunk(end, "IEND"))
}

// header returns everything before the pixels.
func header(w *codec.Writing) []byte {
	pair := func(x, y uint32) []byte {
		return binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, x), y)
	}
	width, height := w.Size()
	kind := byte(6)
	if w.Opaque {
		kind = 2
	}
	b := appendChunk([]byte(Signature), "IHDR", pair(uint32(width), uint32(height)), []byte{8, kind, 0, 0, 0})
	if w.Meta.Profile != nil {
		var packed bytes.Buffer
		z := zlib.NewWriter(&packed)
		z.Write(w.Meta.Profile)
		z.Close()
		b = appendChunk(b, "iCCP", []byte("ICC profile\x00\x00"), packed.Bytes())
	} else {
		b = append(b, w.Meta.PNGColour...)
	}
	if x, y := w.Meta.Resolution.Scaled(1/metresPerInch, math.MaxInt32); x > 0 {
		unit := []byte{0}
		if w.Meta.Resolution.PerInch {
			unit[0] = 1
		}
		b = appendChunk(b, "pHYs", pair(x, y), unit)
	}
	if exif := w.Meta.EXIF(width, height, math.MaxInt32); exif != nil {
		b = appendChunk(b, "eXIf", exif)
	}
	return b
}

type compressor struct {
	w                    *codec.Writing
	out                  bytes.Buffer
	writers              [thoroughLevel + 1]*flate.Writer // by level
	row, above, filtered []byte
}

func newCompressor(w *codec.Writing) *compressor {
	size := w.Image.Rect.Dx() * w.Channels()
	return &compressor{w: w, row: make([]byte, size), above: make([]byte, size), filtered: make([]byte, 1+size)}
}

// compress puts rows in c.out, where writes cannot fail, and returns the Adler-32 sum of what it deflated.
func (c *compressor) compress(level, top, bottom int) uint32 {
	step, sum := c.w.Channels(), adler32.New()
	if c.writers[level] == nil {
		c.writers[level], _ = flate.NewWriter(nil, level) // fails only for a bad level
	}
	deflate := c.writers[level]
	c.out.Reset()
	deflate.Reset(&c.out)
	if clear(c.above); top > 0 {
		pixels.Pack(c.above, pixels.Row(c.w.Image, top-1), step)
	}
	for y := top; y < bottom; y++ {
		pixels.Pack(c.row, pixels.Row(c.w.Image, y), step)
		c.filtered[0] = chooseFilter(c.row, c.above, step)
		applyFilter(c.filtered[0], c.filtered[1:], c.row, c.above, step)
		sum.Write(c.filtered)
		deflate.Write(c.filtered)
		c.row, c.above = c.above, c.row
	}
	deflate.Flush()
	return sum.Sum32()
}

// joinAdler returns the Adler-32 sum of two texts in a row, from their sums and the length of the second.
func joinAdler(first, second uint32, length uint64) uint32 {
	const modulus = 65521
	carried := uint64(first&0xffff) + modulus - 1 // what the first text added to every later byte's running sum
	low := (carried + uint64(second&0xffff)) % modulus
	high := (uint64(first>>16) + uint64(second>>16) + length%modulus*carried) % modulus
	return uint32(high<<16 | low)
}

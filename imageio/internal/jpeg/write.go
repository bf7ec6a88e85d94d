package jpeg

import (
	"math/bits"

	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
)

const (
	// fullChromaFrom is the quality from which chroma keeps its resolution, as in libvips and ImageMagick.
	fullChromaFrom = 90

	endOfBlock   = 0x00
	sixteenZeros = 0xf0
)

// Write encodes a baseline JPEG file. A restart marker follows each row of
// units, so that rows can be encoded apart.
func Write(w *codec.Writing) error {
	std, err := standardTables(w.Quality)
	if err != nil {
		return err
	}
	sampling := 2
	if w.Quality >= fullChromaFrom {
		sampling = 1
	}
	width, height := w.Size()
	side := 8 * sampling
	components := std.components
	components[0].h, components[0].v = sampling, sampling
	s := std.scans[0]
	s.interval = ceilDiv(width, side)

	head := appendMetadata([]byte{0xff, markerStart}, w)
	head = appendScanHeader(appendFrame(head, markerBaseline, width, height, components), s)
	if err := w.Write(head); err != nil {
		return err
	}
	var channels [3]channel
	for i, p := range s.parts {
		channels[i] = channel{quantiser: newQuantiser(components[i].quant), dc: newCodebook(p.dc), ac: newCodebook(p.ac)}
	}
	return w.Strips(ceilDiv(w.StripRows(), side)*side, func() codec.StripEncoder {
		e := &encoder{w: w, side: side, stride: 4 * s.interval * side, channels: channels}
		e.band = make([]byte, e.stride*side)
		return e.strip
	}, w.Write)
}

type channel struct {
	quantiser *quantiser
	dc, ac    *codebook
	last      int32 // the previous block's DC value
}

type encoder struct {
	w        *codec.Writing
	side     int    // of a unit, in pixels
	band     []byte // one row of units: opaque pixels, padded by repeating the edges
	stride   int
	channels [3]channel
	values   [64]int32
	out      bitWriter
}

func (e *encoder) strip(dst []byte, top, bottom int) []byte {
	_, height := e.w.Size()
	e.out = bitWriter{out: dst}
	for y := top; y < bottom; y += e.side {
		e.fillBand(y)
		for i := range e.channels {
			e.channels[i].last = 0
		}
		for left := 0; left < e.stride; left += 4 * e.side {
			e.unit(e.band[left:])
		}
		e.out.align()
		marker := markerRestart + byte(y/e.side%8)
		if y+e.side >= height {
			marker = markerEnd
		}
		e.out.out = append(e.out.out, 0xff, marker)
	}
	return e.out.out
}

func (e *encoder) fillBand(top int) {
	_, height := e.w.Size()
	for i := range e.side {
		row := e.band[i*e.stride:][:e.stride]
		n := copy(row, pixels.Row(e.w.Image, min(top+i, height-1)))
		for ; n < len(row); n += 4 {
			copy(row[n:], row[n-4:n])
		}
		if !e.w.Opaque {
			pixels.Flatten(row)
		}
	}
}

// unit encodes the unit whose top left pixel starts pix.
func (e *encoder) unit(pix []byte) {
	var y, cb, cr [64]int32
	if e.side == 8 {
		toYCbCr(&y, &cb, &cr, pix, e.stride)
		e.block(&e.channels[0], &y)
	} else {
		var fullCb, fullCr [64]int32
		for i := range 4 {
			toYCbCr(&y, &fullCb, &fullCr, pix[i/2*8*e.stride+i%2*32:], e.stride)
			e.block(&e.channels[0], &y)
			halve(cb[i/2*32+i%2*4:], &fullCb)
			halve(cr[i/2*32+i%2*4:], &fullCr)
		}
	}
	e.block(&e.channels[1], &cb)
	e.block(&e.channels[2], &cr)
}

// toYCbCr converts 8 by 8 pixels to samples as a quantiser takes them.
func toYCbCr(ys, cbs, crs *[64]int32, pix []byte, stride int) {
	const (
		shift = 16 - fraction
		half  = 1 << (shift - 1)
	)
	for row := range 8 {
		line := (*[32]byte)(pix[row*stride:])
		for x := range 8 {
			g := int32(line[4*x+1])
			r, b := int32(line[4*x])-g, int32(line[4*x+2])-g // relative to green, which saves three products
			i := 8*row + x
			ys[i] = (g<<16 + 19595*r + 7471*b + half - 128<<16) >> shift
			cbs[i] = (b<<15 - 11058*r + half) >> shift
			crs[i] = (r<<15 - 5329*b + half) >> shift
		}
	}
}

// halve averages src two by two into a quarter of a block.
func halve(dst []int32, src *[64]int32) {
	for y := range 4 {
		for x := range 4 {
			i := 16*y + 2*x
			dst[8*y+x] = (src[i] + src[i+1] + src[i+8] + src[i+9] + 2) >> 2
		}
	}
}

func (e *encoder) block(c *channel, samples *[64]int32) {
	values := &e.values
	nonzero := c.quantiser.apply(values, samples) &^ 1
	e.out.putNumber(c.dc, 0, values[0]-c.last)
	c.last = values[0]
	next := 1
	for ; nonzero != 0; nonzero &= nonzero - 1 {
		k := bits.TrailingZeros64(nonzero)
		for ; k-next >= 16; next += 16 {
			e.out.putNumber(c.ac, sixteenZeros>>4, 0)
		}
		e.out.putNumber(c.ac, k-next, values[k&63])
		next = k + 1
	}
	if next < 64 {
		e.out.putNumber(c.ac, endOfBlock, 0)
	}
}

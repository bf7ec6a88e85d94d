// Package jpeg reads and writes JPEG files.
//
// Reading leaves the decoding to image/jpeg, but hands it only streams that it
// gets right: each component as a grey picture, cut into bands for several
// cores if the file is sequential. Upsampling and colour conversion then follow libjpeg.
package jpeg

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/rcimg/rcimg/imageio/internal/codec"
)

const (
	markerBaseline    = 0xc0
	markerExtended    = 0xc1
	markerProgressive = 0xc2
	markerHuffman     = 0xc4
	markerRestart     = 0xd0 // and the seven after it
	markerStart       = 0xd8
	markerEnd         = 0xd9
	markerScan        = 0xda
	markerQuant       = 0xdb
	markerInterval    = 0xdd
	markerJFIF        = 0xe0
	markerEXIF        = 0xe1
	markerProfile     = 0xe2
	markerPhotoshop   = 0xed
	markerAdobe       = 0xee

	// Each scan costs a walk over the picture, however short it is. Encoders write about ten.
	maxScans = 500
)

// Tables are kept as in the file, less their first byte.
type (
	quantTable   []byte // 64 values of one or two bytes, in zigzag order
	huffmanTable []byte // the number of codes of each length from 1 to 16, then their symbols
)

type component struct {
	id, quantID byte
	h, v        int        // blocks across and down in a unit (an MCU)
	quant       quantTable // as it stood at the component's first scan
	exact       uint64     // the coefficients whose last bit has been seen
}

type scan struct {
	parts              []scanPart
	first, last, shift byte // the range of coefficients, and two nibbles of bit positions
	interval           int  // units between restart markers
	data               []byte
}

type scanPart struct {
	component int
	dc, ac    huffmanTable
}

type segment struct {
	marker byte
	body   []byte
}

type file struct {
	admit         func(width, height int64) error
	width, height int
	progressive   bool
	components    []component
	maxH, maxV    int
	scans         []scan
	extras        []segment // application segments
	ended         bool
	suspect       bool // decoding met signs of damage

	// The tables in force.
	quant    [4]quantTable
	huffman  [2][4]huffmanTable // DC, then AC
	interval int
}

func isRestart(marker byte) bool { return marker&^7 == markerRestart }

// nextMarker returns the offset of the 0xff just before the first marker in b, or len(b).
func nextMarker(b []byte) int {
	for at := 0; ; at++ {
		i := bytes.IndexByte(b[at:], 0xff)
		if at += i; i < 0 || at+1 == len(b) {
			return len(b)
		}
		if b[at+1] != 0 && b[at+1] != 0xff {
			return at
		}
	}
}

// parse adds the segments of data to f. It stops quietly where data does.
func (f *file) parse(data []byte) error {
	for f.ended = false; ; {
		if data = data[nextMarker(data):]; len(data) == 0 {
			return nil
		}
		marker := data[1]
		if data = data[2:]; marker == markerEnd {
			f.ended = true
			return nil
		}
		if marker == markerStart || marker == 1 || isRestart(marker) {
			continue
		}
		if len(data) < 2 || int(binary.BigEndian.Uint16(data)) > len(data) {
			return nil
		}
		size := max(2, int(binary.BigEndian.Uint16(data)))
		body := data[2:size]
		data = data[size:]
		if marker == markerScan {
			n := scanLength(data)
			if err := f.readScan(body, data[:n]); err != nil {
				return err
			}
			data = data[n:]
		} else if err := f.readSegment(marker, body); err != nil {
			return err
		}
	}
}

func scanLength(b []byte) int {
	n := nextMarker(b)
	for n < len(b) && isRestart(b[n+1]) {
		n += 2 + nextMarker(b[n+2:])
	}
	return n
}

func (f *file) readSegment(marker byte, body []byte) error {
	switch marker {
	case markerBaseline, markerExtended, markerProgressive:
		f.progressive = marker == markerProgressive
		return f.readFrame(body)
	case 0xc9, 0xca:
		return codec.Unsupported{Variant: "arithmetic-coded JPEG", Command: "jpegtran -copy all -outfile OUT.jpg IN"}
	case 0xc3, 0xcb, 0xf7:
		return codec.Unsupported{Variant: "lossless JPEG", Command: "ffmpeg -i IN OUT.png"}
	case 0xc5, 0xc6, 0xc7, 0xcd, 0xce, 0xcf, 0xde:
		return codec.Unsupported{Variant: "hierarchical JPEG"}
	case markerQuant:
		return f.readQuant(body)
	case markerHuffman:
		return f.readHuffman(body)
	case markerInterval:
		if len(body) != 2 {
			return errors.New("bad restart interval")
		}
		f.interval = int(binary.BigEndian.Uint16(body))
	case markerJFIF, markerEXIF, markerProfile, markerPhotoshop, markerAdobe:
		f.extras = append(f.extras, segment{marker, body})
	}
	return nil
}

func (f *file) readFrame(b []byte) error {
	if f.components != nil || len(b) < 9 || len(b) != 6+3*int(b[5]) {
		return errors.New("bad frame header")
	}
	f.height, f.width = int(binary.BigEndian.Uint16(b[1:])), int(binary.BigEndian.Uint16(b[3:]))
	switch {
	case b[0] != 8:
		return codec.Unsupported{Variant: fmt.Sprintf("%d-bit JPEG", b[0]), Command: "ffmpeg -i IN OUT.png"}
	case b[5] > 4:
		return codec.Unsupported{Variant: fmt.Sprintf("JPEG with %d components", b[5])}
	case f.height == 0:
		return codec.Unsupported{Variant: "JPEG with its height after the pixels (DNL)"}
	}
	for c := b[6:]; len(c) > 0; c = c[3:] {
		h, v := int(c[1]>>4), int(c[1]&15)
		if h < 1 || h > 4 || v < 1 || v > 4 || c[2] > 3 {
			return errors.New("bad component in the frame header")
		}
		if b[5] == 1 {
			h, v = 1, 1 // sampling is relative, so it means nothing here
		}
		f.components = append(f.components, component{id: c[0], quantID: c[2], h: h, v: v})
		f.maxH, f.maxV = max(f.maxH, h), max(f.maxV, v)
	}
	for _, c := range f.components {
		if f.maxH%c.h != 0 || f.maxV%c.v != 0 {
			return codec.Unsupported{Variant: "JPEG with fractional chroma sampling", Command: "ffmpeg -i IN OUT.png"}
		}
	}
	return f.admit(int64(f.width), int64(f.height))
}

func (f *file) readQuant(b []byte) error {
	for len(b) > 0 {
		size := 1 + 64<<(b[0]>>4)
		if b[0]&^0x13 != 0 || len(b) < size {
			return errors.New("bad quantisation table")
		}
		f.quant[b[0]&3], b = b[1:size], b[size:]
	}
	return nil
}

func (f *file) readHuffman(b []byte) error {
	for len(b) > 0 {
		size, room := 17, 1<<16
		for i, n := range b[1:min(17, len(b))] {
			size, room = size+int(n), room-int(n)<<(15-i)
		}
		if b[0]&^0x13 != 0 || len(b) < size || size > 17+256 || room < 0 {
			return errors.New("bad Huffman table")
		}
		f.huffman[b[0]>>4][b[0]&3], b = b[1:size], b[size:]
	}
	return nil
}

func (f *file) readScan(b, data []byte) error {
	if len(b) < 6 || len(b) != 4+2*int(b[0]) {
		return errors.New("bad scan header")
	}
	if len(f.scans) == maxScans {
		return fmt.Errorf("more than %d scans", maxScans)
	}
	s := scan{last: 63, interval: f.interval, data: data}
	if tail := b[len(b)-3:]; f.progressive {
		s.first, s.last, s.shift = tail[0], tail[1], tail[2]
		if s.first > s.last || s.last > 63 || s.first == 0 && s.last > 0 || s.first > 0 && b[0] > 1 {
			return errors.New("bad progression in a scan header")
		}
	}
	var taken [4]bool
	for p := b[1 : len(b)-3]; len(p) > 0; p = p[2:] {
		// Some encoders give several components one id; they are then taken in order.
		i := 0
		for i < len(f.components) && (f.components[i].id != p[0] || taken[i]) {
			i++
		}
		if i == len(f.components) || p[1]&^0x33 != 0 {
			return errors.New("bad component in a scan header")
		}
		taken[i] = true
		c := &f.components[i]
		if c.quant == nil {
			if c.quant = f.quant[c.quantID]; c.quant == nil {
				return errors.New("a quantisation table is missing")
			}
		}
		if s.shift&15 == 0 {
			c.exact |= 2<<s.last - 1<<s.first
		}
		s.parts = append(s.parts, scanPart{i, f.huffman[0][p[1]>>4], f.huffman[1][p[1]&3]})
	}
	f.scans = append(f.scans, s)
	return nil
}

// check finds out, before anything is allocated, whether the scans can hold the whole picture.
func (f *file) check() error {
	if len(f.scans) == 0 {
		return io.ErrUnexpectedEOF
	}
	bits := int64(0)
	for _, s := range f.scans {
		bits += 8 * int64(len(s.data))
	}
	for i, c := range f.components {
		w, h := f.planeSize(i)
		bits -= int64(ceilDiv(w, 8)) * int64(ceilDiv(h, 8))
		// A file that lacks only its end marker is whole.
		if bits < 0 || c.quant == nil || !f.ended && c.exact != 1<<64-1 {
			return io.ErrUnexpectedEOF
		}
	}
	return nil
}

// planeSize returns the samples across and down component i.
func (f *file) planeSize(i int) (width, height int) {
	c := f.components[i]
	return ceilDiv(f.width*c.h, f.maxH), ceilDiv(f.height*c.v, f.maxV)
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

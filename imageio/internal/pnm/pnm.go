// Package pnm reads PBM, PGM, PPM and PAM files, and writes PPM and PAM.
package pnm

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"strings"

	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
)

type header struct {
	width, height int64
	layout        pixels.Layout
}

// Read decodes the first picture of a file that starts with P1 to P7, once Unmarked.
func Read(r *codec.Reading) (*image.NRGBA, error) {
	file := Unmarked(r.Data)
	kind, s := file[1], &scanner{rest: file[2:]}
	var h header
	if kind == '7' {
		h = s.pamHeader()
	} else {
		h = s.header(kind)
	}
	if s.err != nil {
		return nil, s.err
	}
	if err := r.Admit(h.width, h.height); err != nil {
		return nil, err
	}
	l := h.layout
	if l.Max < 1 || l.Max > 65535 {
		return nil, fmt.Errorf("the greatest value is %d, not 1 to 65535", l.Max)
	}
	switch l.Depth = 8; {
	case kind == '4':
		l.Depth = 1
	case l.Max > 255:
		l.Depth = 16
	}
	width, height := int(h.width), int(h.height)
	size := l.RowBytes(width)
	var data []byte
	if kind <= '3' {
		data = s.plainSamples(h.width*h.height*int64(l.Channels), l, kind == '1')
	} else {
		data = s.rawSamples(size * h.height)
	}
	if s.err != nil {
		return nil, s.err
	}
	r.NoteLayout(l)
	if s.skipSpace(); len(s.rest) > 2 && s.rest[0] == 'P' {
		r.Notes.Add("only the first of several pictures was read")
	}
	m := pixels.New(width, height)
	return m, r.Pool.Rows(width, height, func(top, bottom int) {
		unpack := l.Unpacker()
		for y := top; y < bottom; y++ {
			unpack(pixels.Row(m, y), data[y*int(size):])
		}
	})
}

// A scanner reads the text of a file. After an error its methods return zeros.
type scanner struct {
	rest []byte
	err  error
}

func (s *scanner) fail(err error) {
	if s.rest = nil; s.err == nil {
		s.err = err
	}
}

func isSpace(b byte) bool { return b == ' ' || b >= '\t' && b <= '\r' }

// line takes everything before the next line end.
func (s *scanner) line() (text []byte) {
	n := bytes.IndexAny(s.rest, "\r\n")
	if n < 0 {
		n = len(s.rest)
	}
	text, s.rest = s.rest[:n], s.rest[n:]
	return text
}

func (s *scanner) skipSpace() {
	for len(s.rest) > 0 && (isSpace(s.rest[0]) || s.rest[0] == '#') {
		if s.rest[0] == '#' {
			s.line()
		} else {
			s.rest = s.rest[1:]
		}
	}
}

// word takes the next word, or as much of it as limit allows.
func (s *scanner) word(limit int) (word []byte) {
	s.skipSpace()
	n := 0
	for n < min(limit, len(s.rest)) && !isSpace(s.rest[n]) && s.rest[n] != '#' {
		n++
	}
	if n == 0 {
		s.fail(io.ErrUnexpectedEOF)
	}
	word, s.rest = s.rest[:n], s.rest[n:]
	return word
}

const longestWord = 32

func (s *scanner) number() int64 { return s.parse(s.word(longestWord)) }

func (s *scanner) parse(word []byte) (n int64) {
	for _, b := range word {
		if n = 10*n + int64(b-'0'); b-'0' > 9 || n >= 1<<31 {
			s.fail(fmt.Errorf("%q is not a number in range", word))
			return 0
		}
	}
	return n
}

func (s *scanner) header(kind byte) header {
	h := header{s.number(), s.number(), pixels.Layout{Model: pixels.Grey, Channels: 1}}
	if kind == '1' || kind == '4' {
		h.layout.Max, h.layout.Inverted = 1, true
		return h
	}
	if kind == '3' || kind == '6' {
		h.layout.Model, h.layout.Channels = pixels.RGB, 3
	}
	h.layout.Max = int(s.number())
	return h
}

func (s *scanner) pamHeader() (h header) {
	l, tuple := &h.layout, ""
	for word := ""; word != "ENDHDR" && s.err == nil; {
		switch word = string(s.word(longestWord)); word {
		case "WIDTH":
			h.width = s.number()
		case "HEIGHT":
			h.height = s.number()
		case "DEPTH":
			l.Channels = int(s.number())
		case "MAXVAL":
			l.Max = int(s.number())
		case "TUPLTYPE":
			tuple = string(bytes.TrimSpace(s.line()))
		case "ENDHDR":
		default:
			if len(s.rest) == 0 {
				s.fail(io.ErrUnexpectedEOF)
			}
			s.fail(fmt.Errorf("unknown word %q in the header", word))
		}
	}
	known := true
	switch name := strings.TrimSuffix(tuple, "_ALPHA"); {
	case name == "RGB" || name == "" && l.Channels >= 3:
		l.Model = pixels.RGB
	case name == "CMYK":
		l.Model = pixels.CMYK
	default:
		known = name == "GRAYSCALE" || name == "BLACKANDWHITE" || name == ""
	}
	colours := l.Model.Colours()
	if l.Channels == colours+1 {
		l.Alpha = colours
	} else if l.Channels != colours {
		known = false
	}
	if !known {
		s.fail(codec.Unsupported{Variant: fmt.Sprintf("PAM of type %.32q with %d channels", tuple, l.Channels)})
	}
	return h
}

// rawSamples takes the one white-space character that ends the header, and size bytes.
func (s *scanner) rawSamples(size int64) (data []byte) {
	if len(s.rest) > 0 && s.rest[0] == '#' {
		s.line()
	}
	// A header written with Windows line ends shows in a file one byte too long.
	if int64(len(s.rest)) == size+2 && bytes.HasPrefix(s.rest, []byte("\r\n")) {
		s.rest = s.rest[1:]
	}
	if int64(len(s.rest)) <= size {
		s.fail(io.ErrUnexpectedEOF)
		return nil
	}
	data, s.rest = s.rest[1:][:size], s.rest[1+size:]
	return data
}

// plainSamples turns decimal samples into binary ones. Bits need no space between them.
func (s *scanner) plainSamples(count int64, l pixels.Layout, bits bool) []byte {
	if count > int64(len(s.rest)) {
		s.fail(io.ErrUnexpectedEOF)
		return nil
	}
	limit := longestWord
	if bits {
		limit = 1
	}
	data := make([]byte, 0, int(count)*(l.Depth/8))
	for ; count > 0 && s.err == nil; count-- {
		v := s.parse(s.word(limit))
		if v > int64(l.Max) {
			s.fail(errors.New("a sample is above the header's greatest value"))
		}
		if l.Depth == 16 {
			data = append(data, byte(v>>8))
		}
		data = append(data, byte(v))
	}
	return data
}

// WritePPM encodes binary RGB, laid on white.
func WritePPM(w *codec.Writing) error {
	width, height := w.Size()
	return write(w, 3, fmt.Appendf(nil, "P6\n%d %d\n255\n", width, height))
}

// WritePAM encodes RGB, with alpha if the picture has any.
func WritePAM(w *codec.Writing) error {
	width, height := w.Size()
	tuple := "RGB_ALPHA"
	if w.Opaque {
		tuple = "RGB"
	}
	return write(w, w.Channels(), fmt.Appendf(nil,
		"P7\nWIDTH %d\nHEIGHT %d\nDEPTH %d\nMAXVAL 255\nTUPLTYPE %s\nENDHDR\n", width, height, w.Channels(), tuple))
}

func write(w *codec.Writing, channels int, header []byte) error {
	if err := w.Write(header); err != nil {
		return err
	}
	return w.Rows(channels*w.Image.Rect.Dx(), func(dst []byte, y int) {
		pixels.Pack(dst, pixels.Row(w.Image, y), channels)
	})
}

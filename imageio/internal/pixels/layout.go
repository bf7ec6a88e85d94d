package pixels

import "slices"

// Model is what a pixel's first samples mean.
type Model int

// The colour models.
const (
	Grey Model = iota
	Indexed
	RGB
	CMYK
)

// Colours returns how many samples the model takes.
func (m Model) Colours() int { return [...]int{Grey: 1, Indexed: 1, RGB: 3, CMYK: 4}[m] }

// Layout describes rows of unsigned, interleaved samples, as PNG, TIFF and PNM store them.
type Layout struct {
	Model         Model
	Channels      int      // samples in a pixel, at least Model.Colours()
	Depth         int      // bits in a sample: 1 to 16, or 32; at most 8 if Indexed
	Max           int      // the brightest sample; 0 means all ones
	Alpha         int      // which sample is alpha; 0 means none
	Premultiplied bool     // colour has been multiplied by alpha
	Inverted      bool     // grey 0 is white
	LittleEndian  bool     // for depths 16 and 32; others fill bytes from the top bit
	Palette       *Table   // if Indexed
	Key           []uint16 // the samples of the one transparent colour, if any
}

// RowBytes returns the size of a row, which ends on a byte boundary.
func (l Layout) RowBytes(width int) int64 {
	return (int64(width)*int64(l.Channels)*int64(l.Depth) + 7) / 8
}

// Unpacker returns a function that fills dst with NRGBA pixels from a row of
// samples. The function holds scratch memory, so it serves one goroutine.
func (l Layout) Unpacker() func(dst, src []byte) {
	if l.Max == 0 {
		l.Max = 1<<min(l.Depth, 16) - 1
	}
	plain := l.Depth == 8 && l.Max == 255 && l.Key == nil && !l.Premultiplied
	switch {
	case plain && l.Model == RGB && l.Channels == 3:
		return FromRGB
	case plain && l.Model == RGB && l.Channels == 4 && l.Alpha == 3:
		return func(dst, src []byte) { copy(dst, src) }
	case plain && l.Model == RGB && l.Channels == 4:
		return func(dst, src []byte) {
			copy(dst, src)
			for i := 3; i < len(dst); i += 4 {
				dst[i] = 255
			}
		}
	case plain && l.Model == CMYK && l.Channels == 4:
		return fromCMYK
	case l.Channels == 1 && l.Depth <= 8:
		return l.tableUnpacker()
	}
	var samples []uint16
	return func(dst, src []byte) {
		n := len(dst) / 4 * l.Channels
		samples = slices.Grow(samples[:0], n)[:n]
		l.split(samples, src)
		l.compose(dst, samples)
	}
}

// tableUnpacker works out each of the few possible pixels once.
func (l Layout) tableUnpacker() func(dst, src []byte) {
	table := new(Table)
	for v := range 1 << l.Depth {
		l.compose(table[v][:], []uint16{uint16(v)})
	}
	if l.Depth == 8 {
		return func(dst, src []byte) { FromIndex(dst, src, table) }
	}
	var samples []uint16
	return func(dst, src []byte) {
		samples = slices.Grow(samples[:0], len(dst)/4)[:len(dst)/4]
		l.split(samples, src)
		for i, v := range samples {
			*(*[4]byte)(dst[4*i:]) = table[uint8(v)]
		}
	}
}

// split reads len(samples) samples, keeping the top 16 bits of wider ones.
func (l *Layout) split(samples []uint16, src []byte) {
	if l.Depth >= 16 {
		size, high, low := l.Depth/8, 0, 1
		if l.LittleEndian {
			high, low = size-1, size-2
		}
		for i := range samples {
			samples[i] = uint16(src[i*size+high])<<8 | uint16(src[i*size+low])
		}
		return
	}
	var bits, count uint32
	depth, next := uint32(l.Depth), 0
	for i := range samples {
		for ; count < depth; count, next = count+8, next+1 {
			bits = bits<<8 | uint32(src[next])
		}
		count -= depth
		samples[i] = uint16(bits >> count & (1<<depth - 1))
	}
}

func (l *Layout) compose(dst []byte, samples []uint16) {
	top := uint32(l.Max)
	scale := (255<<40 + uint64(top) - 1) / uint64(top)
	narrow := func(v uint32) uint8 { return uint8((uint64(min(v, top))*scale + 1<<39) >> 40) }
	colours := l.Model.Colours()
	for ; len(dst) >= 4; dst, samples = dst[4:], samples[l.Channels:] {
		a := top
		if l.Alpha > 0 {
			a = uint32(samples[l.Alpha])
		}
		if l.Key != nil && slices.Equal(samples[:colours], l.Key) {
			a = 0
		}
		var c [4]uint8
		for i, s := range samples[:colours] {
			if c[i] = narrow(uint32(s)); l.Premultiplied {
				c[i] = Straighten(uint32(s), a)
			}
		}
		switch l.Model {
		case Grey:
			if l.Inverted {
				c[0] = ^c[0]
			}
			c[1], c[2] = c[0], c[0]
		case Indexed:
			c = l.Palette[uint8(samples[0])]
		case CMYK:
			fromCMYK(c[:], c[:])
		}
		if l.Model != Indexed || l.Alpha > 0 {
			c[3] = narrow(a)
		}
		Put(dst, c[0], c[1], c[2], c[3])
	}
}

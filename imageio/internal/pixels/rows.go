package pixels

import (
	"encoding/binary"
	"image"
	"image/color"
)

// The functions here fill dst, a row of NRGBA pixels, from the start of src.

// FromGray expands 8-bit grey.
func FromGray(dst, src []byte) {
	for i, v := range src[:len(dst)/4] {
		binary.LittleEndian.PutUint32(dst[4*i:], uint32(v)*0x010101|0xff000000)
	}
}

// FromRGB expands 8-bit RGB.
func FromRGB(dst, src []byte) {
	for len(dst) >= 16 && len(src) >= 16 {
		lo, hi := binary.LittleEndian.Uint64(src), binary.LittleEndian.Uint64(src[6:])
		binary.LittleEndian.PutUint64(dst, lo&0xffffff|lo>>24<<32|0xff000000ff000000)
		binary.LittleEndian.PutUint64(dst[8:], hi&0xffffff|hi>>24<<32|0xff000000ff000000)
		dst, src = dst[16:], src[12:]
	}
	for ; len(dst) >= 4; dst, src = dst[4:], src[3:] {
		Put(dst, src[0], src[1], src[2], 255)
	}
}

// FromIndex looks up 8-bit indices.
func FromIndex(dst, src []byte, table *Table) {
	for i, v := range src[:len(dst)/4] {
		*(*[4]byte)(dst[4*i:]) = table[v]
	}
}

// SetAlpha replaces the alpha channel.
func SetAlpha(dst, src []byte) {
	for i, a := range src[:len(dst)/4] {
		dst[4*i+3] = a
	}
}

func fromAlpha(dst, src []byte) {
	for i, a := range src[:len(dst)/4] {
		Put(dst[4*i:], 255, 255, 255, a)
	}
}

// from16 spreads one 16-bit channel over the bytes that are 1 in spread, and sets those of fill.
func from16(dst, src []byte, spread, fill uint32) {
	for i := range len(dst) / 4 {
		binary.LittleEndian.PutUint32(dst[4*i:], uint32(Narrow(sample16(src, i)))*spread|fill)
	}
}

func sample16(src []byte, i int) uint32 { return uint32(binary.BigEndian.Uint16(src[2*i:])) }

func fromRGBA(dst, src []byte) {
	copy(dst, src)
	for ; len(dst) >= 4; dst = dst[4:] {
		if a := uint32(dst[3]); a != 255 {
			for c, v := range dst[:3] {
				dst[c] = Straighten(uint32(v), a)
			}
		}
	}
}

func fromNRGBA64(dst, src []byte) {
	for i := range dst {
		dst[i] = Narrow(sample16(src, i))
	}
}

func fromRGBA64(dst, src []byte) {
	for i := 0; i < len(dst); i += 4 {
		putPremultiplied(dst[i:], sample16(src, i), sample16(src, i+1), sample16(src, i+2), sample16(src, i+3))
	}
}

func fromCMYK(dst, src []byte) {
	for ; len(dst) >= 4; dst, src = dst[4:], src[4:] {
		k := ^src[3]
		Put(dst, Multiply(^src[0], k), Multiply(^src[1], k), Multiply(^src[2], k), 255)
	}
}

// fromYCbCr repeats chroma samples, as image.YCbCr defines its pixels.
func fromYCbCr(dst []byte, m *image.YCbCr, x, y int) {
	for i, luma := range m.Y[m.YOffset(x, y):][:len(dst)/4] {
		c := m.COffset(x+i, y)
		r, g, b := color.YCbCrToRGB(luma, m.Cb[c], m.Cr[c])
		Put(dst[4*i:], r, g, b, 255)
	}
}

// ToRGB packs a row of NRGBA pixels into dst as RGB, laid on white.
func ToRGB(dst, src []byte) {
	const opaque = 0xff000000ff000000
	for len(src) >= 4 {
		for len(src) >= 8 && len(dst) >= 8 {
			v := binary.LittleEndian.Uint64(src)
			if v&opaque != opaque {
				break
			}
			binary.LittleEndian.PutUint64(dst, v&0xffffff|v>>32<<24)
			dst, src = dst[6:], src[8:]
		}
		if len(src) >= 4 {
			a := src[3]
			dst[0], dst[1], dst[2] = onWhite(src[0], a), onWhite(src[1], a), onWhite(src[2], a)
			dst, src = dst[3:], src[4:]
		}
	}
}

// Pack copies a row of NRGBA pixels into dst with 4 channels, or with 3 as ToRGB does.
func Pack(dst, src []byte, channels int) {
	if channels == 3 {
		ToRGB(dst, src)
	} else {
		copy(dst, src)
	}
}

// Flatten lays a row of NRGBA pixels on white.
func Flatten(row []byte) {
	for ; len(row) >= 4; row = row[4:] {
		if a := row[3]; a != 255 {
			Put(row, onWhite(row[0], a), onWhite(row[1], a), onWhite(row[2], a), 255)
		}
	}
}

func onWhite(v, alpha uint8) uint8 { return ^Multiply(^v, alpha) }

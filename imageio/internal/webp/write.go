package webp

import (
	"encoding/binary"
	"image"
	"math"

	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/parallel"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
)

// Pixels here are 32-bit words with red in the low byte, then green, blue and alpha.

const (
	tileBits = 5 // each square of this size has its own predictor
	tileSide = 1 << tileBits

	// The predictors used, by their numbers in RFC 9649.
	fromLeft     = 1
	fromAbove    = 2
	fromAverage  = 7
	fromGradient = 12
)

// Write encodes lossless WebP, keeping the colour of transparent pixels.
func Write(w *codec.Writing) error {
	const signature, predictor, subtractGreen = 0x2f, 0, 2
	width, height := w.Size()
	residuals, modes, err := decorrelate(w.Pool, w.Image)
	if err != nil {
		return err
	}
	var flags byte
	if !w.Opaque {
		flags = hasAlpha
	}
	var out bitWriter
	out.put(signature, 8)
	out.put(uint32(width-1)|uint32(height-1)<<14, 28)
	out.put(uint32(flags/hasAlpha), 1+3) // and version 0
	out.put(1|subtractGreen<<1, 3)
	out.put(1|predictor<<1|(tileBits-2)<<3, 6)
	out.put(0, 1) // no colour cache
	if err := out.putPixels(w.Pool, modes, (width+tileSide-1)/tileSide); err != nil {
		return err
	}
	out.put(0, 3) // no more transforms, no colour cache, one set of codes
	if err := out.putPixels(w.Pool, residuals, width); err != nil {
		return err
	}

	list := []chunk{{"VP8L", out.bytes()}}
	if w.Meta.Profile != nil {
		flags, list = flags|hasProfile, []chunk{{"ICCP", w.Meta.Profile}, list[0]}
	}
	if exif := w.Meta.EXIF(width, height, math.MaxInt32); exif != nil {
		flags, list = flags|hasEXIF, append(list, chunk{"EXIF", exif})
	}
	if len(list) > 1 {
		list = append([]chunk{extendedHeader(flags, width, height)}, list...)
	}
	return w.Write(container(list...)...)
}

// decorrelate takes green from red and blue, and then each pixel's prediction
// from it. It also returns the tiles' predictors, as a picture in green.
func decorrelate(pool parallel.Pool, m *image.NRGBA) (residuals, modes []uint32, err error) {
	width, height := m.Rect.Dx(), m.Rect.Dy()
	across, down := (width+tileSide-1)/tileSide, (height+tileSide-1)/tileSide
	residuals, modes = make([]uint32, width*height), make([]uint32, across*down)
	return residuals, modes, pool.Each(down, func() func(int) error {
		band := make([]uint32, (1+tileSide)*width) // from the row above the tiles
		return func(ty int) error {
			top, rows := ty*tileSide, min(tileSide, height-ty*tileSide)
			for i := range 1 + rows {
				src := pixels.Row(m, max(0, top+i-1))
				for x := range width {
					p := binary.LittleEndian.Uint32(src[4*x:])
					band[i*width+x] = subtract(p, p>>8&0xff*0x010001)
				}
			}
			dst := residuals[top*width:]
			for tx := range across {
				left, right := max(1, tx*tileSide), min(width, (tx+1)*tileSide)
				mode := bestMode(band[:(1+rows)*width], width, left, right)
				modes[ty*across+tx] = uint32(mode) << 8
				for y := range rows {
					for i := y*width + left; i < y*width+right; i++ {
						dst[i] = residual(mode, band, i+width, width)
					}
				}
			}
			// The first column and row have predictors of their own.
			for i := 0; i < rows*width; i += width {
				dst[i] = subtract(band[i+width], band[i])
			}
			if top == 0 {
				before := uint32(0xff000000)
				for x, p := range band[:width] {
					dst[x], before = subtract(p, before), p
				}
			}
			return nil
		}
	})
}

// bestMode tries the predictors on every fourth row of a tile.
func bestMode(band []uint32, width, left, right int) (best int) {
	least := math.MaxInt
	for _, mode := range [...]int{fromLeft, fromAbove, fromAverage, fromGradient} {
		cost := 0
		for row := width; row < len(band); row += 4 * width {
			for i := row + left; i < row+right; i++ {
				for d := residual(mode, band, i, width); d != 0; d >>= 8 {
					cost += max(int(int8(d)), -int(int8(d)))
				}
			}
		}
		if cost < least {
			best, least = mode, cost
		}
	}
	return best
}

func residual(mode int, pix []uint32, i, width int) uint32 {
	left, above := pix[i-1], pix[i-width]
	prediction := left
	switch mode {
	case fromAbove:
		prediction = above
	case fromAverage:
		prediction = left&above + (left^above)>>1&0x7f7f7f7f
	case fromGradient:
		corner := pix[i-width-1]
		prediction = 0
		for shift := 0; shift < 32; shift += 8 {
			v := int32(left>>shift&255) + int32(above>>shift&255) - int32(corner>>shift&255)
			prediction |= uint32(min(255, max(0, v))) << shift
		}
	}
	return subtract(pix[i], prediction)
}

// subtract works on each byte, modulo 256.
func subtract(a, b uint32) uint32 {
	const high = 0x80808080
	return ((a | high) - b&^high) ^ (a^^b)&high
}

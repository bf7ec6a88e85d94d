package gif

import (
	"encoding/binary"
	"image"
	"image/color"
	"image/gif"

	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
)

const maxColours = 256

// visible reports whether a pixel of this alpha is drawn; GIF has nothing in between.
func visible(alpha uint8) bool { return alpha >= 128 }

// Write encodes a picture with its own colours if they fit, and otherwise dithered.
func Write(w *codec.Writing) error {
	for i := 3; !w.Opaque && i < len(w.Image.Pix); i += 4 {
		if a := w.Image.Pix[i]; a != 0 && a != 255 {
			w.Notes.Add("partly transparent pixels made opaque or transparent: GIF has nothing between")
			break
		}
	}
	m := image.NewPaletted(w.Image.Rect, nil)
	if !indexExactly(m, w.Image) {
		w.Notes.Add("colours reduced to a palette of %d, with dithering", maxColours)
		if err := dither(w, m, choosePalette(w.Image)); err != nil {
			return err
		}
	}
	return gif.Encode(w.Out, m, nil)
}

// indexExactly fills dst and its palette, unless src has too many colours.
func indexExactly(dst *image.Paletted, src *image.NRGBA) bool {
	indices := map[uint32]uint8{}
	last, index := uint32(1), uint8(0) // no pixel becomes 1
	for i := range dst.Pix {
		p := binary.LittleEndian.Uint32(src.Pix[4*i:])
		if visible(uint8(p >> 24)) {
			p |= 0xff << 24
		} else {
			p = 0
		}
		if p != last {
			var known bool
			if index, known = indices[p]; !known {
				if len(indices) == maxColours {
					return false
				}
				index = uint8(len(indices))
				indices[p] = index
				dst.Palette = append(dst.Palette, color.RGBA{uint8(p), uint8(p >> 8), uint8(p >> 16), uint8(p >> 24)})
			}
		}
		dst.Pix[i], last = index, p
	}
	return true
}

// dither fills dst by Floyd and Steinberg's error diffusion. The index after
// the palette's last is transparent, if the palette leaves room for it.
func dither(w *codec.Writing, dst *image.Paletted, palette []rgb) error {
	dst.Palette = nil
	for _, c := range palette {
		dst.Palette = append(dst.Palette, color.RGBA{uint8(c[0]), uint8(c[1]), uint8(c[2]), 255})
	}
	width, height := w.Size()
	nearest := newSearch(palette)
	// Sixteenths of error, with a spare pixel at each end.
	here, below := make([]rgb, width+2), make([]rgb, width+2)
	for y := range height {
		if err := w.Pool.Err(); err != nil {
			return err
		}
		src, out := pixels.Row(w.Image, y), dst.Pix[y*dst.Stride:]
		for x := range width {
			if !visible(src[4*x+3]) {
				out[x] = uint8(len(palette))
				dst.Palette = append(dst.Palette[:len(palette)], color.Transparent)
				continue
			}
			var want rgb
			for c := range want {
				want[c] = min(255, max(0, int32(src[4*x+c])+(here[x+1][c]+8)>>4))
			}
			out[x] = nearest.find(want)
			for c, got := range palette[out[x]] {
				e := want[c] - got
				here[x+2][c] += 7 * e
				below[x][c] += 3 * e
				below[x+1][c] += 5 * e
				below[x+2][c] += e
			}
		}
		here, below = below, here
		clear(below)
	}
	return nil
}

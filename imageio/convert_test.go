package imageio_test

import (
	"fmt"
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"math/rand/v2"
	"testing"

	"github.com/rcimg/rcimg/imageio"
)

type subImager interface {
	image.Image
	SubImage(image.Rectangle) image.Image
}

func everyImageType(r image.Rectangle) (images []subImager) {
	src := scene(r.Dx(), r.Dy(), true)
	for _, m := range []draw.Image{
		image.NewNRGBA(r), image.NewRGBA(r), image.NewNRGBA64(r), image.NewRGBA64(r), image.NewGray(r), image.NewGray16(r),
		image.NewAlpha(r), image.NewAlpha16(r), image.NewCMYK(r), image.NewPaletted(r, append(color.Palette{color.NRGBA{90, 9, 200, 99}}, palette.WebSafe...)),
	} {
		draw.Draw(m, r, src, image.Point{}, draw.Src)
		images = append(images, m.(subImager))
	}
	rng := rand.NewChaCha8([32]byte{})
	for ratio := image.YCbCrSubsampleRatio444; ratio <= image.YCbCrSubsampleRatio410; ratio++ {
		m := image.NewNYCbCrA(r, ratio)
		for _, plane := range [][]byte{m.Y, m.Cb, m.Cr, m.A} {
			rng.Read(plane)
		}
		images = append(images, m, &m.YCbCr)
	}
	return images
}

func TestToNRGBA(t *testing.T) {
	r := image.Rect(3, 5, 44, 30)
	for _, whole := range everyImageType(r) {
		rows, inner := whole.SubImage(image.Rect(3, 8, 44, 20)), whole.SubImage(image.Rect(6, 7, 39, 28))
		for i, src := range []image.Image{whole, rows, inner, struct{ image.Image }{inner}, whole.SubImage(image.Rectangle{})} {
			t.Run(fmt.Sprintf("%T %d", whole, i), func(t *testing.T) {
				m := must(imageio.ToNRGBA(t.Context(), src, 3))
				if m.Rect.Min != (image.Point{}) || m.Stride != 4*m.Rect.Dx() || len(m.Pix) != m.Stride*m.Rect.Dy() {
					t.Fatalf("not packed: %v, stride %d, %d bytes", m.Rect, m.Stride, len(m.Pix))
				}
				tolerance := 1 // package color truncates
				if whole.ColorModel() == color.NYCbCrAModel {
					tolerance = 2
				}
				wantClose(t, m, src, tolerance)
			})
		}
	}
}

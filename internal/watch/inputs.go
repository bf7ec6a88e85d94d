package watch

import (
	"context"
	"image"
	"math"

	"github.com/disintegration/imaging"
	"github.com/rcimg/rcimg/kernels"
)

// inputs are what a kernel runs on.
type inputs struct {
	src  *image.NRGBA // nil to render
	size image.Point
	with []image.Image
}

// shrink scales all the pictures alike, so that the first has at most so many pixels.
func (in inputs) shrink(pixels int64) inputs {
	factor := math.Sqrt(float64(pixels) / float64(in.size.X) / float64(in.size.Y))
	if pixels == 0 || factor >= 1 {
		return in
	}
	scaled := func(size image.Point) image.Point {
		return image.Pt(max(1, int(factor*float64(size.X))), max(1, int(factor*float64(size.Y))))
	}
	resize := func(m image.Image) *image.NRGBA {
		size := scaled(m.Bounds().Size())
		return imaging.Resize(m, size.X, size.Y, imaging.Linear)
	}
	small := inputs{size: scaled(in.size)}
	if in.src != nil {
		small.src = resize(in.src)
	}
	for _, m := range in.with {
		small.with = append(small.with, resize(m))
	}
	return small
}

// image returns src, as a nil interface if there is none.
func (in inputs) image() image.Image {
	if in.src == nil {
		return nil
	}
	return in.src
}

func (in inputs) run(ctx context.Context, k *kernels.Kernel, stats *kernels.Stats) (*image.NRGBA, error) {
	o := kernels.RunOptions{With: in.with, Stats: stats}
	if in.src == nil {
		return k.Render(ctx, in.size.X, in.size.Y, o)
	}
	return k.Apply(ctx, in.src, o)
}

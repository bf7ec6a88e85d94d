package engine

import (
	"image"

	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/series"
)

type madeImage struct{}

// NewImage returns an image! for MapPixels to fill. Its contents are undefined.
func (e *Engine) NewImage(width, height int) (value.Value, error) {
	budget := e.machine.Budget
	if err := budget.AffordImage(width, height); err != nil {
		return value.Value{}, err
	}
	v := value.NewSeries(value.Image, series.ImageOf(image.NewNRGBA(image.Rect(0, 0, width, height))))
	return v, budget.Adopt(v)
}

// Release says that the script will not run again, and that of the images from
// NewImage only keep, which may be nil, is still in use.
func (e *Engine) Release(keep *series.Image) { e.images = nil }

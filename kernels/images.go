package kernels

import (
	"bytes"
	"cmp"
	"errors"
	"image"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/rcimg/rcimg/imageio"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/series"
)

// imageValue shares the memory of m, which has no gaps between its rows.
func imageValue(m *image.NRGBA) value.Value { return value.NewSeries(value.Image, series.ImageOf(m)) }

func sizeOf(v value.Value) image.Point { return image.Pt(v.Image().Width(), v.Image().Height()) }

// admit returns a caller's image as an image!. It is a copy if the kernel might
// write to it, unless the caller has given it up.
func (r *run) admit(m image.Image, givenUp bool) (value.Value, error) {
	if m == nil || m.Bounds().Empty() {
		return value.Value{}, errors.New("an input has no pixels")
	}
	budget, size := r.runtime.Budget(), m.Bounds().Size()
	if err := budget.AffordImage(size.X, size.Y); err != nil {
		return value.Value{}, err
	}
	// What is given up may still be where the output goes.
	if own, ok := m.(*image.NRGBA); ok && !r.kernel.pure && (!givenUp || r.Into != nil && overlap(own.Pix, r.Into.Pix)) {
		return r.copyOf(own, size)
	}
	converted, err := imageio.ToNRGBA(budget.Context(), m, r.kernel.options.Engine.Threads)
	if err != nil {
		return value.Value{}, cmp.Or(r.stopped(), err)
	}
	v := imageValue(converted)
	return v, budget.Adopt(v)
}

// stopped returns the budget's own error for a context that has ended. The
// budget hears of that a moment after the context's other users.
func (r *run) stopped() error {
	budget := r.runtime.Budget()
	for budget.Context().Err() != nil {
		if err := budget.Poll(); err != nil {
			return err
		}
		runtime.Gosched()
	}
	return nil
}

// writesInto reports whether a pixel function can fill Into directly.
func (r *run) writesInto(inputs []value.Value) bool {
	return r.Into != nil && r.Into.Stride == 4*r.Into.Rect.Dx() &&
		!slices.ContainsFunc(inputs, func(v value.Value) bool { return overlap(v.Image().Bytes(), r.Into.Pix) })
}

func overlap(a, b []byte) bool {
	startA, startB := uintptr(unsafe.Pointer(unsafe.SliceData(a))), uintptr(unsafe.Pointer(unsafe.SliceData(b)))
	return startA < startB+uintptr(len(b)) && startB < startA+uintptr(len(a))
}

func (r *run) newImage(size image.Point) (value.Value, error) {
	return r.runtime.Engine().NewImage(size.X, size.Y)
}

func (r *run) black(size image.Point) (value.Value, error) {
	v, err := r.newImage(size)
	if err != nil {
		return v, err
	}
	// With no stride, one row stands for them all.
	black := &image.NRGBA{Pix: bytes.Repeat([]byte{0, 0, 0, 0xFF}, size.X), Rect: image.Rectangle{Max: size}}
	return v, r.copyPixels(v.Image().NRGBA(), black)
}

// copyOf returns m cut, or extended with transparent pixels, to a size.
func (r *run) copyOf(m *image.NRGBA, size image.Point) (value.Value, error) {
	v, err := r.newImage(size)
	if err != nil {
		return v, err
	}
	return v, r.copyPixels(v.Image().NRGBA(), m)
}

// copyPixels fills dst from the top left of src, on all the run's threads.
func (r *run) copyPixels(dst, src *image.NRGBA) error {
	const bandBytes = 1 << 20
	to, from := dst.Rect.Size(), src.Rect.Size()
	band := max(1, bandBytes/(4*to.X))
	ctx := r.runtime.Budget().Context()
	var taken atomic.Int64
	work := func() {
		for ctx.Err() == nil {
			top := int(taken.Add(1)-1) * band
			if top >= to.Y {
				return
			}
			for y := top; y < min(top+band, to.Y); y++ {
				row := dst.Pix[y*dst.Stride:][:4*to.X]
				if y < from.Y {
					row = row[copy(row, src.Pix[y*src.Stride:][:4*from.X]):]
				}
				clear(row)
			}
		}
	}
	var group sync.WaitGroup
	for range min(cmp.Or(r.kernel.options.Engine.Threads, runtime.GOMAXPROCS(0)), to.Y/band) - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
	return r.stopped()
}

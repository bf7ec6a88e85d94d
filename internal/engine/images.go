package engine

import (
	"image"
	"slices"
	"sync"
	"sync/atomic"
	"weak"

	"github.com/rcimg/rcimg/internal/hugepage"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/series"
)

// Spares carries the images of one run of a script over to the next, since fresh
// memory costs several times what a simple pass over it does. The collector takes any
// that wait long. Engines on any number of goroutines may share one.
type Spares struct {
	result atomic.Int32 // which of its images, counted from 1, the last run gave as its result

	mutex sync.Mutex
	shelf weak.Pointer[[]*series.Image]
	// keeper holds the shelf until two collections pass without a run. The images
	// are not in it, since a pool hides some of its items from other threads.
	keeper sync.Pool
}

// maxSpares is how many of a run's images are tracked, and how many wait.
const maxSpares = 12

func (s *Spares) put(m *series.Image) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	shelf := s.shelf.Value()
	if shelf == nil {
		shelf = new([]*series.Image)
		s.shelf = weak.Make(shelf)
	}
	*shelf = append(slices.Delete(*shelf, 0, max(len(*shelf)+1-maxSpares, 0)), m)
	s.keeper.Get()
	s.keeper.Put(shelf)
}

// take returns memory of the given size, or nil.
func (s *Spares) take(size int) []byte {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if shelf := s.shelf.Value(); shelf != nil {
		for i, m := range *shelf {
			if len(m.Bytes()) == size {
				*shelf = slices.Delete(*shelf, i, i+1)
				return m.Bytes()
			}
		}
	}
	return nil
}

// Offer gives the memory in which the caller wants the run's result. NewImage uses it
// for the image that became the result last time, which usually spares a copy.
func (e *Engine) Offer(m *series.Image) { e.offered = m }

// NewImage returns an image! for MapPixels to fill. Its contents are undefined.
func (e *Engine) NewImage(width, height int) (value.Value, error) {
	budget := e.machine.Budget
	if err := budget.AffordImage(width, height); err != nil {
		return value.Value{}, err
	}
	m := series.ImageOf(&image.NRGBA{Pix: e.memoryFor(4 * width * height), Stride: 4 * width, Rect: image.Rect(0, 0, width, height)})
	if e.options.Spares != nil && len(e.images) < maxSpares {
		e.images = append(e.images, weak.Make(m))
	}
	v := value.NewSeries(value.Image, m)
	return v, budget.Adopt(v)
}

func (e *Engine) memoryFor(size int) []byte {
	if spares := e.options.Spares; spares != nil {
		if next := len(e.images) + 1; e.offered != nil && int(spares.result.Load()) == next && len(e.offered.Bytes()) == size {
			e.lent = next
			return e.offered.Bytes()
		}
		if spare := spares.take(size); spare != nil {
			return spare
		}
	}
	return hugepage.Make(size)
}

// Release says that the script will not run again, and which image was its result.
// That stays the caller's if kept is set; the other images from NewImage may be reused.
func (e *Engine) Release(result *series.Image, kept bool) {
	if spares := e.options.Spares; spares != nil {
		spares.result.Store(int32(1 + slices.Index(e.images, weak.Make(result))))
		for i, made := range e.images {
			if m := made.Value(); m != nil && i+1 != e.lent && (m != result || !kept) {
				spares.put(m)
			}
		}
	}
	e.images, e.offered, e.lent = nil, nil, 0
}

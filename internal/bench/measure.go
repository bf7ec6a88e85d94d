// Package bench times kernels on each engine beside their rivals, after
// checking that all of them give the same result.
package bench

import (
	"context"
	"image"
	"math"
	"math/rand/v2"
	"runtime"
	"time"
)

// Work is something to time. Prepare, which may be nil, is not timed.
type Work struct {
	Prepare func() error
	Run     func() error
}

// Infallible returns the Work of a function that cannot fail.
func Infallible(prepare func() error, run func()) Work {
	return Work{prepare, func() error { run(); return nil }}
}

// Best returns the shortest of at least two runs, so that one is warm. It goes
// on until about patience has passed.
func (w Work) Best(ctx context.Context, patience time.Duration) (time.Duration, error) {
	runtime.GC() // others' garbage is not this work's cost
	best, begun := time.Duration(math.MaxInt64), time.Now()
	for runs := 0; runs < 2 || time.Since(begun) < patience; runs++ {
		took, err := w.Once(ctx)
		if err != nil {
			return 0, err
		}
		best = min(best, took)
	}
	return best, nil
}

// Once returns the time of one run.
func (w Work) Once(ctx context.Context) (time.Duration, error) {
	err := ctx.Err()
	if err == nil && w.Prepare != nil {
		err = w.Prepare()
	}
	if err != nil {
		return 0, err
	}
	start := time.Now()
	err = w.Run()
	return max(time.Since(start), 1), err
}

// Scene returns an opaque picture with what a photograph has: slopes, hard
// edges and a little grain. Each seed gives another.
func Scene(size image.Point, seed uint64) *image.NRGBA {
	m := image.NewNRGBA(image.Rectangle{Max: size})
	random := rand.NewPCG(seed, 0)
	zigzag := func(v int) int { return max(v%480-240, 240-v%480) }
	for y := range size.Y {
		v := y*900/size.Y + 97*int(seed%16)
		for x := range size.X {
			u, grain, p := x*1200/size.X, random.Uint64(), m.Pix[m.PixOffset(x, y):][:4]
			patch := (u/150 ^ v/130) & 3 * 70
			for c, tone := range [3]int{u + patch, v + u/3 + patch, 2*v + u/2} {
				p[c] = uint8(zigzag(tone) + int(grain>>(8*c)&7))
			}
			p[3] = 255
		}
	}
	return m
}

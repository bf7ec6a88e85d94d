package kernels_test

import (
	"bytes"
	"image"
	"image/color"
	"sync"
	"testing"

	"github.com/rcimg/rcimg/kernels"
	"github.com/rcimg/rcimg/rebcode"
)

// upload returns one of many pictures of three sizes, half of them opaque.
func upload(n int) *image.NRGBA {
	return painted(33+n%3, 9+n%3, func(x, y int) color.NRGBA {
		return color.NRGBA{uint8(x * (n + 3)), uint8(y * 17), uint8(n*40 + x*y), uint8(255 - n%2*x)}
	})
}

// A kernel's first pictures may each teach it that something varies. Later ones need no new code.
func TestOneKernelServesManyGoroutines(t *testing.T) {
	const warmUp, goroutines = 6, 8
	engines := rebcode.Engines()
	for _, source := range kernels.Library() {
		t.Run(source.Name, func(t *testing.T) {
			// A named engine compiles at once, where the default waits for code to get hot.
			k, err := source.Compile(t.Context(), kernels.Options{Engine: engines[len(engines)-1]})
			if err != nil {
				t.Fatal(err)
			}
			apply := func(n int) (pixels []byte, stats kernels.Stats) {
				out, err := k.Apply(t.Context(), upload(n), kernels.RunOptions{With: []image.Image{upload(n + 2)}, Stats: &stats})
				if err != nil {
					t.Error(err)
					return nil, stats
				}
				return out.Pix, stats
			}
			for n := range warmUp {
				apply(n)
			}
			var together [goroutines][]byte
			var group sync.WaitGroup
			for i := range together {
				group.Go(func() {
					var stats kernels.Stats
					if together[i], stats = apply(warmUp + i); stats.Compile != 0 {
						t.Errorf("picture %d was compiled for", warmUp+i)
					}
				})
			}
			group.Wait()
			for i, got := range together {
				if alone, _ := apply(warmUp + i); !bytes.Equal(got, alone) {
					t.Errorf("picture %d differs when it is made alone", warmUp+i)
				}
			}
		})
	}
}

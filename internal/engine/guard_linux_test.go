package engine_test

import (
	"bytes"
	"image"
	"os"
	"syscall"
	"testing"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/series"
)

// fence is memory between two pages that kill the process if they are touched.
type fence []byte

func newFence(t *testing.T, size int) fence {
	page := os.Getpagesize()
	size = (size + page - 1) / page * page
	all, err := syscall.Mmap(-1, 0, size+2*page, syscall.PROT_NONE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = syscall.Munmap(all) })
	inside := all[page:][:size:size]
	if err := syscall.Mprotect(inside, syscall.PROT_READ|syscall.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	return inside
}

// hold returns a copy of m that touches the fence's start or its end.
func (f fence) hold(m *series.Image, atEnd bool) *series.Image {
	size := len(m.Bytes())
	if atEnd {
		f = f[len(f)-size:]
	}
	copy(f, m.Bytes())
	return series.ImageOf(&image.NRGBA{Pix: f[:size:size], Stride: 4 * m.Width(), Rect: image.Rect(0, 0, m.Width(), m.Height())})
}

func TestNoLaneTouchesMemoryOutsideAnImage(t *testing.T) {
	kernels := map[string]string{
		"own pixel":  "return c",
		"run":        "sub.i x 3  sub.i y 1  loop 3 [repeatz u 7 [add.i u x  pick.xy p src u y  add.i c p  lsr p 24  add.i c p]  add.i y 1]  return c",
		"loop":       "sub.i x 300  loop 600 [pick.xy p src x y  add.i c p  add.i x 1]  return c",
		"mirrored":   "sub.i width x  pick.xy c src width y  return c",
		"scaled":     "mul.i x 2  sub.i x 5  pick.xy c src x y  add.i x 1  pick.xy p src x y  xor c p  return c",
		"scattered":  "set u c  asr u 26  set v c  ext8 v  pick.xy p src u v  pick.xy c src c c  xor c p  return c",
		"sampled":    "set u x  to-dec u  mul.d u 0.99  set v u  mul.d v 0.04  add.d v 1.0  sample c src u v  return c",
		"last pair":  "set u width  sub.i u 2  set v c  and v 7  pick.xy c src u v  add.i u 1  pick.xy p src u v  xor c p  return c",
		"idle lanes": "length? u src  mul.i y width  add.i x y  add.i x 9  lt.i x u  ift [pickz c src x]  return c",
	}
	const height = 3
	in, out := newFence(t, 4*300*height), newFence(t, 4*300*height)
	for name, body := range kernels {
		loaded := load(t, "pixel: rebcode [src c x y width /local u v p] ["+body+"]")
		for _, width := range []int{1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 23, 31, 32, 33, 47, 70, 131} {
			edge, src := engine.Edge(width%4), noise(width, height, uint64(width))
			want := series.NewImage(width, height)
			mapPixels(t, loaded, engine.Options{Kind: engine.Interp, Edge: edge}, want, src)
			for _, kind := range engine.Available()[1:] {
				for _, atEnd := range []bool{false, true} {
					got := out.hold(series.NewImage(width, height), atEnd)
					mapPixels(t, loaded, engine.Options{Kind: kind, Edge: edge}, got, in.hold(src, atEnd))
					if !bytes.Equal(got.Bytes(), want.Bytes()) {
						t.Errorf("%s differs on %v at width %d", name, kind, width)
					}
				}
			}
		}
	}
}

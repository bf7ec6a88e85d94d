package kernels_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rcimg/rcimg/kernels"
	"github.com/rcimg/rcimg/rebcode"
)

// endless holds loop bodies that are slow in different ways. Each has the integers n
// and i, and the decimals u and v, which differ from pixel to pixel.
var endless = map[string]string{
	"empty":      "",
	"division":   "set i 2147483647  or n 1  div.i i n  add.i n i",
	"subnormals": "mul.d v 1.0000001  div.d v 1.0000001  set u v  sqrt u  mul.d v u  div.d v u",
	"functions":  "add.d u 1e300  sin u  exp u  pow u u  atan2 u v",
	"chase":      "pickz n table n",
	"long chase": strings.Repeat("pickz n table n ", 2000),
	"samples":    "mul.i n 1664525  add.i n 1013904223  set u n  to-dec u  div.d u 1e6  sample i picture u u  add.i n i",
	"calls":      "apply n wide [n]",
}

// spinner returns a kernel that prints, and then never leaves a loop over the body, which
// it runs in lanes if it can. Its table, of 1<<bits items, is one cycle in a random order.
func spinner(body string, inLanes bool, bits int) string {
	start := "spin 3"
	if inLanes {
		start = "map-pixels :spin src"
	}
	return fmt.Sprintf(`
		size: %d  last: size - 1
		table: make vector! reduce ['integer! 32 size]
		do rebcode [/local i n] [repeatz i size [set n i  mul.i n 1664525  add.i n 1013904223  and n last  pokez table i n]]
		picture: make image! 300x300
		wide: rebcode [n] [loop 3 [mul.i n 5  add.i n 1]  return n]
		spin: rebcode [x /local n i u v] [
			set n x  set u x  to-dec u  set v u  add.d v 1  mul.d v 1e-320
			until [%s  eq.i n -7  ift [eq.d u v]]
		]
		main: func [src] [prin 1  %s]`, 1<<bits, body, start)
}

type writerFunc func()

func (f writerFunc) Write(p []byte) (int, error) {
	f()
	return len(p), nil
}

// interrupt calls meanwhile once a spinner is under way, then cancels it, and returns how
// long it took to stop.
func interrupt(t testing.TB, k *kernels.Kernel, meanwhile func()) time.Duration {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cancelled := make(chan time.Time, 1)
	_, err := k.Render(ctx, 64, 8, kernels.RunOptions{Out: writerFunc(func() {
		go func() {
			meanwhile()
			cancelled <- time.Now()
			cancel()
		}()
	})})
	if e, ok := errors.AsType[*rebcode.Error](err); !ok || e.ID != "interrupted" || !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	return time.Since(<-cancelled)
}

// With one processor, a loop that never gave way to Go would starve the goroutine that
// cancels it, and the collector too, until the test timed out.
func TestSpinningCodeGivesWay(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for _, name := range []string{"empty", "chase"} {
		for _, inLanes := range []bool{true, false} {
			onEveryEngine(t, fmt.Sprint(name, "/", inLanes), func(t *testing.T, engine string) {
				interrupt(t, compileText(t, spinner(endless[name], inLanes, 8), kernels.Options{Engine: engine}), func() {
					time.Sleep(time.Millisecond)
					runtime.GC()
				})
			})
		}
	}
}

func TestTimeout(t *testing.T) {
	for name, text := range map[string]string{
		"body":      "forever []",
		"wait":      "wait 1000",
		"pixel":     "pixel: rebcode [x] [until [lt.i x 0]]",
		"branch":    "pixel: rebcode [] [label again  bra again]",
		"recursion": "f: rebcode [n /local m] [gt.i n 0  ift [sub.i n 1  apply m f [n]  apply m f [n]]  return n]  main: does [f 99]",
	} {
		onEveryEngine(t, name, func(t *testing.T, engine string) {
			ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
			defer cancel()
			err := render(ctx, text, kernels.Options{Engine: engine})
			if e := refusal(t, err); e.ID != "timeout" || !errors.Is(err, context.DeadlineExceeded) {
				t.Error(e)
			}
		})
	}
}

// BenchmarkCancel reports how long a spinning kernel takes to stop, and how long a whole
// collection takes beside it. It leaves one processor to the rest of the program.
func BenchmarkCancel(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(endless)) {
		for _, engine := range rebcode.Engines() {
			b.Run(name+"/"+engine, func(b *testing.B) {
				bits := 8
				if strings.HasSuffix(name, "chase") {
					bits = 26 // well beyond the caches
				}
				o := kernels.Options{Engine: engine, Threads: max(1, runtime.GOMAXPROCS(0)-1)}
				k := compileText(b, spinner(endless[name], true, bits), o)
				var stops, collections []time.Duration
				for b.Loop() {
					stops = append(stops, interrupt(b, k, func() {
						start := time.Now()
						runtime.GC()
						collections = append(collections, time.Since(start))
						time.Sleep(time.Duration(10+len(stops)%13) * time.Millisecond)
					}))
				}
				b.ReportMetric(0, "ns/op")
				for unit, times := range map[string][]time.Duration{"stop": stops, "gc": collections} {
					slices.Sort(times)
					b.ReportMetric(times[len(times)/2].Seconds()*1000, unit+"-median-ms")
					b.ReportMetric(times[len(times)-1].Seconds()*1000, unit+"-worst-ms")
				}
			})
		}
	}
}

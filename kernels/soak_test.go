package kernels_test

import (
	"flag"
	"fmt"
	"image/color"
	"io"
	"os"
	"runtime"
	"runtime/pprof"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/rcimg/rcimg/kernels"
	"github.com/rcimg/rcimg/rebcode"
)

var soakKernels = flag.Int("soak", 600, "how many kernels TestSoak compiles, runs and drops")

// soakKernel returns kernel number n, which no other number gives, and its picture.
func soakKernel(n int) (string, painter) {
	mix := fmt.Sprintf("set r x  loop y [mul.i r 5  add.i r n%d  lsr r 1]  and r 255", n)
	text := fmt.Sprintf("n%d: %[1]d\n", n) + [...]string{
		"pixel: rebcode [r x y] [" + mix + "]",
		"f: rebcode [r x y] [" + mix + "]  main: func [src] [map-pixels :f map-pixels :f src]",
		"f: rebcode [x y d /local r] [gt.i d 0  ift [sub.i d 1  apply r f [x y d]  return r]  " + mix + "  return r]\n" +
			"main: rebcode [dst width height /local x y r] [repeatz y height [repeatz x width [apply r f [x y 3]  pack r r 0 0 255  poke.xy dst x y r]]]",
	}[n%3]
	return text, func(x, y int) color.NRGBA {
		r := uint32(x)
		for range y {
			r = (5*r + uint32(n)) >> 1
		}
		return color.NRGBA{R: uint8(r), A: 255}
	}
}

// footprint is what the process holds once its garbage is gone. Only Linux shows mappings.
type footprint struct {
	heap, code           uint64 // bytes
	mappings, goroutines int
}

func measureFootprint() (f footprint) {
	for range 4 { // pools take two collections to empty, and cleanups run after a third
		runtime.GC()
		time.Sleep(5 * time.Millisecond)
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	f.heap, f.goroutines = stats.HeapAlloc, runtime.NumGoroutine()
	maps, _ := os.ReadFile("/proc/self/maps")
	for line := range strings.Lines(string(maps)) {
		f.mappings++
		var from, to uint64
		var access string
		if fmt.Sscanf(line, "%x-%x %s", &from, &to, &access); access == "r-xp" && len(strings.Fields(line)) == 5 { // no file
			f.code += to - from
		}
	}
	return f
}

// soak runs the kernels from first to end-1 on eight goroutines, under the profiler, whose
// signals land in machine code.
func soak(t *testing.T, first, end int) {
	if pprof.StartCPUProfile(io.Discard) == nil { // or -cpuprofile has started it
		defer pprof.StopCPUProfile()
	}
	engines := rebcode.Engines()
	var taken atomic.Int64
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			for n := first + int(taken.Add(1)) - 1; n < end && !t.Failed(); n = first + int(taken.Add(1)) - 1 {
				text, want := soakKernel(n)
				o := kernels.Options{Engine: engines[n/3%len(engines)], Limits: rebcode.Limits{Memory: 64 << 20}}
				source, err := kernels.Parse("k.r", []byte(text))
				var k *kernels.Kernel
				if err == nil {
					k, err = source.Compile(t.Context(), o)
				}
				if err != nil {
					t.Error(err)
					return
				}
				expect(t, 1+n%70, 40, want)(k.Render(t.Context(), 1+n%70, 40, kernels.RunOptions{}))
				if n%16 == 0 {
					runtime.GC()
				}
			}
		})
	}
	group.Wait()
}

func TestSoak(t *testing.T) {
	const rounds = 4
	each := *soakKernels / rounds
	var first footprint
	for round := range rounds {
		soak(t, round*each, (round+1)*each)
		if round == 0 {
			first = measureFootprint()
		}
		// The slack is less than a leak of one page, or one kernel's values, for each kernel.
		grown := func(f footprint) bool {
			return f.heap > first.heap+512<<10 || f.code > first.code+64<<10 || f.mappings > first.mappings+64 || f.goroutines > first.goroutines
		}
		now := measureFootprint()
		for try := 0; try < 100 && grown(now); try++ { // cleanups may lag on a busy machine
			now = measureFootprint()
		}
		if t.Logf("after %d kernels: %+v", (round+1)*each, now); grown(now) {
			t.Fatalf("it grew from %+v", first)
		}
	}
}

package engine_test

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"image"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/series"
)

var (
	programs  = flag.Uint64("programs", 400, "how many random programs of each sort to try")
	firstSeed = flag.Uint64("first", 0, "the seed of the first random program")
)

func tryLoad(ctx context.Context, source string) (*host.Runtime, error) {
	r := host.New(host.Options{Engine: engine.Options{Kind: engine.Interp}})
	script, err := r.Load(ctx, "test.r", []byte(source))
	if err == nil {
		_, err = r.Do(ctx, script.Body)
	}
	return r, err
}

func load(t testing.TB, source string) *host.Runtime {
	t.Helper()
	r, err := tryLoad(t.Context(), source)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func noise(width, height int, seed uint64) *series.Image {
	m, random := series.NewImage(width, height), rand.New(rand.NewPCG(seed, 2))
	// Opaque pictures get code of their own, which a rare other pixel must stop.
	translucent := []int{0, 0, 1, 50}[random.IntN(4)] // in a hundred
	for i := range m.Len() {
		if m.Set(i, random.Uint32()); random.IntN(100) >= translucent {
			m.Bytes()[4*i+3] = 0xFF
		}
	}
	return m
}

// outcome is all that can be seen of a run.
type outcome struct {
	pixels  []byte
	globals string
	err     string
}

// trial is one way to run a script's pixel function.
type trial struct {
	size, sourceSize image.Point
	options          engine.Options
	steps            int64
	whole            bool // call it as an ordinary function, from a loop in rebcode
}

const everyPixel = `
every-pixel: rebcode [src dst /local w h x y r g b a c] [width? w dst  height? h dst  repeatz y h [repeatz x w [
    pick.xy c src x y  unpack r g b a c  apply c pixel [r g b a x y src]  value? c  ift [poke.xy dst x y c]]]]`

func (tr trial) run(ctx context.Context, loaded *host.Runtime, kind engine.Kind) (o outcome) {
	tr.options.Kind = kind
	tr.options.Notice = func(f *value.Fault) {
		if f.ID != "row-order" {
			o.err += f.Message
		}
	}
	r := loaded.Clone(host.Options{Engine: tr.options, Limits: value.Limits{Steps: tr.steps}})
	src, dst := noise(tr.sourceSize.X, tr.sourceSize.Y, uint64(tr.options.Seed)), series.NewImage(tr.size.X, tr.size.Y)
	var err error
	if tr.whole {
		_, err = r.Apply(ctx, r.Get("every-pixel"), value.NewSeries(value.Image, src), value.NewSeries(value.Image, dst))
	} else {
		err = r.Run(ctx, func() error { return r.Engine().MapPixels(r.Get("pixel").Func(), dst, src) })
	}
	if err != nil {
		o.err += err.Error()
	}
	if err == nil || tr.whole {
		o.pixels = slices.Concat(dst.Bytes(), src.Bytes())
	}
	for _, name := range strings.Fields("total mean gain cursor bytes ints shorts reals whole halves mixed") {
		text, _ := r.Mold(ctx, r.Get(name))
		o.globals += text + "\n"
	}
	return o
}

// compare runs a script on every engine that should take it, and says how the first
// to differ from the interpreter does so.
func (tr trial) compare(ctx context.Context, loaded *host.Runtime) (want outcome, difference string) {
	want = tr.run(ctx, loaded, engine.Interp)
	for _, kind := range engine.Available()[1:] {
		if kind > engine.Scalar && (tr.whole || !engine.Pure(loaded.Get("pixel").Func())) {
			continue
		}
		switch got := tr.run(ctx, loaded, kind); {
		case got.err != want.err:
			return want, fmt.Sprintf("%v ends with %q, not %q", kind, got.err, want.err)
		case got.globals != want.globals:
			return want, fmt.Sprintf("%v leaves\n%snot\n%s", kind, got.globals, want.globals)
		default:
			for i := 0; i < len(want.pixels); i += 4 {
				if !bytes.Equal(got.pixels[i:i+4], want.pixels[i:i+4]) {
					return want, fmt.Sprintf("%v gives % X at pixel %d, not % X", kind, got.pixels[i:i+4], i/4, want.pixels[i:i+4])
				}
			}
		}
	}
	return want, ""
}

// shrink drops lines from a script for as long as the engines still differ on it.
func (tr trial) shrink(ctx context.Context, source, difference string) (string, string) {
	lines, kept := strings.Split(source, "\n"), strings.Count(setting, "\n")
	for _, run := range []int{40, 20, 10, 6, 5, 4, 3, 2, 1, 5, 4, 3, 2, 1} {
		for i := len(lines) - run; i >= kept; i = min(i-1, len(lines)-run) {
			fewer := slices.Concat(lines[:i], lines[i+run:])
			limited, cancel := context.WithTimeout(ctx, time.Second) // a loop may have lost its end
			if r, err := tryLoad(limited, strings.Join(fewer, "\n")+everyPixel); err == nil && r.Get("pixel").Kind == value.Rebcode {
				if _, d := tr.compare(limited, r); d != "" && limited.Err() == nil {
					lines, difference = fewer, d
				}
			}
			cancel()
		}
	}
	return strings.Join(lines[kept:], "\n"), difference
}

// checkAgreement tries one random script, and reports whether it ends in an error.
func checkAgreement(t *testing.T, seed uint64, effects bool) (fails bool) {
	source, random := script(seed, effects), rand.New(rand.NewPCG(seed, 3))
	tr := trial{size: image.Pt(1+int(seed%70), 1+random.IntN(3)), whole: effects && random.IntN(2) == 0}
	tr.options = engine.Options{Threads: 1 + random.IntN(2), Seed: int64(seed), Edge: engine.Edge(random.IntN(4))}
	if seed%16 == 0 { // wide enough for tiles
		tr.size.X += 256
	}
	if strings.Contains(source, "1000000") || random.IntN(4) == 0 {
		if tr.steps = 1 + random.Int64N(300); tr.whole {
			tr.steps *= 20
		}
	}
	if tr.sourceSize = tr.size; random.IntN(4) == 0 {
		tr.sourceSize = image.Pt(random.IntN(40), 1+random.IntN(5))
	}
	want, difference := tr.compare(t.Context(), load(t, source+everyPixel))
	if difference != "" {
		source, difference = tr.shrink(t.Context(), source, difference)
		t.Fatalf("seed %d, %+v:\n%s\n%s", seed, tr, difference, source)
	}
	if strings.Contains(want.err, "internal") {
		t.Fatalf("seed %d: %s", seed, want.err)
	}
	return want.err != ""
}

func TestEnginesAgreeOnRandomPrograms(t *testing.T) {
	for name, effects := range map[string]bool{"pure": false, "effects": true} {
		t.Run(name, func(t *testing.T) {
			failures := uint64(0)
			for seed := range *programs {
				if checkAgreement(t, *firstSeed+seed, effects) {
					failures++
				}
			}
			t.Logf("%d of %d programs end in an error", failures, *programs)
			if *programs >= 100 && (failures == 0 || failures > *programs/2) {
				t.Error("the generator should make some programs that fail, and more that do not")
			}
		})
	}
}

func FuzzEngines(f *testing.F) {
	f.Add(uint64(1)<<40, false)
	f.Add(uint64(1)<<41, true)
	f.Add(uint64(4054), false)
	f.Add(uint64(4872), false)
	f.Add(uint64(20201), false)
	f.Fuzz(func(t *testing.T, seed uint64, effects bool) { checkAgreement(t, seed, effects) })
}

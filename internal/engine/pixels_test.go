package engine_test

import (
	"bytes"
	"cmp"
	"math"
	"math/rand/v2"
	"regexp"
	"testing"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/series"
)

func mapPixels(t *testing.T, loaded *host.Runtime, o engine.Options, dst, src *series.Image) engine.Stats {
	t.Helper()
	r := loaded.Clone(host.Options{Engine: o})
	if err := r.Run(t.Context(), func() error { return r.Engine().MapPixels(r.Get("pixel").Func(), dst, src) }); err != nil {
		t.Fatal(err)
	}
	return r.Engine().Stats()
}

func vectorEngines() []engine.Kind {
	have := engine.Available()
	return have[min(2, len(have)):]
}

func opaqueNoise(width, height int) *series.Image {
	m := noise(width, height, 1)
	for i := range m.Len() {
		m.Bytes()[4*i+3] = 0xFF
	}
	return m
}

const weighted = `pixel: rebcode [src x y r a /local p q g b] [
	add.i x 1  add.i y 1  pick.xy p src x y  unpack q g b a p  mul.i q a  div.i q 255  add.i r q]`

func TestOneTranslucentPixelAnywhereIsNoticed(t *testing.T) {
	t.Run("plain", func(t *testing.T) { checkTranslucent(t, weighted) })
	t.Run("stored under a condition", func(t *testing.T) {
		checkTranslucent(t, `pixel: rebcode [src x y r a /local p] [
			pick.xy p src x y  eq.i x 5000  ift [add.i p src]  add.i a r  to-dec a  sin a  mul.d a 1e6  to-int a  return a]`)
	})
}

func checkTranslucent(t *testing.T, script string) {
	const width, height = 37, 40
	for _, kind := range vectorEngines() {
		loaded := load(t, script)
		got := series.NewImage(width, height)
		if stats := mapPixels(t, loaded, engine.Options{Kind: kind}, got, opaqueNoise(width, height)); stats.Compiled != 1 {
			t.Errorf("%v compiled %d times for an opaque picture", kind, stats.Compiled)
		}
		for place := 0; place < width*height; place += 29 {
			src, want := opaqueNoise(width, height), series.NewImage(width, height)
			src.Bytes()[4*place+3] = 0xFE
			mapPixels(t, loaded, engine.Options{Kind: engine.Interp}, want, src)
			if mapPixels(t, loaded, engine.Options{Kind: kind, Threads: 2}, got, src); !bytes.Equal(got.Bytes(), want.Bytes()) {
				t.Errorf("%v misses the pixel at %d", kind, place)
			}
		}
	}
}

// On the assumption that it is opaque, the one clear pixel would never be found.
func TestSearchForAClearPixelEnds(t *testing.T) {
	loaded := load(t, `pixel: rebcode [src x /local p] [until [pick.xy p src x 1  add.i x 1  lsr p 24  lt.i p 255]  return x]`)
	src := opaqueNoise(40, 7)
	src.Bytes()[4*79+3] = 0
	for _, kind := range vectorEngines() {
		got := series.NewImage(40, 7)
		if mapPixels(t, loaded, engine.Options{Kind: kind}, got, src); got.Bytes()[2] != 40 {
			t.Errorf("%v stops at column %d", kind, got.Bytes()[2])
		}
	}
}

func TestNothingIsAllocatedForEachPixelOrRow(t *testing.T) {
	loaded := load(t, weighted)
	for _, kind := range engine.Available() {
		allocations := func(height int) float64 {
			dst, src := series.NewImage(40, height), opaqueNoise(40, height)
			return testing.AllocsPerRun(3, func() { mapPixels(t, loaded, engine.Options{Kind: kind, Threads: 1}, dst, src) })
		}
		if few, many := allocations(10), allocations(1000); many > few+20 {
			t.Errorf("%v allocates %v times for 10 rows, and %v times for 1000", kind, few, many)
		}
	}
}

func TestOptimisations(t *testing.T) {
	const curve = "curve: make vector! [integer! 32 256] "
	for _, c := range []struct {
		name, body string
		op         string // of vectors, in the optimised IR
		count      int
		x86        bool
	}{
		{"a pixel's own place needs no gather", "add.i r 9", "read", 0, false},
		{"an untouched pixel is not taken apart", "add.i r 0", "pack", 0, false},
		{"pack clamps for free", "mul.i r 3", "min", 0, false},
		{"division by a constant multiplies", "div.i r 7", "quo", 0, false},
		{"one reciprocal serves each divisor", "add.i x 1  div.i r x  div.i g x  div.i b x", "quo", 2, false},
		{"a channel becomes a decimal without dividing", "to-dec r  div.d r 255.0", "quo", 0, false},
		{"whole decimals add as integers", "to-dec r  to-dec g  mul.d g 3.0  add.d r g  to-int r  to-int g  set g 0", "todec", 0, false},
		{"what a row shares is not in the lanes", "to-dec y  sqrt y  to-int y  add.i r y", "sqrt", 0, false},
		{"a branch on a constant is decided", "gt.i gain 5  ift [to-dec r  sqrt r]", "sqrt", 0, false},
		{"short loops unroll", "set p 0  repeat q 3 [add.i p q]  mul.i r r  add.i r p", "phi", 0, false},
		{"equal weights multiply once", "mul.i x 77777  set p r  mul.i p r  mul.i p 77777  add.i p x  set r p", `mul \w+ 77777`, 1, false},
		{"neighbours in a row share their gathers", "sub.i x 2  loop 4 [pick.xy p src x 0  xor r p  add.i x 1]", "read", 2, false},
		{"a tone curve needs no gather", "pickz r curve r  pickz g curve g  pickz b curve b", "read", 0, true},
	} {
		for _, kind := range vectorEngines() {
			if c.x86 && kind == engine.NEON {
				continue
			}
			r := load(t, curve+"gain: 3 pixel: rebcode [src x y r g b /local p q] ["+c.body+"]").Clone(host.Options{Engine: engine.Options{Kind: kind}})
			if got := countVectorOps(t, r, c.op); got != c.count {
				t.Errorf("%s: %v has %d of %s, not %d", c.name, kind, got, c.op, c.count)
			}
		}
	}
}

func countVectorOps(t *testing.T, r *host.Runtime, op string) (count int) {
	t.Helper()
	pattern := regexp.MustCompile(`> = ` + op + `\b`)
	err := r.Run(t.Context(), func() error {
		listing, err := r.Engine().Disassemble(r.Get("pixel").Func(), true, nil, engine.IR)
		if err == nil {
			for _, line := range listing.Lines {
				count += len(pattern.FindAllString(line.Text, -1))
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return count
}

// Lanes divide through a reciprocal, which is most at risk next to a whole quotient.
func TestLanesDivideExactly(t *testing.T) {
	const count = 1 << 15
	random := rand.New(rand.NewPCG(1, 4))
	dividends, divisors := series.NewImage(count, 1), series.NewImage(count, 1)
	for i := range count {
		divisor := cmp.Or(int32(random.Uint32())>>random.IntN(32), -1)
		dividend := int32(random.Uint32())/divisor*divisor + random.Int32N(3) - 1
		if i%16 == 0 {
			dividend = math.MaxInt32 + random.Int32N(2)
		}
		dividends.Set(i, uint32(dividend))
		divisors.Set(i, uint32(divisor))
	}
	loaded := load(t, `pixel: rebcode [c x src2 /local d] [pickz d src2 x  div.i c d  return c]`)
	for _, kind := range vectorEngines() {
		got := series.NewImage(count, 1)
		mapPixels(t, loaded, engine.Options{Kind: kind, With: []*series.Image{divisors}}, got, dividends)
		for i := range count {
			if x, y, q := int32(dividends.At(i)), int32(divisors.At(i)), int32(got.At(i)); q != x/y {
				t.Fatalf("%v: %d / %d gives %d", kind, x, y, q)
			}
		}
	}
}

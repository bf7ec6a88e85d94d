package verify

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/rebcode"
	"gonum.org/v1/gonum/floats/scalar"
)

func TestEveryEngineIsWithinBounds(t *testing.T) {
	rows, err := Run(t.Context(), Options{Engines: rebcode.Engines(), Seed: 1, Points: 500})
	if err != nil {
		t.Fatal(err)
	}
	checked := map[string]bool{"set.d": true, "gte.d": true} // no arithmetic; another spelling
	for _, r := range rows {
		checked[r.Case] = true
		if !r.OK() {
			t.Errorf("%+v", r)
		}
	}
	for word := range strings.FieldsSeq(asm.Listing()) {
		if strings.HasSuffix(word, ".d") && !checked[word] {
			t.Errorf("%s is not checked", word)
		}
	}
}

func TestWrongKernelsAreMisses(t *testing.T) {
	wrong := map[string]string{
		// One pass of squares, which cancels.
		"variance": `func [x] [(dot x x) - ((length? x) * (mean x) * mean x) / ((length? x) - 1)]`,
		"horner":   `func [c x /local s] [s: 0.0  foreach v c [s: s * x + v]  s * 1.000000000001]`,
		"axpy":     `func [a x y] [y]`,
		"simpson":  `func [y step] [make error! "unfinished"]`,
		"fft":      `rebcode [re im /local v] [set v -1.0  sqrt v  pokez re 0 v]`,
		"nbody":    `func [bodies dt steps] [bodies]`,
		"log-2.d":  `rebcode [x] [log-e x  mul.d x 1.442695040888962  return x]`,
		"root.d":   `rebcode [x n /local t] [set t 1.0  div.d t n  abs.d x  pow x t  return x]`,
	}
	var override strings.Builder
	for name, definition := range wrong {
		override.WriteString(name + ": " + definition + "\n")
	}
	rows, err := Run(t.Context(), Options{Engines: []string{"interp"}, Points: 20, override: override.String()})
	if err != nil {
		t.Fatal(err)
	}
	var missed []string
	for _, r := range rows {
		if !r.OK() {
			missed = append(missed, r.Case)
		}
	}
	slices.Sort(missed)
	if want := slices.Sorted(maps.Keys(wrong)); !slices.Equal(missed, want) {
		t.Errorf("the misses are %v, want %v", missed, want)
	}
}

func TestProbeReturnsEveryBit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	want := generate(1000, func(i int) float64 { return math.Float64frombits(random.Uint64() >> (i % 2 * random.IntN(64))) })
	want = append(want, 0, math.Copysign(0, -1), math.Inf(1), math.Inf(-1), math.NaN(), math.MaxFloat64, 0x1p-1022, -0x1p-1074)
	for _, engine := range rebcode.Engines() {
		script, err := rebcode.Load(t.Context(), "probe.r", []byte(probe), rebcode.Options{Engine: engine})
		if err != nil {
			t.Fatal(err)
		}
		m := machine{ctx: t.Context(), script: script}
		got := m.inLanes("set v w", make([]float64, len(want)), want)
		if m.err != nil {
			t.Fatal(m.err)
		}
		for i, x := range want {
			if !scalar.Same(got[i], x) || x == 0 && math.Signbit(got[i]) != math.Signbit(x) {
				t.Errorf("%s: %v came back as %v", engine, x, got[i])
			}
		}
	}
}

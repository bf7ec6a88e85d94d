package fmath

import (
	"flag"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/rcimg/rcimg/internal/exact"
)

var points = flag.Int("points", 20000, "random arguments for each function in TestErrorBounds")

// eachFunc runs test on every function, with its reference.
func eachFunc(t *testing.T, test func(*testing.T, Func, exact.Func)) {
	for f := Sin; f <= Atan2; f++ {
		t.Run(f.String(), func(t *testing.T) {
			ref, ok := exact.Lookup(f.String())
			if !ok {
				t.Fatal("no reference")
			}
			test(t, f, ref)
		})
	}
}

// For a longer sweep: go test -v -run ErrorBounds -points 2000000
func TestErrorBounds(t *testing.T) {
	eachFunc(t, func(t *testing.T, f Func, ref exact.Func) {
		var worst float64
		var at exact.Args
		for _, a := range ref.Arguments(1, *points) {
			if ulps := ref.At(a).ULPs(f.Eval(a.X, a.Y)); ulps > worst {
				worst, at = ulps, a
			}
		}
		t.Logf("worst error %.3f ULP at %v", worst, at)
		if worst >= ref.Bound {
			t.Errorf("got %v, want %v to within %v ULP", f.Eval(at.X, at.Y), ref.At(at).Float64(), ref.Bound)
		}
	})
}

func wantExactly(t *testing.T, f Func, x, y, want float64) {
	t.Helper()
	if got := f.Eval(x, y); math.Float64bits(got) != math.Float64bits(want) {
		t.Errorf("%v %v %v = %v, want %v", f, x, y, got, want)
	}
}

func TestFamiliarValues(t *testing.T) {
	for _, c := range []struct {
		f          Func
		x, y, want float64
	}{
		{Exp, 0, 0, 1}, {Exp, 1, 0, math.E}, {Exp, -1000, 0, 0},
		{Log, 1, 0, 0}, {Log, math.E, 0, 1}, {Log, 2, 0, math.Ln2}, {Log, 10, 0, math.Ln10},
		{Cos, 0, 0, 1}, {Cos, math.Pi, 0, -1}, {Cos, 2 * math.Pi, 0, 1},
		{Sin, math.Pi / 2, 0, 1}, {Sin, -math.Pi / 2, 0, -1}, {Sin, 1e-9, 0, 1e-9},
		{Asin, 1, 0, math.Pi / 2}, {Acos, 0, 0, math.Pi / 2}, {Acos, -1, 0, math.Pi},
		{Atan, 1, 0, math.Pi / 4}, {Atan, math.Inf(1), 0, math.Pi / 2},
		{Atan2, 1, 1, math.Pi / 4}, {Atan2, 1, -1, 3 * math.Pi / 4},
		{Atan2, 1, 0, math.Pi / 2}, {Atan2, 0, -1, math.Pi},
		{Pow, 9, 0.5, 3}, {Pow, -2, 3, -8}, {Pow, 2, 0.5, math.Sqrt2},
	} {
		wantExactly(t, c.f, c.x, c.y, c.want)
	}
	if got := strconv.FormatFloat(Sin.Eval(0.5, 0), 'g', 15, 64); got != "0.479425538604203" {
		t.Errorf("sin 0.5 prints as %s", got)
	}
}

func TestPowersOfTheBase(t *testing.T) {
	for n := -1074; n <= 1023; n++ {
		wantExactly(t, Log2, math.Ldexp(1, n), 0, float64(n))
		wantExactly(t, Pow, 2, float64(n), math.Ldexp(1, n))
	}
	for n := -307; n <= 308; n++ {
		x, _ := strconv.ParseFloat("1e"+strconv.Itoa(n), 64)
		wantExactly(t, Log10, x, 0, float64(n))
		if -22 <= n && n <= 22 {
			wantExactly(t, Pow, 10, float64(n), x)
		}
	}
}

func TestPowIsExactWhenTheResultFits(t *testing.T) {
	for base := 2.0; base < 3000; base++ {
		for n, v := 1.0, base; v < 1<<53; n, v = n+1, v*base {
			wantExactly(t, Pow, base, n, v)
			wantExactly(t, Pow, base*base, n/2, v)
		}
	}
	rng := rand.New(rand.NewPCG(1, 0))
	for range 50000 {
		x := math.Float64frombits(rng.Uint64N(exponentMask))
		wantExactly(t, Pow, x, 1, x)
		root := math.Ldexp(float64(rng.IntN(1<<26)), rng.IntN(900)-450)
		wantExactly(t, Pow, root, 2, root*root)
		wantExactly(t, Pow, root*root, 0.5, root)
	}
}

func TestSymmetry(t *testing.T) {
	signs := map[Func]float64{Sin: -1, Cos: 1, Tan: -1, Asin: -1, Atan: -1, Atan2: -1}
	for f, sign := range signs {
		ref, _ := exact.Lookup(f.String())
		for _, a := range ref.Arguments(2, 2000) {
			if v := f.Eval(a.X, a.Y); !math.IsNaN(v) {
				wantExactly(t, f, -a.X, a.Y, sign*v)
			}
		}
	}
}

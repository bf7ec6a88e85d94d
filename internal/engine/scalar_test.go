package engine_test

import (
	"slices"
	"testing"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/rebcode"
)

// A load may become part of the arithmetic that uses it, but not past a store.
func TestArithmeticOnItems(t *testing.T) {
	for body, want := range map[string]func(x []float64, i int, k float64) float64{
		"add.d k v":                       func(x []float64, i int, k float64) float64 { return k + x[i] },
		"sub.d k v":                       func(x []float64, i int, k float64) float64 { return k - x[i] },
		"div.d k v":                       func(x []float64, i int, k float64) float64 { return k / x[i] },
		"mul.d v k  set k v":              func(x []float64, i int, k float64) float64 { return x[i] * k },
		"sub.d v k  set k v":              func(x []float64, i int, k float64) float64 { return x[i] - k },
		"div.d v k  set k v":              func(x []float64, i int, k float64) float64 { return x[i] / k },
		"div.d k v  add.d k v":            func(x []float64, i int, k float64) float64 { return k/x[i] + x[i] },
		"pokez x i 7.0  sub.d k v":        func(x []float64, i int, k float64) float64 { return k - x[i] },
		"pickz k x 0  sub.d k v  abs.d k": func(x []float64, i int, _ float64) float64 { return max(x[0]-x[i], x[i]-x[0]) },
	} {
		start := []float64{3, -0.7, 1.5, 11, 0.3, -2, 5, 0.9}
		expected, k := slices.Clone(start), 0.25
		for i := range expected {
			k = want(expected, i, k)
			expected[i] = k
		}
		text := "f: rebcode [x k /local n i v] [length? n x  repeatz i n [pickz v x i  " + body + "  pokez x i k]]"
		for _, kind := range engine.Available() {
			script, err := rebcode.Load(t.Context(), "f.r", []byte(text), rebcode.Options{Engine: kind.String()})
			if err != nil {
				t.Fatal(err)
			}
			got := slices.Clone(start)
			if _, err := script.Call(t.Context(), "f", got, 0.25); err != nil || !slices.Equal(got, expected) {
				t.Errorf("%s on %v: got %v, %v; want %v", body, kind, got, err, expected)
			}
		}
	}
}

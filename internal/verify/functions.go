package verify

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rcimg/rcimg/internal/exact"
	"gonum.org/v1/gonum/floats/scalar"
)

// function is an opcode, or a scalar function of the prelude.
type function struct {
	name  string
	code  string // leaves in v the result for v and w
	bound float64
	args  []exact.Args
	// truth returns a measure of the distance from the true result, in ULPs.
	truth func(exact.Args) func(got float64) float64
}

// checker works out the true results once, for all engines.
func (f function) checker() func(*machine, *tally) {
	var xs, ys []float64
	var distances []func(float64) float64
	for _, a := range f.args {
		xs, ys, distances = append(xs, a.X), append(ys, a.Y), append(distances, f.truth(a))
	}
	return func(m *machine, t *tally) {
		t.Bound = f.bound
		for i, got := range m.inLanes(f.code, xs, ys) {
			if t.add(distances[i](got), f.bound) && t.Worst > 0 {
				t.Detail = fmt.Sprintf("v = %v, w = %v gave %v", xs[i], ys[i], got)
			}
		}
	}
}

func functions(seed uint64, points int) (all []function) {
	for _, f := range exact.Funcs() {
		entry := function{f.Name, f.Name + " v", f.Bound, f.Arguments(seed, points), func(a exact.Args) func(float64) float64 {
			return f.At(a).ULPs
		}}
		switch f.Name {
		case "log-2":
			// A logarithm within 1 ULP (2 roundings), a rounded constant and a product.
			entry.name, entry.code, entry.bound = "log-2.d", "apply v log-2.d [v]", 4
		case "pow":
			power := entry
			power.name, power.code = "power.d", "apply v power.d [v w]"
			all = append(all, power)
		}
		if f.Arity == 2 {
			entry.code += " w"
		}
		all = append(all, entry)
	}
	random := rand.New(rand.NewPCG(seed, 1))
	return slices.Concat(all, []function{roots(random, points), factorials()}, roundedOpcodes(random, points))
}

// ulpsFrom measures from a result that is known to the last bit.
func ulpsFrom(want float64) func(float64) float64 {
	return func(got float64) float64 {
		switch {
		case math.IsNaN(want) && math.IsNaN(got):
			return 0
		case math.Signbit(got) != math.Signbit(want) || math.IsInf(got, 0) != math.IsInf(want, 0):
			return math.Inf(1)
		}
		for n := range uint(1000) {
			if scalar.EqualWithinULP(got, want, n) {
				return float64(n)
			}
		}
		return math.Inf(1)
	}
}

// roundedOpcodes are those whose result IEEE 754 or the language fixes, so that
// Go's own operators give it.
func roundedOpcodes(random *rand.Rand, points int) (all []function) {
	pow, _ := exact.Lookup("pow")
	args := pow.Arguments(0, 0) // every pair of special values
	for range points {
		x := math.Float64frombits(random.Uint64())
		near := math.Ldexp(random.NormFloat64(), random.IntN(40))
		args = append(args, exact.Args{X: x, Y: math.Float64frombits(random.Uint64())}, exact.Args{X: near, Y: near * random.NormFloat64()})
	}
	pick := func(condition bool, yes, no float64) float64 {
		if condition {
			return yes
		}
		return no
	}
	add := func(name, operands string, want func(v, w float64) float64) {
		all = append(all, function{name, name + " " + operands, 0, args, func(a exact.Args) func(float64) float64 {
			return ulpsFrom(want(a.X, a.Y))
		}})
	}
	add("add.d", "v w", func(v, w float64) float64 { return v + w })
	add("sub.d", "v w", func(v, w float64) float64 { return v - w })
	add("mul.d", "v w", func(v, w float64) float64 { return v * w })
	add("div.d", "v w", func(v, w float64) float64 { return v / w })
	add("min.d", "v w", func(v, w float64) float64 { return pick(w < v, w, v) })
	add("max.d", "v w", func(v, w float64) float64 { return pick(w > v, w, v) })
	add("neg.d", "v", func(v, _ float64) float64 { return -v })
	add("abs.d", "v", func(v, _ float64) float64 { return math.Abs(v) })
	add("floor", "v", func(v, _ float64) float64 { return math.Floor(v) })
	add("sign", "v to-dec v", func(v, _ float64) float64 { return pick(v > 0, 1, pick(v < 0, -1, 0)) })
	add("to-int", "v to-dec v", func(v, _ float64) float64 {
		return pick(math.Abs(v) >= 1, math.Trunc(min(max(v, math.MinInt32), math.MaxInt32)), 0)
	})
	compare := func(name, operands string, holds func(v, w float64) bool) {
		add(name, operands+" either [set v 1.0] [set v 0.0]", func(v, w float64) float64 { return pick(holds(v, w), 1, 0) })
	}
	compare("eq.d", "v w", func(v, w float64) bool { return v == w })
	compare("neq.d", "v w", func(v, w float64) bool { return v != w })
	compare("lt.d", "v w", func(v, w float64) bool { return v < w })
	compare("lteq.d", "v w", func(v, w float64) bool { return v <= w })
	compare("gt.d", "v w", func(v, w float64) bool { return v > w })
	compare("gteq.d", "v w", func(v, w float64) bool { return v >= w })
	compare("glt.d", "v -1.0 w", func(v, w float64) bool { return -1 < v && v < w })
	compare("glte.d", "v -1.0 w", func(v, w float64) bool { return -1 <= v && v <= w })
	return all
}

// roots checks a root by raising it to its power again in math/big. Newton's
// step has two quotients and, from n = 4 on, two powers within 2 ULPs (4
// roundings each), all divided by n, and then a sum.
func roots(random *rand.Rand, points int) function {
	args := []exact.Args{{X: 27, Y: 3}, {X: -32, Y: 5}, {X: math.MaxFloat64, Y: 3}, {X: math.SmallestNonzeroFloat64, Y: 7}}
	for range points {
		n := 2 + random.IntN(30)
		args = append(args, exact.Args{X: math.Ldexp(1+random.Float64(), random.IntN(2090)-1070) * float64(1-n%2*2*random.IntN(2)), Y: float64(n)})
	}
	return function{"root.d", "apply v root.d [v w]", 3, args, func(a exact.Args) func(float64) float64 {
		return func(got float64) float64 {
			if math.IsNaN(got) || math.IsInf(got, 0) || got == 0 {
				return math.Inf(1)
			}
			power := big.NewFloat(1).SetPrec(160)
			for range int(a.Y) {
				power.Mul(power, big.NewFloat(got))
			}
			excess, _ := power.Sub(power.Quo(power, big.NewFloat(a.X)), big.NewFloat(1)).Float64()
			fraction, _ := math.Frexp(got)
			return excess / a.Y * fraction / unit
		}
	}}
}

// factorials are exact to 22!, and then round once for each factor up to 170.
func factorials() function {
	var args []exact.Args
	for n := -2; n < 175; n++ {
		args = append(args, exact.Args{X: float64(n)})
	}
	return function{"factorial.d", "to-int v apply v factorial.d [v]", 170 - 22, args, func(a exact.Args) func(float64) float64 {
		if a.X < 0 {
			return ulpsFrom(math.NaN())
		}
		want, _ := new(big.Float).SetInt(new(big.Int).MulRange(1, int64(a.X))).Float64()
		return ulpsFrom(want)
	}}
}

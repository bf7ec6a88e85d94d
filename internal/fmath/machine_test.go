package fmath

import (
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/rcimg/rcimg/internal/exact"
)

// cost counts operations by kind.
type cost struct {
	plain  int // arithmetic and bit operations
	choice int // comparisons, their logic, and selects
	slow   int // divisions and square roots
}

// probe is a Machine that is as unhelpful as a compiler and a processor may
// be. Its handles are indexes, it never takes a rare path, and its arithmetic
// gives NaNs a random sign and payload. It also counts operations.
type probe struct {
	e      evaluator
	values []Num
	rng    *rand.Rand
	cost   cost
	rare   bool
}

func (p *probe) keep(v Num, counter *int) Num {
	if counter != nil {
		*counter++
	}
	p.values = append(p.values, v)
	return Num(len(p.values) - 1)
}

func (p *probe) scramble(v Num) Num {
	if math.IsNaN(value(v)) {
		return v&^signMask | Num(p.rng.Uint64())
	}
	return v
}

func (p *probe) arithmetic(v Num) Num { return p.keep(p.scramble(v), &p.cost.plain) }
func (p *probe) bitwise(v Num) Num    { return p.keep(v, &p.cost.plain) }
func (p *probe) slow(v Num) Num       { return p.keep(p.scramble(v), &p.cost.slow) }

func (p *probe) cond(c Cond) Cond {
	p.cost.choice++
	return c
}

func (p *probe) Const(v float64) Num { return p.keep(handle(v), nil) }
func (p *probe) Add(a, b Num) Num    { return p.arithmetic(p.e.Add(p.values[a], p.values[b])) }
func (p *probe) Sub(a, b Num) Num    { return p.arithmetic(p.e.Sub(p.values[a], p.values[b])) }
func (p *probe) Mul(a, b Num) Num    { return p.arithmetic(p.e.Mul(p.values[a], p.values[b])) }
func (p *probe) Min(a, b Num) Num    { return p.arithmetic(p.e.Min(p.values[a], p.values[b])) }
func (p *probe) Max(a, b Num) Num    { return p.arithmetic(p.e.Max(p.values[a], p.values[b])) }
func (p *probe) Floor(a Num) Num     { return p.arithmetic(p.e.Floor(p.values[a])) }
func (p *probe) Div(a, b Num) Num    { return p.slow(p.e.Div(p.values[a], p.values[b])) }
func (p *probe) Sqrt(a Num) Num      { return p.slow(p.e.Sqrt(p.values[a])) }

func (p *probe) FMA(a, b, c Num) Num {
	return p.arithmetic(p.e.FMA(p.values[a], p.values[b], p.values[c]))
}

func (p *probe) And(a, b Num) Num            { return p.bitwise(p.values[a] & p.values[b]) }
func (p *probe) Or(a, b Num) Num             { return p.bitwise(p.values[a] | p.values[b]) }
func (p *probe) Xor(a, b Num) Num            { return p.bitwise(p.values[a] ^ p.values[b]) }
func (p *probe) AddBits(a, b Num) Num        { return p.bitwise(p.values[a] + p.values[b]) }
func (p *probe) ShiftLeft(a Num, n int) Num  { return p.bitwise(p.values[a] << n) }
func (p *probe) ShiftRight(a Num, n int) Num { return p.bitwise(p.values[a] >> n) }

func (p *probe) Less(a, b Num) Cond    { return p.cond(p.e.Less(p.values[a], p.values[b])) }
func (p *probe) LessEq(a, b Num) Cond  { return p.cond(p.e.LessEq(p.values[a], p.values[b])) }
func (p *probe) Equal(a, b Num) Cond   { return p.cond(p.e.Equal(p.values[a], p.values[b])) }
func (p *probe) Both(a, b Cond) Cond   { return p.cond(p.e.Both(a, b)) }
func (p *probe) Either(a, b Cond) Cond { return p.cond(p.e.Either(a, b)) }
func (p *probe) Not(a Cond) Cond       { return p.cond(p.e.Not(a)) }

func (p *probe) Select(c Cond, yes, no Num) Num {
	return p.keep(p.e.Select(c, p.values[yes], p.values[no]), &p.cost.choice)
}

func (p *probe) Rare(c Cond) bool {
	p.rare = p.rare || p.e.Rare(c)
	return false
}

func runProbe(f Func, a exact.Args, rng *rand.Rand) (float64, *probe) {
	p := &probe{rng: rng}
	result := f.Build(p, p.keep(p.scramble(handle(a.X)), nil), p.keep(p.scramble(handle(a.Y)), nil))
	return value(p.values[result]), p
}

func TestStraightLineCodeMatchesEval(t *testing.T) {
	eachFunc(t, func(t *testing.T, f Func, ref exact.Func) {
		rng := rand.New(rand.NewPCG(1, 0))
		for seed := range uint64(10) {
			for _, a := range ref.Arguments(seed, 300) {
				got, p := runProbe(f, a, rng)
				switch {
				case p.rare:
					if huge := math.Abs(a.X) > 0x1p38 && !math.IsInf(a.X, 0); f > Tan || !huge {
						t.Errorf("%v counts as rare", a)
					}
				case math.IsNaN(got):
					wantExactly(t, f, a.X, a.Y, math.NaN())
				default:
					wantExactly(t, f, a.X, a.Y, got)
				}
			}
		}
	})
}

func TestOperationCounts(t *testing.T) {
	for f, want := range map[Func]cost{
		Sin: {29, 1, 0}, Cos: {34, 1, 0}, Tan: {29, 3, 1},
		Asin: {24, 3, 1}, Acos: {27, 3, 1}, Atan: {30, 2, 1}, Atan2: {35, 4, 1},
		Exp: {23, 0, 0}, Log: {29, 0, 1}, Log10: {30, 0, 1}, Log2: {28, 0, 1}, Pow: {81, 11, 1},
	} {
		_, p := runProbe(f, exact.Args{X: 0.25, Y: 3}, nil)
		if p.cost != want {
			t.Errorf("%v takes %+v, want %+v", f, p.cost, want)
		}
	}
}

// The sum was taken on amd64. It says nothing of accuracy, and changes with
// any algorithm; its job is to be the same on every other processor.
func TestSameBitsOnEveryProcessor(t *testing.T) {
	sum := fnv.New64a()
	eachFunc(t, func(_ *testing.T, f Func, ref exact.Func) {
		for _, a := range ref.Arguments(3, 3000) {
			fmt.Fprintln(sum, math.Float64bits(f.Eval(a.X, a.Y)))
		}
	})
	if got, want := sum.Sum64(), uint64(0xce7925e6b83ed6e1); got != want {
		t.Errorf("the results sum to %#x, want %#x", got, want)
	}
}

func TestEvalAllocatesNothing(t *testing.T) {
	for f := Sin; f <= Atan2; f++ {
		if n := testing.AllocsPerRun(10, func() { f.Eval(0.7, 2.2); f.Eval(1e300, 2.2) }); n != 0 {
			t.Errorf("%v allocates %v times", f, n)
		}
	}
}

func BenchmarkEval(b *testing.B) {
	for f := Sin; f <= Atan2; f++ {
		b.Run(f.String(), func(b *testing.B) {
			for b.Loop() {
				f.Eval(0.7, 2.2)
			}
		})
	}
}

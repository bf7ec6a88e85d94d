package bench

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/rcimg/rcimg/internal/baseline"
	"github.com/rcimg/rcimg/rebcode"
	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// Numeric is a call of one of the prelude's numeric kernels, with its rivals.
type Numeric struct {
	Name string
	args []any
	// Each contender leaves its answer in out, which starts as a copy of start.
	// A kernel that returns a number has it put there.
	out, start     []float64
	reset          func() // restores other vectors that a call spoils; may be nil
	plain, library func() // library is gonum's, and may be nil
}

// Numerics returns the calls, which share no memory with those of another Numerics.
func Numerics() []Numeric {
	const long, side, points, taps = 100_001, 128, 1 << 14, 32
	random := rand.New(rand.NewPCG(1, 1))
	vector := func(n int) []float64 {
		x := make([]float64, n)
		for i := range x {
			x[i] = random.Float64()
		}
		return x
	}
	x, y, places := vector(long), vector(long), floats.Span(make([]float64, long), 0, long-1)
	number := func(name string, plain, library func() float64, args ...any) Numeric {
		out := []float64{0}
		n := Numeric{Name: name, args: args, out: out, plain: func() { out[0] = plain() }}
		if library != nil {
			n.library = func() { out[0] = library() }
		}
		return n
	}
	square := func(items []float64) *mat.Dense { return mat.NewDense(side, side, items) }
	a, b, c, spoilt := x[:side*side], y[:side*side], vector(side*side), vector(side*side)
	sum, solution, smooth, bodies := vector(long), vector(side), vector(long+taps-1), vector(7*100)
	signal, z, plan := vector(2*points), make([]complex128, points), fourier.NewCmplxFFT(points)
	re, im := signal[:points], signal[points:]

	all := []Numeric{
		number("dot", func() float64 { return baseline.Dot(x, y) }, func() float64 { return floats.Dot(x, y) }, x, y),
		{Name: "axpy", args: []any{0.5, x, sum}, out: sum,
			plain: func() { baseline.Axpy(0.5, x, sum) }, library: func() { floats.AddScaled(sum, 0.5, x) }},
		{Name: "matmul", args: []any{c, a, b, side, side, side}, out: c,
			plain: func() { baseline.Matmul(c, a, b, side) }, library: func() { square(c).Mul(square(a), square(b)) }},
		number("horner", func() float64 { return baseline.Horner(x, 0.5) }, nil, x, 0.5),
		number("mean", func() float64 { return baseline.Mean(x) }, func() float64 { return stat.Mean(x, nil) }, x),
		number("variance", func() float64 { return baseline.Variance(x) }, func() float64 { return stat.Variance(x, nil) }, x),
		{Name: "convolve-1d", args: []any{smooth, x, y[:taps]}, out: smooth, plain: func() { baseline.Convolve(smooth, x, y[:taps]) }},
		{Name: "fft", args: []any{re, im}, out: signal, plain: func() { baseline.FFT(re, im) }, library: func() {
			for i := range z {
				z[i] = complex(re[i], im[i])
			}
			for i, v := range plan.Coefficients(z, z) {
				re[i], im[i] = real(v), imag(v)
			}
		}},
		number("simpson", func() float64 { return baseline.Simpson(x, 1) }, func() float64 { return integrate.Simpsons(places, x) }, x, 1.0),
		{Name: "lu-solve", args: []any{spoilt, solution}, out: solution, reset: func() { copy(spoilt, a) },
			plain: func() { baseline.Solve(spoilt, solution) }, library: func() {
				v := mat.NewVecDense(side, solution)
				_ = v.SolveVec(square(spoilt), v) // a failure shows when the answers are compared
			}},
		{Name: "nbody", args: []any{bodies, 1e-5, 10}, out: bodies, plain: func() { baseline.Nbody(bodies, 1e-5, 10) }},
	}
	for i := range all {
		all[i].start = slices.Clone(all[i].out)
	}
	return all
}

func (n Numeric) prepare() error {
	copy(n.out, n.start)
	if n.reset != nil {
		n.reset()
	}
	return nil
}

// Work returns the call on one engine.
func (n Numeric) Work(ctx context.Context, engine string) (Work, error) {
	script, err := rebcode.Load(ctx, "bench.r", []byte(":"+n.Name), rebcode.Options{Engine: engine})
	return Work{n.prepare, func() error {
		result, err := script.Call(ctx, n.Name, n.args...)
		if x, ok := result.(float64); ok {
			n.out[0] = x
		}
		return err
	}}, err
}

// Numeric measures a call beside its rivals. It is an error if their answers differ.
func (s *Session) Numeric(ctx context.Context, n Numeric) (Result, error) {
	result := Result{Kernel: n.Name, Unit: "calls/s"}
	var want []float64
	measure := func(speeds *[]Speed, name string, work Work) error {
		best, err := work.Best(ctx, s.Patience/3)
		if want == nil {
			want = slices.Clone(n.out)
		}
		if err == nil && !floats.EqualApprox(n.out, want, 1e-8) {
			err = fmt.Errorf("%s: %s and plain Go give different answers", n.Name, name)
		}
		*speeds = append(*speeds, Speed{Name: name, Rate: 1 / best.Seconds(), Seconds: best.Seconds()})
		return err
	}
	err := measure(&result.Rivals, Go, Infallible(n.prepare, n.plain))
	if err == nil && n.library != nil {
		err = measure(&result.Rivals, Gonum, Infallible(n.prepare, n.library))
	}
	for _, kind := range s.Engines {
		var work Work
		if err == nil {
			work, err = n.Work(ctx, kind.String())
		}
		if err == nil {
			err = measure(&result.Engines, kind.String(), work)
		}
	}
	result.fillRatios()
	return result, err
}

package verify

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"
)

// The bounds are worst cases of rounding, and owe nothing to measurement. Each
// is doubled, because gonum's answer may be as far off the other way.

// unit is the largest relative error of one rounding.
const unit = 0x1p-53

// gamma is the largest relative error of n roundings in a row.
func gamma(n int) float64 { return float64(n) * unit / (1 - float64(n)*unit) }

// numericCase calls a kernel on seeded inputs and records its errors.
type numericCase struct {
	name  string
	check func(m *machine, random *rand.Rand, t *tally)
}

func numericCases() []numericCase {
	return []numericCase{
		{"dot", checkDot}, {"axpy", checkAxpy}, {"matmul", checkMatmul}, {"horner", checkHorner},
		{"mean", checkMean}, {"variance", checkVariance}, {"convolve-1d", checkConvolve}, {"fft", checkFFT},
		{"simpson", checkSimpson}, {"lu-solve", checkSolution}, {"lu-solve residual", checkResidual}, {"nbody", checkNbody},
	}
}

func generate(n int, item func(i int) float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = item(i)
	}
	return x
}

func normal(random *rand.Rand, n int) []float64 {
	return generate(n, func(int) float64 { return random.NormFloat64() })
}

func absolute(x []float64) []float64 {
	return generate(len(x), func(i int) float64 { return math.Abs(x[i]) })
}

// samples returns, for each length, a tame vector and three ill-conditioned
// ones: of very unequal items, of items that cancel, and of nearly equal ones.
func samples(random *rand.Rand, lengths ...int) (all [][]float64) {
	for _, n := range lengths {
		all = append(all, normal(random, n),
			generate(n, func(int) float64 { return math.Ldexp(random.NormFloat64(), -random.IntN(120)) }),
			generate(n, func(i int) float64 { return float64(1-i%2*2) + random.NormFloat64()/1e12 }),
			generate(n, func(int) float64 { return 1 + random.NormFloat64()/1e9 }))
	}
	return all
}

// A sum of n products meets at most n roundings in each term.
func checkDot(m *machine, random *rand.Rand, t *tally) {
	for _, x := range samples(random, 0, 1, 2, 17, 1000) {
		for _, y := range samples(random, len(x)) {
			t.add(m.number("dot", x, y)-floats.Dot(x, y), 2*gamma(len(x))*floats.Dot(absolute(x), absolute(y)))
		}
	}
}

func checkAxpy(m *machine, random *rand.Rand, t *tally) {
	for _, x := range samples(random, 0, 1, 17, 200) {
		for _, y := range samples(random, len(x)) {
			a, got := random.NormFloat64(), slices.Clone(y)
			m.call("axpy", a, x, got)
			for i, want := range floats.AddScaledTo(make([]float64, len(x)), y, a, x) {
				t.add(got[i]-want, 2*gamma(2)*(math.Abs(a*x[i])+math.Abs(y[i])))
			}
		}
	}
}

// Each term meets at most two roundings for each power of x.
func checkHorner(m *machine, random *rand.Rand, t *tally) {
	check := func(coefficients []float64, x float64) {
		powers := floats.CumProd(make([]float64, len(coefficients)), generate(len(coefficients), func(i int) float64 {
			if i == 0 {
				return 1
			}
			return x
		}))
		slices.Reverse(powers)
		t.add(m.number("horner", coefficients, x)-floats.Dot(coefficients, powers),
			2*gamma(2*len(powers))*floats.Dot(absolute(coefficients), absolute(powers)))
	}
	for _, coefficients := range samples(random, 0, 1, 2, 9, 40) {
		check(coefficients, 2.4*random.Float64()-1.2)
	}
	for range 20 { // (x-1)^7 beside its root, where nearly all cancels
		check([]float64{1, -7, 21, -35, 35, -21, 7, -1}, 1+random.NormFloat64()/20)
	}
}

func meanBound(x []float64) float64 { return gamma(len(x)) * stat.Mean(absolute(x), nil) }

func checkMean(m *machine, random *rand.Rand, t *tally) {
	for _, x := range samples(random, 1, 2, 17, 1000) {
		t.add(m.number("mean", x)-stat.Mean(x, nil), 2*meanBound(x))
	}
}

// The squares about the rounded mean meet n+2 roundings; the correction, which
// is no larger than their sum, 2n+2; the last steps two. The textbook formula
// misses this bound by many digits on nearly equal items.
func checkVariance(m *machine, random *rand.Rand, t *tally) {
	for _, x := range samples(random, 2, 3, 17, 1000) {
		want, drift := stat.Variance(x, nil), meanBound(x)
		t.add(m.number("variance", x)-want, 2*gamma(3*len(x)+6)*(want+2*drift*drift))
	}
}

func checkConvolve(m *machine, random *rand.Rand, t *tally) {
	for _, x := range samples(random, 1, 5, 100) {
		for _, h := range samples(random, 1, 8) {
			got, margin := normal(random, len(x)+len(h)-1), make([]float64, len(h)-1)
			m.call("convolve-1d", got, x, h)
			padded := slices.Concat(margin, x, margin)
			slices.Reverse(h)
			for k := range got {
				window := padded[k : k+len(h)]
				t.add(got[k]-floats.Dot(window, h), 2*gamma(len(h))*floats.Dot(absolute(window), absolute(h)))
			}
		}
	}
}

// Each of the log2(n) stages adds to the relative error, in the 2-norm, that of
// a twiddle factor (2 pi units from its angle and 2 from sin and cos) and that
// of a complex product and sum (4 units, times the root of 2): 14 units.
func checkFFT(m *machine, random *rand.Rand, t *tally) {
	for _, re := range samples(random, 1, 2, 4, 64, 2048) {
		n := len(re)
		im, z := normal(random, n), make([]complex128, n)
		for i := range z {
			z[i] = complex(re[i], im[i])
		}
		z = fourier.NewCmplxFFT(n).Coefficients(nil, z)
		want := generate(2*n, func(i int) float64 { return [2]float64{real(z[i%n]), imag(z[i%n])}[i/n] })
		m.call("fft", re, im)
		t.add(floats.Distance(slices.Concat(re, im), want, 2), 2*gamma(14*int(math.Log2(float64(n))))*floats.Norm(want, 2))
	}
}

// A sum of 1.5 n terms; gonum spends up to 12 more roundings on each weight.
// No sample's weights add up to more than twice the step.
func checkSimpson(m *machine, random *rand.Rand, t *tally) {
	const step = 0.375 // its multiples are exact
	for _, y := range samples(random, 3, 4, 5, 6, 101, 1000) {
		x := generate(len(y), func(i int) float64 { return float64(i) * step })
		t.add(m.number("simpson", y, step)-integrate.Simpsons(x, y), 2*gamma(3*len(y)/2+15)*2*step*floats.Norm(y, 1))
	}
}

// Orbits magnify any error, so each step is judged alone, from the state that
// the kernel reached. A pull meets at most 16 roundings before it is summed.
func checkNbody(m *machine, random *rand.Rand, t *tally) {
	const dt = 0.01
	for _, n := range []int{1, 2, 5, 20} {
		bodies := normal(random, 7*n)
		for i := range n {
			bodies[7*i+6] = math.Ldexp(1+random.Float64(), -random.IntN(20))
		}
		if n == 20 { // a close encounter
			bodies[7], bodies[8], bodies[9] = bodies[0]+1e-5, bodies[1], bodies[2]-1e-6
		}
		vec := func(x []float64, i int) r3.Vec { return r3.Vec{X: x[i], Y: x[i+1], Z: x[i+2]} }
		for range 5 {
			old := slices.Clone(bodies)
			m.call("nbody", bodies, dt, 1)
			for i := 0; i < len(old); i += 7 {
				place, speed := vec(old, i), vec(old, i+3)
				terms := r3.Norm(speed)
				for j := 0; j < len(old); j += 7 {
					if d := r3.Sub(vec(old, j), place); j != i {
						pull := r3.Scale(dt*old[j+6]/(r3.Norm2(d)*math.Sqrt(r3.Norm2(d))), d)
						speed, terms = r3.Add(speed, pull), terms+r3.Norm(pull)
					}
				}
				t.add(r3.Norm(r3.Sub(vec(bodies, i+3), speed)), 2*gamma(n+16)*terms)
				t.add(r3.Norm(r3.Sub(vec(bodies, i), r3.Add(place, r3.Scale(dt, speed)))), 2*(gamma(n+18)*terms*dt+unit*r3.Norm(place)))
				t.add(bodies[i+6]-old[i+6], 0)
			}
		}
	}
}

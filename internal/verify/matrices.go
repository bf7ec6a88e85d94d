package verify

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func magnitudes(a mat.Matrix) *mat.Dense {
	var d mat.Dense
	d.Apply(func(_, _ int, v float64) float64 { return math.Abs(v) }, a)
	return &d
}

func product(a, b mat.Matrix) *mat.Dense {
	var d mat.Dense
	d.Mul(a, b)
	return &d
}

func maxNorm(a mat.Matrix) float64 { return mat.Norm(a, math.Inf(1)) }

// Each item is a dot product.
func checkMatmul(m *machine, random *rand.Rand, t *tally) {
	for _, size := range [][3]int{{1, 1, 1}, {1, 9, 1}, {5, 1, 3}, {7, 18, 11}, {24, 24, 24}} {
		rows, inner, columns := size[0], size[1], size[2]
		for _, x := range samples(random, rows*inner) {
			for _, y := range samples(random, inner*columns) {
				got := normal(random, rows*columns)
				m.call("matmul", got, x, y, rows, inner, columns)
				a, b := mat.NewDense(rows, inner, x), mat.NewDense(inner, columns, y)
				terms := product(magnitudes(a), magnitudes(b)).RawMatrix().Data
				for i, want := range product(a, b).RawMatrix().Data {
					t.add(got[i]-want, 2*gamma(inner)*terms[i])
				}
			}
		}
	}
}

// system is a x = b, solved by the kernel and by gonum.
type system struct {
	a            *mat.Dense
	b, got, want *mat.VecDense
	// Elimination solves exactly a system whose matrix is off by at most
	// gamma(3n) |L| |U|; slack is the norm of that.
	slack float64
}

func solveSystems(m *machine, random *rand.Rand) (all []system) {
	matrices := [][]float64{
		{0, 1, 1, 0}, {1e-20, 1, 1, 1}, // these need row exchanges
		generate(9*9, func(i int) float64 { return 1 / float64(i/9+i%9+1) }),                            // Hilbert's
		generate(8*8, func(i int) float64 { return math.Pow(float64(i/8+1)/8, float64(i%8)) }),          // Vandermonde's
		generate(6*6, func(i int) float64 { return math.Ldexp(random.NormFloat64(), 5*(i/6)-3*(i%6)) }), // badly scaled
	}
	for _, n := range []int{1, 2, 3, 10, 40} {
		matrices = append(matrices, normal(random, n*n))
	}
	for _, items := range matrices {
		n := int(math.Sqrt(float64(len(items))))
		b := normal(random, n)
		got := slices.Clone(b)
		m.call("lu-solve", slices.Clone(items), got)
		s := system{a: mat.NewDense(n, n, items), b: mat.NewVecDense(n, b), got: mat.NewVecDense(n, got), want: new(mat.VecDense)}
		var lu mat.LU
		var l, u mat.TriDense
		lu.Factorize(s.a)
		m.note(lu.SolveVecTo(s.want, false, s.b))
		lu.LTo(&l)
		lu.UTo(&u)
		s.slack = gamma(3*n) * maxNorm(product(magnitudes(&l), magnitudes(&u)))
		all = append(all, s)
	}
	return all
}

// The inverse turns the slack into an error in the solution.
func checkSolution(m *machine, random *rand.Rand, t *tally) {
	for _, s := range solveSystems(m, random) {
		var inverse mat.Dense
		m.note(inverse.Inverse(s.a))
		t.add(floats.Distance(s.got.RawVector().Data, s.want.RawVector().Data, 2),
			2*math.Sqrt(float64(s.b.Len()))*maxNorm(&inverse)*s.slack*maxNorm(s.want))
	}
}

// The residual stays small however ill-conditioned the matrix is. Working it
// out rounds no more than solving did.
func checkResidual(m *machine, random *rand.Rand, t *tally) {
	for _, s := range solveSystems(m, random) {
		residual := product(s.a, s.got)
		residual.Sub(residual, s.b)
		t.add(mat.Sum(magnitudes(residual))/float64(s.b.Len()), 2*s.slack*maxNorm(s.want))
	}
}

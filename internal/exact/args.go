package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
)

// Arguments returns the function's special points, and then n more that the
// seed picks from its whole domain and from the places where algorithms go
// wrong. The same seed gives the same arguments on every processor.
func (f Func) Arguments(seed uint64, n int) []Args {
	var args []Args
	points := specialPoints()
	for _, x := range points {
		if f.Arity == 1 {
			args = append(args, Args{X: x})
			continue
		}
		for _, y := range points {
			args = append(args, Args{x, y})
		}
	}
	d := dice{rand.New(rand.NewPCG(seed, 0))}
	for i := range n {
		args = append(args, f.sources[i%len(f.sources)](d))
	}
	return args
}

func specialPoints() []float64 {
	points := []float64{
		0, math.SmallestNonzeroFloat64, 0x1p-1022, 0.5, 1 - 0x1p-53, 1, 1 + 0x1p-52, 1.5, 2, 3,
		math.Pi, 1000, 1<<53 - 1, 1 << 53, math.MaxFloat64, math.Inf(1), math.NaN(),
	}
	for _, x := range points {
		points = append(points, math.Copysign(x, -1))
	}
	return points
}

// A source draws arguments of one kind.
type source func(dice) Args

type dice struct{ *rand.Rand }

// between is uniform in [low, high].
func (d dice) between(low, high float64) float64 {
	// The second draw fills the low bits of results near zero.
	return d.near(low+float64((high-low)*d.Float64()), 8)
}

// whole is a uniform integer in [low, high].
func (d dice) whole(low, high int) float64 { return float64(low + d.IntN(high-low+1)) }

// magnitude is positive, with an exponent uniform in [low, high].
func (d dice) magnitude(low, high int) float64 {
	return math.Ldexp(float64(1<<52|d.Uint64()>>12), int(d.whole(low, high))-52)
}

// positive is any finite float64 above zero.
func (d dice) positive() float64 { return d.magnitude(-1074, 1023) }

func (d dice) signed(x float64) float64 { return d.oneOf(x, -x) }

func (d dice) oneOf(xs ...float64) float64 { return xs[d.IntN(len(xs))] }

// near is within 2^bits floats of x, at every scale of distance.
func (d dice) near(x float64, bits int) float64 {
	reach := uint64(1) << d.IntN(bits+1)
	return math.Float64frombits(math.Float64bits(x) - reach + d.Uint64N(2*reach+1))
}

// nearRightAngle returns a float64 very close to a multiple of π/2: 2^e times
// the last denominator below 2^53 in the continued fraction of 2^e/(π/2).
// Those are the worst cases for argument reduction.
func nearRightAngle(e int) float64 {
	const places = 256
	ratio := new(big.Float).SetPrec(widePrecision).Quo(scale(num(1), e+places), halfPi())
	b, _ := ratio.Int(nil)
	a := new(big.Int).Lsh(big.NewInt(1), places)
	b.Mod(b, a)
	before, last := big.NewInt(0), big.NewInt(1)
	for {
		q, rest := new(big.Int).QuoRem(a, b, new(big.Int))
		next := q.Add(q.Mul(q, last), before)
		if next.BitLen() > 53 {
			return math.Ldexp(float64(last.Int64()), e)
		}
		a, b, before, last = b, rest, last, next
	}
}

func trigSources() []source {
	return []source{
		func(d dice) Args { return Args{X: d.between(-2, 2)} },
		func(d dice) Args { return Args{X: d.between(-100, 100)} },
		func(d dice) Args { return Args{X: d.signed(d.magnitude(-30, 60))} },
		func(d dice) Args { return Args{X: d.signed(d.positive())} },
		func(d dice) Args { return Args{X: d.signed(d.near(d.whole(1, 64)*(math.Pi/4), 48))} },
		func(d dice) Args { return Args{X: d.signed(d.near(math.Floor(d.magnitude(0, 44))*(math.Pi/2), 4))} },
		func(d dice) Args { return Args{X: d.signed(nearRightAngle(int(d.whole(-52, 0))))} },
		func(d dice) Args { return Args{X: d.signed(nearRightAngle(int(d.whole(0, 971))))} },
	}
}

func asinSources() []source {
	return []source{
		func(d dice) Args { return Args{X: d.between(-1, 1)} },
		func(d dice) Args { return Args{X: d.signed(d.magnitude(-30, -1))} },
		func(d dice) Args { return Args{X: d.signed(d.positive())} },
		func(d dice) Args { return Args{X: d.signed(d.near(d.oneOf(0.5, math.Sqrt2/2, 1), 50))} },
	}
}

func atanSources() []source {
	return []source{
		func(d dice) Args { return Args{X: d.between(-2, 2)} },
		func(d dice) Args { return Args{X: d.signed(d.magnitude(-30, 60))} },
		func(d dice) Args { return Args{X: d.signed(d.positive())} },
		func(d dice) Args { return Args{X: d.signed(d.near(d.oneOf(0.5, 1, 2), 50))} },
	}
}

func atan2Sources() []source {
	both := func(low, high int) source {
		return func(d dice) Args { return Args{d.signed(d.magnitude(low, high)), d.signed(d.magnitude(low, high))} }
	}
	return []source{
		both(-1, 1), both(-30, 30), both(-1074, 1023), both(-1074, -1015), both(1015, 1023),
		func(d dice) Args { return Args{d.whole(-4000, 4000), d.whole(-4000, 4000)} },
		func(d dice) Args {
			x := d.magnitude(-1000, 1000)
			return Args{d.signed(d.near(x*d.oneOf(0.25, 0.5, 1), 50)), d.signed(x)}
		},
	}
}

func expSources() []source {
	return []source{
		func(d dice) Args { return Args{X: d.between(-2, 2)} },
		func(d dice) Args { return Args{X: d.between(-760, 720)} },
		func(d dice) Args { return Args{X: d.signed(d.magnitude(-60, 12))} },
		func(d dice) Args { return Args{X: d.signed(d.positive())} },
		func(d dice) Args { return Args{X: d.near((d.whole(-1075, 1023)+0.5)*math.Ln2, 40)} },
		// The edges of overflow, of the subnormals and of underflow.
		func(d dice) Args { return Args{X: d.near(d.oneOf(1024, -1022, -1074, -1075)*math.Ln2, 44)} },
	}
}

func logSources() []source {
	return []source{
		func(d dice) Args { return Args{X: d.between(0.25, 4)} },
		func(d dice) Args { return Args{X: d.positive()} },
		func(d dice) Args { return Args{X: d.signed(d.magnitude(-1074, -1020))} },
		func(d dice) Args { return Args{X: d.near(1, 51)} },
		func(d dice) Args { return Args{X: d.near(math.Ldexp(math.Sqrt2, int(d.whole(-3, 2))), 50)} },
		func(d dice) Args { return Args{X: d.signed(math.Ldexp(1, int(d.whole(-1074, 1023))))} },
		func(d dice) Args { return Args{X: d.near(math.Pow10(int(d.whole(-22, 22))), 2)} },
	}
}

func powSources() []source {
	// reaching pairs x with the exponent that gives about e^t.
	reaching := func(x, t float64) Args {
		y, _ := quo(num(t), log(x)).Float64()
		return Args{x, y}
	}
	return []source{
		func(d dice) Args { return Args{d.between(0, 1), d.between(0.1, 5)} },
		func(d dice) Args { return Args{d.between(-20, 20), d.whole(-200, 200)} },
		func(d dice) Args { return Args{d.whole(-40, 40), d.whole(-40, 40) / 2} },
		func(d dice) Args { return Args{d.signed(d.positive()), d.signed(d.positive())} },
		func(d dice) Args { return reaching(d.positive(), d.between(-760, 720)) },
		// Huge exponents magnify the error of the logarithm.
		func(d dice) Args { return reaching(d.near(1, 51), d.between(-760, 720)) },
		func(d dice) Args { return reaching(d.between(0.65, 1.5), d.signed(d.between(600, 750))) },
		func(d dice) Args { return reaching(d.near(math.Sqrt2, 48), d.signed(d.between(600, 750))) },
	}
}

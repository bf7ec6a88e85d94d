package calc

import (
	"math"

	"github.com/rcimg/rcimg/internal/fmath"
)

// polished returns an arcsine, arccosine or arctangent of x rounded to the nearest,
// given one that is a place or two off. Scripts expect arccosine of the root of a
// half to be 45 exactly.
func polished(f fmath.Func, x, angle float64) float64 {
	if size := math.Abs(x); !(1e-100 < size && size < 1e100) {
		return angle
	}
	up, across := wide{x, 0}, wide{1, 0}
	if f != fmath.Atan {
		across = across.plus(up.times(wide{-x, 0})).root()
	}
	if f == fmath.Acos {
		up, across = across, up
	}
	// Taylor's series give the angle's own direction. The cross product of the two
	// directions is then the error.
	var sums [2]wide // cosine and sine
	term := wide{1, 0}
	for n := range 36 {
		sums[n&1] = sums[n&1].plus(term)
		term = term.times(wide{angle, 0}).over(float64((n + 1) * (1 - 2*(n&1))))
	}
	cross := up.times(sums[0]).plus(across.times(sums[1]).over(-1))
	return angle + cross.high/math.Sqrt(up.times(up).plus(across.times(across)).high)
}

// wide is a number of about 100 bits: a float64 and its rounding error. Products are
// converted, so that no processor fuses them.
type wide struct{ high, low float64 }

func exactSum(a, b float64) wide {
	sum := a + b
	part := sum - a
	return wide{sum, (a - (sum - part)) + (b - part)}
}

func (a wide) plus(b wide) wide {
	sum := exactSum(a.high, b.high)
	return exactSum(sum.high, sum.low+a.low+b.low)
}

func (a wide) times(b wide) wide {
	product := float64(a.high * b.high)
	return exactSum(product, math.FMA(a.high, b.high, -product)+float64(a.high*b.low)+float64(a.low*b.high))
}

func (a wide) over(n float64) wide {
	quotient := a.high / n
	return exactSum(quotient, (math.FMA(-quotient, n, a.high)+a.low)/n)
}

func (a wide) root() wide {
	root := math.Sqrt(a.high)
	if root == 0 {
		return wide{}
	}
	return exactSum(root, (math.FMA(-root, root, a.high)+a.low)/root/2)
}

package ir

import "math"

// Range bounds a node's value. It follows from the ranges of the operands alone, not
// from branches or guards, so it holds in idle lanes and wherever the node is moved.
type Range struct {
	Lo, Hi float64
	NaN    bool // the value may also be NaN
}

func fullRange(t Type) Range {
	switch t {
	case Dec:
		return Range{math.Inf(-1), math.Inf(1), true}
	case Int:
		return Range{Lo: math.MinInt32, Hi: math.MaxInt32}
	}
	return Range{Lo: 0, Hi: 1}
}

// Within reports whether every value in r is from lo to hi.
func (r Range) Within(lo, hi float64) bool { return !r.NaN && lo <= r.Lo && r.Hi <= hi }

func (r Range) finite() bool { return r.Within(-math.MaxFloat64, math.MaxFloat64) }

func (r Range) union(other Range) Range {
	return Range{min(r.Lo, other.Lo), max(r.Hi, other.Hi), r.NaN || other.NaN}
}

// corners returns the range of an operation that rises or falls with each operand.
// Rounding keeps order, so it need not be allowed for.
func corners(x, y *Node, f func(x, y float64) float64) Range {
	if !x.Range.finite() || !y.Range.finite() {
		return fullRange(x.Type)
	}
	p, q := f(x.Range.Lo, y.Range.Lo), f(x.Range.Lo, y.Range.Hi)
	r, s := f(x.Range.Hi, y.Range.Lo), f(x.Range.Hi, y.Range.Hi)
	result := Range{Lo: min(p, q, r, s), Hi: max(p, q, r, s)}
	if x.Type == Int && !result.Within(math.MinInt32, math.MaxInt32) {
		return fullRange(Int) // it may wrap
	}
	return result
}

func sum(x, y float64) float64        { return x + y }
func difference(x, y float64) float64 { return x - y }
func product(x, y float64) float64    { return x * y }
func quotient(x, y float64) float64   { return x / y }

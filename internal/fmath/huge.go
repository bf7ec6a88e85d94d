package fmath

import (
	"math"
	"math/bits"
)

// reduceHuge is Payne and Hanek's reduction, for a finite x of at least 2^30.
// It returns x - k*π*unit as r - excess, where unit is 1 or ½ and k is the
// nearest integer n, or with half set the nearest n - ½. The parity of n is
// the lowest bit of turns. Only the evaluator's handles come out of it.
func reduceHuge(x, unit float64, half bool) (turns, r, excess Num) {
	frac, e := math.Frexp(math.Abs(x))
	mantissa := uint64(frac * (1 << 53))
	if unit != 1 {
		e++
	}

	// |x|/(π*unit) modulo 2, with 191 binary places. Earlier bits of 1/π add
	// only even integers, and later ones less than 2^-138.
	start := e - 54
	carry, low := bits.Mul64(mantissa, inversePi(start+128))
	high, middle := bits.Mul64(mantissa, inversePi(start+64))
	middle, carry = bits.Add64(middle, carry, 0)
	high += mantissa*inversePi(start) + carry

	const oneHalf = 1 << 62
	if half {
		high += oneHalf
	}
	n := (high + oneHalf) >> 63

	// Drop the integer bit. The rest, read as signed, is the distance from n,
	// which no float64 brings below 2^-63.
	high, middle, low = high<<1|middle>>63, middle<<1|low>>63, low<<1
	negative := high>>63 != 0
	if negative {
		high, middle, low = ^high, ^middle, ^low
	}
	zeros := bits.LeadingZeros64(high)
	high, middle = high<<zeros|middle>>(64-zeros), middle<<zeros|low>>(64-zeros)
	scale := math.Ldexp(unit, -53-zeros)
	if negative != (x < 0) {
		scale = -scale
	}
	a := float64(float64(high>>11) * scale)
	b := float64(float64(high<<53>>11|middle>>22) * 0x1p-53 * scale)

	// Multiply a + b by π.
	head := float64(a * pi1)
	tail := math.FMA(b, pi1, math.FMA(a, pi2, math.FMA(a, pi1, -head)))
	sum := head + tail
	return Num(math.Float64bits(rounder) | n), handle(sum), handle(sum - head - tail)
}

// inversePi returns the 64 bits of 1/π that follow its first skip binary
// places; skip may be as low as -64.
func inversePi(skip int) uint64 {
	words := [...]uint64{
		0, 0x517cc1b727220a94, 0xfe13abe8fa9a6ee0, 0x6db14acc9e21c820,
		0xff28b1d5ef5de2b0, 0xdb92371d2126e970, 0x0324977504e8c90e, 0x7f0ef58e5894d39f,
		0x74411afa975da242, 0x74ce38135a2fbf20, 0x9cc8eb1cc1a99cfa, 0x4e422fc5defc941d,
		0x8ffc4bffef02cc07, 0xf79788c5ad05368f, 0xb69b3f6793e584db, 0xa7a31fb34f2ff516,
		0xba93dd63f5f2f8bd, 0x9e839cfbc5294975, 0x35fdafd88fc6ae84, 0x2b0198237e3db5d5,
	}
	i, shift := (skip+64)/64, (skip+64)%64
	return words[i]<<shift | words[i+1]>>(64-shift)
}

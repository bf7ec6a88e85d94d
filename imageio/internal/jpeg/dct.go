package jpeg

import (
	"math"
	"math/bits"
)

// fraction is the bits below the point in the samples that a quantiser takes.
const fraction = 3

// transformRows puts the cosine transform of each chosen row of src into a
// column of dst. It uses the factorisation of Arai, Agui and Nakajima, whose
// results are off by factors that the quantiser takes out. It is all integer
// arithmetic, so every processor gives the same file.
func transformRows(dst, src *[64]int32, chosen uint8) {
	const (
		point    = 13
		half     = 1 << (point - 1)
		cos4     = 5793  // cos(4π/16), scaled by 2^point
		cos6     = 3135  // cos(6π/16)
		cos2Less = 4433  // cos(2π/16) - cos(6π/16)
		cos2More = 10703 // cos(2π/16) + cos(6π/16)
	)
	for ; chosen != 0; chosen &= chosen - 1 {
		i := bits.TrailingZeros8(chosen) & 7
		s := (*[8]int32)(src[8*i : 8*i+8])
		e0, e1, e2, e3 := s[0]+s[7], s[1]+s[6], s[2]+s[5], s[3]+s[4]
		outer, inner := e0+e3, e1+e2
		dst[i], dst[i+32] = outer+inner, outer-inner
		turn := ((e0-e3+e1-e2)*cos4 + half) >> point
		dst[i+16], dst[i+48] = e0-e3+turn, e0-e3-turn

		o0, o1, o2, o3 := s[0]-s[7], s[1]-s[6], s[2]-s[5], s[3]-s[4]
		shared := (o3+o2-o1-o0)*cos6 + half
		low, high := ((o3+o2)*cos2Less+shared)>>point, ((o1+o0)*cos2More+shared)>>point
		middle := ((o2+o1)*cos4 + half) >> point
		dst[i+8], dst[i+56] = o0+middle+high, o0+middle-high
		dst[i+40], dst[i+24] = o0-middle+low, o0-middle-low
	}
}

// A quantiser turns samples into rounded coefficients.
type quantiser struct {
	factor [64]int32 // for each coefficient, scaled by 2^32
	place  [64]uint8 // its place in zigzag order
	// A column whose squares add up to less than this after the first pass rounds to zeros.
	negligible [8]int32
}

func newQuantiser(table quantTable) *quantiser {
	// gain[k] is √2 cos(kπ/16), and 1 for k = 0.
	gain := [8]float64{1, 1.387039845, 1.306562965, 1.175875602, 1, 0.785694958, 0.541196100, 0.275899379}
	const scale = 8 << fraction
	q, k := new(quantiser), uint8(0)
	for diagonal := range 15 {
		for step := max(0, diagonal-7); step <= min(7, diagonal); step++ {
			x, y := step, diagonal-step
			if diagonal%2 == 1 {
				x, y = y, x
			}
			divisor := scale * gain[x] * float64(table[k])
			q.place[8*y+x], q.factor[8*y+x] = k, int32(math.Round((1<<32)/(divisor*gain[y])))
			// The second pass gives at most √8 gain[y] times the length of its input.
			if limit := int32(divisor * divisor / 32); y == 0 || limit < q.negligible[x] {
				q.negligible[x] = limit
			}
			k++
		}
	}
	return q
}

// apply transforms a block of samples centred on 0, overwriting it. It returns
// a mask of the coefficients that are not 0, and sets at least those and the
// first in dst, in zigzag order.
func (q *quantiser) apply(dst, block *[64]int32) (nonzero uint64) {
	var turned [64]int32
	transformRows(&turned, block, 0xff)
	columns := uint8(1)
	for x := uint(1); x < 8; x++ {
		s := (*[8]int32)(turned[8*x : 8*x+8])
		sum := s[0]*s[0] + s[1]*s[1] + s[2]*s[2] + s[3]*s[3] + s[4]*s[4] + s[5]*s[5] + s[6]*s[6] + s[7]*s[7]
		columns |= uint8(uint32(q.negligible[x]-1-sum)>>31) << x
	}
	transformRows(block, &turned, columns)
	for ; columns != 0; columns &= columns - 1 {
		for i := uint(bits.TrailingZeros8(columns)); i < 64; i += 8 {
			v, k := int32((int64(block[i])*int64(q.factor[i])+1<<31)>>32), q.place[i]&63
			dst[k] = v
			nonzero |= uint64(uint32(v|-v)>>31) << k
		}
	}
	return nonzero
}

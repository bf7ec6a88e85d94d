package jpeg

import "math"

// fraction is the bits below the point in the samples that transform takes.
const fraction = 3

// transform replaces the samples of a block, centred on 0, with its cosine
// transform. It uses the factorisation of Arai, Agui and Nakajima, whose
// results are off by factors that newQuantiser takes out. It is all integer
// arithmetic, so every processor gives the same file.
func transform(b *[64]int32) {
	var turned [64]int32
	transformRows(&turned, b)
	transformRows(b, &turned)
}

// transformRows transforms each row of src into a column of dst.
func transformRows(dst, src *[64]int32) {
	const (
		point    = 13
		half     = 1 << (point - 1)
		cos4     = 5793  // cos(4π/16), scaled by 2^point
		cos6     = 3135  // cos(6π/16)
		cos2Less = 4433  // cos(2π/16) - cos(6π/16)
		cos2More = 10703 // cos(2π/16) + cos(6π/16)
	)
	for i := range 8 {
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

// A quantiser lists, in zigzag order, where each coefficient is in a block and
// what to multiply it by, scaled by 2^32.
type quantiser [64]struct {
	at     uint8
	factor int32
}

func newQuantiser(table quantTable) *quantiser {
	// gain[k] is √2 cos(kπ/16), and 1 for k = 0.
	gain := [8]float64{1, 1.387039845, 1.306562965, 1.175875602, 1, 0.785694958, 0.541196100, 0.275899379}
	q, k := new(quantiser), 0
	for diagonal := range 15 {
		for step := max(0, diagonal-7); step <= min(7, diagonal); step++ {
			x, y := step, diagonal-step
			if diagonal%2 == 1 {
				x, y = y, x
			}
			q[k].at = uint8(8*y + x)
			q[k].factor = int32(math.Round((1 << (32 - 3 - fraction)) / (gain[x] * gain[y] * float64(table[k]))))
			k++
		}
	}
	return q
}

// apply rounds a transformed block into dst, in zigzag order, and returns a mask of the values that are not 0.
func (q *quantiser) apply(dst, b *[64]int32) (nonzero uint64) {
	for k := 63; k >= 0; k-- {
		v := int32((int64(b[q[k].at&63])*int64(q[k].factor) + 1<<31) >> 32)
		dst[k] = v
		nonzero = nonzero<<1 + uint64(uint32(v|-v)>>31)
	}
	return nonzero
}

package baseline

import (
	"encoding/binary"
	"math"
	"strings"
)

// Copy copies the picture: the least time that any filter can take.
func (j *Job) Copy() { j.pairs(func(out, in []uint8) { copy(out, in) }) }

// Invert makes a negative.
func (j *Job) Invert() {
	j.pairs(func(out, in []uint8) {
		for i := 0; i < len(in); i += 4 {
			binary.LittleEndian.PutUint32(at(out, i)[:], binary.LittleEndian.Uint32(at(in, i)[:])^0xFFFFFF)
		}
	})
}

// Grayscale keeps the Rec. 601 luma.
func (j *Job) Grayscale() {
	j.pairs(func(out, in []uint8) {
		for i := 0; i < len(in); i += 4 {
			p := at(in, i)
			setGrey(at(out, i), uint8(luma(p)), p[3])
		}
	})
}

// Threshold makes white of a luma of level or more, and black of the rest.
func (j *Job) Threshold(level int) {
	j.pairs(func(out, in []uint8) {
		for i := 0; i < len(in); i += 4 {
			p := at(in, i)
			setGrey(at(out, i), uint8((level-1-luma(p))>>16), p[3])
		}
	})
}

// curve sends each colour channel through a table of f.
func (j *Job) curve(f func(v float64) float64) {
	var table [256]uint8
	for v := range table {
		table[v] = round(f(float64(v)))
	}
	j.pairs(func(out, in []uint8) {
		for i := 0; i < len(in); i += 4 {
			p, q := at(in, i), at(out, i)
			q[0], q[1], q[2], q[3] = table[p[0]], table[p[1]], table[p[2]], p[3]
		}
	})
}

// Brightness adds amount to each channel.
func (j *Job) Brightness(amount float64) { j.curve(func(v float64) float64 { return v + amount }) }

// Contrast scales each channel's distance from mid-grey.
func (j *Job) Contrast(amount float64) {
	j.curve(func(v float64) float64 { return 127.5 + amount*(v-127.5) })
}

// Gamma raises each channel to the power 1/gamma.
func (j *Job) Gamma(gamma float64) {
	j.curve(func(v float64) float64 { return 255 * math.Pow(v/255, 1/gamma) })
}

// Levels maps black to white onto low to high.
func (j *Job) Levels(black, white, low, high float64) {
	j.curve(func(v float64) float64 { return low + (high-low)*min(max((v-black)/(white-black), 0), 1) })
}

// Posterize rounds each channel to evenly spaced levels.
func (j *Job) Posterize(levels int) {
	steps := float64(levels - 1)
	j.curve(func(v float64) float64 { return math.Round(v*steps/255) * 255 / steps })
}

func fixed(x float64) int { return int(math.Round(x * (1 << 16))) }

// Sepia applies the usual sepia matrix.
func (j *Job) Sepia() {
	j.pairs(func(out, in []uint8) {
		for i := 0; i < len(in); i += 4 {
			p, q := at(in, i), at(out, i)
			r, g, b := uint32(p[0]), uint32(p[1]), uint32(p[2])
			q[0] = uint8(min((393*r+769*g+189*b+500)/1000, 255))
			q[1] = uint8(min((349*r+686*g+168*b+500)/1000, 255))
			q[2] = uint8(min((272*r+534*g+131*b+500)/1000, 255))
			q[3] = p[3]
		}
	})
}

// Saturation scales each channel's distance from the pixel's luma.
func (j *Job) Saturation(amount float64) {
	gain := fixed(amount)
	j.pairs(func(out, in []uint8) {
		for i := 0; i < len(in); i += 4 {
			p, q := at(in, i), at(out, i)
			base := luma(p)*(1<<16-gain) + 1<<15
			q[0], q[1] = saturate((base+gain*int(p[0]))>>16), saturate((base+gain*int(p[1]))>>16)
			q[2], q[3] = saturate((base+gain*int(p[2]))>>16), p[3]
		}
	})
}

// Hue rotates colours about the grey axis, by Rodrigues' formula.
func (j *Job) Hue(degrees float64) {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	third, skew := (1-cos)/3, sin/math.Sqrt(3)
	own, before, after := fixed(cos+third), fixed(third+skew), fixed(third-skew)
	j.pairs(func(out, in []uint8) {
		for i := 0; i < len(in); i += 4 {
			p, q := at(in, i), at(out, i)
			r, g, b := int(p[0]), int(p[1]), int(p[2])
			q[0] = saturate((own*r + after*g + before*b + 1<<15) >> 16)
			q[1] = saturate((own*g + after*b + before*r + 1<<15) >> 16)
			q[2] = saturate((own*b + after*r + before*g + 1<<15) >> 16)
			q[3] = p[3]
		}
	})
}

// Repack takes the channels in an order such as "bgra".
func (j *Job) Repack(order string) {
	from := func(i int) int { return strings.IndexByte("rgba", order[i]) }
	r, g, b, a := from(0), from(1), from(2), from(3)
	j.pairs(func(out, in []uint8) {
		for i := 0; i < len(in); i += 4 {
			p, q := at(in, i), at(out, i)
			q[0], q[1], q[2], q[3] = p[r&3], p[g&3], p[b&3], p[a&3]
		}
	})
}

// Blend lays With over Src at the given opacity.
func (j *Job) Blend(amount float64) {
	opacity := int(math.Round(amount * 256))
	j.rows(func(y int, out []uint8) {
		under, over := row(j.Src, y), row(j.With, y)
		for i := 0; i < len(out); i += 4 {
			p, q := at(under, i), at(over, i)
			if p[3]&q[3] == 255 {
				o := at(out, i)
				mix := func(u, v uint8) uint8 { return u + uint8(((int(v)-int(u))*opacity+128)>>8) }
				o[0], o[1], o[2], o[3] = mix(p[0], q[0]), mix(p[1], q[1]), mix(p[2], q[2]), 255
				continue
			}
			sums{}.add(q, opacity*255/2).add(p, 255*128-opacity*int(q[3])/2).store(at(out, i), 1.0/(255*128))
		}
	})
}

// Difference shows how far With is from Src, weighting colour by alpha.
func (j *Job) Difference(gain int) {
	var scaled [256]uint8
	for d := range scaled {
		scaled[d] = saturate(d * gain)
	}
	j.rows(func(y int, out []uint8) {
		one, other := row(j.Src, y), row(j.With, y)
		for i := 0; i < len(out); i += 4 {
			p, q, o := at(one, i), at(other, i), at(out, i)
			pa, qa := int(p[3]), int(q[3])
			if pa&qa == 255 {
				apart := func(u, v uint8) uint8 { return scaled[uint8(abs(int(u)-int(v)))] }
				o[0], o[1], o[2], o[3] = apart(p[0], q[0]), apart(p[1], q[1]), apart(p[2], q[2]), 255
				continue
			}
			for c := range 3 {
				o[c] = scaled[max((abs(int(p[c])*pa-int(q[c])*qa)+127)/255, abs(pa-qa))]
			}
			o[3] = 255
		}
	})
}

package baseline

import (
	"math"
	"runtime"
)

// packed is a pixel's channels times its alpha, two to a word, so that one
// product serves both. Each has 16 bits of room for weights.
type packed struct{ rg, ba uint64 }

func (p packed) addPair(q, r packed, weight uint64) packed {
	return packed{p.rg + weight*(q.rg+r.rg), p.ba + weight*(q.ba+r.ba)}
}

// foldedGaussian returns the weights of the pairs of pixels about a centre, from
// the outermost in; the centre pairs with itself. All together total 1<<16.
func foldedGaussian(sigma float64) []uint64 {
	radius := int(math.Ceil(3 * sigma))
	bell := func(i int) float64 { return math.Exp(-float64(i*i) / (2 * sigma * sigma)) }
	area := 0.0
	for i := -radius; i <= radius; i++ {
		area += bell(i)
	}
	weights := make([]uint64, radius+1)
	weights[radius] = 1 << 15
	for i := range radius {
		weights[i] = uint64(bell(radius-i)/area*(1<<16) + 0.5)
		weights[radius] -= weights[i]
	}
	return weights
}

// Blur is a Gaussian blur that reaches 3 sigma. Each core keeps a window of
// packed rows, and the two passes meet in one more, so no picture lies between them.
func (j *Job) Blur(sigma float64) {
	weights := foldedGaussian(sigma)
	size, radius, cores := j.Src.Rect.Size(), len(weights)-1, runtime.GOMAXPROCS(0)
	split(size.Y, (size.Y+cores-1)/cores, func(from, to int) {
		window, line := make([][]packed, 2*radius+1), make([]packed, size.X+2*radius)
		for i := range window {
			window[i] = premultiply(make([]packed, size.X), row(j.Src, from-radius-1+i))
		}
		for y := from; y < to; y++ {
			oldest := window[0]
			copy(window, window[1:])
			window[2*radius] = premultiply(oldest, row(j.Src, y+radius))
			blurDown(line[radius:radius+size.X], window, weights)
			pad(line, radius)
			blurAcross(row(j.Dst, y), line, weights)
		}
	})
}

func premultiply(out []packed, in []uint8) []packed {
	for x := range out {
		p := at(in, 4*x)
		a := uint64(p[3])
		out[x] = packed{a * (uint64(p[0]) | uint64(p[1])<<32), a * (uint64(p[2]) | 255<<32)}
	}
	return out
}

func blurDown(out []packed, window [][]packed, weights []uint64) {
	clear(out)
	for i, w := range weights {
		above, below := window[i][:len(out)], window[len(window)-1-i][:len(out)]
		for x, sum := range out {
			out[x] = sum.addPair(above[x], below[x], w)
		}
	}
	const half, fields = 0x8000_0000_8000, 0xFFFF_0000_FFFF
	for x, sum := range out {
		out[x] = packed{(sum.rg + half) >> 16 & fields, (sum.ba + half) >> 16 & fields}
	}
}

func blurAcross(out []uint8, line []packed, weights []uint64) {
	for x := range len(out) / 4 {
		var s packed
		taps := line[x : x+2*len(weights)-1]
		for i, w := range weights {
			s = s.addPair(taps[i], taps[len(taps)-1-i], w)
		}
		// Colours lose a bit, so as to fit an int of 32.
		colour := func(field uint64) int { return int(uint32(field) >> 1) }
		sums{colour(s.rg), colour(s.rg >> 32), colour(s.ba), colour(s.ba>>32) / 255}.store(at(out, 4*x), 1.0/(1<<15))
	}
}

// BoxBlur averages a square, by running sums whose cost ignores the radius.
func (j *Job) BoxBlur(radius int) {
	width, side := j.Src.Rect.Dx(), 2*radius+1
	unit := 1 / float64(side*side)
	bands(j.Src.Rect.Dy(), func(from, to int) {
		line := make([]sums, width+2*radius)
		columns := line[radius : radius+width]
		for y := from - radius - 1; y < from+radius; y++ {
			in := row(j.Src, y)
			for x, s := range columns {
				columns[x] = s.add(at(in, 4*x), 1)
			}
		}
		for y := from; y < to; y++ {
			leaving, entering, out := row(j.Src, y-radius-1), row(j.Src, y+radius), row(j.Dst, y)
			for x, s := range columns {
				columns[x] = s.add(at(entering, 4*x), 1).add(at(leaving, 4*x), -1)
			}
			pad(line, radius)
			var s sums
			for _, t := range line[:side-1] {
				s = s.plus(t)
			}
			for x := range width {
				s = s.plus(line[x+side-1])
				s.store(at(out, 4*x), unit)
				s = s.plus(line[x].times(-1))
			}
		}
	})
}

// Unsharp adds amount times the difference from a blur, where that difference
// reaches threshold.
func (j *Job) Unsharp(sigma, amount float64, threshold int) {
	var boost [511]int
	for i := range boost {
		if abs(i-255) >= threshold {
			boost[i] = int(math.Round(amount * float64(i-255)))
		}
	}
	j.Blur(sigma)
	j.pairs(func(out, in []uint8) {
		for i := 0; i < len(in); i += 4 {
			p, q := at(in, i), at(out, i)
			sharp := func(v, soft uint8) uint8 { return saturate(int(v) + boost[255+int(v)-int(soft)]) }
			q[0], q[1], q[2], q[3] = sharp(p[0], q[0]), sharp(p[1], q[1]), sharp(p[2], q[2]), p[3]
		}
	})
}

// Dilate takes the greatest of each alpha-weighted channel in a square.
func (j *Job) Dilate(radius int) { j.extreme(radius, 1) }

// Erode takes the least of each alpha-weighted channel in a square.
func (j *Job) Erode(radius int) { j.extreme(radius, -1) }

func (s sums) greatest(t sums) sums {
	return sums{max(s.r, t.r), max(s.g, t.g), max(s.b, t.b), max(s.a, t.a)}
}

func (j *Job) extreme(radius, sign int) {
	width, side := j.Src.Rect.Dx(), 2*radius+1
	bands(j.Src.Rect.Dy(), func(from, to int) {
		line, in := make([]sums, width+2*radius), make([][]uint8, side)
		for y := from; y < to; y++ {
			for i := range in {
				in[i] = row(j.Src, y+i-radius)
			}
			for x := range width {
				best := sums{}.add(at(in[0], 4*x), sign)
				for _, r := range in[1:] {
					best = best.greatest(sums{}.add(at(r, 4*x), sign))
				}
				line[radius+x] = best
			}
			pad(line, radius)
			out := row(j.Dst, y)
			for x := range width {
				best := line[x]
				for _, s := range line[x+1 : x+side] {
					best = best.greatest(s)
				}
				best.times(sign).store(at(out, 4*x), 1)
			}
		}
	})
}

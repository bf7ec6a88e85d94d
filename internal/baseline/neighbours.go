package baseline

import (
	"image"
	"math"
)

// Sharpen pushes each pixel away from its four neighbours, by their alpha.
func (j *Job) Sharpen(amount float64) {
	gain := fixed(amount / 255)
	j.rows(func(y int, out []uint8) {
		above, here, below := row(j.Src, y-1), row(j.Src, y), row(j.Src, y+1)
		for i := 0; i < len(here); i += 4 {
			p, q := at(here, i), at(out, i)
			s := sums{}.add(at(above, i), 1).add(at(below, i), 1).
				add(at(here, max(i-4, 0)), 1).add(at(here, min(i+4, len(here)-4)), 1)
			r, g, b := int(p[0]), int(p[1]), int(p[2])
			q[0] = saturate(r + ((r*s.a-s.r)*gain+1<<15)>>16)
			q[1] = saturate(g + ((g*s.a-s.g)*gain+1<<15)>>16)
			q[2] = saturate(b + ((b*s.a-s.b)*gain+1<<15)>>16)
			q[3] = p[3]
		}
	})
}

// tone is a pixel's luma and alpha.
type tone struct{ luma, alpha int32 }

func slope(from, to tone) int { return int((to.luma - from.luma) * min(from.alpha, to.alpha)) }

// tones calls work for each row with the tones of the rows about it, which
// have a margin of one pixel. Each row of Src is converted about once.
func (j *Job) tones(work func(out []uint8, above, here, below []tone)) {
	width := j.Src.Rect.Dx()
	load := func(line []tone, y int) []tone {
		in := row(j.Src, y)
		for x := range width {
			p := at(in, 4*x)
			line[x+1] = tone{int32(luma(p)), int32(p[3])}
		}
		pad(line, 1)
		return line
	}
	bands(j.Src.Rect.Dy(), func(from, to int) {
		above := make([]tone, width+2)
		here, below := load(make([]tone, width+2), from-1), load(make([]tone, width+2), from)
		for y := from; y < to; y++ {
			above, here, below = here, below, load(above, y+1)
			work(row(j.Dst, y), above, here, below)
		}
	})
}

// Sobel draws the size of the luma's gradient.
func (j *Job) Sobel(amount float64) {
	gain := amount / 255
	j.tones(func(out []uint8, above, here, below []tone) {
		for x := range len(here) - 2 {
			a, h, b := above[x:x+3], here[x:x+3], below[x:x+3]
			across := float64(slope(a[0], a[2]) + 2*slope(h[0], h[2]) + slope(b[0], b[2]))
			down := float64(slope(a[0], b[0]) + 2*slope(a[1], b[1]) + slope(a[2], b[2]))
			setGrey(at(out, 4*x), round(gain*math.Sqrt(across*across+down*down)), uint8(h[1].alpha))
		}
	})
}

// Emboss draws the luma's slope along the diagonal, about mid-grey.
func (j *Job) Emboss(depth float64) {
	gain := fixed(depth / 255)
	j.tones(func(out []uint8, above, here, below []tone) {
		for x := range len(here) - 2 {
			setGrey(at(out, 4*x), saturate(128+(slope(above[x], below[x+2])*gain+1<<15)>>16), uint8(here[x+1].alpha))
		}
	})
}

// Convolve filters with a square matrix of whole numbers. What a neighbour
// lacks in alpha is made up by the centre's colour.
func (j *Job) Convolve(matrix []int, divisor, bias float64) {
	type tap struct {
		in         []uint8
		dx, weight int
	}
	side, scale := int(math.Sqrt(float64(len(matrix)))), 1/(255*divisor)
	j.rows(func(y int, out []uint8) {
		taps, total := make([]tap, 0, len(matrix)), 0
		for i, w := range matrix {
			if w != 0 {
				taps = append(taps, tap{row(j.Src, y+i/side-side/2), 4 * (i%side - side/2), w})
				total += 255 * w
			}
		}
		here := row(j.Src, y)
		for i := 0; i < len(here); i += 4 {
			var s sums
			for k := range taps {
				t := &taps[k]
				s = s.add(at(t.in, clamp(i+t.dx, len(here)-4)), t.weight)
			}
			p, q, missing := at(here, i), at(out, i), total-s.a
			q[0] = round(float64(s.r+missing*int(p[0]))*scale + bias)
			q[1] = round(float64(s.g+missing*int(p[1]))*scale + bias)
			q[2] = round(float64(s.b+missing*int(p[2]))*scale + bias)
			q[3] = p[3]
		}
	})
}

// histogram follows a weighted median as values come and go (Huang's method).
type histogram struct {
	count  [256]int32
	below  int32 // the weight of the values under median
	median uint8
}

func (h *histogram) add(v uint8, weight int32) {
	h.count[v] += weight
	h.below += weight & ((int32(v) - int32(h.median)) >> 31)
}

// settle returns the least value that has half the weight at or below it.
func (h *histogram) settle(half int32) uint8 {
	for h.median > 0 && h.below >= half {
		h.median--
		h.below -= h.count[h.median]
	}
	for h.below+h.count[h.median] < half {
		h.below += h.count[h.median]
		h.median++
	}
	return h.median
}

// Median takes each channel's alpha-weighted median in a square.
func (j *Job) Median(radius int) {
	last := j.Src.Rect.Dx() - 1
	j.rows(func(y int, out []uint8) {
		in := make([][]uint8, 2*radius+1)
		for i := range in {
			in[i] = row(j.Src, y+i-radius)
		}
		var r, g, b histogram
		var total int32
		column := func(x int, sign int32) {
			i := 4 * clamp(x, last)
			for _, line := range in {
				p := at(line, i)
				w := sign * int32(p[3])
				r.add(p[0], w)
				g.add(p[1], w)
				b.add(p[2], w)
				total += w
			}
		}
		for x := -radius; x < radius; x++ {
			column(x, 1)
		}
		for x := range last + 1 {
			column(x+radius, 1)
			half, q := (total+1)/2, at(out, 4*x)
			q[0], q[1], q[2], q[3] = r.settle(half), g.settle(half), b.settle(half), in[radius][4*x+3]
			column(x-radius, -1)
		}
	})
}

// Bilateral averages neighbours that are near in both place and colour.
func (j *Job) Bilateral(sigma, tolerance float64) {
	bell := func(d, deviation float64) float64 { return math.Exp(-d * d / (2 * deviation * deviation)) }
	radius := int(math.Ceil(2 * sigma))
	side := 2*radius + 1
	near := make([]int, side*side)
	for i := range near {
		near[i] = int(1024*bell(math.Hypot(float64(i%side-radius), float64(i/side-radius)), sigma) + 0.5)
	}
	var alike [1024]int
	for i := range alike {
		alike[i] = int(1024*bell(float64(i), 3*tolerance) + 0.5)
	}
	// A copy with margins spares each tap a clamp.
	size := j.Src.Rect.Size().Add(image.Pt(2*radius, 0))
	wide := &image.NRGBA{Pix: j.scratch(4 * size.X * size.Y), Stride: 4 * size.X, Rect: image.Rectangle{Max: size}}
	(&Job{Dst: wide, Src: j.Src}).pairs(func(out, in []uint8) {
		copy(out[4*radius:], in)
		for i := 0; i < 4*radius; i += 4 {
			*at(out, i), *at(out, len(out)-4-i) = *at(in, 0), *at(in, len(in)-4)
		}
	})
	j.rows(func(y int, out []uint8) {
		in := make([][]uint8, side)
		for v := range in {
			in[v] = row(wide, y+v-radius)
		}
		for i := 0; i < len(out); i += 4 {
			p := at(in[radius], i+4*radius)
			var s sums
			for v, line := range in {
				s = s.plus(mixAlike(line[i:], near[v*side:][:side], &alike, p))
			}
			s.store(at(out, i), 0)
			out[i+3] = p[3]
		}
	})
}

func mixAlike(line []uint8, near []int, alike *[1024]int, centre *[4]uint8) (s sums) {
	r, g, b := int(centre[0]), int(centre[1]), int(centre[2])
	for u, w := range near {
		q := at(line, 4*u)
		s = s.add(q, w*alike[(abs(int(q[0])-r)+abs(int(q[1])-g)+abs(int(q[2])-b))&1023]>>10)
	}
	return s
}

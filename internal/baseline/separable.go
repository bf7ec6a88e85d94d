package baseline

import "math"

// Blur is a Gaussian blur that reaches 3 sigma. The two passes meet in a row
// of sums, so there is no picture between them.
func (j *Job) Blur(sigma float64) {
	radius := int(math.Ceil(3 * sigma))
	weights, total := make([]int, 2*radius+1), 0
	for i := range weights {
		d := float64(i-radius) / sigma
		weights[i] = int(math.Round(4096 / max(sigma, 1) * math.Exp(-d*d/2)))
		total += weights[i]
	}
	width, unit := j.Src.Rect.Dx(), 1/float64(total*total>>12)
	bands(j.Src.Rect.Dy(), func(from, to int) {
		line, in := make([]sums, width+2*radius), make([][]uint8, len(weights))
		for y := from; y < to; y++ {
			for i := range in {
				in[i] = row(j.Src, y+i-radius)
			}
			for x := range width {
				var s sums
				for i, w := range weights {
					s = s.add(at(in[i], 4*x), w)
				}
				line[radius+x] = s
			}
			pad(line, radius)
			out := row(j.Dst, y)
			for x := range width {
				foldLine(line[x:x+len(weights)], weights).store(at(out, 4*x), unit)
			}
		}
	})
}

// foldLine returns a 4096th of a symmetric filter's sum, which fits 32 bits.
func foldLine(line []sums, weights []int) sums {
	radius := len(weights) / 2
	w, mid := int64(weights[radius]), line[radius]
	r, g, b, a := w*int64(mid.r), w*int64(mid.g), w*int64(mid.b), w*int64(mid.a)
	for i, weight := range weights[:radius] {
		w, s := int64(weight), line[i].plus(line[len(line)-1-i])
		r, g, b, a = r+w*int64(s.r), g+w*int64(s.g), b+w*int64(s.b), a+w*int64(s.a)
	}
	return sums{int(r >> 12), int(g >> 12), int(b >> 12), int(a >> 12)}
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
			for c := range 3 {
				q[c] = saturate(int(p[c]) + boost[255+int(p[c])-int(q[c])])
			}
			q[3] = p[3]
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

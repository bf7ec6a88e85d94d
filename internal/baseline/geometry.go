package baseline

import (
	"image"
	"math"
)

// span is the run of source pixels behind one pixel of a resized line.
type span struct {
	start   int
	weights []int // they total about 1<<14
}

func lanczosSpans(from, to int) []span {
	ratio := float64(from) / float64(to)
	spread := max(ratio, 1)
	spans := make([]span, to)
	var raw []float64
	for i := range spans {
		centre := (float64(i)+0.5)*ratio - 0.5
		first, last := max(int(math.Ceil(centre-3*spread)), 0), min(int(centre+3*spread), from-1)
		raw = raw[:0]
		total := 0.0
		for k := first; k <= last; k++ {
			w := 1.0
			if t := math.Pi * (float64(k) - centre) / spread; t != 0 {
				w = 3 * math.Sin(t) * math.Sin(t/3) / (t * t)
			}
			raw, total = append(raw, w), total+w
		}
		spans[i] = span{first, make([]int, len(raw))}
		for k, w := range raw {
			spans[i].weights[k] = int(math.Round(w / total * (1 << 14)))
		}
	}
	return spans
}

// Resize scales Src to the size of Dst with a Lanczos filter of three lobes.
func (j *Job) Resize() {
	width, height := j.Dst.Rect.Dx(), j.Src.Rect.Dy()
	narrow := &image.NRGBA{Pix: j.scratch(4 * width * height), Stride: 4 * width, Rect: image.Rect(0, 0, width, height)}
	across, down := lanczosSpans(j.Src.Rect.Dx(), width), lanczosSpans(height, j.Dst.Rect.Dy())
	(&Job{Dst: narrow}).rows(func(y int, out []uint8) {
		in := row(j.Src, y)
		for x, sp := range across {
			sp.mix(in[4*sp.start:], 4).store(at(out, 4*x), 1.0/(1<<14))
		}
	})
	j.rows(func(y int, out []uint8) {
		in := narrow.Pix[down[y].start*narrow.Stride:]
		for i := 0; i < len(out); i += 4 {
			down[y].mix(in[i:], narrow.Stride).store(at(out, i), 1.0/(1<<14))
		}
	})
}

func (sp span) mix(in []uint8, stride int) (s sums) {
	for k, w := range sp.weights {
		s = s.add(at(in, k*stride), w)
	}
	return s
}

// bilinear mixes the four pixels about x, y. Outside the picture they are
// transparent, or else repeat its edge.
func bilinear(out *[4]uint8, m *image.NRGBA, x, y float64, transparent bool) {
	const one = 180 // about the most that keeps the sums within 32 bits
	left, top := math.Floor(x), math.Floor(y)
	u, v := int((x-left)*one+0.5), int((y-top)*one+0.5)
	weights := [4]int{(one - u) * (one - v), u * (one - v), (one - u) * v, u * v}
	x0, y0, lastX, lastY := int(left), int(top), m.Rect.Dx()-1, m.Rect.Dy()-1
	var s sums
	if x0 >= 0 && y0 >= 0 && x0 < lastX && y0 < lastY {
		p := m.Pix[y0*m.Stride+4*x0:]
		s = s.add(at(p, 0), weights[0]).add(at(p, 4), weights[1]).add(at(p, m.Stride), weights[2]).add(at(p, m.Stride+4), weights[3])
	} else if !transparent || x0 >= -1 && y0 >= -1 && x0 <= lastX && y0 <= lastY {
		for i, w := range weights {
			px, py := x0+i&1, y0+i>>1
			if !transparent || image.Pt(px, py).In(m.Rect) {
				s = s.add(at(row(m, py), 4*clamp(px, lastX)), w)
			}
		}
	}
	s.store(out, 1.0/(one*one))
}

func middle(m *image.NRGBA) (x, y float64) {
	return float64(m.Rect.Dx()-1) / 2, float64(m.Rect.Dy()-1) / 2
}

// Rotate turns Src clockwise about its middle, which lands in Dst's.
func (j *Job) Rotate(degrees float64) {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	srcX, srcY := middle(j.Src)
	dstX, dstY := middle(j.Dst)
	j.rows(func(y int, out []uint8) {
		dy := float64(y) - dstY
		u, v := srcX+dy*sin-dstX*cos, srcY+dy*cos+dstX*sin
		for i := 0; i < len(out); i += 4 {
			bilinear(at(out, i), j.Src, u, v, true)
			u, v = u+cos, v-sin
		}
	})
}

// Flip mirrors left to right.
func (j *Job) Flip() {
	j.pairs(func(out, in []uint8) {
		for i := 0; i < len(in); i += 4 {
			*at(out, i) = *at(in, len(in)-4-i)
		}
	})
}

// Crop fills Dst from the middle of Src.
func (j *Job) Crop() {
	corner := j.Src.Rect.Size().Sub(j.Dst.Rect.Size()).Div(2)
	j.rows(func(y int, out []uint8) { copy(out, row(j.Src, y+corner.Y)[4*corner.X:]) })
}

// Swirl twists a disc, by degrees at its centre and nothing at its rim.
func (j *Job) Swirl(degrees, radius float64) {
	midX, midY := middle(j.Src)
	reach := radius * (min(midX, midY) + 0.5)
	j.rows(func(y int, out []uint8) {
		copy(out, row(j.Src, y))
		dy := float64(y) - midY
		for x := range len(out) / 4 {
			dx := float64(x) - midX
			if square := dx*dx + dy*dy; square < reach*reach {
				t := 1 - math.Sqrt(square)/reach
				sin, cos := math.Sincos(t * t * degrees * (math.Pi / 180))
				bilinear(at(out, 4*x), j.Src, midX+dx*cos+dy*sin, midY+dy*cos-dx*sin, false)
			}
		}
	})
}

// Pixelate replaces squares by their alpha-weighted mean.
func (j *Job) Pixelate(size int) {
	stride, height := j.Src.Stride, j.Src.Rect.Dy()
	bands((height+size-1)/size, func(from, to int) {
		for top := from * size; top < min(to*size, height); top += size {
			bottom, out := min(top+size, height), row(j.Dst, top)
			for left := 0; left < stride; left += 4 * size {
				right := min(left+4*size, stride)
				var s sums
				for y := top; y < bottom; y++ {
					in := j.Src.Pix[y*stride:][left:right]
					for i := 0; i < len(in); i += 4 {
						s = s.add(at(in, i), 1)
					}
				}
				var mean [4]uint8
				s.store(&mean, 4/float64((right-left)*(bottom-top)))
				for i := left; i < right; i += 4 {
					*at(out, i) = mean
				}
			}
			for y := top + 1; y < bottom; y++ {
				copy(row(j.Dst, y), out)
			}
		}
	})
}

// Vignette darkens towards the corners along an S-curve.
func (j *Job) Vignette(amount float64) {
	falloff := func(i, n int) float64 {
		d := float64(2*i+1)/float64(n) - 1
		return d * d / 2
	}
	columns := make([]float64, j.Src.Rect.Dx())
	for x := range columns {
		columns[x] = falloff(x, len(columns))
	}
	j.rows(func(y int, out []uint8) {
		in, down := row(j.Src, y), falloff(y, j.Src.Rect.Dy())
		for x, across := range columns {
			d := across + down
			light := 1<<16 - int(amount*(1<<16)*d*d*(3-2*d))
			p, q := at(in, 4*x), at(out, 4*x)
			q[0], q[1] = uint8((int(p[0])*light+1<<15)>>16), uint8((int(p[1])*light+1<<15)>>16)
			q[2], q[3] = uint8((int(p[2])*light+1<<15)>>16), p[3]
		}
	})
}

package baseline

import "math"

// Orbits are chaotic, so products here are wrapped in float64, which keeps
// arm64 from fusing them and drawing another picture.

// View is the part of the plane that a picture shows.
type View struct{ X, Y, Zoom float64 }

// offsets returns each column's and each row's distance from the middle.
func (j *Job) offsets(zoom float64) (xs, ys []float64) {
	size := j.Dst.Rect.Size()
	unit := 1.5 / (float64(min(size.X, size.Y)) * zoom)
	axis := func(n int) []float64 {
		places := make([]float64, n)
		for i := range places {
			places[i] = float64(2*i+1-n) * unit
		}
		return places
	}
	return axis(size.X), axis(size.Y)
}

type palette [1024][4]uint8

func newPalette() *palette {
	var p palette
	for i := range p {
		for c := range 3 {
			p[i][c] = round(127.5 - 127.5*math.Cos(2*math.Pi*(float64(i)/1024+0.1*float64(c))))
		}
		p[i][3] = 255
	}
	return &p
}

func (p *palette) cycle(t float64) [4]uint8 { return p[int(math.Floor(t*1024))&1023] }

func (p *palette) escape(turn int, size float64) [4]uint8 {
	if size <= 256 {
		return [4]uint8{3: 255}
	}
	return p.cycle(0.16*math.Sqrt(max(float64(turn+3)-math.Log(math.Log(size))*math.Log2E, 0)) - 0.2)
}

// plane fills Dst with the colours of points. A call for each pixel is small
// beside the work that these pictures do for it.
func (j *Job) plane(v View, up float64, colour func(p *palette, x, y float64) [4]uint8) {
	xs, ys := j.offsets(v.Zoom)
	p := newPalette()
	j.rows(func(y int, out []uint8) {
		for x, dx := range xs {
			*at(out, 4*x) = colour(p, v.X+dx, v.Y-up*ys[y])
		}
	})
}

// orbit squares z and adds c until z escapes, at most turns times.
func orbit(zx, zy, cx, cy float64, turns int) (turn int, size float64) {
	xx, yy := float64(zx*zx), float64(zy*zy)
	for ; turn < turns && xx+yy <= 256; turn++ {
		zx, zy = xx-yy+cx, float64((zy+zy)*zx)+cy
		xx, yy = float64(zx*zx), float64(zy*zy)
	}
	return turn, xx + yy
}

// Mandelbrot draws the Mandelbrot set.
func (j *Job) Mandelbrot(v View, turns int) {
	j.plane(v, 1, func(p *palette, x, y float64) [4]uint8 { return p.escape(orbit(0, 0, x, y, turns)) })
}

// Julia draws the Julia set of c.
func (j *Job) Julia(v View, cx, cy float64, turns int) {
	j.plane(v, 1, func(p *palette, x, y float64) [4]uint8 { return p.escape(orbit(x, y, cx, cy, turns-1)) })
}

// BurningShip draws the burning ship fractal.
func (j *Job) BurningShip(v View, turns int) {
	j.plane(v, -1, func(p *palette, cx, cy float64) [4]uint8 {
		var zx, zy, xx, yy float64
		turn := 0
		for ; turn < turns && xx+yy <= 256; turn++ {
			zx, zy = xx-yy+cx, math.Abs(float64((zy+zy)*zx))+cy
			xx, yy = float64(zx*zx), float64(zy*zy)
		}
		return p.escape(turn, xx+yy)
	})
}

// Newton draws the basins of the cube roots of 1.
func (j *Job) Newton(v View, turns int) {
	j.plane(v, 1, func(p *palette, x, y float64) [4]uint8 {
		for turn := 1; turn <= turns; turn++ {
			xx, yy := float64(x*x), float64(y*y)
			scale := 1 / ((xx + yy) * (xx + yy))
			dx := float64((float64((xx-yy)*scale) - x) * (1.0 / 3))
			dy := float64((float64(x*y*-2*scale) - y) * (1.0 / 3))
			x, y = x+dx, y+dy
			if step := float64(dx*dx) + float64(dy*dy); step < 1e-6 {
				smooth := float64(turn) - math.Log(-math.Log(max(step, 1e-30)))*math.Log2E
				return p.cycle(0.025*smooth + 0.385*y + 0.45)
			}
		}
		return [4]uint8{3: 255}
	})
}

// Plasma draws three waves that bend one another.
func (j *Job) Plasma(zoom, time float64) {
	xs, ys := j.offsets(zoom / 3)
	p := newPalette()
	j.rows(func(y int, out []uint8) {
		v := ys[y]
		bend, phase, rise := math.Sin(v+time), 1.3*v-time, (v+1)*(v+1)+1
		for x, u := range xs {
			sum := math.Sin(u + bend)
			sum += math.Sin(phase+sum) + math.Sin(1.7*math.Sqrt((u-2)*(u-2)+rise)+time)
			*at(out, 4*x) = p.cycle(0.22*sum + 0.4)
		}
	})
}

// Noise draws fractal value noise. A cell's corners are hashed once a row.
func (j *Job) Noise(size, octaves int, pattern uint32) {
	var curve [1024]int32
	for i := range curve {
		t := float64(i) / 1024
		curve[i] = int32(4096 * t * t * (3 - 2*t))
	}
	ease := func(a, b int32, place uint32) int32 { return a + (b-a)*curve[place>>6&1023]>>12 }
	unit := 1 / float64(int(16)<<octaves-16)
	bands(j.Dst.Rect.Dy(), func(from, to int) {
		line := make([]int32, j.Dst.Rect.Dx())
		for y := from; y < to; y++ {
			clear(line)
			step := uint32(65536 / size)
			start, v, layer := uint32(0), uint32(y)*step, pattern*1013904223
			for range octaves {
				side := func(i uint32) int32 { return ease(corner(i, v>>16, layer), corner(i, v>>16+1, layer), v) }
				u, cell := start, uint32(math.MaxUint32)
				var left, right int32
				for x, sum := range line {
					if u>>16 != cell {
						cell = u >> 16
						left, right = side(cell), side(cell+1)
					}
					line[x] = 2*sum + ease(left, right, u)
					u += step
				}
				step, start, v, layer = 2*step, 2*start+21001, 2*v+40503, layer+1640531527
			}
			out := row(j.Dst, y)
			for x, sum := range line {
				setGrey(at(out, 4*x), uint8(float64(sum)*unit), 255)
			}
		}
	})
}

func corner(i, j, layer uint32) int32 {
	h := i*374761393 + j*668265263 + layer
	return int32((h ^ h>>13) * 1274126177 >> 20)
}

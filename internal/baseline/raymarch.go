package baseline

import "math"

type vec struct{ x, y, z float64 }

func (p vec) length() float64 {
	return math.Sqrt(float64(p.x*p.x) + float64(p.y*p.y) + float64(p.z*p.z))
}

func (p vec) along(d vec, t float64) vec {
	return vec{p.x + float64(d.x*t), p.y + float64(d.y*t), p.z + float64(d.z*t)}
}

func (p vec) redBall() float64   { return vec{p.x + 1.15, p.y - 1, p.z - 5.2}.length() - 1 }
func (p vec) greenBall() float64 { return vec{p.x - 0.1, p.y - 0.42, p.z - 3.7}.length() - 0.42 }

// scene returns the distance from p to the nearest shape.
func (p vec) scene() float64 {
	x, y, z := p.x-1.25, p.y-0.95, p.z-5
	x = math.Sqrt(float64(x*x)+float64(y*y)) - 0.7
	return least(least(p.redBall(), p.greenBall()), math.Sqrt(float64(x*x)+float64(z*z))-0.25)
}

// least is quicker than min, which must mind NaN and signed zeros.
func least(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

func sun() vec { return vec{-0.48, 0.64, -0.6} }

func (p vec) sunlight(steps int) float64 {
	light := 1.0
	for t := 0.05; steps > 0 && t <= 5; steps-- {
		d := p.along(sun(), t).scene()
		if d < 0 {
			return 0
		}
		light = least(light, d*10/t)
		t -= least(-d, -0.02)
	}
	return light
}

// surface follows a ray, and returns how far it went, the colour there and
// how squarely that faces the sun.
func surface(eye, ray vec, steps int) (t float64, paint vec, facing float64) {
	floor := -eye.y / min(ray.y, -0.001)
	t = 2
	for range steps {
		p := eye.along(ray, t)
		d := p.scene()
		if d < 0.002 {
			paint = vec{0.95, 0.6, 0.05}
			if p.greenBall() < 0.002 {
				paint = vec{0.03, 0.55, 0.2}
			} else if p.redBall() < 0.002 {
				paint = vec{0.85, 0.04, 0.03}
			}
			return t, paint, max((p.along(sun(), 0.001).scene()-d)*1000, 0)
		}
		if t += d; t > floor || t > 8 {
			break
		}
	}
	if p := eye.along(ray, floor); (int(math.Floor(p.x))^int(math.Floor(p.z)))&1 != 0 {
		return floor, vec{0.9, 0.85, 0.75}, sun().y
	}
	return floor, vec{0.08, 0.12, 0.2}, sun().y
}

// Raymarch draws two balls and a ring on a tiled floor.
func (j *Job) Raymarch(zoom float64, steps int) {
	xs, ys := j.offsets(zoom)
	eye := vec{0, 1.6, 0}
	j.rows(func(y int, out []uint8) {
		for x, dx := range xs {
			ray := vec{dx, -ys[y] - 0.6, 4}
			n := ray.length()
			ray = vec{ray.x / n, ray.y / n, ray.z / n}
			t, paint, light := surface(eye, ray, steps)
			light = light*eye.along(ray, t).sunlight(steps) + 0.14
			haze, up := t*t/(t*t+900), max(ray.y, 0)
			shade := func(paint, sky float64) uint8 {
				return round(255 * math.Sqrt(max(paint*light*(1-haze)+sky*haze, 0)))
			}
			*at(out, 4*x) = [4]uint8{shade(paint.x, 0.7-2.6*up), shade(paint.y, 0.8-2*up), shade(paint.z, 0.95-0.6*up), 255}
		}
	})
}

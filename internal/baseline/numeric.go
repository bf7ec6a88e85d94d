package baseline

import (
	"math"
	"math/bits"
)

// The functions here use the algorithms of their namesakes in the prelude, on
// one core, and trust their arguments.

// Dot returns the dot product.
func Dot(x, y []float64) (sum float64) {
	y = y[:len(x)]
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// Axpy adds a times x to y.
func Axpy(a float64, x, y []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += a * v
	}
}

// Matmul sets c to the product of a and b, which are n by n.
func Matmul(c, a, b []float64, n int) {
	clear(c)
	for i := range n {
		for k, factor := range a[i*n:][:n] {
			Axpy(factor, b[k*n:][:n], c[i*n:])
		}
	}
}

// Horner returns a polynomial's value; the highest power comes first.
func Horner(coefficients []float64, x float64) (sum float64) {
	for _, c := range coefficients {
		sum = sum*x + c
	}
	return sum
}

// Mean returns the arithmetic mean.
func Mean(x []float64) (sum float64) {
	for _, v := range x {
		sum += v
	}
	return sum / float64(len(x))
}

// Variance returns the sample variance, by two passes and a correction.
func Variance(x []float64) float64 {
	n, centre, squares, drift := float64(len(x)), Mean(x), 0.0, 0.0
	for _, v := range x {
		squares, drift = squares+(v-centre)*(v-centre), drift+(v-centre)
	}
	return (squares - drift*drift/n) / (n - 1)
}

// Convolve sets out to the full convolution of x and h.
func Convolve(out, x, h []float64) {
	for k := range out {
		first, sum := max(k-len(h)+1, 0), 0.0
		for i, v := range x[first:min(k+1, len(x))] {
			sum += v * h[k-first-i]
		}
		out[k] = sum
	}
}

// FFT transforms a sequence whose length is a power of 2, in place.
func FFT(re, im []float64) {
	n := len(re)
	for i := range n {
		if j := int(bits.Reverse(uint(i)) >> (bits.LeadingZeros(uint(n)) + 1)); i < j {
			re[i], re[j], im[i], im[j] = re[j], re[i], im[j], im[i]
		}
	}
	turns := make([]complex128, n/2)
	for k := range turns {
		sin, cos := math.Sincos(-2 * math.Pi * float64(k) / float64(n))
		turns[k] = complex(cos, sin)
	}
	for half, stride := 1, n/2; half < n; half, stride = 2*half, stride/2 {
		for start := 0; start < n; start += 2 * half {
			for k := range half {
				i, j := start+k, start+k+half
				t := complex(re[j], im[j]) * turns[k*stride]
				re[i], re[j], im[i], im[j] = re[i]+real(t), re[i]-real(t), im[i]+imag(t), im[i]-imag(t)
			}
		}
	}
}

// Simpson integrates an odd number of evenly spaced samples.
func Simpson(y []float64, step float64) (sum float64) {
	for ; len(y) >= 3; y = y[2:] {
		sum += y[0] + 4*y[1] + y[2]
	}
	return sum * step / 3
}

// Solve replaces b by the solution of a x = b, and spoils a.
func Solve(a, b []float64) {
	n := len(b)
	for k := range n {
		best := k
		for i := k + 1; i < n; i++ {
			if math.Abs(a[i*n+k]) > math.Abs(a[best*n+k]) {
				best = i
			}
		}
		pivot, other := a[k*n+k:(k+1)*n], a[best*n+k:]
		for j := range pivot {
			pivot[j], other[j] = other[j], pivot[j]
		}
		b[k], b[best] = b[best], b[k]
		for i := k + 1; i < n; i++ {
			factor := a[i*n+k] / pivot[0]
			Axpy(-factor, pivot[1:], a[i*n+k+1:])
			b[i] -= factor * b[k]
		}
	}
	for i := n - 1; i >= 0; i-- {
		b[i] = (b[i] - Dot(b[i+1:], a[i*n+i+1:])) / a[i*n+i]
	}
}

// Nbody moves bodies of seven numbers each: place, velocity and mass.
func Nbody(bodies []float64, dt float64, steps int) {
	for range steps {
		for p := bodies; len(p) >= 7; p = p[7:] {
			x, y, z, vx, vy, vz, mass := p[0], p[1], p[2], p[3], p[4], p[5], p[6]
			for q := p[7:]; len(q) >= 7; q = q[7:] {
				dx, dy, dz := q[0]-x, q[1]-y, q[2]-z
				square := dx*dx + dy*dy + dz*dz
				pull := dt / (square * math.Sqrt(square))
				t := mass * pull
				q[3], q[4], q[5] = q[3]-dx*t, q[4]-dy*t, q[5]-dz*t
				t = q[6] * pull
				vx, vy, vz = vx+dx*t, vy+dy*t, vz+dz*t
			}
			p[0], p[1], p[2], p[3], p[4], p[5] = x+vx*dt, y+vy*dt, z+vz*dt, vx, vy, vz
		}
	}
}

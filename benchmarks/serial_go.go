package main

import (
	"hash/crc32"
	"image"
	"image/color"

	"github.com/rcimg/rcimg/internal/baseline"
)

// serialProgram is the Go version of the script of that name in programs/.
type serialProgram struct {
	name    string
	prepare func() error // may be nil
	run     func()
	result  func() float64
}

func serialPrograms() []serialProgram {
	data, marks := make([]byte, 256<<10), make([]byte, 500_001)
	for i := range data {
		data[i] = byte(i * i >> 7)
	}
	counting := func(name string, run func() int) serialProgram {
		answer := 0
		return serialProgram{name, nil, func() { answer = run() }, func() float64 { return float64(answer) }}
	}
	return []serialProgram{
		ditherProgram(),
		counting("crc32", func() int { return int(crc(crc32.MakeTable(crc32.IEEE), data)) }),
		counting("sieve", func() int { return sieve(marks) }),
		nbodyProgram(),
		matmulProgram(),
		counting("ackermann", func() int { return ackermann(3, 7) }),
	}
}

func crc(table *crc32.Table, data []byte) int32 {
	sum := ^uint32(0)
	for _, b := range data {
		sum = table[byte(sum)^b] ^ sum>>8
	}
	return int32(^sum)
}

func sieve(marks []byte) (count int) {
	for i := 1; i < len(marks); i++ {
		marks[i] = 0
	}
	for i := 2; i < len(marks); i++ {
		if marks[i] == 0 {
			count++
			for j := 2 * i; j < len(marks); j += i {
				marks[j] = 1
			}
		}
	}
	return count
}

func ackermann(m, n int) int {
	switch {
	case m == 0:
		return n + 1
	case n == 0:
		return ackermann(m-1, 1)
	}
	return ackermann(m-1, ackermann(m, n-1))
}

func ditherProgram() serialProgram {
	const side = 512
	bounds := image.Rect(0, 0, side, side)
	j := &baseline.Job{Src: image.NewNRGBA(bounds), Dst: image.NewNRGBA(bounds)}
	for i := range side * side {
		x, y := i%side, i/side
		j.Src.SetNRGBA(x, y, color.NRGBA{R: uint8(x / 2), G: uint8(y / 4), B: uint8(x ^ y), A: 255})
	}
	return serialProgram{"dither", nil, func() { j.Dither(2) }, func() (sum float64) {
		for i := range side * side {
			sum += float64(i % side * int(j.Dst.Pix[4*i]&1))
		}
		return sum
	}}
}

func nbodyProgram() serialProgram {
	bodies := make([]float64, 5*7)
	prepare := func() error {
		copy(bodies, []float64{0, 0, 0, 0, 0, 0, 1})
		for k := 1.0; k <= 4; k++ {
			copy(bodies[7*int(k):], []float64{k * k, 0, 0, 0, 1 / k, 0.01 * k, 0.0001})
		}
		return nil
	}
	return serialProgram{"nbody", prepare, func() { baseline.Nbody(bodies, 0.01, 10_000) }, func() float64 { return bodies[7] }}
}

func matmulProgram() serialProgram {
	const n = 100
	a, b, c := make([]float64, n*n), make([]float64, n*n), make([]float64, n*n)
	for i := range a {
		a[i], b[i] = float64((i+1)%7)/8, float64((i+1)%11)/4
	}
	return serialProgram{"matmul", nil, func() { baseline.Matmul(c, a, b, n) }, func() float64 { return baseline.Dot(c, a) }}
}

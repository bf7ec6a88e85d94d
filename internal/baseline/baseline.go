// Package baseline holds the library's kernels as a careful programmer would
// write them in plain Go: parallel over rows, direct on the pixel bytes, with
// tables and running sums where they help. Benchmarks time them, and tests
// compare the kernels' pictures with theirs.
package baseline

import (
	"image"
	"math/bits"
	"runtime"
	"sync"
	"sync/atomic"
)

// Job is the pictures of one call. All have their origin at 0,0 and no gaps
// between rows. Its methods fill Dst, which must have the result's size, and
// use GOMAXPROCS cores, as imaging does.
type Job struct {
	Dst, Src *image.NRGBA
	With     *image.NRGBA // the second input, of Src's size
	spare    []uint8      // kept, so that a repeated call allocates no picture
}

func (j *Job) scratch(n int) []uint8 {
	if len(j.spare) < n {
		j.spare = make([]uint8, n)
	}
	return j.spare[:n]
}

// bandRows balances uneven rows against the cost of starting a band.
const bandRows = 32

// bands calls work, on all cores, for runs of rows that cover 0 to height.
func bands(height int, work func(from, to int)) { split(height, bandRows, work) }

func split(height, rows int, work func(from, to int)) {
	var next atomic.Int64
	var wg sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		wg.Go(func() {
			for {
				from := int(next.Add(int64(rows))) - rows
				if from >= height {
					return
				}
				work(from, min(from+rows, height))
			}
		})
	}
	wg.Wait()
}

// rows calls work with each row of Dst.
func (j *Job) rows(work func(y int, out []uint8)) {
	bands(j.Dst.Rect.Dy(), func(from, to int) {
		for y := from; y < to; y++ {
			work(y, row(j.Dst, y))
		}
	})
}

// pairs calls work with each row of Dst and the same row of Src.
func (j *Job) pairs(work func(out, in []uint8)) {
	j.rows(func(y int, out []uint8) { work(out, row(j.Src, y)) })
}

// row returns row y, or the nearest one.
func row(m *image.NRGBA, y int) []uint8 {
	y = clamp(y, m.Rect.Dy()-1)
	return m.Pix[y*m.Stride : (y+1)*m.Stride]
}

// at returns the pixel that starts at byte i, after one bounds check.
func at(row []uint8, i int) *[4]uint8 { return (*[4]uint8)(row[i : i+4]) }

func clamp(v, high int) int { return min(max(v, 0), high) }

func saturate(v int) uint8 {
	if uint(v) > 255 {
		v = ^v >> (bits.UintSize - 1)
	}
	return uint8(v)
}

func round(v float64) uint8 { return saturate(int(v + 0.5)) }

// abs has no branch, which max would have where the result is an index.
func abs(v int) int {
	sign := v >> (bits.UintSize - 1)
	return v ^ sign - sign
}

func luma(p *[4]uint8) int { return (19595*int(p[0]) + 38470*int(p[1]) + 7471*int(p[2]) + 1<<15) >> 16 }

func setGrey(p *[4]uint8, v, alpha uint8) { p[0], p[1], p[2], p[3] = v, v, v, alpha }

// sums holds colours weighted by alpha, and alpha.
type sums struct{ r, g, b, a int }

func (s sums) add(p *[4]uint8, weight int) sums {
	weight *= int(p[3])
	return sums{s.r + weight*int(p[0]), s.g + weight*int(p[1]), s.b + weight*int(p[2]), s.a + weight}
}

func (s sums) plus(t sums) sums { return sums{s.r + t.r, s.g + t.g, s.b + t.b, s.a + t.a} }

func (s sums) times(n int) sums { return sums{s.r * n, s.g * n, s.b * n, s.a * n} }

// store writes the mean; unit is 1 over the total of the weights.
func (s sums) store(p *[4]uint8, unit float64) {
	if s.a <= 0 {
		*p = [4]uint8{}
		return
	}
	k := 1 / float64(s.a)
	p[0], p[1], p[2], p[3] = round(float64(s.r)*k), round(float64(s.g)*k), round(float64(s.b)*k), round(float64(s.a)*unit)
}

// pad repeats the first and last items of line's middle into its margins.
func pad[T any](line []T, margin int) {
	for i := range margin {
		line[i], line[len(line)-1-i] = line[margin], line[len(line)-1-margin]
	}
}

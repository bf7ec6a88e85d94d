package baseline

import (
	"encoding/binary"
	"math"
	"sync"
)

// Equalize flattens the histogram of the visible pixels' luma.
func (j *Job) Equalize() {
	var counts [256]int
	var mu sync.Mutex
	bands(j.Src.Rect.Dy(), func(from, to int) {
		var part [256]int
		in := j.Src.Pix[from*j.Src.Stride : to*j.Src.Stride]
		for i := 0; i < len(in); i += 4 {
			if p := at(in, i); p[3] != 0 {
				part[uint8(luma(p))]++
			}
		}
		mu.Lock()
		defer mu.Unlock()
		for v, n := range part {
			counts[v] += n
		}
	})
	total, darkest := 0, 0
	for v, n := range counts {
		if total == 0 {
			darkest = n
		}
		total += n
		counts[v] = total
	}
	if total == darkest {
		j.Copy()
		return
	}
	j.curve(func(v float64) float64 { return 255 * float64(counts[int(v)]-darkest) / float64(total-darkest) })
}

// Dither reduces the luma to a few levels by Floyd-Steinberg error diffusion,
// which runs on one core.
func (j *Job) Dither(levels int) {
	var nearest [256]uint8
	for v := range nearest {
		steps := float64(levels - 1)
		nearest[v] = round(math.Round(float64(v)*steps/255) * 255 / steps)
	}
	width := j.Src.Rect.Dx()
	errors := make([]int, width+1) // in 16ths; column x is at x+1
	for y := range j.Src.Rect.Dy() {
		in, out := row(j.Src, y), row(j.Dst, y)
		right, below, corner := 0, 0, 0
		for x := range width {
			p := at(in, 4*x)
			v := clamp(luma(p)+(errors[x+1]+8+right)>>4, 255)
			grey := nearest[v]
			e := v - int(grey)
			if p[3] < 255 {
				e = e * int(p[3]) / 255
			}
			setGrey(at(out, 4*x), grey, p[3])
			errors[x] = below + 3*e
			right, below, corner = 7*e, corner+5*e, e
		}
		errors[width] = below
	}
}

// Life plays Conway's game on a torus, with a byte for each cell.
func (j *Job) Life(generations, level int) {
	width, height := j.Src.Rect.Dx(), j.Src.Rect.Dy()
	both := j.scratch(2 * width * height)
	cells, next := both[:width*height], both[width*height:]
	line := func(grid []uint8, y int) []uint8 { return grid[(y+height)%height*width:][:width] }
	j.rows(func(y int, _ []uint8) {
		in, out := row(j.Src, y), line(cells, y)
		for x := range out {
			p := at(in, 4*x)
			out[x] = uint8((level-1-luma(p)*int(p[3])/255)>>16) & 1
		}
	})
	for range generations {
		j.rows(func(y int, _ []uint8) {
			lifeRow(line(next, y), line(cells, y-1), line(cells, y), line(cells, y+1))
		})
		cells, next = next, cells
	}
	j.rows(func(y int, out []uint8) {
		for x, alive := range line(cells, y) {
			binary.LittleEndian.PutUint32(at(out, 4*x)[:], -uint32(alive)|0xFF000000)
		}
	})
}

func lifeRow(out, above, here, below []uint8) {
	// A bit for each count of nine cells: a dead cell needs 3, a live one 3 or 4.
	const rule = 1<<3 | (1<<3|1<<4)<<16
	column := func(x int) uint8 { return above[x] + here[x] + below[x] }
	last := len(out) - 1
	left, mid := column(last), column(0)
	for x := range last {
		right := column(x + 1)
		out[x] = uint8(uint32(rule)>>((left+mid+right+here[x]<<4)&31)) & 1
		left, mid = mid, right
	}
	out[last] = uint8(uint32(rule)>>(left+mid+column(0)+here[last]<<4)) & 1
}

package gif

import (
	"cmp"
	"image"
	"math"
	"slices"
)

type rgb [3]int32

// Colours are counted and looked up in cells of four levels a side.
const cellCount = 1 << 18

func (c rgb) cell() int32 { return c[0]>>2<<12 | c[1]>>2<<6 | c[2]>>2 }

// A cluster is some pixels: how many, and the sum of each channel.
type cluster struct {
	count int64
	sum   [3]int64
}

func (c *cluster) add(other cluster) {
	c.count += other.count
	for i, s := range other.sum {
		c.sum[i] += s
	}
}

func (c cluster) mean() (m rgb) {
	for i, s := range c.sum {
		m[i] = int32((s + c.count/2) / c.count)
	}
	return m
}

// A box is the cells that will share a palette entry.
type box struct {
	cells  []cluster
	mean   rgb
	axis   int   // the channel that varies most
	spread int64 // its squared error
}

func newBox(cells []cluster) box {
	var all cluster
	for _, c := range cells {
		all.add(c)
	}
	b := box{cells: cells, mean: all.mean()}
	var spread [3]int64
	for _, c := range cells {
		for i, v := range c.mean() {
			spread[i] += c.count * int64((v-b.mean[i])*(v-b.mean[i]))
		}
	}
	b.spread = slices.Max(spread[:])
	b.axis = slices.Index(spread[:], b.spread)
	return b
}

// split cuts a box of two or more cells at its mean.
func (b box) split() (low, high box) {
	n := 0
	for i, c := range b.cells {
		if c.mean()[b.axis] <= b.mean[b.axis] {
			b.cells[i], b.cells[n] = b.cells[n], c
			n++
		}
	}
	n = max(1, min(n, len(b.cells)-1))
	return newBox(b.cells[:n]), newBox(b.cells[n:])
}

// choosePalette splits the box with the most error until the palette is full,
// leaving room for transparency if m has any. Some pixel must be visible.
func choosePalette(m *image.NRGBA) (palette []rgb) {
	cells, size := make([]cluster, cellCount), maxColours
	for p := m.Pix; len(p) >= 4; p = p[4:] {
		if !visible(p[3]) {
			size = maxColours - 1
			continue
		}
		c := rgb{int32(p[0]), int32(p[1]), int32(p[2])}
		cells[c.cell()].add(cluster{1, [3]int64{int64(p[0]), int64(p[1]), int64(p[2])}})
	}
	boxes := []box{newBox(slices.DeleteFunc(cells, func(c cluster) bool { return c.count == 0 }))}
	for len(boxes) < size {
		slices.SortStableFunc(boxes, func(a, b box) int { return cmp.Compare(b.spread, a.spread) })
		if boxes[0].spread == 0 {
			break
		}
		low, high := boxes[0].split()
		boxes = append(boxes[1:], low, high)
	}
	for _, b := range boxes {
		palette = append(palette, b.mean)
	}
	return palette
}

// A search finds the palette entry nearest to a colour, remembering one answer for each cell.
type search struct {
	palette []rgb
	known   []uint16 // the index plus 1
}

func newSearch(palette []rgb) search { return search{palette, make([]uint16, cellCount)} }

func (s search) find(c rgb) uint8 {
	known := &s.known[c.cell()]
	if *known == 0 {
		least := int32(math.MaxInt32)
		for i, p := range s.palette {
			r, g, b := p[0]-c[0], p[1]-c[1], p[2]-c[2]
			if d := r*r + g*g + b*b; d < least {
				least, *known = d, uint16(i+1)
			}
		}
	}
	return uint8(*known - 1)
}

package png

import (
	"encoding/binary"
	"fmt"
)

// A row is stored as each byte's difference from a prediction, made from the
// bytes a pixel to the left (a), above (b) and above left (c).
const (
	filterNone = iota
	filterSub
	filterUp
	filterAverage
	filterPaeth
	filterCount
)

// paeth returns whichever of a, b and c is nearest to a+b-c, preferring them
// in that order. This form has a short chain from a, and no branches.
func paeth(a, b, c int32) int32 {
	threshold := 3*c - b - a
	low, high := min(a, b), max(a, b)
	if high <= threshold {
		c = low
	}
	if threshold <= low {
		c = high
	}
	return c
}

func predict(filter byte, a, b, c int32) int32 {
	switch filter {
	case filterSub:
		return a
	case filterUp:
		return b
	case filterAverage:
		return (a + b) >> 1
	case filterPaeth:
		return paeth(a, b, c)
	}
	return 0
}

// unfilter restores row in place. Step is the bytes in a pixel.
func unfilter(filter byte, row, above []byte, step int) error {
	if filter >= filterCount {
		return fmt.Errorf("there is no row filter %d", filter)
	}
	above = above[:len(row)]
	switch {
	case filter == filterNone:
	case filter == filterUp:
		for i, b := range above {
			row[i] += b
		}
	case filter == filterPaeth && step >= 3:
		for first := 0; first < step; first += 3 {
			if first+3 <= step {
				unpaeth3(row[first:], above[first:], step)
				continue
			}
			for i := first; i < step; i++ {
				unfilterChannel(filter, row[i:], above[i:], step)
			}
		}
	default:
		for i := range step {
			unfilterChannel(filter, row[i:], above[i:], step)
		}
	}
	return nil
}

// unfilterChannel restores every step'th byte, keeping the one to the left in a register.
func unfilterChannel(filter byte, row, above []byte, step int) {
	above = above[:len(row)]
	var a, c uint8
	switch filter {
	case filterSub:
		for i := uint(0); i < uint(len(row)); i += uint(step) {
			a += row[i]
			row[i] = a
		}
	case filterAverage:
		for i := uint(0); i < uint(len(row)); i += uint(step) {
			a = row[i] + uint8((uint32(a)+uint32(above[i]))>>1)
			row[i] = a
		}
	case filterPaeth:
		for i := uint(0); i < uint(len(row)); i += uint(step) {
			a, c = row[i]+uint8(paeth(int32(a), int32(above[i]), int32(c))), above[i]
			row[i] = a
		}
	}
}

// unpaeth3 restores three neighbouring channels together, so that the processor overlaps their chains.
func unpaeth3(row, above []byte, step int) {
	above = above[:len(row)]
	var a0, a1, a2, c0, c1, c2 uint8
	for i := 0; i+3 <= len(row); i += step {
		r, b := (*[3]byte)(row[i:i+3]), (*[3]byte)(above[i:i+3])
		a0, c0 = r[0]+uint8(paeth(int32(a0), int32(b[0]), int32(c0))), b[0]
		a1, c1 = r[1]+uint8(paeth(int32(a1), int32(b[1]), int32(c1))), b[1]
		a2, c2 = r[2]+uint8(paeth(int32(a2), int32(b[2]), int32(c2))), b[2]
		r[0], r[1], r[2] = a0, a1, a2
	}
}

// chooseFilter returns the filter that leaves the smallest differences in a sample of the row.
func chooseFilter(row, above []byte, step int) byte {
	// The stride is a prime, so the sample visits every channel.
	stride := 1
	if len(row) > 1024 {
		stride = 29
	}
	var cost [filterCount]int64
	size := func(d int32) int64 { return int64(max(int32(int8(d)), -int32(int8(d)))) }
	for i := step; i < len(row); i += stride {
		x, a, b, c := int32(row[i]), int32(row[i-step]), int32(above[i]), int32(above[i-step])
		cost[filterNone] += size(x)
		cost[filterSub] += size(x - a)
		cost[filterUp] += size(x - b)
		cost[filterAverage] += size(x - (a+b)>>1)
		cost[filterPaeth] += size(x - paeth(a, b, c))
	}
	best := byte(filterPaeth)
	for _, f := range [...]byte{filterUp, filterSub, filterAverage, filterNone} {
		if cost[f] < cost[best] {
			best = f
		}
	}
	return best
}

// applyFilter fills dst with the differences of row.
func applyFilter(filter byte, dst, row, above []byte, step int) {
	dst, above = dst[:len(row)], above[:len(row)]
	for i := range step {
		dst[i] = row[i] - uint8(predict(filter, 0, int32(above[i]), 0))
	}
	dst, xs, as, bs, cs := dst[step:], row[step:], row, above[step:], above
	as, bs, cs, dst = as[:len(xs)], bs[:len(xs)], cs[:len(xs)], dst[:len(xs)]
	if filter == filterPaeth {
		for i, x := range xs {
			dst[i] = x - uint8(paeth(int32(as[i]), int32(bs[i]), int32(cs[i])))
		}
		return
	}
	// The other filters take eight bytes at a time.
	const high = 0x8080808080808080
	i := 0
	for ; i+8 <= len(xs); i += 8 {
		x, a, b := binary.LittleEndian.Uint64(xs[i:]), binary.LittleEndian.Uint64(as[i:]), binary.LittleEndian.Uint64(bs[i:])
		var p uint64
		switch filter {
		case filterSub:
			p = a
		case filterUp:
			p = b
		case filterAverage:
			p = a&b + (a^b)>>1&^high
		}
		binary.LittleEndian.PutUint64(dst[i:], ((x|high)-p&^high)^(x^^p)&high)
	}
	for ; i < len(xs); i++ {
		dst[i] = xs[i] - uint8(predict(filter, int32(as[i]), int32(bs[i]), 0))
	}
}

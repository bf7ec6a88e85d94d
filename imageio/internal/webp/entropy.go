package webp

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/rcimg/rcimg/imageio/internal/parallel"
)

// A bitWriter fills bytes from the low bit.
type bitWriter struct {
	out   []byte
	bits  uint64
	count uint
}

// put writes value, which must fit in length bits, at most 32.
func (w *bitWriter) put(value uint32, length uint) {
	w.bits |= uint64(value) << (w.count & 63)
	if w.count += length; w.count >= 32 {
		w.out = binary.LittleEndian.AppendUint32(w.out, uint32(w.bits))
		w.bits, w.count = w.bits>>32, w.count-32
	}
}

func (w *bitWriter) bytes() []byte {
	return binary.LittleEndian.AppendUint32(w.out, uint32(w.bits))[:len(w.out)+int(w.count+7)/8]
}

// A repeat is a run of pixels that copy earlier ones.
type repeat struct {
	at, length int32
	distance   int32 // as coded: 1 is the pixel above, 2 the one to the left, and 120+n is n back
}

// findRepeats looks for runs that copy the pixel to the left, the row above,
// or the last place where the same four pixels stood.
func findRepeats(pool parallel.Pool, pix []uint32, width int) (repeats []repeat, err error) {
	const (
		longest, farthest = 4096, 1<<20 - 120
		// Shorter runs cost more than their pixels in a photograph.
		shortestNear, shortestFar = 6, 16
		hashBits                  = 14
	)
	var last [1 << hashBits]int32
	for i, check := 1, 0; i+shortestNear <= len(pix); {
		if i > check {
			if check += 1 << 20; pool.Err() != nil {
				return nil, pool.Err()
			}
		}
		run := pix[i:min(len(pix), i+longest)]
		var best repeat
		try := func(back, coded, shortest int) {
			if back > i || back > farthest || pix[i-back] != run[0] {
				return
			}
			n := 1
			for n < len(run) && run[n] == pix[i-back+n] {
				n++
			}
			if n >= int(best.length)+shortest {
				best = repeat{int32(i), int32(n), int32(coded)}
			}
		}
		slot := &last[(((run[0]*31+run[1])*31+run[2])*31+run[3])*0x9e3779b1>>(32-hashBits)]
		try(1, 2, shortestNear)
		try(width, 1, shortestNear)
		try(i-int(*slot), 120+i-int(*slot), shortestFar)
		*slot = int32(i)
		if best.length > 0 {
			repeats = append(repeats, best)
		}
		i += max(1, int(best.length))
	}
	return repeats, nil
}

// prefix splits a length or distance into a symbol and extra bits.
func prefix(n int32) (symbol int, extra uint32, extraBits uint) {
	v := uint32(n - 1)
	if v < 4 {
		return int(v), 0, 0
	}
	extraBits = uint(bits.Len32(v) - 2)
	return int(2*extraBits) + int(v>>extraBits), v & (1<<extraBits - 1), extraBits
}

// putPixels writes five prefix codes and the pixels in them.
func (w *bitWriter) putPixels(pool parallel.Pool, pix []uint32, width int) error {
	repeats, err := findRepeats(pool, pix, width)
	if err != nil {
		return err
	}
	repeats = append(repeats, repeat{at: int32(len(pix))})
	// Lengths follow the 256 values of green.
	green, red, blue, alpha, distance := make(alphabet, 256+24), make(alphabet, 256), make(alphabet, 256), make(alphabet, 256), make(alphabet, 40)
	next := int32(0)
	for _, r := range repeats {
		for _, p := range pix[next:r.at] {
			red[p&255].count++
			green[p>>8&255].count++
			blue[p>>16&255].count++
			alpha[p>>24].count++
		}
		if next = r.at + r.length; r.length > 0 {
			l, _, _ := prefix(r.length)
			d, _, _ := prefix(r.distance)
			green[256+l].count++
			distance[d].count++
		}
	}
	size := int64(4 * len(repeats)) // for the extra bits
	for _, a := range []alphabet{green, red, blue, alpha, distance} {
		w.putAlphabet(a)
		for _, s := range a {
			size += int64(s.count)*int64(s.length)/8 + 1
		}
	}
	w.out = slices.Grow(w.out, int(size))
	next = 0
	for _, r := range repeats {
		for _, p := range pix[next:r.at] {
			w.putPair(green[p>>8&255], red[p&255])
			w.putPair(blue[p>>16&255], alpha[p>>24])
		}
		if next = r.at + r.length; r.length > 0 {
			w.putNumber(green[256:], r.length)
			w.putNumber(distance, r.distance)
		}
	}
	return pool.Err()
}

func (w *bitWriter) putPair(a, b symbol) {
	w.put(uint32(a.code)|uint32(b.code)<<a.length, uint(a.length+b.length))
}

func (w *bitWriter) putNumber(a alphabet, n int32) {
	s, extra, extraBits := prefix(n)
	w.putPair(a[s], symbol{})
	w.put(extra, extraBits)
}

type symbol struct {
	count  uint32
	code   uint16 // reversed, to be written low bit first
	length uint8
}

type alphabet []symbol

func (a alphabet) used() (symbols []int) {
	for i, s := range a {
		if s.count > 0 {
			symbols = append(symbols, i)
		}
	}
	return symbols
}

// putAlphabet gives the counted symbols their codes, and writes the codes' lengths.
func (w *bitWriter) putAlphabet(a alphabet) {
	// A lone symbol takes no bits. In green it is never a length, since the first pixel is literal.
	if used := a.used(); len(used) <= 1 {
		w.put(0b101|uint32(append(used, 0)[0])<<3, 3+8)
		return
	}
	a.assignCodes(15)
	order := [...]int{17, 18, 0, 1, 2, 3, 4, 5, 16, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}
	lengths := make(alphabet, len(order))
	lengths[0].count = 1 // so that there are always two symbols
	for _, s := range a {
		lengths[s.length].count++
	}
	lengths.assignCodes(7)
	w.put(uint32(len(order)-4)<<1, 1+4)
	for _, i := range order {
		w.put(uint32(lengths[i].length), 3)
	}
	w.put(0, 1) // every symbol's length follows
	for _, s := range a {
		w.putPair(lengths[s.length], symbol{})
	}
}

// assignCodes makes a canonical Huffman code for two or more used symbols.
// Rare symbols are counted as ever commoner until no code is longer than limit.
func (a alphabet) assignCodes(limit uint8) {
	used := a.used()
	slices.SortStableFunc(used, func(i, j int) int { return cmp.Compare(a[i].count, a[j].count) })
	for floor := uint32(1); ; floor *= 2 {
		weights := make([]uint64, len(used))
		for i, s := range used {
			weights[i] = uint64(max(floor, a[s].count))
		}
		if depths := huffmanDepths(weights); slices.Max(depths) <= limit {
			for i, s := range used {
				a[s].length = depths[i]
			}
			break
		}
	}
	code := uint16(0)
	for length := uint8(1); length <= limit; length, code = length+1, code<<1 {
		for i := range a {
			if a[i].length == length {
				a[i].code = bits.Reverse16(code) >> (16 - length)
				code++
			}
		}
	}
}

// huffmanDepths returns each leaf's depth in a Huffman tree, given weights in rising order.
func huffmanDepths(weights []uint64) []uint8 {
	n := len(weights)
	parent := make([]int, 2*n-1)
	// Joined nodes are appended in rising order too, so the lightest is at the head of one of two queues.
	for leaf, joined := 0, n; len(weights) < len(parent); {
		sum := uint64(0)
		for range 2 {
			head := &joined
			if leaf < n && (joined == len(weights) || weights[leaf] <= weights[joined]) {
				head = &leaf
			}
			sum, parent[*head] = sum+weights[*head], len(weights)
			*head++
		}
		weights = append(weights, sum)
	}
	depths := make([]uint8, len(parent))
	for i := len(parent) - 2; i >= 0; i-- {
		depths[i] = depths[parent[i]] + 1
	}
	return depths[:n]
}

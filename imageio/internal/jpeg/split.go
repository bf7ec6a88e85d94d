package jpeg

import (
	"bytes"
	"cmp"
	"errors"
	"io"

	"github.com/rcimg/rcimg/imageio/internal/parallel"
)

// A splitter walks the codes of a sequential scan, or a progressive one of DC
// values, to find its blocks. They can then be written as scans of one
// component, without restarts. DC differences are coded anew, since the blocks'
// order changes; all other bits are copied.
type splitter struct {
	scan
	refines      bool // each block is one more bit of its DC value
	across, down int  // in units
	lanes        []lane
	dcTable      huffmanTable
	dcBook       *codebook

	plain []byte  // the data without markers and stuffed zeros, then room for a block to overrun
	ends  []int64 // the bit offset in plain of the end of each restart interval

	// The place of the walk.
	row     int
	at, end int64
	dc      [4]int32
	surplus bool // some interval held more than its blocks
}

// A lane is one of the scan's components.
type lane struct {
	part         scanPart
	h, v         int // blocks in a unit
	across, down int // blocks that hold part of the picture; units are padded with more
	dc, ac       *symbolTable
}

// A block is its DC value, and where the rest of its bits are.
type block struct {
	dc, length int32
	start      int64
}

// A band is each lane's blocks in some rows of units, in raster order and without the padding.
type band [4][]block

func (f *file) newSplitter(s scan) *splitter {
	sp := &splitter{scan: s, refines: s.shift>>4 != 0, across: ceilDiv(f.width, 8*f.maxH), down: ceilDiv(f.height, 8*f.maxV)}
	for _, p := range s.parts {
		c := f.components[p.component]
		w, h := f.planeSize(p.component)
		sp.lanes = append(sp.lanes, lane{p, c.h, c.v, ceilDiv(w, 8), ceilDiv(h, 8), newSymbolTable(p.dc), newSymbolTable(p.ac)})
	}
	if l := &sp.lanes[0]; len(sp.lanes) == 1 {
		l.h, l.v, sp.across, sp.down = 1, 1, l.across, l.down
	}
	// Every size of DC difference gets a five-bit code.
	sp.dcTable = huffmanTable{4: 16, 16: 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}
	sp.dcBook = newCodebook(sp.dcTable)
	sp.unstuff()
	return sp
}

func (sp *splitter) blocksInUnit() (n int) {
	for _, l := range sp.lanes {
		n += l.h * l.v
	}
	return n
}

// unstuff fills plain and ends. It stops at a restart marker that is out of order, since an interval has been lost.
func (sp *splitter) unstuff() {
	const longestBlock = 64*32/8 + 8
	sp.plain = make([]byte, 0, len(sp.data)+longestBlock)
	for rest, more := sp.data, true; more; {
		var part []byte
		part, rest, more = bytes.Cut(rest, []byte{0xff})
		sp.plain = append(sp.plain, part...)
		for len(rest) > 0 && rest[0] == 0xff { // padding
			rest = rest[1:]
		}
		if len(rest) > 0 && rest[0] == 0 {
			sp.plain = append(sp.plain, 0xff)
		} else {
			more = len(rest) > 0 && int(rest[0]&7) == len(sp.ends)%8
			sp.ends = append(sp.ends, 8*int64(len(sp.plain)))
		}
		rest = rest[min(1, len(rest)):]
	}
	sp.plain = sp.plain[:len(sp.plain)+longestBlock]
}

// read fills b from the next rows of units.
func (sp *splitter) read(b *band, rows int) error {
	rows = min(rows, sp.down-sp.row)
	for i, l := range sp.lanes {
		b[i] = append(b[i][:0], make([]block, l.across*min(rows*l.v, l.down-sp.row*l.v))...)
	}
	for y := range rows {
		for x := range sp.across {
			if err := sp.readUnit(b, x, y); err != nil {
				return err
			}
		}
		if sp.row++; sp.row == sp.down {
			sp.leaveInterval()
		}
	}
	return nil
}

// leaveInterval looks for data left over. JPEG has no checksum, so this is
// often the only sign of damage; but cameras do pad with zeros or a stray byte.
func (sp *splitter) leaveInterval() {
	if rest := sp.plain[(sp.at+7)/8 : sp.end/8]; len(rest)-bytes.Count(rest, []byte{0}) > 1 {
		sp.surplus = true
	}
}

// readUnit reads the unit that goes at x,y in b.
func (sp *splitter) readUnit(b *band, x, y int) error {
	if unit := sp.row*sp.across + x; unit == 0 || sp.interval > 0 && unit%sp.interval == 0 {
		if len(sp.ends) == 0 {
			return io.ErrUnexpectedEOF
		}
		sp.leaveInterval()
		sp.at, sp.end, sp.ends, sp.dc = sp.end, sp.ends[0], sp.ends[1:], [4]int32{}
	}
	for i := range sp.lanes {
		l := &sp.lanes[i]
		for row := y * l.v; row < (y+1)*l.v; row++ {
			for column := x * l.h; column < (x+1)*l.h; column++ {
				start, ok := sp.skipBlock(l, &sp.dc[i])
				if sp.at > sp.end {
					return io.ErrUnexpectedEOF
				} else if !ok {
					return errors.New("bad Huffman code")
				}
				if n := row*l.across + column; column < l.across && n < len(b[i]) {
					b[i][n] = block{sp.dc[i], int32(sp.at - start), start}
				}
			}
		}
	}
	return nil
}

// skipBlock moves past a block, adds its difference to dc, and returns where its other bits start.
func (sp *splitter) skipBlock(l *lane, dc *int32) (start int64, ok bool) {
	if sp.refines {
		sp.at++
		return sp.at - 1, true
	}
	bits := peek(sp.plain, sp.at)
	d := l.dc.find(bits)
	if d.length == 0 || d.symbol > 15 {
		return 0, false
	}
	difference := int32(bits << d.length >> (32 - d.symbol))
	if 2*difference>>d.symbol == 0 {
		difference -= 1<<d.symbol - 1
	}
	*dc += difference
	start = sp.at + int64(d.length+d.symbol)
	at, plain, last := start, sp.plain, int(sp.last)
	for k := 1; k <= last; k += 1 + int(d.symbol>>4) {
		d = l.ac.find(peek(plain, at))
		at += int64(d.length + d.symbol&15)
		if d.symbol&15 == 0 && d.symbol != sixteenZeros {
			break
		}
	}
	sp.at = at
	return start, d.length != 0 && (d.symbol == endOfBlock || d.symbol&15 != 0 || d.symbol == sixteenZeros || last == 0)
}

// write appends a lane's blocks to out, given the DC value before them, and
// returns the last. It may run while other bands are read.
func (sp *splitter) write(out *bitWriter, b *band, lane int, dc int32) int32 {
	for _, k := range b[lane] {
		if !sp.refines {
			out.putNumber(sp.dcBook, 0, k.dc-dc)
			dc = k.dc
		}
		for at, end := k.start, k.start+int64(k.length); at < end; at += 32 {
			n := uint(min(32, end-at))
			out.put(peek(sp.plain, at)>>(32-n), n)
		}
	}
	return dc
}

// scanOf returns what was written for a lane as a scan.
func (sp *splitter) scanOf(lane int, out *bitWriter) scan {
	out.align()
	p := sp.lanes[lane].part
	p.dc = sp.dcTable
	return scan{parts: []scanPart{p}, first: sp.first, last: sp.last, shift: sp.shift, data: out.out}
}

// split returns one scan for each component of a progressive scan.
func (f *file) split(pool parallel.Pool, s scan) ([]scan, error) {
	if len(s.parts) == 1 {
		return []scan{s}, nil
	}
	var (
		sp  = f.newSplitter(s)
		b   band
		out [4]bitWriter
		dc  [4]int32
	)
	for range sp.down {
		if err := cmp.Or(pool.Err(), sp.read(&b, 1)); err != nil {
			return nil, err
		}
		for i := range sp.lanes {
			dc[i] = sp.write(&out[i], &b, i, dc[i])
		}
	}
	scans := make([]scan, len(sp.lanes))
	for i := range scans {
		scans[i] = sp.scanOf(i, &out[i])
	}
	return scans, nil
}

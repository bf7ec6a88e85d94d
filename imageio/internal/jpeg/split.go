package jpeg

import (
	"bytes"
	"errors"
	"io"

	"github.com/rcimg/rcimg/imageio/internal/parallel"
)

var errBadCode = errors.New("bad Huffman code")

// A lane carries one component out of an interleaved scan into a scan of its own.
type lane struct {
	component
	across, down int // blocks that hold part of the picture; units are padded with more
	dc, ac       *symbolTable
	read, wrote  int32 // the last DC value on each side
	// The blocks of one row of units, by block row.
	rows [4][]block
	out  bitWriter
}

// A block is its DC value, and where the rest of its bits are.
type block struct {
	dc         int32
	start, end int64
}

// A splitter walks the codes of an interleaved scan. Blocks go out in raster
// order, so DC differences are coded anew; all other bits are copied.
type splitter struct {
	scan
	refines bool   // each block is one more bit of its DC value
	rest    []byte // the restart intervals not yet entered
	plain   []byte // those entered, without stuffed zeros
	at      int64  // the bit offset in plain
	dcBook  *codebook
}

// evenTable has a five-bit code for every size of DC difference.
func evenTable() huffmanTable {
	t := make(huffmanTable, 32)
	t[4] = 16
	for i := range 16 {
		t[16+i] = byte(i)
	}
	return t
}

// split returns one scan for each component of s.
func (f *file) split(pool parallel.Pool, s scan) ([]scan, error) {
	if len(s.parts) == 1 {
		return []scan{s}, nil
	}
	sp := splitter{scan: s, refines: s.shift>>4 != 0, rest: s.data, plain: make([]byte, 0, len(s.data)), dcBook: newCodebook(evenTable())}
	lanes := make([]lane, len(s.parts))
	for i, p := range s.parts {
		w, h := f.planeSize(p.component)
		lanes[i] = lane{component: f.components[p.component], across: ceilDiv(w, 8), down: ceilDiv(h, 8),
			dc: newSymbolTable(p.dc), ac: newSymbolTable(p.ac)}
	}
	across := ceilDiv(f.width, 8*f.maxH)
	for y := range ceilDiv(f.height, 8*f.maxV) {
		if err := pool.Err(); err != nil {
			return nil, err
		}
		for x := range across {
			if err := sp.readUnit(lanes, y*across+x); err != nil {
				return nil, err
			}
		}
		for i := range lanes {
			sp.writeRows(&lanes[i], y)
		}
	}
	scans := make([]scan, len(lanes))
	for i, p := range s.parts {
		lanes[i].out.align()
		p.dc = evenTable()
		scans[i] = scan{parts: []scanPart{p}, first: s.first, last: s.last, shift: s.shift, data: lanes[i].out.out}
	}
	return scans, nil
}

func (sp *splitter) readUnit(lanes []lane, unit int) error {
	restart := unit == 0 || sp.interval > 0 && unit%sp.interval == 0
	if restart {
		n := nextMarker(sp.rest)
		if n < len(sp.rest) && sp.interval > 0 && int(sp.rest[n+1]&7) != unit/sp.interval%8 {
			return errors.New("restart markers out of order")
		}
		sp.at = 8 * int64(len(sp.plain))
		for part := range bytes.SplitAfterSeq(sp.rest[:n], []byte{0xff, 0}) {
			if bytes.HasSuffix(part, []byte{0xff, 0}) {
				part = part[:len(part)-1]
			}
			sp.plain = append(sp.plain, part...)
		}
		sp.rest = sp.rest[min(n+2, len(sp.rest)):]
	}
	for i := range lanes {
		l := &lanes[i]
		if restart {
			l.read = 0
		}
		for j := range l.h * l.v {
			b, err := sp.readBlock(l)
			if sp.at > 8*int64(len(sp.plain)) {
				return io.ErrUnexpectedEOF
			} else if err != nil {
				return err
			}
			l.rows[j/l.h] = append(l.rows[j/l.h], b)
		}
	}
	return nil
}

func (sp *splitter) readBlock(l *lane) (block, error) {
	if sp.refines {
		sp.at++
		return block{start: sp.at - 1, end: sp.at}, nil
	}
	bits := peek(sp.plain, sp.at)
	d := l.dc.find(bits)
	if d.length == 0 || d.symbol > 15 {
		return block{}, errBadCode
	}
	difference := int32(bits << d.length >> (32 - d.symbol))
	if d.symbol > 0 && difference>>(d.symbol-1) == 0 {
		difference -= 1<<d.symbol - 1
	}
	l.read += difference
	sp.at += int64(d.length + d.symbol)
	start := sp.at
	for k := 1; k <= int(sp.last); k++ {
		d := l.ac.find(peek(sp.plain, sp.at))
		if d.length == 0 {
			return block{}, errBadCode
		}
		sp.at += int64(d.length + d.symbol&15)
		if d.symbol&15 == 0 && d.symbol != sixteenZeros {
			break
		}
		k += int(d.symbol >> 4)
	}
	return block{l.read, start, sp.at}, nil
}

// writeRows writes and forgets the blocks of unit row y.
func (sp *splitter) writeRows(l *lane, y int) {
	for i, row := range l.rows[:min(l.v, l.down-y*l.v)] {
		for _, b := range row[:l.across] {
			if !sp.refines {
				l.out.putNumber(sp.dcBook, 0, b.dc-l.wrote)
				l.wrote = b.dc
			}
			for at := b.start; at < b.end; at += 32 {
				n := uint(min(32, b.end-at))
				l.out.put(peek(sp.plain, at)>>(32-n), n)
			}
		}
		l.rows[i] = row[:0]
	}
}

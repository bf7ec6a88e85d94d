package jpeg

import (
	"encoding/binary"
	"math/bits"
)

// A codebook gives each symbol's code.
type codebook [256]code

func newCodebook(t huffmanTable) *codebook {
	book := new(codebook)
	for symbol, c := range t.codes() {
		book[symbol] = c
	}
	return book
}

// A bitWriter appends entropy-coded data, in which 0xff is followed by 0.
type bitWriter struct {
	out   []byte
	bits  uint64
	count uint // how many low bits are pending; below 32 between calls
}

// put writes value, which must fit in length bits, at most 32.
func (w *bitWriter) put(value uint32, length uint) {
	w.bits = w.bits<<(length&63) | uint64(value)
	if w.count += length; w.count >= 32 {
		w.spill()
	}
}

func (w *bitWriter) spill() {
	word := uint32(w.bits >> ((w.count - 32) & 63))
	if hasFF := word&^(word+0x01010101)&0x80808080 != 0; hasFF {
		w.putBytes()
		return
	}
	w.out, w.count = binary.BigEndian.AppendUint32(w.out, word), w.count-32
}

func (w *bitWriter) putBytes() {
	for w.count >= 8 {
		w.count -= 8
		b := byte(w.bits >> w.count)
		if w.out = append(w.out, b); b == 0xff {
			w.out = append(w.out, 0)
		}
	}
}

// putNumber writes the symbol for a run of zeros and the size of v, then v's bits.
func (w *bitWriter) putNumber(book *codebook, run int, v int32) {
	sign := v >> 31
	size := uint(bits.Len32(uint32(v^sign-sign))) & 31
	c := book[uint8(run<<4)|uint8(size)]
	w.put(uint32(c.value)<<size|uint32(v+sign)&(1<<size-1), uint(c.length)+size)
}

// align pads with ones to a byte boundary and writes all that is pending.
func (w *bitWriter) align() {
	pad := -w.count & 7
	w.put(1<<pad-1, pad)
	w.putBytes()
}

// peek returns the 32 bits of data from a bit offset on. Eight bytes must be there.
func peek(data []byte, at int64) uint32 {
	return uint32(binary.BigEndian.Uint64(data[at>>3:]) << (at & 7) >> 32)
}

// A symbolTable finds the symbol that some bits start with.
type symbolTable struct {
	short [1 << shortBits]decoded
	// Codes of one length are consecutive numbers.
	long [17]struct {
		first   uint32
		symbols []byte
	}
}

const shortBits = 10

type decoded struct{ symbol, length uint8 }

func newSymbolTable(t huffmanTable) *symbolTable {
	table := new(symbolTable)
	if t == nil {
		return table
	}
	for symbol, c := range t.codes() {
		if c.length > shortBits {
			l := &table.long[c.length]
			l.first, l.symbols = uint32(c.value)-uint32(len(l.symbols)), append(l.symbols, symbol)
			continue
		}
		for i := range uint16(1) << (shortBits - c.length) {
			table.short[c.value<<(shortBits-c.length)|i] = decoded{symbol, c.length}
		}
	}
	return table
}

// find returns a length of 0 if no code matches.
func (t *symbolTable) find(bits uint32) decoded {
	if d := t.short[bits>>(32-shortBits)]; d.length != 0 {
		return d
	}
	for n := uint8(shortBits + 1); n <= 16; n++ {
		if i := bits>>(32-n) - t.long[n].first; i < uint32(len(t.long[n].symbols)) {
			return decoded{t.long[n].symbols[i], n}
		}
	}
	return decoded{}
}

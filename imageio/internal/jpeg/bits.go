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

// peek returns the 32 bits of data from a bit offset on, with zeros past the end.
func peek(data []byte, at int64) uint32 {
	var word [8]byte
	if rest := data[min(at>>3, int64(len(data))):]; len(rest) >= 8 {
		word = [8]byte(rest)
	} else {
		copy(word[:], rest)
	}
	return uint32(binary.BigEndian.Uint64(word[:]) << (at & 7) >> 32)
}

// A symbolTable finds the symbol that some bits start with.
type symbolTable struct {
	short [1 << 8]decoded // by the first 8 bits
	long  []longCode      // shortest first
}

type decoded struct{ symbol, length uint8 }

type longCode struct {
	code
	symbol uint8
}

func newSymbolTable(t huffmanTable) *symbolTable {
	table := new(symbolTable)
	if t == nil {
		return table
	}
	for symbol, c := range t.codes() {
		if c.length > 8 {
			table.long = append(table.long, longCode{c, symbol})
			continue
		}
		for i := range uint16(1) << (8 - c.length) {
			table.short[c.value<<(8-c.length)|i] = decoded{symbol, c.length}
		}
	}
	return table
}

// find returns a length of 0 if no code matches.
func (t *symbolTable) find(bits uint32) decoded {
	d := t.short[bits>>24]
	if d.length == 0 {
		for _, c := range t.long {
			if bits>>(32-c.length) == uint32(c.value) {
				return decoded{c.symbol, c.length}
			}
		}
	}
	return d
}

package jpeg

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/jpeg"
	"iter"
)

// appendSegment appends a segment whose body is the parts.
func appendSegment(dst []byte, marker byte, parts ...[]byte) []byte {
	body := bytes.Join(parts, nil)
	return append(binary.BigEndian.AppendUint16(append(dst, 0xff, marker), uint16(2+len(body))), body...)
}

func uint16s(values ...int) (b []byte) {
	for _, v := range values {
		b = binary.BigEndian.AppendUint16(b, uint16(v))
	}
	return b
}

// appendFrame appends the frame header and quantisation tables. Components are numbered from 1.
func appendFrame(dst []byte, marker byte, width, height int, components []component) []byte {
	var list []byte
	id := byte(0)
	for i, c := range components {
		if i == 0 || !bytes.Equal(c.quant, components[i-1].quant) {
			dst = appendSegment(dst, markerQuant, []byte{byte(len(c.quant)/128)<<4 | id}, c.quant)
			id++
		}
		list = append(list, byte(i+1), byte(c.h<<4|c.v), id-1)
	}
	return appendSegment(dst, marker, []byte{8}, uint16s(height, width), []byte{byte(len(components))}, list)
}

// appendScanHeader appends all that a scan needs before its data.
func appendScanHeader(dst []byte, s scan) []byte {
	list := []byte{byte(len(s.parts))}
	id := byte(0)
	for i, p := range s.parts {
		if i == 0 || !bytes.Equal(p.dc, s.parts[i-1].dc) || !bytes.Equal(p.ac, s.parts[i-1].ac) {
			for class, table := range []huffmanTable{p.dc, p.ac} {
				if len(table) > 16 {
					dst = appendSegment(dst, markerHuffman, []byte{byte(class)<<4 | id}, table)
				}
			}
			id++
		}
		list = append(list, byte(p.component+1), (id-1)*0x11)
	}
	dst = appendSegment(dst, markerInterval, uint16s(s.interval))
	return appendSegment(dst, markerScan, list, []byte{s.first, s.last, s.shift})
}

// standardTables returns a file with the tables of the standard's Annex K in
// force: 0 for luma, 1 for chroma, scaled for a quality as libjpeg scales them.
// They are read from what image/jpeg writes, which saves spelling them out.
func standardTables(quality int) (*file, error) {
	var b bytes.Buffer
	if err := jpeg.Encode(&b, image.NewRGBA(image.Rect(0, 0, 1, 1)), &jpeg.Options{Quality: quality}); err != nil {
		return nil, err
	}
	f := &file{admit: func(_, _ int64) error { return nil }}
	return f, f.parse(b.Bytes())
}

// A code is a Huffman code in the low bits of value.
type code struct {
	value  uint16
	length uint8
}

// codes yields each symbol with its code.
func (t huffmanTable) codes() iter.Seq2[byte, code] {
	return func(yield func(byte, code) bool) {
		next, symbols := uint16(0), t[16:]
		for i, n := range t[:16] {
			for _, symbol := range symbols[:n] {
				if !yield(symbol, code{next, uint8(i + 1)}) {
					return
				}
				next++
			}
			next, symbols = next<<1, symbols[n:]
		}
	}
}

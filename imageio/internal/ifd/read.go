// Package ifd reads and writes image file directories, the tagged structure of TIFF and EXIF.
package ifd

import (
	"encoding/binary"
	"errors"
	"io"
)

// Order is a file's byte order.
type Order interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

// Type is the kind of an entry's values.
type Type uint16

// The types that callers tell apart.
const (
	Byte      Type = 1
	Short     Type = 3
	Long      Type = 4
	Rational  Type = 5
	Undefined Type = 7
)

// size returns the bytes in one value, or 0 for an unknown type.
func (t Type) size() int {
	switch t {
	case Byte, 2, 6, Undefined:
		return 1
	case Short, 8:
		return 2
	case Long, 9, 11, 13:
		return 4
	case Rational, 10, 12, 16, 17, 18:
		return 8
	}
	return 0
}

// Entry is a tag's values.
type Entry struct {
	Type Type
	// Data is in the directory's byte order. It is nil if the values lie outside the file.
	Data []byte
	// Offset is where Data was in the file, unless it fitted in the entry.
	Offset int
	// Pinned asks Encode to put Data at Offset again. One entry of a file may be pinned.
	Pinned bool
	// Sub, if set, is a directory that Encode points the entry at.
	Sub *Dir
}

// Dir is a directory.
type Dir struct {
	Order   Order
	Entries map[uint16]Entry
	Next    uint64 // the offset of the following directory, or 0
}

// File is a TIFF or BigTIFF structure in memory.
type File struct {
	First uint64 // the offset of the first directory
	data  []byte
	order Order
	word  int // bytes in an offset
}

// Open reads the header of data.
func Open(data []byte) (*File, error) {
	if len(data) < 16 {
		return nil, io.ErrUnexpectedEOF
	}
	f := &File{data: data, order: binary.LittleEndian, word: 4}
	if data[0] == 'M' {
		f.order = binary.BigEndian
	}
	switch string(data[:4]) {
	case "II+\x00", "MM\x00+":
		f.word = 8
	case "II*\x00", "MM\x00*":
	default:
		return nil, errors.New("no TIFF header")
	}
	f.First = number(f.order, data[f.word:2*f.word])
	return f, nil
}

func number(order Order, b []byte) uint64 {
	switch len(b) {
	case 1:
		return uint64(b[0])
	case 2:
		return uint64(order.Uint16(b))
	case 4:
		return uint64(order.Uint32(b))
	}
	return order.Uint64(b)
}

// Slice returns count items of the given size at offset, or nil if they are not all in the file.
func (f *File) Slice(offset, count uint64, size int) []byte {
	if n := uint64(len(f.data)); offset > n || count > (n-offset)/uint64(size) {
		return nil
	}
	return f.data[offset:][:count*uint64(size)]
}

// Dir reads the directory at offset. Its entries share the file's memory.
func (f *File) Dir(offset uint64) (*Dir, error) {
	const maxEntries = 4096
	countSize, entrySize := 2, 4+2*f.word
	if f.word == 8 {
		countSize = 8
	}
	head := f.Slice(offset, 1, countSize)
	if head == nil {
		return nil, io.ErrUnexpectedEOF
	}
	count := number(f.order, head)
	if offset < 8 || count > maxEntries {
		return nil, errors.New("bad directory")
	}
	offset += uint64(countSize)
	table := f.Slice(offset, count, entrySize)
	if table == nil {
		return nil, io.ErrUnexpectedEOF
	}
	d := New(f.order)
	if next := f.Slice(offset+uint64(len(table)), 1, f.word); next != nil {
		d.Next = number(f.order, next)
	}
	for ; len(table) > 0; table = table[entrySize:] {
		tag, e := f.order.Uint16(table), Entry{Type: Type(f.order.Uint16(table[2:]))}
		size := e.Type.size()
		if size == 0 || d.Has(tag) {
			continue
		}
		n, value := number(f.order, table[4:4+f.word]), table[4+f.word:entrySize]
		if n <= uint64(f.word/size) {
			e.Data = value[:int(n)*size]
		} else if at := number(f.order, value); f.Slice(at, n, size) != nil {
			e.Data, e.Offset = f.Slice(at, n, size), int(at)
		}
		d.Entries[tag] = e
	}
	return d, nil
}

// Has reports whether the directory lists tag.
func (d *Dir) Has(tag uint16) bool {
	_, ok := d.Entries[tag]
	return ok
}

// Count returns how many values of tag can be read.
func (d *Dir) Count(tag uint16) int {
	e := d.Entries[tag]
	return len(e.Data) / max(1, e.Type.size())
}

// At returns value i of an integer tag, or 0 if there is none.
func (d *Dir) At(tag uint16, i int) uint64 {
	if i >= d.Count(tag) {
		return 0
	}
	e := d.Entries[tag]
	return number(d.Order, e.Data[i*e.Type.size():][:e.Type.size()])
}

// Int returns the first value of an integer tag, at most 2^31-1, or fallback if there is none.
func (d *Dir) Int(tag uint16, fallback int) int {
	if d.Count(tag) == 0 {
		return fallback
	}
	return int(min(d.At(tag, 0), 1<<31-1))
}

// Ratio returns the first value of a rational tag, or 0 if there is none.
func (d *Dir) Ratio(tag uint16) float64 {
	e := d.Entries[tag]
	if e.Type != Rational || len(e.Data) < 8 || d.Order.Uint32(e.Data[4:]) == 0 {
		return 0
	}
	return float64(d.Order.Uint32(e.Data)) / float64(d.Order.Uint32(e.Data[4:]))
}

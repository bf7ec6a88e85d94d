package ifd

import (
	"encoding/binary"
	"maps"
	"slices"
)

// New returns an empty directory.
func New(order Order) *Dir { return &Dir{Order: order, Entries: map[uint16]Entry{}} }

// Clone returns a copy whose entries, and those of its subdirectories, can be set and deleted.
func (d *Dir) Clone() *Dir {
	c := New(d.Order)
	for tag, e := range d.Entries {
		if e.Sub != nil {
			e.Sub = e.Sub.Clone()
		}
		c.Entries[tag] = e
	}
	return c
}

// Set gives tag values of type Short, Long or Rational; a Rational takes two numbers.
func (d *Dir) Set(tag uint16, t Type, values ...uint32) {
	var data []byte
	for _, v := range values {
		if t == Short {
			data = d.Order.AppendUint16(data, uint16(v))
		} else {
			data = d.Order.AppendUint32(data, v)
		}
	}
	d.Entries[tag] = Entry{Type: t, Data: data}
}

// Encode returns a TIFF header followed by d, its values and its
// subdirectories. The length does not depend on what the values are.
func (d *Dir) Encode() []byte {
	w := writer{out: []byte("MM\x00*....")}
	if d.Order == Order(binary.LittleEndian) {
		copy(w.out, "II*\x00")
	}
	w.pin(d)
	at := w.dir(d)
	d.Order.PutUint32(w.out[4:], uint32(at))
	return w.out
}

type writer struct {
	out  []byte
	used int // everything from here on is free, but for pinned
	// The span kept for the pinned entry.
	pinStart, pinEnd int
}

func (w *writer) pin(d *Dir) {
	for _, e := range d.Entries {
		if e.Sub != nil {
			w.pin(e.Sub)
		} else if e.Pinned {
			w.pinStart, w.pinEnd = e.Offset, e.Offset+len(e.Data)
		}
	}
}

// reserve returns the even offset of n free bytes.
func (w *writer) reserve(n int) int {
	at := max(8, w.used)
	if at < w.pinEnd && at+n > w.pinStart {
		at = w.pinEnd + w.pinEnd%2
	}
	w.used = at + n + n%2
	w.out = append(w.out, make([]byte, max(len(w.out), w.used, w.pinEnd)-len(w.out))...)
	return at
}

func (w *writer) dir(d *Dir) int {
	start := w.reserve(2 + 12*len(d.Entries) + 4)
	table := d.Order.AppendUint16(nil, uint16(len(d.Entries)))
	for _, tag := range slices.Sorted(maps.Keys(d.Entries)) {
		e, count := d.Entries[tag], d.Count(tag)
		var value [4]byte
		switch {
		case e.Sub != nil:
			e.Type, count = Long, 1
			d.Order.PutUint32(value[:], uint32(w.dir(e.Sub)))
		case len(e.Data) <= 4:
			copy(value[:], e.Data)
		default:
			if !e.Pinned {
				e.Offset = w.reserve(len(e.Data))
			}
			copy(w.out[e.Offset:], e.Data)
			d.Order.PutUint32(value[:], uint32(e.Offset))
		}
		table = d.Order.AppendUint16(d.Order.AppendUint16(table, tag), uint16(e.Type))
		table = append(d.Order.AppendUint32(table, uint32(count)), value[:]...)
	}
	copy(w.out[start:], table)
	return start
}

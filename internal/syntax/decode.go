package syntax

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Decode returns the text in a file, with every line end as a line feed. The
// file is UTF-8 with or without a byte-order mark, UTF-16 or UTF-32 with one, or
// else Windows-1252.
func Decode(data []byte) string {
	text := decode(data)
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	return text
}

func decode(data []byte) string {
	for _, order := range []interface {
		binary.ByteOrder
		binary.AppendByteOrder
	}{binary.LittleEndian, binary.BigEndian} {
		if rest, ok := bytes.CutPrefix(data, order.AppendUint32(nil, byteOrderMark)); ok {
			return string(units(rest, 4, func(b []byte) rune { return rune(order.Uint32(b)) }))
		}
		if rest, ok := bytes.CutPrefix(data, order.AppendUint16(nil, byteOrderMark)); ok {
			return string(utf16.Decode(units(rest, 2, order.Uint16)))
		}
	}
	data = bytes.TrimPrefix(data, []byte(string(byteOrderMark)))
	if utf8.Valid(data) {
		return string(data)
	}
	return string(units(data, 1, func(b []byte) rune { return charmap.Windows1252.DecodeByte(b[0]) }))
}

const byteOrderMark = '\uFEFF'

func units[T any](data []byte, size int, read func([]byte) T) []T {
	all := make([]T, len(data)/size)
	for i := range all {
		all[i] = read(data[i*size:])
	}
	return all
}

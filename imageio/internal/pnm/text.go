package pnm

import "bytes"

// Unmarked returns text that starts with a byte-order mark as one byte for each character,
// and anything else as it is. Editors add the mark, and Windows PowerShell's > writes UTF-16.
func Unmarked(data []byte) []byte {
	low := 0
	switch {
	case bytes.HasPrefix(data, []byte("\xfe\xff")):
		low = 1
	case !bytes.HasPrefix(data, []byte("\xff\xfe")):
		return bytes.TrimPrefix(data, []byte("\ufeff"))
	}
	text := make([]byte, len(data)/2-1)
	for i := range text {
		unit := data[2+2*i:]
		if text[i] = unit[low]; unit[1-low] != 0 {
			text[i] = '?' // only a comment may hold it
		}
	}
	return text
}

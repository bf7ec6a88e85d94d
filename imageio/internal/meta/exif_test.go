package meta

import (
	"bytes"
	"encoding/binary"
	"math"
	"testing"

	"github.com/rcimg/rcimg/imageio/internal/ifd"
)

const noteOffset = 61

// cameraBlock has an orientation and, at noteOffset, a maker note.
func cameraBlock(note string) []byte {
	b := []byte("MM\x00*\x00\x00\x00\x08" +
		"\x00\x02" + "\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00" + "\x87\x69\x00\x04\x00\x00\x00\x01\x00\x00\x00\x26" + "\x00\x00\x00\x00" +
		"\x00\x01" + "\x92\x7c\x00\x07")
	b = binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(b, uint32(len(note))), noteOffset)
	return append(append(b, make([]byte, noteOffset-len(b))...), note...)
}

func TestMakerNote(t *testing.T) {
	const note = "offsets in here count from the start of the block"
	var d Data
	d.ReadEXIF(cameraBlock(note))
	whole := d.EXIF(4, 3, math.MaxInt)
	if at := bytes.Index(whole, []byte(note)); at != noteOffset || d.Orientation != 6 {
		t.Errorf("the note is at %d and the orientation is %d, want %d and 6", at, d.Orientation, noteOffset)
	}
	if tight := d.EXIF(4, 3, len(whole)-1); tight == nil || bytes.Contains(tight, []byte(note)) {
		t.Errorf("a block short of room is %q, want one without the note", tight)
	}
	d = Data{}
	d.ReadEXIF(cameraBlock("preview \xff\xd8\xff\xdb"))
	if bytes.Contains(d.EXIF(4, 3, math.MaxInt), []byte("preview")) {
		t.Error("a note with a preview was kept")
	}
}

// Whatever is read, what is written is upright, well formed, and unchanged by a second trip.
func FuzzEXIF(f *testing.F) {
	f.Add(cameraBlock("a maker's note"))
	rich := ifd.New(binary.LittleEndian)
	rich.Set(tagXResolution, ifd.Rational, 300, 1)
	rich.Set(tagYResolution, ifd.Rational, 72, 1)
	rich.Set(tagResolutionUnit, ifd.Short, 3)
	rich.Entries[tagGPS] = ifd.Entry{Sub: rich.Clone()}
	rich.Entries[tagEXIF] = ifd.Entry{Sub: ifd.New(rich.Order)}
	rich.Entries[tagEXIF].Sub.Entries[tagInterop] = rich.Entries[tagGPS]
	f.Add(rich.Encode())
	f.Fuzz(func(t *testing.T, block []byte) {
		var first, second Data
		first.ReadEXIF(block)
		once := first.EXIF(4, 3, math.MaxInt)
		if once == nil {
			return
		}
		second.ReadEXIF(once)
		if twice := second.EXIF(4, 3, math.MaxInt); second.Orientation != 1 || !bytes.Equal(once, twice) {
			t.Errorf("orientation %d; wrote\n%q, then\n%q", second.Orientation, once, twice)
		}
	})
}

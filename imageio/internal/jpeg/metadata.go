package jpeg

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"

	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/meta"
)

const (
	jfifPrefix      = "JFIF\x00"
	profilePrefix   = "ICC_PROFILE\x00"
	xmpPrefix       = "http://ns.adobe.com/xap/1.0/\x00"
	photoshopPrefix = "Photoshop 3.0\x00"
	maxBody         = math.MaxUint16 - 2
)

func (f *file) readMetadata(r *codec.Reading) {
	// Editors that change the density often leave a default in one of the two places; libvips trusts EXIF.
	r.Meta.ReadEXIF(f.extra(markerEXIF, meta.EXIFPrefix))
	if b := f.extra(markerJFIF, jfifPrefix); len(b) >= 7 && b[2] <= 2 {
		x, y := binary.BigEndian.Uint16(b[3:]), binary.BigEndian.Uint16(b[5:])
		r.Meta.SetResolution(float64(x), float64(y), [...]float64{0, 1, 2.54}[b[2]])
	}
	r.Meta.XMP = len(f.extra(markerEXIF, xmpPrefix)) > 0
	r.Meta.SeePhotoshop(f.extra(markerPhotoshop, photoshopPrefix))
	// A profile comes in pieces, each with its number from 1 and their count.
	var pieces [256][]byte
	count := 0
	for _, s := range f.extras {
		if b, ok := bytes.CutPrefix(s.body, []byte(profilePrefix)); ok && s.marker == markerProfile && len(b) > 2 {
			pieces[b[0]], count = b[2:], int(b[1])
		}
	}
	if count > 0 {
		r.Meta.Profile = bytes.Join(pieces[:count+1], nil)
	}
}

func appendMetadata(dst []byte, w *codec.Writing) []byte {
	unit := byte(0)
	x, y := w.Meta.Resolution.Scaled(1, math.MaxUint16)
	if x == 0 {
		x, y = 1, 1
	} else if w.Meta.Resolution.PerInch {
		unit = 1
	}
	dst = appendSegment(dst, markerJFIF, []byte(jfifPrefix), []byte{1, 2, unit}, uint16s(int(x), int(y), 0))
	width, height := w.Size()
	if exif := w.Meta.EXIF(width, height, maxBody-len(meta.EXIFPrefix)); exif != nil {
		dst = appendSegment(dst, markerEXIF, []byte(meta.EXIFPrefix), exif)
	} else if w.Meta.HasEXIF() {
		w.Notes.Add("EXIF dropped: it is too large for JPEG")
	}
	pieces := slices.Collect(slices.Chunk(w.Meta.Profile, maxBody-len(profilePrefix)-2))
	for i, piece := range pieces {
		dst = appendSegment(dst, markerProfile, []byte(profilePrefix), []byte{byte(i + 1), byte(len(pieces))}, piece)
	}
	return dst
}

package meta

import (
	"bytes"
	"encoding/binary"
	"maps"
	"math"
	"slices"

	"github.com/rcimg/rcimg/imageio/internal/ifd"
)

// EXIFPrefix comes before the EXIF block in JPEG, and by mistake in some PNG and WebP files.
const EXIFPrefix = "Exif\x00\x00"

const (
	tagOrientation    = 274
	tagXResolution    = 282
	tagYResolution    = 283
	tagResolutionUnit = 296
	tagEXIF           = 34665
	tagGPS            = 34853
	tagMakerNote      = 37500
	tagPixelWidth     = 40962
	tagPixelHeight    = 40963
	tagInterop        = 40965

	// maxEXIF bounds the values kept, since many entries can point at the same bytes.
	maxEXIF = 1 << 20
)

// describesPicture reports whether a tag of the first directory is about the
// picture. The rest are about how its pixels were stored.
func describesPicture(tag uint16) bool {
	switch tag {
	case 269, 270, 271, 272, 285, // document name, description, make, model, page name
		305, 306, 315, 316, 33432, // software, date, artist, computer, copyright
		318, 319, 531, // white point, primaries, chroma siting
		18246, 18249, 40091, 40092, 40093, 40094, 40095, // Windows' rating, title and so on
		tagEXIF, tagGPS:
		return true
	}
	return false
}

// describesShot is describesPicture for the directories below the first.
func describesShot(tag uint16) bool {
	switch tag {
	case 273, 279, 513, 514, // offsets and lengths of embedded pictures
		4097, 4098, // related picture's size
		37122, 37396, 41492, // compressed bits per pixel, subject area and location
		59932, 59933, // Windows' padding and offset correction
		tagEXIF, tagGPS:
		return false
	}
	return true
}

// ReadEXIF takes the orientation, resolution and lasting tags from an EXIF
// block, unless one has been read already. Damaged parts are left out.
func (d *Data) ReadEXIF(block []byte) {
	f, err := ifd.Open(bytes.TrimPrefix(block, []byte(EXIFPrefix)))
	if err != nil || d.exif != nil {
		return
	}
	if dir, err := f.Dir(f.First); err == nil {
		d.ReadDir(f, dir)
	}
}

// ReadDir is ReadEXIF for a picture's directory in a TIFF file.
func (d *Data) ReadDir(f *ifd.File, dir *ifd.Dir) {
	d.Orientation = dir.Int(tagOrientation, 0)
	var unitsPerInch float64
	switch dir.Int(tagResolutionUnit, 2) {
	case 2:
		unitsPerInch = 1
	case 3:
		unitsPerInch = 2.54
	}
	d.SetResolution(dir.Ratio(tagXResolution), dir.Ratio(tagYResolution), unitsPerInch)
	c := copier{f, maxEXIF}
	if kept := c.dir(dir, 0); len(kept.Entries) > 0 {
		d.exif = kept
	}
}

type copier struct {
	file *ifd.File
	room int
}

// dir copies the lasting entries of src, which the tag parent points at.
func (c *copier) dir(src *ifd.Dir, parent uint16) *ifd.Dir {
	keep := describesShot
	if parent == 0 {
		keep = describesPicture
	}
	dst := ifd.New(src.Order)
	for _, tag := range slices.Sorted(maps.Keys(src.Entries)) {
		e := src.Entries[tag]
		const lastPlainType = 12 // later ones are pointers or need BigTIFF
		switch {
		case !keep(tag) || len(e.Data) == 0 || len(e.Data) > c.room:
		case tag == tagEXIF || tag == tagGPS || tag == tagInterop:
			if sub, err := c.file.Dir(src.At(tag, 0)); err == nil && (tag != tagInterop || parent == tagEXIF) {
				if sub = c.dir(sub, tag); len(sub.Entries) > 0 {
					dst.Entries[tag] = ifd.Entry{Sub: sub}
				}
			}
		case tag == tagMakerNote && (parent != tagEXIF || !isMovableNote(e)):
		case e.Type <= lastPlainType:
			c.room -= len(e.Data)
			// Makers point into their note from the start of the block, so it must not move.
			e.Data, e.Pinned = bytes.Clone(e.Data), tag == tagMakerNote
			dst.Entries[tag] = e
		}
	}
	return dst
}

// isMovableNote reports whether a maker note lies near enough to the start to
// keep its place in a new block, and holds no preview of the old picture.
func isMovableNote(e ifd.Entry) bool {
	return e.Offset >= 8 && e.Offset < 1<<16 && !bytes.Contains(e.Data, []byte("\xff\xd8\xff"))
}

// Dir returns a directory with the resolution and EXIF tags, for an upright
// picture of the given size. The caller may add to it.
func (d *Data) Dir(width, height int) *ifd.Dir {
	dir := ifd.New(binary.LittleEndian)
	if d.exif != nil {
		dir = d.exif.Clone()
	}
	dir.Set(tagOrientation, ifd.Short, 1)
	if x, y := d.Resolution.Scaled(100, math.MaxInt32); x > 0 {
		unit, divisor := uint32(1), uint32(1)
		if d.Resolution.PerInch {
			unit, divisor = 2, 100
		}
		dir.Set(tagXResolution, ifd.Rational, x, divisor)
		dir.Set(tagYResolution, ifd.Rational, y, divisor)
		dir.Set(tagResolutionUnit, ifd.Short, unit)
	}
	if shot := dir.Entries[tagEXIF].Sub; shot != nil {
		shot.Set(tagPixelWidth, ifd.Long, uint32(width))
		shot.Set(tagPixelHeight, ifd.Long, uint32(height))
	}
	return dir
}

// HasEXIF reports whether there are tags beyond orientation and resolution.
func (d *Data) HasEXIF() bool { return d.exif != nil }

// EXIF returns the block for an upright picture of the given size. It gives up
// the maker note to stay within limit bytes, and is nil if that is not enough
// or there are no tags.
func (d *Data) EXIF(width, height, limit int) []byte {
	if d.exif == nil {
		return nil
	}
	dir := d.Dir(width, height)
	block := dir.Encode()
	if shot := dir.Entries[tagEXIF].Sub; len(block) > limit && shot != nil {
		delete(shot.Entries, tagMakerNote)
		block = dir.Encode()
	}
	if len(block) > limit {
		return nil
	}
	return block
}

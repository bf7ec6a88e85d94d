// Package meta holds what a file says about its picture, in a form that any format can write.
package meta

import (
	"bytes"
	"math"

	"github.com/rcimg/rcimg/imageio/internal/ifd"
)

// MaxProfile is the largest colour profile kept: what 255 JPEG segments hold.
const MaxProfile = 255 * 65519

// Data is a file's metadata. It shares no memory with the file, and nothing
// changes it once the file has been read.
type Data struct {
	Profile     []byte // ICC
	PNGColour   []byte // whole gAMA, cHRM, sRGB and cICP chunks
	Resolution  Resolution
	Orientation int      // as in EXIF; 0 if unknown
	XMP, IPTC   bool     // the file had these, which are not kept
	exif        *ifd.Dir // the tags that stay true when the pixels change
}

// Resolution is how densely pixels lie. The zero value is unknown.
type Resolution struct {
	X, Y float64
	// PerInch tells pixels per inch from a mere ratio of X to Y.
	PerInch bool
}

// SetResolution records x by y pixels per unit, of which an inch holds
// unitsPerInch; 0 means no unit. It does not replace a density already known.
func (d *Data) SetResolution(x, y, unitsPerInch float64) {
	switch {
	case x <= 0 || y <= 0 || d.Resolution.PerInch:
	case unitsPerInch > 0:
		d.Resolution = Resolution{x * unitsPerInch, y * unitsPerInch, true}
	case x != y:
		d.Resolution = Resolution{x, y, false}
	}
}

// Scaled returns X and Y times factor as whole numbers from 1 to limit. A mere
// ratio gets a factor of its own. Both are 0 if they are unknown, do not fit, or
// round to the ratio 1, which says nothing.
func (r Resolution) Scaled(factor float64, limit uint32) (x, y uint32) {
	if !r.PerInch {
		factor = 1
		if top := max(r.X, r.Y); r.X != math.Trunc(r.X) || r.Y != math.Trunc(r.Y) || top > float64(limit) {
			factor = 10000 / top
		}
	}
	fx, fy := math.Round(r.X*factor), math.Round(r.Y*factor)
	if min(fx, fy) < 1 || max(fx, fy) > float64(limit) || !r.PerInch && fx == fy {
		return 0, 0
	}
	return uint32(fx), uint32(fy)
}

// Dropped names what the file had and no output gets, or is empty.
func (d *Data) Dropped() string {
	switch {
	case d.XMP && d.IPTC:
		return "XMP and IPTC"
	case d.XMP:
		return "XMP"
	case d.IPTC:
		return "IPTC"
	}
	return ""
}

// SeePhotoshop looks for IPTC among Photoshop's resources.
func (d *Data) SeePhotoshop(resources []byte) {
	d.IPTC = d.IPTC || bytes.Contains(resources, []byte("8BIM\x04\x04"))
}

// Upright records that the orientation has been applied to the pixels.
func (d *Data) Upright() {
	if r := &d.Resolution; d.Orientation >= 5 && d.Orientation <= 8 {
		r.X, r.Y = r.Y, r.X
	}
	d.Orientation = 0
}

// ProfileIsRGB reports whether the profile is whole and describes RGB values.
func (d *Data) ProfileIsRGB() bool {
	p := d.Profile
	if len(p) < 128 || len(p) > MaxProfile || string(p[16:20]) != "RGB " || string(p[36:40]) != "acsp" {
		return false
	}
	return int64(p[0])<<24|int64(p[1])<<16|int64(p[2])<<8|int64(p[3]) <= int64(len(p))
}

// ProfileMatters reports whether colours would look different without the
// profile: there is one, and it does not call itself sRGB.
func (d *Data) ProfileMatters() bool {
	return d.Profile != nil && !bytes.Contains(d.Profile, []byte("sRGB")) &&
		!bytes.Contains(d.Profile, []byte("s\x00R\x00G\x00B"))
}

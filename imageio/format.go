package imageio

import (
	"fmt"
	"image"
	"math"
	"path/filepath"
	"strings"

	"github.com/rcimg/rcimg/imageio/internal/bmp"
	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/gif"
	"github.com/rcimg/rcimg/imageio/internal/jpeg"
	"github.com/rcimg/rcimg/imageio/internal/png"
	"github.com/rcimg/rcimg/imageio/internal/pnm"
	"github.com/rcimg/rcimg/imageio/internal/tiff"
	"github.com/rcimg/rcimg/imageio/internal/webp"
)

// Format is a kind of image file. Its value is the lower-case name that
// ParseFormat accepts; the zero value means "not chosen".
type Format string

// The formats that can be read and written.
const (
	PNG  Format = "png"
	JPEG Format = "jpeg"
	GIF  Format = "gif"
	BMP  Format = "bmp"
	TIFF Format = "tiff"
	WebP Format = "webp" // written lossless
	PPM  Format = "ppm"  // PBM and PGM files are read as this
	PAM  Format = "pam"
)

const formatNames = "png, jpeg, gif, bmp, tiff, webp, ppm or pam"

// ParseFormat returns the format with the given name or extension, such as
// "png", "JPG" or ".tif".
func ParseFormat(name string) (Format, error) {
	switch f := Format(strings.ToLower(strings.TrimPrefix(name, "."))); f {
	case PNG, JPEG, GIF, BMP, TIFF, WebP, PPM, PAM:
		return f, nil
	case "jpg", "jpe", "jfif":
		return JPEG, nil
	case "tif":
		return TIFF, nil
	case "pnm":
		return PPM, nil
	}
	return "", fmt.Errorf("cannot write the format %q: choose %s", name, formatNames)
}

// FormatOf returns the format that the extension of path names, in any letter case.
func FormatOf(path string) (Format, error) {
	ext := filepath.Ext(path)
	if len(ext) < 2 {
		return "", fmt.Errorf("%s: no extension to tell the format by: add one of %s", path, formatNames)
	}
	f, err := ParseFormat(ext[1:])
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return f, nil
}

// Extension returns the format's usual file extension, with its dot.
func (f Format) Extension() string {
	switch f {
	case JPEG:
		return ".jpg"
	case TIFF:
		return ".tif"
	}
	return "." + string(f)
}

// traits are how a format is read and written, and what it can hold.
type traits struct {
	name         string
	read         func(*codec.Reading) (*image.NRGBA, error)
	write        func(*codec.Writing) error
	maxSide      int
	flattens     bool // it has no transparency
	holdsProfile bool
}

// traits is for the declared formats only.
func (f Format) traits() traits {
	switch f {
	case PNG:
		return traits{name: "PNG", read: png.Read, write: png.Write, maxSide: math.MaxInt32, holdsProfile: true}
	case JPEG: // the format allows 65535, but libjpeg would not read it
		return traits{name: "JPEG", read: jpeg.Read, write: jpeg.Write, maxSide: 65500, flattens: true, holdsProfile: true}
	case GIF:
		return traits{name: "GIF", read: gif.Read, write: gif.Write, maxSide: math.MaxUint16}
	case BMP: // gobmp reads no more
		return traits{name: "BMP", read: bmp.Read, write: bmp.Write, maxSide: 46340}
	case TIFF:
		return traits{name: "TIFF", read: tiff.Read, write: tiff.Write, maxSide: math.MaxInt32, holdsProfile: true}
	case WebP: // likewise 16384, and libwebp
		return traits{name: "WebP", read: webp.Read, write: webp.Write, maxSide: 16383, holdsProfile: true}
	case PPM:
		return traits{name: "PPM", read: pnm.Read, write: pnm.WritePPM, maxSide: math.MaxInt32, flattens: true}
	}
	return traits{name: "PAM", read: pnm.Read, write: pnm.WritePAM, maxSide: math.MaxInt32}
}

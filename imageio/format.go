package imageio

import (
	"fmt"
	"path/filepath"
	"strings"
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

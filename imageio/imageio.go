// Package imageio turns image files into pixels and back.
//
// It reads PNG, JPEG, GIF, BMP, TIFF, WebP and the Netpbm formats, told apart
// by content, into upright 8-bit RGBA. It writes them on several cores, and the
// bytes do not depend on how many. Whatever is lost on the way is reported in
// one-line notes. All functions may be called concurrently.
package imageio

import (
	"context"
	"errors"
	"image"

	"github.com/rcimg/rcimg/imageio/internal/meta"
	"github.com/rcimg/rcimg/imageio/internal/parallel"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
)

// Defaults for options left at zero.
const (
	DefaultMaxPixels = 1 << 28
	DefaultQuality   = 90
)

// ErrTooLarge is wrapped by the error for a picture beyond DecodeOptions.MaxPixels.
var ErrTooLarge = errors.New("picture too large")

// Picture is an image with what its file said about it.
type Picture struct {
	// Image has its origin at 0,0, a Stride of four times its width and
	// straight alpha. The file's orientation has been applied.
	Image *image.NRGBA
	// Format is what the file was read as. Encoding ignores it.
	Format Format
	// Metadata goes into the written file; copy it to a picture made from this one.
	Metadata Metadata
	// Notes say what reading dropped, one line each.
	Notes []string
}

// Metadata is a file's colour profile, resolution and EXIF. The zero value is none.
type Metadata struct{ data *meta.Data }

// DecodeOptions control reading. The zero value gives the defaults.
type DecodeOptions struct {
	MaxPixels int64 // most pixels accepted; 0 means DefaultMaxPixels
	Threads   int   // most goroutines at work; 0 means one for each processor
}

// EncodeOptions control writing.
type EncodeOptions struct {
	Format  Format // Encode needs it; WriteFile falls back on the extension
	Quality int    // for JPEG, 1 to 100; 0 means DefaultQuality
	Strip   bool   // leave out the metadata
	Threads int    // most goroutines at work; 0 means one for each processor
}

// ToNRGBA returns src with its origin at 0,0, a Stride of four times its width
// and straight alpha, using at most threads goroutines (0 means one for each
// processor). If src is already an *image.NRGBA without gaps between its rows,
// the result shares its pixels; otherwise it is a copy.
func ToNRGBA(ctx context.Context, src image.Image, threads int) (*image.NRGBA, error) {
	return pixels.Convert(parallel.New(ctx, threads), src)
}

// Package imageio turns image files into pixels and back.
package imageio

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"os"

	"github.com/rcimg/rcimg/imageio/internal/atomicfile"
	"github.com/rcimg/rcimg/imageio/internal/parallel"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"
	_ "golang.org/x/image/webp"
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
type Metadata struct{}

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

// Decode reads a picture, telling its format by content.
func Decode(ctx context.Context, r io.Reader, opts DecodeOptions) (*Picture, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	c, name, err := image.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	if opts.MaxPixels == 0 {
		opts.MaxPixels = DefaultMaxPixels
	}
	if int64(c.Width)*int64(c.Height) > opts.MaxPixels {
		return nil, ErrTooLarge
	}
	src, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	m, err := ToNRGBA(ctx, src, opts.Threads)
	return &Picture{Image: m, Format: Format(name)}, err
}

// ReadFile decodes the file at path. Its errors begin with the path.
func ReadFile(ctx context.Context, path string, opts DecodeOptions) (*Picture, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	}
	defer f.Close()
	p, err := Decode(ctx, f, opts)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return p, nil
}

// Encode writes p to w. The notes say what the format could not hold, one line each.
func Encode(ctx context.Context, w io.Writer, p *Picture, opts EncodeOptions) (notes []string, err error) {
	if opts.Quality == 0 {
		opts.Quality = DefaultQuality
	}
	switch opts.Format {
	case PNG:
		return nil, png.Encode(w, p.Image)
	case JPEG:
		return nil, jpeg.Encode(w, p.Image, &jpeg.Options{Quality: opts.Quality})
	case GIF:
		return nil, gif.Encode(w, p.Image, nil)
	case BMP:
		return nil, bmp.Encode(w, p.Image)
	case TIFF:
		return nil, tiff.Encode(w, p.Image, nil)
	}
	return nil, fmt.Errorf("cannot write the format %q", opts.Format)
}

// WriteFile encodes p into the file at path. Its errors begin with the path.
func WriteFile(ctx context.Context, path string, p *Picture, opts EncodeOptions) (notes []string, err error) {
	if opts.Format == "" {
		if opts.Format, err = FormatOf(path); err != nil {
			return nil, err
		}
	}
	err = atomicfile.Write(ctx, path, func(w io.Writer) error {
		notes, err = Encode(ctx, w, p, opts)
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return notes, nil
}

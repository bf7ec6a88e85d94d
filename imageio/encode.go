package imageio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/rcimg/rcimg/imageio/internal/atomicfile"
	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/parallel"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
)

// Encode writes p to w; p.Image may have any origin and stride. The notes say
// what the format could not hold, one line each. After an error w may have
// received part of a file.
func Encode(ctx context.Context, w io.Writer, p *Picture, opts EncodeOptions) (notes []string, err error) {
	t, err := check(p, opts)
	if err != nil {
		return nil, err
	}
	pool := parallel.New(ctx, opts.Threads)
	job := &codec.Writing{Out: cancellableWriter{ctx, w}, Pool: pool, Quality: cmp.Or(opts.Quality, DefaultQuality)}
	if job.Image, err = pixels.Convert(pool, p.Image); err != nil {
		return nil, err
	}
	if job.Opaque, err = pixels.Opaque(pool, job.Image); err != nil {
		return nil, err
	}
	if p.Metadata.data != nil && !opts.Strip {
		job.Meta = *p.Metadata.data
	}
	if !job.Opaque && t.flattens {
		job.Notes.Add("transparency flattened onto white: %s has no alpha channel", t.name)
	}
	if job.Meta.ProfileMatters() && !t.holdsProfile {
		job.Notes.Add("colour profile dropped, so colours may look different: PNG, JPEG, TIFF and WebP keep it")
	}
	if what := job.Meta.Dropped(); what != "" {
		job.Notes.Add("%s metadata dropped, with any captions, keywords and credits in it", what)
	}
	if err := t.write(job); err != nil {
		return nil, err
	}
	return job.Notes, nil
}

// WriteFile encodes p into the file at path. Its errors begin with the path.
//
// The file is written beside its target and then renamed, so a failure or a
// cancelled ctx leaves the old file whole and nothing else behind. A replaced
// file keeps its permissions, and a symbolic link is followed. A device or a
// pipe, such as /dev/stdout, is written directly. Folders are not created.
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

// check returns the traits of the format asked for, if p can be written in it.
func check(p *Picture, opts EncodeOptions) (t traits, err error) {
	if opts.Format == "" {
		return t, errors.New("no format given: choose " + formatNames)
	}
	format, err := ParseFormat(string(opts.Format))
	if err != nil {
		return t, err
	}
	if opts.Quality < 0 || opts.Quality > 100 {
		return t, fmt.Errorf("the quality is %d: choose 1 to 100", opts.Quality)
	}
	if p == nil || p.Image == nil || p.Image.Rect.Empty() {
		return t, errors.New("the picture is empty: a file needs at least one pixel")
	}
	t, m := format.traits(), p.Image
	width, height := m.Rect.Dx(), m.Rect.Dy()
	if m.Stride/4 < width || int64(len(m.Pix)) < int64(height-1)*int64(m.Stride)+4*int64(width) {
		return t, fmt.Errorf("the image's Pix and Stride are too small for %dx%d pixels", width, height)
	}
	if max(width, height) > t.maxSide {
		return t, fmt.Errorf("%dx%d is too large for %s, which holds %d pixels a side: write PNG or TIFF", width, height, t.name, t.maxSide)
	}
	return t, nil
}

// A cancellableWriter stops encoders that know nothing of contexts.
type cancellableWriter struct {
	ctx context.Context
	w   io.Writer
}

func (c cancellableWriter) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(p)
}

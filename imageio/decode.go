package imageio

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"math"
	"os"

	"github.com/rcimg/rcimg/imageio/internal/atomicfile"
	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/parallel"
	"github.com/rcimg/rcimg/imageio/internal/pixels"
	"github.com/rcimg/rcimg/internal/hugepage"
)

// headSize is how much of a file is looked at before the rest is read.
const headSize = 256 << 10

// Decode reads r to its end and returns the picture in it. A picture beyond
// the pixel limit is refused from its header. Cancelling ctx stops the work,
// but cannot interrupt a Read that is waiting.
func Decode(ctx context.Context, r io.Reader, opts DecodeOptions) (*Picture, error) {
	if opts.MaxPixels < 0 {
		return nil, fmt.Errorf("the pixel limit is %d: it must be positive, or 0 for the default", opts.MaxPixels)
	}
	d := decoder{pool: parallel.New(ctx, opts.Threads), limit: cmp.Or(opts.MaxPixels, DefaultMaxPixels)}
	data, err := d.load(r)
	if err != nil {
		return nil, err
	}
	p, err := d.decode(data)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	codec.Reclaim(p.Image.Rect.Dx(), p.Image.Rect.Dy())
	return p, nil
}

// ReadFile decodes the file at path. Its errors begin with the path.
func ReadFile(ctx context.Context, path string, opts DecodeOptions) (*Picture, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, atomicfile.Cause(err))
	}
	defer f.Close()
	p, err := Decode(ctx, f, opts)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, atomicfile.Cause(err))
	}
	return p, nil
}

type decoder struct {
	pool   parallel.Pool
	limit  int64
	format Format
}

// load reads the whole file, unless its head shows that it will be refused.
func (d *decoder) load(r io.Reader) ([]byte, error) {
	src := codec.Cancellable(d.pool, r)
	start, err := io.ReadAll(io.LimitReader(src, headSize))
	if err != nil {
		return nil, err
	}
	if d.format, err = head(start).format(); err != nil || len(start) < headSize {
		return start, err
	}
	if _, err := d.read(&codec.Reading{Data: start, Admit: func(width, height int64) error {
		return cmp.Or(d.admit(width, height), io.EOF) // the size is all that is wanted
	}}); errors.Is(err, ErrTooLarge) {
		return nil, err
	}
	src = io.MultiReader(bytes.NewReader(start), src)
	if f, ok := r.(fs.File); ok {
		// Room for the whole file saves copying it. The bound is for sparse files and the like.
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() && info.Size() < min(math.MaxInt/2, 1<<32) {
			all := bytes.NewBuffer(hugepage.Make(int(info.Size()) + bytes.MinRead)[:0])
			_, err := all.ReadFrom(src)
			return all.Bytes(), err
		}
	}
	return io.ReadAll(src)
}

func (d *decoder) admit(width, height int64) error {
	if width < 1 || height < 1 {
		return fmt.Errorf("its size is given as %dx%d", width, height)
	}
	// Whatever the limit, sizes in bytes must fit an int, and be ones that make could serve.
	limit := min(d.limit, math.MaxInt/16, 1<<36)
	if width > limit/height || max(width, height) > math.MaxInt32 {
		return fmt.Errorf("%w: %dx%d is over the limit of %d pixels", ErrTooLarge, width, height, limit)
	}
	return nil
}

// read runs the format's reader, whose libraries may panic on a damaged file.
func (d *decoder) read(r *codec.Reading) (m *image.NRGBA, err error) {
	r.Pool = d.pool
	err = parallel.Guard(func() (err error) {
		m, err = d.format.traits().read(r)
		return err
	})
	return m, err
}

func (d *decoder) decode(data []byte) (*Picture, error) {
	r := &codec.Reading{Data: data, Admit: d.admit}
	m, err := d.read(r)
	if err != nil {
		return nil, d.explain(err)
	}
	if r.Data = nil; r.Meta.Orientation > 1 {
		codec.Reclaim(m.Rect.Dx(), m.Rect.Dy())
		if m, err = pixels.Orient(d.pool, m, r.Meta.Orientation); err != nil {
			return nil, err
		}
	}
	kept := r.Meta
	kept.Upright()
	if kept.Profile != nil && !kept.ProfileIsRGB() {
		kept.Profile = nil
		r.Notes.Add("colour profile dropped: it is not a sound RGB profile")
	}
	return &Picture{Image: m, Format: d.format, Metadata: Metadata{&kept}, Notes: r.Notes}, nil
}

// explain words a reader's error for the user.
func (d *decoder) explain(err error) error {
	if _, ok := errors.AsType[codec.Unsupported](err); ok || errors.Is(err, ErrTooLarge) {
		return err
	}
	name := d.format.traits().name
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("damaged %s file: it ends before the picture does; get a whole copy", name)
	}
	return fmt.Errorf("damaged %s file: %w; get a sound copy, or save it again from a program that opens it", name, err)
}

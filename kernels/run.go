package kernels

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/value"
)

// RunOptions concern one image. The zero value gives the defaults.
type RunOptions struct {
	With []image.Image // src2, src3 and so on
	// Size is that of the output of Apply, if it is not to be the input's.
	Size image.Point
	// Into receives the output, and is returned. It must have the output's size,
	// and may be an input. After an error its contents are undefined.
	Into *image.NRGBA
	// Consume lets the kernel change the first input, and the output share its
	// memory. Unless the kernel is a pure pixel function, that spares a copy.
	Consume bool
	// Out, if not nil, takes the place of Options.Out.
	Out io.Writer
	// Progress is called as each pass advances, by one goroutine at a time.
	Progress func(rowsDone, rows int)
	// Stats, if not nil, is filled in.
	Stats *Stats
}

// Stats say how one image was made.
type Stats struct {
	Engines []string      // in order of first use
	Compile time.Duration // making machine code; zero once it is kept
	Run     time.Duration // all the rest
}

// Apply runs the kernel on src, which it leaves unchanged, as it does o.With.
// The top left pixel of each is at 0,0 for the kernel, as it is in a new output.
func (k *Kernel) Apply(ctx context.Context, src image.Image, o RunOptions) (*image.NRGBA, error) {
	if src == nil {
		return nil, errors.New("the input is nil: use Render for a kernel without one")
	}
	return k.produce(ctx, src, o)
}

// Render runs the kernel on an opaque black image of the given size.
func (k *Kernel) Render(ctx context.Context, width, height int, o RunOptions) (*image.NRGBA, error) {
	o.Size = image.Pt(width, height)
	return k.produce(ctx, nil, o)
}

// run is the making of one image.
type run struct {
	RunOptions
	kernel  *Kernel
	runtime *host.Runtime
	entry   value.Value
	src     image.Image // nil when rendering
	with    []value.Value
	size    image.Point // of the output, unless main chooses another
}

func (k *Kernel) produce(ctx context.Context, src image.Image, o RunOptions) (out *image.NRGBA, err error) {
	start := time.Now()
	err = k.start(ctx, src, o, func(r *run) error {
		work := r.mapPixels
		if k.isMain {
			work = r.callMain
		}
		result, err := work()
		if err == nil {
			out, err = r.deliver(result)
		}
		if o.Stats != nil {
			stats := r.runtime.Engine().Stats()
			*o.Stats = Stats{Compile: stats.Compile, Run: time.Since(start) - stats.Compile}
			for _, kind := range stats.Used {
				o.Stats.Engines = append(o.Stats.Engines, kind.String())
			}
		}
		return err
	})
	return out, err
}

// start calls work with a run that is ready to begin, and explains its error.
func (k *Kernel) start(ctx context.Context, src image.Image, o RunOptions, work func(*run) error) error {
	r := &run{RunOptions: o, kernel: k, entry: k.entry, src: src, size: o.Size}
	if src != nil && o.Size == (image.Point{}) {
		r.size = src.Bounds().Size()
	}
	if r.size.X < 1 || r.size.Y < 1 {
		return fmt.Errorf("cannot make a picture of %dx%d: each side must be at least 1", r.size.X, r.size.Y)
	}
	options := k.options
	options.Engine.Progress = o.Progress
	if o.Out != nil {
		options.Out = o.Out
	}
	if k.pure {
		r.runtime = host.New(options) // for its budget and engine alone
		r.runtime.Budget().Include(k.runtime.Budget())
	} else {
		var copies []value.Value
		r.runtime, copies = k.runtime.CloneWith(ctx, options, k.entry)
		r.entry = copies[0]
	}
	return public(r.runtime.Run(ctx, func() error {
		err := r.runtime.Budget().AffordImage(r.size.X, r.size.Y)
		if err == nil {
			err = r.admitWith(options.Engine)
		}
		if err == nil {
			r.runtime.Announce(ctx)
			err = withoutQuit(work(r))
		}
		if k.pure {
			return k.runtime.Explain(err)
		}
		return err
	}))
}

func (r *run) admitWith(options engine.Options) error {
	for _, m := range r.With {
		input, err := r.admit(m, false)
		if err != nil {
			return err
		}
		r.with = append(r.with, input)
		options.With = append(options.With, input.Image())
	}
	r.runtime.SetEngine(options)
	return nil
}

// input returns the first input, as an image that the kernel may have.
func (r *run) input() (value.Value, error) {
	switch {
	case r.src != nil:
		return r.admit(r.src, r.Consume)
	case !r.kernel.isMain && !r.kernel.names("src") && r.kernel.options.Engine.Edge != engine.Transparent:
		// The edge rule makes one row do for all, and nothing can tell.
		return r.black(image.Pt(r.size.X, 1))
	}
	return r.black(r.size)
}

func (r *run) mapPixels() (dst value.Value, err error) {
	src, err := r.input()
	if err != nil {
		return dst, err
	}
	if r.writesInto(append(r.with, src)) && r.Into.Rect.Size() == r.size {
		dst = imageValue(r.Into)
	} else if dst, err = r.newImage(r.size); err != nil {
		return dst, err
	}
	return dst, r.runtime.Engine().MapPixels(r.entry.Func(), dst.Image(), src.Image())
}

func (r *run) callMain() (result value.Value, err error) {
	src, dst, err := r.mainImages()
	if err != nil {
		return result, err
	}
	if inputs := append(slices.Clip(r.with), src, dst); r.writesInto(slices.DeleteFunc(inputs, isUnset)) && (src.Kind != value.Unset || dst.Kind != value.Unset) {
		r.runtime.Engine().Offer(imageValue(r.Into).Image())
	}
	main := r.entry.Func()
	args := make([]value.Value, main.Arity())
	for i, p := range main.Params[:len(args)] {
		switch name := strings.ToLower(p.Name); name {
		case "src":
			args[i] = src
		case "dst":
			args[i] = dst
		case "width":
			args[i] = side(p, r.size.X)
		case "height":
			args[i] = side(p, r.size.Y)
		default:
			n := inputNumber(name)
			if n-2 >= len(r.with) {
				return result, faultAt(p.Pos, "there is no image for %s", name).Mend("give each further input with --with")
			}
			args[i] = r.with[n-2]
		}
	}
	if result, err = r.runtime.Apply(r.runtime.Budget().Context(), r.entry, args...); err != nil {
		return result, err
	}
	for _, candidate := range []value.Value{result, dst, src} {
		if candidate.Kind == value.Image {
			return candidate, r.checkResult(sizeOf(candidate))
		}
	}
	if result, err = r.input(); err != nil {
		return result, err
	}
	return result, r.checkResult(sizeOf(result))
}

// mainImages makes those of src and dst that main names; the others are unset.
func (r *run) mainImages() (src, dst value.Value, err error) {
	wantsSrc, wantsDst := r.kernel.names("src"), r.kernel.names("dst")
	if wantsSrc || wantsDst {
		src, err = r.input()
	}
	switch {
	case err != nil || !wantsDst:
		return src, dst, err
	case !wantsSrc && sizeOf(src) == r.size:
		return value.Value{}, src, nil
	}
	dst, err = r.copyOf(src.Image().NRGBA(), r.size)
	return src, dst, err
}

func isUnset(v value.Value) bool { return v.Kind == value.Unset }

func side(p value.Param, n int) value.Value {
	if p.Types.Has(value.Decimal) && !p.Types.Has(value.Integer) {
		return value.NewDecimal(float64(n))
	}
	return value.NewInteger(int32(n))
}

func (r *run) checkResult(size image.Point) error {
	at := r.entry.Func().Spec.Pos
	switch {
	case size.X == 0 || size.Y == 0:
		return faultAt(at, "main gave an image without a whole row of pixels").Mend("return an image of at least 1x1")
	case r.src != nil && r.Size != (image.Point{}) && size != r.Size:
		return faultAt(at, "main gave an image of %dx%d, not the %dx%d asked for", size.X, size.Y, r.Size.X, r.Size.Y).
			Mend("leave out --size; to scale a picture, use the resize kernel with --set width=%d", r.Size.X)
	}
	return nil
}

// deliver hands the result over, and lets the engine reuse the run's other images.
func (r *run) deliver(result value.Value) (*image.NRGBA, error) {
	out := result.Image().NRGBA()
	if r.Into == nil {
		r.runtime.Engine().Release(result.Image(), true)
		return out, nil
	}
	if have, want := r.Into.Rect.Size(), out.Rect.Size(); have != want {
		return nil, fmt.Errorf("the output is %dx%d, but Into is %dx%d", want.X, want.Y, have.X, have.Y)
	}
	if &out.Pix[0] != &r.Into.Pix[0] || out.Stride != r.Into.Stride {
		if err := r.copyPixels(r.Into, out); err != nil {
			return nil, err
		}
	}
	r.runtime.Engine().Release(result.Image(), false)
	return r.Into, nil
}

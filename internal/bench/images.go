package bench

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/disintegration/imaging"
	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/kernels"
)

// The names of the rivals in a Result.
const (
	Go      = "go"
	Imaging = "imaging"
	Gonum   = "gonum"
)

// Result is how fast each contender did one kernel's work.
type Result struct {
	Kernel  string  `json:"kernel"`
	Unit    string  `json:"unit"` // of the speeds
	Rivals  []Speed `json:"rivals,omitempty"`
	Engines []Speed `json:"engines"`
}

// Speed is one contender's best run.
type Speed struct {
	Name    string  `json:"name"`
	Rate    float64 `json:"rate,omitempty"`
	Seconds float64 `json:"seconds,omitempty"`
	Pixels  int     `json:"pixels,omitempty"` // of the input; fewer for a slow engine
	// Ratios hold an engine's rate over that of each rival, or over the first
	// engine's if there are no rivals.
	Ratios  map[string]float64 `json:"ratios,omitempty"`
	Refused string             `json:"refused,omitempty"` // why the engine cannot run the kernel
}

func (r *Result) fillRatios() {
	against := r.Rivals
	if len(against) == 0 {
		against = r.Engines[:1]
	}
	for i, e := range r.Engines {
		r.Engines[i].Ratios = map[string]float64{}
		for _, rival := range against {
			if e.Rate > 0 && rival.Rate > 0 {
				r.Engines[i].Ratios[rival.Name] = e.Rate / rival.Rate
			}
		}
	}
}

// Session is what the measurements of one run share. All of them use GOMAXPROCS cores.
type Session struct {
	Src      *image.NRGBA
	With     []image.Image // if empty, kernels get one made-up second input
	Engines  []engine.Kind
	Options  kernels.Options // but for Engine
	Patience time.Duration   // time to spend on each contender

	full *inputs
}

// inputs are the pictures of one size that contenders read.
type inputs struct {
	src, spare *image.NRGBA // a kernel may spoil spare, which is then made anew
	with       []image.Image
	madeUp     bool // the user gave no further input
}

func (s *Session) inputs(size image.Point) *inputs {
	full := size == s.Src.Rect.Size()
	if full && s.full != nil {
		return s.full
	}
	in := &inputs{src: s.Src, spare: image.NewNRGBA(image.Rectangle{Max: size}), with: s.With}
	if len(in.with) == 0 {
		in.with, in.madeUp = []image.Image{Scene(size, 2)}, true
	}
	if full {
		s.full = in
	} else {
		in.src = imaging.Resize(s.Src, size.X, size.Y, imaging.NearestNeighbor)
	}
	return in
}

func (in *inputs) refresh() error {
	copy(in.spare.Pix, in.src.Pix)
	return nil
}

// work runs a kernel once, and returns the picture and the Work of drawing it again in place.
func (in *inputs) work(ctx context.Context, source *kernels.Source, k *kernels.Kernel) (Work, *image.NRGBA, error) {
	with := in.with
	if in.madeUp && !strings.Contains(strings.ToLower(source.Text()), "src2") {
		with = nil // or the time would include copying it
	}
	out, err := k.Apply(ctx, in.src, kernels.RunOptions{With: with})
	return Work{in.refresh, func() error {
		_, err := k.Apply(ctx, in.spare, kernels.RunOptions{With: with, Into: out, Consume: true})
		return err
	}}, out, err
}

// Work returns the work of one engine on a kernel, and the picture that it fills.
func (s *Session) Work(ctx context.Context, source *kernels.Source, set map[string]string, kind engine.Kind) (Work, *image.NRGBA, error) {
	k, err := s.compile(ctx, source, set, kind)
	if err != nil {
		return Work{}, nil, err
	}
	return s.inputs(s.Src.Rect.Size()).work(ctx, source, k)
}

func (s *Session) compile(ctx context.Context, source *kernels.Source, set map[string]string, kind engine.Kind) (*kernels.Kernel, error) {
	o := s.Options
	o.Engine = kind.String()
	if set != nil {
		o.Set = set
	}
	return source.Compile(ctx, o)
}

// Image measures a kernel beside its rivals, which may be the zero value. It is
// an error if a rival's picture is further off than its tolerance, or if an
// engine's differs at all from another's.
func (s *Session) Image(ctx context.Context, source *kernels.Source, rivals Rivals) (Result, error) {
	t := trial{Session: s, source: source, rivals: rivals}
	result := Result{Kernel: source.Name, Unit: "megapixels/s"}
	var err error
	if t.reference, err = s.compile(ctx, source, rivals.Set, engine.Auto); err != nil {
		return result, err
	}
	for _, kind := range s.Engines {
		speed, err := t.engine(ctx, kind)
		if refusal, ok := errors.AsType[refusal](err); ok && len(s.Engines) > 1 {
			speed, err = Speed{Name: kind.String(), Refused: refusal.Error()}, nil
		}
		if err != nil {
			return result, err
		}
		result.Engines = append(result.Engines, speed)
	}
	if rivals.Go != nil {
		result.Rivals, err = t.others(ctx)
	}
	result.fillRatios()
	return result, err
}

// trial is the measuring of one kernel.
type trial struct {
	*Session
	source    *kernels.Source
	rivals    Rivals
	reference *kernels.Kernel // on the engine that users get
	full      *image.NRGBA    // its picture at full size, once drawn
	last      *inputs         // those of the engine measured last
}

// refusal is an engine's error on a kernel that runs when no engine is named.
type refusal struct{ error }

func (r refusal) Unwrap() error { return r.error }

func (t *trial) expected(ctx context.Context, in *inputs) (*image.NRGBA, error) {
	if in.src == t.Src && t.full != nil {
		return t.full, nil
	}
	m, err := t.reference.Apply(ctx, in.src, kernels.RunOptions{With: in.with})
	if in.src == t.Src {
		t.full = m
	}
	return m, err
}

func (t *trial) engine(ctx context.Context, kind engine.Kind) (Speed, error) {
	k, err := t.compile(ctx, t.source, t.rivals.Set, kind)
	if err != nil {
		return Speed{}, refusal{err}
	}
	size := t.Src.Rect.Size()
	if kind == engine.Interp || kind == engine.Scalar {
		size = t.affordable(ctx, k)
	}
	in := t.inputs(size)
	t.last = in
	want, err := t.expected(ctx, in)
	if err != nil {
		return Speed{}, err
	}
	work, got, err := in.work(ctx, t.source, k)
	if err != nil && ctx.Err() == nil {
		return Speed{}, refusal{err}
	}
	speed, err := t.speed(ctx, kind.String(), work, size)
	if err == nil && !slices.Equal(got.Pix, want.Pix) {
		err = fmt.Errorf("%s: the %s engine draws another picture than the default one", t.source.Name, kind)
	}
	return speed, err
}

// affordable returns a size at which a slow engine takes about a third of the
// session's patience: the full one if the kernel will not run on less.
func (t *trial) affordable(ctx context.Context, k *kernels.Kernel) image.Point {
	const probePixels = 4000
	full := t.Src.Rect.Size()
	shrunk := func(pixels float64) image.Point {
		scale := min(math.Sqrt(pixels/float64(full.X*full.Y)), 1)
		return image.Pt(int(math.Ceil(scale*float64(full.X))), int(math.Ceil(scale*float64(full.Y))))
	}
	in, start := t.inputs(shrunk(probePixels)), time.Now()
	if _, _, err := in.work(ctx, t.source, k); err != nil {
		return full
	}
	return shrunk(probePixels * max(t.Patience.Seconds()/3/max(time.Since(start).Seconds(), 1e-6), 1))
}

func (s *Session) speed(ctx context.Context, name string, work Work, size image.Point) (Speed, error) {
	best, err := work.Best(ctx, s.Patience)
	pixels := size.X * size.Y
	return Speed{Name: name, Rate: float64(pixels) / 1e6 / best.Seconds(), Seconds: best.Seconds(), Pixels: pixels}, err
}

func (t *trial) others(ctx context.Context) (speeds []Speed, err error) {
	in := t.last
	if len(engine.Available()) > 1 { // else the full picture would take minutes
		in = t.inputs(t.Src.Rect.Size())
	}
	want, err := t.expected(ctx, in)
	if err != nil {
		return nil, err
	}
	j := &job{Dst: image.NewNRGBA(want.Rect), Src: in.spare, With: in.with[0].(*image.NRGBA)}
	measure := func(name string, margin int, run func()) error {
		speed, err := t.speed(ctx, name, Infallible(in.refresh, run), in.src.Rect.Size())
		if err != nil {
			return err
		}
		speeds = append(speeds, speed)
		if j.Dst.Rect != want.Rect {
			return fmt.Errorf("%s: the picture is %v, and %s's is %v", t.source.Name, want.Rect.Size(), name, j.Dst.Rect.Size())
		}
		if d, at := Distance(j.Dst, want, margin); d > t.rivals.Tolerance {
			return fmt.Errorf("%s: pixel %d,%d is %d levels from %s's, and at most %d are allowed", t.source.Name, at.X, at.Y, d, name, t.rivals.Tolerance)
		}
		return nil
	}
	err = measure(Go, 0, func() { t.rivals.Go(j) })
	// Most of imaging's filters take no account of alpha, so they draw another picture.
	if err == nil && t.rivals.Imaging != nil && in.src.Opaque() {
		err = measure(Imaging, t.rivals.Margin, func() { j.Dst = t.rivals.Imaging(j.Src, j.With) })
	}
	return speeds, err
}

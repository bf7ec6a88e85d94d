package inspect

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"strconv"
	"strings"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/value"
)

const (
	// DefaultLines is a length of trace that one can still read.
	DefaultLines = 500
	// maxUnlisted is how many instructions of a pass may run past the end of the listing.
	// It keeps the trace of an endless loop to a second or two.
	maxUnlisted = 5_000_000
	maxPasses   = 16 // that are followed, when the length is bounded
	maxIndent   = 12
)

// Trace writes each instruction that runs for one pixel, in each pass that has that
// pixel, and then the output's pixel. It lists at most lines instructions of a pass;
// 0 is no limit.
func Trace(ctx context.Context, w io.Writer, subject Subject, at image.Point, lines int) error {
	t := &tracer{probe: probe{Subject: subject}, out: printer{w: w}, at: at, lines: lines}
	t.beforePass = t.follow
	if err := t.compile(ctx); err != nil {
		return err
	}
	t.isMain = t.body.Get("main").Kind.IsFunction()
	for {
		t.passes = 0
		picture, err := t.run(ctx, t)
		switch {
		case errors.Is(err, errTraced) && t.isMain:
			continue
		case errors.Is(err, errTraced):
			return t.out.err
		case err != nil:
			return err
		}
		return cmp.Or(t.finish(picture), t.out.err)
	}
}

// errTraced ends a run in which there is no more to see, or whose state a trace has changed.
var errTraced = errors.New("traced")

type tracer struct {
	probe
	out    printer
	at     image.Point
	lines  int
	isMain bool

	passes, done int // passes met in this run, and dealt with in any
	following    bool
	steps        int    // in this pass
	file         string // of the last line listed
}

// Write shows what the kernel prints while a listed instruction runs.
func (t *tracer) Write(p []byte) (int, error) {
	if t.following && t.listing() {
		t.out.printf("%.2000s", p)
	}
	return len(p), nil
}

func (t *tracer) listing() bool { return t.lines == 0 || t.steps < t.lines }

func (t *tracer) follow(p pass) error {
	if t.following {
		return nil // the pixel itself maps a picture
	}
	if t.passes++; t.passes <= t.done || t.lines > 0 && t.passes > maxPasses {
		return nil
	}
	t.done, t.steps = t.passes, 0
	title, size := nameOf(p.fn), image.Pt(p.dst.Width(), p.dst.Height())
	if t.isMain {
		title = fmt.Sprintf("pass %d, %s,", t.passes, title)
	}
	switch inside := t.at.In(image.Rectangle{Max: size}); {
	case !inside && t.isMain:
		t.out.printf("%s makes %dx%d pixels, so not this one\n\n", title, size.X, size.Y)
		return nil
	case !inside:
		return t.outside(size)
	}
	pixel, err := p.engine.Trace(p.fn, p.dst, p.src, t.at, func(arguments []engine.Change) {
		t.following, t.file = true, t.place(1).File
		t.out.printf("%s\n", strings.TrimSuffix(fmt.Sprintf("%s at %d,%d with %s", title, t.at.X, t.at.Y, changes(arguments)), " with "))
		t.row("line", "T", "instruction", "changed")
	}, t.step)
	if t.following = false; t.lines > 0 && t.steps > t.lines {
		t.out.printf("... and %d more instructions; --lines sets how many are listed\n", t.steps-t.lines)
	}
	if err != nil {
		return err
	}
	t.result("result", uint8(pixel>>16), uint8(pixel>>8), uint8(pixel), uint8(pixel>>24))
	if t.isMain {
		if t.out.printf("\n"); engine.Pure(p.fn) {
			return nil
		}
	}
	stop := value.Errorf(value.LimitError, "traced", "traced") // which no try catches
	stop.Cause = errTraced
	return stop
}

func (t *tracer) step(s engine.Step) error {
	if t.listing() {
		flag := "-"
		if s.T {
			flag = "T"
		}
		place := t.place(s.Pos)
		if place.File != t.file && place.File != "" {
			t.file = place.File
			t.out.printf("in %s\n", t.file)
		}
		t.row(strconv.Itoa(place.Line), flag, strings.Repeat("  ", min(s.Depth, maxIndent))+s.Text(), changes(s.Changes()))
	}
	if t.steps++; t.lines > 0 && t.steps-t.lines >= maxUnlisted {
		return value.Errorf(value.LimitError, "endless", "the trace gave up after %d instructions", t.steps).At(s.Pos).
			Mend("check that this loop ends; --lines 0 follows it to the end")
	}
	return t.out.err
}

func (t *tracer) row(line, flag, instruction, changed string) {
	t.out.printf("%s\n", strings.TrimRight(fmt.Sprintf("%4s  %s  %-24s  %s", line, flag, instruction, changed), " "))
}

func changes(list []engine.Change) string {
	var parts []string
	for _, c := range list {
		parts = append(parts, c.Name+": "+describe(c))
	}
	return strings.Join(parts, "  ")
}

func describe(c engine.Change) string {
	switch v := c.Value; {
	case v.Kind == value.Image:
		return fmt.Sprintf("image %dx%d", v.Image().Width(), v.Image().Height())
	case v.Kind == value.Integer && (c.IsPixel || v.Int() >= 1<<24 || v.Int() < -1<<16):
		return fmt.Sprintf("%d (#%08X)", v.Int(), uint32(v.Int()))
	}
	return mold.Clip(c.Value, 40)
}

func (t *tracer) result(label string, r, g, b, a uint8) {
	t.out.printf("%s  r %d  g %d  b %d  a %d\n", label, r, g, b, a)
}

func (t *tracer) outside(size image.Point) error {
	return value.Errorf(value.LimitError, "out-of-range", "the pixel %d,%d is outside the %dx%d picture", t.at.X, t.at.Y, size.X, size.Y).
		Mend("x and y count from 0")
}

// finish ends the trace of a kernel with main.
func (t *tracer) finish(picture *image.NRGBA) error {
	if !t.at.In(picture.Rect) {
		return t.explain(t.outside(picture.Rect.Size()))
	}
	switch {
	case t.passes == 0:
		t.out.printf("main calls no map-pixels, so no instructions belong to one pixel; use print or ?? in it\n")
	case t.passes > t.done:
		t.out.printf("... and %d more passes; --lines 0 lists them all\n", t.passes-t.done)
	}
	c := picture.NRGBAAt(t.at.X, t.at.Y)
	t.result("output", c.R, c.G, c.B, c.A)
	return nil
}

package main

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"os"
	"time"

	"github.com/rcimg/rcimg/internal/bench"
	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/kernels"
)

func seconds(x float64) time.Duration { return time.Duration(x * float64(time.Second)) }

// timeKernel returns a library kernel's best time, and its picture.
func (s *suite) timeKernel(ctx context.Context, session *bench.Session, name string, kind engine.Kind) (time.Duration, *image.NRGBA, error) {
	source, err := kernels.Lookup(name)
	if err != nil {
		return 0, nil, err
	}
	work, picture, err := session.Work(ctx, source, nil, kind)
	if err != nil {
		return 0, nil, err
	}
	took, err := work.Best(ctx, s.patience)
	return took, picture, err
}

func (s *suite) halide(ctx context.Context) error {
	python := s.find(ctx, "python3-halide and python3-numpy", []string{"python3", "/usr/bin/python3"}, "-c", "import halide, numpy")
	if python == "" {
		return nil
	}
	script, err := s.unpack("pipelines.py")
	if err != nil {
		return err
	}
	size := s.sizeOr(4000, 3000)
	src := bench.Scene(size, 1)
	if err := s.againstHalide(ctx, python, script, src, "opaque"); err != nil {
		return err
	}
	// Only here is the arithmetic the same: on an opaque picture rcimg leaves out the weighting.
	for i := 3; i < len(src.Pix); i += 4 {
		src.Pix[i] = src.Pix[i-1] | 0x80
	}
	return s.againstHalide(ctx, python, script, src, "translucent")
}

func (s *suite) againstHalide(ctx context.Context, python, script string, src *image.NRGBA, sort string) error {
	size, session := src.Rect.Size(), &bench.Session{Src: src}
	if err := os.WriteFile(s.path("in.raw"), session.Src.Pix, 0o600); err != nil {
		return err
	}
	rows := [][]string{{"Kernel", "Engine", "rcimg", "Halide", "rcimg / Halide", "Halide's compiling"}}
	for _, name := range []string{"sepia", "sharpen", "blur"} {
		for _, kind := range engine.Available() {
			if kind == engine.Interp || kind == engine.Scalar {
				continue
			}
			ours, picture, err := s.timeKernel(ctx, session, name, kind)
			if err != nil {
				return err
			}
			text, err := output(ctx, python, script, name, kind.String(), fmt.Sprint(size.X), fmt.Sprint(size.Y), s.path("in.raw"), s.path("out.raw"))
			if err != nil {
				return err
			}
			var theirs, compiling float64
			if _, err := fmt.Sscan(text, &theirs, &compiling); err != nil {
				return fmt.Errorf("reading Halide's times: %w", err)
			}
			if pix, err := os.ReadFile(s.path("out.raw")); err != nil || !bytes.Equal(pix, picture.Pix) {
				return fmt.Errorf("%s: Halide draws another picture (%v)", name, err)
			}
			rows = append(rows, []string{name, kind.String(), milliseconds(ours), milliseconds(seconds(theirs)),
				ratio(ours, seconds(theirs)), milliseconds(seconds(compiling))})
		}
	}
	return s.print(fmt.Sprintf("The same %s pictures on each vector engine, %dx%d, in milliseconds:", sort, size.X, size.Y), rows)
}

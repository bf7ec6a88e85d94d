package main

import (
	"context"
	"fmt"
	"image"
	"strings"
	"time"

	"github.com/rcimg/rcimg/internal/baseline"
	"github.com/rcimg/rcimg/internal/bench"
	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/kernels"
)

// nativeEngines are all but the interpreter, which comes first.
func nativeEngines() []engine.Kind { return engine.Available()[1:] }

func (s *suite) copy(ctx context.Context) error {
	size := s.sizeOr(4000, 3000)
	src, j := bench.Scene(size, 1), &baseline.Job{Src: bench.Scene(size, 1), Dst: bench.Scene(size, 1)}
	// The input is written before each run, as it is for kernels.
	took, err := bench.Infallible(func() error { copy(j.Src.Pix, src.Pix); return nil }, j.Copy).Best(ctx, s.patience)
	if err != nil {
		return err
	}
	return s.print(fmt.Sprintf("Copying %dx%d:", size.X, size.Y), [][]string{{"Program", "ms"}, {"Go", milliseconds(took)}})
}

func (s *suite) threads(ctx context.Context) (err error) {
	size := s.sizeOr(2000, 1500)
	session := &bench.Session{Src: bench.Scene(size, 1)}
	rows := [][]string{{"Engine", "One thread", "Two threads", "Speed-up"}}
	for _, kind := range nativeEngines() {
		var took [2]time.Duration
		for i := range took {
			session.Options.Threads = i + 1
			if took[i], _, err = s.timeKernel(ctx, session, "mandelbrot", kind); err != nil {
				return err
			}
		}
		rows = append(rows, []string{kind.String(), milliseconds(took[0]), milliseconds(took[1]), ratio(took[0], took[1])})
	}
	return s.print(fmt.Sprintf("mandelbrot, %dx%d, in milliseconds:", size.X, size.Y), rows)
}

// longKernel has 20,000 instructions, each of which the picture depends on, with a branch in every ten.
func longKernel() (*kernels.Source, error) {
	var text strings.Builder
	text.WriteString("pixel: rebcode [r g b /local t] [\n")
	for i := range 2000 {
		fmt.Fprintf(&text, "set t r  mul.i t %d  add.i t g  lsr t 3  xor b t  gt.i b g  ift [add.i g %d]  add.i r b  and r 255\n", 2*i+3, i+1)
	}
	return kernels.Parse("20000-instructions.r", []byte(text.String()+"]"))
}

func (s *suite) compile(ctx context.Context) error {
	long, err := longKernel()
	if err != nil {
		return err
	}
	rows := [][]string{{"Kernel", "Load"}}
	for _, kind := range nativeEngines() {
		rows[0] = append(rows[0], kind.String())
	}
	for _, source := range append(kernels.Library(), long) {
		load, err := bench.Work{Run: func() error {
			_, err := source.Compile(ctx, kernels.Options{})
			return err
		}}.Best(ctx, s.patience/100)
		row := []string{source.Name, milliseconds(load)}
		for _, kind := range nativeEngines() {
			var took time.Duration
			if err == nil {
				took, err = compileTime(ctx, source, kind)
			}
			row = append(row, milliseconds(took))
		}
		if err != nil {
			return err
		}
		rows = append(rows, row)
	}
	return s.print("Running a kernel's body (Load), and making machine code for all its passes, in milliseconds:", rows)
}

// compileTime returns the best of a few fresh loads.
func compileTime(ctx context.Context, source *kernels.Source, kind engine.Kind) (best time.Duration, err error) {
	src := bench.Scene(image.Pt(128, 64), 1)
	rivals, _ := bench.RivalsOf(source.Name)
	for i := range 5 {
		k, err := source.Compile(ctx, kernels.Options{Engine: kind.String(), Set: rivals.Set})
		if err != nil {
			return 0, err
		}
		var stats kernels.Stats
		if _, err := k.Apply(ctx, src, kernels.RunOptions{With: []image.Image{src}, Stats: &stats}); err != nil {
			return 0, err
		}
		if i == 0 || stats.Compile < best {
			best = stats.Compile
		}
	}
	return best, nil
}

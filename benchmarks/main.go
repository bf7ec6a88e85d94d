// Benchmarks compares rcimg with other programs, and prints tables in Markdown.
// A program that is not installed is skipped with a message. From the
// repository:
//
//	go run ./benchmarks TABLE...
//
// "rcimg bench" compares the library with plain Go, and "go test -bench" here
// runs the same work for profiling.
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"image"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"time"
)

// suite is what the tables share.
type suite struct {
	out      io.Writer
	dir      string      // for files that last as long as the run
	size     image.Point // zero leaves it to each table
	photo    string
	patience time.Duration
}

type benchmark struct {
	name, purpose string
	run           func(*suite, context.Context) error
}

func benchmarks() []benchmark {
	return []benchmark{
		{"serial", "serial programs on each engine, beside Go, LuaJIT and the host language", (*suite).serial},
		{"files", "a blur from file to file, beside vips, ImageMagick and imaging, at 12 and 120 megapixels", (*suite).files},
		{"halide", "sepia, sharpen and blur, beside the same arithmetic in Halide", (*suite).halide},
		{"formulas", "formulas from file to file, beside G'MIC, ffmpeg and ImageMagick", (*suite).formulas},
		{"copy", "copying a picture on all cores, which bounds the simplest kernels", (*suite).copy},
		{"threads", "two threads against one", (*suite).threads},
		{"compile", "time to make machine code", (*suite).compile},
	}
}

func main() {
	s := suite{out: os.Stdout}
	if data := os.Getenv("RCIMG_TEST_DATA"); data != "" {
		s.photo = filepath.Join(data, "images", "photos", "canyon.jpg")
	}
	flag.StringVar(&s.photo, "photo", s.photo, "a photograph, which is tiled to the size needed; without one a scene is made up")
	flag.DurationVar(&s.patience, "time", time.Second, "repeat each measurement for about this long")
	flag.Func("size", "`WxH` of the pictures, in place of each table's own", func(text string) error {
		if _, err := fmt.Sscanf(text, "%dx%d", &s.size.X, &s.size.Y); err != nil || min(s.size.X, s.size.Y) < 32 {
			return fmt.Errorf("give a size such as 640x480, of at least 32x32")
		}
		return nil
	})
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "Usage: go run ./benchmarks [FLAG...] TABLE...")
		for _, b := range benchmarks() {
			fmt.Fprintf(os.Stderr, "  %-9s %s\n", b.name, b.purpose)
		}
		flag.PrintDefaults()
	}
	flag.Parse()
	chosen := slices.DeleteFunc(benchmarks(), func(b benchmark) bool { return !slices.Contains(flag.Args(), b.name) })
	if len(chosen) == 0 || len(chosen) != flag.NArg() {
		flag.Usage()
		os.Exit(2)
	}
	if err := s.run(chosen); err != nil {
		fmt.Fprintln(os.Stderr, "benchmarks:", err)
		os.Exit(1)
	}
}

func (s *suite) run(chosen []benchmark) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if s.dir, err = os.MkdirTemp("", "rcimg-benchmarks"); err != nil {
		return err
	}
	defer os.RemoveAll(s.dir)
	for _, b := range chosen {
		if err := b.run(s, ctx); err != nil {
			return fmt.Errorf("%s: %w", b.name, err)
		}
	}
	return nil
}

func (s *suite) sizeOr(width, height int) image.Point { return cmp.Or(s.size, image.Pt(width, height)) }

func (s *suite) path(name string) string { return filepath.Join(s.dir, name) }

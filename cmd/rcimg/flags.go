package main

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"os"
	"os/signal"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/rcimg/rcimg/imageio"
	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/spf13/cobra"
)

// parsedFlag is a flag whose text goes through a function, so that a bad value
// is a usage error before the command starts.
type parsedFlag[T any] struct {
	target     *T
	text, kind string
	parse      func(string) (T, error)
}

func (f *parsedFlag[T]) String() string { return f.text }
func (f *parsedFlag[T]) Type() string   { return f.kind }

func (f *parsedFlag[T]) Set(text string) (err error) {
	f.text = text
	*f.target, err = f.parse(text)
	return err
}

// addFlag adds a parsedFlag. The help shows kind as its argument. An empty
// preset leaves the target as it is.
func addFlag[T any](cmd *cobra.Command, target *T, name, kind, preset, usage string, parse func(string) (T, error)) {
	f := &parsedFlag[T]{target: target, kind: kind, parse: parse}
	if preset != "" {
		if err := f.Set(preset); err != nil {
			panic(err)
		}
	}
	cmd.Flags().Var(f, name, usage)
}

// offer makes the shell complete a flag with the given words.
func offer(cmd *cobra.Command, flag string, words ...string) {
	if err := cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)); err != nil {
		panic(err)
	}
}

// engineFlags say how to run rebcode.
type engineFlags struct {
	kind    engine.Kind
	threads int
	seed    int64
}

func (f *engineFlags) add(cmd *cobra.Command) {
	const maxThreads = 4096
	cmd.Flags().Int64Var(&f.seed, "seed", 0, "seed `N` for random numbers")
	addFlag(cmd, &f.kind, "engine", "NAME", "auto", "auto, interp, scalar, avx2, avx512 or neon", engine.Parse)
	offer(cmd, "engine", "auto", "interp", "scalar", "avx2", "avx512", "neon")
	addFlag(cmd, &f.threads, "threads", "N", "", "most cores to use (default all)", between(0, maxThreads))
}

// limitFlags bound a run.
type limitFlags struct {
	value.Limits
	timeout time.Duration
}

func (f *limitFlags) add(cmd *cobra.Command) {
	addFlag(cmd, &f.timeout, "timeout", "TIME", "", "stop after this long, such as 500ms, 10s or 2m", parseDuration)
	addFlag(cmd, &f.Steps, "max-steps", "N", "", "most loop turns and calls, for each pixel or else for the run", parseCount)
	addFlag(cmd, &f.Memory, "max-memory", "SIZE", "4GiB", "most memory for a run's images, series and code", parseBytes)
	addFlag(cmd, &f.Pixels, "max-pixels", "N", strconv.Itoa(imageio.DefaultMaxPixels), "most pixels in one image", parseCount)
}

// start returns a context that Ctrl-C and --timeout end.
func (f *limitFlags) start(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, release := interruptible(parent)
	ctx, cancel := f.timed(ctx)
	return ctx, func() { cancel(); release() }
}

// timed returns a context that --timeout ends.
func (f *limitFlags) timed(parent context.Context) (context.Context, context.CancelFunc) {
	if f.timeout == 0 {
		return context.WithCancel(parent)
	}
	return context.WithTimeout(parent, f.timeout)
}

// interruptible returns a context that Ctrl-C or a request to terminate ends,
// so that the command can tidy up. A second signal kills the process.
func interruptible(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(parent, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

// parseDuration also takes a bare number of seconds, as timeout(1) does.
func parseDuration(text string) (time.Duration, error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || d < 0 {
		return 0, errors.New("give a time such as 500ms, 10s or 2m")
	}
	return d, nil
}

// parseCount reads a whole number, also as 1,000,000, 1_000_000 or 1e6.
func parseCount(text string) (int64, error) {
	x, err := strconv.ParseFloat(strings.NewReplacer(",", "", "_", "").Replace(text), 64)
	if err != nil || x < 0 || x != math.Floor(x) || x >= math.MaxInt64 {
		return 0, errors.New("give a whole number such as 1000000, or 0 for no limit")
	}
	return int64(x), nil
}

func parseBytes(text string) (int64, error) {
	n, err := humanize.ParseBytes(text)
	if err != nil || n > math.MaxInt64 {
		return 0, errors.New("give a size such as 64MiB or 2GB, or 0 for no limit")
	}
	return int64(n), nil
}

// between returns a parser of whole numbers in a range.
func between(low, high int) func(string) (int, error) {
	return func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil || n < low || n > high {
			return 0, fmt.Errorf("give a whole number from %d to %d", low, high)
		}
		return n, nil
	}
}

// parsePoint reads two whole numbers of at least low, with x or a comma between.
func parsePoint(text string, low int) (image.Point, bool) {
	first, second, _ := strings.Cut(strings.NewReplacer("x", ",", "X", ",", "×", ",").Replace(text), ",")
	parse := between(low, math.MaxInt32)
	x, errX := parse(strings.TrimSpace(first))
	y, errY := parse(strings.TrimSpace(second))
	return image.Pt(x, y), errX == nil && errY == nil
}

func parseSize(text string) (image.Point, error) {
	size, ok := parsePoint(text, 1)
	if !ok {
		return size, errors.New("give a width and a height, such as 640x480")
	}
	return size, nil
}

func parseEdge(text string) (string, error) {
	_, err := engine.ParseEdge(text)
	return text, err
}

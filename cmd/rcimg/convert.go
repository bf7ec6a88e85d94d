package main

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/rcimg/rcimg/imageio"
	"github.com/rcimg/rcimg/kernels"
	"github.com/spf13/cobra"
)

// stdio stands for stdin or stdout in place of a file's name.
const stdio = "-"

// pictureFlags are those of the commands that write pictures.
type pictureFlags struct {
	kernelFlags
	encode       imageio.EncodeOptions
	size         image.Point
	stats, quiet bool
	emit         bool
}

func (f *pictureFlags) add(cmd *cobra.Command) {
	f.kernelFlags.add(cmd)
	cmd.Flags().StringArrayVar(&f.then, "then", nil, "run this `KERNEL` on the result; --set kernel.name=value picks one in a chain")
	addFlag(cmd, &f.encode.Format, "format", "NAME", "", "png, jpeg, gif, bmp, tiff, webp, ppm or pam (default by OUT's extension; png for stdout)", imageio.ParseFormat)
	offer(cmd, "format", "png", "jpeg", "gif", "bmp", "tiff", "webp", "ppm", "pam")
	addFlag(cmd, &f.encode.Quality, "quality", "N", strconv.Itoa(imageio.DefaultQuality), "for JPEG, from 1 to 100", between(1, 100))
	cmd.Flags().BoolVar(&f.stats, "stats", false, "print the time of each stage, and the engine used")
	cmd.Flags().BoolVarP(&f.quiet, "quiet", "q", false, "print no notices and no progress bar")
	cmd.Flags().BoolVar(&f.emit, "emit", false, "print the formula as a kernel file, and run nothing")
}

func (f *pictureFlags) printKernel(cmd *cobra.Command) error {
	if !hasFormula(cmd) {
		return usagef("--emit needs a formula from -e or --rpn; 'rcimg show' prints a library kernel")
	}
	if len(f.then) > 0 {
		return usagef("--emit prints the formula alone: leave out --then")
	}
	sources, err := f.sources(cmd, "", 0)
	if err != nil {
		return err
	}
	if _, err := f.settings(sources); err != nil {
		return err
	}
	_, err = io.WriteString(cmd.OutOrStdout(), sources[0].Text())
	return err
}

// task is one picture to make. Without an input it is rendered.
type task struct {
	in, out string
	format  imageio.Format
}

// runOne makes one picture.
func (f *pictureFlags) runOne(cmd *cobra.Command, kernel, in, out string) error {
	t := task{in: in, out: out}
	if err := f.checkTask(cmd, &t); err != nil {
		return err
	}
	ctx, cancel := f.start(cmd.Context())
	defer cancel()
	con := newConsole(cmd, f.quiet)
	prints := con.stdout
	if isStdout(cmd, out) {
		prints = con.stderr
	}
	c, err := f.newConverter(ctx, cmd, con, kernel, prints)
	if err != nil {
		return err
	}
	var progress func(done, total int)
	if isTerminal(cmd.ErrOrStderr()) {
		progress = con.progress
	}
	stop := con.showProgress(cmd.ErrOrStderr(), "rows")
	r, err := c.convert(ctx, t, prints, progress)
	stop()
	if err != nil {
		return err
	}
	c.printNotes(r.notes)
	if f.stats {
		r.print(con.stderr, c.loadTime)
	}
	return nil
}

// checkTask picks the format, and refuses before any work what would fail at the end.
func (f *pictureFlags) checkTask(cmd *cobra.Command, t *task) (err error) {
	t.format = f.encode.Format
	if t.out == stdio {
		if isTerminal(cmd.OutOrStdout()) {
			return usagef("stdout is a terminal: name a file as OUT, or redirect it")
		}
		if t.format == "" {
			t.format = imageio.PNG
		}
		return nil
	}
	if info, err := os.Stat(t.out); err == nil && info.IsDir() {
		return usagef("%s is a folder: name a file as OUT, or use apply with --out-dir", t.out)
	}
	if t.format == "" {
		if t.format, err = imageio.FormatOf(t.out); err != nil {
			return usageError{err}
		}
	}
	if dir, _ := filepath.Split(t.out); dir != "" {
		if _, err := os.Stat(dir); errors.Is(err, os.ErrNotExist) {
			return fmt.Errorf("%s: no such folder: create %s first", t.out, dir)
		}
	}
	return nil
}

// isStdout also knows stdout by such names as /dev/stdout.
func isStdout(cmd *cobra.Command, path string) bool {
	stdout, ok := cmd.OutOrStdout().(*os.File)
	if !ok || path == stdio {
		return path == stdio
	}
	a, errA := stdout.Stat()
	b, errB := os.Stat(path)
	return errA == nil && errB == nil && os.SameFile(a, b)
}

// converter takes pictures from file to file. Many goroutines may use one.
type converter struct {
	flags    *pictureFlags
	cmd      *cobra.Command
	console  *console
	chain    []*kernels.Kernel
	with     []image.Image
	loadTime measures
}

func (f *pictureFlags) newConverter(ctx context.Context, cmd *cobra.Command, con *console, kernel string, prints io.Writer) (c *converter, err error) {
	c = &converter{flags: f, cmd: cmd, console: con}
	watch := startStopwatch()
	if c.chain, err = f.compile(ctx, cmd, kernel, prints, con.notice); err != nil {
		return nil, err
	}
	c.loadTime.compile = watch.lap()
	c.with, err = f.readWith(ctx, cmd, con.notice)
	c.loadTime.decode = watch.lap()
	return c, err
}

// result is what there is to say about a finished task.
type result struct {
	measures
	notes []string
}

func (c *converter) printNotes(notes []string) {
	for _, note := range notes {
		c.console.notice(note)
	}
}

func (c *converter) convert(ctx context.Context, t task, prints io.Writer, progress func(done, total int)) (r result, err error) {
	watch := startStopwatch()
	picture := &imageio.Picture{}
	if t.in != "" {
		if picture, err = c.flags.read(ctx, c.cmd, t.in); err != nil {
			return r, err
		}
		r.notes, r.pixels = picture.Notes, area(picture.Image)
		r.decode = watch.lap()
	}
	for i, kernel := range c.chain {
		var stats kernels.Stats
		o := kernels.RunOptions{With: c.with, Consume: true, Out: prints, Progress: progress, Stats: &stats}
		if i == 0 {
			o.Size = c.flags.size
		}
		if picture.Image == nil {
			picture.Image, err = kernel.Render(ctx, o.Size.X, o.Size.Y, o)
		} else {
			picture.Image, err = kernel.Apply(ctx, picture.Image, o)
		}
		if err != nil {
			return r, err
		}
		r.add(measures{compile: stats.Compile, run: watch.lap() - stats.Compile, engines: stats.Engines})
	}
	r.pixels = max(r.pixels, area(picture.Image))
	notes, err := c.write(ctx, t, picture)
	r.notes = append(r.notes, about(fileName(t.out, "stdout"), notes)...)
	r.encode, r.files = watch.lap(), 1
	return r, err
}

func area(m *image.NRGBA) int64 { return int64(m.Rect.Dx()) * int64(m.Rect.Dy()) }

func (c *converter) write(ctx context.Context, t task, picture *imageio.Picture) ([]string, error) {
	o := c.flags.encode
	o.Format, o.Threads = t.format, c.flags.threads
	if t.out != stdio {
		return imageio.WriteFile(ctx, t.out, picture, o)
	}
	notes, err := await(ctx, func() ([]string, error) { return imageio.Encode(ctx, c.cmd.OutOrStdout(), picture, o) })
	return notes, named("stdout", err)
}

// read decodes a file or stdin. The picture's notes and any error name it.
func (f *kernelFlags) read(ctx context.Context, cmd *cobra.Command, path string) (*imageio.Picture, error) {
	o := imageio.DecodeOptions{MaxPixels: f.Pixels, Threads: f.threads}
	if o.MaxPixels == 0 {
		o.MaxPixels = math.MaxInt64
	}
	// A picture that the kernel could not hold is refused before it is decoded.
	byMemory := f.Memory > 0 && f.Memory/4 < o.MaxPixels
	if byMemory {
		o.MaxPixels = max(f.Memory/4, 1)
	}
	name := fileName(path, "stdin")
	if info, err := os.Stat(path); err == nil && info.IsDir() && path != stdio {
		return nil, fmt.Errorf("%s is a folder: name the pictures in it, as in %s", path, filepath.Join(path, "*.jpg"))
	}
	picture, err := await(ctx, func() (*imageio.Picture, error) {
		if path == stdio {
			return imageio.Decode(ctx, cmd.InOrStdin(), o)
		}
		return imageio.ReadFile(ctx, path, o)
	})
	switch err = named(name, err); {
	case errors.Is(err, imageio.ErrTooLarge) && byMemory:
		return nil, fmt.Errorf("%s: the picture would pass the memory limit of %d bytes: raise --max-memory", name, f.Memory)
	case errors.Is(err, imageio.ErrTooLarge):
		return nil, fmt.Errorf("%w: raise --max-pixels to read it", err)
	case err != nil:
		return nil, err
	}
	picture.Notes = about(name, picture.Notes)
	return picture, nil
}

func (f *kernelFlags) readWith(ctx context.Context, cmd *cobra.Command, notice func(string)) (images []image.Image, err error) {
	for _, path := range f.with {
		picture, err := f.read(ctx, cmd, path)
		if err != nil {
			return nil, err
		}
		for _, note := range picture.Notes {
			notice(note)
		}
		images = append(images, picture.Image)
	}
	return images, nil
}

// await leaves work behind once ctx ends, since a pipe may block for ever.
func await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var (
		value, none T
		err         error
	)
	done := make(chan struct{})
	go func() {
		defer close(done)
		value, err = work()
	}()
	select {
	case <-ctx.Done():
		return none, ctx.Err()
	case <-done:
		return value, err
	}
}

// named makes an error begin with the name of its file.
func named(name string, err error) error {
	if err == nil || strings.HasPrefix(err.Error(), name+": ") {
		return err
	}
	return fmt.Errorf("%s: %w", name, err)
}

func fileName(path, stream string) string {
	if path == stdio {
		return stream
	}
	return path
}

func about(name string, notes []string) []string {
	for i, note := range notes {
		notes[i] = "rcimg: " + name + ": " + note
	}
	return notes
}

package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/rcimg/rcimg/imageio"
	"github.com/spf13/cobra"
)

// batchPixels bounds the input pixels in flight, though two files may always be.
const batchPixels = 64 << 20

// runBatch writes a picture into dir for each input, going on past failures.
func (f *pictureFlags) runBatch(cmd *cobra.Command, kernel string, inputs []string, dir string) error {
	tasks, err := planBatch(inputs, dir, f.encode.Format)
	if err != nil {
		return err
	}
	ctx, release := interruptible(cmd.Context())
	defer release()
	con := newConsole(cmd, f.quiet)
	loading, cancel := f.timed(ctx)
	c, err := f.newConverter(loading, cmd, con, kernel, con.stdout)
	cancel()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("cannot make the folder for --out-dir: %w", err)
	}

	stop := con.showProgress(cmd.ErrOrStderr(), "files")
	total, failed := c.convertAll(ctx, tasks)
	stop()
	if err := ctx.Err(); err != nil {
		return err
	}
	if f.stats {
		total.print(con.stderr, c.loadTime)
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d files failed", failed, len(tasks))
	}
	return nil
}

// planBatch names the outputs, and refuses a plan in which one would replace another.
func planBatch(inputs []string, dir string, format imageio.Format) ([]task, error) {
	switch {
	case dir == "" || dir == stdio:
		return nil, usagef("--out-dir needs the name of a folder")
	case len(inputs) == 0:
		return nil, usagef("IN is missing: name the files to read")
	case slices.Contains(inputs, stdio):
		return nil, usagef("stdin has no name to take into --out-dir: write rcimg apply KERNEL - OUT")
	}
	tasks := make([]task, len(inputs))
	writers := map[string]string{}
	for i, in := range inputs {
		if in == "" {
			return nil, usagef("the name of input %d is empty", i+1)
		}
		name := filepath.Base(in)
		own, err := imageio.FormatOf(name)
		t := task{in: in, format: format}
		switch {
		case format == "" && err == nil:
			t.format = own
		case format == "":
			t.format = imageio.PNG
		}
		if t.format != own {
			name = strings.TrimSuffix(name, filepath.Ext(name)) + t.format.Extension()
		}
		t.out = filepath.Join(dir, name)
		if runtime.GOOS == "darwin" || runtime.GOOS == "windows" {
			name = strings.ToLower(name)
		}
		if other, taken := writers[name]; taken {
			return nil, usagef("%s and %s would both be written to %s: rename one, or use a folder for each", other, in, t.out)
		}
		writers[name], tasks[i] = in, t
	}
	return tasks, nil
}

// flight is a task that has started.
type flight struct {
	task
	result
	err      error
	first    chan struct{} // closed once all earlier tasks are reported
	finished chan struct{}

	out  io.Writer
	held bytes.Buffer // what the kernel printed before it was first
}

// Write keeps what kernels print in the order of the files.
func (f *flight) Write(p []byte) (int, error) {
	const maxHeld = 1 << 20
	select {
	case <-f.first:
	default:
		if f.held.Len() < maxHeld {
			return f.held.Write(p)
		}
		<-f.first
	}
	f.held.WriteTo(f.out)
	return f.out.Write(p)
}

// convertAll overlaps the tasks, and reports on them in order. How many run at
// once follows the largest picture so far.
func (c *converter) convertAll(ctx context.Context, tasks []task) (total measures, failed int) {
	most := c.flags.threads
	if most == 0 {
		most = runtime.GOMAXPROCS(0) + 1 // one more covers waits for the disk
	}
	var flying []*flight
	width, largest := min(most, 2), int64(1)
	for started, reported := 0, 0; ; reported++ {
		c.console.progress(reported, len(tasks))
		for ; len(flying) < width && started < len(tasks) && ctx.Err() == nil; started++ {
			flying = append(flying, c.launch(ctx, tasks[started]))
		}
		if len(flying) == 0 {
			return total, failed
		}
		f := flying[0]
		flying = slices.Delete(flying, 0, 1)
		close(f.first)
		<-f.finished
		f.held.WriteTo(f.out)
		switch {
		case f.err == nil:
			c.printNotes(f.notes)
			total.add(f.measures)
			largest = max(largest, f.pixels)
			width = min(most, int(max(2, batchPixels/largest)))
		case ctx.Err() == nil:
			report(c.console.stderr, f.err)
			if isScriptError(f.err) {
				fmt.Fprintf(c.console.stderr, "rcimg: %s: skipped for the error above\n", f.in)
			}
			failed++
		}
	}
}

func (c *converter) launch(ctx context.Context, t task) *flight {
	f := &flight{task: t, first: make(chan struct{}), finished: make(chan struct{}), out: c.console.stdout}
	go func() {
		defer close(f.finished)
		ctx, cancel := c.flags.timed(ctx)
		defer cancel()
		f.result, f.err = c.convert(ctx, t, f, nil)
	}()
	return f
}

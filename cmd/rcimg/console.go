package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// console lets goroutines share stdout and stderr with a progress bar.
type console struct {
	stdout, stderr io.Writer
	quiet          bool

	mu          sync.Mutex
	bar         *progressbar.ProgressBar // nil unless it is on the screen
	done, total atomic.Int64
	noticed     map[string]bool
}

func newConsole(cmd *cobra.Command, quiet bool) *console {
	c := &console{quiet: quiet, noticed: map[string]bool{}}
	c.stdout, c.stderr = consoleStream{c, cmd.OutOrStdout()}, consoleStream{c, cmd.ErrOrStderr()}
	return c
}

type consoleStream struct {
	c *console
	w io.Writer
}

func (s consoleStream) Write(p []byte) (int, error) {
	s.c.mu.Lock()
	defer s.c.mu.Unlock()
	if s.c.bar != nil {
		s.c.bar.Clear()
	}
	return s.w.Write(p)
}

// notice prints a remark the first time it is made, unless --quiet.
func (c *console) notice(text string) {
	c.mu.Lock()
	repeated := c.noticed[text]
	c.noticed[text] = true
	c.mu.Unlock()
	if !repeated && !c.quiet {
		fmt.Fprintln(c.stderr, text)
	}
}

func (c *console) progress(done, total int) {
	c.total.Store(int64(total))
	c.done.Store(int64(done))
}

// showProgress draws what progress reports, if w is a terminal and the work
// lasts. The returned function takes the bar away.
func (c *console) showProgress(w io.Writer, unit string) (stop func()) {
	if c.quiet || !isTerminal(w) {
		return func() {}
	}
	bar := progressbar.NewOptions(1, progressbar.OptionSetWriter(w), progressbar.OptionSetDescription(unit), progressbar.OptionShowCount())
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		for wait := 400 * time.Millisecond; ; wait = 100 * time.Millisecond {
			select {
			case <-stopping:
				return
			case <-time.After(wait):
				c.draw(bar)
			}
		}
	}()
	return func() {
		close(stopping)
		<-stopped
		c.mu.Lock()
		defer c.mu.Unlock()
		if c.bar != nil {
			c.bar.Clear()
			c.bar = nil
		}
	}
}

func (c *console) draw(bar *progressbar.ProgressBar) {
	c.mu.Lock()
	defer c.mu.Unlock()
	// A full bar is finished for good, yet another pass may follow.
	if done, total := c.done.Load(), c.total.Load(); done < total {
		if done < bar.State().CurrentNum || total != bar.GetMax64() {
			bar.Reset()
			bar.ChangeMax64(total)
		}
		c.bar = bar
		bar.Set64(done)
	}
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

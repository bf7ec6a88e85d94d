package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/rebcode"
	"github.com/spf13/cobra"
)

// exitStatus is also the error by which a command ends with nothing more to say.
type exitStatus int

const (
	exitDone        exitStatus = 0
	exitFailed      exitStatus = 1
	exitUsage       exitStatus = 2
	exitInterrupted exitStatus = 130
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// usageError is a mistake in the command line.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// finish reports how cmd ended and returns the exit status.
func finish(cmd *cobra.Command, err error) int {
	if err == nil {
		return int(exitDone)
	}
	if status, ok := errors.AsType[exitStatus](err); ok {
		return int(status)
	}
	report(cmd.ErrOrStderr(), err)
	if errors.Is(err, context.Canceled) {
		return int(exitInterrupted)
	}
	if _, ok := errors.AsType[usageError](err); ok {
		fmt.Fprintf(cmd.ErrOrStderr(), "See '%s --help'.\n", cmd.CommandPath())
		return int(exitUsage)
	}
	return int(exitFailed)
}

// report prints an error as users should see it.
func report(w io.Writer, err error) {
	text := "rcimg: " + strings.TrimRight(err.Error(), "\n")
	switch e, ofScript := scriptError(err); {
	case errors.Is(err, context.Canceled):
		text = "rcimg: interrupted"
		if ofScript && e.File != "" {
			text = e.Error() // where it had got to may be the endless loop
		}
	case ofScript && e.File != "":
		text = err.Error()
	case !ofScript && errors.Is(err, context.DeadlineExceeded):
		text = strings.Replace(text, context.DeadlineExceeded.Error(), "stopped at the time limit: raise --timeout", 1)
	}
	fmt.Fprintln(w, text)
}

// scriptError finds the error of a kernel, or of a script that ran on the host itself.
func scriptError(err error) (*rebcode.Error, bool) {
	if e, ok := errors.AsType[*host.Error](err); ok {
		return (*rebcode.Error)(e), true
	}
	return errors.AsType[*rebcode.Error](err)
}

func isScriptError(err error) bool {
	_, ok := scriptError(err)
	return ok
}

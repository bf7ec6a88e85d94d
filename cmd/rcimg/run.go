package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/spf13/cobra"
)

// scriptFlags are those of the commands that evaluate any Rebol.
type scriptFlags struct {
	engine engineFlags
	limits limitFlags
	edge   engine.Edge
	quiet  bool
}

func (f *scriptFlags) add(cmd *cobra.Command) {
	f.engine.add(cmd)
	f.limits.add(cmd)
	addFlag(cmd, &f.edge, "edge", "RULE", "clamp", "outside an image: clamp, mirror, wrap or transparent", engine.ParseEdge)
	offer(cmd, "edge", "clamp", "mirror", "wrap", "transparent")
	cmd.Flags().BoolVarP(&f.quiet, "quiet", "q", false, "print no notices")
}

// runtime returns a runtime that may use files.
func (f *scriptFlags) runtime(cmd *cobra.Command, files host.OSFiles, args []string) (rt *host.Runtime, err error) {
	notice := func(fault *value.Fault) {
		if !f.quiet {
			place := rt.Place(fault.Pos)
			cmd.PrintErrln((&host.Error{File: place.File, Line: place.Line, Column: place.Column, Message: fault.Message}).Error())
		}
	}
	rt = host.New(host.Options{
		Out: cmd.OutOrStdout(), Limits: f.limits.Limits, Files: files, Args: args,
		Engine: engine.Options{Kind: f.engine.kind, Threads: f.engine.threads, Seed: f.engine.seed, Edge: f.edge, Notice: notice},
	})
	return rt, f.engine.kind.Check()
}

func newRunCommand() *cobra.Command {
	var flags scriptFlags
	cmd := &cobra.Command{
		Use:   "run SCRIPT [ARG...]",
		Short: "Run a Rebol script with rebcode",
		Long: `Run a Rebol script with rebcode; - reads it from stdin.

The script finds each ARG in system/options/args; put -- before one that begins
with a hyphen. Unlike a kernel, it may read and write any file that you can.`,
		Example: "  rcimg run samples/sieve.r 1000\n  rcimg run samples/crc32.r photo.jpg",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			name, source, err := readScript(args[0], cmd.InOrStdin())
			if err != nil {
				return err
			}
			rt, err := flags.runtime(cmd, host.OSFiles{Fallback: filepath.Dir(name)}, args[1:])
			if err != nil {
				return err
			}
			ctx, done := flags.limits.start(cmd.Context())
			defer done()
			script, err := rt.Load(ctx, name, source)
			if err == nil {
				_, err = rt.Do(ctx, script.Body)
			}
			return quitStatus(err)
		},
	}
	flags.add(cmd)
	return cmd
}

// readScript reads just enough of a script that is too long for the loader to refuse it.
func readScript(path string, stdin io.Reader) (name string, source []byte, err error) {
	name = "stdin"
	if path != "-" {
		f, err := os.Open(path)
		if err != nil {
			return "", nil, err
		}
		defer f.Close()
		name, stdin = path, f
	}
	source, err = io.ReadAll(io.LimitReader(stdin, syntax.MaxSource+1))
	return name, source, err
}

// quitStatus turns a script's quit into the command's exit status.
func quitStatus(err error) error {
	if exit, ok := errors.AsType[*host.Exit](err); ok {
		return exitStatus(exit.Status)
	}
	return err
}

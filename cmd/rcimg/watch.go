package main

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/rcimg/rcimg/internal/watch"
	"github.com/rcimg/rcimg/kernels"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func newWatchCommand() *cobra.Command {
	var (
		flags  kernelFlags
		config watch.Config
		port   int
	)
	cmd := &cobra.Command{
		Use:   "watch KERNEL [IN]",
		Short: "Preview a kernel in a browser, live as you edit it",
		Long: `Serve a page, on this machine only, that shows the kernel's output and has a
control for each parameter. Each save of the file updates it. Ctrl-C stops.`,
		Example: `  rcimg watch glow.r photo.jpg
  rcimg watch mandelbrot --size 1920x1080`,
		ValidArgsFunction: completeKernel,
		RunE: func(cmd *cobra.Command, args []string) error {
			kernel, files, err := flags.split(cmd, args)
			switch {
			case err != nil:
				return err
			case len(files) > 1:
				return usagef("watch takes one IN at most, and writes no file")
			case kernel == stdio:
				return usagef("stdin cannot be watched: name a file as KERNEL")
			case len(files) == 1 && cmd.Flags().Changed("size"):
				return usagef("--size is for a kernel without IN; --preview sets how large a picture is shown")
			}
			ctx, release := interruptible(cmd.Context())
			defer release()
			if err := flags.configureWatch(ctx, cmd, &config, kernel, files); err != nil {
				return err
			}
			listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
			if err != nil {
				return fmt.Errorf("%w: choose another --port, or leave it out", err)
			}
			fmt.Fprintf(cmd.OutOrStdout(), "http://%s/\n", listener.Addr())
			fmt.Fprintln(cmd.ErrOrStderr(), "Open that address in a browser. Ctrl-C stops.")
			return cmp.Or(watch.Serve(ctx, listener, config), error(exitInterrupted))
		},
	}
	flags.add(cmd)
	addSizeFlag(cmd, &config.Size, defaultSize, "size of the picture when there is no IN")
	addFlag(cmd, &config.PreviewPixels, "preview", "N", "2100000", "show a picture with more pixels than this scaled down; 0 never does", parseCount)
	addFlag(cmd, &port, "port", "N", "", "port to serve on (default any free one)", between(0, 65535))
	return cmd
}

// configureWatch reads the inputs. A mistake inside the kernel's file is for the page to show.
func (f *kernelFlags) configureWatch(ctx context.Context, cmd *cobra.Command, c *watch.Config, kernel string, files []string) error {
	c.Load = func() (*kernels.Source, error) { return f.firstSource(cmd, kernel, 1+len(f.with)) }
	c.Path, c.Timeout = kernel, f.timeout
	c.Options = f.options(map[string]string{}, cmd.ErrOrStderr(), nil)
	source, err := c.Load()
	switch {
	case err == nil:
		settings, err := f.settings([]*kernels.Source{source})
		if err != nil {
			return err
		}
		c.Options.Set = settings[0]
	case isScriptError(err) && !hasFormula(cmd):
		for _, setting := range f.set {
			name, text, _ := strings.Cut(setting, "=")
			c.Options.Set[strings.ToLower(name)] = text
		}
	default:
		return err
	}
	con := newConsole(cmd, false)
	if c.With, err = f.readWith(ctx, cmd, con.notice); err != nil {
		return err
	}
	if len(files) == 1 {
		if c.Input, err = f.read(ctx, cmd, files[0]); err != nil {
			return err
		}
		for _, note := range c.Input.Notes {
			con.notice(note)
		}
	}
	c.Download, c.Command = matchingCommand(cmd, f, kernel, files)
	return nil
}

// matchingCommand returns a name for the result, and a function that gives the
// apply or render line that writes it with the given NAME=VALUE settings.
func matchingCommand(cmd *cobra.Command, f *kernelFlags, kernel string, files []string) (string, func([]string) string) {
	stem := func(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }
	words, out := []string{"rcimg", "render"}, stem(cmp.Or(kernel, formulaName))+".png"
	if len(files) == 1 {
		words[1], out = "apply", stem(fileName(files[0], "stdin"))+"-"+out
	}
	for _, path := range slices.Concat([]string{kernel}, files, []string{out}) {
		if strings.HasPrefix(path, "-") && path != stdio {
			path = "./" + path
		}
		if path != "" {
			words = append(words, path)
		}
	}
	for _, path := range f.with {
		words = append(words, "--with", path)
	}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if !slices.Contains([]string{"set", "with", "preview", "port"}, flag.Name) {
			words = append(words, "--"+flag.Name, flag.Value.String())
		}
	})
	for i, word := range words {
		words[i] = shellQuote(word)
	}
	return out, func(settings []string) string {
		line := strings.Join(words, " ")
		for _, setting := range settings {
			line += " --set " + shellQuote(setting)
		}
		return line
	}
}

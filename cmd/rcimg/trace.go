package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"image"
	"math"
	"strconv"

	"github.com/rcimg/rcimg/internal/inspect"
	"github.com/spf13/cobra"
)

func newTraceCommand() *cobra.Command {
	var (
		flags subjectFlags
		at    image.Point
		lines int
	)
	cmd := &cobra.Command{
		Use:   "trace KERNEL [IN] --at X,Y",
		Short: "Follow one pixel, instruction by instruction",
		Long: `Print each instruction that runs for one pixel, with its line, the flag T after
it and the value that it changed, and then the pixel. A kernel with main is
followed through each pass of map-pixels. Without IN the picture is rendered.`,
		Example: `  rcimg trace glow.r photo.jpg --at 120,80
  rcimg trace mandelbrot --at 300,200 --lines 40`,
		ValidArgsFunction: completeKernel,
		RunE: func(cmd *cobra.Command, args []string) error {
			if !cmd.Flags().Changed("at") {
				return usagef("--at is missing: name the pixel to follow, as in --at 10,20")
			}
			return flags.inspect(cmd, args, 1+len(flags.with), func(ctx context.Context, subject inspect.Subject) error {
				if subject.Input == nil && !cmd.Flags().Changed("size") {
					subject.Size, _ = parseSize(defaultSize)
				}
				out := bufio.NewWriter(cmd.OutOrStdout())
				return cmp.Or(inspect.Trace(ctx, out, subject, at, lines), out.Flush())
			})
		},
	}
	addFlag(cmd, &at, "at", "X,Y", "", "the pixel to follow, counted from 0,0 at the top left", parsePlace)
	addFlag(cmd, &lines, "lines", "N", strconv.Itoa(inspect.DefaultLines), "most instructions to list for each pass; 0 is all", between(0, math.MaxInt32))
	flags.add(cmd)
	addSizeFlag(cmd, &flags.size, "", "size of the output (default IN's, or "+defaultSize+")")
	return cmd
}

func parsePlace(text string) (image.Point, error) {
	at, ok := parsePoint(text, 0)
	if !ok {
		return at, errors.New("give x and y, such as 10,20")
	}
	return at, nil
}

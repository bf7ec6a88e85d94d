package main

import (
	"cmp"

	"github.com/spf13/cobra"
)

const defaultSize = "1024x768"

func newRenderCommand() *cobra.Command {
	var flags pictureFlags
	cmd := &cobra.Command{
		Use:   "render KERNEL OUT",
		Short: "Draw a picture with a kernel that needs no input",
		Long: `Run a kernel on an opaque black picture: for fractals and patterns.

KERNEL is a file or a name from 'rcimg list'; -e or --rpn takes its place (see
'rcimg help formulas'). OUT may be - for stdout.`,
		Example: `  rcimg render mandelbrot out.png --size 1920x1080 --set zoom=4
  rcimg render -e 'sin(hypot(x, y) / 8) / 2 + 0.5' rings.png`,
		ValidArgsFunction: completeKernel,
		RunE: func(cmd *cobra.Command, args []string) error {
			if flags.emit {
				return flags.printKernel(cmd)
			}
			kernel, files, err := flags.split(cmd, args)
			switch {
			case err != nil:
				return err
			case len(files) == 0:
				return usagef("OUT is missing: write rcimg render KERNEL OUT")
			case len(files) > 1:
				return cmp.Or(straySetting(files), usagef("render takes one OUT and no input: to change a picture, use 'rcimg apply'"))
			}
			return flags.runOne(cmd, kernel, "", files[0])
		},
	}
	flags.add(cmd)
	addSizeFlag(cmd, &flags.size, defaultSize, "size of the picture")
	return cmd
}

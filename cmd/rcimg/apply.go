package main

import (
	"cmp"
	"image"

	"github.com/spf13/cobra"
)

func newApplyCommand() *cobra.Command {
	var (
		flags  pictureFlags
		outDir string
	)
	cmd := &cobra.Command{
		Use:   "apply KERNEL IN OUT",
		Short: "Run a kernel or a formula on pictures",
		Long: `Run a kernel on a picture, or with --out-dir on many.

KERNEL is a file or a name from 'rcimg list'; -e or --rpn takes its place (see
'rcimg help formulas'). IN and OUT may be the same file, or - for stdin and stdout.`,
		Example: `  rcimg apply blur photo.jpg out.png --set sigma=5
  rcimg apply -e 'r = 1 - r' photo.jpg out.png
  rcimg apply resize --then sharpen *.jpg --out-dir small --set width=800
  rcimg apply blend a.png out.png --with b.png`,
		ValidArgsFunction: completeKernel,
		RunE: func(cmd *cobra.Command, args []string) error {
			if flags.emit {
				return flags.printKernel(cmd)
			}
			kernel, files, err := flags.split(cmd, args)
			if err != nil {
				return err
			}
			if cmd.Flags().Changed("out-dir") {
				return flags.runBatch(cmd, kernel, files, outDir)
			}
			switch len(files) {
			case 0:
				return usagef("IN and OUT are missing: write rcimg apply KERNEL IN OUT")
			case 1:
				return usagef("IN or OUT is missing: name both, or use 'rcimg render' for a kernel that needs no input")
			case 2:
				return flags.runOne(cmd, kernel, files[0], files[1])
			}
			return cmp.Or(straySetting(files), usagef("%d files are too many for IN and OUT: for many inputs, add --out-dir FOLDER", len(files)))
		},
	}
	flags.add(cmd)
	addSizeFlag(cmd, &flags.size, "", "size of the output, if not the input's; to scale, use the resize kernel")
	cmd.Flags().StringVar(&outDir, "out-dir", "", "take every file as an input, and write the results into this `FOLDER`")
	cmd.Flags().BoolVar(&flags.encode.Strip, "strip", false, "drop the colour profile, resolution and EXIF")
	return cmd
}

func addSizeFlag(cmd *cobra.Command, size *image.Point, preset, usage string) {
	addFlag(cmd, size, "size", "WxH", preset, usage, parseSize)
}

package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"
)

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "rcimg",
		Short: "Run pixel kernels written in rebcode",
		Example: `  rcimg apply blur photo.jpg out.png --set sigma=3
  rcimg apply -e 'r = 1 - r' photo.jpg out.png
  rcimg render mandelbrot out.png --size 1200x800
  rcimg list`,
		Version:       versionText(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("rcimg {{.Version}}\n")
	root.SetFlagErrorFunc(hintAtFlag)
	root.AddCommand(
		newApplyCommand(),
		newRenderCommand(),
		newRunCommand(),
		newReplCommand(),
		newListCommand(),
		newShowCommand(),
		newNewCommand(),
		newCheckCommand(),
		newTraceCommand(),
		newDisasmCommand(),
		newWatchCommand(),
		newBenchCommand(),
		newVerifyCommand(),
		newFormulasTopic(),
		newOpcodesTopic(),
	)
	return root
}

// execute runs one command line and returns its exit status. Commands reach
// the three streams through cobra, and return errors rather than print them.
func execute(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := newRootCommand()
	root.SetArgs(append([]string{}, args...)) // nil would mean os.Args
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	parsed := false
	root.PersistentPreRun = func(*cobra.Command, []string) { parsed = true }
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil && !parsed {
		if cmd == root && len(args) > 0 {
			err = hintAtCommand(err, args[0])
		}
		err = usageError{err}
	}
	return finish(cmd, err)
}

package main

import (
	"bufio"
	"cmp"
	"context"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/inspect"
	"github.com/spf13/cobra"
)

func newDisasmCommand() *cobra.Command {
	var (
		flags      subjectFlags
		ir, native bool
		only       string
	)
	cmd := &cobra.Command{
		Use:   "disasm KERNEL [IN]",
		Short: "List a kernel's byte code, IR or machine code",
		Long: `List each rebcode function of a kernel, under the source lines that it came from.

Parameters and tables are compiled in as constants, so --set changes the IR and
the machine code. To find them the kernel is tried as by 'rcimg check'.`,
		Example: `  rcimg disasm sepia
  rcimg disasm blur --native --function across --set sigma=1`,
		ValidArgsFunction: completeKernel,
		RunE: func(cmd *cobra.Command, args []string) error {
			form := engine.ByteCode
			switch {
			case ir && native:
				return usagef("give either --ir or --native, not both")
			case ir:
				form = engine.IR
			case native:
				form = engine.MachineCode
			}
			return flags.inspect(cmd, args, 0, func(ctx context.Context, subject inspect.Subject) error {
				out := bufio.NewWriter(cmd.OutOrStdout())
				return cmp.Or(inspect.Disassemble(ctx, out, subject, form, only), out.Flush())
			})
		},
	}
	cmd.Flags().BoolVar(&ir, "ir", false, "list the optimised IR")
	cmd.Flags().BoolVar(&native, "native", false, "list the machine code, for --engine or else the one that would run")
	cmd.Flags().StringVar(&only, "function", "", "list only the function of this `NAME`")
	flags.add(cmd)
	addSizeFlag(cmd, &flags.size, "", "size of the trial picture (default IN's, or 64x64)")
	return cmd
}

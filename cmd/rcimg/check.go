package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize/english"
	"github.com/rcimg/rcimg/internal/inspect"
	"github.com/spf13/cobra"
)

func newCheckCommand() *cobra.Command {
	var flags subjectFlags
	cmd := &cobra.Command{
		Use:   "check KERNEL [IN]",
		Short: "Report a kernel's errors, and which engine each function gets",
		Long: `Report a kernel's errors and warnings, and say which engine each function gets.
For a slow one it names the instruction that is why.

It tries the kernel on IN, or else on a small picture of its own.`,
		Example:           "  rcimg check glow.r",
		ValidArgsFunction: completeKernel,
		RunE: func(cmd *cobra.Command, args []string) error {
			return flags.inspect(cmd, args, 0, func(ctx context.Context, subject inspect.Subject) error {
				found, err := inspect.Check(ctx, cmd.OutOrStdout(), subject)
				if err != nil {
					return err
				}
				if ctx.Err() != nil && len(found.Errors) == 0 || ctx.Err() == context.Canceled {
					return ctx.Err()
				}
				for _, finding := range slices.Concat(found.Errors, found.Warnings) {
					report(cmd.ErrOrStderr(), finding)
				}
				fmt.Fprintf(cmd.ErrOrStderr(), "%s, %s\n", english.Plural(len(found.Errors), "error", ""), english.Plural(len(found.Warnings), "warning", ""))
				if len(found.Errors) > 0 {
					return exitFailed
				}
				return nil
			})
		},
	}
	flags.add(cmd)
	addSizeFlag(cmd, &flags.size, "", "size of the trial picture (default IN's, or 64x64)")
	return cmd
}

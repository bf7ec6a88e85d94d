package main

import (
	"io"

	"github.com/spf13/cobra"
)

func newShowCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "show NAME",
		Short:             "Print the source of a library kernel",
		Example:           "  rcimg show blur > my-blur.r",
		Args:              oneArgument("the NAME of a kernel from 'rcimg list'"),
		ValidArgsFunction: completeKernel,
		RunE: func(cmd *cobra.Command, args []string) error {
			source, err := openKernel(cmd, args[0])
			if err != nil {
				return err
			}
			_, err = io.WriteString(cmd.OutOrStdout(), source.Text())
			return err
		},
	}
}

func oneArgument(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != 1 {
			return usagef("%s takes one argument: %s", cmd.Name(), what)
		}
		return nil
	}
}

package main

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rcimg/rcimg/kernels"
	"github.com/spf13/cobra"
)

func newListCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "list [KERNEL...]",
		Short: "List the library's kernels, or explain the parameters of some",
		Example: `  rcimg list
  rcimg list blur`,
		ValidArgsFunction: completeLibrary,
		RunE: func(cmd *cobra.Command, args []string) error {
			var text bytes.Buffer
			if len(args) == 0 {
				listLibrary(&text)
			}
			for _, name := range args {
				source, err := openKernel(cmd, name)
				if err != nil {
					return err
				}
				listParams(&text, source)
			}
			_, err := text.WriteTo(cmd.OutOrStdout())
			return err
		},
	}
}

func listLibrary(text *bytes.Buffer) {
	library := kernels.Library()
	slices.SortStableFunc(library, func(a, b *kernels.Source) int { return cmp.Compare(a.Group, b.Group) })
	for i, source := range library {
		if i == 0 || source.Group != library[i-1].Group {
			if i > 0 {
				fmt.Fprintln(text)
			}
			fmt.Fprintln(text, source.Group)
		}
		fmt.Fprintf(text, "  %-13s %s\n", source.Name, source.Purpose)
		var defaults []string
		for _, p := range source.Params() {
			defaults = append(defaults, p.Name+"="+shellQuote(p.Default))
		}
		if len(defaults) > 0 {
			fmt.Fprintf(text, "  %-13s   %s\n", "", strings.Join(defaults, " "))
		}
	}
}

func listParams(text *bytes.Buffer, source *kernels.Source) {
	fmt.Fprintf(text, "%s: %s\n", source.Name, cmp.Or(source.Purpose, source.Title, "a kernel"))
	for _, p := range source.Params() {
		fmt.Fprintf(text, "  --set %s=%s  (%s)\n", p.Name, shellQuote(p.Default), p.Accepts())
		if p.Help != "" {
			fmt.Fprintf(text, "      %s\n", p.Help)
		}
	}
}

func completeLibrary(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var names []cobra.Completion
	for _, source := range kernels.Library() {
		names = append(names, cobra.CompletionWithDesc(source.Name, source.Purpose))
	}
	return names, cobra.ShellCompDirectiveDefault
}

// completeKernel offers library names for the first argument; shells fall back on files.
func completeKernel(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) > 0 || hasFormula(cmd) {
		return nil, cobra.ShellCompDirectiveDefault
	}
	return completeLibrary(cmd, args, typed)
}

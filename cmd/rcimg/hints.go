package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/rcimg/rcimg/imageio"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/kernels"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// These mend the slips that people make before they have read the manual.

// hintAtCommand explains a first word that is no command, if it can.
func hintAtCommand(err error, word string) error {
	_, missing := kernels.Lookup(word)
	switch {
	case word == "version":
		return fmt.Errorf("%q is not a command: write rcimg --version", word)
	case missing == nil || strings.HasSuffix(word, ".r"):
		return fmt.Errorf("%q is not a command: to run it on a picture, write rcimg apply %s IN OUT", word, shellQuote(word))
	}
	return err
}

// hintAtFlag is cobra's FlagErrorFunc.
func hintAtFlag(cmd *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok || cmd.Flags().Lookup("set") == nil {
		return err
	}
	name := unknown.GetSpecifiedName()
	var flags []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { flags = append(flags, f.Name) })
	switch near := value.Nearest(name, slices.Values(flags)); {
	case (name == "o" || name == "out" || name == "output") && strings.HasSuffix(cmd.Use, " OUT"):
		return fmt.Errorf("%w: OUT needs no flag, as in rcimg %s", err, cmd.Use)
	case len(name) == 1:
		return err
	case near != "":
		return fmt.Errorf("%w: did you mean --%s? A kernel's parameter is set with --set %s=VALUE", err, near, name)
	}
	return fmt.Errorf("%w: a kernel's parameter is set with --set %s=VALUE", err, name)
}

// hintAtKernel explains a name that is not in the library, if it can.
func hintAtKernel(err error, name string) error {
	if _, missing := os.Stat(name + ".r"); missing == nil {
		return fmt.Errorf("the library has no kernel %q: for your file, write %s", name, shellQuote(name+".r"))
	}
	if _, missing := os.Stat(name); missing != nil && strings.ContainsAny(name, "=*+(") {
		return usagef("there is no kernel %q: put -e before a formula", name)
	}
	return err
}

// straySetting refuses an argument such as sigma=3, unless it is a file.
func straySetting(args []string) error {
	for _, arg := range args {
		name, _, found := strings.Cut(arg, "=")
		if _, notPicture := imageio.FormatOf(arg); found && notPicture != nil && !strings.ContainsAny(name, `/\`) {
			if _, missing := os.Stat(arg); missing != nil {
				return usagef("%s is not a file: for a parameter, write --set %s", arg, shellQuote(arg))
			}
		}
	}
	return nil
}

package main

import (
	_ "embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"
)

//go:embed new.r
var starterKernel string

func newNewCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "new FILE",
		Short:   "Write a commented kernel to start from",
		Example: "  rcimg new glow.r\n  rcimg watch glow.r photo.jpg",
		Args:    oneArgument("the FILE to create, such as glow.r"),
		RunE: func(cmd *cobra.Command, args []string) error {
			path := args[0]
			if path == stdio {
				_, err := io.WriteString(cmd.OutOrStdout(), starterKernel)
				return err
			}
			if err := createFile(path, starterKernel); errors.Is(err, fs.ErrExist) {
				return fmt.Errorf("%s exists and is left as it is: choose another name", path)
			} else if err != nil {
				return err
			}
			fmt.Fprintf(cmd.ErrOrStderr(), "Wrote %s. Try it: rcimg watch %s PHOTO\n", path, shellQuote(path))
			return nil
		},
	}
}

// createFile writes a file that must not exist yet, whole or not at all.
func createFile(path, text string) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = f.WriteString(text)
	if err = errors.Join(err, f.Close()); err != nil {
		os.Remove(path)
	}
	return err
}

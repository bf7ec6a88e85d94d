package main

import (
	"context"
	"image"
	"io"

	"github.com/rcimg/rcimg/internal/inspect"
	"github.com/rcimg/rcimg/kernels"
	"github.com/spf13/cobra"
)

// subjectFlags are those of the commands that look inside a kernel: KERNEL [IN].
type subjectFlags struct {
	kernelFlags
	size image.Point
}

// inspect calls work with what the arguments name. inputs is the number of images that a
// formula may read, or 0 for any.
func (f *subjectFlags) inspect(cmd *cobra.Command, args []string, inputs int, work func(context.Context, inspect.Subject) error) error {
	kernel, files, err := f.split(cmd, args)
	if err != nil {
		return err
	}
	if len(files) > 1 {
		return usagef("%s takes one KERNEL and at most one IN, and writes no file", cmd.Name())
	}
	ctx, cancel := f.start(cmd.Context())
	defer cancel()
	sources, err := await(ctx, func() ([]*kernels.Source, error) { return f.sources(cmd, kernel, inputs) })
	if err != nil {
		return err
	}
	settings, err := f.settings(sources)
	if err != nil {
		return err
	}
	subject := inspect.Subject{Source: sources[0], Options: f.options(settings[0], io.Discard, nil), Size: f.size}
	if subject.With, err = f.readWith(ctx, cmd, func(string) {}); err != nil {
		return err
	}
	if len(files) == 1 {
		picture, err := f.read(ctx, cmd, files[0])
		if err != nil {
			return err
		}
		subject.Input = picture.Image
	}
	return work(ctx, subject)
}

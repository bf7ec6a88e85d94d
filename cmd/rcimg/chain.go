package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rcimg/rcimg/imageio"
	"github.com/rcimg/rcimg/internal/formula"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/kernels"
	"github.com/rcimg/rcimg/rebcode"
	"github.com/spf13/cobra"
)

// kernelFlags choose a kernel, or a chain of them, and say how to run it.
type kernelFlags struct {
	engineFlags
	limitFlags
	infix, postfix  string
	set, with, then []string
	edge            string
}

// add adds all but --then, which only some commands take.
func (f *kernelFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&f.infix, "expr", "e", "", "use this `FORMULA` in place of KERNEL")
	flags.StringVar(&f.postfix, "rpn", "", "use this postfix `FORMULA` in place of KERNEL")
	flags.StringArrayVar(&f.set, "set", nil, "set a parameter, as `NAME=VALUE`; 'rcimg list KERNEL' explains them")
	flags.StringArrayVar(&f.with, "with", nil, "a further input `IMAGE`: src2, then src3 and so on")
	addFlag(cmd, &f.edge, "edge", "RULE", "", "what lies outside a picture: clamp, mirror, wrap or transparent (default the kernel's)", parseEdge)
	offer(cmd, "edge", "clamp", "mirror", "wrap", "transparent")
	f.engineFlags.add(cmd)
	f.limitFlags.add(cmd)
}

func hasFormula(cmd *cobra.Command) bool {
	return cmd.Flags().Changed("expr") || cmd.Flags().Changed("rpn")
}

// split takes KERNEL off the arguments, unless a formula stands for it.
func (f *kernelFlags) split(cmd *cobra.Command, args []string) (kernel string, rest []string, err error) {
	readers := slices.Concat(f.with, f.then, args)
	if strings.HasSuffix(cmd.Use, " OUT") && len(args) > 0 {
		readers = readers[:len(readers)-1]
	}
	if first := slices.Index(readers, stdio); first >= 0 && slices.Contains(readers[first+1:], stdio) {
		return "", nil, usagef("stdin can be read only once: name a file in place of one -")
	}
	switch {
	case hasFormula(cmd):
		return "", args, nil
	case len(args) == 0:
		return "", nil, usagef("KERNEL is missing: write %s", cmd.UseLine())
	}
	return args[0], args[1:], nil
}

// sources returns the kernel or formula, and those that follow it. inputs is
// the number of images, or 0 if the formula will not be run.
func (f *kernelFlags) sources(cmd *cobra.Command, kernel string, inputs int) ([]*kernels.Source, error) {
	first, err := f.firstSource(cmd, kernel, inputs)
	if err != nil {
		return nil, err
	}
	sources := []*kernels.Source{first}
	for _, name := range f.then {
		next, err := openKernel(cmd, name)
		if err != nil {
			return nil, err
		}
		sources = append(sources, next)
	}
	return sources, nil
}

const formulaName = "formula"

func (f *kernelFlags) firstSource(cmd *cobra.Command, kernel string, inputs int) (*kernels.Source, error) {
	if !hasFormula(cmd) {
		return openKernel(cmd, kernel)
	}
	translate, text := formula.Infix, f.infix
	if cmd.Flags().Changed("rpn") {
		if cmd.Flags().Changed("expr") {
			return nil, usagef("give either -e or --rpn, not both")
		}
		translate, text = formula.Postfix, f.postfix
	}
	constants := map[string]string{}
	for _, setting := range f.set {
		if name, number, ok := strings.Cut(setting, "="); ok {
			constants[strings.TrimPrefix(strings.ToLower(strings.TrimSpace(name)), formulaName+".")] = number
		}
	}
	code, err := translate(text, formula.Options{Constants: constants, Inputs: inputs})
	if e, ok := errors.AsType[*formula.Error](err); ok {
		return nil, &rebcode.Error{File: formulaName, Line: e.Line, Column: e.Column, Source: e.Source, Message: e.Message, Remedy: e.Remedy}
	}
	// The name tells places in the generated code from places in the formula.
	return kernels.Parse(formulaName+".r", []byte(code))
}

// openKernel reads the file of that name if there is one, and else looks in the library.
func openKernel(cmd *cobra.Command, name string) (*kernels.Source, error) {
	if name == stdio {
		text, err := io.ReadAll(io.LimitReader(cmd.InOrStdin(), syntax.MaxSource+1))
		if err != nil {
			return nil, fmt.Errorf("stdin: %w", err)
		}
		return kernels.Parse("stdin", text)
	}
	info, err := os.Stat(name)
	if err == nil && !info.IsDir() {
		if _, err := imageio.FormatOf(name); err == nil {
			return nil, usagef("%s is a picture, but KERNEL comes first: write %s", name, cmd.UseLine())
		}
		return kernels.ReadFile(name)
	}
	if !strings.ContainsAny(name, `./\`) {
		source, err := kernels.Lookup(name)
		if err != nil {
			return nil, hintAtKernel(err, name)
		}
		return source, nil
	}
	stem := strings.TrimSuffix(name, filepath.Ext(name))
	if _, missing := kernels.Lookup(stem); missing == nil && errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: no such file; for the library's kernel, write %s", name, stem)
	}
	source, err := kernels.ReadFile(name)
	if errors.Is(err, fs.ErrNotExist) && !strings.HasSuffix(name, ".r") {
		err = hintAtKernel(err, name)
	}
	return source, err
}

// settings shares out --set. A plain name goes to every kernel that has it, and
// kernel.name overrides it.
func (f *kernelFlags) settings(sources []*kernels.Source) ([]map[string]string, error) {
	all := make([]map[string]string, len(sources))
	for i := range all {
		all[i] = map[string]string{}
	}
	type slot struct {
		kernel int
		name   string
	}
	picked := map[slot]bool{}
	for _, setting := range f.set {
		name, text, ok := strings.Cut(setting, "=")
		if name = strings.ToLower(strings.TrimSpace(name)); !ok || name == "" {
			return nil, usagef("cannot read --set %s: write it as --set name=value", shellQuote(setting))
		}
		found := false
		for i, source := range sources {
			own, qualified := strings.CutPrefix(name, strings.ToLower(source.Name)+".")
			if !slices.ContainsFunc(source.Params(), func(p kernels.Param) bool { return strings.EqualFold(p.Name, own) }) {
				continue
			}
			found = true
			if qualified || !picked[slot{i, own}] {
				all[i][own], picked[slot{i, own}] = text, qualified
			}
		}
		if !found {
			return nil, usageError{unknownSetting(sources, name)}
		}
	}
	for i, source := range sources {
		if err := source.Validate(all[i]); err != nil {
			return nil, usageError{err}
		}
	}
	return all, nil
}

func unknownSetting(sources []*kernels.Source, name string) error {
	var known []string
	for _, source := range sources {
		own, qualified := strings.CutPrefix(name, strings.ToLower(source.Name)+".")
		if (qualified || len(sources) == 1) && source.Name == formulaName {
			return fmt.Errorf("the formula has no constant %s: use it there, or drop its --set", own)
		}
		if qualified || len(sources) == 1 {
			return source.Validate(map[string]string{own: ""})
		}
		for _, p := range source.Params() {
			known = append(known, source.Name+"."+p.Name)
		}
	}
	return fmt.Errorf("no kernel of the chain has a parameter %s; there are: %s", name, cmp.Or(strings.Join(known, ", "), "none"))
}

// options returns what the flags say about compiling a kernel.
func (f *kernelFlags) options(set map[string]string, prints io.Writer, notice func(string)) kernels.Options {
	return kernels.Options{
		Set: set, Edge: f.edge, Engine: f.kind.String(), Threads: f.threads, Seed: f.seed,
		Limits: rebcode.Limits(f.Limits), Out: prints, Notice: notice,
	}
}

// compile returns the chain, ready to run. No kernel's body runs unless every
// file can be read and every setting is good.
func (f *kernelFlags) compile(ctx context.Context, cmd *cobra.Command, kernel string, prints io.Writer, notice func(string)) ([]*kernels.Kernel, error) {
	sources, err := await(ctx, func() ([]*kernels.Source, error) { return f.sources(cmd, kernel, 1+len(f.with)) })
	if err != nil {
		return nil, err
	}
	settings, err := f.settings(sources)
	if err != nil {
		return nil, err
	}
	chain := make([]*kernels.Kernel, len(sources))
	for i, source := range sources {
		if chain[i], err = source.Compile(ctx, f.options(settings[i], prints, notice)); err != nil {
			return nil, err
		}
	}
	return chain, nil
}

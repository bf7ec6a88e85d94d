package main

import (
	"context"
	"fmt"
	"image"
	"io"
	"runtime"
	"slices"
	"time"

	"github.com/disintegration/imaging"
	"github.com/rcimg/rcimg/internal/bench"
	"github.com/rcimg/rcimg/kernels"
	"github.com/spf13/cobra"
)

type benchFlags struct {
	kernelFlags
	size     image.Point
	patience time.Duration
	asJSON   bool
}

func newBenchCommand() *cobra.Command {
	var flags benchFlags
	cmd := &cobra.Command{
		Use:   "bench [KERNEL [IN]]",
		Short: "Time each engine beside plain Go",
		Long: `Time a kernel on each engine, or else the whole library and the numeric kernels.

Library kernels are timed beside the same work in plain Go and, where they have
it, in the packages imaging and gonum. A kernel of your own, or one with other
settings, is compared among the engines. It is an error if the results disagree.

Times are the best of several runs, without files, on the same cores. rcimg and
plain Go write into a ready picture; imaging allocates its own. The interp and
scalar engines get a smaller picture if the full one would take long.`,
		Example: `  rcimg bench
  rcimg bench blur photo.jpg
  rcimg bench my.r --size 1920x1080 --json`,
		ValidArgsFunction: completeKernel,
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, stop := flags.start(cmd.Context())
			defer stop()
			return flags.run(ctx, cmd, args)
		},
	}
	addSizeFlag(cmd, &flags.size, "4000x3000", "size of the picture; IN is scaled only if this is given")
	addFlag(cmd, &flags.patience, "time", "TIME", "200ms", "repeat each measurement for about this long", parseDuration)
	cmd.Flags().BoolVar(&flags.asJSON, "json", false, "print the results as JSON")
	flags.add(cmd)
	cmd.Flag("engine").Usage = "time only this engine: interp, scalar, avx2, avx512 or neon"
	return cmd
}

// benchPlan is what to measure.
type benchPlan struct {
	sources  []*kernels.Source
	numerics []bench.Numeric
	set      map[string]string
	input    string
	rivals   bool // whether the library's rivals do the same work
}

func (f *benchFlags) plan(cmd *cobra.Command, args []string) (p benchPlan, err error) {
	if len(args) == 0 && !hasFormula(cmd) {
		if len(f.set) > 0 || len(f.with) > 0 || f.edge != "" {
			return p, usagef("--set, --with and --edge need a KERNEL")
		}
		return benchPlan{sources: kernels.Library(), numerics: bench.Numerics(), rivals: true}, nil
	}
	kernel, files, err := f.split(cmd, args)
	switch {
	case err != nil:
		return p, err
	case len(files) > 1:
		return p, usagef("bench takes at most a KERNEL and one IN, and writes no picture")
	case len(files) == 1:
		p.input = files[0]
	}
	if p.sources, err = f.sources(cmd, kernel, 2+len(f.with)); err != nil {
		numerics := slices.DeleteFunc(bench.Numerics(), func(n bench.Numeric) bool { return n.Name != kernel })
		if len(numerics) > 0 && len(files)+len(f.set) == 0 {
			return benchPlan{numerics: numerics}, nil
		}
		return p, err
	}
	settings, err := f.settings(p.sources)
	if err != nil {
		return p, err
	}
	library, err := kernels.Lookup(p.sources[0].Name)
	p.set = settings[0]
	p.rivals = err == nil && library.Text() == p.sources[0].Text() && len(f.set)+len(f.with) == 0 && f.edge == ""
	return p, nil
}

func (f *benchFlags) session(ctx context.Context, cmd *cobra.Command, p benchPlan) (s *bench.Session, err error) {
	notice := newConsole(cmd, false).notice
	s = &bench.Session{Engines: chosenEngines(f.kind), Options: f.options(p.set, nil, notice), Patience: f.patience}
	if err := f.kind.Check(); err != nil || len(p.sources) == 0 {
		return s, err
	}
	// The rivals, and their pictures, are outside the kernel's own budget.
	if pixels := int64(f.size.X) * int64(f.size.Y); f.Pixels > 0 && pixels > f.Pixels && (p.input == "" || cmd.Flags().Changed("size")) {
		return nil, fmt.Errorf("a picture of %dx%d has more than %d pixels: lower --size or raise --max-pixels", f.size.X, f.size.Y, f.Pixels)
	}
	if s.With, err = f.readWith(ctx, cmd, notice); err != nil {
		return nil, err
	}
	if p.input == "" {
		s.Src = bench.Scene(f.size, 1)
		return s, nil
	}
	picture, err := f.read(ctx, cmd, p.input)
	if err != nil {
		return nil, err
	}
	if s.Src = picture.Image; cmd.Flags().Changed("size") {
		s.Src = imaging.Resize(s.Src, f.size.X, f.size.Y, imaging.Linear)
	}
	return s, nil
}

// benchReport is the form of --json.
type benchReport struct {
	Platform string         `json:"platform"`
	Threads  int            `json:"threads"`
	Width    int            `json:"width,omitempty"`
	Height   int            `json:"height,omitempty"`
	Results  []bench.Result `json:"results"`
}

func (f *benchFlags) run(ctx context.Context, cmd *cobra.Command, args []string) error {
	p, err := f.plan(cmd, args)
	if err != nil {
		return err
	}
	s, err := f.session(ctx, cmd, p)
	if err != nil {
		return err
	}
	if f.threads > 0 { // imaging and gonum take no other word for it
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(f.threads))
	}
	out := cmd.OutOrStdout()
	if f.asJSON {
		out = io.Discard
	}
	report := benchReport{Platform: runtime.GOOS + "/" + runtime.GOARCH, Threads: runtime.GOMAXPROCS(0)}
	table := bench.Table{Out: out, Engines: s.Engines}
	if len(p.sources) > 0 {
		report.Width, report.Height = s.Src.Rect.Dx(), s.Src.Rect.Dy()
		fmt.Fprintf(out, "%dx%d pixels, %s, threads: %d\n", report.Width, report.Height, report.Platform, report.Threads)
	}
	for _, source := range p.sources {
		var rivals bench.Rivals
		if p.rivals {
			rivals, _ = bench.RivalsOf(source.Name)
			table.Rivals = []string{bench.Go, bench.Imaging}
		}
		result, err := s.Image(ctx, source, rivals)
		if err != nil {
			return err
		}
		table.Add(result)
		report.Results = append(report.Results, result)
	}
	table.Finish()
	if len(p.sources) > 0 && len(p.numerics) > 0 {
		fmt.Fprintln(out)
	}
	table = bench.Table{Out: out, Rivals: []string{bench.Go, bench.Gonum}, Engines: s.Engines}
	for _, n := range p.numerics {
		result, err := s.Numeric(ctx, n)
		if err != nil {
			return err
		}
		table.Add(result)
		report.Results = append(report.Results, result)
	}
	if table.Finish(); f.asJSON {
		return writeIndented(cmd.OutOrStdout(), report)
	}
	return nil
}

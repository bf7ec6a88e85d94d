package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"text/tabwriter"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/verify"
	"github.com/spf13/cobra"
)

func newVerifyCommand() *cobra.Command {
	var (
		o      verify.Options
		kind   engine.Kind
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "verify",
		Short: "Check decimal results against gonum and math/big",
		Long: `Check each numeric kernel against gonum, and each decimal opcode against
math/big, on every engine that this processor has.

Errors are absolute (abs) or in units in the last place (ulp). Where the bound
depends on the input, the row shows the input that came nearest to its bound.
The exit status is 1 if any error is beyond its bound.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			for _, k := range chosenEngines(kind) {
				o.Engines = append(o.Engines, k.String())
			}
			ctx, stop := interruptible(cmd.Context())
			defer stop()
			rows, err := verify.Run(ctx, o)
			if err != nil {
				return err
			}
			return reportChecks(cmd.OutOrStdout(), rows, asJSON)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the rows as JSON")
	cmd.Flags().Uint64Var(&o.Seed, "seed", 0, "seed `N` for the inputs")
	addFlag(cmd, &o.Points, "points", "N", "3000", "random arguments for each opcode", between(0, 1_000_000))
	addFlag(cmd, &kind, "engine", "NAME", "", "check only this engine", engine.Parse)
	return cmd
}

// chosenEngines returns the named engine, or else all that the processor has.
func chosenEngines(kind engine.Kind) []engine.Kind {
	if kind == engine.Auto {
		return engine.Available()
	}
	return []engine.Kind{kind}
}

// reportChecks prints the rows, and returns an error if any is a miss.
func reportChecks(w io.Writer, rows []verify.Row, asJSON bool) error {
	write := writeChecks
	if asJSON {
		write = writeChecksJSON
	}
	misses := 0
	for _, r := range rows {
		if !r.OK() {
			misses++
		}
	}
	if err := write(w, rows); err != nil || misses == 0 {
		return err
	}
	return fmt.Errorf("%d of %d checks missed their bounds", misses, len(rows))
}

func writeChecks(w io.Writer, rows []verify.Row) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "case\tengine\tworst error\tbound\tunit\tresult")
	for _, r := range rows {
		result := "ok"
		if !r.OK() {
			result = "MISS " + r.Detail
		}
		fmt.Fprintf(table, "%s\t%s\t%.3g\t%.3g\t%s\t%s\n", r.Case, r.Engine, r.Worst, r.Bound, r.Unit, result)
	}
	return table.Flush()
}

func writeChecksJSON(w io.Writer, rows []verify.Row) error {
	type check struct {
		Case   string   `json:"case"`
		Engine string   `json:"engine"`
		Worst  *float64 `json:"worst"` // null for an infinite error, which JSON cannot write
		Bound  float64  `json:"bound"`
		Unit   string   `json:"unit"`
		OK     bool     `json:"ok"`
		Detail string   `json:"detail,omitempty"`
	}
	checks := make([]check, len(rows))
	for i, r := range rows {
		checks[i] = check{r.Case, r.Engine, nil, r.Bound, r.Unit, r.OK(), r.Detail}
		if !math.IsInf(r.Worst, 0) {
			checks[i].Worst = &r.Worst
		}
	}
	return writeIndented(w, checks)
}

func writeIndented[T any](w io.Writer, v T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(v)
}

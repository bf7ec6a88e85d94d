package bench

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/rcimg/rcimg/internal/engine"
)

// Table prints results as they come, in columns of fixed width.
type Table struct {
	Out     io.Writer
	Rivals  []string
	Engines []engine.Kind

	results []Result
}

// Number writes x with about three significant digits, and no exponent.
func Number(x float64) string {
	if x <= 0 || math.IsInf(x, 0) {
		return fmt.Sprint(x)
	}
	return fmt.Sprintf("%.*f", max(0, 2-int(math.Floor(math.Log10(x)))), x)
}

func (t *Table) line(label string, rivals, engines []string) {
	text := fmt.Sprintf("%-14s", label)
	for _, cell := range rivals {
		text += fmt.Sprintf(" %8s", cell)
	}
	for _, cell := range engines {
		text += fmt.Sprintf(" %16s", cell)
	}
	fmt.Fprintln(t.Out, strings.TrimRight(text, " "))
}

// base is the contender that ratios are taken against.
func (t *Table) base() string {
	if len(t.Rivals) > 0 {
		return t.Rivals[0]
	}
	return t.Engines[0].String()
}

func ratioCell(ratio float64) string {
	text := Number(ratio)
	if ratio < 0.1 {
		text = fmt.Sprintf("%.3f", ratio)
	}
	return fmt.Sprintf("%7sx", text)
}

// Add prints a result, after the heading if it is the first.
func (t *Table) Add(r Result) {
	if len(t.results) == 0 {
		var names []string
		for _, kind := range t.Engines {
			names = append(names, kind.String()+"        ")
		}
		fmt.Fprintf(t.Out, "%s, and each engine's ratio to %s\n", r.Unit, t.base())
		t.line("kernel", t.Rivals, names)
	}
	t.results = append(t.results, r)
	rivals, engines := slices.Repeat([]string{"-"}, len(t.Rivals)), []string{}
	for _, s := range r.Rivals {
		if i := slices.Index(t.Rivals, s.Name); i >= 0 {
			rivals[i] = Number(s.Rate)
		}
	}
	for _, s := range r.Engines {
		if s.Refused != "" {
			engines = append(engines, "-        ")
		} else {
			engines = append(engines, Number(s.Rate)+ratioCell(s.Ratios[t.base()]))
		}
	}
	t.line(r.Kernel, rivals, engines)
}

// Finish prints the geometric mean of several kernels' ratios, or one kernel's
// ratios to its other rivals, and then why any engine refused.
func (t *Table) Finish() {
	if len(t.results) > 1 {
		t.means("geometric mean", t.base())
	} else if len(t.results) == 1 && len(t.results[0].Rivals) > 1 {
		other := t.results[0].Rivals[1].Name
		t.means("to "+other, other)
	}
	for _, r := range t.results {
		for _, s := range r.Engines {
			if s.Refused != "" {
				reason, _, _ := strings.Cut(s.Refused, "\n")
				fmt.Fprintf(t.Out, "%s on %s: %s\n", r.Kernel, s.Name, reason)
			}
		}
	}
}

func (t *Table) means(label, rival string) {
	cells := make([]string, len(t.Engines))
	for i := range cells {
		sum, n := 0.0, 0.0
		for _, r := range t.results {
			if ratio, ok := r.Engines[i].Ratios[rival]; ok {
				sum, n = sum+math.Log(ratio), n+1
			}
		}
		if n > 0 {
			cells[i] = ratioCell(math.Exp(sum / n))
		}
	}
	t.line(label, make([]string, len(t.Rivals)), cells)
}

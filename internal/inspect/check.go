package inspect

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/rebcode"
)

// Findings are what is wrong with a kernel, each kind in the order of the source.
type Findings struct{ Errors, Warnings []error }

// Check finds all that it can wrong with a kernel, and writes which engine each of its
// functions gets. Its error is one of writing.
func Check(ctx context.Context, w io.Writer, subject Subject) (Findings, error) {
	c := checker{survey: survey{probe: probe{Subject: subject}}, reports: map[*function]engine.Report{}}
	c.examine = func(f *function, e *engine.Engine, _ []value.Value) {
		if (f.ran || !f.builtIn) && !slices.ContainsFunc(callees(f.Func), func(callee *value.Func) bool { return c.standIns[callee] }) {
			c.reports[f] = e.Check(f.Func, f.isPixel)
		}
	}
	c.take(ctx)
	out := printer{w: w}
	c.writeEngines(&out)
	return c.findings(), out.err
}

type checker struct {
	survey
	reports map[*function]engine.Report // but for functions that apply one with mistakes
}

func (c *checker) findings() (found Findings) {
	explain := func(list []error, faults []*value.Fault, label string) []error {
		for _, fault := range faults {
			list = append(list, labelled(label, c.explain(fault)))
		}
		return list
	}
	const warning = "warning: "
	found.Errors = explain(nil, c.mistakes, "")
	for _, f := range c.functions {
		report := c.reports[f]
		found.Warnings = explain(found.Warnings, report.Warnings, warning)
		switch {
		case c.bodyErr != nil: // the globals that it needs may lie beyond the error
		case f.ran || c.isSoleEntry(f):
			found.Errors = explain(found.Errors, report.Errors, "")
		case len(c.mistakes) == 0: // main may yet set its globals
			found.Warnings = explain(found.Warnings, report.Errors, warning)
		}
	}
	e, ofScript := errors.AsType[*rebcode.Error](c.trialErr)
	switch {
	case c.bodyErr != nil:
		found.Errors = append(found.Errors, c.bodyErr)
	case c.cutShort && ofScript:
		e.Message, e.Remedy = fmt.Sprintf("%sthe trial run was still here after %v", warning, trialTime), "check that this loop ends"
		found.Warnings = append(found.Warnings, e)
	case c.trialErr != nil && !c.cutShort:
		if size := c.Input; ofScript && c.madeUp && size != nil {
			e.Message += fmt.Sprintf(" (on a trial picture of %dx%d)", size.Bounds().Dx(), size.Bounds().Dy())
		}
		found.Errors = append(found.Errors, c.trialErr)
	}
	return Findings{inOrder(found.Errors), inOrder(found.Warnings)}
}

// isSoleEntry reports whether f is the pixel function of a kernel without main, whose
// body ran to its end.
func (c *checker) isSoleEntry(f *function) bool {
	pixel := c.body.Get("pixel")
	return c.kernel != nil && !c.body.Get("main").Kind.IsFunction() && pixel.Kind == value.Rebcode && pixel.Func() == f.Func
}

func labelled(label string, err error) error {
	if e, ok := errors.AsType[*rebcode.Error](err); ok {
		e.Message = label + e.Message
	}
	return err
}

// inOrder sorts errors by place, and keeps the first at each.
func inOrder(list []error) []error {
	compare := func(a, b error) int {
		x, okX := errors.AsType[*rebcode.Error](a)
		y, okY := errors.AsType[*rebcode.Error](b)
		if !okX || !okY || x.File == "" || y.File == "" {
			return strings.Compare(a.Error(), b.Error())
		}
		return cmp.Or(strings.Compare(x.File, y.File), x.Line-y.Line, x.Column-y.Column)
	}
	slices.SortStableFunc(list, compare)
	return slices.CompactFunc(list, func(a, b error) bool { return compare(a, b) == 0 })
}

func (c *checker) writeEngines(out *printer) {
	hosts, width := c.hosts(), len("main")
	for f := range c.reports {
		width = max(width, len(nameOf(f.Func)))
	}
	for _, f := range c.functions {
		report, ok := c.reports[f]
		if !ok {
			continue
		}
		verdict := verdictOf(report, f.isPixel)
		if len(hosts[f]) > 0 {
			if verdict, report.Why = c.within(hosts[f]), nil; verdict == "" {
				continue
			}
		}
		out.printf("%-*s  %s\n", width, nameOf(f.Func), verdict)
		if report.Why != nil {
			why := c.explain(report.Why).Error()
			out.printf("    %s\n", strings.ReplaceAll(why, "\n", "\n    "))
		}
	}
	if c.kernel != nil && c.body.Get("main").Kind == value.Function {
		out.printf("%-*s  ordinary Rebol, once for each picture\n", width, "main")
	}
}

// within is the verdict on a function that the given pixel functions apply.
func (c *checker) within(hosts []*function) string {
	var engines, names []string
	for _, f := range hosts {
		if report, ok := c.reports[f]; ok {
			engines, names = append(engines, report.Engine.String()), append(names, nameOf(f.Func))
		}
	}
	if len(names) == 0 {
		return ""
	}
	if len(slices.Compact(slices.Clone(engines))) == 1 {
		engines = engines[:1]
	}
	return strings.Join(engines, " and ") + ", as part of " + strings.Join(names, " and ")
}

func verdictOf(r engine.Report, isPixel bool) string {
	switch {
	case !isPixel && r.Engine == engine.Interp:
		return "interp, on one core"
	case !isPixel:
		return "scalar once it is hot, on one core"
	case r.RowOrder:
		return fmt.Sprintf("%v, in row order on one core", r.Engine)
	case r.Lanes > 1:
		return fmt.Sprintf("%v, %d pixels at a time on all cores", r.Engine, r.Lanes)
	}
	return fmt.Sprintf("%v, one pixel at a time on all cores", r.Engine)
}

package engine

import (
	"image"
	"slices"
	"strings"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/interp"
	"github.com/rcimg/rcimg/internal/lift"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/series"
)

// Report is what Check finds out about a rebcode function.
type Report struct {
	Engine   Kind
	Lanes    int  // pixels at a time, on a vector engine
	RowOrder bool // a pixel function runs on one core
	// Why is the instruction that keeps a pixel function from a faster engine, or the
	// first for which another function's machine code returns to the interpreter.
	Why      *value.Fault
	Errors   []*value.Fault // of instructions that fail whenever they are reached
	Warnings []*value.Fault
}

// Check examines a rebcode function, as a pixel function or an ordinary one, with its
// globals as they now are. It runs nothing.
func (e *Engine) Check(f *value.Func, pixel bool) Report {
	report := Report{Engine: min(e.best, Scalar), Warnings: warnings(f)}
	if !pixel {
		report.Why = firstSlowInstruction(f)
		return report
	}
	t, request, err := e.sampleRequest(f, true, nil)
	if err != nil {
		report.Errors = append(report.Errors, value.AsFault(err))
		return report
	}
	report.Why = effectOf(f)
	if report.RowOrder = report.Why != nil; !report.RowOrder {
		lanesRequest := request
		lanesRequest.Span, _ = asm.SpanOf(f)
		report.Errors = failures(lanesRequest)
	}
	if t.kind > Scalar {
		if _, err := build(t, &request); err != nil {
			report.Why = value.AsFault(err)
		} else {
			report.Engine, report.Lanes = t.kind, t.kind.lanes()
		}
	}
	return report
}

func warnings(f *value.Func) []*value.Fault {
	var all []*value.Fault
	for _, p := range asm.Unused(f) {
		all = append(all, value.Errorf(value.ScriptError, "unused", "the local %s is never used", p.Name).Mend("remove it from /local").At(p.Pos))
	}
	for _, label := range asm.Of(f).Shadowed {
		all = append(all, value.Errorf(value.ScriptError, "duplicate", "the label %s is defined twice, and only the first counts", label.Word().Name).
			Mend("rename one").At(label.Pos))
	}
	return all
}

func firstSlowInstruction(f *value.Func) *value.Fault {
	slow := []asm.Op{asm.Do, asm.Print, asm.Probe, asm.Show, asm.GetWord, asm.SetWord, asm.Copy, asm.Insert, asm.Change, asm.Remove, asm.Clear}
	for _, in := range asm.Of(f).All {
		if slices.Contains(slow, in.Op) {
			return effect(in.Site, in.Op.String()+" runs in the interpreter", "keep it out of inner loops")
		}
	}
	return nil
}

// sampleRequest returns what the engine would compile for f, given args or made-up ones.
func (e *Engine) sampleRequest(f *value.Func, pixel bool, args []value.Value) (target, lift.Request, error) {
	picture := func() *series.Image { return series.ImageOf(image.NewNRGBA(image.Rect(0, 0, 64, 2))) }
	if !pixel {
		r := lift.Request{Func: f, Program: asm.Of(f), Budget: e.machine.Budget}
		r.Registers = slices.Repeat([]value.Value{value.NewNone()}, r.Program.Registers)
		for i, p := range f.Params[:f.Arity()] {
			r.Registers[i] = sampleArgument(r.Program, i, p, picture())
		}
		if args != nil {
			copy(r.Registers[:len(f.Params)], args)
			_ = interp.Admit(f, r.Registers) // for the refinements; the call itself reports a wrong type
		}
		return target{kind: Scalar, edge: e.options.Edge}, r, nil
	}
	span, err := asm.SpanOf(f)
	if err != nil {
		return target{}, lift.Request{}, err
	}
	sources := make([]*series.Image, span.Sources)
	for i := range sources {
		sources[i] = picture()
	}
	t, r := e.vectorRequest(e.jobFor(f, span, picture(), sources))
	if t.kind <= Scalar || !Pure(f) {
		t.kind, r.Span = Scalar, nil
	}
	return t, r, nil
}

// sampleArgument guesses at an argument from its declaration, or else from its first use.
func sampleArgument(program *asm.Program, register int, p value.Param, picture *series.Image) value.Value {
	samples := []value.Value{
		value.NewInteger(1), value.NewDecimal(1), value.NewSeries(value.Image, picture),
		value.NewSeries(value.Vector, series.NewVector(series.Float64, 1)),
		value.NewBinary([]byte{0}), value.NewString("a"), value.NewBlock(value.NewInteger(0)),
	}
	if name := strings.ToLower(p.Name); name == "dst" || strings.HasPrefix(name, "src") {
		samples = samples[2:]
	} else if p.Types == 0 {
		for _, in := range program.All {
			if i := slices.Index(in.Args, asm.Register(register)); i >= 0 && in.Role(i) != asm.Number {
				if in.Role(i) == asm.Series {
					samples = samples[2:]
				} else if in.Role(i) == asm.Decimal || asm.AddD <= in.Op && in.Op <= asm.Pow {
					samples = samples[1:]
				}
				break
			}
		}
	}
	return samples[max(slices.IndexFunc(samples, func(v value.Value) bool { return p.Accepts(v.Kind) }), 0)]
}

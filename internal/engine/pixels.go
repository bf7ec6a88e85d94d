package engine

import (
	"fmt"
	"strings"

	"github.com/rcimg/rcimg/internal/arith"
	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/interp"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/series"
)

// job is one pass of a pixel function over an image.
type job struct {
	f             *value.Func
	span          *asm.Span
	program       *asm.Program
	inputs        []value.Value // in the order of asm.SpanX and the rest
	width, height int
}

// MapPixels runs a pixel function for every pixel of dst, which must share no
// memory with a source. If several pixels fail, the error is that of the first.
func (e *Engine) MapPixels(f *value.Func, dst, src *series.Image) error {
	if err := e.options.Kind.Check(); err != nil {
		return value.Errorf(value.ScriptError, "no-engine", "%v", err)
	}
	j, err := e.newJob(f, dst, src)
	if err != nil || j.width == 0 || j.height == 0 {
		return err
	}
	if e.options.BeforePass != nil {
		if err := e.options.BeforePass(f, dst, src); err != nil {
			return err
		}
	}
	var scan purity
	effect := scan.effectOf(f)
	if effect == nil {
		return e.inParallel(j, scan.neighbours && j.looksOpaque())
	}
	if e.options.Kind > Scalar {
		return e.refusal(effect)
	}
	effect.Message = "running in row order on one core: " + effect.Message
	e.tell(effect)
	return e.inRowOrder(j)
}

// refusal returns the error for a named engine that cannot take a pixel function.
func (e *Engine) refusal(why *value.Fault) error {
	why.Message = fmt.Sprintf("the %s engine cannot run this pixel function: %s", e.options.Kind, why.Message)
	return why.Mend("%s", strings.TrimPrefix(why.Remedy+"; or use --engine auto", "; or "))
}

func (e *Engine) newJob(f *value.Func, dst, src *series.Image) (*job, error) {
	span, err := asm.SpanOf(f)
	if err != nil {
		return nil, err
	}
	sources := append([]*series.Image{src}, e.options.With...)
	if span.Sources > len(sources) {
		return nil, value.Errorf(value.ScriptError, "no-value", "there is no image for src%d", span.Sources).
			Mend("give each further input with --with").At(f.Spec.Pos)
	}
	return e.jobFor(f, span, dst, sources), nil
}

func (e *Engine) jobFor(f *value.Func, span *asm.Span, dst *series.Image, sources []*series.Image) *job {
	j := &job{f: f, span: span, program: span.Program(f), width: dst.Width(), height: dst.Height()}
	j.inputs = []value.Value{
		asm.SpanX:      value.NewInteger(0),
		asm.SpanEnd:    value.NewInteger(int32(j.width)),
		asm.SpanY:      value.NewInteger(0),
		asm.SpanWidth:  value.NewInteger(int32(j.width)),
		asm.SpanHeight: value.NewInteger(int32(j.height)),
		asm.SpanSeed:   value.NewInteger(arith.SeedState(e.options.Seed)),
		asm.SpanOutput: value.NewSeries(value.Image, dst),
	}
	for _, source := range sources[:span.Sources] {
		j.inputs = append(j.inputs, value.NewSeries(value.Image, source))
	}
	return j
}

// looksOpaque reports whether a few pixels of each source are opaque.
func (j *job) looksOpaque() bool {
	const samples = 13
	for _, source := range j.inputs[asm.SpanSource:] {
		m := source.Image()
		for i := range min(samples, m.Len()) {
			if m.Bytes()[(m.Len()-1)/(samples-1)*i*4+3] != 0xFF {
				return false
			}
		}
	}
	return true
}

// runRow runs row y on m. inputs is the caller's own copy.
func (j *job) runRow(m *interp.Machine, inputs []value.Value, y int) error {
	return j.runSpan(m, inputs, 0, j.width, y)
}

// runSpan runs pixels x to end-1 of a row, at least one.
func (j *job) runSpan(m *interp.Machine, inputs []value.Value, x, end, y int) error {
	inputs[asm.SpanX], inputs[asm.SpanEnd] = value.NewInteger(int32(x)), value.NewInteger(int32(end))
	inputs[asm.SpanY] = value.NewInteger(int32(y))
	err := m.Run(j.f, j.program, j.span.First, inputs)
	if err != nil {
		if fault := value.AsFault(err); fault != nil && fault.Pixel == nil && fault.Cause == nil {
			fault.Pixel = &[2]int{int(inputs[asm.SpanX].Int()), y}
		}
	}
	return err
}

// inRowOrder runs the job on the engine's own machine, where it may reach the host.
func (e *Engine) inRowOrder(j *job) error {
	m := e.machine
	defer func(steps int64, random int32) { m.Budget.Steps, m.Random = steps, random }(m.Budget.Steps, m.Random)
	for y := range j.height {
		if err := j.runRow(m, j.inputs, y); err != nil {
			return err
		}
		if e.options.Progress != nil {
			e.options.Progress(y+1, j.height)
		}
	}
	return nil
}

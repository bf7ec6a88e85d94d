package engine

import (
	"image"
	"slices"
	"strings"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/interp"
	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/series"
)

// Step is one instruction of the source, after it ran. An apply of rebcode is two
// steps: one as it calls, and one with its result.
type Step struct {
	Pos   value.Pos
	Depth int // 0 in the pixel function, 1 in what that applies, and so on
	T     bool

	in        asm.Instruction
	program   *asm.Program
	registers []value.Value // nil at a call or a return
}

// Change is a variable that has been set.
type Change struct {
	Name    string
	Value   value.Value
	IsPixel bool
}

// Text returns the instruction in its usual spelling, without blocks and labels.
func (s Step) Text() string {
	words := []string{s.in.Site.Op.String()}
	for i, arg := range s.in.Args {
		switch name := s.in.Site.Written(arg).Name; {
		case s.in.Role(i) == asm.Number:
		case arg.IsConstant():
			words = append(words, mold.Clip(s.program.Consts[arg.Index()], 24))
		case name != "":
			words = append(words, name)
		}
	}
	if s.in.Op == asm.Apply {
		return strings.Join(words[:3], " ") + " [" + strings.Join(words[3:], " ") + "]"
	}
	return strings.Join(words, " ")
}

// Changes returns what the instruction set. Call it before the next one runs.
func (s Step) Changes() (changes []Change) {
	isPixel := s.in.Op == asm.PickXY || s.in.Op == asm.Sample || s.in.Op == asm.Pack
	for i, arg := range s.in.Args {
		role, name := s.in.Role(i), s.in.Site.Written(arg).Name
		if s.registers != nil && name != "" && (role == asm.Result || role == asm.Updated) {
			changes = append(changes, Change{name, s.registers[arg.Index()], isPixel})
		}
	}
	return changes
}

// Trace runs f as MapPixels would for one pixel of dst, on the interpreter, and returns
// the pixel. It calls start with the function's arguments, then each after every
// instruction. A function that is not pure first runs all the pixels before that one.
func (e *Engine) Trace(f *value.Func, dst, src *series.Image, at image.Point, start func([]Change), each func(Step) error) (uint32, error) {
	j, err := e.newJob(f, dst, src)
	if err != nil {
		return 0, err
	}
	m := e.machine
	defer func(steps int64, random int32) { m.Budget.Steps, m.Random = steps, random }(m.Budget.Steps, m.Random)
	if !Pure(f) {
		if err := j.runUpTo(m, at); err != nil {
			return 0, err
		}
	}
	t := tracer{floor: m.Depth() + 1, wrapper: j.program.Sites[0], start: start, each: each}
	defer func(a interp.Accelerator) { m.Trace, m.Accelerator = nil, a }(m.Accelerator)
	m.Trace, m.Accelerator = t.before, nil
	if err := j.runSpan(m, j.inputs, at.X, at.X+1, at.Y); err != nil {
		return 0, err
	}
	return dst.At(at.Y*j.width + at.X), nil
}

// runUpTo runs the pixels that come before end.
func (j *job) runUpTo(m *interp.Machine, end image.Point) error {
	for y := range end.Y {
		if err := j.runSpan(m, j.inputs, 0, j.width, y); err != nil {
			return err
		}
	}
	if end.X == 0 {
		return nil
	}
	return j.runSpan(m, j.inputs, 0, end.X, end.Y)
}

type tracer struct {
	floor   int       // the depth of the pixel function
	wrapper *asm.Site // of the instructions that the span adds
	start   func([]Change)
	each    func(Step) error
	running []Step // the last to start at each depth
}

// before reports the instruction that has just ended, as the next is about to run.
func (t *tracer) before(m *interp.Machine) error {
	f, depth := m.Top(), m.Depth()-t.floor
	next, registers := f.Program.Decode(f.PC), m.Registers(f)
	if t.start != nil && next.Site != t.wrapper {
		var arguments []Change
		for i, p := range f.Func.Params[:f.Func.Arity()] {
			arguments = append(arguments, Change{p.Name, registers[i], strings.EqualFold(p.Name, "c")})
		}
		t.start(arguments)
		t.start = nil
	}
	if last := len(t.running) - 1; last >= 0 && last != depth { // a call or a return
		if err := t.report(t.running[last]); err != nil {
			return err
		}
	}
	if depth < len(t.running) {
		ended := t.running[depth]
		// Under do, one function may follow another at the same depth.
		if ended.program == f.Program && ended.in.Op != asm.Return && ended.in.Op != asm.Exit {
			ended.registers, ended.T = registers, f.T
		}
		if err := t.report(ended); err != nil {
			return err
		}
	}
	t.running = append(t.running[:min(depth, len(t.running))], Step{Pos: next.Site.Pos, Depth: depth, T: f.T, in: next, program: f.Program})
	return nil
}

func (t *tracer) report(s Step) error {
	op, written := s.in.Op, s.in.Site.Op
	switch {
	case s.in.Site == t.wrapper,
		slices.Contains([]asm.Op{asm.GetGlobal, asm.PeekGlobal, asm.SetGlobal, asm.Turn, asm.ToChannel}, op),
		written == asm.Exit && s.Pos == s.program.Sites[len(s.program.Sites)-1].Pos,        // the end of the body
		op == asm.Bra && written != asm.Bra && written != asm.Break && written != asm.Exit, // the end of a block
		(op == asm.Again || op == asm.Count || op == asm.Each) && written != asm.Loop:      // repeat shows as it sets its variable
		return nil
	}
	return t.each(s)
}

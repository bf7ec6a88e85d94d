package engine

import (
	"image"
	"slices"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/interp"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/series"
)

// Step is one instruction of the source, after it ran. An apply of rebcode is two
// steps: one as it calls, and one with its result.
type Step struct {
	Pos     value.Pos
	Depth   int    // 0 in the pixel function, 1 in what that applies, and so on
	Opcode  string // in its usual spelling
	Changes []Change
	T       bool
}

// Change is a variable that an instruction set.
type Change struct {
	Name  string
	Value value.Value
}

// Trace runs f as MapPixels would for one pixel of dst, on the interpreter, and returns
// the pixel. It calls start with the function's arguments, then each after every
// instruction. A function that is not pure first runs all the pixels before that one.
func (e *Engine) Trace(f *value.Func, dst, src *series.Image, at image.Point, start func([]Change), each func(Step)) (uint32, error) {
	j, err := e.newJob(f, dst, src)
	if err != nil {
		return 0, err
	}
	if !at.In(image.Rect(0, 0, j.width, j.height)) {
		return 0, value.Errorf(value.ScriptError, "out-of-range", "the pixel %d,%d is outside the %dx%d picture", at.X, at.Y, j.width, j.height).
			Mend("x and y count from 0")
	}
	m := e.machine
	for y := 0; y <= at.Y && !Pure(f); y++ {
		end := j.width
		if y == at.Y {
			end = at.X
		}
		if end > 0 {
			if err := j.runSpan(m, j.inputs, 0, end, y); err != nil {
				return 0, err
			}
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

type tracer struct {
	floor   int       // the depth of the pixel function
	wrapper *asm.Site // of the instructions that the span adds
	start   func([]Change)
	each    func(Step)
	running []asm.Instruction // the last to start at each depth
}

// before reports the instruction that has just ended, as the next is about to run.
func (t *tracer) before(m *interp.Machine) error {
	f, depth := m.Top(), m.Depth()-t.floor
	next, registers := f.Program.Decode(f.PC), m.Registers(f)
	if t.start != nil && next.Site != t.wrapper {
		var arguments []Change
		for i, p := range f.Func.Params[:f.Func.Arity()] {
			arguments = append(arguments, Change{p.Name, registers[i]})
		}
		t.start(arguments)
		t.start = nil
	}
	if last := len(t.running) - 1; last >= 0 && last != depth {
		t.report(t.running[last], last, nil, false) // a call or a return
	}
	if depth < len(t.running) {
		t.report(t.running[depth], depth, registers, f.T)
	}
	t.running = append(t.running[:min(depth, len(t.running))], next)
	return nil
}

func (t *tracer) report(in asm.Instruction, depth int, registers []value.Value, flag bool) {
	hidden := []asm.Op{asm.GetGlobal, asm.PeekGlobal, asm.SetGlobal, asm.Turn, asm.ToChannel}
	// The branch that a source instruction ends a block or a turn with is not its own step.
	implied := in.Op == asm.Bra && in.Site.Op != asm.Bra && in.Site.Op != asm.Break && in.Site.Op != asm.Exit ||
		(in.Op == asm.Again || in.Op == asm.Count || in.Op == asm.Each) && in.Site.Op != asm.Loop
	if in.Site == t.wrapper || slices.Contains(hidden, in.Op) || implied || in.Site.Op == asm.Exit && in.Site.Pos == t.wrapper.Pos {
		return
	}
	step := Step{Pos: in.Site.Pos, Depth: depth, Opcode: in.Site.Op.String(), T: flag}
	for i, arg := range in.Args {
		if role, name := in.Role(i), in.Site.Written(arg).Name; registers != nil && name != "" && (role == asm.Result || role == asm.Updated) {
			step.Changes = append(step.Changes, Change{name, registers[arg.Index()]})
		}
	}
	t.each(step)
}

package asm

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rcimg/rcimg/internal/value"
)

// The inputs of a span, as registers counted from Span.First.
const (
	SpanX = iota // the first pixel; it counts up to SpanEnd
	SpanEnd
	SpanY
	SpanWidth
	SpanHeight
	SpanSeed
	SpanOutput
	SpanSource // then src2, src3 and so on
)

// Span is a pixel function wrapped in the kernel contract: byte code that fills
// its arguments, runs it and stores its result, for each pixel in part of a row.
// The engines therefore need to know nothing of the contract.
type Span struct {
	code    *Code
	consts  []value.Value // added after the function's own
	First   int           // the register of the first input
	Sources int           // how many images it reads
}

// Program returns the span for one copy of its function.
func (s *Span) Program(f *value.Func) *Program {
	p := Of(f)
	return &Program{s.code, slices.Concat(p.Consts, s.consts), p.Globals}
}

type spanKey struct{}

// SpanOf returns the span of a rebcode function.
func SpanOf(f *value.Func) (*Span, error) {
	p := Of(f)
	if s, ok := p.Cache.Load(spanKey{}); ok {
		return s.(*Span), nil
	}
	w := spanWriter{Span: &Span{First: p.Registers, Sources: 1}, f: f, program: p}
	for _, param := range f.Params[:f.Arity()] {
		if err := w.check(param); err != nil {
			return nil, err
		}
	}
	w.write()
	s, _ := p.Cache.LoadOrStore(spanKey{}, w.Span)
	return s.(*Span), nil
}

var (
	channelNames = []string{"r", "g", "b", "a"}
	placeInputs  = map[string]int{"x": SpanX, "y": SpanY, "width": SpanWidth, "height": SpanHeight}
)

// sourceNumber returns 1 for src, 2 for src2 and so on, and otherwise 0.
func sourceNumber(name string) int {
	digits, ok := strings.CutPrefix(name, "src")
	if ok && digits == "" {
		return 1
	}
	if n, err := strconv.Atoi(digits); ok && err == nil && 2 <= n && n < 1000 && strconv.Itoa(n) == digits {
		return n
	}
	return 0
}

type spanWriter struct {
	*Span
	f       *value.Func
	program *Program
}

func isDecimal(p value.Param) bool { return !p.Accepts(value.Integer) && p.Accepts(value.Decimal) }

func (w *spanWriter) check(p value.Param) error {
	name := strings.ToLower(p.Name)
	_, isPlace := placeInputs[name]
	kind, kinds := value.Integer, "integer!"
	switch n := sourceNumber(name); {
	case n > 0:
		w.Sources = max(w.Sources, n)
		kind, kinds = value.Image, "image!"
	case isPlace || slices.Contains(channelNames, name):
		if kinds = "integer! or decimal!"; isDecimal(p) {
			kind = value.Decimal
		}
	case name != "c":
		return value.Errorf(value.ScriptError, "invalid-arg", "a pixel function has no argument named %s", p.Name).At(p.Pos).
			Mend("use r g b a c x y width height src src2, or put %s after /local", p.Name)
	}
	if !p.Accepts(kind) {
		return value.Errorf(value.ScriptError, "invalid-arg", "the argument %s of a pixel function is declared with a type that it never has", p.Name).
			At(p.Pos).Mend("declare it as %s, or not at all", kinds)
	}
	return nil
}

func (w *spanWriter) input(i int) Operand { return Register(w.First + i) }

// scratch returns the registers after the inputs: a pixel, then its four channels.
func (w *spanWriter) scratch(i int) Operand { return w.input(SpanSource + w.Sources + i) }

func (w *spanWriter) constant(v value.Value) Operand {
	w.consts = append(w.consts, v)
	return Constant(len(w.program.Consts) + len(w.consts) - 1)
}

func (w *spanWriter) write() {
	old := w.program.Code
	c := &Code{Registers: w.scratch(5).Index(), GlobalNames: old.GlobalNames, Exposes: old.Exposes}
	w.code = c
	site := &Site{Op: Exit, Pos: w.f.Body.Pos}
	x, y, pixel := w.input(SpanX), w.input(SpanY), w.scratch(0)
	channels := []Operand{w.scratch(1), w.scratch(2), w.scratch(3), w.scratch(4)}

	c.emit(site, BeginPixel, w.input(SpanSeed), x, y)
	c.emit(site, PickXY, pixel, w.input(SpanSource), x, y)
	c.emit(site, Unpack, append(slices.Clone(channels), pixel)...)
	w.arguments(site, pixel, channels)
	exits, returns := w.body(pixel)

	c.land(exits...)
	for i, p := range w.f.Params[:w.f.Arity()] {
		if n := slices.Index(channelNames, strings.ToLower(p.Name)); n >= 0 {
			left := &Site{Op: ToChannel, Pos: p.Pos, Operands: []SiteOperand{{Register(i), p.Name, p.Pos}}}
			c.emit(left, ToChannel, channels[n], Register(i))
		}
	}
	c.emit(site, Pack, append([]Operand{pixel}, channels...)...)
	c.land(returns...)
	c.emit(site, Output, w.input(SpanOutput), x, y, pixel)
	c.jumpTo(0, site, NextPixel, x, w.input(SpanEnd))
	c.emit(site, Exit)
}

// arguments fills the function's words for one pixel.
func (w *spanWriter) arguments(site *Site, pixel Operand, channels []Operand) {
	c, none := w.code, w.constant(value.NewNone())
	for i, p := range w.f.Params {
		name, to := strings.ToLower(p.Name), Register(i)
		channel := slices.Index(channelNames, name)
		from := pixel
		switch place, isPlace := placeInputs[name]; {
		case i >= w.f.Arity():
			c.emit(site, Set, to, none)
			continue
		case isPlace:
			from = w.input(place)
		case channel >= 0:
			from = channels[channel]
		case name != "c":
			from = w.input(SpanSource + sourceNumber(name) - 1)
		}
		c.emit(site, Set, to, from)
		if isDecimal(p) && sourceNumber(name) == 0 {
			c.emit(site, ToDec, to)
			if channel >= 0 {
				c.emit(site, DivD, to, w.constant(value.NewDecimal(255)))
			}
		}
	}
}

// body copies the function's code, turning its ways out into jumps.
func (w *spanWriter) body(pixel Operand) (exits, returns []int) {
	c, old := w.code, w.program.Code
	moved := make([]int32, len(old.Words))
	var jumps []int
	for pc, in := range old.All {
		moved[pc] = int32(len(c.Words))
		switch {
		case in.Op == Exit:
			exits = append(exits, c.jump(in.Site, Bra))
		case in.Op == Return:
			c.emit(in.Site, ToPixel, pixel, in.Args[0])
			returns = append(returns, c.jump(in.Site, Bra))
		case in.Op.Jumps():
			c.jumpTo(in.Target, in.Site, in.Op, in.Args...)
			jumps = append(jumps, len(c.Words)-1)
		default:
			c.emit(in.Site, in.Op, in.Args...)
		}
	}
	for _, at := range jumps {
		c.Words[at] = uint32(moved[c.Words[at]])
	}
	shared := map[*int32][]int32{} // the computed branches of a block share their targets
	for _, t := range old.Tables {
		if len(t.Targets) > 0 {
			first := &t.Targets[0]
			if shared[first] == nil {
				shared[first] = relocate(t.Targets, moved)
			}
			t.Targets = shared[first]
		}
		c.Tables = append(c.Tables, t)
	}
	return exits, returns
}

func relocate(targets, moved []int32) []int32 {
	targets = slices.Clone(targets)
	for i, pc := range targets {
		if pc >= 0 {
			targets[i] = moved[pc]
		}
	}
	return targets
}

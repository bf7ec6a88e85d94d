package inspect

import (
	"context"
	"errors"
	"image"
	"image/color"
	"path"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/prelude"
	"github.com/rcimg/rcimg/internal/value"
)

const (
	trialSide    = 64
	trialInputs  = 9 // src and those after it
	trialTime    = 3 * time.Second
	maxFunctions = 10_000 // a script may make them without end
)

// function is one of the kernel's rebcode functions.
type function struct {
	*value.Func
	isPixel bool // it is mapped over an image
	builtIn bool // it is the prelude's, not the author's
	ran     bool // in the trial, as a pixel function
	called  bool // in the trial, from ordinary code
}

// survey finds a kernel's functions, and which of them are pixel functions. Only running
// it can tell, so it makes a trial run, on a picture of its own if there is none.
type survey struct {
	probe
	// examine is called for each function, when its globals are as it finds them, with the
	// arguments of its first call if ordinary code made one. The last finding counts.
	examine func(f *function, e *engine.Engine, args []value.Value)

	functions []*function // in the order of their making
	byCode    map[*asm.Code]*function
	mistakes  []*value.Fault
	// A function with mistakes is replaced by a native, so that the body can go on.
	standIns map[*value.Func]bool

	bodyErr, trialErr error
	madeUp, cutShort  bool // the trial's picture, and the trial
}

var errStandIn = errors.New("a function with mistakes was called")

func (s *survey) take(ctx context.Context) {
	s.byCode, s.standIns = map[*asm.Code]*function{}, map[*value.Func]bool{}
	s.assembled, s.beforePass, s.beforeCall = s.noteAssembly, s.notePass, s.noteCall
	if s.bodyErr = s.compile(ctx); s.body == nil {
		return
	}
	entry := s.body.Get("main")
	if !entry.Kind.IsFunction() {
		entry = s.body.Get("pixel")
	}
	if errors.Is(s.bodyErr, errStandIn) || entry.Kind.IsFunction() && s.standIns[entry.Func()] {
		s.bodyErr = nil
	} else if s.bodyErr == nil && len(s.mistakes) == 0 {
		s.try(ctx)
	}
	// The functions' globals are in the body's runtime, and they are compiled in a run of it.
	s.body.Run(ctx, func() error {
		for _, f := range s.functions {
			if f.ran {
				continue
			}
			if f.isPixel = s.looksMapped(f.Func); f.isPixel || !f.called {
				s.examine(f, s.body.Engine(), nil)
			}
		}
		return nil
	})
}

func (s *survey) try(ctx context.Context) {
	brief := ctx
	if s.madeUp = s.Input == nil; s.madeUp {
		var cancel func()
		brief, cancel = context.WithTimeout(ctx, trialTime)
		defer cancel()
		if s.Size == (image.Point{}) {
			s.Size = image.Pt(trialSide, trialSide)
		}
		if s.trialErr = s.explain(s.body.Budget().AffordImage(s.Size.X, s.Size.Y)); s.trialErr != nil {
			return
		}
		s.Input, s.Size = trialPicture(s.Size), image.Point{}
		for len(s.With) < trialInputs-1 {
			s.With = append(slices.Clip(s.With), trialPicture(image.Pt(trialSide, trialSide)))
		}
	}
	_, s.trialErr = s.run(brief, nil)
	s.cutShort = errors.Is(s.trialErr, context.DeadlineExceeded) && ctx.Err() == nil
	if errors.Is(s.trialErr, errStandIn) {
		s.trialErr = nil
	}
}

// trialPicture has black and white corners, and each channel at both its ends.
func trialPicture(size image.Point) *image.NRGBA {
	m := image.NewNRGBA(image.Rectangle{Max: size})
	for y := range size.Y {
		for x := range size.X {
			across, down := uint8(255*x/max(size.X-1, 1)), uint8(255*y/max(size.Y-1, 1))
			m.SetNRGBA(x, y, color.NRGBA{across, down, min(across, down), ^max(across, down) | down})
		}
	}
	return m
}

func (s *survey) noteAssembly(fn value.Value, mistakes []*value.Fault) value.Value {
	if len(mistakes) == 0 {
		s.add(fn.Func())
		return fn
	}
	if len(s.mistakes) < maxFunctions {
		s.mistakes = append(s.mistakes, mistakes...)
	}
	standIn := host.NewNative("", 0, func(*host.Runtime, []value.Value) (value.Value, error) {
		fault := value.Errorf(value.LimitError, "bad-rebcode", "%v", errStandIn) // which no try catches
		fault.Cause = errStandIn
		return value.Value{}, fault
	})
	s.standIns[standIn.Func()] = true
	return standIn
}

// add returns the entry for f, or nil once there are too many. A run works on copies of
// the body's functions, which share their code.
func (s *survey) add(f *value.Func) *function {
	code := asm.Of(f).Code
	if s.byCode[code] == nil && len(s.functions) < maxFunctions {
		s.byCode[code] = &function{Func: f, builtIn: s.inPrelude(f)}
		s.functions = append(s.functions, s.byCode[code])
	}
	return s.byCode[code]
}

func (s *survey) inPrelude(f *value.Func) bool {
	file := s.place(f.Body.Pos).File
	own, _, ok := prelude.Source(strings.TrimSuffix(path.Base(file), ".r"))
	return ok && own == file
}

func (s *survey) notePass(p pass) error {
	if f := s.add(p.fn); f != nil && !f.ran {
		f.Func, f.isPixel, f.ran = p.fn, true, true
		s.examine(f, p.engine, nil)
	}
	return nil
}

func (s *survey) noteCall(e *engine.Engine, fn *value.Func, args []value.Value) {
	if f := s.add(fn); f != nil && !f.ran && !f.called {
		f.Func, f.called = fn, true
		s.examine(f, e, args)
	}
}

// looksMapped guesses whether a function that the trial did not map is a pixel function.
func (s *survey) looksMapped(f *value.Func) bool {
	if _, err := asm.SpanOf(f); err != nil {
		return false
	}
	pixel := s.body.Get("pixel")
	return pixel.Kind == value.Rebcode && pixel.Func() == f ||
		regexp.MustCompile(`(?i)map-pixels(/size)?\s+:`+regexp.QuoteMeta(f.Name)+`[\s\])]`).MatchString(s.Source.Text())
}

// callees returns the functions that f names, and those that they name.
func callees(f *value.Func) []*value.Func {
	all, seen := []*value.Func{f}, map[*value.Func]bool{f: true}
	for i := 0; i < len(all); i++ {
		program, isRebcode := all[i].Code.(*asm.Program)
		if !isRebcode {
			continue
		}
		named := slices.Clone(program.Consts)
		for _, global := range program.Globals {
			named = append(named, *global)
		}
		for _, v := range named {
			if v.Kind.IsFunction() && !seen[v.Func()] {
				all, seen[v.Func()] = append(all, v.Func()), true
			}
		}
	}
	return all[1:]
}

// hosts returns, for each function that pixel functions apply, which those are.
func (s *survey) hosts() map[*function][]*function {
	hosts := map[*function][]*function{}
	for _, f := range s.functions {
		if !f.isPixel {
			continue
		}
		for _, callee := range callees(f.Func) {
			if program, ok := callee.Code.(*asm.Program); ok {
				if helper := s.byCode[program.Code]; helper != nil && !helper.isPixel {
					hosts[helper] = append(hosts[helper], f)
				}
			}
		}
	}
	return hosts
}

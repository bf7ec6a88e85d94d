// Package rebcode runs Rebol scripts that hold rebcode functions, and calls those
// functions with Go values. For pixel kernels, see package kernels.
//
// A script reaches nothing but what its Options give it, and a wrong script gives
// an *Error, never a panic.
//
// # Values
//
// These Go types and Rebol datatypes stand for each other:
//
//	nil            none!, and no value
//	bool           logic!
//	int            integer!, which has 32 bits; also char! on the way out
//	float64        decimal!
//	string         string!; also any other string or word on the way out
//	image.Point    pair!
//	color.NRGBA    tuple! of three or four parts
//	[]any          block!
//	map[string]any object!, only on the way out
//	[]byte         binary!
//	[]int32        vector! of integers
//	[]float64      vector! of decimals
//	*image.NRGBA   image!
//
// The last four are not copied: the script works on the caller's memory, until it
// lengthens the series. Other images, and sub-images with gaps between their rows,
// are copied. To follow a series that grows, or to give a vector narrow items, pass
// a *series.Image or *series.Vector. On the way in, int32, int64, float32 and Func
// are taken too. On the way out, any other value becomes its source text.
package rebcode

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/value"
)

// Limits bound one run. Zero means no limit; a context gives the limit on time.
type Limits struct {
	Steps  int64 // loop turns, backward branches and calls; for each pixel in a pixel function
	Memory int64 // bytes that are live at once
	Pixels int64 // pixels in one image
}

// Options say what a script may use. The zero value grants nothing and sets no limit.
type Options struct {
	// Globals are set before the script runs.
	Globals map[string]any
	// Out receives what the script prints; nil discards it.
	Out io.Writer
	// Files is what the script may read, load and do. It can write no file.
	Files fs.FS
	// Limits bound Load, and then each Call by itself.
	Limits Limits
	// Engine is one of Engines, or "auto", which is also the default.
	Engine  string
	Threads int   // most goroutines at work in map-pixels; 0 is one for each processor
	Seed    int64 // for randz and random
}

// Func is a Go function that a script can call, and rebcode can apply.
type Func struct {
	Arity int // the number of arguments
	// Call gets the context of the run. An error that it returns is raised in the script.
	Call func(ctx context.Context, args []any) (any, error)
}

// Engines returns the names of the engines that this processor has, slowest first.
// All give the same results.
func Engines() []string {
	var names []string
	for _, kind := range engine.Available() {
		names = append(names, kind.String())
	}
	return names
}

// Script is a script that has run, with the globals that it left. It serves one
// goroutine at a time: give others a Clone.
type Script struct {
	runtime *host.Runtime
	options host.Options
}

// Load runs a script, whose errors will give name as their file. The source is
// UTF-8, UTF-16 with a byte-order mark, or Windows-1252.
func Load(ctx context.Context, name string, source []byte, o Options) (*Script, error) {
	options, err := o.forHost()
	if err != nil {
		return nil, err
	}
	rt := host.New(options)
	err = run(ctx, rt, func() error {
		for _, global := range slices.Sorted(maps.Keys(o.Globals)) {
			v, err := newConverter(rt).fromGo(o.Globals[global], 0)
			if err != nil {
				return err
			}
			if v.Kind == value.Native {
				v.Func().Name = global
			}
			rt.Set(global, v)
		}
		script, err := rt.Load(ctx, name, source)
		if err == nil {
			_, err = rt.Do(ctx, script.Body)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return &Script{rt, options}, nil
}

func (o Options) forHost() (h host.Options, err error) {
	if min(int64(o.Threads), o.Limits.Steps, o.Limits.Memory, o.Limits.Pixels) < 0 {
		return h, errors.New("neither Threads nor a limit can be negative: 0 is the default")
	}
	h = host.Options{Out: o.Out, Limits: value.Limits(o.Limits), Engine: engine.Options{Threads: o.Threads, Seed: o.Seed}}
	if o.Files != nil {
		h.Files = readOnly{o.Files}
	}
	if h.Engine.Kind, err = engine.Parse(cmp.Or(o.Engine, engine.Auto.String())); err != nil {
		return h, err
	}
	return h, h.Engine.Kind.Check()
}

// run makes quit an *Error like any other, since the caller gets no result. It
// explains the error itself because a Func may call back within a run.
func run(ctx context.Context, rt *host.Runtime, work func() error) error {
	err := rt.Explain(rt.Run(ctx, func() error {
		err := work()
		if exit, ok := errors.AsType[*host.Exit](err); ok {
			return value.Errorf(value.ThrowError, "quit", "%v", exit).Mend("remove quit or halt")
		}
		return err
	}))
	if e, ok := err.(*host.Error); ok {
		return (*Error)(e)
	}
	return err
}

// Call calls the function that a global holds, and returns its result. Arguments
// go by position, refinements too, and missing ones are none.
func (s *Script) Call(ctx context.Context, name string, args ...any) (result any, err error) {
	err = run(ctx, s.runtime, func() error {
		fn, c := s.runtime.Get(name), newConverter(s.runtime)
		if !fn.Kind.IsFunction() {
			return misuse("the script has no function named %s", name)
		}
		if most := len(fn.Func().Params); len(args) > most {
			return misuse("%s takes at most %d arguments, not %d", name, most, len(args))
		}
		v, err := c.fromGo(args, 0)
		if err == nil {
			v, err = s.runtime.Apply(ctx, fn, v.Items()...)
		}
		if err == nil {
			result, err = c.toGo(v, 0)
		}
		return err
	})
	return result, err
}

// Get returns the value of a global. It is an error if there is none.
func (s *Script) Get(ctx context.Context, name string) (result any, err error) {
	err = run(ctx, s.runtime, func() (err error) {
		v := s.runtime.Get(name)
		if v.Kind == value.Unset {
			return misuse("the script gives %s no value", name)
		}
		result, err = newConverter(s.runtime).toGo(v, 0)
		return err
	})
	return result, err
}

// Clone returns a copy that shares no variable or series with s, but does share
// its machine code. Any number of goroutines may clone a script that is not running.
func (s *Script) Clone() *Script { return &Script{s.runtime.Clone(s.options), s.options} }

func misuse(format string, args ...any) error {
	return value.Errorf(value.ScriptError, "invalid-arg", format, args...)
}

type readOnly struct{ files fs.FS }

func (r readOnly) Open(name string) (fs.File, error) { return r.files.Open(path.Clean(name)) }

func (r readOnly) WriteFile(name string, _ []byte, _ bool) error { return r.Remove(name) }

func (readOnly) Remove(name string) error {
	return fmt.Errorf("cannot change %s: %w", name, fs.ErrPermission)
}

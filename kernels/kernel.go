package kernels

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/rebcode"
)

// Options say how to compile and run a kernel. The zero value gives the defaults.
type Options struct {
	// Set gives parameters their values by name, each written as for the
	// command's --set. An unknown name or an unsuitable value is an error.
	Set map[string]string
	// Edge is "clamp", "mirror", "wrap" or "transparent"; empty leaves it to the header.
	Edge string
	// Engine is "auto", which is also the default, "interp", "scalar", "avx2",
	// "avx512" or "neon". A named engine is a demand.
	Engine  string
	Threads int   // most goroutines at work on one image; 0 is one for each processor
	Seed    int64 // for randz and random
	// Limits bound the run of the body, and then each image's run by itself.
	// The memory of a run includes its inputs and what the body left. None is set
	// by default, so set Memory for a kernel that you do not trust.
	Limits rebcode.Limits
	// Out receives what the kernel prints; nil discards it. Runs at the same time
	// write to it at the same time.
	Out io.Writer
	// Notice is told, in one line and once each, why something runs more slowly
	// than it might. It is called by one goroutine at a time.
	Notice func(line string)
}

// Kernel is a kernel whose body has run. Any number of goroutines may use one,
// and no run affects another.
type Kernel struct {
	runtime *host.Runtime // never runs again
	options host.Options
	entry   value.Value // main, or else pixel
	isMain  bool
	pure    bool // a pixel function that changes nothing, so runs may share it

	notice  func(string)
	mu      sync.Mutex
	noticed map[string]bool
}

// Compile runs the kernel's body. Machine code is made when an image first
// calls for it, and kept.
func (s *Source) Compile(ctx context.Context, o Options) (*Kernel, error) {
	k := &Kernel{notice: o.Notice, noticed: map[string]bool{}}
	var err error
	if k.options, err = s.hostOptions(o); err != nil {
		return nil, err
	}
	k.options.Engine.Notice, k.options.Engine.Spares = k.tell, new(engine.Spares)
	k.runtime = host.New(k.options)
	k.runtime.Announce(ctx)
	err = k.runtime.Run(ctx, func() error {
		if err := s.runBody(ctx, k.runtime, o.Set); err != nil {
			return withoutQuit(err)
		}
		return k.findEntry(s.text.Base)
	})
	if err != nil {
		return nil, public(err)
	}
	return k, nil
}

func (s *Source) hostOptions(o Options) (h host.Options, err error) {
	h = host.Options{Out: o.Out, Limits: value.Limits(o.Limits)}
	h.Engine = engine.Options{Threads: o.Threads, Seed: o.Seed, Edge: s.header.edge}
	if o.Threads < 0 || min(h.Limits.Steps, h.Limits.Memory, h.Limits.Pixels) < 0 {
		return h, errors.New("neither threads nor a limit can be negative: 0 is the default")
	}
	if o.Edge != "" {
		if h.Engine.Edge, err = engine.ParseEdge(o.Edge); err != nil {
			return h, err
		}
	}
	if h.Engine.Kind, err = engine.Parse(cmp.Or(o.Engine, engine.Auto.String())); err != nil {
		return h, err
	}
	return h, h.Engine.Kind.Check()
}

func (s *Source) runBody(ctx context.Context, rt *host.Runtime, set map[string]string) error {
	script, err := rt.Load(ctx, s.text.Name, []byte(s.text.Text))
	if err != nil {
		return err
	}
	// The body may change a default, so it gets values of its own.
	h, err := parseHeader(script.Header, s.text.Base)
	if err != nil {
		return err
	}
	values, err := h.values(set)
	if err != nil {
		return err
	}
	for i, p := range h.params {
		rt.Set(p.name(), values[i])
	}
	if err := s.newNeeds().run(ctx, rt, "", h.needs); err != nil {
		return err
	}
	_, err = rt.Do(ctx, script.Body)
	return err
}

// withoutQuit makes quit a failure, since it leaves no picture.
func withoutQuit(err error) error {
	if _, ok := errors.AsType[*host.Exit](err); ok {
		return faultAt(0, "the kernel quit before it made a picture").Mend("remove quit or halt, or say what is wrong with make error!")
	}
	return err
}

func (k *Kernel) findEntry(start value.Pos) error {
	const example = "define one, as in  pixel: rebcode [r g b] [add.i r 20]"
	main, pixel := k.runtime.Get("main"), k.runtime.Get("pixel")
	switch {
	case main.Kind == value.Function || main.Kind == value.Rebcode:
		k.entry, k.isMain = main, true
		return checkMain(main.Func())
	case pixel.Kind == value.Rebcode:
		k.entry, k.pure = pixel, engine.Pure(pixel.Func())
		_, err := asm.SpanOf(pixel.Func())
		return err
	case pixel.Kind == value.Function:
		return faultAt(cmp.Or(pixel.Func().Spec.Pos, start), "pixel must be made with rebcode, not func").Mend("write it in rebcode, or do this work in main")
	case main.Kind != value.Unset:
		return faultAt(cmp.Or(main.Pos, start), "main is %s, not a function", main.Kind.Phrase()).Mend("define it as in  main: func [src] [...]")
	case pixel.Kind != value.Unset:
		return faultAt(cmp.Or(pixel.Pos, start), "pixel is %s, not a rebcode function", pixel.Kind.Phrase()).Mend(example)
	}
	return faultAt(start, "the kernel defines neither pixel nor main").Mend(example + "; 'rcimg run' runs other scripts")
}

func checkMain(main *value.Func) error {
	for _, p := range main.Params[:main.Arity()] {
		name := strings.ToLower(p.Name)
		if inputNumber(name) == 0 && !slices.Contains([]string{"dst", "width", "height"}, name) {
			return faultAt(p.Pos, "main cannot take %s", p.Name).Mend("name any of src, src2..., dst, width and height, or move it after /local")
		}
	}
	return nil
}

// inputNumber returns 1 for src, 2 for src2 and so on, and otherwise 0.
func inputNumber(name string) int {
	if name == "src" {
		return 1
	}
	if n, _ := strconv.Atoi(strings.TrimPrefix(name, "src")); n >= 2 && name == "src"+strconv.Itoa(n) {
		return n
	}
	return 0
}

// names reports whether the kernel's function has the given argument.
func (k *Kernel) names(argument string) bool {
	f := k.entry.Func()
	return slices.ContainsFunc(f.Params[:f.Arity()], func(p value.Param) bool { return strings.EqualFold(p.Name, argument) })
}

func (k *Kernel) tell(f *value.Fault) {
	if k.notice == nil {
		return
	}
	line := f.Message
	if place := k.runtime.Place(f.Pos); place.File != "" {
		line = fmt.Sprintf("%s:%d:%d: %s", place.File, place.Line, place.Column, line)
	}
	if f.Remedy != "" {
		line += " (" + f.Remedy + ")"
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	if !k.noticed[line] {
		k.noticed[line] = true
		k.notice(line)
	}
}

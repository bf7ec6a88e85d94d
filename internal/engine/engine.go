// Package engine runs rebcode functions on the fastest engine that can take them.
package engine

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
	"weak"

	"github.com/rcimg/rcimg/internal/arith"
	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/interp"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/series"
)

// Options say how to run.
type Options struct {
	Kind    Kind
	Threads int // 0 is one for each processor
	Seed    int64
	Edge    Edge
	With    []*series.Image // src2, src3 and so on
	Spares  *Spares         // may be nil
	// Notice is told, once each, why something runs more slowly than it might.
	Notice func(*value.Fault)
	// Progress is called as a pixel function advances, by one goroutine at a time.
	Progress func(rowsDone, rows int)
	// BeforePass is called as MapPixels starts, when the function's globals are as it
	// will find them: the moment to inspect it. An error ends the run.
	BeforePass func(f *value.Func, dst, src *series.Image) error
	// BeforeCall is the same for Call.
	BeforeCall func(f *value.Func, args []value.Value)
}

// Stats say what an Engine has done.
type Stats struct {
	Used     []Kind // in order of first use
	Compile  time.Duration
	Compiled int // pieces of machine code made, and not found in a cache
}

func (s *Stats) use(k Kind) {
	if !slices.Contains(s.Used, k) {
		s.Used = append(s.Used, k)
	}
}

func (s *Stats) add(more Stats) {
	for _, k := range more.Used {
		s.use(k)
	}
	s.Compile, s.Compiled = s.Compile+more.Compile, s.Compiled+more.Compiled
}

// Engine runs the rebcode of one script on one goroutine. Machine code is kept
// with the function, so it serves all engines and copies of the script.
type Engine struct {
	options Options
	thread  // the caller's own
	best    Kind
	mapped  *atomic.Int32
	telling sync.Mutex
	told    []string

	images  []weak.Pointer[series.Image] // from NewImage
	offered *series.Image
	lent    int // which of images, counted from 1, has its memory
}

// thread is a goroutine's interpreter, and its place for running machine code.
type thread struct {
	machine *interp.Machine
	*accelerator
}

// New returns an engine whose rebcode calls back into host.
func New(host interp.Host, budget *value.Budget, options Options) *Engine {
	if options.Threads <= 0 {
		options.Threads = runtime.GOMAXPROCS(0)
	}
	e := &Engine{options: options, best: options.Kind, mapped: new(atomic.Int32)}
	if have := Available(); !slices.Contains(have, e.best) {
		e.best = have[len(have)-1]
	}
	e.thread = e.newThread(host, budget)
	return e
}

func (e *Engine) newThread(host interp.Host, budget *value.Budget) thread {
	t := thread{
		&interp.Machine{Host: host, Budget: budget, Edge: e.options.Edge, Random: arith.SeedState(e.options.Seed)},
		&accelerator{seat: seat{mapped: e.mapped}, eager: e.options.Kind >= Scalar, notice: e.tell, places: map[entry]*history{}, failures: map[*asm.Code]int{}},
	}
	if e.best >= Scalar {
		t.machine.Accelerator = t.accelerator
	}
	return t
}

// Call runs a rebcode function. Arguments go by position, refinements included,
// and missing ones are none. The host may call it from within rebcode.
func (e *Engine) Call(f *value.Func, args []value.Value) (value.Value, error) {
	if e.options.BeforeCall != nil {
		e.options.BeforeCall(f, args)
	}
	return e.machine.Call(f, args)
}

// Stats returns the totals so far.
func (e *Engine) Stats() Stats {
	stats := e.stats
	if stats.Used = slices.Clone(stats.Used); len(stats.Used) == 0 {
		stats.Used = []Kind{Interp}
	}
	return stats
}

// tell passes on a notice, unless it has been given. Any thread may call it.
func (e *Engine) tell(f *value.Fault) {
	e.telling.Lock()
	defer e.telling.Unlock()
	if e.options.Notice != nil && !slices.Contains(e.told, f.Message) {
		e.told = append(e.told, f.Message)
		e.options.Notice(f)
	}
}

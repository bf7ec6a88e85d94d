// Package engine runs rebcode functions on the fastest engine that can take them.
package engine

import (
	"runtime"
	"slices"
	"time"

	"github.com/rcimg/rcimg/internal/arith"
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
	// Notice is told, once each, why something runs more slowly than it might.
	Notice func(*value.Fault)
	// Progress is called as a pixel function advances, by one goroutine at a time.
	Progress func(rowsDone, rows int)
}

// Stats say what an Engine has done.
type Stats struct {
	Used     []Kind // in order of first use
	Compile  time.Duration
	Compiled int // pieces of machine code made, and not found in a cache
}

// Engine runs the rebcode of one script on one goroutine. Machine code is kept
// with the function, so it serves all engines and copies of the script.
type Engine struct {
	options Options
	machine *interp.Machine
	stats   Stats
	noticed map[string]bool
	images  []madeImage
}

// New returns an engine whose rebcode calls back into host.
func New(host interp.Host, budget *value.Budget, options Options) *Engine {
	if options.Threads <= 0 {
		options.Threads = runtime.GOMAXPROCS(0)
	}
	e := &Engine{options: options}
	e.machine = e.newMachine(host, budget)
	return e
}

func (e *Engine) newMachine(host interp.Host, budget *value.Budget) *interp.Machine {
	return &interp.Machine{Host: host, Budget: budget, Edge: e.options.Edge, Random: arith.SeedState(e.options.Seed)}
}

// Call runs a rebcode function. Arguments go by position, refinements included,
// and missing ones are none. The host may call it from within rebcode.
func (e *Engine) Call(f *value.Func, args []value.Value) (value.Value, error) {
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

func (e *Engine) use(k Kind) {
	if !slices.Contains(e.stats.Used, k) {
		e.stats.Used = append(e.stats.Used, k)
	}
}

func (e *Engine) notice(f *value.Fault) {
	if e.options.Notice == nil || e.noticed[f.Message] {
		return
	}
	if e.noticed == nil {
		e.noticed = map[string]bool{}
	}
	e.noticed[f.Message] = true
	e.options.Notice(f)
}

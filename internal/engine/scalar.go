package engine

import (
	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/interp"
	"github.com/rcimg/rcimg/internal/lift"
	"github.com/rcimg/rcimg/internal/value"
)

// When to compile, in loop turns and calls. An instruction costs about as much to
// compile as to interpret two hundred times.
const (
	// coldTurns pass between looks at interpreted code. One more is prime, so the looks
	// do not always land on the same one of several loops that take turns.
	coldTurns = 400
	hotLooks  = 3 // at one place, before it is compiled
	// Entering and leaving machine code costs about as much as interpreting this much of its fuel.
	worthEntering = 24
	patience      = 2000 // entries that were not worth it, beyond those that were
	maxCompiles   = 16   // for one place
	maxFailures   = 3    // for one function, which may have thousands of places
)

// accelerator moves hot loops and recursion from the interpreter to scalar machine
// code. The code returns to the interpreter for whatever it cannot do, and is entered
// again at the next loop or call, where its assumptions are checked afresh.
type accelerator struct {
	seat
	eager    bool // the user named the engine, so nothing waits to get hot
	notice   func(*value.Fault)
	places   map[entry]*history
	failures map[*asm.Code]int
}

type entry struct {
	code *asm.Code
	pc   int
}

// history is what one machine has seen of an entry.
type history struct {
	variants *variants
	target   target
	looks    int
	compiles int
	wasted   int
	givenUp  bool
}

// Run implements interp.Accelerator.
func (a *accelerator) Run(m *interp.Machine) (skip int, err error) {
	for {
		f := m.Top()
		h := a.historyOf(m, f)
		if h.givenUp {
			return a.rest(), nil
		}
		request := lift.Request{Func: f.Func, Program: f.Program, Registers: m.Registers(f), Budget: m.Budget}
		u := a.find(h.variants, &request)
		if u == nil {
			if u, err = a.compileIfHot(h, request); u == nil {
				a.binding.Release()
				return a.rest(), err
			}
		}
		if atLoop, err := a.enter(m, u, h); err != nil || !atLoop {
			return 0, err
		}
	}
}

// rest returns how many offers to pass over.
func (a *accelerator) rest() int {
	if a.eager {
		return 0
	}
	return coldTurns
}

func (a *accelerator) historyOf(m *interp.Machine, f *interp.Frame) *history {
	at := entry{f.Program.Code, f.PC}
	h := a.places[at]
	if h == nil {
		if len(a.places) > 1<<12 { // a script that makes functions without end
			clear(a.places)
			clear(a.failures)
		}
		t := target{kind: Scalar, pc: f.PC, edge: m.Edge, steps: m.Budget.Limits().Steps}
		h = &history{variants: variantsOf(at.code, t), target: t}
		a.places[at] = h
	}
	return h
}

// compileIfHot returns a unit or nil. Its error is one that ends the run.
func (a *accelerator) compileIfHot(h *history, r lift.Request) (*unit, error) {
	if h.givenUp = a.failures[r.Program.Code] >= maxFailures; h.givenUp {
		return nil, nil
	}
	if h.looks++; !a.eager && h.looks < hotLooks<<h.compiles {
		return nil, nil
	}
	h.compiles++
	u, err := a.compile(h.variants, h.target, r)
	h.givenUp = err != nil || h.compiles >= maxCompiles
	if fault := value.AsFault(err); fault != nil && fault.Category != value.LimitError {
		a.failures[r.Program.Code]++
		if fault.ID == compilerFaultID || fault.Category == value.AccessError || a.eager {
			fault.Message = "running on the interpreter: " + fault.Message
			a.notice(fault)
		}
		return nil, nil
	}
	return u, err
}

// enter runs a unit that is ready, and puts the interpreter where it left off.
func (a *accelerator) enter(m *interp.Machine, u *unit, h *history) (atLoop bool, err error) {
	defer a.binding.Release()
	// Machine code does not count the depth of calls, so it must not come near the limit.
	calls := (interp.MaxDepth-m.Depth())/u.plan.Nesting - 1
	if calls < 0 {
		return false, nil
	}
	a.stats.use(Scalar)
	a.binding.Enter(m, a.cells)
	exit, err := a.runner.Run(calls, m.Budget.Poll)
	if a.binding.Leave(m, a.cells); err != nil {
		return false, err
	}
	for i, frame := range a.runner.Frames(exit) {
		if atLoop, err = a.binding.Restore(m, frame.Exit, a.runner.Values(frame), i > 0); err != nil {
			return false, err
		}
	}
	if a.runner.Spent < worthEntering && !atLoop {
		h.wasted++
	} else {
		h.wasted = max(h.wasted-int(min(a.runner.Spent/worthEntering, patience)), 0)
	}
	h.givenUp = h.givenUp || h.wasted > patience
	return atLoop, m.Budget.Poll()
}

// Package lift turns byte code into IR once the values around it are known. It
// runs the code as far as those values allow: parameters and tables become
// constants, short loops unroll, and applied rebcode is inlined.
package lift

import (
	"math"
	"slices"

	"github.com/rcimg/rcimg/internal/arith"
	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/value"
)

// Limits on the work for one unit, counted in nodes made and instructions visited.
const (
	maxWork      = 600_000
	maxLanesWork = 150_000
	maxInlining  = 48 // calls within calls
)

// Request says what to compile.
type Request struct {
	Func      *value.Func
	Program   *asm.Program
	PC        int           // where scalar code is entered: the start of the function or of a loop
	Registers []value.Value // as they are there
	// Span asks for one pixel of this span, predicated for lanes, in place of scalar code.
	Span *asm.Span
	// Opaque asks for lanes that give up at a pixel without full alpha. ByteTables says
	// that they can Translate.
	Opaque, ByteTables bool

	Edge   arith.Edge
	Steps  int64             // the run's limit; 0 is none
	Loose  map[Variable]bool // what has been seen to change
	Budget *value.Budget     // polled
}

// Result is a unit, and the plan for running it.
type Result struct {
	Unit *ir.Unit
	Plan *Plan
	// For lanes: the inputs, and the cell with the output's address. The unit's one
	// function ends in a Put of the pixel, as it lies in memory.
	X, Y, Width *ir.Node
	Output      int
}

// Lifting gives up by panicking with one of these, which Lift recovers.
type (
	startOver struct{} // an assumption was wrong, and has been corrected
	refusal   struct{ fault error }
)

// lifter holds what lasts for a whole unit.
type lifter struct {
	*ir.Builder // of the function being built
	request     *Request
	result      Result
	unit        *ir.Unit
	plan        *Plan
	work        int
	meter       *ir.Meter
	nothing     *val // none, and the content of variables that are not live

	// These outlive a startOver.
	found    []found
	sourceAt map[path]int
	globalAt map[*value.Value]int
	orders   map[place][]piece
	loops    map[place]*loopNotes
	returns  map[string]shape

	routines map[string]*routine

	// For Failures: the instructions whose operands were right on some path, and those
	// whose were wrong on some.
	passed map[*asm.Site]bool
	failed []failure
}

type failure struct {
	site  *asm.Site
	fault *value.Fault
}

// place is a run of some byte code.
type place struct {
	code *asm.Code
	run  int
}

func (l *lifter) lanes() bool { return l.request.Span != nil }

// Lift compiles a request. An error says why machine code cannot take it.
func Lift(r *Request) (*Result, error) { return newLifter(r).lift() }

// Failures returns the errors of the instructions that can be reached, but never with
// operands of the right types.
func Failures(r *Request) []*value.Fault {
	l := newLifter(r)
	l.passed = map[*asm.Site]bool{}
	if _, err := l.lift(); err != nil {
		return nil // some paths were not followed
	}
	var faults []*value.Fault
	for _, f := range l.failed {
		if !l.passed[f.site] {
			faults, l.passed[f.site] = append(faults, f.fault), true
		}
	}
	return faults
}

func (c *call) noteFailure(fault *value.Fault) {
	if c.passed != nil {
		c.failed = append(c.failed, failure{c.at.Site, fault.At(c.Pos)})
	}
}

func newLifter(r *Request) *lifter {
	return &lifter{
		request:  r,
		meter:    &ir.Meter{Poll: r.Budget.Poll},
		unit:     &ir.Unit{Cells: commonCells},
		plan:     &Plan{sources: []*source{{code: r.Program.Code, own: absent}}, limited: r.Steps > 0},
		nothing:  only(none, nil),
		found:    []found{{program: r.Program, fn: r.Func}},
		sourceAt: map[path]int{},
		globalAt: map[*value.Value]int{},
		orders:   map[place][]piece{},
		loops:    map[place]*loopNotes{},
		returns:  map[string]shape{},
	}
}

func (l *lifter) lift() (*Result, error) {
	for {
		if done, err := l.attempt(); err != nil {
			return nil, err
		} else if done {
			l.result.Unit, l.result.Plan = l.unit, l.plan
			return &l.result, nil
		}
	}
}

func (l *lifter) attempt() (done bool, err error) {
	defer func() {
		switch p := recover().(type) {
		case nil, startOver:
		case refusal:
			err = p.fault
		case ir.Stop:
			err = l.request.Explain(p)
		default:
			panic(p)
		}
	}()
	l.Builder = ir.NewBuilder(l.meter)
	l.Predicated, l.Opaque = l.lanes(), l.request.Opaque
	l.unit.Funcs, l.unit.Exits, l.plan.exits, l.routines = []*ir.Func{l.Func}, nil, nil, map[string]*routine{}

	c := l.newCall(0, nil)
	entry, ok := c.graph.runAt[l.request.PC]
	if !ok {
		c.refuse("it is entered in the middle", "")
	}
	c.vars[c.graph.flag()] = only(logic, l.Param(ir.Bool, flagCell))
	for i := range c.graph.liveAt(entry).all() {
		if i != c.graph.flag() {
			c.vars[i] = l.read(l.look(path{register, 0, i}))
		}
	}
	if l.lanes() {
		c.enterLanes(l.request.Span)
	}
	c.entered = slices.Clone(c.vars)
	for i, v := range c.entered {
		if v == l.nothing {
			c.entered[i] = nil // it is not live, so the frame may hold anything there
		}
	}
	if c.walk(entry); !l.lanes() {
		l.MergeBounds()
	}
	return true, nil
}

// enterLanes ties a span's inputs to each other, so that reads at the pixel's own
// place need no edge rule.
func (c *call) enterLanes(span *asm.Span) {
	input := func(i int) **val { return &c.vars[span.First+i] }
	output := c.read(c.look(path{register, 0, span.First + asm.SpanOutput}))
	width, height := c.widthOf(output), c.heightOf(output)
	*input(asm.SpanWidth), *input(asm.SpanHeight) = only(integer, width), only(integer, height)
	x, y := (*input(asm.SpanX)).bits, (*input(asm.SpanY)).bits
	x.Range, y.Range = ir.Range{Hi: value.MaxLength - 1}, ir.Range{Hi: value.MaxLength - 1}
	c.AssumeBelow(x, width)
	c.AssumeBelow(y, height)
	c.result.X, c.result.Y, c.result.Width, c.result.Output = x, y, width, int(c.baseOf(output).Imm)
	c.vars[c.extra(steps)] = only(integer, c.Int(int32(min(c.request.Steps, math.MaxInt32))))
	c.vars[c.extra(random)] = only(integer, c.Int(0))
}

// spend counts work, and gives up if there is too much or the run is cancelled.
func (c *call) spend() {
	c.work++
	limit := maxWork
	if c.lanes() {
		limit = maxLanesWork
	}
	if c.work+c.Func.NumNodes > limit {
		panic(ir.Stop{})
	}
	c.meter.Spend(16)
}

// Explain returns the error of a compilation that was stopped.
func (r *Request) Explain(s ir.Stop) error {
	if s.Err != nil {
		return s.Err
	}
	return value.Errorf(value.ScriptError, "no-engine", "it is too large to compile").Mend("split it into passes").At(r.Func.Body.Pos)
}

// refuse gives up on the whole unit.
func (c *call) refuse(why, mend string) {
	panic(refusal{value.Errorf(value.ScriptError, "no-engine", "%s", why).Mend("%s", mend).At(c.Pos)})
}

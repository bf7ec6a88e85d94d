package engine

import (
	"errors"
	"slices"
	"unsafe"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/lift"
	"github.com/rcimg/rcimg/internal/value"
)

// Code that reads across rows goes by tiles, so that it finishes with what it fetches.
const tileWidth, tileHeight = 128, 64

// errGaveUp ends a pass whose code took pixels for opaque, and stopped.
var errGaveUp = errors.New("the code for opaque pixels gave up")

// vectorUnit is vector code that is bound to a job.
type vectorUnit struct {
	*unit
	target
	cells   []uint64
	binding *lift.Binding // keeps what the cells point to alive
}

// vectorRequest returns what to compile for a job on a vector engine.
func (e *Engine) vectorRequest(j *job) (target, lift.Request) {
	budget := e.machine.Budget
	registers := make([]value.Value, j.program.Registers)
	copy(registers[j.span.First:], j.inputs)
	t := target{kind: e.best, narrow: j.width < e.best.lanes(), edge: e.options.Edge, steps: budget.Limits().Steps}
	return t, lift.Request{Func: j.f, Program: j.program, Registers: registers, Span: j.span, Budget: budget}
}

// compileVector returns nil and no error if the engine has no vectors.
func (e *Engine) compileVector(j *job, opaque bool) (*vectorUnit, error) {
	if e.best <= Scalar {
		return nil, nil
	}
	t, request := e.vectorRequest(j)
	t.opaque = opaque
	s := seat{mapped: e.mapped}
	u, err := s.compile(variantsOf(j.program.Code, t), t, request)
	if e.stats.add(s.stats); err != nil {
		return nil, err
	}
	e.stats.use(t.kind)
	return &vectorUnit{u, t, s.cells, &s.binding}, nil
}

// vectorUnit returns vector code for a pure job, or nil if the job must do without.
func (e *Engine) vectorUnit(j *job) (*vectorUnit, error) {
	vector, err := e.compileVector(j, false)
	switch why := value.AsFault(err); {
	case err == nil:
		return vector, nil
	case why.Category == value.LimitError:
		return nil, err
	case e.options.Kind != Auto:
		return nil, e.refusal(why)
	default:
		why.Message = "running without vector code: " + why.Message
		e.tell(why)
		return nil, nil
	}
}

// worker runs rows of a pure job on one goroutine.
type worker struct {
	thread
	job     *job
	inputs  []value.Value
	vector  *vectorUnit
	scratch []uint32
	short   [16]uint32 // takes a row that is narrower than a vector
}

func (e *Engine) newWorker(j *job, vector *vectorUnit, budget *value.Budget) *worker {
	w := &worker{thread: e.newThread(nil, budget), job: j, inputs: slices.Clone(j.inputs), vector: vector}
	w.machine.Shared = true
	if vector != nil {
		w.machine.Accelerator = nil // the seat is taken, and the interpreter is for the odd row
		w.cells = w.runner.Load(vector.code)
		copy(w.cells, vector.cells)
		w.scratch = make([]uint32, vector.rows.ScratchSize)
		w.cells[vector.rows.Scratch] = uint64(uintptr(unsafe.Pointer(unsafe.SliceData(w.scratch))))
		if w.cells[vector.rows.Stride] = uint64(j.width); vector.narrow {
			w.cells[vector.rows.Stride], w.cells[vector.rows.Output] = 0, uint64(uintptr(unsafe.Pointer(&w.short)))
		}
	}
	return w
}

func (w *worker) rows(from, to int) error {
	if w.vector != nil && w.vector.rows.Scattered && w.job.width > tileWidth {
		if done, err := w.tiles(from, to); done || err != nil {
			return err
		}
	}
	for y := from; y < to; {
		stopped := true
		if w.vector != nil {
			var err error
			if y, stopped, err = w.vectorRows(y, to, 0, w.job.width); err != nil {
				return err
			}
			if stopped && w.vector.opaque {
				return errGaveUp
			}
		}
		// Vector code stops at a row with an error or a very rare case, and does not say which.
		if stopped {
			if err := w.job.runRow(w.machine, w.inputs, y); err != nil {
				return err
			}
			y++
		}
		if err := w.machine.Budget.Poll(); err != nil {
			return err
		}
	}
	return nil
}

// tiles runs rows a few columns at a time. If the code stops they must all be run
// again, since only row order finds the first error.
func (w *worker) tiles(from, to int) (done bool, err error) {
	for left := 0; left < w.job.width; left += tileWidth {
		if _, stopped, err := w.vectorRows(from, to, left, min(left+tileWidth, w.job.width)); stopped || err != nil {
			return false, err
		}
		if err := w.machine.Budget.Poll(); err != nil {
			return false, err
		}
	}
	return true, nil
}

// vectorRows runs some columns of some rows, and returns the first row that it did not finish.
func (w *worker) vectorRows(from, to, left, right int) (next int, stopped bool, err error) {
	v := w.vector
	if v.narrow {
		to = from + 1
	}
	w.cells[v.rows.From], w.cells[v.rows.To] = uint64(from), uint64(to)
	w.cells[v.rows.Left], w.cells[v.rows.Right] = uint64(left), uint64(right)
	exit, err := w.runner.Run(0, w.machine.Budget.Poll)
	switch {
	case err != nil:
		return 0, false, value.AsFault(err).At(w.job.f.Body.Pos)
	case exit != v.rows.Done:
		return int(int32(w.runner.Values(w.runner.Frames(exit)[0])[0])), true, nil
	case v.narrow:
		size := 4 * w.job.width
		copy(w.inputs[asm.SpanOutput].Image().Bytes()[from*size:], unsafe.Slice((*byte)(unsafe.Pointer(&w.short)), size))
	}
	return to, false, nil
}

package engine

import (
	"slices"
	"unsafe"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/lift"
	"github.com/rcimg/rcimg/internal/value"
)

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

// vectorUnit returns vector code for a pure job, or nil if the job must do without.
func (e *Engine) vectorUnit(j *job) (*vectorUnit, error) {
	if e.best <= Scalar {
		return nil, nil
	}
	t, request := e.vectorRequest(j)
	var s seat
	u, err := s.compile(variantsOf(j.program.Code, t), t, request)
	e.stats.add(s.stats)
	switch why := value.AsFault(err); {
	case err == nil:
		e.stats.use(t.kind)
		return &vectorUnit{u, t, s.cells, &s.binding}, nil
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
	job    *job
	inputs []value.Value
	vector *vectorUnit
	short  [16]uint32 // takes a row that is narrower than a vector
}

func (e *Engine) newWorker(j *job, vector *vectorUnit, budget *value.Budget) *worker {
	w := &worker{thread: e.newThread(nil, budget), job: j, inputs: slices.Clone(j.inputs), vector: vector}
	w.machine.Shared = true
	if vector != nil {
		w.machine.Accelerator = nil // the seat is taken, and the interpreter is for the odd row
		w.cells = w.runner.Load(vector.code)
		copy(w.cells, vector.cells)
		if w.cells[vector.rows.Stride] = uint64(j.width); vector.narrow {
			w.cells[vector.rows.Stride], w.cells[vector.rows.Output] = 0, uint64(uintptr(unsafe.Pointer(&w.short)))
		}
	}
	return w
}

func (w *worker) rows(from, to int) error {
	for y := from; y < to; {
		stopped := true
		if w.vector != nil {
			var err error
			if y, stopped, err = w.vectorRows(y, to); err != nil {
				return err
			}
		}
		// Vector code stops at a row with an error or a very rare case, and does not say which.
		if stopped {
			if err := w.job.runRow(w.machine, w.inputs, y); err != nil {
				return err
			}
			y++
		}
	}
	return w.machine.Budget.Poll()
}

// vectorRows runs some rows, and returns the first that it did not finish.
func (w *worker) vectorRows(from, to int) (next int, stopped bool, err error) {
	v := w.vector
	if v.narrow {
		to = from + 1
	}
	w.cells[v.rows.From], w.cells[v.rows.To] = uint64(from), uint64(to)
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

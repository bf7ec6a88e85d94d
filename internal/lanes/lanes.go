// Package lanes turns the predicated IR of one pixel into vector IR for whole rows.
// Branches become masks, loops turn while any lane lives, and what is the same in
// every lane is computed once, outside as many loops as it can be.
package lanes

import (
	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/lift"
)

// Rows says which cells drive the code, and how it ends.
type Rows struct {
	From, To int // it runs the rows from the first up to the second, at least one
	Stride   int // the pixels between rows of the output
	Output   int // the output's address
	// Done is the exit after the last row. Any other exit has one value: a row that
	// the interpreter must run, after those before it were finished.
	Done int
}

// lowerer builds the vector function.
type lowerer struct {
	*ir.Builder
	*analysis
	source *ir.Func
	width  int32     // lanes in a vector of Int
	values []lowered // by the source's node IDs
	loops  map[*ir.Loop]*loop
	store  func(pixels *ir.Node)
	fault  *ir.Exit
}

// Lower replaces the function of a unit that was lifted for lanes. The code takes
// width pixels at a time. It needs rows of at least that many, unless narrow is
// set: then it needs fewer, and writes width pixels for each row all the same.
func Lower(pixel *lift.Result, width int, narrow bool) Rows {
	unit := pixel.Unit
	l := &lowerer{Builder: ir.NewBuilder(), source: unit.Funcs[0], width: int32(width), loops: map[*ir.Loop]*loop{}}
	l.values = make([]lowered, l.source.NumNodes)
	l.analysis = analyse(l.source, pixel.X, narrow)
	unit.Funcs[0], unit.Exits = l.Func, nil
	rows := Rows{From: unit.NewCell(), To: unit.NewCell(), Stride: unit.NewCell(), Output: pixel.Output}

	columns := l.Param(ir.Int, int(pixel.Width.Imm))
	columns.Range = pixel.Width.Range
	l.count(l.Param(ir.Int, rows.From), l.Param(ir.Int, rows.To), 1, func(y *ir.Node) {
		y.Range = pixel.Y.Range
		l.values[pixel.Y.ID], l.fault = lowered{class: uniform, low: y}, unit.NewExit(y)
		row := l.Make(ir.Address, ir.Ptr, false, 2, l.Param(ir.Ptr, rows.Output), l.Mul(y, l.Param(ir.Int, rows.Stride)))
		l.count(l.Int(0), columns, l.width, func(x *ir.Node) {
			x.Range = pixel.X.Range
			if narrow {
				// Spare lanes repeat the last pixel, as they might not end on one that is not there.
				last := l.broadcast(l.Sub(columns, l.Int(1)))
				l.values[pixel.X.ID] = lowered{class: varying, low: l.Min(l.iota(), last)}
			} else {
				// The last vector overlaps the one before, which a pure function cannot tell.
				x = l.Min(x, l.Sub(columns, l.Int(l.width)))
				l.values[pixel.X.ID] = lowered{class: affine, low: x}
			}
			l.store = func(pixels *ir.Node) { l.Append(ir.Store, ir.Void, 4, row, x, pixels) }
			poll := l.Append(ir.Poll, ir.Void, 0)
			l.blocks(0, len(l.source.Blocks), nil)
			poll.Imm = int64(l.Func.NumNodes)
		})
	})
	done := unit.NewExit()
	l.Append(ir.Leave, ir.Void, 0).Exit, rows.Done = done, done.ID
	return rows
}

// count builds a loop that runs body for from, and then for each step that is below to.
func (l *lowerer) count(from, to *ir.Node, step int32, body func(i *ir.Node)) {
	shell := l.OpenLoop()
	i := l.Phi(from)
	body(i)
	next := l.Add(i, l.Int(step))
	i.Args = append(i.Args, next)
	l.repeatIf(shell, l.Lt(next, to))
}

// repeatIf ends a loop, and continues after it.
func (l *lowerer) repeatIf(shell *ir.Loop, cond *ir.Node) {
	again, after := l.Fork(cond)
	l.Place(again)
	l.Jump(shell.Header)
	l.CloseLoop()
	l.Place(after)
}

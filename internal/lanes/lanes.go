// Package lanes turns the predicated IR of one pixel into vector IR for whole rows.
// Branches become masks, loops turn while any lane lives, and what is the same in
// every lane is computed once, outside as many loops as it can be.
package lanes

import (
	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/lift"
)

// Options say what code to make.
type Options struct {
	ir.Vectors
	// Narrow code is for rows shorter than a vector, and writes a whole one for each
	// all the same. Other code needs rows of at least a vector.
	Narrow bool
}

// Rows says which cells drive the code, and how it ends.
type Rows struct {
	From, To    int // it runs the rows from the first up to the second, at least one
	Left, Right int // and the columns likewise, or a few more
	Stride      int // the pixels between rows of the output
	Output      int // the output's address
	Scratch     int // the address of ScratchSize pixels, for one goroutine
	// Done is the exit after the last row. Any other exit has one value: a row that
	// the code cannot run, after those before it were finished.
	Done int

	ScratchSize int
	Scattered   bool // neighbouring pixels may read from different rows
}

// lowerer builds the vector function.
type lowerer struct {
	*ir.Builder
	*analysis
	options Options
	rows    Rows
	source  *ir.Func
	width   int32     // lanes in a vector of Int
	values  []lowered // by the source's node IDs
	loops   map[*ir.Loop]*loop
	runs    map[*ir.Node]*run
	leaders map[*ir.Node]*ir.Node // for each image, the last window, which is likely on the lowest row
	store   func(pixels *ir.Node)
	fault   *ir.Exit
	alphas  *ir.Node // the common bits of the pixels that were taken for opaque and are not yet checked
}

// Lower replaces the function of a unit that was lifted for lanes.
func Lower(pixel *lift.Result, o Options) Rows {
	unit := pixel.Unit
	l := &lowerer{Builder: ir.NewBuilder(unit.Funcs[0].Meter), options: o, source: unit.Funcs[0], width: int32(o.Lanes), loops: map[*ir.Loop]*loop{}}
	l.values = make([]lowered, l.source.NumNodes)
	l.analysis = analyse(l.source, pixel.X, o)
	unit.Funcs[0], unit.Exits = l.Func, nil
	rows := &l.rows
	for _, cell := range []*int{&rows.From, &rows.To, &rows.Left, &rows.Right, &rows.Stride, &rows.Scratch} {
		*cell = unit.NewCell()
	}
	rows.Output = pixel.Output
	l.findRuns()

	l.count(l.Param(ir.Int, rows.From), l.Param(ir.Int, rows.To), 1, func(y *ir.Node) {
		y.Range = pixel.Y.Range
		l.values[pixel.Y.ID], l.fault = lowered{class: uniform, low: y}, unit.NewExit(y)
		l.row(pixel, y)
	})
	done := unit.NewExit()
	l.Append(ir.Leave, ir.Void, 0).Exit, rows.Done = done, done.ID
	l.Regroup(o.Vectors)
	if o.Shuffles {
		l.NamePatterns()
	}
	return *rows
}

func (l *lowerer) row(pixel *lift.Result, y *ir.Node) {
	columns := l.Param(ir.Int, int(pixel.Width.Imm))
	columns.Range = pixel.Width.Range
	row := l.Make(ir.Address, ir.Ptr, false, 2, l.Param(ir.Ptr, l.rows.Output), l.Mul(y, l.Param(ir.Int, l.rows.Stride)))
	l.count(l.Param(ir.Int, l.rows.Left), l.Param(ir.Int, l.rows.Right), l.width, func(x *ir.Node) {
		x.Range = pixel.X.Range
		if l.options.Narrow {
			// Spare lanes repeat the last pixel, as they might not end on one that is not there.
			last := l.broadcast(l.Sub(columns, l.Int(1)))
			l.values[pixel.X.ID] = lowered{class: varying, low: l.Min(l.iota(), last)}
		} else {
			// The last vector overlaps the one before, which a pure function cannot tell.
			x = l.Min(x, l.Sub(columns, l.Int(l.width)))
			l.values[pixel.X.ID] = lowered{class: affine, low: x}
		}
		l.store = func(pixels *ir.Node) {
			l.prefetch(row, x)
			l.Append(ir.Store, ir.Void, 4, row, x, pixels)
		}
		l.blocks(0, len(l.source.Blocks), nil)
	})
}

// count builds a loop that runs body for from, and then for each step that is below to.
func (l *lowerer) count(from, to *ir.Node, step int32, body func(i *ir.Node)) {
	shell := l.OpenLoop()
	i := l.Phi(from)
	l.Append(ir.Poll, ir.Void, 1)
	body(i)
	next := l.Add(i, l.Int(step))
	i.Args = append(i.Args, next)
	l.RepeatIf(shell, l.Lt(next, to))
}

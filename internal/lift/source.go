package lift

import (
	"math"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/interp"
	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/series"
)

type origin uint8

const (
	root origin = iota // the function that the code is entered in
	register
	constant
	global
	item
)

// path says where a value is found, starting from an earlier source.
type path struct {
	origin        origin
	parent, index int
}

// absent stands for no cell or source.
const absent = -1

// source is a value that the compiler looked at, and what it assumed of it. The
// code is valid for any run in which all the assumptions hold again.
type source struct {
	path
	kind    value.Kind
	fixed   bool // it has these bits
	bits    uint64
	parts   string    // of a tuple or issue, if they were used
	same    int       // the first source with its storage or function
	code    *asm.Code // if it was applied
	element series.Element
	extent  extent // of an image
	sizedAs int    // an image of the same size
	length  int    // if that is fixed
	table   *table
	mutable bool // a global that the code sets

	// The cells that hold what is not fixed. own holds the number or the position.
	own, base, size, width, height, byteTable int
}

// extent sorts images by which reads can succeed.
type extent uint8

const (
	noPixels extent = iota
	noRows
	someRows
)

func extentOf(m *series.Image) extent { return extent(min(m.Len(), 1) + min(m.Height(), 1)) }

// found is a source in one run.
type found struct {
	value   value.Value
	slot    *value.Value // of a global
	program *asm.Program // of a rebcode function
	fn      *value.Func
}

// follow finds the value that a path leads to.
func follow(p path, earlier []found, registers []value.Value) (f found, ok bool) {
	switch parent := &earlier[p.parent]; p.origin {
	case register:
		f.value = registers[p.index]
	case constant:
		f.value = parent.program.Consts[p.index]
	case global:
		f.slot = parent.program.Globals[p.index]
		f.value = *f.slot
	default:
		if p.index >= parent.value.Storage().Len() {
			return f, false
		}
		f.value = interp.Item(parent.value, p.index)
	}
	if f.value.Kind == value.Rebcode {
		f.fn = f.value.Func()
		f.program = asm.Of(f.fn)
	}
	return f, true
}

// payload returns the bits of a value that count, apart from its kind and reference.
func payload(v value.Value) uint64 {
	switch {
	case v.Kind == value.Decimal:
		return v.Bits
	case hasInt(v.Kind):
		return uint64(uint32(v.Bits))
	}
	return 0
}

func hasInt(k value.Kind) bool { return k.IntegerLike() || k.IsSeries() || k == value.Datatype }

func sameReferent(a, b *found) bool {
	if a.value.Kind != b.value.Kind {
		return false
	}
	if a.value.Kind.IsSeries() {
		return a.value.Storage() == b.value.Storage()
	}
	return a.fn != nil && a.fn == b.fn
}

// look returns the number of the source at a path, adding it if it is new.
func (l *lifter) look(p path) int {
	if i, ok := l.sourceAt[p]; ok {
		return i
	}
	f, _ := follow(p, l.found, l.request.Registers)
	if i, ok := l.globalAt[f.slot]; ok {
		l.sourceAt[p] = i
		return i
	}
	i, v := len(l.found), f.value
	s := &source{path: p, kind: v.Kind, bits: payload(v), same: i, sizedAs: absent, length: absent,
		own: absent, base: absent, size: absent, width: absent, height: absent, byteTable: absent}
	if v.Kind.IsSeries() || v.Kind == value.Rebcode {
		for j := len(l.found) - 1; j > 0; j-- {
			if sameReferent(&f, &l.found[j]) {
				s.same = j
			}
		}
	}
	switch v.Kind {
	case value.Vector:
		s.element = v.Vector().Element()
	case value.Image:
		s.extent = extentOf(v.Image())
	}
	l.sourceAt[p] = i
	if f.slot != nil {
		l.globalAt[f.slot] = i
	}
	l.plan.sources, l.found = append(l.plan.sources, s), append(l.found, f)
	s.fixed = l.fixes(s)
	return i
}

// fixes decides whether a source becomes a constant.
func (l *lifter) fixes(s *source) bool {
	switch {
	case s.kind != value.Decimal && !hasInt(s.kind):
		return false
	case l.request.Loose[l.plan.variable(s)]:
		return false
	case s.kind.IsSeries():
		return l.lanes() || s.bits == 0 || s.origin == constant
	}
	return s.origin != register
}

// cell returns the cell that *at names, making one if need be.
func (l *lifter) cell(at *int) int {
	if *at == absent {
		*at = l.unit.NewCell()
	}
	return *at
}

// bounded returns a cell's content, which Go keeps within the given range.
func (l *lifter) bounded(at *int, lo, hi float64) *ir.Node {
	n := l.Param(ir.Int, l.cell(at))
	n.Range = ir.Range{Lo: lo, Hi: hi}
	return n
}

// shapeOf returns the shape of a source's value.
func (l *lifter) shapeOf(i int) shape {
	if s := l.plan.sources[i]; s.kind > value.Decimal && s.kind != value.Datatype {
		return firstSource + shape(s.same)
	}
	return shape(l.plan.sources[i].kind)
}

// read returns the value of a source.
func (l *lifter) read(i int) *val {
	s := l.plan.sources[i]
	if pixel, ok := l.found[i].value.Pixel(); ok && l.lanes() {
		s.parts = l.found[i].value.Parts()
		return only(colour, l.Int(pixel))
	}
	t := ir.Int
	if s.kind == value.Decimal {
		t = ir.Dec
	} else if !hasInt(s.kind) {
		return only(l.shapeOf(i), nil)
	}
	var n *ir.Node
	switch {
	case s.mutable:
		n = l.Append(ir.Get, t, int64(l.cell(&s.own)))
	case s.fixed && t == ir.Dec:
		n = l.Dec(math.Float64frombits(s.bits))
	case s.fixed:
		n = l.Int(int32(s.bits))
	case s.kind.IsSeries():
		n = l.bounded(&s.own, 0, interp.MaxIndex)
	default:
		n = l.Param(t, l.cell(&s.own))
	}
	return only(l.shapeOf(i), n)
}

// noteWrites marks the globals that a function may set, before any is read.
func (l *lifter) noteWrites(function int, g *graph) {
	for _, index := range g.setGlobals {
		known := len(l.found)
		i := l.look(path{global, function, index})
		if s := l.plan.sources[i]; !s.mutable {
			if s.mutable, s.fixed = true, false; i < known {
				panic(startOver{}) // it was taken for a constant
			}
		}
	}
}

package lift

import (
	"math"
	"unsafe"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/interp"
	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/value"
)

// The cells that every unit has.
const (
	stepsCell = iota
	randomCell
	flagCell
	resultCell
	commonCells
)

// Plan connects a unit's machine code with the interpreter: what the code assumes,
// what goes into its cells, and what each exit means. It refers to no script's
// values, so all copies of a script share it.
type Plan struct {
	sources []*source
	exits   []exit
	limited bool
	// Nesting is the most calls that are inlined within each other.
	Nesting int
}

// Variable names a source across compilations.
type Variable struct {
	origin origin
	code   *asm.Code
	index  int
}

func (p *Plan) variable(s *source) Variable {
	return Variable{s.origin, p.sources[s.parent].code, s.index}
}

// Binding is a plan's sources in one run. It keeps what the cells point to alive.
type Binding struct {
	plan   *Plan
	found  []found
	arrays []unsafe.Pointer
	steps  int64
	// Changed is set if Bind failed on a value that need not have been a constant.
	Changed *Variable
}

// Bind reports whether the plan's assumptions hold for a call of fn with these
// registers. If so it has filled the cells.
func (b *Binding) Bind(p *Plan, fn *value.Func, program *asm.Program, registers []value.Value, cells []uint64) bool {
	b.Release()
	b.plan, b.found, b.Changed = p, append(b.found, found{program: program, fn: fn}), nil
	for _, s := range p.sources[1:] {
		f, ok := follow(s.path, b.found, registers)
		b.found = append(b.found, f)
		if !ok || !b.holds(s, &f) || f.value.Kind.IsSeries() && !b.bindSeries(s, f.value, cells) {
			return false
		}
		if s.fixed && payload(f.value) != s.bits {
			variable := p.variable(s)
			b.Changed = &variable
			return false
		}
		if s.own != absent {
			cells[s.own] = payload(f.value)
		}
	}
	return true
}

// Release lets go of the script's values.
func (b *Binding) Release() {
	clear(b.found)
	clear(b.arrays)
	b.found, b.arrays = b.found[:0], b.arrays[:0]
}

func (b *Binding) holds(s *source, f *found) bool {
	switch v := f.value; {
	case v.Kind != s.kind:
		return false
	case s.same != len(b.found)-1 && !sameReferent(f, &b.found[s.same]):
		return false
	case v.Kind == value.Tuple:
		return s.parts == "" || s.parts == v.Parts()
	case v.Kind == value.Issue:
		return s.parts == "" || s.parts == v.At(0).Text()
	case v.Kind == value.Vector:
		return v.Vector().Element() == s.element
	case v.Kind == value.Image:
		if s.sizedAs != absent && !sameSize(v, b.found[s.sizedAs].value) {
			return false
		}
		return extentOf(v.Image()) == s.extent
	}
	return s.code == nil || s.code == f.program.Code
}

func sameSize(a, b value.Value) bool {
	return a.Image().Width() == b.Image().Width() && a.Image().Len() == b.Image().Len()
}

func (b *Binding) bindSeries(s *source, v value.Value, cells []uint64) bool {
	size := v.Storage().Len()
	if s.length != absent && size != s.length {
		return false
	}
	if s.size != absent {
		cells[s.size] = uint64(size)
	}
	if s.width != absent {
		cells[s.width] = uint64(v.Image().Width())
	}
	if s.height != absent {
		cells[s.height] = uint64(v.Image().Height())
	}
	if s.base == absent {
		return true
	}
	array := memoryOf(v)
	if s.table != nil {
		t, copied, ok := tableOf(v)
		if !ok || t.items != s.table.items || t.bounds != s.table.bounds && !t.bounds.Within(s.table.bounds.Lo, s.table.bounds.Hi) {
			return false
		}
		if array = copied; s.byteTable != absent {
			b.point(cells, s.byteTable, unsafe.Pointer(ir.NewByteTable(unsafe.Slice((*int32)(array), size))))
		}
	}
	b.point(cells, s.base, array)
	return true
}

func (b *Binding) point(cells []uint64, cell int, array unsafe.Pointer) {
	b.arrays = append(b.arrays, array)
	cells[cell] = uint64(uintptr(array))
}

func memoryOf(v value.Value) unsafe.Pointer {
	switch {
	case v.Kind.IsBlock():
		return unsafe.Pointer(unsafe.SliceData(v.Values().Items))
	case v.Kind.IsText():
		return unsafe.Pointer(unsafe.SliceData(v.Runes().Items))
	case v.Kind == value.Binary:
		return unsafe.Pointer(unsafe.SliceData(v.Bytes().Items))
	case v.Kind == value.Image:
		return unsafe.Pointer(unsafe.SliceData(v.Image().Bytes()))
	case v.Vector().Element().Decimal():
		return unsafe.Pointer(unsafe.SliceData(v.Vector().Decimals()))
	}
	return unsafe.Pointer(unsafe.SliceData(v.Vector().Integers()))
}

// Enter hands the machine's own state to scalar code.
func (b *Binding) Enter(m *interp.Machine, cells []uint64) {
	b.steps = m.Budget.Steps - min(m.Budget.Steps, math.MaxInt32) // the part that does not fit a cell
	cells[stepsCell], cells[randomCell] = uint64(m.Budget.Steps-b.steps), uint64(uint32(m.Random))
	cells[flagCell] = value.NewLogic(m.Top().T).Bits
}

// Leave takes back what Enter handed over, and the globals that the code may have set.
func (b *Binding) Leave(m *interp.Machine, cells []uint64) {
	if m.Random = int32(cells[randomCell]); b.plan.limited {
		m.Budget.Steps = b.steps + int64(int32(cells[stepsCell]))
	}
	for i, s := range b.plan.sources {
		if s.mutable && s.own != absent {
			slot := b.found[i].slot
			slot.Bits = cells[s.own]
			slot.Bits = payload(*slot)
		}
	}
}

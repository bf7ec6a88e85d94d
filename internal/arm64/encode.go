package arm64

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/rcimg/rcimg/internal/native"
)

// reg is the number of a register; the instruction says of which kind.
type reg = int

const (
	far  reg = 27 // holds an address that is out of an instruction's reach
	link reg = 30
	zero reg = 31
)

// A conditional jump reaches 1 MiB. One that is still without its target after a
// quarter of that is sent by way of a plain jump, which leaves room for those jumps.
const (
	shortReach = 1 << 20
	patience   = shortReach / 4
)

var (
	errUnbound  = errors.New("a jump has no target")
	errTooLarge = errors.New("the function is too large for the processor's jumps")
)

// memory is an offset in bytes from a register. It is never negative.
type memory struct {
	base   reg
	offset int
}

// reference is the way in which an instruction names a label.
type reference uint8

const (
	long   reference = iota // 26 bits of distance
	short                   // 19 bits of distance
	page                    // the distance in pages
	inPage                  // the offset within the page
)

type fixup struct {
	at     int
	how    reference
	target native.Label
}

// encoder turns forms and operands into code, which must be mapped at the start of a page.
type encoder struct {
	code    []byte
	labels  []int
	fixups  []fixup
	waiting []int // the fixups of recent conditional jumps forward
	pool    []byte
	pooled  map[[4]uint32]int
	err     error // the first
	// holds has the ID of the node that a spare is known to hold, or 0. A label may be
	// reached with anything in them.
	holds [32]int32
}

func (e *encoder) fail(err error) {
	if e.err == nil {
		e.err = err
	}
}

// emit appends an instruction. Operands that are left out are 0.
func (e *encoder) emit(f form, operands ...int) {
	if len(e.waiting) > 0 && len(e.code)-e.fixups[e.waiting[0]].at > patience {
		e.relay()
	}
	if len(operands) > 0 {
		e.holds[operands[0]&31] = 0 // no form writes another operand
	}
	word := f.bits
	for i, operand := range operands {
		if operand>>f.fields[i].width != 0 {
			e.fail(fmt.Errorf("%d does not fit the instruction %08X", operand, f.bits))
		}
		word |= uint32(operand) << f.fields[i].shift
	}
	e.code = binary.LittleEndian.AppendUint32(e.code, word)
}

// refer emits an instruction that names a label.
func (e *encoder) refer(how reference, target native.Label, f form, operands ...int) {
	e.emit(f, operands...)
	e.fixups = append(e.fixups, fixup{len(e.code) - 4, how, target})
}

// relay gives each waiting jump a plain jump to go by, which the code here steps over.
func (e *encoder) relay() {
	waiting, over := e.waiting, e.NewLabel()
	e.waiting = nil
	e.Jump(over)
	for _, i := range waiting {
		if target := e.fixups[i].target; e.labels[target] < 0 {
			e.fixups[i].target = e.NewLabel()
			e.Bind(e.fixups[i].target)
			e.Jump(target)
		}
	}
	e.Bind(over)
}

func (e *encoder) Jump(to native.Label) { e.refer(long, to, jump) }

// branch emits a conditional jump to a label at any distance.
func (e *encoder) branch(f form, operand int, to native.Label) {
	switch at := e.labels[to]; {
	case at < 0:
		e.refer(short, to, f, operand)
		e.waiting = append(e.waiting, len(e.fixups)-1)
	case len(e.code)-at < shortReach/2:
		e.refer(short, to, f, operand)
	default:
		taken, over := e.NewLabel(), e.NewLabel()
		e.branch(f, operand, taken)
		e.Jump(over)
		e.Bind(taken)
		e.Jump(to)
		e.Bind(over)
	}
}

// jumps emits a jump to each label, with nothing between them.
func (e *encoder) jumps(targets []native.Label) {
	waiting := e.waiting
	e.waiting = nil
	for _, target := range targets {
		e.Jump(target)
	}
	e.waiting = waiting
}

func (e *encoder) addressOf(r reg, l native.Label) {
	e.refer(page, l, adrp, r)
	e.refer(inPage, l, addImm.wide(), r, r)
}

// integer puts 32 bits in a register.
func (e *encoder) integer(r reg, k uint32) {
	low, high := int(k&0xFFFF), int(k>>16)
	switch pattern, ok := logicalImmediate(k); {
	case high == 0:
		e.emit(movz, r, low)
	case high == 0xFFFF:
		e.emit(movn, r, low^0xFFFF)
	case low == 0:
		e.emit(movz, r, high, 1)
	case ok:
		e.emit(orrImm, r, zero, pattern)
	default:
		e.emit(movz, r, low)
		e.emit(movk, r, high, 1)
	}
}

// advance applies addImm or subImm to an address, with an offset below 16 MiB. It
// returns the register that holds the result: to, or from if the offset is 0.
func (e *encoder) advance(f form, to, from reg, offset int) reg {
	for _, part := range [...]int{offset &^ 0xFFF, offset & 0xFFF} {
		if imm, ok := arithmeticImmediate(part); !ok {
			e.fail(fmt.Errorf("an offset of %d bytes is too large", offset))
		} else if part != 0 {
			e.emit(f.wide(), to, from, imm)
			from = to
		}
	}
	return from
}

// access emits a load or store.
func (e *encoder) access(f form, r reg, m memory) {
	scale := f.scale()
	near := m.offset & (0xFFF << scale)
	if m.offset&(1<<scale-1) != 0 {
		if m.offset < 256 { // as for a filter's neighbouring pixels
			e.emit(f.unscaled(), r, m.base, m.offset)
			return
		}
		near = 0
	}
	e.emit(f, r, e.advance(addImm, far, m.base, m.offset-near), near>>scale)
}

func (e *encoder) AlignLoop() {
	for len(e.code)%16 != 0 {
		e.emit(nop)
	}
}

func (e *encoder) NewLabel() native.Label {
	e.labels = append(e.labels, -1)
	return native.Label(len(e.labels) - 1)
}

func (e *encoder) Bind(l native.Label)       { e.labels[l], e.holds = len(e.code), [32]int32{} }
func (e *encoder) Offset(l native.Label) int { return e.labels[l] }
func (e *encoder) Size() int                 { return len(e.code) }

// constant returns the offset of a vector among the constants.
func (e *encoder) constant(lanes [4]uint32) int {
	offset, ok := e.pooled[lanes]
	if !ok {
		offset, e.pooled[lanes] = len(e.pool), len(e.pool)
		for _, lane := range lanes {
			e.pool = binary.LittleEndian.AppendUint32(e.pool, lane)
		}
	}
	return offset
}

// finish returns the code followed by its constants, at which it binds a label.
func (e *encoder) finish(constants native.Label) ([]byte, error) {
	e.code = append(e.code, make([]byte, -len(e.code)&15)...)
	e.Bind(constants)
	for _, f := range e.fixups {
		target := e.labels[f.target]
		if target < 0 {
			return nil, errUnbound
		}
		var word uint32
		switch f.how {
		case long:
			word = e.signed((target-f.at)/4, 26)
		case short:
			word = e.signed((target-f.at)/4, 19) << 5
		case page:
			pages := e.signed(target>>12-f.at>>12, 21)
			word = pages&3<<29 | pages>>2<<5
		case inPage:
			word = uint32(target&0xFFF) << 10
		}
		binary.LittleEndian.PutUint32(e.code[f.at:], binary.LittleEndian.Uint32(e.code[f.at:])|word)
	}
	if e.err != nil {
		return nil, e.err
	}
	return append(e.code, e.pool...), nil
}

// signed returns a distance as a field of the given width.
func (e *encoder) signed(distance, width int) uint32 {
	if sign := distance >> (width - 1); sign != 0 && sign != -1 {
		e.fail(errTooLarge)
	}
	return uint32(distance) & (1<<width - 1)
}

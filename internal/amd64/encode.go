package amd64

import (
	"encoding/binary"

	"github.com/rcimg/rcimg/internal/native"
)

// reg is the number of a register; the instruction says of which kind.
type reg uint8

const (
	rax, rcx, rdx, rbx, rsi, rdi = 0, 1, 2, 3, 6, 7
	unused                       = 0 // in the place of an operand that a form lacks
)

// operand is a register, or memory.
type operand struct {
	mode         mode
	base, index  reg
	scale        byte // as a shift
	displacement int32
}

type mode uint8

const (
	direct   mode = iota // the register base
	based                // base + displacement
	indexed              // base + index<<scale + displacement
	gathered             // likewise, with a vector index
	pooled               // displacement bytes into the constants
	labelled             // the label whose number is displacement
)

func in(r reg) operand { return operand{base: r} }
func at(base reg, offset int) operand {
	return operand{mode: based, base: base, displacement: int32(offset)}
}
func addressOf(l native.Label) operand   { return operand{mode: labelled, displacement: int32(l)} }
func (o operand) is(r reg) bool          { return o.mode == direct && o.base == r }
func (o operand) plus(bytes int) operand { o.displacement += int32(bytes); return o }

// length is the width of a vector instruction.
type length uint8

const (
	xmm length = iota
	ymm
	zmm
)

// fixup is four bytes of code that become the distance from some place to a target.
type fixup struct {
	at, from int
	target   operand // pooled or labelled
}

// encoder turns forms and operands into bytes.
type encoder struct {
	code   []byte
	pool   []byte
	pooled map[string]int32
	labels []int
	fixups []fixup
}

func bit(set bool, value byte) byte {
	if set {
		return value
	}
	return 0
}

// extensions returns the fourth bits of the index and base registers.
func (o operand) extensions() (x, b bool) {
	return (o.mode == indexed || o.mode == gathered) && o.index&8 != 0, o.mode < pooled && o.base&8 != 0
}

// op emits a form that has no VEX prefix.
func (e *encoder) op(f form, r reg, rm operand, imm ...int32) {
	x, b := rm.extensions()
	if rex := bit(f.flags&w1 != 0, 8) | bit(r&8 != 0, 4) | bit(x, 2) | bit(b, 1); rex != 0 || f.flags&byteRegs != 0 {
		e.code = append(e.code, 0x40|rex)
	}
	if f.space == 1 {
		e.code = append(e.code, 0x0F)
	}
	e.operands(f, r, rm, 1, imm)
}

func (f form) packedPrefix() byte {
	return bit(f.prefix == 0x66, 1) | bit(f.prefix == 0xF3, 2) | bit(f.prefix == 0xF2, 3)
}

// vex emits a vector form whose operands are r, v and rm in that order.
func (e *encoder) vex(f form, l length, r, v reg, rm operand, imm ...int32) {
	if l == zmm {
		e.evex(f, 0, r, v, rm, imm...)
		return
	}
	x, b := rm.extensions()
	last := ^byte(v)&15<<3 | byte(l)<<2 | f.packedPrefix()
	if w := f.flags&w1 != 0; w || x || b || f.space != 1 {
		e.code = append(e.code, 0xC4, bit(r&8 == 0, 0x80)|bit(!x, 0x40)|bit(!b, 0x20)|f.space, bit(w, 0x80)|last)
	} else {
		e.code = append(e.code, 0xC5, bit(r&8 == 0, 0x80)|last)
	}
	e.operands(f, r, rm, 1, imm)
}

// evex emits a 512-bit form under a mask register; 0 is none.
func (e *encoder) evex(f form, mask, r, v reg, rm operand, imm ...int32) {
	x, b := rm.extensions()
	highV := v&16 != 0
	switch rm.mode {
	case direct:
		x = rm.base&16 != 0
	case gathered:
		highV = rm.index&16 != 0
	}
	e.code = append(e.code, 0x62,
		bit(r&8 == 0, 0x80)|bit(!x, 0x40)|bit(!b, 0x20)|bit(r&16 == 0, 0x10)|f.space,
		bit(f.flags&(w1|evexW1) != 0, 0x80)|^byte(v)&15<<3|4|f.packedPrefix(),
		0x40|bit(!highV, 8)|byte(mask))
	unit := int32(64) // a short displacement counts whole operands
	if f.flags&partial != 0 {
		unit = 0
	}
	e.operands(f, r, rm, unit, imm)
}

// operands emits the opcode and all that follows it. A one-byte displacement counts
// in units of the given size, and is not used if that is 0.
func (e *encoder) operands(f form, r reg, rm operand, unit int32, imm []int32) {
	e.code = append(e.code, f.opcode)
	field, base := byte(r&7)<<3, byte(rm.base&7)
	switch d := rm.displacement; rm.mode {
	case direct:
		e.code = append(e.code, 0xC0|field|base)
	case pooled, labelled:
		e.code = append(e.code, field|5)
		e.refer(rm, len(e.code)+4+int(bit(f.flags&imm8 != 0, 1)|bit(f.flags&imm32 != 0, 4)))
	default:
		mod := byte(0x80)
		if d == 0 && base != 5 {
			mod = 0
		} else if d == 0 || unit != 0 && d%unit == 0 && d/unit == int32(int8(d/unit)) {
			mod = 0x40
		}
		switch {
		case rm.mode != based:
			e.code = append(e.code, mod|field|4, rm.scale<<6|byte(rm.index&7)<<3|base)
		case base == 4:
			e.code = append(e.code, mod|field|4, 0x24)
		default:
			e.code = append(e.code, mod|field|base)
		}
		if mod == 0x40 {
			e.code = append(e.code, byte(d/max(unit, 1)))
		} else if mod == 0x80 {
			e.word(d)
		}
	}
	if f.flags&imm8 != 0 {
		e.code = append(e.code, byte(imm[0]))
	} else if f.flags&imm32 != 0 {
		e.word(imm[0])
	}
}

func (e *encoder) word(n int32) { e.code = binary.LittleEndian.AppendUint32(e.code, uint32(n)) }

// refer emits the distance from a place in the code to a target.
func (e *encoder) refer(target operand, from int) {
	e.fixups = append(e.fixups, fixup{len(e.code), from, target})
	e.word(0)
}

// relative emits an opcode that is followed by the distance to a label.
func (e *encoder) relative(to native.Label, opcode ...byte) {
	e.code = append(e.code, opcode...)
	e.refer(addressOf(to), len(e.code)+4)
}

func (e *encoder) Jump(to native.Label)                { e.relative(to, 0xE9) }
func (e *encoder) call(to native.Label)                { e.relative(to, 0xE8) }
func (e *encoder) jumpIf(c condition, to native.Label) { e.relative(to, 0x0F, 0x80|byte(c)) }
func (e *encoder) ret()                                { e.code = append(e.code, 0xC3) }
func (e *encoder) cdq()                                { e.code = append(e.code, 0x99) }
func (e *encoder) vzeroupper()                         { e.code = append(e.code, 0xC5, 0xF8, 0x77) }

func (e *encoder) bswap(r reg) {
	if r&8 != 0 {
		e.code = append(e.code, 0x41)
	}
	e.code = append(e.code, 0x0F, 0xC8|byte(r&7))
}

// AlignLoop pads to 32 bytes with the long no-ops that the manuals recommend.
func (e *encoder) AlignLoop() {
	nops := [...]string{"", "\x90", "\x66\x90", "\x0F\x1F\x00", "\x0F\x1F\x40\x00", "\x0F\x1F\x44\x00\x00",
		"\x66\x0F\x1F\x44\x00\x00", "\x0F\x1F\x80\x00\x00\x00\x00", "\x0F\x1F\x84\x00\x00\x00\x00\x00"}
	for len(e.code)%32 != 0 {
		e.code = append(e.code, nops[min(-len(e.code)&31, 8)]...)
	}
}

func (e *encoder) NewLabel() native.Label {
	e.labels = append(e.labels, -1)
	return native.Label(len(e.labels) - 1)
}

func (e *encoder) Bind(l native.Label)       { e.labels[l] = len(e.code) }
func (e *encoder) Offset(l native.Label) int { return e.labels[l] }
func (e *encoder) Size() int                 { return len(e.code) }

// constant returns memory that holds data, aligned to its size.
func (e *encoder) constant(data []byte) operand {
	offset, ok := e.pooled[string(data)]
	if !ok {
		e.pool = append(e.pool, make([]byte, -len(e.pool)&(len(data)-1))...)
		offset = int32(len(e.pool))
		e.pool, e.pooled[string(data)] = append(e.pool, data...), offset
	}
	return operand{mode: pooled, displacement: offset}
}

func (e *encoder) Finish() ([]byte, error) {
	code := append(e.code, make([]byte, -len(e.code)&63)...)
	for _, f := range e.fixups {
		target := len(code) + int(f.target.displacement)
		if f.target.mode == labelled {
			if target = e.labels[f.target.displacement]; target < 0 {
				return nil, errUnbound
			}
		}
		binary.LittleEndian.PutUint32(code[f.at:], uint32(target-f.from))
	}
	return append(code, e.pool...), nil
}

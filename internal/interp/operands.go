package interp

import (
	"math"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/value"
)

// operands finds the registers and constants of one frame.
type operands struct {
	spaces [2][]value.Value
}

func (o *operands) open(m *Machine, f *Frame) {
	o.spaces[0], o.spaces[1] = m.stack[f.base:], f.Program.Consts
}

func (o *operands) at(x asm.Operand) *value.Value { return &o.spaces[x&1][x>>1] }

// variable is at for an operand that cannot be a constant.
func (o *operands) variable(x asm.Operand) *value.Value { return &o.spaces[0][x>>1] }

// These reach a value's fields through its pointer. Its own methods would copy
// all of it first, which stalls the processor just after a part was written.

func integers(v, x *value.Value) bool { return v.Kind == value.Integer && x.Kind == value.Integer }
func decimals(v, x *value.Value) bool { return v.Kind == value.Decimal && x.Kind == value.Decimal }

func integer(v *value.Value) int32   { return int32(v.Bits) }
func decimal(v *value.Value) float64 { return math.Float64frombits(v.Bits) }
func word32(n int32) uint64          { return uint64(uint32(n)) }

func setInt(v *value.Value, n int32)   { v.Kind, v.Bits = value.Integer, word32(n) }
func setDec(v *value.Value, x float64) { v.Kind, v.Bits = value.Decimal, math.Float64bits(x) }

// move sets v to x. A number needs no more than two fields.
func move(v, x *value.Value) {
	if x.Kind <= value.Decimal {
		v.Kind, v.Bits = x.Kind, x.Bits
	} else {
		*v = *x
	}
}

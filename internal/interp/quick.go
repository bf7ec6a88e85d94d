package interp

import (
	"math"

	"github.com/rcimg/rcimg/internal/arith"
	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/value"
)

func integers(v, x *value.Value) bool { return v.Kind == value.Integer && x.Kind == value.Integer }
func decimals(v, x *value.Value) bool { return v.Kind == value.Decimal && x.Kind == value.Decimal }

func setInt(v *value.Value, n int32)   { v.Kind, v.Bits = value.Integer, uint64(uint32(n)) }
func setDec(v *value.Value, x float64) { v.Kind, v.Bits = value.Decimal, math.Float64bits(x) }

// quick is a fast path for execute: it runs the common instructions on their
// usual types, and returns with PC at the first thing that is anything else. It
// makes no calls, so that its state stays in registers.
func (m *Machine) quick(f *Frame) {
	code, pc := f.Program.Words, f.PC
	spaces := [2][]value.Value{m.Registers(f), f.Program.Consts}
	at := func(o uint32) *value.Value { return &spaces[o&1][o>>1] }
	for {
		f.PC = pc
		word := code[pc]
		pc++
		a, b, c := word>>8&0xFF, word>>16&0xFF, word>>24
	dispatch:
		switch asm.Op(word) {
		case asm.Wide:
			word = code[pc]
			pc++
			a, b, c = a<<8|word>>8&0xFF, b<<8|word>>16&0xFF, c<<8|word>>24
			goto dispatch
		case asm.Set:
			if v, x := at(a), at(b); x.Kind <= value.Decimal {
				v.Kind, v.Bits = x.Kind, x.Bits
				continue
			}
		case asm.GetGlobal:
			if x := f.Program.Globals[b]; x.Kind != value.Unset {
				*at(a) = *x
				continue
			}
		case asm.SetGlobal:
			if v, x := f.Program.Globals[a], at(b); x.Kind <= value.Decimal {
				v.Kind, v.Bits = x.Kind, x.Bits
				continue
			}
		case asm.SetI:
			if v, x := at(a), at(b); x.Kind == value.Integer {
				setInt(v, x.Int())
				continue
			}
		case asm.SetD:
			if v, x := at(a), at(b); x.Kind == value.Decimal {
				setDec(v, x.Dec())
				continue
			}
		case asm.ToInt:
			if v := at(a); v.Kind == value.Decimal {
				setInt(v, arith.ToInt(v.Dec()))
				continue
			}
		case asm.ToDec:
			if v := at(a); v.Kind == value.Integer {
				setDec(v, float64(v.Int()))
				continue
			}

		case asm.AddI:
			if v, x := at(a), at(b); integers(v, x) {
				setInt(v, v.Int()+x.Int())
				continue
			}
		case asm.SubI:
			if v, x := at(a), at(b); integers(v, x) {
				setInt(v, v.Int()-x.Int())
				continue
			}
		case asm.MulI:
			if v, x := at(a), at(b); integers(v, x) {
				setInt(v, v.Int()*x.Int())
				continue
			}
		case asm.DivI:
			if v, x := at(a), at(b); integers(v, x) && x.Int() != 0 {
				setInt(v, v.Int()/x.Int())
				continue
			}
		case asm.RemI:
			if v, x := at(a), at(b); integers(v, x) && x.Int() != 0 {
				setInt(v, v.Int()%x.Int())
				continue
			}
		case asm.MinI:
			if v, x := at(a), at(b); integers(v, x) {
				setInt(v, min(v.Int(), x.Int()))
				continue
			}
		case asm.MaxI:
			if v, x := at(a), at(b); integers(v, x) {
				setInt(v, max(v.Int(), x.Int()))
				continue
			}
		case asm.And:
			if v, x := at(a), at(b); integers(v, x) {
				setInt(v, v.Int()&x.Int())
				continue
			}
		case asm.Or:
			if v, x := at(a), at(b); integers(v, x) {
				setInt(v, v.Int()|x.Int())
				continue
			}
		case asm.Xor:
			if v, x := at(a), at(b); integers(v, x) {
				setInt(v, v.Int()^x.Int())
				continue
			}
		case asm.Lsl:
			if v, x := at(a), at(b); integers(v, x) {
				setInt(v, v.Int()<<(x.Bits&31))
				continue
			}
		case asm.Lsr:
			if v, x := at(a), at(b); integers(v, x) {
				setInt(v, int32(uint32(v.Bits)>>(x.Bits&31)))
				continue
			}
		case asm.Asr:
			if v, x := at(a), at(b); integers(v, x) {
				setInt(v, v.Int()>>(x.Bits&31))
				continue
			}

		case asm.AddD:
			if v, x := at(a), at(b); decimals(v, x) {
				setDec(v, v.Dec()+x.Dec())
				continue
			}
		case asm.SubD:
			if v, x := at(a), at(b); decimals(v, x) {
				setDec(v, v.Dec()-x.Dec())
				continue
			}
		case asm.MulD:
			if v, x := at(a), at(b); decimals(v, x) {
				setDec(v, v.Dec()*x.Dec())
				continue
			}
		case asm.DivD:
			if v, x := at(a), at(b); decimals(v, x) {
				setDec(v, v.Dec()/x.Dec())
				continue
			}

		case asm.EqI:
			if v, x := at(a), at(b); integers(v, x) {
				f.T = v.Int() == x.Int()
				continue
			}
		case asm.NeqI:
			if v, x := at(a), at(b); integers(v, x) {
				f.T = v.Int() != x.Int()
				continue
			}
		case asm.LtI:
			if v, x := at(a), at(b); integers(v, x) {
				f.T = v.Int() < x.Int()
				continue
			}
		case asm.LteqI:
			if v, x := at(a), at(b); integers(v, x) {
				f.T = v.Int() <= x.Int()
				continue
			}
		case asm.GtI:
			if v, x := at(a), at(b); integers(v, x) {
				f.T = v.Int() > x.Int()
				continue
			}
		case asm.GteqI:
			if v, x := at(a), at(b); integers(v, x) {
				f.T = v.Int() >= x.Int()
				continue
			}
		case asm.LtD:
			if v, x := at(a), at(b); decimals(v, x) {
				f.T = v.Dec() < x.Dec()
				continue
			}
		case asm.GtD:
			if v, x := at(a), at(b); decimals(v, x) {
				f.T = v.Dec() > x.Dec()
				continue
			}

		case asm.Pick, asm.Pickz:
			s, n := at(b), at(c)
			if n.Kind != value.Integer {
				return
			}
			switch i := place(asm.Op(word), s, n); s.Kind {
			case value.Binary:
				if items := s.Bytes().Items; uint64(i) < uint64(len(items)) {
					setInt(at(a), int32(items[i]))
					continue
				}
			case value.Block:
				if items := s.Values().Items; uint64(i) < uint64(len(items)) {
					*at(a) = items[i]
					continue
				}
			case value.Vector:
				if items := s.Vector().Integers(); uint64(i) < uint64(len(items)) {
					setInt(at(a), items[i])
					continue
				}
				if items := s.Vector().Decimals(); uint64(i) < uint64(len(items)) {
					setDec(at(a), items[i])
					continue
				}
			}
		case asm.Poke, asm.Pokez:
			if s, n, x := at(a), at(b), at(c); s.Kind == value.Binary && integers(n, x) {
				if i, items := place(asm.Op(word), s, n), s.Bytes().Items; uint64(i) < uint64(len(items)) {
					items[i] = byte(x.Bits)
					continue
				}
			}

		case asm.Bra, asm.Brat, asm.Braf:
			target := int(code[pc])
			pc++
			if asm.Op(word) == asm.Bra || f.T == (asm.Op(word) == asm.Brat) {
				if target < pc && !m.quickStep() {
					return
				}
				pc = target
			}
			continue
		case asm.Item:
			if at(c).Kind == value.Integer {
				setInt(at(a), at(b).Int()+1)
				continue
			}
		case asm.Again:
			if turn, limit := at(a), at(b); limit.Kind == value.Integer {
				if turn.Int()+1 >= limit.Int() {
					pc++
					continue
				}
				if m.quickStep() {
					setInt(turn, turn.Int()+1)
					pc = int(code[pc])
					continue
				}
			}
		}
		return
	}
}

// quickStep counts a step, unless that would call for more than counting.
func (m *Machine) quickStep() bool {
	if !m.Budget.CanStep() || m.skip <= 0 && m.Accelerator != nil {
		return false
	}
	m.Budget.Steps--
	m.skip--
	return true
}

// place returns the index in its storage of item n of s, for a pick or poke.
func place(op asm.Op, s, n *value.Value) int64 {
	i := int64(s.Index()) + int64(n.Int())
	if op == asm.Pick || op == asm.Poke {
		i--
	}
	return i
}

package interp

import (
	"math"

	"github.com/rcimg/rcimg/internal/arith"
	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/value"
)

// quick is a fast path for execute: it runs instructions on their usual types,
// and returns with the top frame's PC at the first thing that is anything else.
// It raises no error, and leaves the frame at depth floor for its caller to end.
func (m *Machine) quick(floor int) {
	var o operands
frame:
	f := m.Top()
	o.open(m, f)
	code, pc := f.Program.Words, f.PC
	for {
		f.PC = pc
		word := code[pc]
		pc++
		a, b, c := asm.Operand(word>>8&0xFF), asm.Operand(word>>16&0xFF), asm.Operand(word>>24)
	dispatch:
		switch op := asm.Op(word); op {
		case asm.Wide:
			word = code[pc]
			pc++
			a, b, c = a<<8|asm.Operand(word>>8&0xFF), b<<8|asm.Operand(word>>16&0xFF), c<<8|asm.Operand(word>>24)
			goto dispatch
		case asm.Set:
			move(o.variable(a), o.at(b))
			continue
		case asm.GetGlobal:
			if x := f.Program.Globals[b]; x.Kind != value.Unset {
				move(o.variable(a), x)
				continue
			}
		case asm.SetGlobal:
			move(f.Program.Globals[a], o.at(b))
			continue
		case asm.SetI:
			if x := o.at(b); x.Kind.IntegerLike() {
				setInt(o.variable(a), integer(x))
				continue
			}
		case asm.SetD:
			if x := o.at(b); x.Kind == value.Decimal {
				setDec(o.variable(a), decimal(x))
				continue
			}
		case asm.ToInt:
			if v := o.variable(a); v.Kind == value.Decimal {
				setInt(v, arith.ToInt(decimal(v)))
				continue
			} else if v.Kind == value.Integer {
				continue
			}
		case asm.ToDec:
			if v := o.variable(a); v.Kind == value.Integer {
				setDec(v, float64(integer(v)))
				continue
			} else if v.Kind == value.Decimal {
				continue
			}
		case asm.SetT:
			f.T = isTrue(o.at(a))
			continue

		case asm.AddI:
			if v, x := o.variable(a), o.at(b); integers(v, x) {
				v.Bits = word32(integer(v) + integer(x))
				continue
			}
		case asm.SubI:
			if v, x := o.variable(a), o.at(b); integers(v, x) {
				v.Bits = word32(integer(v) - integer(x))
				continue
			}
		case asm.MulI:
			if v, x := o.variable(a), o.at(b); integers(v, x) {
				v.Bits = word32(integer(v) * integer(x))
				continue
			}
		case asm.DivI:
			if v, x := o.variable(a), o.at(b); integers(v, x) && integer(x) != 0 {
				v.Bits = word32(integer(v) / integer(x))
				continue
			}
		case asm.RemI:
			if v, x := o.variable(a), o.at(b); integers(v, x) && integer(x) != 0 {
				v.Bits = word32(integer(v) % integer(x))
				continue
			}
		case asm.MinI:
			if v, x := o.variable(a), o.at(b); integers(v, x) {
				v.Bits = word32(min(integer(v), integer(x)))
				continue
			}
		case asm.MaxI:
			if v, x := o.variable(a), o.at(b); integers(v, x) {
				v.Bits = word32(max(integer(v), integer(x)))
				continue
			}
		case asm.And:
			if v, x := o.variable(a), o.at(b); integers(v, x) {
				v.Bits = word32(integer(v) & integer(x))
				continue
			}
		case asm.Or:
			if v, x := o.variable(a), o.at(b); integers(v, x) {
				v.Bits = word32(integer(v) | integer(x))
				continue
			}
		case asm.Xor:
			if v, x := o.variable(a), o.at(b); integers(v, x) {
				v.Bits = word32(integer(v) ^ integer(x))
				continue
			}
		case asm.Lsl:
			if v, x := o.variable(a), o.at(b); integers(v, x) {
				v.Bits = word32(integer(v) << (x.Bits & 31))
				continue
			}
		case asm.Lsr:
			if v, x := o.variable(a), o.at(b); integers(v, x) {
				v.Bits = uint64(uint32(v.Bits) >> (x.Bits & 31))
				continue
			}
		case asm.Asr:
			if v, x := o.variable(a), o.at(b); integers(v, x) {
				v.Bits = word32(integer(v) >> (x.Bits & 31))
				continue
			}
		case asm.Rotl, asm.Rotr:
			if v, x := o.variable(a), o.at(b); integers(v, x) {
				v.Bits = word32(integerResult(op, integer(v), integer(x)))
				continue
			}
		case asm.NegI, asm.AbsI, asm.Sign, asm.Not, asm.Compl, asm.Bswap, asm.Ext8, asm.Ext16:
			if v := o.variable(a); v.Kind == value.Integer {
				v.Bits = word32(integerResult(op, integer(v), 0))
				continue
			}

		case asm.AddD:
			if v, x := o.variable(a), o.at(b); decimals(v, x) {
				v.Bits = math.Float64bits(decimal(v) + decimal(x))
				continue
			}
		case asm.SubD:
			if v, x := o.variable(a), o.at(b); decimals(v, x) {
				v.Bits = math.Float64bits(decimal(v) - decimal(x))
				continue
			}
		case asm.MulD:
			if v, x := o.variable(a), o.at(b); decimals(v, x) {
				v.Bits = math.Float64bits(decimal(v) * decimal(x))
				continue
			}
		case asm.DivD:
			if v, x := o.variable(a), o.at(b); decimals(v, x) {
				v.Bits = math.Float64bits(decimal(v) / decimal(x))
				continue
			}
		case asm.MinD, asm.MaxD, asm.Atan2, asm.Pow:
			if v, x := o.variable(a), o.at(b); decimals(v, x) {
				v.Bits = math.Float64bits(decimalResult(op, decimal(v), decimal(x)))
				continue
			}
		case asm.NegD, asm.AbsD, asm.Floor, asm.Sqrt, asm.Exp, asm.LogE, asm.Log10, asm.Sin, asm.Cos, asm.Tan, asm.Asin, asm.Acos, asm.Atan:
			if v := o.variable(a); v.Kind == value.Decimal {
				v.Bits = math.Float64bits(decimalResult(op, decimal(v), 0))
				continue
			}

		case asm.EqI:
			if v, x := o.at(a), o.at(b); integers(v, x) {
				f.T = integer(v) == integer(x)
				continue
			}
		case asm.NeqI:
			if v, x := o.at(a), o.at(b); integers(v, x) {
				f.T = integer(v) != integer(x)
				continue
			}
		case asm.LtI:
			if v, x := o.at(a), o.at(b); integers(v, x) {
				f.T = integer(v) < integer(x)
				continue
			}
		case asm.LteqI:
			if v, x := o.at(a), o.at(b); integers(v, x) {
				f.T = integer(v) <= integer(x)
				continue
			}
		case asm.GtI:
			if v, x := o.at(a), o.at(b); integers(v, x) {
				f.T = integer(v) > integer(x)
				continue
			}
		case asm.GteqI:
			if v, x := o.at(a), o.at(b); integers(v, x) {
				f.T = integer(v) >= integer(x)
				continue
			}
		case asm.EqD:
			if v, x := o.at(a), o.at(b); decimals(v, x) {
				f.T = decimal(v) == decimal(x)
				continue
			}
		case asm.LtD:
			if v, x := o.at(a), o.at(b); decimals(v, x) {
				f.T = decimal(v) < decimal(x)
				continue
			}
		case asm.LteqD:
			if v, x := o.at(a), o.at(b); decimals(v, x) {
				f.T = decimal(v) <= decimal(x)
				continue
			}
		case asm.GtD:
			if v, x := o.at(a), o.at(b); decimals(v, x) {
				f.T = decimal(v) > decimal(x)
				continue
			}
		case asm.GteqD:
			if v, x := o.at(a), o.at(b); decimals(v, x) {
				f.T = decimal(v) >= decimal(x)
				continue
			}

		case asm.Next, asm.Back, asm.Skip:
			if s := o.variable(a); s.Kind.IsSeries() && (op != asm.Skip || o.at(b).Kind == value.Integer) {
				s.Bits = uint64(moved(op, s, o.at(b)))
				continue
			}
		case asm.IsTail:
			if s := o.at(a); s.Kind.IsSeries() {
				f.T = int(integer(s)) >= size(s)
				continue
			}
		case asm.Pick, asm.Pickz:
			if s, n := o.at(b), o.at(c); n.Kind == value.Integer && quickPick(o.variable(a), s, place(op, s, n)) {
				continue
			}
		case asm.Poke, asm.Pokez:
			if s, n := o.at(a), o.at(b); n.Kind == value.Integer && quickPoke(s, place(op, s, n), o.at(c)) {
				continue
			}

		case asm.Unpack:
			if o.unpack(f.Program.Lists[a]) {
				continue
			}
		case asm.Pack:
			if o.pack(f.Program.Lists[a]) {
				continue
			}
		case asm.PickXY:
			if o.pickXY(f.Program.Lists[a], m.Edge) {
				continue
			}
		case asm.Sample:
			if o.sample(f.Program.Lists[a], m.Edge) {
				continue
			}
		case asm.PokeXY, asm.Output:
			if o.pokeXY(f.Program.Lists[a]) {
				continue
			}
		case asm.BeginPixel:
			m.beginPixel(f, o.at(a), o.at(b), o.at(c))
			continue
		case asm.ToPixel, asm.ToChannel:
			if x := o.at(b); x.Kind == value.Integer {
				setInt(o.variable(a), integer(x))
				continue
			} else if x.Kind == value.Decimal && op == asm.ToChannel {
				setInt(o.variable(a), arith.Channel(decimal(x)))
				continue
			}
		case asm.NextPixel:
			if x := o.variable(a); integer(x)+1 < integer(o.at(b)) && !m.Budget.Stopped() && !m.offerDue() {
				x.Bits++
				m.skip--
				pc = int(code[pc])
				continue
			}

		case asm.Apply:
			if m.quickApply(f, &o, f.Program.Lists[a]) {
				goto frame
			}
		case asm.Return, asm.Exit:
			if len(m.frames) > floor {
				result := &nothing
				if op == asm.Return {
					result = o.at(a)
				}
				m.frames = m.frames[:len(m.frames)-1]
				m.resume(result)
				goto frame
			}

		case asm.Bra, asm.Brat, asm.Braf:
			if op != asm.Bra && f.T != (op == asm.Brat) {
				pc++
				continue
			}
			if target := int(code[pc]); target > pc || m.quickStep() {
				pc = target
				continue
			}
		case asm.Switch:
			if n, targets := o.at(a), f.Program.Tables[b].Targets; n.Kind == value.Integer && uint(integer(n)) < uint(len(targets)) {
				if target := int(targets[integer(n)]); target >= pc || m.quickStep() {
					pc = target
					continue
				}
			}
		case asm.Count, asm.Each:
			if n := o.at(c); n.Kind == value.Integer && integer(n) > 0 && m.Budget.CanStep() {
				m.Budget.Steps--
				setInt(o.variable(b), integer(n))
				setInt(o.variable(a), 0)
				pc++
				continue
			}
		case asm.Item:
			if turn, s := integer(o.at(b)), o.at(c); s.Kind == value.Integer {
				setInt(o.variable(a), turn+1)
				continue
			} else if quickPick(o.variable(a), s, int64(integer(s))+int64(turn)) {
				continue
			}
		case asm.Again:
			if turn := o.variable(a); integer(turn)+1 >= turns(o.variable(b)) {
				pc++
				continue
			} else if m.quickStep() {
				turn.Bits++
				pc = int(code[pc])
				continue
			}
		}
		return
	}
}

// nothing is the result of exit. It is only read.
var nothing value.Value

// offerDue reports whether the accelerator wants to see the next loop or call.
func (m *Machine) offerDue() bool { return m.Accelerator != nil && m.skip <= 0 }

// quickStep counts a step and an offer, unless that would call for more than counting.
func (m *Machine) quickStep() bool {
	if !m.Budget.CanStep() || m.offerDue() {
		return false
	}
	m.Budget.Steps--
	m.skip--
	return true
}

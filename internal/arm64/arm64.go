// Package arm64 is the back end for 64-bit Arm processors, which all have NEON.
package arm64

import (
	"math/bits"

	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/native"
	"github.com/rcimg/rcimg/internal/regalloc"
)

// The registers that are not given out. R18 belongs to the system, and R28 and R29
// to Go. The spares hold operands that have no register; no two share a number.
const (
	constants reg = 23
	fuel      reg = 24
	frame     reg = 25
	context   reg = 26

	spare, spare2            reg = 16, 17
	vspare, vspare2, vspare3 reg = 31, 30, 29
)

const vectorSize = 16

type backend struct {
	encoder
	rootFrame   int
	leave, data native.Label
	products    map[*ir.Node]product // of this function, once it has any
	pending     *ir.Node             // a product that the next node takes in
}

// New returns a back end for one unit, of scalars or of vectors with four lanes.
func New() native.Backend { return &backend{encoder: encoder{pooled: map[[4]uint32]int{}}} }

func (b *backend) Start(calls bool) *regalloc.Machine {
	m := &regalloc.Machine{VectorSize: vectorSize}
	for r := range vspare3 {
		m.Vector = append(m.Vector, int32(r))
		if r < spare || 18 < r && r < constants || r == frame && !calls {
			m.General = append(m.General, int32(r))
		}
	}
	m.Floating = m.Vector
	transfer := func(general, vector form) {
		b.access(general, fuel, memory{context, native.FuelAt})
		if calls {
			b.access(general, frame, memory{context, native.FrameAt})
		}
		for _, r := range m.General {
			b.access(general, reg(r), memory{context, native.GeneralAt + 8*int(r)})
		}
		for _, r := range m.Vector {
			b.access(vector, reg(r), memory{context, native.FloatingAt + 64*int(r)})
		}
	}
	b.leave, b.data = b.NewLabel(), b.NewLabel()
	wayBack := memory{context, native.GeneralAt + 8*link}
	b.access(ldrx.store(), link, wayBack)
	b.addressOf(constants, b.data)
	transfer(ldrx, ldrq)
	b.access(ldrx, spare, memory{context, native.ResumeAt})
	b.emit(br, spare)

	b.Bind(b.leave)
	b.access(ldrw.store(), spare, memory{context, native.ExitAt})
	transfer(ldrx.store(), ldrq.store())
	b.access(ldrx, link, wayBack)
	b.emit(ret)
	return m
}

func (b *backend) Finish() ([]byte, error) { return b.finish(b.data) }

func (b *backend) StartFunc(rootFrame int) {
	if b.rootFrame, b.products = rootFrame, nil; rootFrame == 0 {
		b.access(ldrx.store(), link, memory{frame, regalloc.ReturnSlot})
	}
}

func (b *backend) Call(function native.Label, frameSize int, back native.Label) {
	b.advance(addImm, frame, frame, frameSize)
	b.refer(long, function, bl)
	b.Bind(back)
	b.advance(subImm, frame, frame, frameSize)
}

func (b *backend) Return() {
	b.access(ldrx, link, memory{frame, regalloc.ReturnSlot})
	b.emit(ret)
}

func (b *backend) Leave(exit int) {
	b.integer(spare, uint32(exit))
	b.Jump(b.leave)
}

func (b *backend) Pause(resume native.Label) {
	b.addressOf(spare, resume)
	b.access(ldrx.store(), spare, memory{context, native.ResumeAt})
	b.Leave(native.Paused)
}

func (b *backend) Spend(amount int, empty native.Label) {
	if imm, ok := arithmeticImmediate(amount); ok {
		b.emit(subsImm.wide(), fuel, fuel, imm)
	} else {
		b.integer(spare, uint32(amount))
		b.emit(subs.wide(), fuel, fuel, spare)
	}
	b.branch(jumpIf, less.is(true), empty)
}

func (b *backend) JumpIf(n *ir.Node, outcome bool, to native.Label) {
	switch r, c, ok := b.testByZero(n.Test, n.Tested()); {
	case !ok:
		b.branch(jumpIf, b.test(n.Test, n.Tested()).is(outcome), to)
	case (c == equal) == outcome:
		b.branch(cbz, r, to)
	default:
		b.branch(cbnz, r, to)
	}
}

func (b *backend) JumpTable(index *ir.Node, targets []native.Label) {
	table := b.NewLabel()
	b.addressOf(spare, table)
	b.emit(add.wide(), spare, spare, b.register(index, spare2), 2)
	b.emit(br, spare)
	b.Bind(table)
	b.jumps(targets)
}

func (b *backend) Compute(n *ir.Node) {
	cell := ir.Loc{Place: ir.Cell, Index: int32(n.Imm)}
	switch {
	case b.pending != nil:
		b.multiplyAdd(n, b.pending)
		b.pending = nil
	case b.joinsSum(n):
		b.pending = n
	case n.Op == ir.Get:
		b.Move(n, n.Loc, cell)
	case n.Op == ir.Put:
		b.Move(n.Args[0], cell, n.Args[0].Loc)
	case n.Op == ir.Store:
		b.store(n)
	case n.Vector:
		b.keep(n, b.vector(n, target(n, vspare)))
	case n.Type == ir.Dec:
		b.keep(n, b.decimal(n, target(n, vspare)))
	default:
		r := target(n, spare)
		b.general(n, r)
		b.keep(n, r)
	}
}

// keep puts a result where it lives.
func (b *backend) keep(n *ir.Node, from reg) {
	if b.save(n, n.Loc, from); !n.Loc.InRegister() {
		b.holds[from] = n.ID
	}
}

// floating reports whether n belongs in a vector register.
func floating(n *ir.Node) bool { return n.Vector || n.Type == ir.Dec }

// loadOf returns the load for a value like n.
func loadOf(n *ir.Node) form {
	switch {
	case n.Vector:
		return ldrq
	case n.Type == ir.Dec:
		return ldrd
	case n.Type == ir.Ptr:
		return ldrx
	}
	return ldrw
}

// locate returns where a cell or slot is.
func (b *backend) locate(loc ir.Loc) memory {
	switch i := int(loc.Index); {
	case loc.Place == ir.Cell:
		return memory{context, native.CellsAt + 8*i}
	case b.rootFrame != 0:
		return memory{context, b.rootFrame + i}
	default:
		return memory{frame, i}
	}
}

func (b *backend) Spare(n *ir.Node) ir.Loc {
	if floating(n) {
		return ir.Loc{Place: ir.Floating, Index: int32(vspare2)}
	}
	return ir.Loc{Place: ir.General, Index: int32(spare2)}
}

func (b *backend) Move(n *ir.Node, to, from ir.Loc) {
	via := spare
	switch {
	case to == from:
		return
	case to.InRegister():
		via = reg(to.Index)
	case from.InRegister():
		via = reg(from.Index)
	case floating(n):
		via = vspare
	}
	b.load(n, via, from)
	b.save(n, to, via)
}

// load puts a value of n's type into a register. It leaves the flags alone.
func (b *backend) load(n *ir.Node, to reg, from ir.Loc) {
	switch k := uint32(n.Imm); {
	case from.InRegister():
		b.copy(n, to, reg(from.Index))
	case from.Place != ir.Literal:
		b.access(loadOf(n), to, b.locate(from))
	case !floating(n):
		b.integer(to, k)
	case n.Op == ir.Iota:
		b.lanes(to, 0, 1)
	case n.Imm == 0:
		b.emit(zero16b, to)
	case n.Type == ir.Dec:
		high := uint32(n.Imm >> 32)
		b.access(loadOf(n), to, memory{constants, b.constant([4]uint32{k, high, k, high})})
	case n.Type == ir.Int:
		b.lanes(to, k, 0)
	default:
		b.lanes(to, -k, 0)
	}
}

// lanes loads a constant vector of Ints that go up in equal steps.
func (b *backend) lanes(to reg, first, step uint32) reg {
	b.access(ldrq, to, memory{constants, b.constant([4]uint32{first, first + step, first + 2*step, first + 3*step})})
	return to
}

// save is the reverse of load.
func (b *backend) save(n *ir.Node, to ir.Loc, from reg) {
	if to.InRegister() {
		b.copy(n, reg(to.Index), from)
	} else {
		b.access(loadOf(n).store(), from, b.locate(to))
	}
}

func (b *backend) copy(n *ir.Node, to, from reg) {
	switch {
	case to == from:
	case floating(n):
		b.emit(orr16b, to, from, from)
	default:
		b.emit(orr.wide(), to, zero, from)
	}
}

// register returns a register that holds n: its own, or else the spare given.
// That often has n already, as both halves of a Dec take the same constant.
func (b *backend) register(n *ir.Node, otherwise reg) reg {
	if !n.Loc.InRegister() && b.holds[otherwise] != n.ID {
		b.load(n, otherwise, n.Loc)
		b.holds[otherwise] = n.ID
	}
	return target(n, otherwise)
}

// orZero is register, for an operand in whose place register 31 reads as zero.
func (b *backend) orZero(n *ir.Node, otherwise reg) reg {
	if n.Is(0) && !n.Vector {
		return zero
	}
	return b.register(n, otherwise)
}

// target returns the register in which to make n: its own, or else the one given.
func target(n *ir.Node, otherwise reg) reg {
	if n.Loc.InRegister() {
		return reg(n.Loc.Index)
	}
	return otherwise
}

// item returns where an item of 1<<scale bytes is in an array. Of the spares, only
// the first is still needed afterwards.
func (b *backend) item(array, index *ir.Node, scale int) memory {
	base := b.register(array, spare)
	if index.IsConst() && 0 <= index.Imm && index.Imm < 1<<20 {
		return memory{base, int(index.Imm) << scale}
	}
	b.emit(add.wide(), spare, base, b.register(index, spare2), scale)
	return memory{spare, 0}
}

// read emits a Read or Load with a scalar index.
func (b *backend) read(n *ir.Node, r reg) {
	array, index, f := n.Args[0], n.Args[1], loadOf(n)
	if n.Op == ir.Load && n.Imm == 1 {
		f = ldrb
	}
	switch {
	case n.Vector:
		b.access(f, r, b.item(array, index, laneScale(n)))
	case index.IsConst():
		b.access(f, r, b.item(array, index, f.scale()))
	default:
		b.emit(f.indexed(), r, b.register(array, spare), b.register(index, spare2))
	}
}

// laneScale returns the size of a vector's lanes, as a shift.
func laneScale(n *ir.Node) int {
	if n.Type == ir.Dec {
		return 3
	}
	return 2
}

func (b *backend) store(n *ir.Node) {
	array, index, v := n.Args[0], n.Args[1], n.Args[2]
	f, via := loadOf(v), spare2
	switch {
	case floating(v):
		via = vspare
	case n.Imm == 1:
		f = ldrb
	case n.Imm == 8:
		f = ldrx
	}
	if !v.Vector && index.Loc.InRegister() {
		b.emit(f.store().indexed(), b.orZero(v, via), b.register(array, spare), reg(index.Loc.Index))
		return
	}
	to := b.item(array, index, bits.TrailingZeros64(uint64(n.Imm)))
	b.access(f.store(), b.orZero(v, via), to)
}

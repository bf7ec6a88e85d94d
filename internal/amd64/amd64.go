// Package amd64 is the back end for x86-64 processors with AVX2, FMA and BMI2, and
// for those with AVX-512.
package amd64

import (
	"encoding/binary"
	"errors"

	"golang.org/x/sys/cpu"

	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/native"
	"github.com/rcimg/rcimg/internal/regalloc"
)

// The registers that are not given out. RAX and RDX, and these vectors and masks,
// hold operands that live in memory, for the length of one node.
const (
	fuel    reg = 13
	context reg = 14
	frame   reg = 15

	spare, spare2         reg = 15, 14
	spareMask, spareMask2 reg = 7, 0 // K0 cannot govern an instruction
)

var errUnbound = errors.New("a jump has no target")

// Supports reports whether this processor runs code with the given number of lanes: 1, 8 or 16.
func Supports(lanes int) bool {
	x := &cpu.X86
	return x.HasAVX2 && x.HasFMA && x.HasBMI2 && (lanes < 16 || x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ)
}

// Vectors returns what vector code with 8 or 16 lanes may use on this processor.
func Vectors(lanes int) ir.Vectors {
	return ir.Vectors{
		Lanes: lanes, Dot: true, Shuffles: true, Pairs: true, Prefetch: true,
		DotAdd:   lanes == 16 && cpu.X86.HasAVX512VNNI,
		PickWide: lanes == 16 && cpu.X86.HasAVX512VBMI,
	}
}

type backend struct {
	encoder
	width     length // of vectors; xmm if there are none
	rootFrame int
	leave     native.Label
}

// New returns a back end for one unit with the given number of lanes: 1, 8 or 16.
func New(lanes int) native.Backend {
	return &backend{encoder: encoder{pooled: map[string]int32{}}, width: length(lanes / 8)}
}

func (b *backend) vectorSize() int { return 16 << b.width }

func sequence(from, to int32) (all []int32) {
	for ; from <= to; from++ {
		all = append(all, from)
	}
	return all
}

func (b *backend) Start(calls bool) *regalloc.Machine {
	m := &regalloc.Machine{General: []int32{rcx, rbx, rsi, rdi, 8, 9, 10, 11, 12}, Floating: sequence(0, 13), VectorSize: b.vectorSize(), Combines: true}
	if m.Vector = m.Floating; b.width == zmm {
		// Scalars stay in the low registers, which VEX can name.
		m.Vector, m.Mask = append(sequence(16, 31), m.Floating...), sequence(1, 6)
	}
	if !calls {
		m.General = append(m.General, int32(frame))
	}
	transfer := func(general, vector, mask form) {
		b.op(general.wide(), fuel, at(context, native.FuelAt))
		if calls {
			b.op(general.wide(), frame, at(context, native.FrameAt))
		}
		for _, r := range m.General {
			b.op(general.wide(), reg(r), at(context, native.GeneralAt+8*int(r)))
		}
		for _, r := range m.Vector {
			b.vex(vector, b.width, reg(r), unused, at(context, native.FloatingAt+64*int(r)))
		}
		for _, r := range m.Mask {
			b.vex(mask, xmm, reg(r), unused, at(context, native.MaskAt+8*int(r)))
		}
	}
	transfer(movLoad, vmovups, kmovw)
	b.op(branchGroup, opJmp, at(context, native.ResumeAt))

	b.leave = b.NewLabel()
	b.Bind(b.leave)
	transfer(movStore, vmovupsStore, kmovwStore)
	b.vzeroupper()
	b.ret()
	return m
}

// A call goes through the machine's stack, so that its return is predicted, but
// leaves nothing there.
func (b *backend) StartFunc(rootFrame int) {
	if b.rootFrame = rootFrame; rootFrame == 0 {
		b.op(pop, unused, at(frame, regalloc.ReturnSlot))
	}
}

func (b *backend) Call(function native.Label, frameSize int, back native.Label) {
	b.op(lea.wide(), frame, at(frame, frameSize))
	b.call(function)
	b.Bind(back)
	b.op(lea.wide(), frame, at(frame, -frameSize))
}

func (b *backend) Return() {
	b.op(branchGroup, opPush, at(frame, regalloc.ReturnSlot))
	b.ret()
}

func (b *backend) Leave(exit int) {
	b.op(movImm, unused, at(context, native.ExitAt), int32(exit))
	b.Jump(b.leave)
}

func (b *backend) Pause(resume native.Label) {
	b.op(lea.wide(), rax, addressOf(resume))
	b.op(movStore.wide(), rax, at(context, native.ResumeAt))
	b.Leave(native.Paused)
}

func (b *backend) Spend(amount int, empty native.Label) {
	b.aluImm(opSub, in(fuel), int32(amount), w1)
	b.jumpIf(less, empty)
}

func (b *backend) JumpIf(n *ir.Node, outcome bool, to native.Label) {
	b.jumpIf(b.test(n.Test, n.Tested()).is(outcome), to)
}

func (b *backend) JumpTable(index *ir.Node, targets []native.Label) {
	table := b.NewLabel()
	i := b.general(index, rax)
	b.op(lea.wide(), rdx, addressOf(table))
	b.op(movsxd, rax, operand{mode: indexed, base: rdx, index: i, scale: 2})
	b.op(alu(opAdd).wide(), rax, in(rdx))
	b.op(branchGroup, opJmp, in(rax))
	b.Bind(table)
	for _, target := range targets {
		b.refer(addressOf(target), b.Offset(table))
	}
}

func (b *backend) Compute(n *ir.Node) {
	switch {
	case n.Op == ir.Store || n.Op == ir.Put:
		b.store(n)
	case n.Op == ir.Prefetch:
		b.op(prefetch, opNearest, b.address(n.Args[0], n.Args[1], 4).plus(int(n.Imm)))
	case n.Op == ir.Get:
		b.Move(n, n.Loc, ir.Loc{Place: ir.Cell, Index: int32(n.Imm)})
	case b.isMask(n):
		b.mask(n)
	case n.Vector || n.Type == ir.Dec:
		b.floating(n)
	default:
		b.integer(n)
	}
}

func (b *backend) isMask(n *ir.Node) bool {
	return b.width == zmm && n.Vector && (n.Type == ir.Bool || n.Type == ir.Wide)
}

// operand returns where a node is.
func (b *backend) operand(n *ir.Node) operand { return b.locate(n, n.Loc) }

func (b *backend) locate(n *ir.Node, loc ir.Loc) operand {
	switch i := int(loc.Index); {
	case loc.InRegister():
		return in(reg(i))
	case loc.Place == ir.Cell:
		return at(context, native.CellsAt+8*i)
	case loc.Place == ir.Slot && b.rootFrame != 0:
		return at(context, b.rootFrame+i)
	case loc.Place == ir.Slot:
		return at(frame, i)
	case n.Op == ir.Iota:
		return b.lanes(func(i int) uint32 { return uint32(i) })
	case n.Type == ir.Dec:
		return b.lanes(func(i int) uint32 { return uint32(n.Imm >> (i % 2 * 32)) })
	case n.Vector && n.Type != ir.Int:
		return b.repeated(-uint32(n.Imm))
	}
	return b.repeated(uint32(n.Imm))
}

// lanes returns a constant vector of 32-bit lanes. A scalar is its first bytes.
func (b *backend) lanes(lane func(i int) uint32) operand {
	var data [64]byte
	for i := range b.vectorSize() / 4 {
		binary.LittleEndian.PutUint32(data[4*i:], lane(i))
	}
	return b.constant(data[:b.vectorSize()])
}

func (b *backend) repeated(k uint32) operand { return b.lanes(func(int) uint32 { return k }) }

func (b *backend) Spare(n *ir.Node) ir.Loc {
	switch {
	case b.isMask(n):
		return ir.Loc{Place: ir.Mask, Index: int32(spareMask2)}
	case n.Vector || n.Type == ir.Dec:
		return ir.Loc{Place: ir.Floating, Index: int32(spare2)}
	}
	return ir.Loc{Place: ir.General, Index: rdx}
}

func (b *backend) Move(n *ir.Node, to, from ir.Loc) {
	if to == from {
		return
	}
	if from.Place == ir.Literal && !n.Vector && n.Type != ir.Dec {
		b.op(movImm, unused, b.locate(n, to), n.Int())
		return
	}
	via := reg(rax)
	if b.isMask(n) {
		via = spareMask
	} else if n.Vector || n.Type == ir.Dec {
		via = spare
	}
	if to.InRegister() {
		via = reg(to.Index)
	} else if from.InRegister() {
		via = reg(from.Index)
	}
	b.load(n, via, b.locate(n, from))
	b.save(n, b.locate(n, to), via)
}

// load puts a value of n's type into a register. It leaves the flags alone.
func (b *backend) load(n *ir.Node, to reg, from operand) {
	switch {
	case from.is(to):
	case b.isMask(n):
		b.vex(kmovw, xmm, to, unused, from)
	case n.Vector || n.Type == ir.Dec && from.mode == direct:
		b.vex(vmovups, b.lengthOf(n), to, unused, from)
	case n.Type == ir.Dec:
		b.vex(vmovsd, xmm, to, unused, from)
	default:
		b.op(sized(movLoad, n), to, from)
	}
}

// save is the reverse of load.
func (b *backend) save(n *ir.Node, to operand, from reg) {
	switch {
	case to.mode == direct:
		b.load(n, to.base, in(from))
	case b.isMask(n):
		b.vex(kmovwStore, xmm, from, unused, to)
	case n.Vector:
		b.vex(vmovupsStore, b.width, from, unused, to)
	case n.Type == ir.Dec:
		b.vex(vmovsdStore, xmm, from, unused, to)
	default:
		b.op(sized(movStore, n), from, to)
	}
}

func sized(f form, n *ir.Node) form {
	if n.Type == ir.Ptr {
		return f.wide()
	}
	return f
}

func (b *backend) lengthOf(n *ir.Node) length {
	if n.Vector {
		return b.width
	}
	return xmm
}

// register returns a register that holds n: its own, or else the one given.
func (b *backend) register(n *ir.Node, otherwise reg) reg {
	r := target(n, otherwise)
	b.load(n, r, b.operand(n))
	return r
}

// target returns the register in which to make n: its own, or else the one given.
func target(n *ir.Node, otherwise reg) reg {
	if n.Loc.InRegister() {
		return reg(n.Loc.Index)
	}
	return otherwise
}

// address returns item index of an array, perhaps using RAX and RDX.
func (b *backend) address(array, index *ir.Node, size int64) operand {
	base := b.general(array, rax)
	if offset := index.Imm * size; index.IsConst() && offset == int64(int32(offset)) {
		return at(base, int(offset))
	}
	return operand{mode: indexed, base: base, index: b.general(index, rdx), scale: scaleOf(size)}
}

func scaleOf(size int64) byte { return bit(size == 4, 2) | bit(size == 8, 3) }

func (b *backend) store(n *ir.Node) {
	v := n.Args[len(n.Args)-1]
	if n.Op == ir.Put {
		b.Move(v, ir.Loc{Place: ir.Cell, Index: int32(n.Imm)}, v.Loc)
		return
	}
	to := b.address(n.Args[0], n.Args[1], n.Imm)
	if v.Vector || v.Type == ir.Dec {
		b.save(v, to, b.register(v, spare))
		return
	}
	if !v.Loc.InRegister() && to.mode == indexed && to.index == rdx {
		b.op(lea.wide(), rax, to)
		to = at(rax, 0)
	}
	switch r := b.general(v, rdx); n.Imm {
	case 1:
		b.op(movStore8, r, to)
	case 4:
		b.op(movStore, r, to)
	default:
		b.op(movStore.wide(), r, to)
	}
}

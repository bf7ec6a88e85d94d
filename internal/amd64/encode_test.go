package amd64

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/arch/x86/x86asm"
)

// usage is how a form is emitted.
type usage struct {
	lengths   []length // none if it has no VEX or EVEX prefix
	operation reg      // in the place of r
}

var (
	plain = usage{}
	v128  = usage{lengths: []length{xmm}}
	v256  = usage{lengths: []length{ymm}}
	v512  = usage{lengths: []length{zmm}}
	lanes = usage{lengths: []length{ymm, zmm}}
	every = usage{lengths: []length{xmm, ymm, zmm}}
)

func (u usage) group(operation reg) usage { return usage{u.lengths, operation} }

type formCase struct {
	usage
	form form
	text string
}

// sample is random operands for a form, and what a disassembler should make of them.
type sample struct {
	*rand.Rand
	encoder
	length     length
	r, v, mask reg
	rm         operand
	imm        int32
	want       []x86asm.Arg
	memorySize int // of its memory operand, or -1
}

// class is a run of registers.
type class struct {
	first       x86asm.Reg
	count, size int
}

func (s *sample) class(name string) class {
	vector := func(l length) class {
		return class{[]x86asm.Reg{x86asm.X0, x86asm.Y0, x86asm.Z0}[l], 16 << (s.length / zmm), 16 << l}
	}
	return map[string]class{
		"b": {x86asm.AL, 16, 1}, "d": {x86asm.EAX, 16, 4}, "q": {x86asm.RAX, 16, 8}, "k": {x86asm.K0, 8, 2},
		"x": vector(xmm), "V": vector(s.length), "H": vector(max(s.length, ymm) - 1),
	}[name]
}

// register picks one of a class, and expects it as the next operand.
func (s *sample) register(c class) reg {
	r := reg(s.IntN(c.count))
	name := c.first + x86asm.Reg(r)
	if c.first == x86asm.AL && r >= 4 {
		name += 4 // past AH to BH
	}
	s.want = append(s.want, name)
	return r
}

// displacement favours the edges of the one-byte form, in every unit that it may count in.
func (s *sample) displacement() int32 {
	if s.IntN(8) == 0 {
		return int32(s.Uint32())
	}
	return []int32{0, 1, -1, 5, 127, 128, -128, -129}[s.IntN(8)] << s.IntN(7)
}

func (s *sample) memory(m mode, indexes class, size int) {
	s.rm = operand{mode: m, base: reg(s.IntN(16)), displacement: s.displacement()}
	want := x86asm.Mem{Base: x86asm.RAX + x86asm.Reg(s.rm.base), Disp: int64(s.rm.displacement)}
	switch m {
	case indexed, gathered:
		s.rm.index, s.rm.scale = reg(s.IntN(indexes.count)), byte(s.IntN(4))
		if m == indexed && s.rm.index == 4 { // RSP cannot be an index
			s.rm.index = 12
		}
		want.Index, want.Scale = indexes.first+x86asm.Reg(s.rm.index), 1<<s.rm.scale
	case pooled: // the constants start at 64, and the distance is from the instruction's end
		s.constant([]byte{1})
		s.rm, want = s.constant(make([]byte, 16)), x86asm.Mem{Base: x86asm.RIP, Disp: 64 + 16}
	case labelled:
		label := s.NewLabel()
		s.Bind(label)
		s.rm, want = addressOf(label), x86asm.Mem{Base: x86asm.RIP}
	}
	s.memorySize, s.want = size, append(s.want, want)
}

// pick chooses a value for one operand of a case.
func (s *sample) pick(t *testing.T, text string) {
	className, field, _ := strings.Cut(text, ".")
	c := s.class(className)
	name := strings.TrimRight(field, "0123456789")
	if size, err := strconv.Atoi(field[len(name):]); err == nil {
		c.size = size
	}
	if name == "rm" {
		name = []string{"R", "M", "M"}[s.IntN(3)]
	}
	switch cmp.Or(name, text) {
	case "ib":
		s.imm = s.Int32N(128)
		s.want = append(s.want, x86asm.Imm(s.imm))
	case "id":
		s.imm = int32(s.Uint32())
		s.want = append(s.want, x86asm.Imm(s.imm))
	case "r":
		s.r = s.register(c)
	case "v":
		s.v = s.register(c)
	case "i":
		s.imm = int32(s.register(c)) << 4
	case "mask", "mask?":
		if name == "mask" || s.IntN(4) > 0 {
			s.mask = 1 + s.register(class{x86asm.K1, 7, 0})
		}
	case "R":
		s.rm = in(s.register(c))
	case "M":
		s.memory([]mode{based, based, based, indexed, indexed, indexed, pooled, labelled}[s.IntN(8)], s.class("q"), c.size)
	case "G":
		s.memory(gathered, c, -1)
	default:
		t.Fatalf("%q is not an operand", text)
	}
}

func decode(t *testing.T, code []byte) x86asm.Inst {
	t.Helper()
	inst, err := x86asm.Decode(code, 64)
	if err != nil {
		t.Fatalf("% X: %v", code[:min(len(code), 15)], err)
	}
	return inst
}

// normal undoes the ways in which the disassembler's spelling of an address varies.
func normal(m x86asm.Mem, inst x86asm.Inst) x86asm.Mem {
	if m.Disp = int64(int32(m.Disp)); m.Index == 0 {
		m.Scale = 0
	}
	if m.Base == 0 && m.Index == 0 || m.Base == x86asm.RIP { // after VEX, it leaves RIP out
		m.Base, m.Disp = x86asm.RIP, m.Disp+int64(inst.Len)
	}
	return m
}

func (c formCase) check(t *testing.T, l length, random *rand.Rand) {
	s := sample{Rand: random, encoder: encoder{pooled: map[string]int32{}}, length: l, r: c.operation, memorySize: -1}
	words := strings.Fields(c.text)
	for _, word := range words[1:] {
		s.pick(t, word)
	}
	mnemonic, forEVEX, _ := strings.Cut(words[0], "|")
	switch {
	case c.lengths == nil:
		s.op(c.form, s.r, s.rm, s.imm)
	case s.mask != 0:
		s.evex(c.form, s.mask, s.r, s.v, s.rm, s.imm)
	default:
		s.vex(c.form, l, s.r, s.v, s.rm, s.imm)
	}
	if l == zmm {
		mnemonic = cmp.Or(forEVEX, mnemonic)
	}
	size := s.Size()
	code, err := s.Finish()
	if err != nil {
		t.Fatal(err)
	}
	inst := decode(t, code)
	got := slices.DeleteFunc(slices.Clone(inst.Args[:]), func(a x86asm.Arg) bool { return a == nil })
	for i, arg := range got {
		if m, ok := arg.(x86asm.Mem); ok {
			got[i] = normal(m, inst)
		}
	}
	if !strings.EqualFold(inst.Op.String(), mnemonic) || !slices.Equal(got, s.want) || inst.Len != size || inst.Zeroing || inst.Broadcast || inst.SAE {
		t.Fatalf("% X is %v %v in %d bytes, want %s %v", code[:size], inst.Op, got, inst.Len, mnemonic, s.want)
	}
	if s.memorySize >= 0 && inst.MemBytes != s.memorySize {
		t.Fatalf("%v takes %d bytes of memory, want %d", inst, inst.MemBytes, s.memorySize)
	}
}

func TestFormsDisassemble(t *testing.T) {
	for _, c := range cases {
		t.Run(c.text, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			for i := range 600 {
				l := xmm
				if c.lengths != nil {
					l = c.lengths[i%len(c.lengths)]
				}
				c.check(t, l, random)
			}
		})
	}
}

// listing finishes the code and disassembles it.
func listing(t *testing.T, e *encoder) (lines []string) {
	t.Helper()
	size := e.Size()
	code, err := e.Finish()
	if err != nil {
		t.Fatal(err)
	}
	for at := 0; at < size; {
		inst := decode(t, code[at:size])
		inst.Prefix = x86asm.Prefixes{}
		lines, at = append(lines, strings.ToLower(inst.String())), at+inst.Len
	}
	return lines
}

func wantListing(t *testing.T, e *encoder, want ...string) {
	t.Helper()
	if got := listing(t, e); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestConditions(t *testing.T) {
	for c, names := range map[condition][2]string{
		below: {"b", "ae"}, aboveOrEqual: {"ae", "b"}, equal: {"e", "ne"}, notEqual: {"ne", "e"},
		above: {"a", "be"}, negative: {"s", "ns"}, less: {"l", "ge"}, greater: {"g", "le"},
	} {
		for i, name := range names {
			var e encoder
			c, start := c.is(i == 0), e.NewLabel()
			e.Bind(start)
			e.jumpIf(c, start)
			e.op(cmov(c), rax, in(rcx))
			e.op(setFlag(c), unused, in(rsi))
			wantListing(t, &e, "j"+name+" .-6", "cmov"+name+" eax, ecx", "set"+name+" sib")
		}
	}
}

func TestInstructionsOutsideTheTable(t *testing.T) {
	var e encoder
	start, end := e.NewLabel(), e.NewLabel()
	e.Bind(start)
	e.Jump(end)
	e.call(start)
	e.cdq()
	e.ret()
	e.Bind(end)
	e.vzeroupper()
	wantListing(t, &e, "jmp .+7", "call .-10", "cdq", "ret", "vzeroupper")

	for r := range reg(16) {
		var e encoder
		e.bswap(r)
		wantListing(t, &e, strings.ToLower(fmt.Sprint("bswap ", x86asm.EAX+x86asm.Reg(r))))
	}
}

func TestImmediatesKeepTheirSign(t *testing.T) {
	for _, k := range []int32{0, 127, 128, -1, -128, -129, math.MaxInt32, math.MinInt32} {
		var b backend
		b.aluImm(opSub, in(fuel), k, w1)
		if got := decode(t, b.code).Args[1]; got != x86asm.Imm(k) {
			t.Errorf("%d became %v", k, got)
		}
	}
}

func TestLoopsArePaddedWithNoOps(t *testing.T) {
	for before := 1; before <= 32; before++ {
		var e encoder
		for range before {
			e.cdq()
		}
		e.AlignLoop()
		padding := listing(t, &e)[before:]
		if e.Size() != 32 || slices.ContainsFunc(padding, func(line string) bool { return !strings.Contains(line, "nop") }) {
			t.Errorf("%d bytes are padded to %d with %q", before, e.Size(), padding)
		}
	}
}

func TestJumpToNowhereIsAnError(t *testing.T) {
	var e encoder
	e.Jump(e.NewLabel())
	if _, err := e.Finish(); err != errUnbound {
		t.Errorf("got %v", err)
	}
}

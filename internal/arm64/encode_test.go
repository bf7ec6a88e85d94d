package arm64

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/arch/arm64/arm64asm"

	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/native"
)

func decode(t *testing.T, code []byte) arm64asm.Inst {
	t.Helper()
	inst, err := arm64asm.Decode(code)
	if err != nil {
		t.Fatalf("% X: %v", code[:4], err)
	}
	return inst
}

func finished(t *testing.T, e *encoder) []byte {
	t.Helper()
	code, err := e.finish(e.NewLabel())
	if err != nil {
		t.Fatal(err)
	}
	return code
}

// listing finishes the code and disassembles it, with "; " between instructions.
func listing(t *testing.T, e *encoder) string {
	t.Helper()
	lines := make([]string, e.Size()/4)
	code := finished(t, e)
	for i := range lines {
		lines[i] = strings.TrimSpace(arm64asm.GNUSyntax(decode(t, code[4*i:])))
	}
	return strings.Join(lines, "; ")
}

func TestSequences(t *testing.T) {
	for want, emit := range map[string]func(b *backend){
		"mov w3, #0xffff":                                 func(b *backend) { b.integer(3, 0xFFFF) },
		"mov w3, #0xffffffff":                             func(b *backend) { b.integer(3, 0xFFFFFFFF) },
		"mov w3, #0xffff1234":                             func(b *backend) { b.integer(3, 0xFFFF1234) },
		"mov w3, #0x80000000":                             func(b *backend) { b.integer(3, 0x80000000) },
		"mov w3, #0xff00ff":                               func(b *backend) { b.integer(3, 0x00FF00FF) },
		"mov w3, #0x5678; movk w3, #0x1234, lsl #16":      func(b *backend) { b.integer(3, 0x12345678) },
		"lsl w1, w2, #5":                                  func(b *backend) { b.shift(ir.Shl, 1, 2, 5) },
		"ubfx w1, w2, #16, #8":                            func(b *backend) { b.shuffle(1, 2, ir.OneByte+2) },
		"mov x1, x2":                                      func(b *backend) { b.copy(&ir.Node{Type: ir.Ptr}, 1, 2) },
		"ldr w1, [x26,#16380]":                            func(b *backend) { b.access(ldrw, 1, memory{context, 16380}) },
		"add x27, x26, #0x4, lsl #12; ldr w1, [x27]":      func(b *backend) { b.access(ldrw, 1, memory{context, 16384}) },
		"ldur q1, [x2,#252]":                              func(b *backend) { b.access(ldrq, 1, memory{2, 252}) },
		"add x27, x2, #0x104; ldr q1, [x27]":              func(b *backend) { b.access(ldrq, 1, memory{2, 260}) },
		"add x27, x2, #0xff0, lsl #12; ldr q1, [x27,#16]": func(b *backend) { b.access(ldrq, 1, memory{2, 0xFF0010}) },
		"sub x1, x2, #0x12, lsl #12; sub x1, x1, #0x348":  func(b *backend) { b.advance(subImm, 1, 2, 0x12348) },
		"ret; nop; nop; nop":                              func(b *backend) { b.emit(ret); b.AlignLoop() },
		"b.eq .+0x0; b.ne .+0x0; b.cc .+0x0; b.ge .+0x0":  conditions(equal.is(true), notEqual.is(true), below.is(true), less.is(false)),
		"b.mi .+0x0; b.ls .+0x0; b.lt .+0x0; b.hi .+0x0":  conditions(negative.is(true), belowOrSame.is(true), less.is(true), belowOrSame.is(false)),
	} {
		var b backend
		emit(&b)
		if got := listing(t, &b.encoder); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestScalarNodes(t *testing.T) {
	in := func(r int32) ir.Loc { return ir.Loc{Place: ir.General, Index: r} }
	x := &ir.Node{Op: ir.Phi, ID: 1, Type: ir.Int, Loc: in(2)}
	index := func(k int64) *ir.Node { return &ir.Node{ID: 2, Type: ir.Int, Imm: k, Loc: ir.Loc{Place: ir.Literal}} }
	for want, n := range map[string]ir.Node{
		"mov w17, #0xff; cmp w2, w17; bic w1, w2, w2, asr #31; csel w1, w1, w17, lt": {Op: ir.Saturate, Imm: 255, Args: []*ir.Node{x}},

		"add x1, x2, #0x28":                        {Op: ir.Address, Imm: 3, Args: []*ir.Node{x, index(5)}},
		"mov w17, #0x401; add x1, x2, x17, lsl #2": {Op: ir.Address, Imm: 2, Args: []*ir.Node{x, index(1025)}},
	} {
		b := New().(*backend)
		n.Loc = in(1)
		b.Compute(&n)
		if got := listing(t, &b.encoder); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func conditions(fields ...int) func(*backend) {
	return func(b *backend) {
		for _, field := range fields {
			b.emit(jumpIf, field)
		}
	}
}

func TestLogicalImmediates(t *testing.T) {
	valid := map[uint32]bool{}
	for period := 2; period <= 32; period *= 2 {
		for ones := 1; ones < period; ones++ {
			for turn := range period {
				valid[bits.RotateLeft32(uint32((1<<ones-1)*(0xFFFFFFFF/(uint64(1)<<period-1))), turn)] = true
			}
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for pattern := range valid {
		for _, k := range []uint32{pattern, pattern ^ 1<<random.IntN(32), 0, 0xFFFFFFFF} {
			field, ok := logicalImmediate(k)
			if ok != valid[k] {
				t.Fatalf("%#x fits: %v", k, ok)
			}
			if !ok {
				continue
			}
			var e encoder
			e.emit(andImm, 1, 2, field)
			if got, want := listing(t, &e), fmt.Sprintf("and w1, w2, #%#x", k); got != want {
				t.Fatalf("got %q, want %q", got, want)
			}
		}
	}
}

// destination follows the jump at a place, and any plain jumps that it leads to.
func destination(t *testing.T, code []byte, at int) int {
	for first := true; ; first = false {
		inst := decode(t, code[at:])
		if distance, ok := inst.Args[0].(arm64asm.PCRel); ok {
			at += int(distance)
		} else if first {
			at += int(inst.Args[1].(arm64asm.PCRel))
		} else {
			return at
		}
	}
}

func TestJumpsReachAcrossMegabytes(t *testing.T) {
	var e encoder
	random, labels := rand.New(rand.NewPCG(1, 2)), make([]native.Label, 600)
	for i := range labels {
		labels[i] = e.NewLabel()
	}
	type site struct{ start, taken, next native.Label }
	var sites []site
	mark := func() native.Label {
		l := e.NewLabel()
		e.Bind(l)
		return l
	}
	for _, label := range labels {
		for e.Bind(label); len(e.code)%5000 != 0 || e.Offset(label) == len(e.code); {
			e.emit(nop)
		}
		for _, f := range []form{jumpIf, cbz, cbnz} {
			s := site{start: mark(), taken: labels[random.IntN(len(labels))]}
			e.branch(f, 1, s.taken)
			s.next = mark()
			e.emit(nop)
			sites = append(sites, s)
		}
	}
	code := finished(t, &e)
	land := func(at int) int { // steps over a relay
		if _, ok := decode(t, code[at:]).Args[0].(arm64asm.PCRel); ok {
			return destination(t, code, at)
		}
		return at
	}
	for _, s := range sites {
		at := land(e.Offset(s.start))
		if got, want := destination(t, code, at), land(e.Offset(s.taken)); got != want {
			t.Fatalf("the jump at %#x goes to %#x, want %#x", at, got, want)
		}
		if got, want := land(at+4), land(e.Offset(s.next)); got != want {
			t.Fatalf("the jump at %#x falls through to %#x, want %#x", at, got, want)
		}
	}
}

func TestAddressOfADistantLabel(t *testing.T) {
	for _, c := range []struct {
		at, target int
		want       [2]string
	}{
		{0xFFC, 0x345678, [2]string{"adrp x1, .+0x345000", "add x1, x1, #0x678"}},
		{0x203000, 0xFF0, [2]string{"adrp x1, .+0xffffffffffdfd000", "add x1, x1, #0xff0"}},
	} {
		e := encoder{code: make([]byte, c.at), labels: []int{c.target}}
		e.addressOf(1, 0)
		code := finished(t, &e)
		for i, want := range c.want {
			if got := arm64asm.GNUSyntax(decode(t, code[c.at+4*i:])); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		}
	}
}

func TestWhatDoesNotFitIsAnError(t *testing.T) {
	for name, emit := range map[string]func(e *encoder){
		"no target":       func(e *encoder) { e.Jump(e.NewLabel()) },
		"too far":         func(e *encoder) { e.labels = []int{1 << 27}; e.Jump(0) },
		"a large offset":  func(e *encoder) { e.access(ldrq, 0, memory{context, 1 << 24}) },
		"a large operand": func(e *encoder) { e.emit(shl4s, 0, 0, 32) },
	} {
		var e encoder
		emit(&e)
		if _, err := e.finish(e.NewLabel()); err == nil {
			t.Errorf("%s gives no error", name)
		}
	}
}

func TestSparesAreLoadedOnce(t *testing.T) {
	vector := func(op ir.Op, id int32, loc ir.Loc, args ...*ir.Node) *ir.Node {
		return &ir.Node{Op: op, Type: ir.Int, Vector: true, ID: id, Imm: 7, Loc: loc, Args: args}
	}
	x, k := vector(ir.Phi, 1, ir.Loc{Place: ir.Floating, Index: 1}), vector(ir.Const, 2, ir.Loc{Place: ir.Literal})
	spilled := vector(ir.Add, 3, ir.Loc{Place: ir.Slot, Index: 16}, x, k)
	difference := vector(ir.Sub, 4, ir.Loc{Place: ir.Floating, Index: 2}, spilled, k)
	b := New().(*backend)
	b.Compute(spilled)
	b.Compute(difference)
	b.Bind(b.NewLabel())
	b.Compute(difference)
	want := "ldr q30, [x23]; add v31.4s, v1.4s, v30.4s; str q31, [x25,#16]; sub v2.4s, v31.4s, v30.4s; " +
		"ldr q31, [x25,#16]; ldr q30, [x23]; sub v2.4s, v31.4s, v30.4s"
	if got := listing(t, &b.encoder); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestProductJoinsItsOnlyUser(t *testing.T) {
	for want, usedAgain := range map[string]bool{
		"mla v1.4s, v0.4s, v0.4s":                          false,
		"mul v2.4s, v0.4s, v0.4s; add v1.4s, v1.4s, v2.4s": true,
	} {
		block := &ir.Block{}
		vector := func(op ir.Op, register int32, args ...*ir.Node) *ir.Node {
			return &ir.Node{Op: op, Type: ir.Int, Vector: true, Block: block, Loc: ir.Loc{Place: ir.Floating, Index: register}, Args: args}
		}
		x := vector(ir.Phi, 0)
		square := vector(ir.Mul, 2, x, x)
		block.Nodes = []*ir.Node{square, vector(ir.Add, 1, vector(ir.Phi, 1), square)}
		if usedAgain {
			block.Succs = []*ir.Block{{Phis: []*ir.Node{vector(ir.Phi, 2, square)}}}
		}
		b := New().(*backend)
		for _, n := range block.Nodes {
			b.Compute(n)
		}
		if got := listing(t, &b.encoder); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// The entry code names every register that is given out.
func TestRegistersOfTheSystemAndGoAreLeftAlone(t *testing.T) {
	for _, calls := range []bool{false, true} {
		b := New().(*backend)
		b.Start(calls)
		b.Bind(b.data)
		for _, r := range []reg{spare, spare2, far} {
			b.integer(r, 0)
		}
		if found := regexp.MustCompile(`\b([wx](18|28|29)|w?sp)\b`).FindString(listing(t, &b.encoder)); found != "" {
			t.Errorf("the code uses %s", found)
		}
	}
}

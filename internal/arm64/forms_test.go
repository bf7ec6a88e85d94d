package arm64

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// cases pairs each form with its listing. <0> is the first operand, and so on; a word
// after the number says how it is spelt, by its name in spellings.
var cases = []struct {
	form form
	text string
}{
	{add, "add w<0>, w<1>, w<2>, lsl #<3 count>"},
	{add.wide(), "add x<0>, x<1>, x<2>, lsl #<3 count>"},
	{sub, "sub w<0>, w<1>, w<2>"},
	{subs, "subs w<0>, w<1>, w<2>"},
	{subs.wide(), "subs x<0>, x<1>, x<2>"},
	{and, "and w<0>, w<1>, w<2>"},
	{bic, "bic w<0>, w<1>, w<2>"},
	{bicSign, "bic w<0>, w<1>, w<2>, asr #31"},
	{orr, "orr w<0>, w<1>, w<2>"},
	{orr.wide(), "orr x<0>, x<1>, x<2>"},
	{eor, "eor w<0>, w<1>, w<2>"},
	{mul, "mul w<0>, w<1>, w<2>"},
	{madd, "madd w<0>, w<1>, w<2>, w<3>"},
	{umull, "umull x<0>, w<1>, w<2>"},
	{sdiv, "sdiv w<0>, w<1>, w<2>"},
	{lslv, "lsl w<0>, w<1>, w<2>"},
	{lsrv, "lsr w<0>, w<1>, w<2>"},
	{asrv, "asr w<0>, w<1>, w<2>"},
	{rev, "rev w<0>, w<1>"},
	{extr, "extr w<0>, w<1>, w<2>, #<3 count>"},
	{ubfm, "lsr w<0>, w<1>, #<2 count><3 top>"},
	{sbfm, "asr w<0>, w<1>, #<2 count><3 top>"},
	{topHalf, "lsr x<0>, x<1>, #32"},
	{csel, "csel w<0>, w<1>, w<2>, <3 if>"},
	{csel.wide(), "csel x<0>, x<1>, x<2>, <3 if>"},
	{csinc, "csinc w<0>, w<1>, w<2>, <3 if>"},
	{csneg, "csneg w<0>, w<1>, w<2>, <3 if>"},
	{movz, "mov w<0>, #<1 16bits>"},
	{movn, "mov w<0>, #<1 inverse>"},
	{movk, "movk w<0>, #<1 16bits><2 half>"},
	{addImm, "add w<0>, w<1>, #<2 12bits>"},
	{addImm.wide(), "add x<0>, x<1>, #<2 12bits>"},
	{subImm, "sub w<0>, w<1>, #<2 12bits>"},
	{subImm.wide(), "sub x<0>, x<1>, #<2 12bits>"},
	{addsImm, "adds w<0>, w<1>, #<2 12bits>"},
	{subsImm, "subs w<0>, w<1>, #<2 12bits>"},
	{subsImm.wide(), "subs x<0>, x<1>, #<2 12bits>"},
	{andImm, "and w<0>, w<1>, #<2 pattern>"},
	{orrImm, "orr w<0>, w<1>, #<2 pattern>"},
	{eorImm, "eor w<0>, w<1>, #<2 pattern>"},

	{ldrb, "ldrb w<0>, [x<1>,#<2 by1>]"},
	{ldrw, "ldr w<0>, [x<1>,#<2 by4>]"},
	{ldrx, "ldr x<0>, [x<1>,#<2 by8>]"},
	{ldrs, "ldr s<0>, [x<1>,#<2 by4>]"},
	{ldrd, "ldr d<0>, [x<1>,#<2 by8>]"},
	{ldrq, "ldr q<0>, [x<1>,#<2 by16>]"},
	{ldrb.store(), "strb w<0>, [x<1>,#<2 by1>]"},
	{ldrw.store(), "str w<0>, [x<1>,#<2 by4>]"},
	{ldrx.store(), "str x<0>, [x<1>,#<2 by8>]"},
	{ldrd.store(), "str d<0>, [x<1>,#<2 by8>]"},
	{ldrq.store(), "str q<0>, [x<1>,#<2 by16>]"},
	{ldrq.unscaled(), "ldur q<0>, [x<1>,#<2 8bits>]"},
	{ldrq.store().unscaled(), "stur q<0>, [x<1>,#<2 8bits>]"},
	{ldrb.indexed(), "ldrb w<0>, [x<1>,x<2>,lsl #0]"},
	{ldrw.indexed(), "ldr w<0>, [x<1>,x<2>,lsl #2]"},
	{ldrx.indexed(), "ldr x<0>, [x<1>,x<2>,lsl #3]"},
	{ldrs.indexed(), "ldr s<0>, [x<1>,x<2>,lsl #2]"},
	{ldrd.indexed(), "ldr d<0>, [x<1>,x<2>,lsl #3]"},
	{ldrb.store().indexed(), "strb w<0>, [x<1>,x<2>,lsl #0]"},
	{ldrw.store().indexed(), "str w<0>, [x<1>,x<2>,lsl #2]"},
	{ldrx.store().indexed(), "str x<0>, [x<1>,x<2>,lsl #3]"},
	{ldrd.store().indexed(), "str d<0>, [x<1>,x<2>,lsl #3]"},

	{jump, "b .+0x0"},
	{bl, "bl .+0x0"},
	{jumpIf, "b.<0 if> .+0x0"},
	{cbz, "cbz x<0>, .+0x0"},
	{cbnz, "cbnz x<0>, .+0x0"},
	{br, "br x<0>"},
	{ret, "ret"},
	{adrp, "adrp x<0>, .+0x0"},
	{nop, "nop"},

	{fadd, "fadd d<0>, d<1>, d<2>"},
	{fsub, "fsub d<0>, d<1>, d<2>"},
	{fmul, "fmul d<0>, d<1>, d<2>"},
	{fdiv, "fdiv d<0>, d<1>, d<2>"},
	{fmin, "fmin d<0>, d<1>, d<2>"},
	{fmax, "fmax d<0>, d<1>, d<2>"},
	{fminnm, "fminnm d<0>, d<1>, d<2>"},
	{fmaxnm, "fmaxnm d<0>, d<1>, d<2>"},
	{fmadd, "fmadd d<0>, d<1>, d<2>, d<3>"},
	{fsqrt, "fsqrt d<0>, d<1>"},
	{frintm, "frintm d<0>, d<1>"},
	{fcmp, "fcmp d<0>, d<1>"},
	{fcsel, "fcsel d<0>, d<1>, d<2>, <3 if>"},
	{scvtf, "scvtf d<0>, w<1>"},
	{fcvtzs, "fcvtzs w<0>, d<1>"},
	{fcvtzs.wide(), "fcvtzs x<0>, d<1>"},
	{fmovOut, "fmov x<0>, d<1>"},

	{and16b, three("and", "16b")},
	{bic16b, three("bic", "16b")},
	{orr16b, three("orr", "16b")},
	{eor16b, three("eor", "16b")},
	{bsl16b, three("bsl", "16b")},
	{bit16b, three("bit", "16b")},
	{bif16b, three("bif", "16b")},
	{not16b, two("mvn", "16b")},
	{tbl16b, "tbl v<0>.16b, {v<1>.16b}, v<2>.16b"},
	{rev16b, two("rev32", "16b")},
	{trn16b, three("trn1", "16b")},
	{zero16b, "movi v<0>.16b, #0x0"},
	{trn8h, three("trn1", "8h")},
	{even8h, three("uzp1", "8h")},

	{add4s, three("add", "4s")},
	{sub4s, three("sub", "4s")},
	{mul4s, three("mul", "4s")},
	{mla4s, three("mla", "4s")},
	{smin4s, three("smin", "4s")},
	{smax4s, three("smax", "4s")},
	{umaxp4s, three("umaxp", "4s")},
	{abs4s, two("abs", "4s")},
	{neg4s, two("neg", "4s")},
	{ushl4s, three("ushl", "4s")},
	{sshl4s, three("sshl", "4s")},
	{shl4s, two("shl", "4s") + ", #<2 count>"},
	{ushr4s, two("ushr", "4s") + ", #<2 from32>"},
	{sshr4s, two("sshr", "4s") + ", #<2 from32>"},
	{cmeq4s, three("cmeq", "4s")},
	{cmgt4s, three("cmgt", "4s")},
	{cmhi4s, three("cmhi", "4s")},
	{even4s, three("uzp1", "4s")},
	{odd4s, three("uzp2", "4s")},
	{dup4s, "dup v<0>.4s, w<1>"},
	{ld1r4s, "ld1r {v<0>.4s}, [x<1>]"},
	{umov4s, "mov w<0>, v<1>.s[<2 lane>]"},
	{ld1Lane, "ld1 {v<0>.s}[<3 bit>], [x<1>]"},
	{ld1Lane.upper(), "ld1 {v<0>.s}[<3 upperBit>], [x<1>]"},

	{add2d, three("add", "2d")},
	{shl2d, two("shl", "2d") + ", #<2 count64>"},
	{ushr2d, two("ushr", "2d") + ", #<2 from64>"},
	{fadd2d, three("fadd", "2d")},
	{fsub2d, three("fsub", "2d")},
	{fmul2d, three("fmul", "2d")},
	{fdiv2d, three("fdiv", "2d")},
	{fmin2d, three("fmin", "2d")},
	{fmax2d, three("fmax", "2d")},
	{fminnm2d, three("fminnm", "2d")},
	{fmaxnm2d, three("fmaxnm", "2d")},
	{fmla2d, three("fmla", "2d")},
	{fsqrt2d, two("fsqrt", "2d")},
	{frintm2d, two("frintm", "2d")},
	{fcmeq2d, three("fcmeq", "2d")},
	{fcmge2d, three("fcmge", "2d")},
	{fcmgt2d, three("fcmgt", "2d")},
	{scvtf2d, two("scvtf", "2d")},
	{fcvtzs2d, two("fcvtzs", "2d")},
	{dup2d, "dup v<0>.2d, v<1>.d[0]"},
	{ld1r2d, "ld1r {v<0>.2d}, [x<1>]"},
	{ld1High, "ld1 {v<0>.d}[1], [x<1>]"},

	{sxtl2d, "sxtl v<0>.2d, v<1>.2s"},
	{sxtl2d.upper(), "sxtl2 v<0>.2d, v<1>.4s"},
	{umull2d, "umull v<0>.2d, v<1>.2s, v<2>.2s"},
	{umull2d.upper(), "umull2 v<0>.2d, v<1>.4s, v<2>.4s"},
	{sqxtn4h, "sqxtn v<0>.4h, v<1>.4s"},
	{sqxtn4h.upper(), "sqxtn2 v<0>.8h, v<1>.4s"},
	{sqxtun8b, "sqxtun v<0>.8b, v<1>.8h"},
	{sqxtun8b.upper(), "sqxtun2 v<0>.16b, v<1>.8h"},
}

func two(mnemonic, lanes string) string   { return mnemonic + " v<0>." + lanes + ", v<1>." + lanes }
func three(mnemonic, lanes string) string { return two(mnemonic, lanes) + ", v<2>." + lanes }

// spelling is the values to try in a field, and how each is listed.
type spelling struct {
	from, to int
	text     func(int) string
}

func hex(k int) string             { return fmt.Sprintf("%#x", k) }
func times(k int) func(int) string { return func(i int) string { return strconv.Itoa(k * i) } }
func minus(k int) func(int) string { return func(i int) string { return strconv.Itoa(k - i) } }

var spellings = map[string]spelling{
	"count": {1, 31, strconv.Itoa}, "count64": {1, 63, strconv.Itoa}, "from32": {1, 31, minus(32)}, "from64": {1, 63, minus(64)},
	"by1": {1, 4095, times(1)}, "by4": {1, 4095, times(4)}, "by8": {1, 4095, times(8)}, "by16": {1, 4095, times(16)},
	"lane": {0, 3, strconv.Itoa}, "bit": {0, 1, strconv.Itoa}, "upperBit": {0, 1, func(i int) string { return strconv.Itoa(2 + i) }},
	"8bits":   {1, 255, strconv.Itoa},
	"16bits":  {1, 0xFFFF, hex},
	"inverse": {1, 0xFFFE, func(i int) string { return fmt.Sprintf("%#x", ^uint32(i)) }},
	"half":    {0, 1, func(i int) string { return strings.Repeat(", lsl #16", i) }},
	"12bits":  {1, 0x1FFF, func(i int) string { return hex(i&0xFFF) + strings.Repeat(", lsl #12", i>>12) }},
	"pattern": {0, 30, func(i int) string { return hex(2<<i - 1) }},
	"top":     {31, 31, func(int) string { return "" }},
	"if":      {0, 13, func(i int) string { return strings.Fields("eq ne cs cc mi pl vs vc hi ls ge lt gt le")[i] }},
}

func TestFormsDisassemble(t *testing.T) {
	random, operand := rand.New(rand.NewPCG(1, 2)), regexp.MustCompile(`<\d[^>]*>`)
	for _, c := range cases {
		count := 32
		if strings.Contains(c.text, "w<") || strings.Contains(c.text, "x<") {
			count = 31 // the last has other names
		}
		for range 100 {
			// The registers differ, or some instructions would be listed by an alias.
			registers, operands := random.Perm(count), make([]int, len(c.form.fields))
			want := operand.ReplaceAllStringFunc(c.text, func(text string) string {
				i, s := text[1]-'0', spellings[strings.Trim(text[2:], " >")]
				if s.text == nil {
					s = spelling{registers[i], registers[i], strconv.Itoa}
				}
				operands[i] = s.from + random.IntN(s.to-s.from+1)
				return s.text(operands[i])
			})
			var e encoder
			e.emit(c.form, operands...)
			if got := listing(t, &e); got != want {
				t.Errorf("%08X with %v is %q, want %q", c.form.bits, operands, got, want)
				break
			}
		}
	}
}

func TestEveryFormHasACase(t *testing.T) {
	file, err := parser.ParseFile(token.NewFileSet(), "forms.go", nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	tested := map[string]bool{}
	for _, c := range cases {
		tested[fmt.Sprintf("0x%08X", c.form.bits)] = true
	}
	found := 0
	for n := range ast.Preorder(file) {
		if literal, ok := n.(*ast.CompositeLit); ok && fmt.Sprint(literal.Type) == "form" {
			if bits, ok := literal.Elts[0].(*ast.BasicLit); ok {
				if found++; !tested[bits.Value] {
					t.Errorf("the form %s has no line in cases", bits.Value)
				}
			}
		}
	}
	if found == 0 {
		t.Error("forms.go holds no forms")
	}
}

package formula

import (
	"slices"
	"strings"
)

// function is an operator or function of both dialects. Exactly one of opcode,
// test, definition and emit says how to compute it.
type function struct {
	names  string // its spellings; the first is the one for messages
	params string
	whole  wholeness

	opcode     string // changes its first operand in place
	test       string // an opcode that sets T; the value is 1 or 0
	definition string // an infix expression of params
	emit       func(g *generator, to string, args []*expr)
}

// wholeness says when a function's result has no fraction. A whole offset makes
// a neighbour a plain read in place of an interpolation.
type wholeness uint8

const (
	neverWhole wholeness = iota
	keepsWhole
	alwaysWhole
)

func builtins() []function {
	return []function{
		{names: "add +", params: "a b", whole: keepsWhole, opcode: "add.d"},
		{names: "sub -", params: "a b", whole: keepsWhole, opcode: "sub.d"},
		{names: "mul *", params: "a b", whole: keepsWhole, opcode: "mul.d"},
		{names: "div /", params: "a b", opcode: "div.d"},
		{names: "min", params: "a b", whole: keepsWhole, opcode: "min.d"},
		{names: "max", params: "a b", whole: keepsWhole, opcode: "max.d"},
		{names: "neg negate", params: "v", whole: keepsWhole, opcode: "neg.d"},
		{names: "abs", params: "v", whole: keepsWhole, opcode: "abs.d"},
		{names: "floor", params: "v", whole: alwaysWhole, opcode: "floor"},
		{names: "sqrt", params: "v", opcode: "sqrt"},
		{names: "exp", params: "v", opcode: "exp"},
		{names: "log ln log-e log_e", params: "v", opcode: "log-e"},
		{names: "log10 log-10 log_10", params: "v", opcode: "log-10"},
		{names: "sin", params: "v", opcode: "sin"},
		{names: "cos", params: "v", opcode: "cos"},
		{names: "tan", params: "v", opcode: "tan"},
		{names: "asin", params: "v", opcode: "asin"},
		{names: "acos", params: "v", opcode: "acos"},
		{names: "atan", params: "v", opcode: "atan"},
		{names: "atan2", params: "y x", opcode: "atan2"},
		{names: "pow ^ **", params: "base power", opcode: "pow"},

		{names: "== =", params: "a b", whole: alwaysWhole, test: "eq.d"},
		{names: "!= <>", params: "a b", whole: alwaysWhole, test: "neq.d"},
		{names: "<", params: "a b", whole: alwaysWhole, test: "lt.d"},
		{names: "<=", params: "a b", whole: alwaysWhole, test: "lteq.d"},
		{names: ">", params: "a b", whole: alwaysWhole, test: "gt.d"},
		{names: ">=", params: "a b", whole: alwaysWhole, test: "gteq.d"},
		{names: "?", params: "test yes no", whole: keepsWhole, emit: (*generator).choose},
		{names: "not 0=", params: "v", whole: alwaysWhole, definition: "v == 0"},
		{names: "and &&", params: "a b", whole: alwaysWhole, definition: "a ? b != 0 : 0"},
		{names: "or ||", params: "a b", whole: alwaysWhole, definition: "a ? 1 : b != 0"},
		{names: "xor", params: "a b", whole: alwaysWhole, definition: "(a != 0) != (b != 0)"},

		{names: "band &", params: "a b", whole: alwaysWhole, emit: bitwise("and")},
		{names: "bor |", params: "a b", whole: alwaysWhole, emit: bitwise("or")},
		{names: "bxor", params: "a b", whole: alwaysWhole, emit: bitwise("xor")},
		{names: "<<", params: "v bits", whole: alwaysWhole, emit: bitwise("lsl")},
		{names: ">>", params: "v bits", whole: alwaysWhole, emit: bitwise("asr")},
		{names: "bnot ~ inv", params: "v", whole: alwaysWhole, definition: "bxor(v, -1)"},

		{names: "sign", params: "v", whole: alwaysWhole, definition: "(v > 0) - (v < 0)"},
		{names: "ceil", params: "v", whole: alwaysWhole, definition: "-floor(-v)"},
		{names: "round", params: "v", whole: alwaysWhole, definition: "floor(v + 0.5)"},
		{names: "trunc int", params: "v", whole: alwaysWhole, definition: "v < 0 ? ceil(v) : floor(v)"},
		{names: "fract", params: "v", definition: "v - floor(v)"},
		{names: "mod", params: "v m", whole: keepsWhole, definition: "v - floor(v / m) * m"},
		{names: "rem %", params: "v m", whole: keepsWhole, definition: "v - trunc(v / m) * m"},
		{names: "hypot", params: "a b", definition: "sqrt(a * a + b * b)"},
		{names: "clamp", params: "v low high", whole: keepsWhole, definition: "min(max(v, low), high)"},
		{names: "mix", params: "a b t", definition: "(b - a) * t + a"},
		{names: "step", params: "edge v", whole: alwaysWhole, definition: "v >= edge"},
		{names: "ease", params: "t", definition: "t * t * (3 - 2 * t)"},
		{names: "smoothstep", params: "low high v", definition: "ease(clamp((v - low) / (high - low)))"},
		{names: "random rand", emit: (*generator).random},
	}
}

func builtin(name string) (*function, bool) {
	all := builtins()
	for i := range all {
		for spelling := range strings.FieldsSeq(all[i].names) {
			if spelling == name {
				f := all[i]
				return &f, true
			}
		}
	}
	return nil, false
}

// functionNames lists the spellings that a slip may have been meant as.
func functionNames() (names []string) {
	for _, f := range builtins() {
		names = append(names, strings.Fields(f.names)...)
	}
	return slices.DeleteFunc(names, func(name string) bool { return !isLetter(name[0]) })
}

func (f *function) name() string { return strings.Fields(f.names)[0] }

func (f *function) arity() int { return len(strings.Fields(f.params)) }

func (f *function) of(args ...*expr) *expr {
	if f.opcode == "neg.d" && args[0].isLiteral() {
		return literal(-args[0].number)
	}
	fraction := slices.ContainsFunc(args, func(e *expr) bool { return !e.whole })
	return &expr{function: f, args: args, whole: f.whole == alwaysWhole || f.whole == keepsWhole && !fraction}
}

// bitwise applies an integer opcode to the whole parts of two numbers.
func bitwise(opcode string) func(*generator, string, []*expr) {
	return func(g *generator, to string, args []*expr) {
		a, b := g.operand(args[0]), g.operand(args[1])
		bits := g.scratch("bits")
		g.line("set %s %s  to-int %[1]s", bits, a)
		g.line("%s %s %s", opcode, bits, g.integer(b))
		g.line("set %s %s  to-dec %[1]s", to, bits)
	}
}

func (g *generator) choose(to string, args []*expr) {
	g.test(args[0])
	g.nest("either", g.block(func() { g.compute(to, args[1]) }), g.block(func() { g.compute(to, args[2]) }))
}

func (g *generator) random(to string, _ []*expr) {
	const span = 1 << 30
	bits := g.scratch("bits")
	g.line("set %s %d  randz %[1]s", bits, span)
	g.line("set %s %s  to-dec %[1]s  div.d %[1]s %[3]d.0", to, bits, span)
}

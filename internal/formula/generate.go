package formula

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// generator collects the body of a pixel function. It writes only to arguments
// and locals, so the function is always pure.
type generator struct {
	constants map[string]string // by lower-case name
	inputs    int

	code      []string // the lines of the block being written
	prologue  []string
	arguments map[string]bool
	origins   map[string]bool // x or y is needed as an integer
	params    map[string]float64
	locals    []string
	taken     map[string]int // for each word in use, the last suffix tried after it
	scratches map[string]string
	live      int // temporaries in use
}

// reservedWords mean something in a kernel file.
func reservedWords() []string {
	return append(decimalArguments(), strings.Fields(
		"c pixel main rebcode local src src2 src3 src4 src5 src6 src7 src8 src9")...)
}

func newGenerator(o Options) *generator {
	g := &generator{
		constants: map[string]string{}, inputs: o.Inputs,
		arguments: map[string]bool{}, origins: map[string]bool{}, params: map[string]float64{},
		taken: map[string]int{}, scratches: map[string]string{},
	}
	for name, text := range o.Constants {
		g.constants[strings.ToLower(name)] = text
		g.taken[strings.ToLower(name)] = 1
	}
	for _, word := range reservedWords() {
		g.taken[word] = 1
	}
	return g
}

// local declares a new variable, named as much like name as it can be.
func (g *generator) local(name string) string {
	name = strings.ToLower(name)
	word := name
	for g.taken[word] > 0 {
		g.taken[name]++
		word = name + "-" + strconv.Itoa(g.taken[name])
	}
	g.taken[word] = 1
	g.locals = append(g.locals, word)
	return word
}

// scratch returns the one variable that serves a purpose throughout the function.
func (g *generator) scratch(purpose string) string {
	if g.scratches[purpose] == "" {
		g.scratches[purpose] = g.local(purpose)
	}
	return g.scratches[purpose]
}

// temporary returns a decimal variable that lasts until the current expression is done.
func (g *generator) temporary() string {
	g.live++
	return g.scratch("t" + strconv.Itoa(g.live))
}

func (g *generator) releaseTo(live int) { g.live = live }

func (g *generator) line(format string, args ...any) {
	g.code = append(g.code, fmt.Sprintf(format, args...))
}

func (g *generator) comment(text string) {
	for line := range strings.Lines(text) {
		if words := strings.FieldsFunc(line, func(c rune) bool { return c == ' ' || !unicode.IsPrint(c) }); len(words) > 0 {
			g.line("; %s", strings.Join(words, " "))
		}
	}
}

// block returns the lines that write produces, without adding them to the code.
func (g *generator) block(write func()) []string {
	outer := g.code
	g.code = nil
	write()
	inner := g.code
	g.code = outer
	return inner
}

// nest adds an instruction that ends in blocks.
func (g *generator) nest(head string, blocks ...[]string) {
	for _, block := range blocks {
		if len(block) <= 1 {
			head += " [" + strings.Join(block, "") + "]"
			continue
		}
		g.code = append(append(g.code, head+" ["), indent(block)...)
		head = "]"
	}
	g.code = append(g.code, head)
}

func indent(lines []string) []string {
	for i := range lines {
		lines[i] = "    " + lines[i]
	}
	return lines
}

// assign sets a variable, which e may read.
func (g *generator) assign(variable string, e *expr) {
	defer g.releaseTo(g.live)
	if !e.inPlace(variable) {
		e = g.operand(e)
	}
	g.compute(variable, e)
}

// compute builds up e in a variable; see inPlace.
func (g *generator) compute(to string, e *expr) {
	defer g.releaseTo(g.live)
	switch f := e.function; {
	case f == nil:
		if e.variable != to {
			g.line("set %s %s", to, e)
		}
	case f.opcode != "":
		g.compute(to, e.args[0])
		if len(e.args) == 1 {
			g.line("%s %s", f.opcode, to)
		} else {
			g.line("%s %s %s", f.opcode, to, g.operand(e.args[1]))
		}
	case f.test != "":
		g.choose(to, []*expr{e, literal(1), literal(0)})
	case f.definition != "":
		g.compute(to, g.expand(e))
	default:
		f.emit(g, to, e.args)
	}
}

// expand computes the arguments of a defined function and returns its body.
func (g *generator) expand(e *expr) *expr {
	p := newInfix(g, e.function.definition)
	for i, name := range strings.Fields(e.function.params) {
		p.names[name] = g.operand(e.args[i])
	}
	return p.expression()
}

// operand returns e as a literal or a variable, computing it if need be.
func (g *generator) operand(e *expr) *expr {
	if e.simple() {
		return e
	}
	t := g.temporary()
	g.compute(t, e)
	return &expr{variable: t, whole: e.whole}
}

// integer returns the whole part of e as an operand of the next instruction.
func (g *generator) integer(e *expr) string {
	if text, ok := e.integer(); ok {
		return text
	}
	defer g.releaseTo(g.live)
	e = g.operand(e)
	n := g.scratch("whole")
	g.line("set %s %s  to-int %[1]s", n, e)
	return n
}

// test sets T if e is not zero.
func (g *generator) test(e *expr) {
	defer g.releaseTo(g.live)
	if e.simple() || e.function.test == "" {
		e = call("!=", e, literal(0))
	}
	g.line("%s %s %s", e.function.test, g.operand(e.args[0]), g.operand(e.args[1]))
}

// output sets the pixel from one value (a grey), three or four.
func (g *generator) output(values ...*expr) {
	if len(values) == 1 {
		values = append(values, &expr{variable: "r"}, &expr{variable: "r"})
	} else {
		defer g.releaseTo(g.live)
		for i, e := range values {
			// By then the channels before this one have changed.
			if slices.ContainsFunc(strings.Split(channels[:i], ""), e.reads) {
				values[i] = &expr{variable: g.temporary()}
				g.compute(values[i].variable, e)
			}
		}
	}
	for i, e := range values {
		g.arguments[channels[i:i+1]] = true
		g.assign(channels[i:i+1], e)
	}
}

// kernel returns the finished file.
func (g *generator) kernel() string {
	var spec []string
	for _, name := range reservedWords() {
		switch {
		case g.origins[name]:
			spec = append(spec, name)
			line := fmt.Sprintf("set %s %s", g.origin(name), name)
			if g.arguments[name] {
				line += "  to-dec " + name
			}
			g.prologue = append(g.prologue, line)
		case g.arguments[name] && slices.Contains(decimalArguments(), name):
			spec = append(spec, name+" [decimal!]")
		case g.arguments[name]:
			spec = append(spec, name)
		}
	}
	lines := []string{"REBOL [", `    Title: "Formula"`}
	if len(g.params) > 0 {
		var params []string
		for _, name := range slices.Sorted(maps.Keys(g.params)) {
			params = append(params, name+": "+literal(g.params[name]).String())
		}
		lines = append(lines, "    Params: ["+strings.Join(params, "  ")+"]")
	}
	lines = append(lines, "]", "", "pixel: rebcode [", "    "+strings.Join(spec, " "))
	lead := "/local"
	for row := range slices.Chunk(g.locals, 10) {
		lines = append(lines, fmt.Sprintf("    %6s %s", lead, strings.Join(row, " ")))
		lead = ""
	}
	return strings.Join(slices.Concat(lines, []string{"] ["}, indent(g.prologue), indent(g.code), []string{"]\n"}), "\n")
}

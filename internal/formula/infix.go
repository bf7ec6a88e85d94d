package formula

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// infix parses assignments and hands each to the generator.
type infix struct {
	cursor
	g     *generator
	names map[string]*expr // what has been assigned so far
}

func newInfix(g *generator, text string) *infix {
	return &infix{cursor: cursor{tokens: scanInfix(text)}, g: g, names: map[string]*expr{}}
}

func compileInfix(g *generator, text string) {
	p := newInfix(g, text)
	for p.more() {
		start := p.peek(0)
		targets, e := p.statement()
		end := p.peek(0)
		if end.text != ";" && end.text != "\n" && end.text != "" {
			end.fail("put an operator between values, and ; between assignments", "did not expect %s here", end.describe())
		}
		g.comment(text[start.at:end.at])
		if len(targets) == 0 {
			if p.more() {
				start.fail("assign it with =; only the last expression may stand alone, to set a grey", "this value is not used")
			}
			g.output(e)
			return
		}
		for _, target := range slices.Backward(targets) {
			e = p.assign(target, e)
		}
	}
	if !slices.ContainsFunc(slices.Collect(maps.Keys(p.names)), isChannel) {
		p.peek(0).fail("assign to r, g, b or a, as in r = 1 - r", "the formula sets no channel")
	}
}

// more passes separators and reports whether a statement follows.
func (p *infix) more() bool {
	for p.accept(";") || p.accept("\n") {
	}
	return p.peek(0).text != ""
}

// statement parses an expression and the names, if any, that it is assigned to.
func (p *infix) statement() (targets []token, e *expr) {
	for isName(p.peek(0).text) {
		switch sign := p.peek(1).text; sign {
		case "=":
			targets = append(targets, p.next())
			p.next()
			continue
		case "+=", "-=", "*=", "/=", "%=":
			target := p.next()
			p.next()
			return append(targets, target), call(sign[:1], p.variable(target), p.expression())
		}
		break
	}
	return targets, p.expression()
}

func (p *infix) assign(t token, e *expr) *expr {
	var word string
	switch {
	case p.names[t.text] != nil:
		word = p.names[t.text].variable
	case t.text == "pi" || p.g.isConstant(t.text):
		t.fail("assign to another name", "%s is a constant", t.text)
	case slices.Contains(decimalArguments(), t.text):
		word = p.g.known(t).variable
	default:
		word = p.g.local(t.text)
	}
	p.g.assign(word, e)
	p.names[t.text] = &expr{variable: word, whole: e.whole}
	return p.names[t.text]
}

func (p *infix) expression() *expr {
	defer p.descend(p.peek(0))()
	e := p.binary(1)
	if !p.continues("?") {
		return e
	}
	yes := p.expression()
	p.expect(":", "write it as test ? yes : no")
	return call("?", e, yes, p.expression())
}

// continues accepts a sign that cannot start a statement, even on a later line.
func (p *infix) continues(sign string) bool {
	ahead := 0
	for p.peek(ahead).text == "\n" {
		ahead++
	}
	if p.peek(ahead).text != sign {
		return false
	}
	p.index += ahead + 1
	return true
}

func (p *infix) expect(sign, remedy string) {
	if t := p.peek(0); !p.continues(sign) {
		if t.text == "=" {
			remedy = "compare with =="
		}
		t.fail(remedy, "expected '%s' but found %s", sign, t.describe())
	}
}

// precedence follows C, and is 0 for what is no binary operator.
func precedence(sign string) int {
	return 1 + slices.IndexFunc(
		[][]string{{"||"}, {"&&"}, {"|"}, {"&"}, {"==", "!="}, {"<", "<=", ">", ">="}, {"<<", ">>"}, {"+", "-"}, {"*", "/", "%"}},
		func(level []string) bool { return slices.Contains(level, sign) })
}

func (p *infix) binary(least int) *expr {
	e := p.unary()
	for precedence(p.peek(0).text) >= least {
		sign := p.next().text
		e = call(sign, e, p.binary(precedence(sign)+1))
	}
	return e
}

func (p *infix) unary() *expr {
	for p.accept("\n") || p.accept("+") {
	}
	t := p.peek(0)
	if name, ok := map[string]string{"-": "neg", "!": "not", "~": "bnot"}[t.text]; ok {
		defer p.descend(p.next())()
		return call(name, p.unary())
	}
	e := p.primary()
	if p.accept("^") || p.accept("**") {
		defer p.descend(t)()
		return call("pow", e, p.unary())
	}
	return e
}

func (p *infix) primary() *expr {
	switch t := p.next(); {
	case t.text == "(":
		e := p.expression()
		p.expect(")", "close the parenthesis")
		return e
	case t.text != "" && (isDigit(t.text[0]) || t.text[0] == '.'):
		x, ok := parseNumber(t.text)
		if !ok {
			t.fail("write numbers as 2, 0.5 or 1e-3, and products with *", "%s is not a number", t.text)
		}
		return literal(x)
	case t.text == "" || !isLetter(t.text[0]):
		t.fail("put a number, a name or a function there", "expected a value but found %s", t.describe())
		return nil
	case p.accept("("):
		return p.call(t)
	default:
		return p.variable(t)
	}
}

func (p *infix) variable(t token) *expr {
	if e := p.names[t.text]; e != nil {
		return e
	}
	e := p.g.known(t)
	if e == nil {
		if f, ok := builtin(t.text); ok {
			t.fail("write "+f.signature(), "%s is a function", t.text)
		}
		p.g.unknown(t, "name", fmt.Sprintf("assign to it first, or add --set %s=NUMBER", t.text), slices.Sorted(maps.Keys(p.names)))
	}
	return e
}

func (p *infix) call(name token) *expr {
	f, ok := builtin(name.text)
	if !ok {
		if f = p.g.neighbour(name); f == nil {
			p.g.unknown(name, "function", "see the list in 'rcimg help formulas'", functionNames())
		}
	}
	var args []*expr
	if !p.accept(")") {
		for args = append(args, p.expression()); p.accept(","); {
			args = append(args, p.expression())
		}
		p.expect(")", "write "+f.signature())
	}
	switch f.name() {
	case "clamp":
		if len(args) == 1 {
			args = append(args, literal(0), literal(1))
		}
	case "min", "max":
		for len(args) > 2 {
			args[1] = f.of(args[0], args[1])
			args = args[1:]
		}
	}
	if len(args) != f.arity() {
		name.fail("write "+f.signature(), "%s takes %s, not %d", name.text, count(f.arity(), "argument"), len(args))
	}
	return f.of(args...)
}

func (f *function) signature() string {
	return f.name() + "(" + strings.ReplaceAll(f.params, " ", ", ") + ")"
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

package formula

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

// postfix parses a program into actions on a machine. Names are resolved as
// they are read, so a word cannot call itself.
type postfix struct {
	cursor
	g         *generator
	m         *machine
	words     map[string][]action
	variables map[string]string // to their words in the generated code
}

func compilePostfix(g *generator, text string) {
	p := &postfix{cursor: cursor{tokens: scanPostfix(text)}, g: g, words: map[string][]action{}, variables: map[string]string{}}
	p.m = &machine{g: g, nesting: &p.cursor}
	p.declareVariables()
	program, end := p.sequence(token{}, "")
	g.comment(text)
	p.m.run(program)
	if len(p.m.aside) > 0 {
		end.fail("take each back with r>", "the return stack still holds %s", count(len(p.m.aside), "value"))
	}
	if n := len(p.m.data); n != 1 && n != 3 && n != 4 {
		end.fail("leave 1 (grey), 3 (r g b) or 4 (r g b a)", "the program leaves %s", count(n, "value"))
	}
	g.output(p.m.data...)
}

// declareVariables makes a local, starting at zero, of each name that is stored to.
func (p *postfix) declareVariables() {
	for i, t := range p.tokens[:len(p.tokens)-1] {
		stored := p.tokens[i+1].text == "!" || p.tokens[i+1].text == "+!"
		declared := i > 0 && p.tokens[i-1].text == "variable"
		if !stored && !declared || p.variables[t.text] != "" {
			continue
		}
		if !isName(strings.ReplaceAll(t.text, "-", "0")) {
			t.fail("name it with letters and digits, as in 0.5 level !", "%s cannot be a variable", t.describe())
		}
		if slices.Contains(decimalArguments(), t.text) || t.text == "pi" || p.g.isConstant(t.text) {
			t.fail("choose another name; the pixel is what the program leaves on the stack", "%s cannot be changed", t.text)
		}
		p.variables[t.text] = p.g.local(t.text)
		p.g.prologue = append(p.g.prologue, "set "+p.variables[t.text]+" 0.0")
	}
}

// sequence parses words up to one of ends, the last of which closes opener.
func (p *postfix) sequence(opener token, ends ...string) (actions []action, end token) {
	defer p.descend(opener)()
	for {
		t := p.next()
		switch {
		case slices.Contains(ends, t.text):
			return actions, t
		case t.text == "" || opener.text != "" && openerOf(t.text) != "":
			opener.fail("end it with "+ends[len(ends)-1], "this %s is not closed before %s", opener.describe(), t.describe())
		case t.text == ":" && opener.text == "":
			p.define(t)
		case t.text == "variable":
			p.next()
		default:
			actions = append(actions, action{t, p.word(t)})
		}
	}
}

func openerOf(closer string) string {
	return map[string]string{"else": "if", "then": "if", "loop": "do", "0]": "[[", ";": ":"}[closer]
}

func (p *postfix) define(colon token) {
	name := p.next()
	if _, numeric := parseNumber(name.text); numeric || name.text == "" || openerOf(name.text) != "" {
		name.fail("write it as : square dup * ;", "expected a name but found %s", name.describe())
	}
	body, _ := p.sequence(colon, ";")
	p.words[name.text] = body
}

// word returns what the word t does.
func (p *postfix) word(t token) func() {
	if variable := p.variables[t.text]; variable != "" {
		if use := p.access(variable); use != nil {
			return use
		}
	}
	if body, ok := p.words[t.text]; ok {
		return func() { p.m.inline(t, body) }
	}
	if control := p.control(t); control != nil {
		return control
	}
	if stackWord := p.m.stackWord(t.text); stackWord != nil {
		return stackWord
	}
	if e := p.value(t); e != nil {
		return func() { p.m.push(e) }
	}
	if f, more := p.function(t); f != nil {
		return func() { p.m.push(f.of(append(p.m.pop(f.arity()-len(more)), more...)...)) }
	}
	if level := slices.Index([]string{"i", "j", "k"}, t.text); level >= 0 {
		return func() { p.m.index(level) }
	}
	switch {
	case p.variables[t.text] != "":
		t.fail("read it with "+t.text+" @", "%s is a variable", t.text)
	case p.peek(0).text == "@":
		t.fail("store it first, as in 0 "+t.text+" !", "nothing is ever stored in %s", t.text)
	case openerOf(t.text) != "":
		t.fail("start with "+openerOf(t.text), "%s closes nothing", t.describe())
	case t.text == ":":
		t.fail("move the definition to the front", "a definition cannot be inside another word")
	}
	p.g.unknown(t, "word", "define it first with : "+t.text+" ... ; or see 'rcimg help formulas'",
		slices.Concat(slices.Sorted(maps.Keys(p.words)), slices.Sorted(maps.Keys(shuffles())), functionNames()))
	return nil
}

// access parses the word that follows a variable's name.
func (p *postfix) access(variable string) func() {
	switch t := p.peek(0); {
	case p.accept("@"):
		return func() { p.m.push(&expr{variable: variable}) }
	case p.accept("!"), p.accept("+!"):
		return func() { p.m.store(t, variable) }
	}
	return nil
}

func (p *postfix) control(t token) func() {
	switch t.text {
	case "if":
		var no []action
		yes, end := p.sequence(t, "else", "then")
		if end.text == "else" {
			no, end = p.sequence(end, "then")
		}
		return func() { p.m.branch(yes, no, end) }
	case "do", "?do":
		body, end := p.sequence(t, "loop")
		return func() {
			bounds := p.m.pop(2)
			p.m.loop(bounds[1], bounds[0], "+", body, end)
		}
	case "[[":
		body, end := p.sequence(t, "0]")
		return func() { p.m.loop(p.m.pop(1)[0], literal(0), "-", body, end) }
	case "leave":
		return p.m.leave
	}
	return nil
}

// value returns what a word without arguments pushes, or nil.
func (p *postfix) value(t token) *expr {
	if x, ok := parseNumber(t.text); ok {
		return literal(x)
	}
	if x, ok := map[string]float64{"false": 0, "true": 1}[t.text]; ok {
		return literal(x)
	}
	return p.g.known(t)
}

// function returns the function that t applies, and any last arguments that are
// part of its spelling, as in 2* and r(-1,0).
func (p *postfix) function(t token) (*function, []*expr) {
	if f, ok := builtin(t.text); ok {
		return f, nil
	}
	if slices.Contains([]string{"1+", "1-", "2*", "2/", "0<", "0>"}, t.text) {
		f, _ := builtin(t.text[1:])
		return f, []*expr{literal(float64(t.text[0] - '0'))}
	}
	name, rest, found := strings.Cut(t.text, "(")
	f := p.g.neighbour(token{name, t.at})
	if !found || f == nil {
		return nil, nil
	}
	if rest == ")" {
		return f, nil
	}
	rest, closed := strings.CutSuffix(rest, ")")
	across, down, _ := strings.Cut(rest, ",")
	dx, okX := parseNumber(across)
	dy, okY := parseNumber(down)
	if !closed || !okX || !okY {
		t.fail("write "+name+"(-1,0) without spaces, or -1 0 "+name+"()", "cannot read the offsets in %s", t.describe())
	}
	return f, []*expr{literal(dx), literal(dy)}
}

// shuffle takes some values and pushes those at the given places, deepest first.
type shuffle struct {
	takes  int
	pushes []int
}

func shuffles() map[string]shuffle {
	return map[string]shuffle{
		"dup": {1, []int{0, 0}}, "drop": {1, nil}, "over": {2, []int{0, 1, 0}}, "swap": {2, []int{1, 0}},
		"nip": {2, []int{1}}, "tuck": {2, []int{1, 0, 1}},
		"rot": {3, []int{1, 2, 0}}, "<rot": {3, []int{1, 2, 0}}, "-rot": {3, []int{2, 0, 1}}, "rot>": {3, []int{2, 0, 1}},
		"2dup": {2, []int{0, 1, 0, 1}}, "2drop": {2, nil}, "2swap": {4, []int{2, 3, 0, 1}}, "2over": {4, []int{0, 1, 2, 3, 0, 1}},
	}
}

// shuffleOf also knows dupN and swapN, which reach N values below the top.
func shuffleOf(word string) (shuffle, bool) {
	if s, ok := shuffles()[word]; ok {
		return s, true
	}
	name := strings.TrimRight(word, "0123456789")
	n, err := strconv.Atoi(word[len(name):])
	if err != nil || n >= maxDepth || name != "dup" && name != "swap" {
		return shuffle{}, false
	}
	s := shuffle{takes: n + 1}
	for i := range s.takes {
		s.pushes = append(s.pushes, i)
	}
	if name == "dup" {
		s.pushes = append(s.pushes, 0)
	} else {
		s.pushes[0], s.pushes[n] = n, 0
	}
	return s, true
}

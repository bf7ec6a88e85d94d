package formula

import (
	"fmt"
	"slices"
)

// Limits on a postfix program.
const (
	maxDepth   = 256    // values on the two stacks together
	maxActions = 50_000 // words, once definitions are expanded
)

// action is one word of a postfix program.
type action struct {
	token
	do func()
}

// stacks hold expressions that have not been computed yet.
type stacks struct{ data, aside []*expr }

func (s stacks) clone() stacks { return stacks{slices.Clone(s.data), slices.Clone(s.aside)} }

// slots lists the places of both stacks.
func (s stacks) slots() (all []**expr) {
	for _, stack := range [][]*expr{s.data, s.aside} {
		for i := range stack {
			all = append(all, &stack[i])
		}
	}
	return all
}

// machine runs a postfix program on expressions in place of numbers, so the
// stacks exist only while compiling.
type machine struct {
	stacks
	g       *generator
	nesting *cursor
	now     token   // the word being run
	callers []token // the defined words that it is inside
	loops   []loop
	actions int
}

type loop struct {
	index   *expr
	carried stacks // variables that hold the stacks from turn to turn
}

func (m *machine) run(actions []action) {
	defer m.nesting.descend(m.now)()
	for _, a := range actions {
		m.now = a.token
		if m.actions++; m.actions > maxActions {
			m.fail("use a loop in place of repeated words", "the program expands to more than %d words", maxActions)
		}
		a.do()
	}
}

// fail blames the current word, or the use of the definition that holds it.
func (m *machine) fail(remedy, format string, args ...any) {
	if len(m.callers) > 0 {
		m.callers[0].fail(remedy, "in %s: %s", m.callers[len(m.callers)-1].text, fmt.Sprintf(format, args...))
	}
	m.now.fail(remedy, format, args...)
}

func (m *machine) inline(name token, body []action) {
	m.callers = append(m.callers, name)
	m.run(body)
	m.callers = m.callers[:len(m.callers)-1]
}

func (m *machine) push(e *expr) {
	if len(m.data)+len(m.aside) == maxDepth {
		m.fail("use values up as you go", "the stacks hold more than %d values", maxDepth)
	}
	// Settling a deep tree keeps the generator's recursion and nesting shallow.
	if e.deeperThan(6) {
		e = m.hold(e)
	}
	m.data = append(m.data, e)
}

func (e *expr) deeperThan(n int) bool {
	return n < 0 || slices.ContainsFunc(e.args, func(arg *expr) bool { return arg.deeperThan(n - 1) })
}

// pop removes n values and returns them, deepest first.
func (m *machine) pop(n int) []*expr {
	keep := len(m.data) - n
	if keep < 0 {
		m.fail("push its values before it", "%s needs %s but the stack holds %d", m.now.describe(), count(n, "value"), len(m.data))
	}
	top := slices.Clone(m.data[keep:])
	m.data = m.data[:keep]
	return top
}

// hold computes e now, into a variable of its own.
func (m *machine) hold(e *expr) *expr {
	held := &expr{variable: m.g.local("s"), whole: e.whole}
	m.g.compute(held.variable, e)
	return held
}

// once returns e in a form that can be used twice and is computed once.
func (m *machine) once(e *expr) *expr {
	if e.simple() {
		return e
	}
	return m.hold(e)
}

func (m *machine) stackWord(word string) func() {
	if s, ok := shuffleOf(word); ok {
		return func() { m.shuffle(s) }
	}
	switch word {
	case ">r":
		return func() { m.aside = append(m.aside, m.once(m.pop(1)[0])) }
	case "r>", "r@":
		return func() {
			if len(m.aside) == 0 {
				m.fail("put a value there first with >r", "the return stack is empty")
			}
			top := m.aside[len(m.aside)-1]
			if word == "r>" {
				m.aside = m.aside[:len(m.aside)-1]
			}
			m.push(top)
		}
	}
	return nil
}

func (m *machine) shuffle(s shuffle) {
	values := m.pop(s.takes)
	for i, from := range s.pushes {
		if slices.Contains(s.pushes[i+1:], from) {
			values[from] = m.once(values[from])
		}
		m.push(values[from])
	}
}

// store runs ! or +!. What the stacks read from the variable keeps its old value.
func (m *machine) store(sign token, variable string) {
	m.now = sign
	e := m.pop(1)[0]
	for _, slot := range m.slots() {
		if (*slot).reads(variable) {
			*slot = m.hold(*slot)
		}
	}
	if sign.text == "+!" {
		e = call("+", &expr{variable: variable}, e)
	}
	m.g.assign(variable, e)
}

// match fails at the word end unless the stacks are as deep as other.
func (m *machine) match(other stacks, end token, remedy, format string) {
	m.now = end
	if len(m.data) != len(other.data) {
		m.fail(remedy, format, "stack", len(other.data), len(m.data))
	}
	if len(m.aside) != len(other.aside) {
		m.fail(remedy, format, "return stack", len(other.aside), len(m.aside))
	}
}

func (m *machine) branch(yes, no []action, end token) {
	test := m.pop(1)[0]
	before := m.clone()
	yesCode := m.g.block(func() { m.run(yes) })
	afterYes := m.stacks
	m.stacks = before
	noCode := m.g.block(func() { m.run(no) })
	m.match(afterYes, end, "make both ways leave as many values", "the %s holds %d if the test is true but %d if it is false")
	yesSlots := afterYes.slots()
	for i, slot := range m.slots() {
		if a, b := *yesSlots[i], *slot; a != b {
			joined := m.g.local("s")
			yesCode = append(yesCode, m.g.block(func() { m.g.compute(joined, a) })...)
			noCode = append(noCode, m.g.block(func() { m.g.compute(joined, b) })...)
			*slot = &expr{variable: joined, whole: a.whole && b.whole}
		}
	}
	m.g.test(test)
	if len(noCode) == 0 {
		m.g.nest("ift", yesCode)
	} else {
		m.g.nest("either", yesCode, noCode)
	}
}

// loop runs body with an index that goes by ones, up or down as sign says, from
// first to just short of limit.
func (m *machine) loop(first, limit *expr, sign string, body []action, end token) {
	if !first.isLiteral() {
		first = m.hold(first)
	}
	for _, slot := range m.slots() {
		*slot = &expr{variable: m.hold(*slot).variable}
	}
	turns := first
	if sign == "+" {
		if turns = call("-", limit, first); limit.isLiteral() && first.isLiteral() {
			turns = literal(limit.number - first.number)
		}
	}
	turn, index := m.g.local("turn"), &expr{variable: m.g.local("i"), whole: first.whole}
	m.loops = append(m.loops, loop{index, m.clone()})
	code := m.g.block(func() {
		m.g.line("set %s %s  to-dec %[1]s", index, turn)
		if sign == "-" {
			m.g.assign(index.variable, call("neg", index))
		}
		if !first.isLiteral() || first.number != 0 {
			m.g.assign(index.variable, call("+", index, first))
		}
		m.run(body)
		m.carry(end)
	})
	m.stacks = m.loops[len(m.loops)-1].carried
	m.loops = m.loops[:len(m.loops)-1]
	m.g.nest("repeatz "+turn+" "+m.g.integer(turns), code)
}

// carry moves the stacks into the innermost loop's variables, all at once.
func (m *machine) carry(end token) {
	carried := m.loops[len(m.loops)-1].carried
	m.match(carried, end, "make each turn leave as many values as it found", "the %s holds %d before the loop but %d here")
	homes, values := carried.slots(), m.clone().slots()
	for i, home := range homes {
		if *values[i] == *home {
			continue
		}
		for _, later := range values[i+1:] {
			if (*later).reads((*home).variable) {
				*later = m.hold(*later)
			}
		}
		m.g.assign((*home).variable, *values[i])
	}
}

func (m *machine) leave() {
	if len(m.loops) == 0 {
		m.fail("use it between do and loop", "there is no loop to leave")
	}
	m.carry(m.now)
	m.g.line("break")
}

func (m *machine) index(level int) {
	if level >= len(m.loops) {
		m.fail("i is the index of the innermost do ... loop, j of the next and k of the third", "%s is outside its loop", m.now.describe())
	}
	m.push(m.loops[len(m.loops)-1-level].index)
}

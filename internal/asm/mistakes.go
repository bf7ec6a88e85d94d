package asm

import (
	"slices"

	"github.com/rcimg/rcimg/internal/value"
)

// maxMistakes is how many one function reports.
const maxMistakes = 50

// Mistakes returns first, at which Assemble gave up on f, and all the others that it
// can find by reading on.
func Mistakes(f *value.Func, rules *Rules, budget *value.Budget, first *value.Fault) []*value.Fault {
	p := proofreader{parser{rules: rules, locals: f.Context, budget: budget}, []*value.Fault{first}}
	p.read(f.Body, 0)
	return p.found
}

type proofreader struct {
	parser
	found []*value.Fault
}

func (p *proofreader) note(err error) {
	f := value.AsFault(err)
	if f != nil && len(p.found) < maxMistakes && !slices.ContainsFunc(p.found, func(old *value.Fault) bool { return old.Pos == f.Pos }) {
		p.found = append(p.found, f)
	}
}

func (p *proofreader) read(source value.Value, depth int) {
	items := source.Items()
	if p.spend(source, len(items), depth) != nil {
		return
	}
	b := &block{source: source, labels: map[labelName]int{}}
	// After a mistake, values are passed over until they make an instruction or start a line.
	lost := false
	for i := 0; i < len(items) && len(p.found) < maxMistakes && p.spend(source, 0, depth) == nil; {
		n, err := p.instruction(b, items[i:], depth)
		if err != nil && (!lost || items[i].NewLine && items[i].Kind == value.Word) {
			p.note(err)
		}
		i, lost = i+n, err != nil
	}
	for _, s := range b.statements {
		if s.op == Label {
			b.labels[nameOf(s.operands[0])] = 0
		}
	}
	for _, s := range b.statements {
		for _, place := range s.places() {
			if place.Kind != value.Word {
				continue // an offset means little once instructions are missing
			}
			if _, ok := b.find(place); !ok {
				p.note(b.missingLabel(place))
			}
		}
	}
}

// instruction checks what items start with, and returns how many values to move on.
func (p *proofreader) instruction(b *block, items []value.Value, depth int) (int, error) {
	op, rule, form, err := p.lookUp(items[0])
	if err != nil {
		return 1, err
	}
	n := 1 + len(form.Roles)
	if n > len(items) {
		return 1, p.sequence(b, b.source, items, depth) // which words the error
	}
	if rule != nil {
		return n, p.expand(b, rule, items[0], items[1:n], depth+1)
	}
	s := &statement{op: op, word: items[0], operands: items[1:n]}
	for i, role := range form.Roles {
		if err := s.check(i); err != nil && op != Comment {
			return i + 2, err
		}
		if role == Block {
			p.read(s.operands[i], depth+1)
		}
	}
	b.statements = append(b.statements, s)
	return n, nil
}

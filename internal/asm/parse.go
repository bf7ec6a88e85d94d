package asm

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rcimg/rcimg/internal/value"
)

// Limits on one function, which stop runaway rewriting rules and blocks that
// contain themselves.
const (
	MaxNesting = 256     // blocks within blocks, and rules within rules
	MaxValues  = 1 << 20 // values read, with rules expanded
)

const bytesPerValue = 160 // statement, site, byte code and the new body

// statement is one instruction of the source, with rules expanded.
type statement struct {
	op       Op
	word     value.Value
	operands []value.Value
	blocks   []*block // the operands that are rebcode
	targets  []*int   // indexes into the block's statements; nil for a computed branch
	from     *expansion
}

// block is a block of statements. Branches never leave their block.
type block struct {
	source     value.Value
	statements []*statement
	starts     []int // the values before each statement, and before the end
	labels     map[labelName]int
}

// labelName keeps the labels of each use of a rule apart.
type labelName struct {
	symbol value.Symbol
	use    uint64
}

func nameOf(word value.Value) labelName { return labelName{word.Word().Symbol, word.Bits} }

type parser struct {
	rules    *Rules
	locals   *value.Context
	budget   *value.Budget
	values   int
	uses     uint64
	from     *expansion // the rule being expanded
	shadowed []value.Value
}

func fault(at value.Value, format string, args ...any) *value.Fault {
	return value.Errorf(value.ScriptError, "bad-rebcode", format, args...).At(at.Pos)
}

// spend counts n values against the size limit.
func (p *parser) spend(at value.Value, n, depth int) error {
	p.values += n
	switch {
	case depth > MaxNesting:
		return fault(at, "blocks and rules nest more than %d deep", MaxNesting).Mend("check that no rule or block contains itself")
	case p.values > MaxValues:
		return fault(at, "the function grows past %d values", MaxValues).Mend("split it, or check its rules")
	}
	if err := value.Reserve(p.budget, p.locals, int64(n)*bytesPerValue); err != nil {
		return err
	}
	return p.budget.Poll()
}

func (p *parser) block(source value.Value, depth int) (*block, error) {
	b := &block{source: source, labels: map[labelName]int{}}
	if err := p.sequence(b, source, source.Items(), depth); err != nil {
		return nil, err
	}
	b.starts = make([]int, len(b.statements)+1)
	for i, s := range b.statements {
		b.starts[i+1] = b.starts[i] + 1 + len(s.operands)
		if s.op != Label {
			continue
		}
		if _, taken := b.labels[nameOf(s.operands[0])]; taken {
			p.shadowed = append(p.shadowed, s.operands[0])
		} else {
			b.labels[nameOf(s.operands[0])] = i + 1
		}
	}
	for _, s := range b.statements {
		if err := cmp.Or(b.resolve(s), p.budget.Poll()); err != nil {
			return nil, err
		}
	}
	return b, nil
}

// sequence appends the statements in items, which are a block or one rule's
// expansion. Written offsets count the values of items, whatever they expand to.
func (p *parser) sequence(b *block, at value.Value, items []value.Value, depth int) error {
	if err := p.spend(at, len(items), depth); err != nil {
		return err
	}
	type branch struct {
		*statement
		after int
	}
	var branches []branch
	statementAt := slices.Repeat([]int{-1}, len(items)+1)
	for i, previous := 0, 0; i < len(items); {
		statementAt[i] = len(b.statements)
		if err := p.budget.Poll(); err != nil {
			return err
		}
		word := items[i]
		op, rule, form, err := p.lookUp(word)
		if err != nil {
			return cmp.Or(p.cutShort(items[previous:i]), err)
		}
		if previous, i = i, i+1+len(form.Roles); i > len(items) {
			return missingOperand(word, form)
		}
		operands := items[i-len(form.Roles) : i]
		if rule != nil {
			err = p.expand(b, rule, word, operands, depth+1)
		} else {
			s := &statement{op: op, word: word, operands: operands, from: p.from}
			b.statements = append(b.statements, s)
			if len(s.places()) > 0 {
				branches = append(branches, branch{s, i})
			}
			err = p.operands(s, depth)
		}
		if err != nil {
			return err
		}
	}
	statementAt[len(items)] = len(b.statements)
	for _, s := range branches {
		s.targets = make([]*int, len(s.places()))
		for i, place := range s.places() {
			if place.Kind != value.Integer {
				continue
			}
			to := int64(s.after) + int64(place.Int())
			if to < 0 || to > int64(len(items)) || statementAt[to] < 0 {
				return BadOffset(int64(place.Int())).At(place.Pos).At(s.word.Pos)
			}
			s.targets[i] = &statementAt[to]
		}
	}
	return nil
}

func missingOperand(opcode value.Value, form *Opcode) error {
	return fault(opcode, "%s is missing an operand", opcode.Word().Name).Mend("write it as: %s", form.Form())
}

// cutShort returns an error if an instruction has taken the next line's opcode as
// an operand, which explains why no opcode follows it.
func (p *parser) cutShort(instruction []value.Value) error {
	if len(instruction) > 0 && slices.ContainsFunc(instruction[1:], func(v value.Value) bool { return v.NewLine && p.formOf(v) != nil }) {
		return missingOperand(instruction[0], p.formOf(instruction[0]))
	}
	return nil
}

// BadOffset returns the error for a branch that misses.
func BadOffset(offset int64) *value.Fault {
	return value.Errorf(value.ScriptError, "bad-branch", "offset %d is not the start of an instruction in this block", offset).
		Mend("count values from just after the branch, or use a label")
}

// lookUp returns the opcode or the rule that a word names, and its form.
func (p *parser) lookUp(word value.Value) (Op, *rule, *Opcode, error) {
	if word.Kind != value.Word {
		return 0, nil, nil, fault(word, "expected an opcode, found %s", word.Kind.Phrase()).
			Mend("check the operands of the instruction before; ordinary Rebol goes in: do v [...]")
	}
	w := word.Word()
	if r := p.rules.byName[w.Symbol]; r != nil {
		return 0, r, &r.form, nil
	}
	if op, ok := opcodeNamed[w.Symbol.Value()]; ok {
		return op, nil, op.Info(), nil
	}
	err := fault(word, "unknown opcode %s", w.Name)
	if near := value.Nearest(w.Name, slices.Values(p.rules.names())); near != "" {
		return 0, nil, nil, err.Mend("did you mean %s?", near)
	}
	return 0, nil, nil, err.Mend("check the operands of the instruction before; print system/internal/rebcodes lists the opcodes")
}

// operands checks a statement's operands and parses those that are rebcode.
func (p *parser) operands(s *statement, depth int) error {
	for i, role := range s.op.Info().Roles {
		operand := s.operands[i]
		if s.op == Comment {
			break
		}
		if err := s.check(i); err != nil {
			return err
		}
		if role == Block {
			inner, err := p.block(operand, depth+1)
			if err != nil {
				return err
			}
			s.blocks = append(s.blocks, inner)
		} else if operand.Kind == value.Block && (role == Place || s.op == Apply) {
			if err := p.spend(operand, operand.Len(), depth); err != nil {
				return err
			}
		}
	}
	return nil
}

// places returns the labels and offsets that a branch names.
func (s *statement) places() []value.Value {
	switch {
	case Bra <= s.op && s.op <= Braf:
		return s.operands
	case s.op == Brab && s.operands[0].Kind == value.Block:
		return s.operands[0].Items()
	}
	return nil
}

// find returns the statement that a label stands for.
func (b *block) find(word value.Value) (int, bool) {
	i, ok := b.labels[nameOf(word)]
	if !ok {
		i, ok = b.labels[labelName{symbol: word.Word().Symbol}]
	}
	return i, ok
}

// resolve finds the labels that a branch names.
func (b *block) resolve(s *statement) error {
	for i, place := range s.places() {
		if s.targets[i] != nil {
			continue
		}
		if place.Kind != value.Word {
			return fault(place, "a branch needs a label or an offset, not %s", place.Kind.Phrase()).At(s.word.Pos).Mend("write the name of a label")
		}
		to, ok := b.find(place)
		if !ok {
			return b.missingLabel(place)
		}
		s.targets[i] = &to
	}
	return nil
}

func (b *block) missingLabel(word value.Value) error {
	name := word.Word().Name
	var names []string
	for _, s := range b.statements {
		if s.op == Label {
			names = append(names, s.operands[0].Word().Name)
		}
	}
	mend := fmt.Sprintf("add \"label %s\" to this block; a branch cannot leave its block", name)
	if near := value.Nearest(name, slices.Values(names)); near != "" {
		mend = fmt.Sprintf("did you mean %s?", near)
	}
	return fault(word, "no label %s in this block", name).Mend("%s", mend)
}

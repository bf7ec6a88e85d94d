package asm

import (
	"maps"
	"slices"

	"github.com/rcimg/rcimg/internal/value"
)

// Rules are the opcodes that a script added with rebcode-define. The zero value
// has none.
type Rules struct {
	byName map[value.Symbol]*rule
}

type rule struct {
	form      Opcode
	operands  []value.Symbol
	expansion value.Value
}

// Define adds a rule, or replaces the one of that name.
func (r *Rules) Define(name, operands, expansion value.Value) error {
	w := name.Word()
	if _, taken := opcodeNamed[w.Symbol.Value()]; taken {
		return fault(name, "%s is an opcode already", w.Name).Mend("give the rule another name")
	}
	added := &rule{form: Opcode{Name: w.Name}, expansion: expansion}
	for _, operand := range operands.Items() {
		if operand.Kind == value.String || operand.Kind == value.Block {
			continue // a description or datatypes, as in a function's interface
		}
		if !operand.Kind.IsWord() {
			return fault(operand, "a rule's operands are words, not %s", operand.Kind.Phrase()).Mend("write it as: rebcode-define 'name [v n] [...]")
		}
		added.operands = append(added.operands, operand.Word().Symbol)
		added.form.Names = append(added.form.Names, operand.Word().Name)
		added.form.Roles = append(added.form.Roles, AnyValue)
	}
	if r.byName == nil {
		r.byName = map[value.Symbol]*rule{}
	}
	r.byName[w.Symbol] = added
	return nil
}

// Clone returns the rules for a copy of the script.
func (r *Rules) Clone(c *value.Cloner) Rules {
	twin := Rules{maps.Clone(r.byName)}
	for name, old := range twin.byName {
		twin.byName[name] = &rule{old.form, old.operands, c.Value(old.expansion)}
	}
	return twin
}

// names returns every spelling of every opcode and rule, the usual ones first.
func (r *Rules) names() []string {
	var names, others []string
	for _, op := range Source() {
		names, others = append(names, op.String()), append(others, op.Info().Aliases...)
	}
	for _, defined := range r.byName {
		others = append(others, defined.form.Name)
	}
	slices.Sort(others)
	return append(names, others...)
}

// use is one expansion of a rule.
type use struct {
	*parser
	rule     *rule
	operands []value.Value
	number   uint64
}

// expand appends the statements that one use of a rule stands for.
func (p *parser) expand(b *block, r *rule, word value.Value, operands []value.Value, depth int) error {
	p.uses++
	u := use{p, r, operands, p.uses}
	code, err := u.substitute(r.expansion, true, depth)
	if err == nil {
		p.from = &expansion{value.Call{Name: r.form.Name, Pos: word.Pos}, p.from}
		err = p.sequence(b, word, code.Items(), depth)
		p.from = p.from.outer
	}
	if f := value.AsFault(err); f != nil {
		f.Through(r.form.Name, word.Pos)
	}
	return err
}

// substitute copies part of the expansion, putting in the operands. In code, an
// opcode stays one even if an operand has its name.
func (u use) substitute(v value.Value, code bool, depth int) (value.Value, error) {
	if v.Kind.IsWord() {
		return u.word(v), nil
	}
	if !v.Kind.IsBlock() {
		return v, nil
	}
	if err := u.spend(v, v.Len(), depth); err != nil {
		return v, err
	}
	items := slices.Clone(v.Items())
	var roles []Role // of the operands still to come
	for i, item := range items {
		isCode := false
		if len(roles) > 0 {
			isCode, roles = roles[0] == Block, roles[1:]
		} else if code && item.Kind == value.Word {
			if form := u.formOf(item); form != nil {
				roles = form.Roles
				continue
			}
			if form := u.formOf(u.word(item)); form != nil {
				roles = form.Roles
			}
		}
		var err error
		if items[i], err = u.substitute(item, isCode, depth+1); err != nil {
			return v, err
		}
	}
	return rebuilt(v, items), nil
}

func (p *parser) formOf(word value.Value) *Opcode {
	if word.Kind != value.Word {
		return nil
	}
	if r := p.rules.byName[word.Word().Symbol]; r != nil {
		return &r.form
	}
	if op, ok := opcodeNamed[word.Word().Symbol.Value()]; ok {
		return op.Info()
	}
	return nil
}

// word returns the operand that v names, or else v bound as if it stood in the
// function, and marked with this use in case it is a label.
func (u use) word(v value.Value) value.Value {
	symbol := v.Word().Symbol
	if i := slices.Index(u.rule.operands, symbol); i >= 0 {
		operand := u.operands[i]
		if v.Kind != value.Word && operand.Kind.IsWord() {
			operand.Kind = v.Kind
		}
		operand.NewLine = v.NewLine
		return operand
	}
	if i := u.locals.Find(symbol); i >= 0 {
		v = v.BoundTo(u.locals.Words[i])
	}
	v.Bits = u.number
	return v
}

// rebuilt returns a block like old that holds items.
func rebuilt(old value.Value, items []value.Value) value.Value {
	v := value.NewSeries(old.Kind, &value.Values{Items: items})
	v.Pos, v.NewLine = old.Pos, old.NewLine
	return v
}

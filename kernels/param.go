package kernels

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/value"
)

// Param describes one of a kernel's parameters. Values are written as
// Options.Set takes them.
type Param struct {
	Name    string
	Type    string // such as "integer!", "decimal!", "logic!", "tuple!", "word!" or "block!"
	Default string
	// Range is nil if there is none. It holds the choices for a word or a string,
	// and otherwise the least and the greatest value. For a pair, tuple or block
	// those bound each number in it.
	Range []string
	Help  string
}

// Accepts says what values the parameter takes, as in "a whole number from 0 to 255".
func (p Param) Accepts() string {
	what, ok := map[string]string{
		"integer!": "a whole number",
		"decimal!": "a number",
		"logic!":   "true or false",
		"pair!":    "a pair such as 10x20",
		"tuple!":   "a colour such as 255.128.0 or #FF8000",
		"block!":   "a list such as [1 2 3]",
		"word!":    "a word",
		"string!":  "text",
	}[p.Type]
	switch {
	case !ok:
		return "a value of type " + p.Type
	case len(p.Range) == 0:
		return what
	case p.Type == "word!" || p.Type == "string!":
		return "one of " + strings.Join(p.Range, ", ")
	case p.Type != "integer!" && p.Type != "decimal!":
		what += ", each part"
	}
	return what + " from " + strings.Join(p.Range, " to ")
}

// param is a declaration in a header.
type param struct {
	word, preset value.Value
	bounds       []value.Value // or choices
	help         string
}

func (p *param) name() string { return p.word.Word().Name }

func (p *param) hasChoices() bool {
	return p.preset.Kind == value.Word || p.preset.Kind == value.String
}

func (p *param) describe() Param {
	d := Param{Name: p.name(), Type: p.preset.Kind.String(), Default: spell(p.preset), Help: p.help}
	for _, v := range p.bounds {
		d.Range = append(d.Range, spell(v))
	}
	return d
}

// spell returns the text that stands for v in Options.Set.
func spell(v value.Value) string {
	switch {
	case v.Kind == value.String:
		return v.Text()
	case v.Kind == value.Logic:
		return strconv.FormatBool(v.Int() != 0)
	case v.Kind.IsWord():
		return v.Word().Name
	}
	text, err := mold.Mold(value.NewBudget(value.Limits{}), v, mold.Options{All: true, Flat: true})
	if err != nil {
		return mold.Brief(v)
	}
	return strings.ReplaceAll(text, "\n", " ")
}

const paramForm = `write each as in  amount: 20 [-255 255] "What it does"`

// parseParams reads the header's Params field.
func parseParams(block value.Value) (params []*param, err error) {
	if block.Kind != value.Block {
		return nil, faultAt(block.Pos, "Params must be a block, not %s", block.Kind.Phrase()).Mend(paramForm)
	}
	seen := map[value.Symbol]bool{}
	for items := block.Items(); len(items) > 0; {
		word := items[0]
		switch {
		case word.Kind != value.SetWord:
			return nil, faultAt(word.Pos, "expected a parameter's name and a colon, but found %s", mold.Brief(word)).Mend(paramForm)
		case len(items) == 1 || items[1].Kind == value.SetWord:
			return nil, faultAt(word.Pos, "the parameter %s has no default", word.Word().Name).Mend(paramForm)
		case seen[word.Word().Symbol]:
			return nil, faultAt(word.Pos, "the parameter %s is declared twice", word.Word().Name).Mend("remove or rename one")
		}
		seen[word.Word().Symbol] = true
		p := &param{word: word, preset: plain(items[1])}
		// The range and the description may come in either order.
		ranged, described := false, false
		for items = items[2:]; len(items) > 0; items = items[1:] {
			if next := items[0]; next.Kind == value.Block && !ranged {
				ranged = true
				if err := p.setRange(next); err != nil {
					return nil, err
				}
			} else if next.Kind == value.String && !described {
				described, p.help = true, strings.Join(strings.Fields(next.Text()), " ")
			} else {
				break
			}
		}
		if _, ok := p.admit(p.preset); !ok {
			return nil, faultAt(word.Pos, "the default of %s is outside its range", p.name()).Mend("make it %s", p.describe().Accepts())
		}
		params = append(params, p)
	}
	return params, nil
}

// plain returns what a value in a header stands for, since headers are not evaluated.
func plain(v value.Value) value.Value {
	if v.Kind == value.LitWord {
		v.Kind = value.Word
	} else if v.Kind == value.Word {
		if truth, ok := parseLogic(v.Word().Name); ok {
			return value.NewLogic(truth)
		}
	}
	return v
}

func parseLogic(text string) (truth, ok bool) {
	i := slices.Index([]string{"false", "true", "off", "on", "no", "yes"}, strings.ToLower(text))
	return i%2 == 1, i >= 0
}

func (p *param) setRange(block value.Value) error {
	p.bounds = block.Items()
	if p.hasChoices() {
		notText := func(v value.Value) bool { return v.Kind != value.String && !v.Kind.IsWord() }
		if len(p.bounds) == 0 || slices.ContainsFunc(p.bounds, notText) {
			return faultAt(block.Pos, "the choices for %s must be words or strings", p.name()).Mend("write them as in [fast good best]")
		}
		return nil
	}
	if !value.TypesOf(value.Integer, value.Decimal, value.Pair, value.Tuple, value.Block).Has(p.preset.Kind) {
		return faultAt(block.Pos, "%s is %s, which cannot have a range", p.name(), p.preset.Kind.Phrase()).Mend("remove the range")
	}
	if len(p.bounds) == 2 {
		low, high := p.bounds[0], p.bounds[1]
		alike := isNumber(low) && isNumber(high) || low.Kind == p.preset.Kind && high.Kind == p.preset.Kind && low.Kind != value.Block
		if alike && p.within(low) {
			return nil
		}
	}
	return faultAt(block.Pos, "the range of %s must be two numbers, the smaller first", p.name()).Mend("write it as in [0 255]")
}

func isNumber(v value.Value) bool { return v.Kind == value.Integer || v.Kind == value.Decimal }

// numbers returns all those that v holds.
func numbers(v value.Value) (all []float64) {
	switch v.Kind {
	case value.Integer:
		return []float64{float64(v.Int())}
	case value.Decimal:
		return []float64{v.Dec()}
	case value.Pair:
		x, y := v.XY()
		return []float64{float64(x), float64(y)}
	case value.Tuple:
		for _, part := range []byte(v.Parts()) {
			all = append(all, float64(part))
		}
	case value.Block:
		for _, item := range v.Items() {
			all = append(all, numbers(item)...)
		}
	}
	return all
}

func (p *param) within(v value.Value) bool {
	low, high := numbers(p.bounds[0]), numbers(p.bounds[1])
	for i, x := range numbers(v) {
		if !(low[i%len(low)] <= x && x <= high[i%len(high)]) {
			return false
		}
	}
	return true
}

// admit reports whether v, which is of the parameter's type, is in its range. A
// choice comes back spelt as it was declared.
func (p *param) admit(v value.Value) (value.Value, bool) {
	if p.bounds == nil {
		return v, true
	}
	if !p.hasChoices() {
		return v, p.within(v)
	}
	for _, choice := range p.bounds {
		if text := spell(choice); strings.EqualFold(text, spell(v)) {
			if v.Kind == value.String {
				return value.NewString(text), true
			}
			return value.NewWord(value.Word, text), true
		}
	}
	return v, false
}

// values returns a value for each parameter: the one in set, or else its default.
func (h *header) values(set map[string]string) ([]value.Value, error) {
	values, names := make([]value.Value, len(h.params)), make([]string, len(h.params))
	for i, p := range h.params {
		values[i], names[i] = p.preset, p.name()
	}
	for _, name := range slices.Sorted(maps.Keys(set)) {
		i := slices.IndexFunc(names, func(declared string) bool { return strings.EqualFold(declared, name) })
		if i < 0 {
			return nil, h.unknownParam(name, names)
		}
		p := h.params[i]
		v, ok := parseValue(set[name], p.preset)
		if ok {
			v, ok = p.admit(v)
		}
		if !ok {
			d := p.describe()
			return nil, faultAt(p.word.Pos, "%s must be %s, not %.200q", d.Name, d.Accepts(), set[name]).
				Mend("give such a value with --set, or leave it at %s", d.Default)
		}
		values[i] = v
	}
	return values, nil
}

func (h *header) unknownParam(name string, names []string) error {
	fault := faultAt(h.paramsPos, "the kernel has no parameter %s", name)
	if len(names) == 0 {
		return fault.Mend("it has none: drop that --set, or declare it in the header's Params")
	}
	if near := value.Nearest(name, slices.Values(names)); near != "" {
		return fault.Mend("did you mean %s? It has: %s", near, strings.Join(names, ", "))
	}
	return fault.Mend("use --set with one of: %s", strings.Join(names, ", "))
}

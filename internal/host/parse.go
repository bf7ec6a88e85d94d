package host

import (
	"github.com/rcimg/rcimg/internal/compare"
	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/value"
)

func parseNatives() []builtin {
	return []builtin{{"parse", `"Matches a series against rules, or splits a string at delimiters." input [series!] rules [block! string! none!]
		/all "White space is like any other character" /case "Letter case counts"`, (*Runtime).parse}}
}

func (r *Runtime) parse(a []Value) (Value, error) {
	input, rules := clamped(a[0]), a[1]
	if input.Kind == value.Paren || input.Kind.IsPath() {
		input.Kind = value.Block // so that a position in it is safe to evaluate
	}
	textual := input.Kind.IsText() || input.Kind == value.Binary
	p := parser{r: r, input: input, cased: a[3].True(), spaced: input.Kind.IsText() && !a[2].True()}
	switch {
	case rules.Kind != value.Block && textual:
		return p.split(rules)
	case rules.Kind != value.Block || !textual && !input.Kind.IsBlock():
		return Value{}, invalidArg(rules, "parse a block or string with a block of rules, or split a string")
	}
	end, err := p.alternatives(rules, input.Index())
	return value.NewLogic(end >= 0 && p.skipSpace(end) >= p.size()), err
}

// parser matches one input. Its methods take an index from the input's head, and
// return the index after what they matched, or failed. Parens may change both
// the input and the rules, so their lengths are read afresh each time.
type parser struct {
	r        *Runtime
	input    Value
	cased    bool
	spaced   bool // skip white space before each literal
	breaking bool // break has ended a block, and ends the loop around it
}

const failed = -1

func (p *parser) size() int { return p.input.Storage().Len() }

func (p *parser) skipSpace(at int) int {
	for p.spaced && at < p.size() && isBlank(unitAt(p.input, at)) && p.r.budget.Poll() == nil {
		at++
	}
	return at
}

func badRule(rule Value, mend string) error {
	return about(scriptError("invalid-arg", "invalid parse rule: %s", mold.Brief(rule)), rule).At(rule.Pos).Mend("%s", mend)
}

// alternatives tries each run of rules between bars.
func (p *parser) alternatives(rules Value, start int) (at int, err error) {
	const levels = 3 // of Go's stack, for each block of rules
	if err := p.r.budget.Step(); err != nil {
		return failed, err
	}
	if err := p.r.descend(levels); err != nil {
		return failed, err
	}
	defer func() { p.r.depth -= levels }()
	at = start
	for c := cursorAt(rules); !c.done() && !c.block.Items[c.at].Is("|") && !p.breaking; {
		if at, err = p.rule(&c, at); err != nil {
			return failed, err
		}
		if at != failed {
			continue
		}
		for !c.done() && !c.block.Items[c.at].Is("|") {
			c.at++
		}
		if c.done() {
			break
		}
		c.at, at = c.at+1, start
	}
	return at, nil
}

// take returns the value that the rule before it needs.
func take(c *cursor, before Value) (Value, error) {
	if c.done() {
		return Value{}, badRule(before, "something must follow it")
	}
	c.at++
	return c.block.Items[c.at-1], nil
}

// rule matches one rule, with the words and counts that lead it.
func (p *parser) rule(c *cursor, at int) (int, error) {
	item := c.block.Items[c.at]
	c.at++
	at = min(at, p.size())
	if err := p.r.budget.Poll(); err != nil {
		return failed, err
	}
	switch item.Kind {
	case value.Paren:
		_, err := p.r.paren(item)
		return at, err
	case value.SetWord:
		return at, setWord(item, p.input.At(at))
	case value.GetWord:
		v, err := get(item, false)
		if err == nil && (!v.Kind.IsSeries() || v.Kind.IsBlock() != p.input.Kind.IsBlock() || v.Kind > value.Binary) {
			err = badRule(item, "the word must hold a position in the input")
		}
		if err != nil {
			return failed, err
		}
		p.input = v
		return clamped(v).Index(), nil
	case value.Word:
		if least, most, ok := countsOf(item); ok {
			return p.repeat(c, item, at, least, most)
		}
		switch item.Word().Symbol.Value() {
		case "set", "copy":
			return p.capture(c, item, at, func() (int, error) { return p.marked(c, at) })
		case "break":
			p.breaking = true
			return at, nil
		}
	}
	c.at--
	m, err := p.matcher(c, item)
	if err != nil {
		return failed, err
	}
	if m.rule.Kind != value.Integer || m.keyword != "" {
		return p.match(m, at)
	}
	least, most := int64(m.rule.Int()), int64(m.rule.Int())
	if !c.done() && !isKeyword(c.block.Items[c.at]) {
		if next, err := p.resolve(c.block.Items[c.at]); err == nil && next.Kind == value.Integer {
			most = int64(next.Int())
			c.at++
		}
	}
	return p.repeat(c, item, at, least, most)
}

const unbounded = 1 << 62

// countsOf returns how often opt, any or some lets a rule match.
func countsOf(word Value) (least, most int64, ok bool) {
	switch {
	case word.Is("opt"):
		return 0, 1, true
	case word.Is("some"):
		return 1, unbounded, true
	}
	return 0, unbounded, word.Is("any")
}

// marked matches the next rule, after any set-words.
func (p *parser) marked(c *cursor, at int) (end int, err error) {
	end = at
	for marks := true; marks && end != failed && err == nil && !c.done(); {
		marks = c.block.Items[c.at].Kind == value.SetWord
		end, err = p.rule(c, at)
	}
	return end, err
}

func setWord(word, v Value) error {
	if word.Word().Slot == nil {
		return noValue(word)
	}
	*word.Word().Slot = v
	return nil
}

// capture runs match, and sets a word to the first item that it took or a copy of
// all. An empty match gives none.
func (p *parser) capture(c *cursor, keyword Value, start int, match func() (int, error)) (int, error) {
	word, err := take(c, keyword)
	if err == nil && (!word.Kind.IsWord() || c.done()) {
		err = badRule(keyword, "follow it with a word and a rule")
	}
	if err == nil {
		err = p.r.descend(1)
	}
	if err != nil {
		return failed, err
	}
	end, err := match()
	p.r.depth--
	v := none
	switch {
	case end == failed || err != nil:
		return failed, err
	case min(end, p.size()) <= start:
	case keyword.Is("set"):
		v = p.input.Item(start)
		v.NewLine = false
	default:
		if v, err = p.r.budget.Copy(p.input.At(start), end-start); err != nil {
			return failed, err
		}
	}
	return end, setWord(word, v)
}

func (p *parser) repeat(c *cursor, before Value, at int, least, most int64) (int, error) {
	// As in Rebol 2, set and copy span the whole repetition on whichever side of the count they stand.
	for ; !c.done(); c.at++ {
		item := c.block.Items[c.at]
		if item.Is("set") || item.Is("copy") {
			c.at++
			return p.capture(c, item, at, func() (int, error) { return p.repeat(c, item, at, least, most) })
		}
		fewest, greatest, ok := countsOf(item)
		if !ok {
			break
		}
		least, most = least*fewest, max(most, greatest)
	}
	m, err := p.matcher(c, before)
	var n int64
	for ; err == nil && n < most; n++ {
		var end int
		if end, err = p.match(m, min(at, p.size())); end == failed {
			break
		}
		// A rule that takes nothing at the tail would never end.
		done := p.breaking || most == unbounded && end == at && (at >= p.size() || m.rule.Kind != value.Block)
		if at, p.breaking = end, false; done {
			return at, err
		}
		if err == nil {
			err = p.r.budget.Poll()
		}
	}
	if n < least || err != nil {
		return failed, err
	}
	return at, nil
}

// matcher is a rule that can be repeated: a value, or a keyword with what follows it.
type matcher struct {
	keyword string
	rule    Value
}

func isKeyword(v Value) bool {
	return v.Is("skip") || v.Is("end") || v.Is("to") || v.Is("thru") || v.Is("into")
}

func (p *parser) matcher(c *cursor, before Value) (m matcher, err error) {
	item, err := take(c, before)
	if err != nil {
		return m, err
	}
	if isKeyword(item) {
		if m.keyword = item.Word().Symbol.Value(); m.keyword == "skip" || m.keyword == "end" {
			return m, nil
		}
		if item, err = take(c, item); err != nil {
			return m, err
		}
		if item.Is("end") && m.keyword != "into" {
			return matcher{keyword: "rest"}, nil
		}
	}
	m.rule, err = p.resolve(item)
	switch {
	case err != nil:
	case m.keyword == "into" && m.rule.Kind != value.Block:
		err = badRule(item, "follow into with a block of rules")
	case m.rule.Kind.IsFunction() || m.rule.Kind == value.Object || m.rule.Kind == value.Unset:
		err = badRule(item, "a word in a rule must hold a rule; to match the word itself, write it as 'word")
	}
	return m, err
}

// resolve returns the rule that a word or path holds.
func (p *parser) resolve(item Value) (Value, error) {
	switch item.Kind {
	case value.Word:
		return get(item, false)
	case value.Path:
		return p.r.peek(item)
	}
	return item, nil
}

func (p *parser) match(m matcher, at int) (int, error) {
	switch m.keyword {
	case "skip":
		return after(at, at < p.size()), nil
	case "end":
		if at = p.skipSpace(at); at < p.size() {
			return failed, nil
		}
		return at, nil
	case "rest":
		return p.size(), nil
	case "into":
		return p.into(m.rule, at)
	case "to", "thru":
		return p.seek(m.rule, at, m.keyword == "thru")
	}
	if m.rule.Kind == value.Bitset && at < p.size() && p.spaced && m.rule.Contains(unitAt(p.input, at)) {
		return at + 1, nil
	}
	if m.rule.Kind != value.Block && m.rule.Kind != value.None && m.rule.Kind != value.Paren && !startsBlank(m.rule) {
		at = p.skipSpace(at)
	}
	return p.matchValue(m.rule, at)
}

func startsBlank(v Value) bool {
	return v.Kind == value.Char && isBlank(v.Int()) || v.Kind == value.String && v.Len() > 0 && isBlank(v.Chars()[0])
}

// after returns the index after one item if it matched.
func after(at int, matched bool) int {
	if matched {
		return at + 1
	}
	return failed
}

func (p *parser) matchValue(rule Value, at int) (int, error) {
	switch {
	case rule.Kind == value.Block:
		return p.alternatives(rule, at)
	case rule.Kind == value.None:
		return at, nil
	case rule.Kind == value.Paren:
		_, err := p.r.paren(rule)
		return at, err
	case p.input.Kind.IsBlock():
		return p.matchItem(rule, at)
	case rule.Kind == value.Datatype:
		return p.matchLoaded(rule, at)
	}
	target, err := p.r.pattern(p.input, rule)
	if err != nil {
		return failed, err
	}
	return p.r.matchAt(&search{series: p.input, target: target, cased: p.cased, to: p.size()}, at)
}

func (p *parser) matchItem(rule Value, at int) (int, error) {
	if at >= p.size() {
		return failed, nil
	}
	item := p.input.Item(at)
	switch rule = activated(rule); {
	case rule.Kind == value.Datatype:
		return after(at, rule.Types().Has(item.Kind)), nil
	case rule.Kind == value.Bitset && item.Kind == value.Char:
		return after(at, rule.Contains(item.Int())), nil
	case rule.Kind != item.Kind:
		return failed, nil
	}
	equal, err := compare.Equal(p.r.budget, rule, item, caseMode(p.cased))
	return after(at, equal), err
}

// matchLoaded matches text that loads as a value of a datatype.
func (p *parser) matchLoaded(datatype Value, at int) (int, error) {
	const longest = 1 << 10
	text, err := p.r.budget.Copy(p.input.At(at), longest)
	if err != nil || !text.Kind.IsText() {
		return failed, err
	}
	loaded, err := p.r.loadNext(text.As(value.String))
	if catchable(err) != nil || err == nil && (text.Len() == 0 || !datatype.Types().Has(loaded.Item(0).Kind)) {
		return failed, nil
	} else if err != nil {
		return failed, err
	}
	return at + loaded.Item(1).Index(), nil
}

func (p *parser) into(rules Value, at int) (int, error) {
	if at >= p.size() || !p.input.Item(at).Kind.IsBlock() {
		return failed, nil
	}
	inner := parser{r: p.r, input: p.input.Item(at), cased: p.cased}
	end, err := inner.alternatives(rules, inner.input.Index())
	return after(at, end >= inner.size()), err
}

// seek goes to the start or the end of the next match, or to an index.
func (p *parser) seek(rule Value, at int, thru bool) (int, error) {
	if rule.Kind == value.Integer {
		n := int64(rule.Int())
		if !thru {
			n--
		}
		return skipped(p.input.At(0), n).Index(), nil
	}
	for ; at <= p.size(); at++ {
		end, err := p.matchValue(rule, at)
		if err == nil {
			err = p.r.budget.Poll()
		}
		switch {
		case err != nil:
			return failed, err
		case end != failed && thru:
			return end, nil
		case end != failed:
			return at, nil
		}
	}
	return failed, nil
}

package host

import "github.com/rcimg/rcimg/internal/value"

// split is parse with delimiters for rules, or none for commas and semicolons.
// White space splits too, unless /all is given with delimiters. A field that
// begins with a quote runs to the next.
func (p *parser) split(delimiters Value) (Value, error) {
	if delimiters.Kind == value.None {
		if delimiters = value.NewString(",;"); !p.spaced {
			delimiters = value.NewString(",; \t\r\n")
		}
	}
	set, err := p.r.toBitset(delimiters)
	if err != nil {
		return Value{}, err
	}
	// runTo returns the index of the next character that ends a field.
	runTo := func(at int, ends func(c rune) bool) int {
		for at < p.size() && !ends(unitAt(p.input, at)) && p.r.budget.Poll() == nil {
			at++
		}
		return at
	}
	fields, err := p.r.block()
	for at := p.skipSpace(p.input.Index()); at < p.size() && err == nil; at = p.skipSpace(at) {
		start, end := at, 0
		if unitAt(p.input, at) == '"' && !set.Contains('"') {
			start++
			end = runTo(start, func(c rune) bool { return c == '"' })
			at = min(end+1, p.size())
		} else {
			end = runTo(start, func(c rune) bool { return set.Contains(c) || p.spaced && isBlank(c) })
			at = end
		}
		if at = p.skipSpace(at); at < p.size() && set.Contains(unitAt(p.input, at)) {
			at++
		}
		var field Value
		if field, err = p.r.budget.Copy(p.input.At(start), end-start); err == nil {
			field, err = p.r.toChars(field)
		}
		if err == nil {
			err = p.r.add(fields, field.As(value.String))
		}
	}
	return fields, err
}

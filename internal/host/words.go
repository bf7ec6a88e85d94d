package host

import "github.com/rcimg/rcimg/internal/value"

func wordNatives() []builtin {
	return []builtin{
		{"get", `"Returns the value of a word." word [any-word! object! none!] /any "It may be unset"`, func(r *Runtime, a []Value) (Value, error) {
			switch a[0].Kind {
			case value.None:
				return none, nil
			case value.Object:
				return r.valuesOf(a[0].Context())
			}
			return get(a[0], a[1].True())
		}},
		{"set", `"Sets a word, or each word of a block or object." word [any-word! block! object!] value [any-type!]
			/any "The value may be unset" /pad "Fields beyond the values become none"`, (*Runtime).set},
		{"unset", `"Takes away the value of a word, or of each in a block." word [word! block!]`, func(r *Runtime, a []Value) (Value, error) {
			return r.set([]Value{a[0], {}, truth, none})
		}},
		{"value?", `"Tells whether a word has a value." value`, func(_ *Runtime, a []Value) (Value, error) {
			if !a[0].Kind.IsWord() {
				return truth, nil
			}
			_, err := get(a[0], false)
			return value.NewLogic(err == nil), nil
		}},
		{"in", `"Returns a word bound to an object, or none." object [object!] word [any-word! block!]`, func(r *Runtime, a []Value) (Value, error) {
			if a[1].Kind == value.Block {
				return a[1], r.bind(a[1], a[0].Context())
			}
			return r.boundWord(a[1], a[0].Context(), none)
		}},
		{"bind", `"Binds words to the context of a known word, or to an object." words [any-block! any-word!] known [any-word! object!]
			/copy "Bind a deep copy"`, (*Runtime).bindNative},
		{"bound? bind?", `"Returns the context of a word, or none." word [any-word!]`, func(_ *Runtime, a []Value) (Value, error) {
			if c := a[0].Word().Context; c != nil {
				return value.NewObject(c), nil
			}
			return none, nil
		}},
		{"use", `"Evaluates a block with words of its own." words [block! word!] body [block!]`, func(r *Runtime, a []Value) (Value, error) {
			_, body, err := r.scope(a[0], a[1])
			if err != nil {
				return Value{}, err
			}
			return r.do(body)
		}},
		{"context", `"Makes an object." spec [block!]`, func(r *Runtime, a []Value) (Value, error) { return r.makeObject(a[0]) }},
		{"construct", `"Makes an object without evaluating its spec." spec [block!] /with "Start from a parent" parent [object!]`,
			func(r *Runtime, a []Value) (Value, error) {
				if a[1].True() {
					return r.constructObject(a[0], []*value.Context{a[2].Context()})
				}
				return r.constructObject(a[0], nil)
			}},
		{"quote", `"Returns the next value without evaluating it." :value [any-type!]`, func(_ *Runtime, a []Value) (Value, error) { return a[0], nil }},
	}
}

// scope returns variables for a word or a block of words, and a copy of body
// that is bound to them.
func (r *Runtime) scope(words, body Value) ([]*value.Binding, Value, error) {
	c, err := r.newContext(itemsOrSelf(words)...)
	if err != nil {
		return nil, Value{}, err
	}
	body, err = r.boundCopy(body, c)
	return c.Words, body, err
}

func itemsOrSelf(v Value) []Value {
	if v.Kind == value.Block {
		return v.Items()
	}
	return []Value{v}
}

func (r *Runtime) valuesOf(c *value.Context) (Value, error) {
	var items []Value
	for _, w := range c.Fields() {
		items = append(items, *w.Slot)
	}
	return r.block(items...)
}

// set checks every word and value before it changes any.
func (r *Runtime) set(a []Value) (Value, error) {
	target, v, orUnset, pad := a[0], a[1], a[2].True(), a[3].True()
	spread := !target.Kind.IsWord() && v.Kind == value.Block
	words := itemsOrSelf(target)
	if target.Kind == value.Object {
		words = nil
		for _, w := range target.Context().Fields() {
			words = append(words, w.Word(value.Word))
		}
		if spread && !pad {
			words = words[:min(len(words), v.Len())]
		}
	}
	valueFor := func(i int) (item Value) {
		if item = v; spread {
			if item = none; i < v.Len() {
				item = v.Items()[i]
			}
		}
		item.NewLine = false
		return item
	}
	for i, word := range words {
		switch {
		case !word.Kind.IsWord():
			return Value{}, invalidArg(word, "only words can be set")
		case word.Word().Slot == nil:
			return Value{}, noValue(word)
		case valueFor(i).Kind == value.Unset && !orUnset:
			return Value{}, needValue(word.As(value.Word))
		case r.budget.Stopped():
			return Value{}, r.budget.Poll()
		}
	}
	for i := 0; i < len(words) && !r.budget.Stopped(); i++ {
		store(words[i].Word(), valueFor(i))
	}
	return v, r.budget.Poll()
}

// boundWord returns a word bound to a context, or otherwise if it has no such variable.
func (r *Runtime) boundWord(word Value, c *value.Context, otherwise Value) (Value, error) {
	variable, err := r.variable(c, word.Word())
	if variable == nil {
		return otherwise, err
	}
	return word.BoundTo(variable), err
}

func (r *Runtime) bindNative(a []Value) (words Value, err error) {
	words, known := a[0], a[1]
	var c *value.Context
	if known.Kind == value.Object {
		c = known.Context()
	} else if c = known.Word().Context; c == nil {
		return Value{}, noValue(known)
	}
	if words.Kind.IsWord() {
		return r.boundWord(words, c, words)
	}
	if a[2].True() {
		if words, err = (&copier{r: r}).series(words, words.Len()); err != nil {
			return Value{}, err
		}
	}
	return words, r.bind(words, c)
}

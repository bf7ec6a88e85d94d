package host

import "github.com/rcimg/rcimg/internal/value"

// objectContext returns the variables of a new object: self, those of its
// parents with copies of their values, and the set-words of spec.
func (r *Runtime) objectContext(spec Value, parents []*value.Context) (*value.Context, error) {
	words := []Value{value.NewWord(value.Word, "self")}
	for _, parent := range parents {
		for _, field := range parent.Fields() {
			words = append(words, field.Word(value.Word))
		}
	}
	c, err := r.newContext(append(words, setWords(spec)...)...)
	if err != nil {
		return nil, err
	}
	for _, parent := range parents {
		// Inherited code follows the parent's fields, and sees those that are new.
		rebind := func(word *value.Binding) *value.Binding {
			if word.Context != parent && parent.Find(word.Symbol) >= 0 {
				return nil
			}
			return within(c)(word)
		}
		for _, field := range parent.Fields() {
			if *within(c)(field).Slot, err = r.inherited(*field.Slot, rebind); err != nil {
				return nil, err
			}
		}
	}
	*c.Words[0].Slot = value.NewObject(c)
	return c, nil
}

// inherited returns a child object's copy of a field. Objects stay shared.
func (r *Runtime) inherited(v Value, rebind func(*value.Binding) *value.Binding) (Value, error) {
	v.NewLine = false
	if v.Kind != value.Function && v.Kind != value.Rebcode {
		return (&copier{r: r, allKind: true, rebind: rebind}).value(v)
	}
	twin, err := r.makeFunction(v.Kind, v.Func().Spec, v.Func().Body, rebind)
	if err == nil {
		twin.Func().Name = v.Func().Name
	}
	return twin, err
}

// makeObject evaluates spec inside a new object.
func (r *Runtime) makeObject(spec Value, parents ...*value.Context) (Value, error) {
	if spec.Kind == value.Object {
		spec, parents = value.NewBlock(), append(parents, spec.Context())
	}
	if spec.Kind != value.Block {
		return Value{}, invalidArg(spec, "give a block of set-words and values")
	}
	c, err := r.objectContext(spec, parents)
	if err == nil {
		err = r.bind(spec, c)
	}
	if err == nil {
		_, err = r.do(spec)
	}
	return value.NewObject(c), err
}

// constructObject makes an object without evaluating its spec. Only the words
// for none and the logic values stand for them.
func (r *Runtime) constructObject(spec Value, parents []*value.Context) (Value, error) {
	c, err := r.objectContext(spec, parents)
	if err != nil {
		return Value{}, err
	}
	var waiting []*value.Binding
	for _, item := range spec.Items() {
		if err := r.budget.Poll(); err != nil {
			return Value{}, err
		}
		switch item.NewLine = false; {
		case item.Kind == value.SetWord:
			waiting = append(waiting, within(c)(item.Word()))
			*waiting[len(waiting)-1].Slot = none
			continue
		case item.Is("none"):
			item = none
		case item.Is("true") || item.Is("on") || item.Is("yes"):
			item = truth
		case item.Is("false") || item.Is("off") || item.Is("no"):
			item = value.NewLogic(false)
		}
		for _, field := range waiting {
			store(field, activated(item))
		}
		waiting = waiting[:0]
	}
	return value.NewObject(c), nil
}

// field is a name and a value for record.
type field struct {
	name  string
	value Value
}

// record returns an object with the given fields.
func (r *Runtime) record(fields ...field) (Value, error) {
	c, err := r.objectContext(value.NewBlock(), nil)
	if err != nil {
		return Value{}, err
	}
	for _, f := range fields {
		*c.Add(f.name).Slot = f.value
	}
	return value.NewObject(c), value.Reserve(r.budget, c, int64(len(fields))*variableSize)
}

// objectPart returns an object's words or values with self, or its spec without,
// as first, second and third do.
func (r *Runtime) objectPart(c *value.Context, n int32) (Value, error) {
	var items []Value
	switch n {
	case 1:
		for _, w := range c.Words {
			items = append(items, w.Word(value.Word))
		}
	case 2:
		for _, w := range c.Words {
			items = append(items, *w.Slot)
		}
	case 3:
		for _, w := range c.Fields() {
			items = append(items, w.Word(value.SetWord), *w.Slot)
		}
	default:
		return none, nil
	}
	return r.block(items...)
}

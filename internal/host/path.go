package host

import (
	"slices"
	"strconv"

	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
)

// path evaluates a path. Once it reaches a function, the rest are refinements,
// unless the path begins with a get-word.
func (r *Runtime) path(path Value, c *cursor) (Value, error) {
	steps := path.Items()
	v, err := pathHead(path)
	for i := 1; err == nil; i++ {
		if v.Kind.IsFunction() && steps[0].Kind != value.GetWord {
			err = r.call(v.Kind, v.Func(), c, steps[i:], path.Pos, &v)
			return v, err
		}
		if i == len(steps) {
			v.NewLine = false
			break
		}
		var key Value
		if key, err = r.key(steps[i]); err == nil {
			v, err = r.selectIn(v, key)
			err = placed(err, steps[i].Pos)
		}
	}
	return v, placed(err, path.Pos)
}

func pathHead(path Value) (Value, error) {
	steps := path.Items()
	if len(steps) == 0 || !steps[0].Kind.IsWord() {
		return Value{}, scriptError("invalid-path", "the path %s does not begin with a word", mold.Brief(path)).Mend("set a word to the value first")
	}
	return get(steps[0], false)
}

// key returns what one step of a path selects by.
func (r *Runtime) key(step Value) (Value, error) {
	switch step.Kind {
	case value.GetWord:
		return get(step, false)
	case value.Paren:
		return r.paren(step)
	}
	return step, nil
}

func badPath(v, key Value) *value.Fault {
	return about(scriptError("invalid-path", "%s has no %s", v.Kind.Phrase(), mold.Brief(key)), key).
		Mend("check the path; :word or (...) in a path stands for its value")
}

// isPosition reports whether key counts into a series, rather than being sought in it.
func isPosition(series, key Value) bool {
	return key.Kind.IsNumber() || key.Kind == value.Pair && series.Kind == value.Image
}

// selectIn returns v/key.
func (r *Runtime) selectIn(v, key Value) (Value, error) {
	switch {
	case v.Kind == value.Object:
		field, err := r.field(v, key)
		if err != nil {
			return Value{}, err
		}
		return *field.Slot, nil
	case v.Kind == value.File || v.Kind == value.URL:
		return r.subPath(v, key)
	case v.Kind.IsSeries() && isPosition(v, key):
		return r.pick([]Value{v, key})
	case v.Kind.IsBlock():
		at, err := r.keyed(v, key)
		if err != nil {
			return Value{}, err
		}
		return v.Item(at), nil
	case v.Kind == value.Error:
		fields, err := r.disarm([]Value{v})
		if err != nil {
			return Value{}, err
		}
		return r.selectIn(fields, key)
	}
	return r.part(v, key)
}

// field returns the variable that key names in an object.
func (r *Runtime) field(object, key Value) (*value.Binding, error) {
	if !key.Kind.IsWord() {
		return nil, badPath(object, key)
	}
	field, err := r.variable(object.Context(), key.Word())
	if field != nil || err != nil {
		return field, err
	}
	fault := badPath(object, key)
	var names []string
	for _, w := range object.Context().Fields() {
		names = append(names, w.Name)
	}
	if near := value.Nearest(key.Word().Name, slices.Values(names[:min(len(names), 1000)])); near != "" {
		fault.Mend("did you mean %s?", near)
	}
	return nil, fault
}

// keyed returns the index of the item that follows key in a block.
func (r *Runtime) keyed(block, key Value) (int, error) {
	s := search{series: block, target: key, only: true, step: 1, to: block.Storage().Len()}
	_, end, err := r.seek(&s, block.Index())
	if err == nil && (end < 0 || end >= block.Storage().Len()) {
		err = badPath(block, key)
	}
	return end, err
}

// subPath adds a step to a file! or url!.
func (r *Runtime) subPath(base, key Value) (Value, error) {
	step, err := mold.Form(r.budget, key)
	if chars := base.Chars(); len(chars) == 0 || chars[len(chars)-1] != '/' {
		step = "/" + step
	}
	rest, err := r.text(step, err)
	if err != nil {
		return Value{}, err
	}
	return r.join(base, rest)
}

func (r *Runtime) setPath(path, v Value) error {
	head, err := pathHead(path)
	if err != nil {
		return err
	}
	steps := path.Items()
	if len(steps) > syntax.MaxNesting {
		return value.TooDeep(syntax.MaxNesting)
	}
	slot, keys := steps[0].Word().Slot, make([]Value, 0, 4)
	for _, step := range steps[1:] {
		key, err := r.key(step)
		if err != nil {
			return err
		}
		keys = append(keys, key)
	}
	changed, err := r.setIn(head, keys, v)
	if err == nil && (len(keys) == 0 || isImmediate(head)) {
		*slot = changed
	}
	return err
}

// isImmediate reports whether changing a part of v makes a new value.
func isImmediate(v Value) bool { return value.Money <= v.Kind && v.Kind <= value.Date }

// setIn sets container/keys to v, and returns the container as it then is.
func (r *Runtime) setIn(container Value, keys []Value, v Value) (Value, error) {
	if len(keys) == 0 {
		return v, nil
	}
	key := keys[0]
	if len(keys) > 1 {
		inner, err := r.selectIn(container, key)
		if err == nil {
			v, err = r.setIn(inner, keys[1:], v)
		}
		if err != nil || !isImmediate(inner) {
			return container, err
		}
	}
	switch {
	case container.Kind == value.Object:
		field, err := r.field(container, key)
		if err == nil {
			store(field, v)
		}
		return container, err
	case container.Kind.IsSeries() && isPosition(container, key):
		return r.poke([]Value{container, key, v})
	case container.Kind.IsBlock():
		at, err := r.keyed(container, key)
		if err == nil {
			err = setItem(container, at, v)
		}
		return container, err
	}
	return r.setPart(container, key, v)
}

// partName returns the name that key gives to a part: its own spelling, or that
// of the part at its position.
func partName(key Value, ordered ...string) string {
	switch {
	case key.Kind.IsWord():
		return key.Word().Symbol.Value()
	case key.Kind != value.Integer:
		return ""
	case 1 <= key.Int() && int(key.Int()) <= len(ordered):
		return ordered[key.Int()-1]
	}
	return strconv.Itoa(int(key.Int()))
}

package host

import (
	"slices"

	"github.com/rcimg/rcimg/internal/compare"
	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/value"
)

func controlNatives() []builtin {
	return []builtin{
		{"do", `"Evaluates a block, file, string, function, word or path." value [any-type!]
			/next "Evaluate one expression, and return its value and the rest"`, (*Runtime).doNative},
		{"if", `"Evaluates the block if the condition holds." condition then-block [block!] /else else-block [block!]`,
			func(r *Runtime, a []Value) (Value, error) { return r.branch(a[0].True(), a[1], a[3]) }},
		{"unless", `"Evaluates the block if the condition does not hold." condition block [block!]`,
			func(r *Runtime, a []Value) (Value, error) { return r.branch(!a[0].True(), a[1], none) }},
		{"either", `"Evaluates one of two blocks." condition true-block [block!] false-block [block!]`,
			func(r *Runtime, a []Value) (Value, error) { return r.branch(a[0].True(), a[1], a[2]) }},
		{"any", `"Returns the first result that is not false or none." block [block!]`,
			func(r *Runtime, a []Value) (Value, error) { return r.until(a[0], true, none) }},
		{"all", `"Returns the last result, or none at the first that is false or none." block [block!]`,
			func(r *Runtime, a []Value) (Value, error) { return r.until(a[0], false, truth) }},
		{"case", `"Evaluates the block after the first condition that holds." block [block!] /all "After each that holds"`, (*Runtime).caseNative},
		{"switch", `"Evaluates the first block after a value." value cases [block!] /default case [block!] /all "After each match"`, (*Runtime).switchNative},
		{"reduce", `"Returns a block of the results of a block's expressions." value`, func(r *Runtime, a []Value) (Value, error) {
			return r.reduced(a[0])
		}},
		{"compose", `"Copies a block, replacing each paren by its result." value /deep "In nested blocks too" /only "Insert a block as a block"`,
			func(r *Runtime, a []Value) (Value, error) {
				if a[0].Kind != value.Block {
					return a[0], nil
				}
				return r.compose(a[0], a[1].True(), a[2].True())
			}},
		{"comment", `"Ignores a value." value`, func(*Runtime, []Value) (Value, error) { return Value{}, nil }},
		{"also", `"Returns the first of two values." value1 [any-type!] value2 [any-type!]`, func(_ *Runtime, a []Value) (Value, error) { return a[0], nil }},
		{"return", `"Leaves a function with a value." value [any-type!]`, func(r *Runtime, a []Value) (Value, error) { return r.send(returning, a[0], none) }},
		{"exit", `"Leaves a function without a value."`, func(r *Runtime, _ []Value) (Value, error) { return r.send(returning, Value{}, none) }},
		{"throw", `"Leaves the nearest catch with a value." value [any-type!] /name word [word!]`,
			func(r *Runtime, a []Value) (Value, error) { return r.send(throwing, a[0], a[2]) }},
		{"catch", `"Evaluates a block, and returns what is thrown from it." block [block!] /name word [word! block!] /quit "Catch quit too"`, (*Runtime).catch},
		{"try", `"Evaluates a block, and returns its error as a value." block [block!]`, func(r *Runtime, a []Value) (Value, error) {
			v, err := r.do(a[0])
			if f := catchable(err); f != nil {
				return r.errorValue(f)
			}
			return v, err
		}},
		{"attempt", `"Evaluates a block, and returns none after an error." block [block!]`, func(r *Runtime, a []Value) (Value, error) {
			v, err := r.do(a[0])
			if catchable(err) != nil || err == nil && v.Kind == value.Error {
				return none, nil
			}
			return v, err
		}},
		{"disarm", `"Returns an error as an object." error [any-type!]`, (*Runtime).disarm},
		{"quit q halt", `"Ends the script." /return "With an exit status" value [integer!]`, func(_ *Runtime, a []Value) (Value, error) {
			return Value{}, &Exit{int(a[1].Int())}
		}},
	}
}

// branch evaluates one of two blocks. The second may be none.
func (r *Runtime) branch(condition bool, yes, no Value) (Value, error) {
	if condition {
		return r.do(yes)
	}
	if no.Kind == value.None {
		return none, nil
	}
	return r.do(no)
}

func (r *Runtime) reduced(v Value) (Value, error) {
	if v.Kind == value.Block {
		return r.reduce(v)
	}
	return v, nil
}

func (r *Runtime) doNative(a []Value) (Value, error) {
	v, one := a[0], a[1].True()
	switch v.Kind {
	case value.String, value.File, value.URL:
		script, err := r.loadAny(v)
		if err != nil {
			return Value{}, err
		}
		v = script.Body
	case value.Word, value.Path:
		v = value.NewBlock(v)
	case value.Error:
		return Value{}, raise(v)
	case value.Native, value.Action, value.Op, value.Function, value.Rebcode:
		return r.apply(v, nil, 0)
	case value.Block, value.Paren:
	default:
		return v, nil
	}
	if !one {
		return r.do(v)
	}
	var result Value
	c := cursorAt(v)
	if !c.done() {
		var err error
		if result, err = r.next(&c); err != nil {
			return Value{}, failure(result, err, c, v.Index())
		}
	}
	return r.block(result, v.At(c.at))
}

// until evaluates expressions until one's truth is stop. A false result is none.
func (r *Runtime) until(block Value, stop bool, v Value) (_ Value, err error) {
	for c := cursorAt(block); !c.done(); {
		if v, err = r.next(&c); err != nil || v.True() == stop {
			break
		}
	}
	if !v.True() {
		v = none
	}
	return v, err
}

func (r *Runtime) caseNative(a []Value) (Value, error) {
	result := none
	for c := cursorAt(a[0]); !c.done(); {
		condition, err := r.next(&c)
		if err != nil {
			return Value{}, err
		}
		if c.done() || condition.Kind == value.Unset {
			return Value{}, scriptError("no-arg", "case needs a condition and then a block").Mend("give pairs, as in case [n > 0 [...] true [...]]")
		}
		action, err := r.next(&c)
		switch {
		case err != nil:
			return Value{}, err
		case !condition.True():
			continue
		case action.Kind != value.Block:
			result = action
		case action.Len() == 0:
			result = truth
		default:
			result, err = r.do(action)
		}
		if err != nil || !a[1].True() {
			return result, err
		}
	}
	return result, nil
}

func (r *Runtime) switchNative(a []Value) (result Value, err error) {
	v, all := a[0], a[4].True()
	matched, ran := false, false
	for c := cursorAt(a[1]); !c.done() && err == nil && (all || !ran); c.at++ {
		switch item := c.block.Items[c.at]; {
		case item.Kind == value.Block && matched:
			result, err = r.do(item)
			matched, ran = false, true
		case item.Kind == value.Block || matched:
		case v.Kind == value.Datatype && item.Kind == value.Word:
			matched = item.Is(v.TypeName())
		default:
			if matched, err = compare.Equal(r.budget, code(v, item), code(item, v), compare.Loose); err == nil {
				err = r.budget.Poll()
			}
		}
	}
	if ran || err != nil {
		return result, err
	}
	return r.branch(false, none, a[3])
}

func (r *Runtime) compose(block Value, deep, only bool) (Value, error) {
	if err := r.descend(1); err != nil {
		return Value{}, err
	}
	defer func() { r.depth-- }()
	result, err := r.block()
	result.Pos = block.Pos
	for c := cursorAt(block); err == nil && !c.done(); c.at++ {
		item := c.block.Items[c.at]
		v := item
		if item.Kind == value.Paren {
			v, err = r.paren(item)
		} else if item.Kind == value.Block && deep {
			v, err = r.compose(item, deep, only)
		}
		switch {
		case err != nil:
		case item.Kind != value.Paren:
			v.NewLine = item.NewLine
			err = r.add(result, v)
		case v.Kind == value.Block && !only:
			_, err = r.splice(result.At(result.Len()), 0, v, v.Len(), 1)
		case v.Kind != value.Unset:
			v.NewLine, v.Pos = item.NewLine, item.Pos
			err = r.add(result, v)
		}
	}
	return result, err
}

func (r *Runtime) catch(a []Value) (Value, error) {
	v, err := r.do(a[0])
	if exit, ok := err.(*Exit); ok && a[3].True() {
		return integer(exit.Status), nil
	}
	if r.caught(err, throwing) && slices.ContainsFunc(itemsOrSelf(a[2]), func(name Value) bool {
		thrown := r.signal.name
		return name.Kind == value.None && thrown.Kind == value.None ||
			name.Kind.IsWord() && thrown.Kind.IsWord() && name.Word().Symbol == thrown.Word().Symbol
	}) {
		return r.signal.value, nil
	}
	return v, err
}

func (r *Runtime) errorValue(f *value.Fault) (Value, error) {
	const size = 512
	return value.NewError(f), value.Reserve(r.budget, f, size+int64(len(f.Message)))
}

// makeError makes an armed error! from a message, from [type id args...], or
// from a disarmed error.
func (r *Runtime) makeError(spec Value) (Value, error) {
	f := value.Errorf(value.UserError, "message", "").At(r.at)
	items := itemsOrSelf(spec)
	if spec.Kind == value.Object {
		items = nil
		for _, name := range []string{"type", "id", "arg1", "arg2", "arg3"} {
			if i := spec.Context().Find(value.Intern(name)); i >= 0 && spec.Context().Words[i].Slot.True() {
				items = append(items, *spec.Context().Words[i].Slot)
			}
		}
	}
	switch {
	case spec.Kind == value.String:
		const longest = 4000
		f.Message, f.Args = string(spec.Chars()[:min(spec.Len(), longest)]), items
	case len(items) >= 2 && items[0].Kind.IsWord() && items[1].Kind.IsWord() && !items[0].As(value.Word).Is(string(value.LimitError)):
		f.Category, f.ID = value.Category(items[0].Word().Symbol.Value()), items[1].Word().Symbol.Value()
		f.Args = slices.Clone(items[2:min(len(items), 5)])
		f.Message = string(f.Category) + " error: " + f.ID
		for _, arg := range f.Args {
			f.Message += " " + mold.Brief(arg)
		}
	default:
		return Value{}, invalidArg(spec, `give a message, as in make error! "no such mode", or [type id args]`)
	}
	v, err := r.errorValue(f)
	return activated(v), err
}

func (r *Runtime) disarm(a []Value) (Value, error) {
	if a[0].Kind != value.Error {
		return a[0], nil
	}
	f := a[0].Fault()
	if f.Disarmed.Kind == value.Object {
		return f.Disarmed, nil
	}
	args, where := append(slices.Clone(f.Args), none, none, none), none
	if len(f.Trace) > 0 && f.Trace[0].Name != "" {
		where = value.NewWord(value.Word, f.Trace[0].Name)
	}
	message, err := r.text(f.Message, nil)
	if err != nil {
		return Value{}, err
	}
	f.Disarmed, err = r.record(field{"code", integer(codeOf(f))},
		field{"type", value.NewWord(value.Word, string(f.Category))}, field{"id", value.NewWord(value.Word, f.ID)},
		field{"arg1", args[0]}, field{"arg2", args[1]}, field{"arg3", args[2]},
		field{"near", value.NewBlock(slices.Clone(f.Near)...)}, field{"where", where}, field{"message", message})
	return f.Disarmed, err
}

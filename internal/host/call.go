package host

import (
	"slices"
	"strings"

	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/value"
)

// native is the code of a native!, action! or op!. Its arguments are in the
// order of its interface; a refinement is true or none.
type native struct {
	run      func(r *Runtime, args []Value) (Value, error)
	shortcut shortcut // of an op!
	variadic bool     // the first argument decides how many follow
	optional bool     // the argument may be left out at the end of a block
	quotes   bool     // take a word as it stands
}

func (n *native) Clone(*value.Cloner) value.Code { return n }

// function is the state of a function!.
type function struct {
	active  int  // calls under way
	catches bool // [catch]: a thrown error is raised where the function was called
	throws  bool // [throw]: return leaves the caller too
}

func (f *function) Clone(*value.Cloner) value.Code {
	return &function{catches: f.catches, throws: f.throws}
}

// call takes a function's arguments from c, and runs it.
func (r *Runtime) call(k value.Kind, f *value.Func, c *cursor, refinements []Value, pos value.Pos, v *Value) error {
	err := r.enter()
	if err != nil {
		return placed(err, pos)
	}
	base := len(r.stack)
	if k == value.Op {
		err = r.prefix(f, c, pos, v)
	} else if err = r.gather(f, c, refinements, pos); err == nil {
		if k <= value.Action && f.Code.(*native).variadic {
			err = r.callVariadic(f, base, c, pos, v)
		} else {
			err = r.invoke(k, f, base, pos, v)
		}
	}
	r.pop(base)
	r.depth--
	return err
}

// callVariadic runs do, which passes what follows on to a function, or make,
// which takes a function's body too.
func (r *Runtime) callVariadic(f *value.Func, base int, c *cursor, pos value.Pos, v *Value) error {
	first := r.stack[base]
	if f.Name == "do" && first.Kind == value.Word {
		first, _ = get(first, true)
	}
	switch {
	case f.Name == "do" && first.Kind.IsFunction():
		return r.call(first.Kind, first.Func(), c, nil, pos, v)
	case f.Name == "make" && hasBody(kindFor(first)) && !c.done():
		if err := r.expression(c, v); err != nil {
			return err
		}
		r.stack = append(r.stack, *v)
	}
	return r.invoke(value.Native, f, base, pos, v)
}

// prefix evaluates an operator that has nothing before it. Only minus may.
func (r *Runtime) prefix(op *value.Func, c *cursor, pos value.Pos, v *Value) error {
	if op.Name != "-" || c.done() {
		return missingOperand(op, pos, "before")
	}
	err := r.term(c, v)
	if err == nil {
		*v, err = r.negate([]Value{*v})
	}
	return placed(err, pos)
}

// push makes room on the stack for the variables of f, all none.
func (r *Runtime) push(f *value.Func) (base int, err error) {
	base = len(r.stack)
	if size := base + len(f.Params); size > cap(r.stack) {
		if err := r.budget.Afford(2 * int64(size) * valueSize); err != nil {
			return base, err
		}
		r.stack = slices.Grow(r.stack, size+64)
	}
	r.stack = r.stack[:base+len(f.Params)]
	for i := base; i < len(r.stack); i++ {
		r.stack[i].Kind = value.None // pop left it zero
	}
	return base, nil
}

// gather pushes the arguments of f: the required ones, then those of each
// refinement in the order that the path gives.
func (r *Runtime) gather(f *value.Func, c *cursor, refinements []Value, pos value.Pos) error {
	base, err := r.push(f)
	if err == nil {
		err = r.gatherFrom(f, 0, base, c, pos)
	}
	for i := 0; i < len(refinements) && err == nil; i++ {
		step := refinements[i]
		at := slices.IndexFunc(f.Params, func(p value.Param) bool {
			return p.Kind == value.Refinement && step.Kind == value.Word && strings.EqualFold(p.Name, step.Word().Name)
		})
		if at < 0 {
			return noRefinement(f, step).At(pos)
		}
		r.stack[base+at] = value.NewLogic(true)
		err = r.gatherFrom(f, at+1, base, c, pos)
	}
	return placed(err, pos)
}

func noRefinement(f *value.Func, step Value) *value.Fault {
	var names []string
	for _, p := range f.Params {
		if p.Kind == value.Refinement && !strings.EqualFold(p.Name, "local") {
			names = append(names, "/"+p.Name)
		}
	}
	fault := about(scriptError("no-refine", "%s has no refinement /%s", nameOf(f), mold.Brief(step)), value.NewWord(value.Word, nameOf(f)), step)
	if len(names) == 0 {
		return fault.At(step.Pos).Mend("it takes none; to divide, put spaces around /")
	}
	return fault.At(step.Pos).Mend("it has %s", strings.Join(names, " "))
}

// gatherFrom takes arguments for the parameters from first up to the next refinement.
func (r *Runtime) gatherFrom(f *value.Func, first, base int, c *cursor, pos value.Pos) (err error) {
	var v Value
	for i := first; i < len(f.Params) && f.Params[i].Kind != value.Refinement; i++ {
		p := &f.Params[i]
		if c.done() {
			if n, isNative := f.Code.(*native); !p.Accepts(value.Unset) || isNative && !n.optional {
				return about(scriptError("no-arg", "%s is missing its %s argument", nameOf(f), p.Name),
					value.NewWord(value.Word, nameOf(f)), value.NewWord(value.Word, p.Name)).At(pos).Mend("call it as %s", usage(nameOf(f), f))
			}
			r.stack[base+i] = Value{}
			continue
		}
		written := c.block.Items[c.at].Pos
		if p.Kind == value.Word {
			err = r.expression(c, &v)
		} else {
			v, err = quoted(f, p, c)
		}
		if err != nil {
			return err
		}
		if !p.Accepts(v.Kind) {
			return wrongArg(f, p, v).At(written)
		}
		r.stack[base+i] = v
	}
	return nil
}

// quoted takes an argument without evaluating it. A 'word parameter still gets
// the value of a get-word, and a :word parameter that of a word.
func quoted(f *value.Func, p *value.Param, c *cursor) (Value, error) {
	v := c.block.Items[c.at]
	c.at++
	v.NewLine = false
	if n, ok := f.Code.(*native); ok && n.quotes {
		return v, nil
	}
	if p.Kind == value.LitWord && v.Kind == value.GetWord || p.Kind == value.GetWord && v.Kind == value.Word {
		return get(v, p.Accepts(value.Unset))
	}
	return v, nil
}

// get returns the value of a word.
func get(word Value, orUnset bool) (Value, error) {
	slot := word.Word().Slot
	if slot == nil || slot.Kind == value.Unset && !orUnset {
		return Value{}, noValue(word)
	}
	return *slot, nil
}

// apply calls a function with arguments by position.
func (r *Runtime) apply(fn Value, args []Value, pos value.Pos) (v Value, err error) {
	if !fn.Kind.IsFunction() {
		return Value{}, scriptError("invalid-arg", "cannot call %s", fn.Kind.Phrase()).Mend("give a function")
	}
	if err := r.enter(); err != nil {
		return Value{}, err
	}
	base, err := r.push(fn.Func())
	if err == nil {
		err = arrange(fn.Func(), r.stack[base:], args)
	}
	if err == nil {
		err = r.invoke(fn.Kind, fn.Func(), base, pos, &v)
	}
	r.pop(base)
	r.depth--
	return v, err
}

// arrange checks args and copies them to frame, leaving out those of refinements
// that are not in use.
func arrange(f *value.Func, frame, args []Value) error {
	used, local := true, false
	for i := range frame {
		p, v := &f.Params[i], value.NewNone()
		if i < len(args) {
			v = args[i]
		}
		switch {
		case p.Kind == value.Refinement:
			if used, local = v.True(), strings.EqualFold(p.Name, "local"); used {
				frame[i] = value.NewLogic(true)
			}
		case used && !local && !p.Accepts(v.Kind):
			return wrongArg(f, p, v)
		case used:
			frame[i] = v
		}
	}
	return nil
}

// invoke runs a function whose arguments are on the stack from base on.
func (r *Runtime) invoke(k value.Kind, f *value.Func, base int, pos value.Pos, v *Value) (err error) {
	switch k {
	case value.Function:
		err = r.runFunction(f, base, pos, v)
	case value.Rebcode:
		r.budget.Steps++ // the engine counts this call itself
		if *v, err = r.Engine().Call(f, r.stack[base:]); r.caught(err, returning) {
			*v, err = r.signal.value, nil
		}
	default:
		if pos != 0 {
			r.at = pos
		}
		*v, err = f.Code.(*native).run(r, r.stack[base:])
		return placed(err, pos)
	}
	if fault, ok := err.(*value.Fault); ok {
		fault.Through(f.Name, pos)
	}
	return err
}

// runFunction swaps the arguments with the function's variables. As in Rebol 2
// the variables keep their values after the outermost call.
func (r *Runtime) runFunction(f *value.Func, base int, pos value.Pos, v *Value) error {
	state, words := f.Code.(*function), f.Context.Words
	for i, w := range words {
		*w.Slot, r.stack[base+i] = r.stack[base+i], *w.Slot
	}
	state.active++
	err := r.run(&f.Body, v)
	if state.active--; state.active > 0 {
		for i, w := range words {
			*w.Slot = r.stack[base+i]
		}
	}
	switch {
	case err == nil:
	case r.caught(err, returning) && !state.throws:
		*v, err = r.signal.value, nil
	case r.caught(err, throwing) && state.catches && r.signal.value.Kind == value.Error:
		fault := raise(r.signal.value)
		fault.Pos, fault.Near = pos, nil
		err = fault
	}
	return err
}

// bridge is what rebcode asks of the host.
type bridge struct{ r *Runtime }

// reenter counts the engine's frames on Go's stack as levels of nesting.
func (b bridge) reenter(work func() (Value, error)) (Value, error) {
	const levels = 8
	if err := b.r.descend(levels); err != nil {
		return Value{}, err
	}
	v, err := work()
	b.r.depth -= levels
	if err == nil && v.Kind == value.Error && v.Bits == armed {
		err = raise(v)
	}
	return v, err
}

func (b bridge) Apply(fn Value, args []Value) (Value, error) {
	return b.reenter(func() (Value, error) {

		return b.r.apply(fn, args, 0)
	})
}

func (b bridge) Do(block Value) (Value, error) {
	return b.reenter(func() (Value, error) { return b.r.do(block) })
}

func (b bridge) Print(v Value) error {
	_, err := b.reenter(func() (Value, error) { return b.r.print(v, "\n") })
	return err
}

func (b bridge) Mold(v Value) (string, error) { return mold.Mold(b.r.budget, v, mold.Options{}) }

func (b bridge) Write(text string) error { return b.r.write(text) }

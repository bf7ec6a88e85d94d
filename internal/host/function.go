package host

import (
	"slices"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/value"
)

func functionNatives() []builtin {
	maker := func(k value.Kind) nativeFunc {
		return func(r *Runtime, a []Value) (Value, error) { return r.makeFunction(k, a[0], a[1], nil) }
	}
	return []builtin{
		{"func", `"Makes a function." spec [block!] body [block!]`, maker(value.Function)},
		{"rebcode", `"Assembles a rebcode function." spec [block!] body [block!]`, maker(value.Rebcode)},
		{"does", `"Makes a function without arguments." body [block!]`, func(r *Runtime, a []Value) (Value, error) {
			return r.makeFunction(value.Function, value.NewBlock(), a[0], nil)
		}},
		{"has", `"Makes a function with locals and no arguments." locals [block!] body [block!]`, func(r *Runtime, a []Value) (Value, error) {
			return r.withLocals(value.NewBlock(), a[0], a[1])
		}},
		{"function", `"Makes a function with locals." spec [block!] locals [block!] body [block!]`, func(r *Runtime, a []Value) (Value, error) {
			return r.withLocals(a[0], a[1], a[2])
		}},
		{"rebcode-define", `"Adds an opcode that the assembler rewrites." name [word!] operands [block!] expansion [block!]`,
			func(r *Runtime, a []Value) (Value, error) { return Value{}, r.rules.Define(a[0], a[1], a[2]) }},
		{"apply", `"Calls a function with arguments by position." function [any-function!] block [block!] /only "Do not reduce the block"`,
			func(r *Runtime, a []Value) (v Value, err error) {
				pos, args := r.at, a[1]
				if !a[2].True() {
					if args, err = r.reduce(args); err != nil {
						return v, err
					}
				}
				return r.apply(a[0], args.Items(), pos)
			}},
	}
}

func (r *Runtime) withLocals(spec, locals, body Value) (Value, error) {
	items := slices.Concat(spec.Items(), []Value{value.NewWord(value.Refinement, "local")}, locals.Items())
	return r.makeFunction(value.Function, value.NewBlock(items...), body, nil)
}

// makeFunction makes a function! or rebcode! from copies of spec and body. If
// outer is not nil, it rebinds the words that are not the function's own.
func (r *Runtime) makeFunction(k value.Kind, spec, body Value, outer func(*value.Binding) *value.Binding) (Value, error) {
	f := new(value.Func)
	words, state, err := r.readSpec(f, spec)
	if err != nil {
		return Value{}, err
	}
	if f.Context, err = r.newContext(words...); err != nil {
		return Value{}, err
	}
	for i, word := range words {
		if f.Context.Find(word.Word().Symbol) != i {
			return Value{}, about(scriptError("dup-vars", "%s is named twice in the interface", word.Word().Name), word).
				At(word.Pos).Mend("rename one of them; letter case does not tell words apart")
		}
		*f.Context.Words[i].Slot = none
	}
	if f.Spec, err = (&copier{r: r, allKind: true}).series(spec, spec.Len()); err != nil {
		return Value{}, err
	}
	own := within(f.Context)
	bodyCopier := copier{r: r, allKind: k == value.Function, rebind: func(word *value.Binding) *value.Binding {
		if variable := own(word); variable != nil || outer == nil {
			return variable
		}
		return outer(word)
	}}
	if f.Body, err = bodyCopier.series(body, body.Len()); err != nil {
		return Value{}, err
	}
	f.Spec.NewLine, f.Body.NewLine = false, false
	if k == value.Rebcode {
		err = asm.Assemble(f, &r.rules, r.budget)
	} else {
		f.Code = state
	}
	return value.NewFunction(k, f), err
}

// readSpec sets f.Params, and returns their words and the function's attributes.
func (r *Runtime) readSpec(f *value.Func, spec Value) (words []Value, state *function, err error) {
	state = new(function)
	typed := false // a block here belongs to no parameter
	for _, item := range spec.Items() {
		switch {
		case item.Kind == value.String:
		case item.Kind == value.SetWord: // return: [type], which only documents
			typed = true
		case item.Kind.IsWord():
			words, typed = append(words, item), false
			f.Params = append(f.Params, value.Param{Name: item.Word().Name, Kind: item.Kind, Pos: item.Pos})
		case item.Kind != value.Block:
			return nil, nil, placed(invalidArg(item, "an interface holds words, refinements, strings and blocks of datatypes"), item.Pos)
		case typed:
		case len(words) == 0:
			state.catches = slices.ContainsFunc(item.Items(), func(v Value) bool { return v.Is("catch") })
			state.throws = slices.ContainsFunc(item.Items(), func(v Value) bool { return v.Is("throw") })
		default:
			f.Params[len(words)-1].Types, err = typesIn(item)
		}
		if err == nil {
			err = r.budget.Poll()
		}
		if err != nil {
			return nil, nil, err
		}
	}
	return words, state, nil
}

// typesIn returns the kinds that a block of datatypes names.
func typesIn(block Value) (types value.Types, err error) {
	for _, item := range block.Items() {
		datatype, ok := asDatatype(item)
		if !ok {
			fault := scriptError("invalid-arg", "%s is not a datatype", mold.Brief(item)).At(item.Pos).Mend("name one such as integer! or block!")
			if near := value.Nearest(mold.Brief(item), datatypeNames); near != "" {
				fault.Mend("did you mean %s?", near)
			}
			return 0, fault
		}
		types |= datatype.Types()
	}
	return types, nil
}

// asDatatype returns v if it is a datatype!, or the one that it names or holds.
func asDatatype(v Value) (Value, bool) {
	if v.Kind == value.Word {
		if datatype, ok := value.DatatypeNamed(v.Word().Symbol.Value()); ok {
			return datatype, true
		}
		v, _ = get(v, true)
	}
	return v, v.Kind == value.Datatype
}

func datatypeNames(yield func(string) bool) {
	for _, datatype := range value.Datatypes() {
		if !yield(datatype.TypeName()) {
			return
		}
	}
}

// functionPart returns a function's words, body or interface, as first, second
// and third do. Only the body of a function! is not a copy.
func (r *Runtime) functionPart(fn Value, n int32) (Value, error) {
	f, part := fn.Func(), fn.Func().Spec
	switch {
	case n == 1:
		var words []Value
		for _, p := range f.Params {
			words = append(words, value.NewWord(p.Kind, p.Name))
		}
		return r.block(words...)
	case n == 2 && fn.Kind == value.Function:
		return f.Body, nil
	case n == 2 && fn.Kind == value.Rebcode:
		part = f.Body
	case n != 3:
		return none, nil
	}
	return (&copier{r: r, allKind: true}).series(part, part.Len())
}

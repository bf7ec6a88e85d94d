package host

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/prelude"
	"github.com/rcimg/rcimg/internal/value"
)

func helpNatives() []builtin {
	return []builtin{
		{"help ?", `"Describes a word's value, or lists the words that contain some text." 'word [any-type!]`, (*Runtime).help},
		{"source", `"Writes the source text of a word's value." 'word [word!]`, func(r *Runtime, a []Value) (Value, error) {
			v, err := get(a[0], false)
			if err != nil {
				return Value{}, err
			}
			label := a[0].Word().Name + ": "
			if v.Kind.IsFunction() && !hasBody(v.Kind) {
				label, v = label+mold.Brief(v)+" ", v.Func().Spec
			}
			return Value{}, r.writeMolded(label, v)
		}},
		{"??", `"Writes a word and its value, and returns the value." 'name`, func(r *Runtime, a []Value) (Value, error) {
			if a[0].Kind != value.Word && a[0].Kind != value.Path {
				return a[0], r.writeMolded("", a[0])
			}
			v, err := r.peek(a[0])
			if err == nil {
				err = r.writeMolded(mold.Brief(a[0])+": ", v)
			}
			return v, err
		}},
	}
}

// peek returns the value of a word or path, without calling it.
func (r *Runtime) peek(name Value) (Value, error) {
	if name.Kind.IsWord() {
		return get(name, true)
	}
	if _, err := pathHead(name); err != nil {
		return Value{}, err
	}
	steps := slices.Clone(name.Items())
	steps[0].Kind = value.GetWord
	return r.path(value.NewBlock(steps...), nil)
}

func (r *Runtime) help(a []Value) (_ Value, err error) {
	v, name := a[0], mold.Brief(a[0])
	switch v.Kind {
	case value.Unset:
		return Value{}, r.write("help WORD describes a value, and help \"text\" lists the words that contain the text.\n" +
			"print system/internal/rebcodes lists the opcodes.\n")
	case value.String:
		return Value{}, r.listWords(v.Text())
	case value.Word, value.Path:
		if v, err = r.peek(v); err != nil {
			return Value{}, err
		}
	}
	var out strings.Builder
	switch {
	case v.Kind == value.Unset:
		return Value{}, r.listWords(name)
	case v.Kind.IsFunction():
		describe(&out, name, v)
	case v.Kind == value.Object:
		fmt.Fprintf(&out, "%s is an object! with:\n", name)
		for _, field := range v.Context().Fields() {
			fmt.Fprintf(&out, "    %-15s %-10s %s\n", field.Name, field.Slot.Kind, mold.Brief(*field.Slot))
		}
	default:
		fmt.Fprintf(&out, "%s is %s: %s\n", name, v.Kind.Phrase(), mold.Brief(v))
	}
	return Value{}, r.write(out.String())
}

// Words returns the names of the library and of the globals that have values, in order.
func (r *Runtime) Words() []string {
	names := append(r.builtinNames(), prelude.Names()...)
	for _, w := range r.globals.Words {
		if w.Slot.Kind != value.Unset {
			names = append(names, w.Symbol.Value())
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (r *Runtime) listWords(part string) error {
	lower := strings.ToLower(part)
	names := slices.DeleteFunc(r.Words(), func(name string) bool { return !strings.Contains(name, lower) })
	if len(names) == 0 {
		return r.write("No word contains " + part + ".\n")
	}
	return r.write(strings.Join(names, "\n") + "\n")
}

// public returns the parameters before /local.
func public(f *value.Func) []value.Param {
	if i := slices.IndexFunc(f.Params, func(p value.Param) bool { return p.Kind == value.Refinement && strings.EqualFold(p.Name, "local") }); i >= 0 {
		return f.Params[:i]
	}
	return f.Params
}

func usage(name string, f *value.Func) string {
	words := []string{name}
	for _, p := range public(f) {
		words = append(words, mold.Brief(value.NewWord(p.Kind, p.Name)))
	}
	return strings.Join(words, " ")
}

func describe(out *strings.Builder, name string, fn Value) {
	f := fn.Func()
	docs := make([]string, len(f.Params)+1) // the function's, then each parameter's
	at := 0
	for _, item := range f.Spec.Items() {
		if item.Kind.IsWord() && item.Kind != value.SetWord {
			at++
		} else if item.Kind == value.String {
			docs[at] += item.Text() + " "
		}
	}
	fmt.Fprintf(out, "USAGE:\n    %s\nDESCRIPTION:\n", usage(name, f))
	if docs[0] != "" {
		fmt.Fprintf(out, "    %s\n", strings.TrimSpace(docs[0]))
	}
	fmt.Fprintf(out, "    %s is %s value.\n", name, strings.TrimSuffix(fn.Kind.Phrase(), "!"))
	for i, p := range public(f) {
		if i == f.Arity() {
			out.WriteString("REFINEMENTS:\n")
		} else if i == 0 {
			out.WriteString("ARGUMENTS:\n")
		}
		types := "any"
		if p.Types != 0 {
			types = strings.ReplaceAll(strings.Join(p.Types.Names(), " "), "!", "")
		}
		line := fmt.Sprintf("%s -- %s(Type: %s)", p.Name, docs[i+1], types)
		if p.Kind == value.Refinement {
			line = strings.TrimSuffix("/"+p.Name+" -- "+docs[i+1], "-- ")
		} else if i > f.Arity() {
			line = "    " + line
		}
		fmt.Fprintf(out, "    %s\n", strings.TrimRight(line, " "))
	}
}

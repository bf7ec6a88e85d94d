package host

import (
	"fmt"
	"io"
	"unicode"

	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
)

func textNatives() []builtin {
	recase := func(change func(rune) rune) nativeFunc {
		return func(r *Runtime, a []Value) (Value, error) {
			if a[0].Kind == value.Char {
				return value.NewChar(change(a[0].Int())), nil
			}
			text, n, err := span(a[0], a[2])
			for i := text.Index(); i < text.Index()+n && err == nil; i++ {
				setUnit(text, i, change(unitAt(text, i)))
				err = r.budget.Poll()
			}
			return a[0], err
		}
	}
	const casing = ` string [any-string! char!] /part "Up to a length or position" range [number! any-string!]`
	return []builtin{
		{"print", `"Writes a value, reduced and formed, and a line end." value [any-type!]`, func(r *Runtime, a []Value) (Value, error) { return r.print(a[0], "\n") }},
		{"prin", `"Writes a value, reduced and formed." value [any-type!]`, func(r *Runtime, a []Value) (Value, error) { return r.print(a[0], "") }},
		{"probe", `"Writes a value as source text, and returns it." value [any-type!]`, func(r *Runtime, a []Value) (Value, error) {
			return a[0], r.writeMolded("", a[0])
		}},
		{"form", `"Returns a value as text for people." value [any-type!]`, func(r *Runtime, a []Value) (Value, error) { return r.text(mold.Form(r.budget, a[0])) }},
		{"mold", `"Returns a value as source text." value [any-type!] /only "Without the outer brackets" /all "So that it loads back exactly" /flat "Without indentation"`,
			func(r *Runtime, a []Value) (Value, error) {
				return r.text(r.mold(a[0], mold.Options{Only: a[1].True(), All: a[2].True(), Flat: a[3].True()}))
			}},
		{"join", `"Returns a copy of a value with others, reduced, after it." value rest`, func(r *Runtime, a []Value) (Value, error) {
			rest, err := r.reduced(a[1])
			if err != nil {
				return Value{}, err
			}
			return r.join(a[0], rest)
		}},
		{"rejoin", `"Reduces a block and joins its values." block [block!]`, func(r *Runtime, a []Value) (Value, error) {
			values, err := r.reduce(a[0])
			if err != nil || values.Len() == 0 {
				return values, err
			}
			return r.join(values.Item(0), values.At(1))
		}},
		{"uppercase", `"Changes letters to capitals."` + casing, recase(unicode.ToUpper)},
		{"lowercase", `"Changes letters to small ones."` + casing, recase(unicode.ToLower)},
		{"trim", `"Removes white space from the ends of a string and of its lines, or none from a block." series [any-string! block!]
			/head "From the head only" /tail "From the tail only" /auto "The first line's indentation, from every line"
			/lines "Make each run one space" /all "Everywhere" /with "These characters, everywhere" chars [char! string!]`, (*Runtime).trim},
		{"to-hex", `"Returns an integer as eight hexadecimal digits." value [integer!]`, func(r *Runtime, a []Value) (Value, error) {
			digits, err := r.text(fmt.Sprintf("%08X", uint32(a[0].Int())), nil)
			return digits.As(value.Issue), err
		}},
		{"dehex", `"Decodes each %XX of a string." value [any-string!]`, func(r *Runtime, a []Value) (Value, error) {
			source, err := r.sourceOf(a[0])
			if err != nil {
				return Value{}, err
			}
			return r.text(r.convertText(source.Text, syntax.Dehex))
		}},
		{"new-line", `"Sets whether an item starts a line when its block is molded." block [any-block!] value
			/all "Every item" /skip "Every so many" size [integer!]`, func(_ *Runtime, a []Value) (Value, error) {
			items := a[0].Items()
			if !a[2].True() && !a[3].True() {
				items = items[:min(len(items), 1)]
			}
			for i := range items {
				items[i].NewLine = a[1].True() == (int64(i)%max(copies(a[4]), 1) == 0) && (a[1].True() || a[3].True())
			}
			return a[0], nil
		}},
		{"new-line?", `"Tells whether an item starts a line." block [any-block!]`, func(_ *Runtime, a []Value) (Value, error) {
			return value.NewLogic(a[0].Len() > 0 && a[0].Items()[0].NewLine), nil
		}},
	}
}

func (r *Runtime) write(text string) error {
	if _, err := io.WriteString(r.options.Out, text); err != nil {
		return accessError("write-error", err)
	}
	return nil
}

// mold returns v as source text, with binaries in the base that the script has chosen.
func (r *Runtime) mold(v Value, o mold.Options) (string, error) {
	setting := value.NewObject(r.library)
	for _, name := range binaryBasePath {
		if setting.Kind != value.Object || setting.Context().Find(name) < 0 {
			return mold.Mold(r.budget, v, o)
		}
		setting = *setting.Context().Words[setting.Context().Find(name)].Slot
	}
	if setting.Kind == value.Integer {
		o.Base = int(setting.Int())
	}
	return mold.Mold(r.budget, v, o)
}

var binaryBasePath = [...]value.Symbol{value.Intern("system"), value.Intern("options"), value.Intern("binary-base")}

func (r *Runtime) writeMolded(label string, v Value) error {
	text, err := r.mold(v, mold.Options{})
	if err != nil {
		return err
	}
	return r.write(label + text + "\n")
}

func (r *Runtime) print(v Value, end string) (Value, error) {
	if v.Kind == value.Error {
		return Value{}, raise(v)
	}
	v, err := r.reduced(v)
	if err != nil {
		return Value{}, err
	}
	text, err := mold.Form(r.budget, v)
	if err != nil {
		return Value{}, err
	}
	return Value{}, r.write(text + end)
}

func (r *Runtime) join(first, rest Value) (joined Value, err error) {
	if first.Kind.IsSeries() {
		joined, err = r.budget.Copy(first, first.Len())
	} else {
		joined, err = r.text(mold.Form(r.budget, first))
	}
	if err == nil {
		_, err = r.insert([]Value{joined.At(joined.Len()), rest, none, none, none, none, none})
	}
	return joined, err
}

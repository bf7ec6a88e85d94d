// Package mold turns values into text: as source that loads back, or formed for
// people to read.
package mold

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
)

// Options are the refinements of mold.
type Options struct {
	All  bool // use #[...] where plain text would not load back as the same value
	Only bool // leave out the outer block's brackets
	Flat bool // no indentation
	Base int  // of binaries: 2 or 64, and otherwise 16
}

// Mold returns v as source text. A block or object that contains itself shows
// as ... where it recurs.
func Mold(b *value.Budget, v value.Value, o Options) (string, error) {
	w := writer{Options: o, budget: b}
	if o.Only && v.Kind == value.Block {
		w.within(v.Values(), func() { w.lines(v.Items(), false) })
	} else {
		w.mold(v)
	}
	return w.result()
}

// Form returns v without its brackets, quotes and marks.
func Form(b *value.Budget, v value.Value) (string, error) {
	w := writer{budget: b}
	w.form(v)
	return w.result()
}

// Brief returns the start of v's source text on one line, for a message.
func Brief(v value.Value) string { return Clip(v, 60) }

// Clip is Brief with room for the given number of bytes.
func Clip(v value.Value, room int) string {
	w := writer{Options: Options{Flat: true}, budget: value.NewBudget(value.Limits{}), room: room}
	w.mold(v)
	text := strings.ReplaceAll(w.out.String(), "\n", " ")
	if w.stopped() {
		return strings.ToValidUTF8(text[:min(room, len(text))], "") + "..."
	}
	return text
}

type writer struct {
	Options
	out      strings.Builder
	budget   *value.Budget
	afforded int
	room     int // stop after this many bytes, unless zero
	indent   int
	open     []any // the storage and contexts that are being written
	err      error
}

func (w *writer) result() (string, error) {
	if w.err != nil {
		return "", w.err
	}
	return w.out.String(), nil
}

// stopped polls the budget, and reports whether writing more is pointless.
func (w *writer) stopped() bool {
	const longest = 1 << 28
	if w.err == nil {
		w.err = w.budget.Poll()
	}
	if size := w.out.Len(); w.err == nil && size > w.afforded {
		w.afforded = size + size/4 + 4096
		w.err = w.budget.Afford(2 * int64(w.afforded)) // growing holds two copies for a moment
		if w.err == nil && size > longest {
			w.err = value.Errorf(value.ScriptError, "size-limit", "the text would be over %d MiB", longest>>20).Mend("mold a part at a time")
		}
	}
	return w.err != nil || w.room > 0 && w.out.Len() > w.room
}

func (w *writer) write(parts ...string) {
	for _, part := range parts {
		w.out.WriteString(part)
	}
}

func (w *writer) newLine() {
	w.write("\n")
	if !w.Flat {
		w.write(strings.Repeat("    ", w.indent))
	}
}

// within runs write unless that would recur without end.
func (w *writer) within(container any, write func()) {
	switch {
	case slices.Contains(w.open, container):
		w.write("...")
	case len(w.open) >= syntax.MaxNesting:
		w.err = value.TooDeep(syntax.MaxNesting)
	default:
		w.open = append(w.open, container)
		write()
		w.open = w.open[:len(w.open)-1]
	}
}

func (w *writer) form(v value.Value) {
	switch {
	case v.Kind == value.Unset:
	case v.Kind == value.Char:
		w.out.WriteRune(v.Int())
	case v.Kind == value.Datatype:
		w.write(strings.TrimSuffix(v.TypeName(), "!"))
	case v.Kind == value.Error:
		w.write(v.Fault().Message)
	case v.Kind == value.Object:
		w.within(v.Context(), func() { w.formFields(v.Context()) })
	case v.Kind.IsWord():
		w.write(v.Word().Name)
	case v.Kind.IsText() && v.Kind != value.Tag:
		w.chars(v.Chars())
	case v.Kind == value.Vector:
		w.each(v, " ", w.form)
	case v.Kind.IsBlock() && !v.Kind.IsPath():
		w.within(v.Values(), func() { w.each(v, " ", w.form) })
	default:
		w.mold(v)
	}
}

func (w *writer) each(series value.Value, separator string, write func(value.Value)) {
	for i := 0; i < series.Len() && !w.stopped(); i++ {
		if i > 0 {
			w.write(separator)
		}
		write(series.Item(series.Index() + i))
	}
}

func (w *writer) chars(chars []rune) {
	for _, c := range chars {
		if w.stopped() {
			return
		}
		w.out.WriteRune(c)
	}
}

func (w *writer) mold(v value.Value) {
	switch {
	case w.stopped():
	case v.Kind.IsSeries():
		w.series(v)
	case v.Kind.IsWord():
		marks := wordMarks[v.Kind-value.Word]
		w.write(marks[0], v.Word().Name, marks[1])
	case v.Kind.IsFunction():
		w.function(v)
	case v.Kind == value.Object:
		w.made(v.Kind, func() { w.object(v.Context()) })
	case v.Kind == value.Error:
		w.made(v.Kind, func() { w.quoted([]rune(v.Fault().Message)) })
	case v.Kind == value.Bitset:
		w.made(v.Kind, func() { w.binary(v.Bytes().Items) })
	case v.Kind == value.Char:
		w.write(`#"`)
		w.escaped(v.Int(), v.Int() == '"')
		w.write(`"`)
	case w.All && v.Kind == value.Datatype:
		w.write("#[datatype! ", v.TypeName(), "]")
	case w.All && v.Kind == value.Unset:
		w.write("#[unset!]")
	case w.All && v.Kind <= value.Logic:
		w.write("#[", scalar(v, true), "]")
	default:
		w.write(scalar(v, w.All))
	}
}

var wordMarks = [...][2]string{{"", ""}, {"", ":"}, {":", ""}, {"'", ""}, {"/", ""}}

// made writes a value that has no literal form.
func (w *writer) made(k value.Kind, spec func()) {
	if w.All {
		w.write("#[", k.String(), " ")
		defer w.write("]")
	} else {
		w.write("make ", k.String(), " ")
	}
	spec()
}

func (w *writer) function(v value.Value) {
	f := v.Func()
	switch {
	case f.Context == nil && w.All:
		w.write("#[", v.Kind.String(), " ", f.Name, "]")
		return
	case f.Context == nil:
		w.write(strings.TrimSuffix(v.Kind.String(), "!"))
		return
	case w.All:
		w.write("#[", v.Kind.String(), " ")
		defer w.write("]")
	case v.Kind == value.Rebcode:
		w.write("rebcode ")
	default:
		w.write("func ")
	}
	w.mold(f.Spec)
	w.mold(f.Body)
}

func (w *writer) object(c *value.Context) {
	w.write("[")
	w.within(c, func() {
		w.indent++
		for _, field := range c.Fields() {
			w.newLine()
			w.write(field.Name, ": ")
			if k := field.Slot.Kind; !w.All && (k == value.Word || k == value.Path) {
				w.write("'")
			}
			if w.mold(*field.Slot); w.stopped() {
				break
			}
		}
		w.indent--
		w.newLine()
	})
	w.write("]")
}

func (w *writer) formFields(c *value.Context) {
	for i, field := range c.Fields() {
		if i > 0 {
			w.write("\n")
		}
		w.write(field.Name, ": ")
		w.mold(*field.Slot)
	}
}

// lines writes a block's items, keeping their line breaks.
func (w *writer) lines(items []value.Value, bracketed bool) {
	outer, indented := w.indent, false
	for i, item := range items {
		switch {
		case w.stopped():
			return
		case item.NewLine && (bracketed || i > 0):
			if bracketed {
				w.indent, indented = outer+1, indented || i == 0
			}
			w.newLine()
		case i > 0:
			w.write(" ")
		}
		w.mold(item)
	}
	if w.indent = outer; indented {
		w.newLine()
	}
}

// escaped writes a character of a string, with a caret if it is not printable
// or if it would end the string.
func (w *writer) escaped(c rune, closes bool) {
	switch {
	case closes || c == '^':
		w.write("^", string(c))
	case c == '\n':
		w.write("^/")
	case c == '\t':
		w.write("^-")
	case c == 0x7F:
		w.write("^~")
	case c == 0x1E || 0x80 <= c && c < 0xA0 || c == '\uFEFF':
		w.write("^(", hexadecimal(c), ")")
	case 0 <= c && c < ' ':
		w.write("^", string(c+'@'))
	case !utf8.ValidRune(c):
		w.out.WriteRune(utf8.RuneError)
	default:
		w.out.WriteRune(c)
	}
}

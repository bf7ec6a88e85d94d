package host

import (
	"fmt"
	"image"
	"strings"
	"unicode"

	"github.com/rcimg/rcimg/internal/prelude"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
)

// Error is a fault in a script, as its author should see it. It converts to
// rebcode.Error, so the two have the same fields.
type Error struct {
	File         string       // empty if the error has no place
	Line, Column int          // from 1; a column counts characters
	Source       string       // the text of that line
	Kind         string       // syntax, script, math, access, user, throw, internal or limit
	ID           string       // the error's name, such as "zero-divide" or "max-steps"
	Message      string       // what went wrong
	Remedy       string       // how to mend it; may be empty
	Pixel        *image.Point // the pixel being computed, or nil
	Trace        []Call       // the calls under way, innermost first
	Omitted      int          // outer calls left out of Trace
	Err          error        // the Go error behind it, or nil
}

// Call is a function, and the place that called it.
type Call = struct {
	Function     string
	File         string // empty if Go called it
	Line, Column int
}

// Error returns the whole report: place, message, source line with a caret,
// mend and trace.
func (e *Error) Error() string {
	var out strings.Builder
	if e.File != "" {
		fmt.Fprintf(&out, "%s:%d:%d: ", e.File, e.Line, e.Column)
	}
	out.WriteString(printable(e.Message))
	if e.Pixel != nil {
		fmt.Fprintf(&out, ", at pixel %d,%d", e.Pixel.X, e.Pixel.Y)
	}
	if strings.TrimSpace(e.Source) != "" {
		line, caret := excerpt(e.Source, e.Column)
		fmt.Fprintf(&out, "\n    %s\n    %s", line, caret)
	}
	if e.Remedy != "" {
		fmt.Fprintf(&out, "\n  mend: %s", printable(e.Remedy))
	}
	for _, call := range e.Trace {
		fmt.Fprintf(&out, "\n  in %s", call.Function)
		if call.File != "" {
			fmt.Fprintf(&out, ", called at %s:%d:%d", call.File, call.Line, call.Column)
		}
	}
	if e.Omitted > 0 {
		fmt.Fprintf(&out, "\n  and %d more calls", e.Omitted)
	}
	return out.String()
}

// Unwrap returns the Go error behind this one, such as context.Canceled.
func (e *Error) Unwrap() error { return e.Err }

// excerpt returns the part of a line around a column, and a caret under it.
func excerpt(line string, column int) (text, caret string) {
	const reach = 80
	chars := []rune(line)
	at := min(max(column-1, 0), len(chars))
	before, after := string(chars[max(at-reach, 0):at]), string(chars[at:min(at+reach, len(chars))])
	if at > reach {
		before = "..." + before
	}
	if at+reach < len(chars) {
		after += "..."
	}
	before = strings.TrimLeft(before, " \t")
	indent := strings.Map(func(c rune) rune {
		if c == '\t' {
			return c
		}
		return ' '
	}, before)
	return printable(before + after), indent + "^"
}

// printable keeps a script's text from steering a terminal.
func printable(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) && c != '\t' && c != '\n' {
			return unicode.ReplacementChar
		}
		return c
	}, text)
}

// Exit is the error by which quit and halt end a run.
type Exit struct{ Status int }

func (e *Exit) Error() string { return fmt.Sprintf("the script quit with status %d", e.Status) }

// Explain turns a fault into an *Error. Errors of other kinds stay as they are.
func (r *Runtime) Explain(err error) error {
	if s, ok := err.(*signal); ok {
		err = s.stray()
	}
	f := value.AsFault(err)
	if f == nil {
		return err
	}
	place := r.Place(f.Pos)
	e := &Error{
		File: place.File, Line: place.Line, Column: place.Column, Source: place.Text,
		Kind: string(f.Category), ID: f.ID, Message: clip(f.Message), Remedy: clip(f.Remedy), Omitted: f.Omitted, Err: f.Cause,
	}
	if f.Pixel != nil {
		e.Pixel = &image.Point{X: f.Pixel[0], Y: f.Pixel[1]}
	}
	for _, call := range f.Trace {
		place := r.Place(call.Pos)
		if call.Name == "" {
			call.Name = "a function"
		}
		e.Trace = append(e.Trace, Call{Function: clip(call.Name), File: place.File, Line: place.Line, Column: place.Column})
	}
	// Searching is slow, so it waits until no try has caught the error.
	if f.ID == "no-value" && len(f.Args) > 0 && f.Args[0].Kind.IsWord() {
		if near := r.nearestWord(f.Args[0].Word()); near != "" {
			e.Remedy = "did you mean " + near + "?"
		}
	}
	return e
}

// clip drops the middle of a text that a huge word or string has swollen.
func clip(text string) string {
	const end = 1000
	if len(text) <= 2*end {
		return text
	}
	return strings.ToValidUTF8(text[:end]+"..."+text[len(text)-end:], "")
}

// Incomplete reports whether err says that a text ended inside a block or string.
func Incomplete(err error) bool {
	e, ok := err.(*Error)
	return ok && e.Kind == string(value.SyntaxError) && e.ID == syntax.Unclosed
}

// nearestWord prefers globals with values, then the library, then any word that
// the script mentions, since that may be a local.
func (r *Runtime) nearestWord(word *value.Binding) string {
	const most = 5000
	var set, unset []string
	for _, w := range r.globals.Words[:min(most, len(r.globals.Words))] {
		if w.Slot.Kind != value.Unset {
			set = append(set, w.Name)
		} else {
			unset = append(unset, w.Name)
		}
	}
	return value.Nearest(word.Name, func(yield func(string) bool) {
		for _, names := range [][]string{set, r.builtinNames(), prelude.Names(), unset} {
			for _, name := range names {
				if !strings.EqualFold(name, word.Name) && !yield(name) {
					return
				}
			}
		}
	})
}

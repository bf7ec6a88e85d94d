// Package formula translates two small languages, one infix and one postfix,
// into kernel files. Both parsers build the same expressions for one generator,
// which writes plain rebcode and leaves optimising to the compiler.
package formula

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Limits on a formula.
const (
	maxLength  = 64 << 10 // bytes
	maxNesting = 100
)

// Options say what a formula may refer to.
type Options struct {
	// Constants are numbers by name, as the user typed them. Those that the
	// formula uses become the kernel's parameters.
	Constants map[string]string
	// Inputs is the number of images there will be; 0 if that is not known.
	Inputs int
}

// Error is a mistake in a formula.
type Error struct {
	Line, Column int // from 1; Column counts characters
	Source       string
	Message      string
	Remedy       string
}

func (e *Error) Error() string { return fmt.Sprintf("%d:%d: %s", e.Line, e.Column, e.Message) }

// Infix returns the kernel file for assignments with C's operators.
func Infix(text string, o Options) (string, error) { return translate(text, o, compileInfix) }

// Postfix returns the kernel file for a program in the manner of Forth.
func Postfix(text string, o Options) (string, error) { return translate(text, o, compilePostfix) }

// token is a piece of a formula and its offset in bytes.
type token struct {
	text string
	at   int
}

// mistake unwinds a parser to translate.
type mistake struct {
	at              int
	message, remedy string
}

func (t token) fail(remedy, format string, args ...any) {
	panic(mistake{t.at, fmt.Sprintf(format, args...), remedy})
}

func translate(text string, o Options, compile func(*generator, string)) (kernel string, err error) {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\uFEFF", "").Replace(text)
	defer func() {
		switch m := recover().(type) {
		case nil:
		case mistake:
			err = m.locate(text)
		default:
			panic(m)
		}
	}()
	if len(text) > maxLength {
		token{}.fail("write it as a kernel file", "the formula is longer than %d bytes", maxLength)
	}
	g := newGenerator(o)
	compile(g, text)
	return g.kernel(), nil
}

func (m mistake) locate(text string) *Error {
	start := strings.LastIndexByte(text[:m.at], '\n') + 1
	source, _, _ := strings.Cut(text[start:], "\n")
	return &Error{
		Line:    1 + strings.Count(text[:start], "\n"),
		Column:  1 + utf8.RuneCountInString(text[start:m.at]),
		Source:  source,
		Message: m.message,
		Remedy:  m.remedy,
	}
}

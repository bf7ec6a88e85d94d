// Package syntax turns Rebol text into values that know where they were written.
package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rcimg/rcimg/internal/value"
)

// Limits on what is loaded.
const (
	MaxSource  = 16 << 20 // bytes in one text
	MaxNesting = 1000     // blocks within blocks
	maxToken   = 64 << 10 // bytes in a value that has no brackets or quotes
)

// CheckSize refuses a text that is too long to load.
func CheckSize(size int64) error {
	if size > MaxSource {
		return value.Errorf(value.LimitError, "source-size", "a source of %d bytes is over the limit of %d MiB", size, MaxSource>>20).
			Mend("split it, or keep data in a file and read it with read/binary")
	}
	return nil
}

// Scanner reads the values of one source, in order. Words come out unbound.
type Scanner struct {
	// Construct makes the value that #[...] stands for, given the items between
	// the brackets. If it is nil, such forms are errors.
	Construct func(items []value.Value) (value.Value, error)

	text     string
	base     value.Pos
	at       int
	depth    int
	embedded bool // the script sits in brackets, and ends at the closing one
	budget   *value.Budget
	words    map[string]value.Value
}

// NewScanner returns a scanner at the start of src.
func NewScanner(src *Source, b *value.Budget) *Scanner {
	return &Scanner{text: src.Text, base: src.Base, budget: b, words: map[string]value.Value{}}
}

// Offset returns the number of bytes that have been read.
func (s *Scanner) Offset() int { return s.at }

// Header moves past the REBOL [...] header and whatever precedes it, and returns
// the header's block. Without one it returns unset, and skips only a #! line.
func (s *Scanner) Header() (value.Value, error) {
	start := 0
	for line := range strings.Lines(s.text) {
		if err := s.budget.Poll(); err != nil {
			return value.Value{}, err
		}
		rest, bracket := strings.CutPrefix(strings.TrimLeftFunc(line, isSpace), "[")
		rest = strings.TrimLeftFunc(rest, isSpace)
		start += len(line)
		if len(rest) >= 5 && strings.EqualFold(rest[:5], "rebol") {
			s.at = start - len(rest) + 5
			if s.skipSpace(); s.peek() == '[' {
				s.embedded = bracket
				return s.value()
			}
		}
	}
	s.at = 0
	if strings.HasPrefix(s.text, "#!") {
		s.skipLine()
	}
	return value.Value{}, nil
}

// All returns the remaining values as a block.
func (s *Scanner) All() (value.Value, error) {
	pos := s.pos(s.at)
	block, err := s.items(value.Block)
	if err == nil && s.at < len(s.text) && !s.embedded {
		err = s.unopened()
	}
	block.Pos = pos
	return block, err
}

// Next returns the next value, or unset at the end of the text.
func (s *Scanner) Next() (value.Value, error) {
	if s.skipSpace(); s.at == len(s.text) {
		return value.Value{}, nil
	}
	return s.value()
}

// items reads up to a closing bracket or the end.
func (s *Scanner) items(k value.Kind) (value.Value, error) {
	block := value.NewBlock().As(k)
	if err := s.budget.Adopt(block); err != nil {
		return block, err
	}
	for list := block.Values(); ; {
		newLine := s.skipSpace()
		if c := s.peek(); s.at == len(s.text) || c == ']' || c == ')' {
			return block, nil
		}
		v, err := s.value()
		if err == nil {
			err = s.budget.Grow(block, 1)
		}
		if err != nil {
			return block, err
		}
		v.NewLine = newLine
		list.Items = append(list.Items, v)
	}
}

func (s *Scanner) nested(k value.Kind, start int) (value.Value, error) {
	opener, closer := s.text[start:s.at+1], byte(']')
	if k == value.Paren {
		closer = ')'
	}
	if s.depth++; s.depth > MaxNesting {
		return value.Value{}, s.errorAt(start, "nesting", "blocks are nested more than %d deep", MaxNesting).Mend("flatten them")
	}
	s.at++
	block, err := s.items(k)
	switch {
	case err != nil:
		return block, err
	case s.at == len(s.text):
		return block, s.errorAt(start, Unclosed, "this %s is never closed", opener).Mend("add the missing %c", closer)
	case s.peek() != closer:
		line := 1 + strings.Count(s.text[:s.at], "\n")
		return block, s.errorAt(start, "invalid", "this %s is closed by %c on line %d", opener, s.peek(), line).Mend("add the missing %c", closer)
	}
	s.at++
	s.depth--
	return block, nil
}

// Unclosed is the ID of the fault for a text that more lines could complete.
const Unclosed = "missing"

func (s *Scanner) unopened() error {
	return s.errorAt(s.at, "invalid", "this %c closes nothing", s.peek()).Mend("remove it, or add the bracket that it should close")
}

func (s *Scanner) value() (value.Value, error) {
	start := s.at
	if err := s.budget.Poll(); err != nil {
		return value.Value{}, err
	}
	if len(s.text)-s.at >= maxToken && s.peek() != '<' && len(s.token()) == maxToken {
		return value.Value{}, s.errorAt(start, "invalid", "this value runs on for %d KiB without a space", maxToken>>10).Mend("put long text in {braces}")
	}
	v, err := s.unplaced()
	if err == nil && v.Kind.IsSeries() && !v.Kind.IsBlock() {
		err = s.budget.Adopt(v)
	}
	if f := value.AsFault(err); f != nil {
		f.At(s.pos(start))
	}
	v.Pos = s.pos(start)
	return v, err
}

func (s *Scanner) unplaced() (value.Value, error) {
	switch s.peek() {
	case '[':
		return s.nested(value.Block, s.at)
	case '(':
		return s.nested(value.Paren, s.at)
	case ']', ')', '}':
		return value.Value{}, s.unopened()
	case '"', '{':
		return s.quoted(value.String)
	case '#':
		return s.hashed()
	case '%':
		return s.file()
	}
	return s.plain()
}

// hashed reads the forms that begin with #.
func (s *Scanner) hashed() (value.Value, error) {
	start := s.at
	s.at++
	switch s.peek() {
	case '"':
		text, err := s.quoted(value.String)
		if err != nil {
			return text, err
		}
		if text.Len() != 1 {
			return text, s.invalid(start, "char!", `put one character between the quotes, as in #"a"`)
		}
		return text.Item(0), nil
	case '{':
		return s.binary(start, 16)
	case '[':
		form, err := s.nested(value.Block, start)
		if err != nil {
			return form, err
		}
		if s.Construct == nil {
			return form, s.invalid(start, "value", "write the value plainly")
		}
		return s.Construct(form.Items())
	}
	return value.NewString(s.take(s.token())).As(value.Issue), nil
}

// skipSpace moves past white space and comments, and reports a line end among them.
func (s *Scanner) skipSpace() (newLine bool) {
	for s.at < len(s.text) {
		c, size := utf8.DecodeRuneInString(s.text[s.at:])
		switch {
		case c == ';':
			s.skipLine()
		case isSpace(c):
			newLine = newLine || c == '\n'
			s.at += size
		default:
			return newLine
		}
	}
	return newLine
}

func (s *Scanner) skipLine() {
	line, _, _ := strings.Cut(s.text[s.at:], "\n")
	s.at += len(line)
}

// isSpace includes what editors leave unseen: a stray byte-order mark, a
// zero-width space, and the Ctrl-Z that ends a DOS file.
func isSpace(c rune) bool {
	return unicode.IsSpace(c) || c == byteOrderMark || c == '\u200B' || c == 0x1A
}

func isDelimiter(c rune) bool {
	switch c {
	case '[', ']', '(', ')', '{', '}', '"', ';':
		return true
	}
	return (c <= ' ' || c >= utf8.RuneSelf) && isSpace(c)
}

// token returns the text up to the next delimiter.
func (s *Scanner) token() string { return s.upTo(isDelimiter) }

func (s *Scanner) upTo(stop func(rune) bool) string {
	rest := s.text[s.at:min(s.at+maxToken, len(s.text))]
	if end := strings.IndexFunc(rest, stop); end >= 0 {
		return rest[:end]
	}
	return rest
}

func (s *Scanner) take(token string) string {
	s.at += len(token)
	return token
}

func (s *Scanner) peek() byte {
	if s.at < len(s.text) {
		return s.text[s.at]
	}
	return 0
}

func (s *Scanner) pos(offset int) value.Pos {
	if s.base == 0 {
		return 0
	}
	return s.base + value.Pos(offset)
}

func (s *Scanner) errorAt(offset int, id, format string, args ...any) *value.Fault {
	return value.Errorf(value.SyntaxError, id, format, args...).At(s.pos(offset))
}

// invalid complains of the text from start to the scanner's place.
func (s *Scanner) invalid(start int, what, mend string) error {
	return s.errorAt(start, "invalid", "%.40s is not a valid %s", s.text[start:s.at], what).Mend("%s", mend)
}

package syntax

import (
	"encoding/base64"
	"encoding/hex"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rcimg/rcimg/internal/value"
)

// quoted reads text in quotes, which ends with its line, or in braces, which nest.
func (s *Scanner) quoted(k value.Kind) (value.Value, error) {
	start, braces := s.at, s.peek() == '{'
	var chars []rune
	s.at++
	for depth := 1; s.at < len(s.text); {
		c, size := utf8.DecodeRuneInString(s.text[s.at:])
		s.at += size
		err := s.budget.Poll()
		switch {
		case c == '^' && s.at < len(s.text):
			c, err = s.escape()
		case braces && c == '{':
			depth++
		case braces && c == '}', !braces && c == '"':
			if depth--; depth == 0 {
				return value.NewText(k, chars), nil
			}
		case !braces && c == '\n':
			s.at = len(s.text)
		}
		if err != nil {
			return value.Value{}, err
		}
		chars = append(chars, c)
	}
	if braces {
		return value.Value{}, s.errorAt(start, Unclosed, "this { is never closed").Mend("add the missing }")
	}
	return value.Value{}, s.errorAt(start, "invalid", "this string is not closed on its line").
		Mend(`add the missing ", or put text of several lines in {braces}`)
}

var characterNames = map[string]rune{
	"null": 0, "back": '\b', "tab": '\t', "line": '\n', "page": '\f', "esc": 0x1B, "escape": 0x1B, "del": 0x7F,
}

// escape reads what follows a caret.
func (s *Scanner) escape() (rune, error) {
	start := s.at - 1
	c, size := utf8.DecodeRuneInString(s.text[s.at:])
	s.at += size
	switch {
	case c == '/':
		return '\n', nil
	case c == '-':
		return '\t', nil
	case c == '~':
		return 0x7F, nil
	case c == '!':
		return 0x1E, nil
	case '@' <= c && c <= '_' && c != '^', 'a' <= c && c <= 'z':
		return c & 0x1F, nil
	case c != '(':
		return c, nil
	}
	name := strings.ToLower(s.take(s.token()))
	c, named := characterNames[name]
	if code, err := strconv.ParseUint(name, 16, 21); err == nil {
		c, named = rune(code), utf8.ValidRune(rune(code))
	}
	if !named || s.peek() != ')' {
		return 0, s.invalid(start, "escape", "write a code in hexadecimal, as in ^(1F), or ^^ for a caret")
	}
	s.at++
	return c, nil
}

func (s *Scanner) file() (value.Value, error) {
	s.at++
	if s.peek() == '"' {
		return s.quoted(value.File)
	}
	name := strings.ReplaceAll(s.take(s.token()), `\`, "/")
	return value.NewString(Dehex(name)).As(value.File), nil
}

// tag reads from < to the first > outside quotes.
func (s *Scanner) tag() (value.Value, error) {
	start, inQuotes := s.at, false
	for s.at++; s.at < len(s.text); s.at++ {
		if c := s.peek(); c == '"' {
			inQuotes = !inQuotes
		} else if c == '>' && !inQuotes {
			s.at++
			return value.NewString(s.text[start+1 : s.at-1]).As(value.Tag), nil
		}
	}
	return value.Value{}, s.errorAt(start, "invalid", "this tag is never closed").Mend("add the missing >, or put a space after < to compare")
}

// binary reads the braces of a binary!.
func (s *Scanner) binary(start, base int) (value.Value, error) {
	var digits strings.Builder
	for s.at++; ; {
		s.skipSpace()
		part := s.take(s.token())
		if part == "" {
			break
		}
		if err := s.budget.Poll(); err != nil {
			return value.Value{}, err
		}
		digits.WriteString(part)
	}
	if s.at == len(s.text) {
		return value.Value{}, s.errorAt(start, Unclosed, "this binary is never closed").Mend("add the missing }")
	}
	data, err := DebaseUnder(s.budget, digits.String(), base)
	if err != nil {
		return value.Value{}, err
	}
	if data.Kind == value.None || s.peek() != '}' {
		return value.Value{}, s.errorAt(start, "invalid", "this binary is not whole bytes in base %d", base).
			Mend("check its digits and its closing }, as in #{00FF}")
	}
	s.at++
	return data, nil
}

// DebaseUnder is Debase under a budget's cancellation. It returns a binary!, or none.
func DebaseUnder(b *value.Budget, text string, base int) (value.Value, error) {
	return value.Await(b, 4*int64(len(text)), func() value.Value {
		if data, ok := Debase(text, base); ok {
			return value.NewBinary(data)
		}
		return value.NewNone()
	})
}

// Debase decodes digits in base 2, 16 or 64, skipping white space.
func Debase(text string, base int) (data []byte, ok bool) {
	text = strings.Map(func(c rune) rune {
		if isSpace(c) {
			return -1
		}
		return c
	}, text)
	var err error
	switch base {
	case 16:
		data, err = hex.DecodeString(text)
	case 64:
		data, err = base64.RawStdEncoding.DecodeString(strings.TrimRight(text, "="))
	case 2:
		for ; len(text) >= 8 && err == nil; text = text[8:] {
			var n uint64
			n, err = strconv.ParseUint(text[:8], 2, 8)
			data = append(data, byte(n))
		}
		return data, err == nil && text == ""
	default:
		return nil, false
	}
	return data, err == nil
}

// Dehex replaces each %XX by its byte. Bytes that are not UTF-8 stand for the
// characters with their codes.
func Dehex(text string) string {
	if !strings.Contains(text, "%") {
		return text
	}
	var data []byte
	for i := 0; i < len(text); i++ {
		c := text[i]
		if c == '%' && i+2 < len(text) {
			if n, err := strconv.ParseUint(text[i+1:i+3], 16, 8); err == nil {
				c, i = byte(n), i+2
			}
		}
		data = append(data, c)
	}
	var out strings.Builder
	for len(data) > 0 {
		c, size := utf8.DecodeRune(data)
		if size == 1 {
			c = rune(data[0])
		}
		out.WriteRune(c)
		data = data[size:]
	}
	return out.String()
}

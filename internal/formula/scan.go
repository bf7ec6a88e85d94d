package formula

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

func isLetter(c byte) bool { return c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// nameLength returns the length of the name that text starts with, if any.
func nameLength(text string) (n int) {
	for n < len(text) && (isLetter(text[n]) || n > 0 && isDigit(text[n])) {
		n++
	}
	return n
}

func isName(text string) bool { return text != "" && nameLength(text) == len(text) }

// numberLength takes in any letters that follow, so that 2x is one bad number.
func numberLength(text string) (n int) {
	for ; n < len(text); n++ {
		c := text[n]
		exponentSign := (c == '+' || c == '-') && text[n-1]|0x20 == 'e' && !strings.HasPrefix(text, "0x")
		if !isDigit(c) && !isLetter(c) && c != '.' && !exponentSign {
			break
		}
	}
	return n
}

func lineLength(text string) int {
	line, _, _ := strings.Cut(text, "\n")
	return len(line)
}

// scanInfix splits an infix formula. Line ends outside parentheses are tokens,
// and an empty token ends the list.
func scanInfix(text string) (tokens []token) {
	depth := 0
	for at := 0; at < len(text); {
		rest := text[at:]
		c, n := utf8.DecodeRuneInString(rest)
		switch {
		case c == '#' || strings.HasPrefix(rest, "//"):
			at += lineLength(rest)
			continue
		case unicode.IsSpace(c) && (c != '\n' || depth > 0):
			at += n
			continue
		case c == '(':
			depth++
		case c == ')':
			depth--
		case isDigit(rest[0]) || c == '.':
			n = numberLength(rest)
		case strings.HasPrefix(rest, "log-e(") || strings.HasPrefix(rest, "log-10("):
			n = strings.IndexByte(rest, '(')
		case isLetter(rest[0]):
			n = nameLength(rest)
		case len(rest) > 1 && c != ' ' && rest[1] != ' ' && strings.Contains("== != <= >= && || << >> ** += -= *= /= %=", rest[:2]):
			n = 2
		}
		tokens = append(tokens, token{rest[:n], at})
		at += n
	}
	return append(tokens, token{"", len(strings.TrimRightFunc(text, unicode.IsSpace))})
}

// scanPostfix splits a postfix program into lower-case words, dropping comments.
// An empty token ends the list.
func scanPostfix(text string) (tokens []token) {
	lineStart := true
	for at := 0; at < len(text); {
		rest := text[at:]
		c, n := utf8.DecodeRuneInString(rest)
		switch {
		case unicode.IsSpace(c):
			lineStart = lineStart || c == '\n'
			at += n
			continue
		case c == '\\' || c == '%' && lineStart: // elsewhere % is the remainder
			n = lineLength(rest)
		case c == '(':
			end := ")"
			if strings.HasPrefix(rest, "(%") {
				end = "%)"
			}
			if n = strings.Index(rest, end) + len(end); n < len(end) {
				token{at: at}.fail("close it with "+end, "this comment does not end")
			}
		default:
			if n = strings.IndexFunc(rest, unicode.IsSpace); n < 0 {
				n = len(rest)
			}
			word := strings.ToLower(rest[:n])
			if last := len(word) - 1; isName(word[:last]) && (word[last] == '!' || word[last] == '@') && word != "r@" {
				tokens = append(tokens, token{word[:last], at}, token{word[last:], at + n - 1})
			} else {
				tokens = append(tokens, token{word, at})
			}
		}
		lineStart = false
		at += n
	}
	return append(tokens, token{"", len(strings.TrimRightFunc(text, unicode.IsSpace))})
}

// cursor walks over tokens and stays on the empty one at their end.
type cursor struct {
	tokens []token
	index  int
	depth  int
}

func (c *cursor) peek(ahead int) token { return c.tokens[min(c.index+ahead, len(c.tokens)-1)] }

func (c *cursor) next() token {
	t := c.peek(0)
	c.index = min(c.index+1, len(c.tokens)-1)
	return t
}

func (c *cursor) accept(text string) bool {
	if c.peek(0).text != text {
		return false
	}
	c.next()
	return true
}

// descend counts a level of nesting until the returned function is called.
func (c *cursor) descend(t token) func() {
	if c.depth++; c.depth > maxNesting {
		t.fail("keep parts of it in variables", "the formula nests more than %d deep", maxNesting)
	}
	return func() { c.depth-- }
}

// describe names a token in a message.
func (t token) describe() string {
	switch t.text {
	case "":
		return "the end of the formula"
	case "\n":
		return "the end of the line"
	}
	return "'" + t.text + "'"
}

package syntax

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/rcimg/rcimg/internal/value"
)

// plain reads the forms that no bracket or mark announces.
func (s *Scanner) plain() (value.Value, error) {
	start, token := s.at, s.token()
	if k, name := unmark(token); isOperator(name) {
		s.take(token)
		return s.word(k, name)
	}
	if token[0] == '<' {
		return s.tag()
	}
	if token[0] == '/' {
		s.at++
		return s.checkedWord(start, value.Refinement, s.take(s.segment()))
	}
	if base, ok := strings.CutSuffix(token, "#"); ok && strings.HasPrefix(s.text[start+len(token):], "{") {
		if n, err := strconv.Atoi(base); err == nil {
			s.take(token)
			return s.binary(start, n)
		}
	}
	if mark := strings.IndexAny(token, ":@/"); mark > 0 && token[0] != '\'' {
		if token[mark] == '@' {
			return value.NewString(Dehex(s.take(token))).As(value.Email), nil
		}
		if token[mark] == ':' && mark < len(token)-1 && !isNumeric(token) {
			return value.NewString(Dehex(s.take(token))).As(value.URL), nil
		}
	}
	if isNumeric(token) {
		return s.number(s.upTo(func(c rune) bool { return c == '<' || isDelimiter(c) }))
	}
	return s.wordOrPath()
}

func (s *Scanner) number(token string) (value.Value, error) {
	start := s.at
	v, ok := Scalar(s.take(token))
	if !ok {
		return v, s.invalid(start, "number, pair, tuple, time or date", "check its digits, and put spaces around operators")
	}
	return v, nil
}

// unmark splits a word's spelling into its kind and its name.
func unmark(token string) (value.Kind, string) {
	if name, ok := strings.CutPrefix(token, "'"); ok {
		return value.LitWord, name
	}
	if name, ok := strings.CutPrefix(token, ":"); ok {
		return value.GetWord, name
	}
	if name, ok := strings.CutSuffix(token, ":"); ok {
		return value.SetWord, name
	}
	return value.Word, token
}

// isOperator reports whether name is one of the words that hold slashes or
// begin as a tag does.
func isOperator(name string) bool {
	if name == "" {
		return false
	}
	return strings.Trim(name, "/") == "" || strings.Contains(name, "<") && strings.Trim(name, "<>=-") == ""
}

// IsWord reports whether name loads as a word.
func IsWord(name string) bool {
	if isOperator(name) {
		return true
	}
	return name != "" && name[0] != '\'' && !isNumeric(name) && !strings.ContainsFunc(name, func(c rune) bool {
		return isDelimiter(c) || unicode.IsControl(c) || strings.ContainsRune(`/\,:@#$%<“”‘’`, c)
	})
}

func (s *Scanner) segment() string {
	return s.upTo(func(c rune) bool { return c == '/' || c == '<' || isDelimiter(c) })
}

func (s *Scanner) word(k value.Kind, name string) (_ value.Value, err error) {
	w, ok := s.words[name]
	if !ok {
		w, err = s.budget.NewWord(k, name)
		s.words[name] = w
	}
	return w.As(k), err
}

func (s *Scanner) checkedWord(start int, k value.Kind, name string) (value.Value, error) {
	_, known := s.words[name]
	switch {
	case known, IsWord(name), k == value.Refinement && name != "" && strings.Trim(name, digits) == "":
		return s.word(k, name)
	case strings.ContainsFunc(name, unicode.IsControl):
		return value.Value{}, s.errorAt(start, "invalid", "%.40q holds a control character", name).Mend("save the script as plain UTF-8 text")
	case strings.ContainsAny(name, "“”‘’"):
		return value.Value{}, s.invalid(start, "word", `use straight quotes, " and '`)
	}
	return value.Value{}, s.invalid(start, "word", `separate values by spaces; a word holds none of , : @ # $ % \`)
}

func (s *Scanner) wordOrPath() (value.Value, error) {
	start := s.at
	k, name := unmark(s.take(s.segment()))
	head, err := s.checkedWord(start, k, name)
	if err != nil || s.peek() != '/' || k == value.SetWord {
		return head, err
	}
	head.Pos = s.pos(start)
	kind := value.Path
	if k == value.LitWord {
		kind, head.Kind = value.LitPath, value.Word
	}
	steps := []value.Value{head}
	for s.peek() == '/' {
		s.at++
		step, err := s.step(start)
		if err != nil {
			return step, err
		}
		steps = append(steps, step)
	}
	if s.peek() == ':' && kind == value.Path {
		kind = value.SetPath
		s.at++
	}
	path := value.NewBlock(steps...).As(kind)
	return path, s.budget.Adopt(path)
}

// step reads what follows a slash in the path that began at pathStart.
func (s *Scanner) step(pathStart int) (v value.Value, err error) {
	if c := s.peek(); c == '(' || c == '"' || c == '#' {
		return s.value()
	}
	start, token := s.at, strings.TrimSuffix(s.segment(), ":")
	switch {
	case token == "":
		return v, s.invalid(pathStart, "path", "put a word, a number or a paren after each slash, and spaces around / to divide")
	case isNumeric(token):
		v, err = s.number(token)
	default:
		k, name := unmark(s.take(token))
		v, err = s.checkedWord(start, k, name)
	}
	v.Pos = s.pos(start)
	if err == nil {
		err = s.budget.Poll()
	}
	return v, err
}

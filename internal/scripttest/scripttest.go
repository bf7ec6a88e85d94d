// Package scripttest runs tests that are written in the language.
//
// A mark ends each piece of a file, and says what the piece gives:
//
//	1 + 1        ;== 2
//	print "a"    ;>> a
//	1 / 0        ;** zero-divide
//	1 / 0        ;** zero-divide test the divisor
//
// The first is a molded result and the second is output; in both, white space is
// compared as single spaces. An error's ID may be followed by text that its report
// must hold. The error, or a call in its trace, must be on the line of its mark,
// unless an earlier line of the piece ends in ";<-" to claim it.
package scripttest

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/value"
)

// Evaluate runs a source in rt.
func Evaluate(t testing.TB, rt *host.Runtime, source string) (value.Value, error) {
	script, err := rt.Load(t.Context(), "test.r", []byte(source))
	if err != nil {
		return value.Value{}, err
	}
	return rt.Do(t.Context(), script.Body)
}

// Must is Evaluate that fails the test on an error.
func Must(t testing.TB, rt *host.Runtime, source string) value.Value {
	t.Helper()
	v, err := Evaluate(t, rt, source)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// Contents returns the text of a file.
func Contents(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

// Files returns the text of each file that matches a pattern, by its path.
func Files(t testing.TB, pattern string) map[string]string {
	t.Helper()
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("no file matches %s", pattern)
	}
	texts := map[string]string{}
	for _, path := range paths {
		texts[path] = Contents(t, path)
	}
	return texts
}

// EachEngine runs a test on each engine that takes calls from a script. The vector
// engines use the scalar one for those.
func EachEngine(t *testing.T, test func(t *testing.T, o host.Options)) {
	for _, kind := range engine.Available() {
		if kind <= engine.Scalar {
			t.Run(kind.String(), func(t *testing.T) { test(t, host.Options{Engine: engine.Options{Kind: kind}}) })
		}
	}
}

// Piece is one case of a file.
type Piece struct {
	Source     string
	first      int // the line where it starts
	mark, want string
}

var mark = regexp.MustCompile(`;(==|\*\*|>>) ?(.*)\n`)

// Pieces returns the cases in the text of a file.
func Pieces(text string) (all []Piece) {
	start, line := 0, 1
	for _, m := range mark.FindAllStringSubmatchIndex(text, -1) {
		all = append(all, Piece{text[start:m[0]], line, text[m[2]:m[3]], text[m[4]:m[5]]})
		line += strings.Count(text[start:m[1]], "\n")
		start = m[1]
	}
	return all
}

// OneLine returns text with each run of white space as one space.
func OneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// Run checks the files that match a pattern. Each has a runtime of its own, which
// prepare, unless it is nil, sees first.
func Run(t *testing.T, pattern string, o host.Options, prepare func(*host.Runtime)) {
	for path, text := range Files(t, pattern) {
		var out strings.Builder
		o.Out = &out
		rt := host.New(o)
		if prepare != nil {
			prepare(rt)
		}
		for _, p := range Pieces(text) {
			out.Reset()
			v, err := Evaluate(t, rt, strings.Repeat("\n", p.first-1)+p.Source)
			got := out.String()
			if err == nil && p.mark != ">>" {
				got, err = rt.Mold(t.Context(), v)
			}
			switch e, _ := errors.AsType[*host.Error](err); {
			case e != nil && !p.expects(e):
				t.Errorf("%s:%d: want %s %s, got %s: %v", path, p.last(), p.mark, p.want, e.ID, e)
			case e == nil && (err != nil || p.mark == "**" || OneLine(got) != OneLine(p.want)):
				t.Errorf("%s:%d: want %s %s, got %s %v", path, p.last(), p.mark, p.want, got, err)
			}
		}
	}
}

func (p Piece) last() int { return p.first + strings.Count(p.Source, "\n") }

func (p Piece) expects(e *host.Error) bool {
	placed := e.Line == p.last() || slices.ContainsFunc(e.Trace, func(c host.Call) bool { return c.Line == p.last() })
	if before, _, claimed := strings.Cut(p.Source, ";<-"); claimed {
		placed = e.Line == p.first+strings.Count(before, "\n")
	}
	id, text, _ := strings.Cut(p.want, " ")
	return p.mark == "**" && e.ID == id && placed && strings.Contains(e.Error(), text)
}

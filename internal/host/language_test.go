package host_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/value"
)

// evaluate runs a source in rt.
func evaluate(t testing.TB, rt *host.Runtime, source string) (value.Value, error) {
	script, err := rt.Load(t.Context(), "test.r", []byte(source))
	if err != nil {
		return value.Value{}, err
	}
	return rt.Do(t.Context(), script.Body)
}

// printed returns what a source prints, and fails the test on an error.
func printed(t *testing.T, o host.Options, source string) string {
	t.Helper()
	var out strings.Builder
	o.Out = &out
	if _, err := evaluate(t, host.New(o), source); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// failure returns the error of a source, and fails the test without one.
func failure(t *testing.T, o host.Options, source string) *host.Error {
	t.Helper()
	_, err := evaluate(t, host.New(o), source)
	e, ok := errors.AsType[*host.Error](err)
	if !ok {
		t.Fatalf("%.80s: got %v, want an *Error", source, err)
	}
	return e
}

func files(t testing.TB, pattern string) map[string]string {
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("no file matches %s", pattern)
	}
	texts := map[string]string{}
	for _, path := range paths {
		texts[path] = contents(t, path)
	}
	return texts
}

func contents(t testing.TB, path string) string {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

// A mark ends a piece of a file in testdata/language, and says what the piece
// gives: ";== molded result", ";** error-id" or ";>> output". White space in
// results and output is compared as single spaces.
var mark = regexp.MustCompile(`;(==|\*\*|>>) ?(.*)\n`)

type piece struct {
	line         int
	source, want string
}

func pieces(text string) (all []piece) {
	start, line := 0, 0
	for _, m := range mark.FindAllStringSubmatchIndex(text, -1) {
		line += strings.Count(text[start:m[1]], "\n")
		all = append(all, piece{line, text[start:m[0]], text[m[2]:m[3]] + " " + text[m[4]:m[5]]})
		start = m[1]
	}
	return all
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

func TestLanguage(t *testing.T) {
	for path, text := range files(t, "testdata/language/*.r") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			var out strings.Builder
			rt := host.New(host.Options{Out: &out, Limits: value.Limits{Memory: 1 << 30, Steps: 1e7}})
			for _, p := range pieces(text) {
				out.Reset()
				v, err := evaluate(t, rt, p.source)
				got := ">> " + out.String()
				if e, ok := errors.AsType[*host.Error](err); ok {
					got = "** " + e.ID
				} else if err != nil {
					got = err.Error()
				} else if !strings.HasPrefix(p.want, ">>") {
					got, err = rt.Mold(t.Context(), v)
					got = "== " + got
				}
				if oneLine(got) != oneLine(p.want) {
					t.Errorf("%s:%d: got %s, want %s %v", path, p.line, got, p.want, err)
				}
			}
		})
	}
}

func eachEngine(t *testing.T, test func(t *testing.T, o host.Options)) {
	for _, kind := range engine.Available() {
		t.Run(kind.String(), func(t *testing.T) { test(t, host.Options{Engine: engine.Options{Kind: kind}}) })
	}
}

func TestCases(t *testing.T) {
	eachEngine(t, func(t *testing.T, o host.Options) {
		for path, source := range files(t, "testdata/cases/*.r") {
			if got, want := printed(t, o, source), contents(t, strings.TrimSuffix(path, ".r")+".out"); got != want {
				t.Errorf("%s printed\n%s\nwant\n%s", path, got, want)
			}
		}
	})
}

func TestEveryLibraryWordLoadsAndHasHelp(t *testing.T) {
	for _, name := range host.New(host.Options{}).Words() {
		got := printed(t, host.Options{}, fmt.Sprintf("print value? first [%s] help %[1]s", name))
		if !strings.HasPrefix(got, "true\n") || !strings.Contains(got, name+" is ") {
			t.Errorf("%s: %s", name, got)
		}
	}
}

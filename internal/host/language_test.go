package host_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/scripttest"
	"github.com/rcimg/rcimg/internal/value"
)

// printed returns what a source prints, and fails the test on an error.
func printed(t *testing.T, o host.Options, source string) string {
	t.Helper()
	var out strings.Builder
	o.Out = &out
	if _, err := scripttest.Evaluate(t, host.New(o), source); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// failure returns the error of a source, and fails the test without one.
func failure(t *testing.T, o host.Options, source string) *host.Error {
	t.Helper()
	_, err := scripttest.Evaluate(t, host.New(o), source)
	e, ok := errors.AsType[*host.Error](err)
	if !ok {
		t.Fatalf("%.80s: got %v, want an *Error", source, err)
	}
	return e
}

func TestLanguage(t *testing.T) {
	scripttest.EachEngine(t, func(t *testing.T, o host.Options) {
		o.Limits = value.Limits{Memory: 1 << 30, Steps: 1e7}
		scripttest.Run(t, "testdata/language/*.r", o, nil)
	})
}

func TestCases(t *testing.T) {
	scripttest.EachEngine(t, func(t *testing.T, o host.Options) {
		for path, source := range scripttest.Files(t, "testdata/cases/*.r") {
			if got, want := printed(t, o, source), scripttest.Contents(t, strings.TrimSuffix(path, ".r")+".out"); got != want {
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

package host_test

import (
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/scripttest"
)

func TestReports(t *testing.T) {
	for source, want := range map[string]string{
		"inner: func [count] [\n\t1 + cuont\n]\nouter: does [inner 1]\nouter": `
test.r:2:6: cuont has no value
    1 + cuont
        ^
  mend: did you mean count?
  in inner, called at test.r:4:14
  in outer, called at test.r:5:1`,

		"é: 1\nx: [é [2]\nprint x": `
test.r:2:4: this [ is never closed
    x: [é [2]
       ^
  mend: add the missing ]`,

		"print {a\nb": `
test.r:1:7: this { is never closed
    print {a
          ^
  mend: add the missing }`,

		`copy/part "é" none`: `
test.r:1:15: copy needs series!, number! or pair! for its range argument, not none
    copy/part "é" none
                  ^
  mend: convert the value, or check that no argument before it is missing`,

		"x: 1\ndo {1 / 0}": `
test.r:2:1: division by zero
    do {1 / 0}
    ^
  mend: test the divisor first`,
	} {
		if got := failure(t, host.Options{}, source).Error(); got != want[1:] {
			t.Errorf("got\n%s\nwant%s", got, want)
		}
	}
}

func TestTraceCrossesRebcode(t *testing.T) {
	scripttest.EachEngine(t, func(t *testing.T, o host.Options) {
		e := failure(t, o, "c: does [1 / 0]\nb: rebcode [/local r] [apply r c []]\na: does [b]\na")
		var got []string
		for _, call := range e.Trace {
			got = append(got, call.Function)
		}
		if e.Line != 1 || strings.Join(got, " ") != "c b a" || e.Trace[1].Line != 3 || e.Trace[2].Line != 4 {
			t.Errorf("got %v", e)
		}
	})
}

func TestGeneratedCodeKeepsItsPlace(t *testing.T) {
	e := failure(t, host.Options{}, "macro: func [v] [compose [\n  div.i (v) 0\n]]\nf: rebcode [n] compose [(macro 'n)]\nf 1")
	if e.Line != 2 || e.ID != "zero-divide" {
		t.Errorf("got %v", e)
	}
}

func TestErrorInLibraryCodePointsAtTheScript(t *testing.T) {
	if e := failure(t, host.Options{}, "\n  array [2 none]"); e.File != "test.r" || e.Line != 2 || e.Column != 3 {
		t.Errorf("got %v", e)
	}
}

func TestLongLinesAndControlCharactersAreTamed(t *testing.T) {
	e := failure(t, host.Options{}, strings.Repeat("1 ", 5000)+"make error! \"\x1b[2J\" "+strings.Repeat("2 ", 5000))
	if report := e.Error(); len(report) > 400 || strings.Contains(report, "\x1b") || e.Column != 10001 {
		t.Errorf("got %q", report)
	}
}

func TestHugeWordsAreClipped(t *testing.T) {
	if report := failure(t, host.Options{}, strings.Repeat("a", 60_000)).Error(); len(report) > 3000 || !strings.Contains(report, "a has no value") {
		t.Errorf("got %d bytes: %.3000s", len(report), report)
	}
}

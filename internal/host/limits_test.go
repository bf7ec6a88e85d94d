package host_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/scripttest"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
)

// endless holds scripts that would run for years. Each sets up, prints, and then
// spins in one construct.
var endless = map[string]string{
	"forever":  `prin 1 forever []`,
	"while":    `prin 1 while [true] []`,
	"continue": `prin 1 while [continue] []`,
	"until":    `prin 1 until [false]`,
	"for":      `prin 1 for i 1 2 0 []`,
	"forskip":  `s: [1] prin 1 forskip s 0 []`,
	"try":      `prin 1 forever [try [attempt [catch [forever []]]]]`,
	"overflow": `f: does [try [f] try [f]] prin 1 f`,
	"parens":   `p: [1] loop 80 [p: to paren! reduce [p p]] prin 1 do p`,
	"parse":    `prin 1 parse "a" [any [none]]`,
	"grammar":  `r: ["a" r "b" | "a" r "c" | "a"] s: append/dup copy "" "a" 90 prin 1 parse s r`,
	"compare":  `prin 1 sort/compare [1 2] func [a b] [forever []]`,
	"rebcode":  `f: rebcode [/local r] [do r [forever []]] prin 1 f`,
}

// slow holds scripts that spend minutes or more inside one native.
var slow = map[string]string{
	"find":   `s: append/dup copy "" "a" 2000000 t: join copy/part s 1000000 "b" prin 1 find s t`,
	"wild":   `s: append/dup copy "" "a" 2000000 prin 1 find/any s "*a*b"`,
	"sort":   `s: append/dup copy "" "a" 500000 b: collect [loop 5000 [keep s: next s]] prin 1 sort b`,
	"thru":   `s: append/dup copy "" "a" 2000000 t: join copy/part s 1000000 "b" prin 1 parse s [thru t]`,
	"count":  `prin 1 parse "" [2000000000 [2000000000 none]]`,
	"unique": `s: append/dup copy "" "a" 100 b: collect [repeat i 50000 [keep join s i]] prin 1 unique b`,
	"join":   `b: [] loop 80 [b: reduce [b b]] prin 1 to binary! b`,
	"wait":   `prin 1 wait 1000:00`,
}

type writerFunc func()

func (f writerFunc) Write(p []byte) (int, error) {
	f()
	return len(p), nil
}

// A script that ignored the cancellation would run until the test timed out.
func TestCancellationStopsEverything(t *testing.T) {
	for _, scripts := range []map[string]string{endless, slow} {
		for name, source := range scripts {
			t.Run(name, func(t *testing.T) {
				ctx, cancel := context.WithCancel(t.Context())
				defer cancel()
				rt := host.New(host.Options{Out: writerFunc(func() { time.AfterFunc(5*time.Millisecond, cancel) })})
				script, err := rt.Load(ctx, "test.r", []byte(source))
				if err == nil {
					_, err = rt.Do(ctx, script.Body)
				}
				if !errors.Is(err, context.Canceled) {
					t.Errorf("got %v", err)
				}
				if v, err := scripttest.Evaluate(t, rt, "1 + 1"); err != nil || v.Int() != 2 {
					t.Errorf("afterwards got %v, %v", v, err)
				}
			})
		}
	}
}

func TestStepsEndEveryLoop(t *testing.T) {
	for name, source := range endless {
		if e := failure(t, host.Options{Limits: value.Limits{Steps: 5000}}, source); e.ID != "max-steps" || e.Line == 0 {
			t.Errorf("%s: got %v", name, e)
		}
	}
}

func TestStepsAreTurnsAndCalls(t *testing.T) {
	const source = `n: 0 loop 10 [n: n + 1]` // one call and ten turns
	printed(t, host.Options{Limits: value.Limits{Steps: 11}}, source)
	failure(t, host.Options{Limits: value.Limits{Steps: 10}}, source)
}

func TestMemoryLimit(t *testing.T) {
	limited := host.Options{Limits: value.Limits{Memory: 4 << 20}}
	for _, source := range []string{
		`make image! 20000x20000`,
		`make vector! [decimal! 64 1000000000]`,
		`insert/dup copy "" "abc" 500000000`,
		`array 1000000000`,
		`s: "ab" forever [try [s: join s s]]`,
		`b: [] forever [append/only b copy [1 2 3]]`,
		`o: none forever [o: context [link: o]]`,
		`b: [] forever [append b func [x] [x]]`,
		`repeat i 1000000000 [to word! join "w" i]`,
		`b: [1] loop 80 [b: reduce [b b]] mold b`,
		`b: [1] loop 80 [b: reduce [b b]] copy/deep b`,
		`b: [1] loop 80 [b: reduce [b b]] compose/deep b`,
		`b: [1] loop 80 [b: reduce [b b]] func [] b`,
		`b: [] s: append/dup copy "" "a" 9999 loop 999 [append b to block! s]`,
		`b: [] s: append/dup copy "" "a" 1000 to word! s uppercase s loop 9999 [append b to word! s]`,
		`f: does [f] f`,
	} {
		if e := failure(t, limited, source); e.ID != "max-memory" || !strings.Contains(e.Remedy, "--max-memory") {
			t.Errorf("%s: got %v", source, e)
		}
	}
	for _, source := range []string{
		`loop 2000 [array 1000]`,
		`s: copy "" loop 2000 [insert/dup clear s "x" 10000]`,
	} {
		printed(t, limited, source)
	}
}

func TestSizeLimits(t *testing.T) {
	for source, id := range map[string]string{
		strings.Repeat(" ", syntax.MaxSource+1):                       "source-size",
		strings.Repeat("a", 1<<16):                                    "invalid",
		strings.Repeat("[", syntax.MaxNesting+1):                      "nesting",
		strings.Repeat("a/(", syntax.MaxNesting+1):                    "nesting",
		strings.Repeat("a: ", host.MaxDepth+1) + "1":                  "stack-overflow",
		strings.Repeat("- ", host.MaxDepth+1) + "1":                   "stack-overflow",
		`f: rebcode [/local r] [apply r g []] g: does [f] f`:          "stack-overflow",
		`f: rebcode [] [print [f]] f`:                                 "stack-overflow",
		`f: func [a b] [sort/compare [1 2] :f] f 1 2`:                 "stack-overflow",
		`b: [context b] do b`:                                         "stack-overflow",
		`b: [repeat i 1 b] do b`:                                      "stack-overflow",
		`s: "do s" do s`:                                              "stack-overflow",
		`b: [] append/only b b r: [into r] parse b r`:                 "stack-overflow",
		`b: [] append/only b b compose/deep b`:                        "stack-overflow",
		`make image! 100x101`:                                         "max-pixels",
		`map-pixels/size rebcode [] [] make image! 1x1 100000x100000`: "max-pixels",
	} {
		if e := failure(t, host.Options{Limits: value.Limits{Pixels: 10000}}, source); e.ID != id || len(e.Error()) > 2000 {
			t.Errorf("%.60s: got %s, want %s: %.2100v", source, e.ID, id, e)
		}
	}
}

func TestNoFilesUnlessGranted(t *testing.T) {
	for _, source := range []string{
		`read %host.go`, `load %a.r`, `load %a.png`, `do %a.r`, `write %a "x"`, `save %a 1`,
		`save %a.png make image! 1x1`, `exists? %a`, `size? %a`, `delete %a`,
	} {
		if e := failure(t, host.Options{}, source); e.ID != "security" {
			t.Errorf("%s: got %v", source, e)
		}
	}
}

func TestPanicBecomesAnError(t *testing.T) {
	rt := host.New(host.Options{})
	rt.Set("boom", host.NewNative("boom", 0, func(*host.Runtime, []value.Value) (value.Value, error) { panic("bang") }))
	if _, err := scripttest.Evaluate(t, rt, "try [boom]"); err == nil || !strings.HasPrefix(err.Error(), "test.r:1:6: internal error: bang") {
		t.Errorf("got %v", err)
	}
}

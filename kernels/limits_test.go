package kernels_test

import (
	"context"
	"errors"
	"fmt"
	"image/color"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/kernels"
	"github.com/rcimg/rcimg/rebcode"
)

// render takes a kernel from its text to a picture of 37x3, as a service would.
func render(ctx context.Context, text string, o kernels.Options) error {
	source, err := kernels.Parse("k.r", []byte(text))
	if err != nil {
		return err
	}
	k, err := source.Compile(ctx, o)
	if err == nil {
		_, err = k.Render(ctx, 37, 3, kernels.RunOptions{})
	}
	return err
}

// refusal returns err, which must be a kernel's error of a readable length.
func refusal(t *testing.T, err error) *rebcode.Error {
	t.Helper()
	e, ok := errors.AsType[*rebcode.Error](err)
	if !ok || e.ID == "bad-internal" || len(e.Error()) > 10_000 {
		t.Fatalf("got %.2000v, want a short *rebcode.Error", err)
	}
	return e
}

// onEveryEngine runs a subtest for each engine, and for the default choice.
func onEveryEngine(t *testing.T, name string, test func(t *testing.T, engine string)) {
	for _, engine := range append(rebcode.Engines(), "auto") {
		t.Run(name+"/"+engine, func(t *testing.T) { test(t, engine) })
	}
}

const helpers = `
	twice: rebcode [n] [add.i n n  return n]
	spin: rebcode [n] [loop n [add.i n 1]  return n]
	down: rebcode [n] [gt.i n 0  ift [sub.i n 1  apply n down [n]]  return n]
`

// In each body n is 40 at pixel 20,1 and less at the others. The steps are counted by
// the rule: one for each loop turn, backward branch and call.
func TestStepsOfAPixel(t *testing.T) {
	for body, steps := range map[string]int64{
		"loop n []": 40,
		"loop 5 [add.i r 1]  repeat i n [add.i r i]":           5 + 40,
		"loop 3 [loop n []]":                                   3 + 3*40,
		"loop n [loop 4 [add.i r 1]]":                          40 + 40*4,
		"while [gt.i n 0] [sub.i n 1]":                         40,
		"until [sub.i n 1  lteq.i n 0]":                        40,
		"repeat i 1000 [gteq.i i n  breakt]":                   40,
		"label again  sub.i n 1  gt.i n 0  brat again":         39,
		"loop n [apply r twice [r]]":                           2 * 40,
		"apply r spin [n]  apply r spin [2]":                   1 + 40 + 1 + 2,
		"eq.i n 40  either [loop 50 [add.i r 1]] [loop 49 []]": 50,
		"mul.i n 500  loop n [mul.i r 3]":                      20_000,
	} {
		text := helpers + "pixel: rebcode [r x y /local n i] [set n x  eq.i x 20  ift [eq.i y 1  ift [set n 40]]\n" + body + "]"
		var first string
		onEveryEngine(t, body, func(t *testing.T, engine string) {
			// The limit is also the body's, so that must be short.
			if err := render(t.Context(), text, kernels.Options{Engine: engine, Limits: rebcode.Limits{Steps: steps}}); err != nil {
				t.Errorf("with %d steps: %v", steps, err)
			}
			e := refusal(t, render(t.Context(), text, kernels.Options{Engine: engine, Limits: rebcode.Limits{Steps: steps - 1}}))
			if first == "" {
				first = e.Error()
			}
			if e.ID != "max-steps" || fmt.Sprint(e.Pixel) != "(20,1)" || e.Error() != first {
				t.Errorf("with a step less: %v\nwant: %s", e, first)
			}
		})
	}
}

// The counts are high enough for the default engine to change to machine code on the way.
func TestStepsOfARun(t *testing.T) {
	for body, steps := range map[string]int64{
		"loop 30000 []":                       30_000,
		"loop 300 [apply n spin [100]]":       300 * (1 + 1 + 100),
		"apply n down [30000]":                30_001,
		"loop 9000 [loop 3 []  do n [1 + 1]]": 9000 * (1 + 3),
	} {
		steps++ // the call of main
		text := helpers + "main: rebcode [/local n] [" + body + "]"
		onEveryEngine(t, body, func(t *testing.T, engine string) {
			if err := render(t.Context(), text, kernels.Options{Engine: engine, Limits: rebcode.Limits{Steps: steps}}); err != nil {
				t.Errorf("with %d steps: %v", steps, err)
			}
			if e := refusal(t, render(t.Context(), text, kernels.Options{Engine: engine, Limits: rebcode.Limits{Steps: steps - 1}})); e.ID != "max-steps" {
				t.Errorf("with a step less: %v", e)
			}
		})
	}
}

func TestCallDepth(t *testing.T) {
	const depth = 100_000
	onEveryEngine(t, "main", func(t *testing.T, engine string) {
		nested := func(calls int) error { // main is one, and so is down of 0
			return render(t.Context(), fmt.Sprintf("%s main: rebcode [/local n] [apply n down [%d]]", helpers, calls-2), kernels.Options{Engine: engine})
		}
		if err := nested(depth); err != nil {
			t.Error(err)
		}
		if e := refusal(t, nested(depth+1)); e.ID != "stack-overflow" || e.Omitted == 0 {
			t.Error(e)
		}
	})
}

// repeated joins n copies of a format that takes their numbers.
func repeated(format string, n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func TestMemoryLimit(t *testing.T) {
	limits := rebcode.Limits{Memory: 1 << 20}
	for name, text := range map[string]string{
		"an image":      "make image! 20000x20000",
		"a vector":      "make vector! [decimal! 64 2000000000]",
		"a pass":        "main: func [src] [map-pixels/size rebcode [] [] src 20000x20000]",
		"kept passes":   "all: []  main: func [src] [forever [append/only all map-pixels/size rebcode [] [] src 150x150]]",
		"insert":        "s: #{00}  main: rebcode [] [until [insert s s -1  sett false]]",
		"body and main": "t: make image! 420x420  main: func [src] [make image! 420x420  src]",
		"a wider input": "main: rebcode [src] [insert src 0 1000000000]",
		"copies":        "t: make image! 100x100  f: rebcode [/local p q] [copy p t -1  apply q f []  return p]  main: rebcode [/local p] [apply p f []]",
		"a stack":       "main: rebcode [/local n " + repeated("v%d ", 200) + "] [apply n main []]",
	} {
		onEveryEngine(t, name, func(t *testing.T, engine string) {
			e := refusal(t, render(t.Context(), text, kernels.Options{Engine: engine, Limits: limits}))
			if e.ID != "max-memory" || !strings.Contains(e.Remedy, "--max-memory") {
				t.Error(e)
			}
		})
	}
	for name, text := range map[string]string{
		"dropped series": "t: make image! 8x8  main: rebcode [/local p] [loop 20000 [copy p t -1]]",
		"dropped passes": "main: func [src] [loop 30 [map-pixels/size rebcode [] [] src 128x128]  src]",
		"dropped code":   "main: func [src] [loop 100 [map-pixels rebcode [r] [add.i r 1] src]]",
		"dropped table":  "length? make image! 420x420  main: func [src] [make image! 420x420  src]",
	} {
		onEveryEngine(t, name, func(t *testing.T, engine string) {
			if err := render(t.Context(), text, kernels.Options{Engine: engine, Limits: limits}); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestMemoryOfTheBodyCounts(t *testing.T) {
	k := compileText(t, "t: make image! 420x420  pixel: rebcode [] []", kernels.Options{Limits: rebcode.Limits{Memory: 1 << 20}})
	if _, err := k.Render(t.Context(), 420, 420, kernels.RunOptions{}); refusal(t, err).ID != "max-memory" {
		t.Error(err)
	}
}

func TestMachineCodeCounts(t *testing.T) {
	// Inlining makes much machine code from little byte code.
	text := "f: rebcode [v] [pow v v  sin v  pow v v  return v]  pixel: rebcode [r [decimal!]] [" + strings.Repeat("apply r f [r] ", 60) + "]"
	for _, engine := range rebcode.Engines() {
		err := render(t.Context(), text, kernels.Options{Engine: engine, Threads: 1, Limits: rebcode.Limits{Memory: 100 << 10}})
		if engine == "interp" && err != nil || engine != "interp" && refusal(t, err).ID != "max-memory" {
			t.Errorf("%s: %v", engine, err)
		}
	}
}

// doubling defines the rules r0 to rN, each of which uses the one before twice.
func doubling(n int, first string) string {
	text := "rebcode-define 'r0 [v w] [" + first + "]\n"
	for i := range n {
		text += fmt.Sprintf("rebcode-define 'r%d [v w] [r%d v w  r%[2]d v w]\n", i+1, i)
	}
	return text + fmt.Sprintf("pixel: rebcode [r x] [r%d r x]", n)
}

func TestExtremeKernelsAreRefused(t *testing.T) {
	for name, c := range map[string]struct{ text, want string }{
		"long source":    {strings.Repeat(" ", 16<<20+1), "16 MiB"},
		"long header":    {"REBOL [Params: [a: [" + strings.Repeat("1 ", 1<<20) + "]]]", "header is too large"},
		"deep blocks":    {strings.Repeat("[", 1001), "1000 deep"},
		"deep rebcode":   {"pixel: rebcode [] [" + strings.Repeat("ift [", 300) + strings.Repeat("]", 301), "256 deep"},
		"endless rule":   {"rebcode-define 'a [v] [a v]  pixel: rebcode [r] [a r]", "256 deep"},
		"doubling rules": {doubling(60, ""), "grows past"},
		"endless pixel":  {"pixel: rebcode [r] [apply r pixel [r]]", "100000 deep"},
		"endless main":   {"main: does [main]", "deep"},
		"pass in a pass": {"main: func [src] [map-pixels rebcode [src r] [apply r main [src]] src]", "deep"},
		"far index":      {"pixel: rebcode [src r] [skip src 2147483647  skip src 2147483647  pickz r src -2147483648]", "outside"},
		"emptied table":  {"t: [1]  pixel: rebcode [r] [pickz r t 0  clear t]", "outside"},
		"negative size":  {"main: func [src] [map-pixels/size rebcode [] [] src -1x-5]", "cannot be"},
	} {
		t.Run(name, func(t *testing.T) {
			if e := refusal(t, render(t.Context(), c.text, kernels.Options{})); !strings.Contains(e.Message, c.want) {
				t.Errorf("got %v, want %q", e, c.want)
			}
		})
	}
}

func TestKernelsReachNothing(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("a kernel reached the network") }))
	defer server.Close()
	t.Chdir(t.TempDir())
	if err := os.WriteFile("secret.r", []byte("1"), 0o666); err != nil {
		t.Fatal(err)
	}
	t.Setenv("SECRET", "1")
	for text, want := range map[string]string{
		"read %secret.r":              "may not use files",
		"do %secret.r":                "may not use files",
		"main: does [load %secret.r]": "may not use files",
		`pixel: rebcode [r] [apply r write [%secret.r "x"]]`: "may not use files",
		"read " + server.URL: "no network",
		`get-env "SECRET"`:   "no value",
	} {
		if e := refusal(t, render(t.Context(), text, kernels.Options{})); !strings.Contains(e.Message, want) {
			t.Errorf("got %v, want %q", e, want)
		}
	}
}

// What is too much to unroll or inline still runs, and gives the right picture.
func TestExtremeKernelsRun(t *testing.T) {
	calls := "f0: rebcode [n] [add.i n 1  return n]\n"
	for i := range 14 {
		calls += fmt.Sprintf("f%d: rebcode [n] [apply n f%d [n]  apply n f%[2]d [n]  return n]\n", i+1, i)
	}
	for name, text := range map[string]string{
		"inlining":  calls + "pixel: rebcode [r] [apply r f14 [r]  lsr r 7]",
		"unrolling": "pixel: rebcode [r] [" + strings.Repeat("loop 2 [", 14) + "add.i r 1" + strings.Repeat("]", 14) + " lsr r 7]",
		"returns":   strings.Replace(doubling(12, "eq.i v w  ift [return v]  add.i v 1"), "r12 r x", "add.i x 9000  r12 r x  lsr r 5", 1),
		"jumps":     "pixel: rebcode [r /local i] [set i 0 " + strings.Repeat("braw i  add.i r 1 ", 4096) + "lsr r 5]",
		"nesting":   "pixel: rebcode [r] [" + strings.Repeat("until [add.i r 1 ", 128) + strings.Repeat("gt.i r 0]", 128) + "]",
		"locals":    "pixel: rebcode [r x /local " + repeated("v%d ", 128) + "] [" + repeated("set v%d x  lsr v%[1]d 9  add.i v%[1]d 1 ", 128) + repeated("add.i r v%d ", 128) + "]",
	} {
		t.Run(name, func(t *testing.T) {
			k := compileText(t, text, kernels.Options{})
			expect(t, 17, 1, solid(color.NRGBA{128, 0, 0, 255}))(k.Render(t.Context(), 17, 1, kernels.RunOptions{}))
		})
	}
}

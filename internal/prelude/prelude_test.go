package prelude_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/prelude"
	"github.com/rcimg/rcimg/rebcode"
)

// evaluate returns what print shows of code, in which v makes a decimal vector.
func evaluate(t *testing.T, engine, code string) (string, error) {
	const helpers = `v: func [items] [make vector! reduce ['decimal! 64 length? items items]]
		items: func [x /local all] [all: copy []  foreach item x [append all item]  all]
		print `
	var out strings.Builder
	_, err := rebcode.Load(t.Context(), "test.r", []byte(helpers+code), rebcode.Options{Out: &out, Engine: engine})
	return strings.TrimSpace(out.String()), err
}

func TestEveryNameIsADocumentedFunction(t *testing.T) {
	page, err := os.ReadFile("../../docs/numeric.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range prelude.Names() {
		if got, err := evaluate(t, "", fmt.Sprintf("any-function? :%s", strings.ToUpper(name))); got != "true" {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
		if !strings.Contains(string(page), "| `"+name+" ") {
			t.Errorf("docs/numeric.md has no row for %s", name)
		}
	}
}

func TestKnownAnswers(t *testing.T) {
	for code, want := range map[string]string{
		"to-hex rgba-to-int 1 2 3 255":                           "FF010203",
		"luma rgba-to-int 255 0 0 255":                           "76",
		"dot next v [9 1 2] v [3 4]":                             "11.0",
		"items axpy 2 v [1 2] v [10 20]":                         "12.0 24.0",
		"items matmul v [0 0] v [1 2 3 4] v [5 6] 2 2 1":         "17.0 39.0",
		"horner v [2 0 -1] 3":                                    "17.0",
		"mean v [1 2 6]":                                         "3.0",
		"variance v [1000000001 1000000002 1000000003]":          "1.0",
		"items convolve-1d v [0 0 0 0] v [1 2 3] v [1 10]":       "1.0 12.0 23.0 30.0",
		"items fft v [1 2 3 4] v [0 0 0 0]":                      "10.0 -2.0 -2.0 -2.0",
		"simpson v [0 1 8] 1":                                    "4.0",
		"simpson v [0 1 4 9] 1":                                  "9.0",
		"items lu-solve v [0 2 4 1] v [6 7]":                     "1.0 3.0",
		"items lu-solve v [1e-200 0 0 1e200] v [1e-200 1e200]":   "1.0 1.0",
		"items nbody v [0 0 0 1 2 3 9] 0.5 4":                    "2.0 4.0 6.0 1.0 2.0 3.0 9.0",
		"[(log-2.d 1024) - 10  (log-2.d 0.125) + 3]":             "0.0 0.0",
		"[(root.d 1000 3) - 10  root.d -32 5  root.d 0 2]":       "0.0 -2.0 0.0",
		"[root.d 4 -2  root.d 3 0.5  power.d 2 10]":              "0.5 9.0 1024.0",
		"[factorial.d 0  (factorial.d 18) - 6402373705728000.0]": "1.0 0.0",
		"[log-2 8  power 2 3]":                                   "3.0 8.0",
		"do [mean: 5  check: 6  variance v [1 3]]":               "2.0",
		"do [s: 0  foreach w gaussian-weights 70 [s: s + w]  s]": "32768",
	} {
		for _, engine := range rebcode.Engines() {
			if got, err := evaluate(t, engine, code); got != want {
				t.Errorf("%s on %s: got %q, %v; want %q", code, engine, got, err, want)
			}
		}
	}
}

func TestErrors(t *testing.T) {
	for code, want := range map[string]string{
		"dot v [1] v [1 2]":                                 "not 1 and 2",
		"axpy 1 v [1 2] v [1]":                              "not 2 and 1",
		"matmul v [0] v [1 2] v [1] 1 2 1":                  "2 by 1 items in b, which has 1",
		"matmul v [] v [] v [] 65536 65536 65536":           "items in a",
		"matmul a: v [1] a v [1] 1 1 1":                     "a vector of its own",
		"mean v []":                                         "at least 1",
		"variance v [1]":                                    "at least 2",
		"convolve-1d v [0] v [1 2] v [1]":                   "2 items in out",
		"convolve-1d v [] v [] v [1]":                       "at least 1",
		"fft v [1 2 3] v [1 2 3]":                           "power of 2",
		"fft v [] v []":                                     "power of 2",
		"fft v [1 2] v [1]":                                 "not 2 and 1",
		"simpson v [1 2] 1":                                 "at least 3",
		"lu-solve v [1 2 3] v [1 2]":                        "2 by 2 items",
		"lu-solve v [0] v [1]":                              "singular",
		"lu-solve v [1 2 2 4] v [1 2]":                      "singular",
		"lu-solve v [1 2 3 4 5 6 7 8 9] v [1 2 3]":          "singular",
		"lu-solve v [.1 .2 .3 .4 .5 .6 .7 .8 .9] v [1 2 3]": "singular",
		"nbody v [1 2 3] 0.1 1":                             "7 items",
		"dot [1] [1]":                                       "vector!",
	} {
		for _, engine := range rebcode.Engines() {
			_, err := evaluate(t, engine, code)
			if err == nil || !strings.Contains(strings.SplitN(err.Error(), "\n", 2)[0], want) {
				t.Errorf("%s on %s: got %v, want an error with %q", code, engine, err, want)
			}
		}
	}
}

package kernels_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/kernels"
)

// printedBy returns what a kernel's body prints, or else its error.
func printedBy(t *testing.T, source *kernels.Source, set map[string]string) string {
	var out bytes.Buffer
	if _, err := source.Compile(t.Context(), kernels.Options{Set: set, Out: &out}); err != nil {
		return err.Error()
	}
	return strings.TrimSpace(out.String())
}

func TestSet(t *testing.T) {
	// What each text becomes, molded; empty if it is refused.
	for declaration, cases := range map[string]map[string]string{
		"3 [-5 5]":          {"5": "5", " -5 ": "-5", "+2.0": "2", "6": "", "1.5": "", "": "", "1 2": "", "two": "", "1 + 1": "", "9999999999": ""},
		"1.5 [0 1e4]":       {"2": "2.0", ".5": "0.5", "1e3": "1000.0", "0,5": "0.5", "1,000": "", "-0.1": "", "1.#NaN": "", "1.2.3": ""},
		"on":                {"false": "false", "NO": "false", "0": "false", "1": "true", "maybe": ""},
		"#[false]":          {"yes": "true"},
		"1.2.3":             {"4.5.6": "4.5.6", "4, 5, 6": "4.5.6", "#FF8000": "255.128.0", "#f80": "255.136.0", "#11223344": "", "256.0.0": "", "1.2.3.4.5": ""},
		"1.2.3.4":           {"9.9.9": "9.9.9.255"},
		"4x4 [1x2 8x9]":     {"8x2": "8x2", "1,9": "1x9", "9x2": "", "1x1": "", "4": ""},
		"'fast [fast best]": {"BEST": "best", "'best": "best", "slow": ""},
		"any-word":          {"other": "other", "two words": ""},
		`"a" "help"`:        {"": `""`, "[x] 1": `"[x] 1"`},
		`"a" ["a" "b c"]`:   {"B C": `"b c"`, "c": ""},
		"[1 2] [-9 9]":      {"1 2.5": "[1 2.5]", "[3]": "[3]", "1,2": "[1 2]", "10": "", "quit": "", "[1": ""},
		"[1.0]":             {"1 2": "[1.0 2.0]"},
		"[a 1]":             {`b "c,d"`: `[b "c,d"]`},
	} {
		source, err := kernels.Parse("k.r", fmt.Appendf(nil, "REBOL [Params: [p: %s]] probe p  main: does []", declaration))
		if err != nil {
			t.Fatal(err)
		}
		for text, want := range cases {
			set := map[string]string{"P": text}
			got, invalid := printedBy(t, source, set), source.Validate(set)
			if want == "" && (!strings.HasPrefix(got, "k.r:1:17: p must be") || fmt.Sprint(invalid) != got) || want != "" && (got != want || invalid != nil) {
				t.Errorf("%s set to %q: got %s and %v, want %q", declaration, text, got, invalid, want)
			}
		}
		if got, want := printedBy(t, source, map[string]string{"p": source.Params()[0].Default}), printedBy(t, source, nil); got != want {
			t.Errorf("%s: its own default gives %s, want %s", declaration, got, want)
		}
	}
}

func TestHeader(t *testing.T) {
	source, err := kernels.Parse("dir/My.r", []byte("Notes.\r\nrebol [\r\ntitle: {Two\r\n  lines} Date: 1-Jan-2006 Needs: [1.3.50 view]\r\n"+
		`params: [Size: 2 "Help" [0 9] items: [1]]] append items 2  probe items  main: does []`))
	if err != nil {
		t.Fatal(err)
	}
	want := []kernels.Param{
		{Name: "Size", Type: "integer!", Default: "2", Range: []string{"0", "9"}, Help: "Help"},
		{Name: "items", Type: "block!", Default: "[1]"},
	}
	for range 2 { // the body changes a default, but only its own
		if got := printedBy(t, source, nil); got != "[1 2]" || !reflect.DeepEqual(source.Params(), want) || source.Title != "Two lines" || source.Name != "My" {
			t.Errorf("printed %s; %+v with %+v", got, source, source.Params())
		}
	}
}

func TestBadHeaders(t *testing.T) {
	for fields, want := range map[string]string{
		"Params: ‸3": "must be a block", "Params: [‸size 3]": "name and a colon", "Params: [‸a: b: 1]": "no default",
		"Params: [a: 1 ‸A: 2]": "twice", "Params: [‸a: 7 [0 5]]": "outside its range", "Params: [a: 1 ‸[5 0]]": "smaller first",
		"Params: [a: 1 ‸[0]]": "two numbers", "Params: [a: true ‸[0 1]]": "cannot have a range", "Params: [a: x ‸[1]]": "words or strings",
		"Params: [‸a: x [y z]]": "one of y, z", "Edge: ‸soft": "mirror", `Title: ‸"open`: "",
	} {
		_, err := kernels.Parse("k.r", []byte("REBOL [\n"+strings.Replace(fields, "‸", "", 1)+"\n]"))
		if got := fmt.Sprint(err); !strings.HasPrefix(got, fmt.Sprintf("k.r:2:%d: ", 1+strings.Index(fields, "‸"))) || !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %q", fields, got, want)
		}
	}
}

func TestNeeds(t *testing.T) {
	t.Chdir(t.TempDir())
	write := func(name, text string) {
		t.Helper()
		os.MkdirAll(filepath.Dir(name), 0o777)
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	write("secret.r", `prin "secret"`)
	write("own/a.r", `prin ["a" p ""]`)
	write("own/lib/b.r", `REBOL [Needs: [%../a.r %b.r %../k.r]] prin "b "`)
	write("own/lib/escape.r", `REBOL [Needs: %../../secret.r]`)
	write("own/broken.r", "\n1 / 0")
	cases := map[string]string{
		"[%lib/b.r %a.r]": "a 7 b k", "%a.r": "a 7 k", "%missing.r": "cannot read %missing.r", "%lib": "not an ordinary file",
		"%../secret.r": "outside the kernel's folder", "%/own/a.r": "outside the kernel's folder",
		"%lib/escape.r": "outside the kernel's folder", "%broken.r": filepath.Join("own", "broken.r") + ":2:",
	}
	if os.Symlink("../secret.r", "own/link.r") == nil {
		cases["%link.r"] = "cannot read %link.r"
	}
	for needs, want := range cases {
		write("own/k.r", "REBOL [Params: [p: 7] Needs: "+needs+`] prin "k"  main: does []`)
		source, err := kernels.ReadFile("own/k.r")
		if err != nil {
			t.Fatal(err)
		}
		if got := printedBy(t, source, nil); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", needs, got, want)
		}
		if paths := source.Needs(); want == "a 7 b k" && (len(paths) != 2 || filepath.Base(paths[0]) != "a.r" || filepath.Base(paths[1]) != "b.r") {
			t.Errorf("needs %q", paths)
		}
	}
	source, _ := kernels.Parse("own/k.r", []byte("REBOL [Needs: %a.r] main: does []"))
	if got := printedBy(t, source, nil); !strings.Contains(got, "has no folder") {
		t.Errorf("a kernel from text reached a file: %s", got)
	}
}

// FuzzHeader checks that no header and no setting gives a panic.
func FuzzHeader(f *testing.F) {
	f.Add(`p: 1 [0 5] "help" q: [1 2] [0 9]`, "3")
	f.Add("p: 1.2.3 [0.0.0 9.9.9]", "#fff")
	f.Fuzz(func(t *testing.T, params, text string) {
		source, err := kernels.Parse("k.r", []byte("REBOL [Params: ["+params+"]]"))
		if err != nil {
			return
		}
		for _, p := range source.Params() {
			if err := source.Validate(map[string]string{p.Name: text}); err != nil && !strings.HasPrefix(err.Error(), "k.r:") {
				t.Errorf("an error without a place: %v", err)
			}
		}
	})
}

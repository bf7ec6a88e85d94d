package host_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/scripttest"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
)

// exampleCalls holds, for each function that the documents define, calls and what they print.
var exampleCalls = map[string][2]string{
	"f1":             {`f1 3 8`, "8"},
	"f2":             {`f2 3 8 f2 8 3`, "8 8"},
	"add-mul":        {`add-mul 2 3 4`, "20"},
	"md32":           {`divide md32 80 20 either find mold :md32 "100" [16] [50] type? :md32 first :md32`, "1 rebcode a b"},
	"log-2":          {`round/to log-2 1024.0 1e-9`, "10.0"},
	"factorial":      {`factorial 10 factorial 3.9`, "3628800.0 6.0"},
	"ack":            {`ack 2 3`, "9"},
	"ack-rc":         {`ack-rc 3 5`, "253"},
	"power":          {`round/to power 2.0 8.0 1e-9`, "256.0"},
	"root":           {`round/to root 27.0 3.0 1e-9`, "3.0"},
	"rgba-to-int":    {`to-hex rgba-to-int 1 2 3 4`, "04010203"},
	"bin-str-to-int": {`bin-str-to-int "1011" bin-str-to-int ""`, "11 0"},
	"int-to-bin-str": {`int-to-bin-str -2147483643`, "10000000000000000000000000000101"},
}

var definition = regexp.MustCompile(`(?m)^([\w-]+): (rebcode|func) \[`)

func TestExamplesInTheRebcodeDocuments(t *testing.T) {
	folder := os.Getenv("RCIMG_TEST_DATA")
	if folder == "" {
		t.Skip("set RCIMG_TEST_DATA to the folder that holds spec/")
	}
	scripttest.EachEngine(t, func(t *testing.T, o host.Options) {
		ran := map[string]bool{}
		for path, text := range scripttest.Files(t, filepath.Join(folder, "spec", "rebcode-*.txt")) {
			for _, m := range definition.FindAllStringSubmatchIndex(text, -1) {
				name, source := text[m[2]:m[3]], firstValues(t, text[m[0]:], 4)
				call, known := exampleCalls[name]
				if strings.Contains(source, " ...\n") || name == "bub" { // a sketch
					continue
				} else if !known {
					t.Errorf("%s: no call for %s", path, name)
				} else if got := printed(t, o, source+"\nprin ["+call[0]+"]"); got != call[1] {
					t.Errorf("%s: %s gave %s, want %s", path, call[0], got, call[1])
				}
				ran[name] = true
			}
		}
		if len(ran) != len(exampleCalls) {
			t.Errorf("found only %v", ran)
		}
	})
}

// firstValues returns the text of the first n values.
func firstValues(t *testing.T, text string, n int) string {
	s := syntax.NewScanner(&syntax.Source{Text: text}, value.NewBudget(value.Limits{}))
	for range n {
		if _, err := s.Next(); err != nil {
			t.Fatalf("%.40s: %v", text, err)
		}
	}
	return text[:s.Offset()]
}

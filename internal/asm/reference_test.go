package asm_test

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/scripttest"
)

var update = flag.Bool("update", false, "write the tables of docs/opcodes.md")

// groups names the runs of opcodes, by the first of each.
var groups = map[asm.Op]string{
	asm.Set: "Variables", asm.AddI: "Integers", asm.And: "Bits", asm.AddD: "Decimals", asm.EqI: "Comparisons",
	asm.Next: "Series", asm.Unpack: "Pixels", asm.Apply: "Calls and output", asm.Bra: "Branches", asm.Ift: "Blocks",
}

const (
	referencePath = "../../docs/opcodes.md"
	tablesMark    = "<!-- The rest is written by: go test ./internal/asm -run Reference -update -->\n"
)

func TestReferenceIsCurrent(t *testing.T) {
	page := scripttest.Contents(t, referencePath)
	prose, _, _ := strings.Cut(page, tablesMark)
	want := prose + tablesMark
	for _, op := range asm.Source() {
		if title, ok := groups[op]; ok {
			want += fmt.Sprintf("\n## %s\n\n| Form | Also spelt | Meaning |\n|---|---|---|\n", title)
		}
		aliases := ""
		if info := op.Info(); len(info.Aliases) > 0 {
			aliases = "`" + strings.Join(info.Aliases, "` `") + "` "
		}
		want += fmt.Sprintf("| `%s` | %s| %s |\n", op.Info().Form(), aliases, op.Info().Help)
	}
	if *update {
		if err := os.WriteFile(referencePath, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if page != want {
		t.Error("docs/opcodes.md is out of date; run this test with -update")
	}
}

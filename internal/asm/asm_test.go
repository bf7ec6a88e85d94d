package asm_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/scripttest"
)

func TestLanguage(t *testing.T) {
	scripttest.EachEngine(t, func(t *testing.T, o host.Options) { scripttest.Run(t, "testdata/*.r", o, nil) })
}

func TestByteCode(t *testing.T) {
	f := scripttest.Must(t, host.New(host.Options{}), `rebcode [n /local i] [repeat i 3 [add total i]  gt n 1  ift [return 2.0]]`).Func()
	var got []string
	for _, in := range asm.Of(f).All {
		got = append(got, asm.Of(f).Format(in, f.Params))
	}
	// Four bytes an instruction, and four more for a jump's target.
	want := []string{
		"each %0 %1 3 @32", "item i %0 %1", "get-global %2 total", "add.i %2 i", "set-global total %2", "again %0 %1 @8",
		"gt.i n 1", "braf @48", "return 2.0", "exit",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestUnusedLocals(t *testing.T) {
	f := scripttest.Must(t, host.New(host.Options{}), `rebcode [idle /local set-here in-do never] [set set-here 1  do idle [in-do]]`).Func()
	if unused := asm.Unused(f); len(unused) != 1 || unused[0].Name != "never" {
		t.Errorf("got %v", unused)
	}
}

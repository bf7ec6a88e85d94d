package host_test

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"unicode/utf16"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/scripttest"
)

func TestScriptsAsPeopleSaveThem(t *testing.T) {
	const clean = "REBOL [\n  Title: {Café €} Date: 3-Nov-2005/8:30 Email: a@example.org Home: http://example.org Tag: <b>\n]\n" +
		"f: rebcode [n /local t] [\n  set t 2 mul.i n t return n ; twice\n]\nprint [f 21 length? {é\n€} system/script/header/date]\n"
	const want = "42 3 3-Nov-2005/8:30\n"
	wide := func(high, low int) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune("\uFEFF" + clean)) {
			data = append(data, byte(unit>>high), byte(unit>>low))
		}
		return string(data)
	}
	for name, source := range map[string]string{
		"clean":        clean,
		"mark":         "\uFEFF" + clean,
		"utf-16 big":   wide(8, 0),
		"utf-16 small": wide(0, 8),
		"windows-1252": strings.NewReplacer("é", "\xE9", "€", "\x80").Replace(clean),
		"crlf":         strings.ReplaceAll(clean, "\n", "\r\n"),
		"cr":           strings.ReplaceAll(clean, "\n", "\r"),
		"capitals":     strings.ToUpper(clean),
		"preface":      "#!/usr/bin/rebol\nDear all, REBOL is {fun \" [\n" + clean,
		"web spaces":   strings.ReplaceAll(clean, "  ", "\u00A0\u00A0"),
		"dos end":      clean + "\x1A",
	} {
		if got := printed(t, host.Options{}, source); got != want {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestClonesShareNothing(t *testing.T) {
	rt := host.New(host.Options{})
	if _, err := scripttest.Evaluate(t, rt, `
		rebcode-define 'bump [v] [add.i v 1]
		n: 0 log: copy [] letters: charset "a" o: context [text: copy ""]
		tick: rebcode [] [bump n]
		step: does [tick alter log n append o/text n insert letters #"b"]`); err != nil {
		t.Fatal(err)
	}
	const state = `mold reduce [n log o/text find letters #"b" do rebcode [x] [bump x return x] 1]`
	var clones sync.WaitGroup
	for range 8 {
		clones.Go(func() {
			if v, err := scripttest.Evaluate(t, rt.Clone(host.Options{}), "step step "+state); err != nil || v.Text() != `[2 [1 2] "12" true 2]` {
				t.Errorf("a clone gave %v, %v", v, err)
			}
		})
	}
	clones.Wait()
	if v, err := scripttest.Evaluate(t, rt, state); err != nil || v.Text() != `[0 [] "" none 2]` {
		t.Errorf("the original gave %v, %v", v, err)
	}
}

func TestRandomFollowsTheSeed(t *testing.T) {
	draw := func(seed int64) string {
		return printed(t, host.Options{Engine: engine.Options{Seed: seed}}, "loop 5 [print random 1000000]")
	}
	if first := draw(1); first != draw(1) || first == draw(2) {
		t.Errorf("seed 1 gave %q and %q, and seed 2 %q", first, draw(1), draw(2))
	}
}

func TestFiles(t *testing.T) {
	beside := t.TempDir()
	if err := os.WriteFile(filepath.Join(beside, "helper.r"), []byte("REBOL []\r\nhelped: {caf\xE9}"), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	got := printed(t, host.Options{Files: host.OSFiles{Fallback: beside}}, `
		do %helper.r
		write %a.txt "a longer text" write %a.txt helped write/append/lines %a.txt ["!" 2]
		probe read/lines %a.txt probe read/binary/part %a.txt 5
		save/all %data.r reduce [none 0.1 + 0.2] probe (load %data.r) == reduce [none 0.1 + 0.2]
		img: make image! [2x1 #{102030405060} #{FF80}]
		save %img.PNG img probe img = load %img.PNG probe copy/part read/binary %img.PNG 4
		delete %data.r probe read %. probe reduce [exists? %data.r size? %a.txt dir? %.]
		write %bad.png "text"
		foreach attempt [[read %absent] [load %bad.png] [read http://example.org]] [print get in disarm try attempt 'id]`)
	const want = `["café!" "2"] #{636166C3A9} true true #{89504E47} [%a.txt %img.PNG] [false 9 true] cannot-open bad-image invalid-spec`
	if scripttest.OneLine(got) != want {
		t.Errorf("got %s", scripttest.OneLine(got))
	}
}

package host_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/scripttest"
)

func TestExamplesInTheManual(t *testing.T) {
	for _, name := range []string{"host.md", "opcodes.md"} {
		page := scripttest.Contents(t, "../../docs/"+name)
		block := func(language string) string {
			return regexp.MustCompile("(?s)```" + language + "\n(.*?)```").FindStringSubmatch(page)[1]
		}
		if got := printed(t, host.Options{}, block("rebol")); got != block("text") {
			t.Errorf("the example in %s prints %q", name, got)
		}
	}
}

func TestWordsInTheManualExist(t *testing.T) {
	page := scripttest.Contents(t, "../../docs/host.md")
	words := host.New(host.Options{}).Words()
	_, table, _ := strings.Cut(page, "| Subject | Words |")
	table, _, _ = strings.Cut(table, "\n\n")
	for _, list := range regexp.MustCompile("`(.*?)`").FindAllStringSubmatch(table, -1) {
		for word := range strings.FieldsSeq(list[1]) {
			if !slices.Contains(words, word) {
				t.Errorf("the page lists %s, which does not exist", word)
			}
		}
	}
}

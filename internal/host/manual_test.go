package host_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/scripttest"
)

func TestManual(t *testing.T) {
	page := scripttest.Contents(t, "../../docs/host.md")
	block := func(language string) string {
		return regexp.MustCompile("(?s)```" + language + "\n(.*?)```").FindStringSubmatch(page)[1]
	}
	if got := printed(t, host.Options{}, block("rebol")); got != block("text") {
		t.Errorf("the example prints %q", got)
	}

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

package main

import (
	"flag"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/kernels"
)

var mutants = flag.Int("mutants", 40, "how many damaged kernels to inspect")

// TestInspectMutants swaps words in the library's kernels. Whatever comes of it, check
// must fail if apply does, and no command may meet an internal error.
func TestInspectMutants(t *testing.T) {
	enterScratch(t, nil)
	library, words := kernels.Library(), regexp.MustCompile(`[^\s\[\]"]+`)
	for seed := range *mutants {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		text := library[seed%len(library)].Text()
		for range 1 + random.IntN(3) {
			body := strings.Index(text, "\n]\n")
			places := words.FindAllStringIndex(text[body:], -1)
			from, to := places[random.IntN(len(places))], places[random.IntN(len(places))]
			text = text[:body+to[0]] + text[body+from[0]:body+from[1]] + text[body+to[1]:]
		}
		put(t, "k.r", text)
		status := map[string]int{}
		for _, line := range []string{"apply k.r in.png -", "check k.r in.png", "trace k.r in.png --at 3,2", "disasm k.r in.png --native"} {
			o := rcimg(t, strings.Fields(line+" --with in.png --max-steps 1e5 --max-memory 64MiB")...)
			if status[line[:5]] = o.status; strings.Contains(o.stdout+o.stderr, "please report") {
				t.Errorf("seed %d: %s:\n%s\n%s", seed, line, o.stderr, text)
			}
		}
		if status["apply"] != 0 && status["check"] == 0 {
			t.Errorf("seed %d: check passes what apply refuses:\n%s", seed, text)
		}
	}
}

package host_test

import (
	"context"
	"errors"
	"maps"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/scripttest"
	"github.com/rcimg/rcimg/internal/value"
)

// Series of a quarter of a gibibyte each.
const (
	hugeText   = `s: append/dup copy "" "ab cé€ " 9'600'000 `
	hugeBinary = `s: append/dup copy #{} #{61622063} 67'000'000 `
	hugeBlock  = `s: append/dup copy [] [3 1 2 4] 2'100'000 `
	hugeImage  = `s: make image! 8192x8192 `
	hugeVector = `s: make vector! [decimal! 64 33'500'000] `
)

// heavy holds scripts that end in a block to repeat, which is long in one native or opcode.
var heavy = map[string]string{
	"copy":          hugeBlock + `[copy s]`,
	"copy-deep":     hugeBlock + `[copy/deep s]`,
	"copy-image":    hugeImage + `[copy s]`,
	"make-image":    `[make image! 8192x8192]`,
	"make-vector":   `[make vector! [decimal! 64 33'500'000]]`,
	"insert":        hugeBlock + `[insert s 1]`,
	"remove":        hugeText + `[remove s]`,
	"clear":         hugeBlock + `[clear copy s]`,
	"grow-block":    hugeBlock + `[append copy s 1]`,
	"grow-image":    hugeImage + `[append copy s 1.2.3]`,
	"grow-vector":   hugeVector + `[append copy s 1]`,
	"remove-each":   hugeBinary + `[first?: true remove-each x s [either first? [first?: false true] [break]]]`,
	"sort":          hugeBinary + `[sort copy/part s 60'000'000]`,
	"reverse":       hugeText + `[reverse s]`,
	"compare":       hugeText + `t: copy s [s = t]`,
	"find":          hugeText + `[find s "x"]`,
	"parse":         hugeText + `[parse s [any skip]]`,
	"split":         hugeText + `[parse s "c"]`,
	"mold":          hugeText + `[mold s]`,
	"mold-all":      hugeText + `s: to file! copy/part s 30'000'000 [mold/all s]`,
	"form":          hugeBlock + `[form s]`,
	"to-binary":     hugeText + `[to binary! s]`,
	"checksum":      hugeBinary + `[checksum s]`,
	"enbase":        hugeBinary + `[enbase s]`,
	"path":          hugeText + `s: to file! s [s/a]`,
	"evaluate":      hugeBlock + `[do s any s all s]`,
	"operators":     `s: append/dup copy [0] [xor 1] 4'000'000 [do s]`,
	"bind":          `s: append/dup copy [] 'a 8'000'000 [bind s 'a]`,
	"context":       hugeBlock + `[context s]`,
	"function":      hugeBlock + `[func [] s]`,
	"set":           `s: append/dup copy [] 'a 8'000'000 [set s 1]`,
	"load":          `s: append/dup copy "" "a 12 " 3'300'000 [load s]`,
	"load-binary":   `s: mold append/dup copy #{} #{00} 8'000'000 [load s]`,
	"debase":        `s: append/dup copy "" "0101" 4'000'000 [debase/base s 2]`,
	"assemble":      `s: append/dup copy [] [add.i n 1] 340'000 [rebcode [n] s]`,
	"collector":     `s: collect [loop 2'000'000 [keep/only copy [1]]] [make image! 16000x16000]`,
	"rebcode-loop":  `f: rebcode [] [until [sett 0]] [f]`,
	"rebcode-calls": `f: rebcode [n /local r] [sub.i n 1 sett n ift [apply r f [n] apply r f [n]]] [f 99]`,
	"rebcode-edit":  hugeBlock + `f: rebcode [] [insert s 0 1 remove s 1] [f]`,
}

// BenchmarkCancel reports the longest wait after a cancellation, which should be under 50 ms:
//
//	go test ./internal/host -run - -bench Cancel -benchtime 10x
func BenchmarkCancel(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(heavy)) {
		b.Run(name, func(b *testing.B) {
			rt := host.New(host.Options{Limits: value.Limits{Memory: 2 << 30}, Engine: engine.Options{Kind: engine.Interp}})
			rt.Set("work", scripttest.Must(b, rt, heavy[name]))
			loop := scripttest.Must(b, rt, `[forever [try work]]`)
			var worst time.Duration
			for delay := 5 * time.Millisecond; b.Loop(); delay = delay * 3 / 2 % time.Second {
				runtime.GC()
				ctx, cancel := context.WithTimeout(b.Context(), delay)
				_, err := rt.Do(ctx, loop)
				deadline, _ := ctx.Deadline()
				worst = max(worst, time.Since(deadline))
				if cancel(); !errors.Is(err, context.DeadlineExceeded) {
					b.Fatal(err)
				}
			}
			b.ReportMetric(worst.Seconds()*1000, "worst-ms")
			b.ReportMetric(0, "ns/op")
		})
	}
}

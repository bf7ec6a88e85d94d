package host_test

import (
	"testing"

	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/scripttest"
	"github.com/rcimg/rcimg/internal/value"
)

func BenchmarkEvaluator(b *testing.B) {
	for name, source := range map[string]string{
		"start":  `f: func [n] [n + 1] print f 1`,
		"calls":  `fib: func [n] [either n < 2 [n] [(fib n - 1) + fib n - 2]] fib 22`,
		"deep":   `ack: func [m n] [either zero? m [n + 1] [either zero? n [ack m - 1 1] [ack m - 1 ack m n - 1]]] ack 3 6`,
		"loop":   `s: 0 repeat i 100000 [s: s + 1 xor 3]`,
		"series": `b: copy [] repeat i 100000 [append b i b/:i: b/:i + 1]`,
		"text":   `s: copy "" repeat i 20000 [append s i] d: charset "01234" parse s [any [d | skip]]`,
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := scripttest.Evaluate(b, host.New(host.Options{Limits: value.Limits{Memory: 1 << 30}}), source); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

package host_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/scripttest"
	"github.com/rcimg/rcimg/internal/value"
)

var tight = value.Limits{Steps: 2000, Memory: 8 << 20, Pixels: 1 << 12}

// crashed reports whether err is a Go panic that the runtime caught.
func crashed(err error) bool {
	e, ok := errors.AsType[*host.Error](err)
	return ok && e.ID == "bad-internal" && e.Remedy != ""
}

func FuzzEvaluate(f *testing.F) {
	for _, text := range scripttest.Files(f, "testdata/language/*.r") {
		for _, p := range scripttest.Pieces(text) {
			f.Add(p.Source)
		}
	}
	f.Fuzz(func(t *testing.T, source string) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		rt := host.New(host.Options{Limits: tight})
		script, err := rt.Load(ctx, "fuzz.r", []byte(source))
		if err == nil {
			var v value.Value
			if v, err = rt.Do(ctx, script.Body); err == nil {
				_, err = rt.Clone(host.Options{Limits: tight}).Mold(ctx, v)
			}
		}
		if crashed(err) {
			t.Fatal(err)
		}
	})
}

// awkward makes values of every datatype, at the edges of each.
const awkward = `
	past: func [s] [also tail s clear s]
	ring: copy [1] append/only ring ring
	reduce [
		() none true false #"a" #"^@" #"č" 0 1 2 -1 3 16 2147483647 -2147483648 0.0 -1.5 1e300 1.#NaN -1.#INF $1
		0x0 2x1 -1x-1 2147483647x2147483647 1.2.3 1.2.3.4.5 0:00 -1:30 596523:14:07 1-Jan-0000 31-Dec-16383/23:59+1:00
		integer! series! port! string! block! image! vector! date! tuple! word! object! error! bitset! function! binary!
		charset "a" make bitset! #{} context [a: 1] system/words try [1 / 0]
		'ring to word! "unset-word" first [a:] first [:ring] first ['a] /a first to block! "unbound"
		:add :+ :print func [a b] [a] rebcode [r] [] does [clear ring]
		copy [] [1 2 3] next [a "b" [c]] [1x1 #{} #{}] [integer! 8 2] [[] 1] [ring] [a: a:] past [1 2] ring
		first [(1)] 'ring/1 to path! [] first [ring/1:] make hash! [1]
		copy "" "a b" next "é*" past "abc" %a a@b <a> #F http://a
		copy #{} #{00FF01} past #{0102} make image! 0x0 make image! 2x2 next make image! 2x1 past make image! 2x2
		make vector! 0 next make vector! [decimal! 32 3] past make vector! 3
	]`

var rounds = flag.Int("rounds", 1, "batches of random calls for each parameter of each library function")

// TestNativesSurviveAnyArguments calls each library function with values that
// its interface accepts.
func TestNativesSurviveAnyArguments(t *testing.T) {
	base := host.New(host.Options{})
	values, err := scripttest.Evaluate(t, base, awkward)
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range slices.DeleteFunc(base.Words(), func(name string) bool { return name == "wait" }) {
		fn, _ := scripttest.Evaluate(t, base, fmt.Sprintf("get first [%s]", name))
		if !fn.Kind.IsFunction() || fn.Kind == value.Rebcode {
			continue
		}
		for range *rounds * len(fn.Func().Params) {
			rt, copies := base.CloneWith(t.Context(), host.Options{Limits: tight}, fn, values)
			for range 20 {
				args := acceptable(random, fn.Func(), copies[1].Items())
				if _, err := rt.Apply(t.Context(), copies[0], args...); crashed(err) {
					text, _ := rt.Mold(t.Context(), value.NewBlock(args...))
					t.Fatalf("%s %.300s: %v", name, text, err)
				}
			}
		}
	}
}

func acceptable(random *rand.Rand, f *value.Func, values []value.Value) (args []value.Value) {
	for _, p := range f.Params {
		v := value.NewLogic(random.IntN(3) == 0)
		for tries := 0; p.Kind != value.Refinement && (tries == 0 || tries < 500 && !p.Accepts(v.Kind)); tries++ {
			v = values[random.IntN(len(values))]
		}
		args = append(args, v)
	}
	return args
}

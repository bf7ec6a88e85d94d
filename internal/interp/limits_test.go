package interp_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/interp"
	"github.com/rcimg/rcimg/internal/scripttest"
	"github.com/rcimg/rcimg/internal/value"
)

func TestLoopsAllocateNothing(t *testing.T) {
	rt := host.New(host.Options{})
	scripttest.Must(t, rt, `total: 0  img: make image! 4x4  v: make vector! [decimal! 64 4]  twice: rebcode [n] [add.i n n  return n]`)
	for name, body := range map[string]string{
		"integers": `set n i  mul.i n 3  div.i n 7  rotl n 5  abs.i n  glt.i n 0 9  gett c  add.i total c  set n 6  randz n`,
		"decimals": `set x i  to-dec x  sqrt x  sin x  exp x  pow x 1.5  log-e x  atan2 x 2.0  min.d x 0.5  to-int x`,
		"series":   `set n i  and n 3  pickz x v n  add.d x 1.0  pokez v n x  next v  back v  length? n v  repeat x v []`,
		"pixels":   `pick.xy c img i 1  unpack n x x x c  pack c n n n 255  poke.xy img 1 1 c  sample c img 0.5 0.5`,
		"calls":    `apply n twice [i]  brab [a b] n  label a  label b`,
	} {
		f := scripttest.Must(t, rt, `rebcode [/local i n x c] [repeat i 1000 [`+body+`]]`).Func()
		m := interp.Machine{Budget: value.NewBudget(value.Limits{Memory: 1 << 20})}
		allocations := testing.AllocsPerRun(5, func() {
			if _, err := m.Call(f, nil); err != nil {
				t.Fatal(err)
			}
		})
		if allocations > 0 {
			t.Errorf("%s: %v allocations", name, allocations)
		}
	}
}

// outcome returns the ID of a source's error, or else its molded result.
func outcome(t *testing.T, o host.Options, source string) string {
	rt := host.New(o)
	v, err := scripttest.Evaluate(t, rt, source)
	if e, ok := errors.AsType[*host.Error](err); ok {
		return e.ID
	}
	text, _ := rt.Mold(t.Context(), v)
	return text
}

func TestStepsAreTurnsBackwardBranchesAndCalls(t *testing.T) {
	scripttest.EachEngine(t, func(t *testing.T, o host.Options) {
		for body, steps := range map[string]int64{
			`bra 0  loop 0 []`:                             0,
			`loop 500 []`:                                  500,
			`repeat n 5 [repeatz n 3 []]`:                  20,
			`repeat n "abc" []`:                            3,
			`while [lt.i n 40] [add.i n 1]`:                40,
			`until [add.i n 1  eq.i n 40]`:                 40,
			`label top  add.i n 1  lt.i n 40  brat top`:    39,
			`label top  add.i n 1  brab [top top top] n`:   2,
			`loop 30 [apply n same [n]  apply n abs [-1]]`: 90,
		} {
			source := `same: rebcode [n] [return n]  f: rebcode [n] [` + body + `  return 'done]  f 0`
			const own = 3 // the script's own calls
			for limit, want := range map[int64]string{own + steps: "done", own + steps - 1: "max-steps"} {
				if o.Limits.Steps = limit; outcome(t, o, source) != want {
					t.Errorf("%s, with %d steps: want %s", body, limit-own, want)
				}
			}
		}
	})
}

func TestDepthOfCalls(t *testing.T) {
	const down = `down: rebcode [n] [sub.i n 1  gt.i n 0  ift [apply n down [n]]  return n]  down %d`
	scripttest.EachEngine(t, func(t *testing.T, o host.Options) {
		if got := outcome(t, o, fmt.Sprintf(down, 100_000)); got != "0" {
			t.Errorf("at the limit: %s", got)
		}
		_, err := scripttest.Evaluate(t, host.New(o), fmt.Sprintf(down, 100_001))
		if err == nil || !strings.Contains(err.Error(), "100000 deep") || strings.Count(err.Error(), "\n") > 20 {
			t.Errorf("past the limit: %.2000v", err)
		}
		o.Limits.Memory = 1 << 20
		if got := outcome(t, o, fmt.Sprintf(down, 100_000)); got != "max-memory" {
			t.Errorf("in a mebibyte: %s", got)
		}
	})
}

func TestEditsCountTheirMemory(t *testing.T) {
	for body, want := range map[string]string{
		`insert s 0 2000000000`:                         "max-memory",
		`loop 40 [insert s s -1]`:                       "max-memory",
		`insert s 0 1000  loop 2000 [copy t s -1]`:      "unset",
		`until [copy t "x" -1  tail s  insert s t 999]`: "max-memory",
	} {
		o := host.Options{Limits: value.Limits{Memory: 4 << 20}, Engine: engine.Options{Kind: engine.Interp}}
		if got := outcome(t, o, `do rebcode [s /local t] [`+body+`] [1]`); got != want {
			t.Errorf("%s: got %s, want %s", body, got, want)
		}
	}
}

// A function that ignored the cancellation would run until the test timed out.
func TestCancellationEndsEveryLoop(t *testing.T) {
	scripttest.EachEngine(t, func(t *testing.T, o host.Options) {
		for _, body := range []string{
			`until [sett 0]`, `while [sett 1] []`, `bra -2`, `label a  brab [a] 0`, `set n -2  braw n`,
			`loop 2000000000 [loop 2000000000 []]`, `apply n tree [99]`,
		} {
			ctx, cancel := context.WithCancel(t.Context())
			rt := host.New(o)
			rt.Set("cancel", host.NewNative("cancel", 0, func(*host.Runtime, []value.Value) (value.Value, error) {
				go cancel()
				return value.Value{}, nil
			}))
			f := scripttest.Must(t, rt, `tree: rebcode [n /local r] [sub.i n 1  sett n  ift [apply r tree [n]  apply r tree [n]]]
				rebcode [/local n] [apply n cancel []  `+body+`]`)
			if _, err := rt.Apply(ctx, f); !errors.Is(err, context.Canceled) {
				t.Errorf("%s: got %v", body, err)
			}
			cancel()
		}
	})
}

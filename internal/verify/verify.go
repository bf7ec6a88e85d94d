// Package verify checks the decimal opcodes and the prelude's numeric kernels,
// on each engine, against gonum and math/big.
package verify

import (
	"cmp"
	"context"
	_ "embed"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/rcimg/rcimg/rebcode"
)

//go:embed probe.r
var probe string

// Options say what to check.
type Options struct {
	Engines []string
	Seed    uint64
	Points  int // random arguments for each decimal function, beside the special ones

	override string // a script that redefines what is checked, for tests
}

// Row is one case on one engine. Where the bound depends on the input, Worst
// and Bound are those of the input that came nearest to its bound.
type Row struct {
	Case   string
	Engine string
	Unit   string // "ulp" or "abs"
	Worst  float64
	Bound  float64
	Detail string // the argument of a function's worst error, or why the case could not run
}

// OK reports whether the error is within the bound.
func (r Row) OK() bool { return r.Worst <= r.Bound }

// Run returns a row for each case and engine. A case that cannot run is a miss.
func Run(ctx context.Context, o Options) ([]Row, error) {
	var machines []*machine
	for _, engine := range o.Engines {
		script, err := rebcode.Load(ctx, "verify.r", []byte(probe+o.override), rebcode.Options{Engine: engine})
		if err != nil {
			return nil, err
		}
		machines = append(machines, &machine{ctx: ctx, engine: engine, script: script})
	}
	var rows []Row
	judge := func(name, unit string, check func(*machine, *tally)) {
		for _, m := range machines {
			t := tally{Row{Case: name, Engine: m.engine, Unit: unit}, -1}
			m.err = nil
			if check(m, &t); m.err != nil {
				t.Worst = math.Inf(1)
				t.Detail, _, _ = strings.Cut(m.err.Error(), "\n")
			}
			rows = append(rows, t.Row)
		}
	}
	for _, c := range numericCases() {
		judge(c.name, "abs", func(m *machine, t *tally) { c.check(m, rand.New(rand.NewPCG(o.Seed, 0)), t) })
	}
	for _, f := range functions(o.Seed, o.Points) {
		if ctx.Err() == nil {
			judge(f.name, "ulp", f.checker())
		}
	}
	return rows, ctx.Err()
}

// tally keeps the error that is the largest share of its bound.
type tally struct {
	Row
	share float64
}

// add records an error of either sign, and reports whether it is the worst yet.
func (t *tally) add(err, bound float64) bool {
	share := 0.0
	if err = math.Abs(err); math.IsNaN(err) || math.IsNaN(bound) {
		err, bound, share = math.Inf(1), 0, math.Inf(1)
	} else if err > 0 {
		share = err / bound
	}
	if share < t.share || share == t.share && bound <= t.Bound {
		return false
	}
	t.Worst, t.Bound, t.share = err, bound, share
	return true
}

// machine calls rebcode on one engine, and keeps the first error.
type machine struct {
	ctx    context.Context
	engine string
	script *rebcode.Script
	err    error
}

func (m *machine) note(err error) { m.err = cmp.Or(m.err, err) }

func (m *machine) call(name string, args ...any) any {
	result, err := m.script.Call(m.ctx, name, args...)
	m.note(err)
	return result
}

func (m *machine) number(name string, args ...any) float64 {
	result := m.call(name, args...)
	x, ok := result.(float64)
	if !ok {
		m.note(fmt.Errorf("%s gave %v, not a decimal", name, result))
	}
	return x
}

// inLanes returns what code leaves in v, for each v of xs and w of ys.
func (m *machine) inLanes(code string, xs, ys []float64) []float64 {
	halves, ok := m.call("in-lanes", code, xs, ys).(*image.NRGBA)
	if !ok {
		return nil
	}
	return generate(len(xs), func(i int) float64 {
		var bits uint64
		for y := 1; y >= 0; y-- {
			c := halves.NRGBAAt(i, y)
			bits = bits<<32 | uint64(c.A)<<24 | uint64(c.R)<<16 | uint64(c.G)<<8 | uint64(c.B)
		}
		return math.Float64frombits(bits)
	})
}

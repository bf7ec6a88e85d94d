package asm_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/scripttest"
	"github.com/rcimg/rcimg/internal/value"
)

// writer turns bytes into rebcode that is mostly well formed, since mutated text
// seldom gets past the first instruction.
type writer struct {
	data []byte
	out  strings.Builder
}

func (w *writer) next() (b int) {
	if len(w.data) > 0 {
		b, w.data = int(w.data[0]), w.data[1:]
	}
	return b
}

func (w *writer) oneOf(choices string) {
	words := strings.Fields(choices)
	w.out.WriteString(words[w.next()%len(words)] + " ")
}

const anything = `n k d s b m z g s2 u f v 0 1 -1 3 2147483647 0.5 1.#NaN "ab" #{01} #FF 1.2.3 #"a" #[true] #[none] 'n 'g :n [] [1] one add.i`

func (w *writer) block(depth int) {
	w.out.WriteString("[")
	ops := asm.Source()
	for len(w.data) > 0 {
		switch b := w.next(); {
		case b < 2*len(ops):
			info := ops[b%len(ops)].Info()
			w.out.WriteString(info.Name + " ")
			for _, role := range info.Roles {
				w.operand(info.Name, role, depth)
			}
		case b == 255:
			w.oneOf(anything + ` a/b (1) x: /r`)
		case b >= 252 && depth > 0:
			w.out.WriteString("rule ")
			w.oneOf(anything)
		default:
			w.out.WriteString("] ")
			return
		}
	}
	w.out.WriteString("] ")
}

func (w *writer) operand(opcode string, role asm.Role, depth int) {
	switch {
	case role == asm.Block && depth < 20:
		w.block(depth + 1)
	case role == asm.Block || role == asm.Data:
		w.oneOf(`[] [n] [k] [n/1] ['n] [n+k]`)
	case w.next() >= 240:
		w.oneOf(anything)
	case opcode == "brab" && role == asm.Place:
		w.oneOf(`[] [one] [0] one two 0 2 b`)
	case role == asm.Place:
		w.oneOf(`one two one two 0 2 3 -2 -5`)
	case role == asm.Integer:
		w.oneOf(`n k g 0 1 -1 2 3 300`)
	case role == asm.Decimal:
		w.oneOf(`d 0.5 -2`)
	case role == asm.Series:
		w.oneOf(`s b m z s2`)
	default:
		w.oneOf(`n k d s b m z g v f`)
	}
}

func FuzzAssemble(f *testing.F) {
	for _, op := range asm.Source() {
		f.Add([]byte{byte(asm.Label), 0, 0, byte(op)}, []byte{byte(asm.Label), 0, 0, 253, 1, byte(op), 0, 1})
	}
	base := host.New(host.Options{})
	scripttest.Must(f, base, `g: 2  s2: "xyz"  f: rebcode [p] [return p]  [u v mold/all reduce rebcode rebcode-define second copy make]`)
	f.Fuzz(func(t *testing.T, expansion, body []byte) {
		rule, code := writer{data: expansion}, writer{data: body}
		rule.block(0)
		code.block(1)
		source := fmt.Sprintf("rebcode-define 'rule [v] %s\nrebcode [n k d s b m z /local v] %s", &rule.out, &code.out)
		var outcomes []string
		for _, kind := range engine.Available()[:min(2, len(engine.Available()))] {
			rt := base.Clone(host.Options{Limits: value.Limits{Steps: 300, Memory: 4 << 20}, Engine: engine.Options{Kind: kind}})
			fn, err := scripttest.Evaluate(t, rt, source)
			if err != nil {
				checkError(t, source, err)
				return
			}
			rt.Set("made", fn)
			if kind == engine.Interp {
				checkCode(t, source, rt, fn.Func())
			}
			result, err := scripttest.Evaluate(t, rt, `copy/part mold/all reduce [made 3 -1 2.5 "abc" [0 2] make image! 2x2 make vector! 3  g s2] 1000`)
			if err == nil {
				outcomes = append(outcomes, result.Text())
			} else if checkError(t, source, err).ID != "max-memory" { // machine code takes some of it
				outcomes = append(outcomes, err.Error())
			}
		}
		if len(slices.Compact(outcomes)) > 1 {
			t.Fatalf("%s\nthe engines differ: %q", source, outcomes)
		}
	})
}

// checkError demands an error of the script's that has a place.
func checkError(t *testing.T, source string, err error) *host.Error {
	e, ok := errors.AsType[*host.Error](err)
	if !ok || e.Line == 0 || e.ID == "bad-internal" {
		t.Fatalf("%s\n%v", source, err)
	}
	return e
}

// checkCode demands that operands and targets exist, and that the function's
// reflected body assembles to the same code.
func checkCode(t *testing.T, source string, rt *host.Runtime, f *value.Func) {
	p, starts := asm.Of(f), map[int]bool{}
	for pc := range p.All {
		starts[pc] = true
	}
	for pc, in := range p.All {
		sound := !in.Op.Jumps() || starts[in.Target]
		for i, arg := range in.Args {
			switch role := in.Role(i); {
			case role == asm.Number:
			case arg.IsConstant():
				sound = sound && arg.Index() < len(p.Consts) && role != asm.Result && role != asm.Updated
			default:
				sound = sound && arg.Index() < p.Registers
			}
		}
		if !sound {
			t.Fatalf("%s\nbad instruction at %d: %v", source, pc, in)
		}
	}
	again, err := scripttest.Evaluate(t, rt, "rebcode third :made second :made")
	if err != nil && checkError(t, source, err).ID == "max-memory" {
		return
	}
	if err != nil || !slices.Equal(asm.Of(again.Func()).Words, p.Words) {
		t.Fatalf("%s\nits second assembles to other code: %v", source, err)
	}
}

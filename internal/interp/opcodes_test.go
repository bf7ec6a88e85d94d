package interp_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/interp"
	"github.com/rcimg/rcimg/internal/scripttest"
	"github.com/rcimg/rcimg/internal/value"
)

type caller func(rt *host.Runtime, f value.Value, args []value.Value) (value.Value, error)

// runCases runs the cases with their helpers, which call rebcode through call.
func runCases(t *testing.T, o host.Options, call caller) {
	scripttest.Run(t, "testdata/opcodes/*.r", o, func(rt *host.Runtime) {
		rt.Set("call", host.NewNative("call", 2, func(rt *host.Runtime, a []value.Value) (value.Value, error) {
			return call(rt, a[0], a[1].Items())
		}))
		scripttest.Must(t, rt, scripttest.Contents(t, "testdata/helpers.r"))
	})
}

func TestOpcodes(t *testing.T) {
	scripttest.EachEngine(t, func(t *testing.T, o host.Options) {
		used := map[engine.Kind]bool{}
		runCases(t, o, func(rt *host.Runtime, f value.Value, args []value.Value) (value.Value, error) {
			v, err := rt.Apply(t.Context(), f, args...)
			used[rt.Engine().Stats().Used[0]] = true
			return v, err
		})
		if !used[o.Engine.Kind] {
			t.Errorf("the cases ran only on %v", slices.Collect(maps.Keys(used)))
		}
	})
}

// A traced machine takes no short cut, so this tests the general path on its own.
// It also sees which opcodes the cases run.
func TestEveryOpcodeHasACaseThatPassesWhenTraced(t *testing.T) {
	written, ran := map[string]bool{}, map[asm.Op]value.Types{}
	trace := func(m *interp.Machine) error {
		in, kinds := m.Top().Program.Decode(m.Top().PC), value.TypesOf(value.None)
		for i, arg := range in.Args {
			if role := in.Role(i); role != asm.Number && role != asm.Result && !arg.IsConstant() {
				kinds |= value.TypesOf(m.Registers(m.Top())[arg.Index()].Kind)
			}
		}
		ran[in.Site.Op] |= kinds
		return nil
	}
	runCases(t, host.Options{}, func(rt *host.Runtime, f value.Value, args []value.Value) (value.Value, error) {
		noteSpellings(written, f.Func().Body)
		m := interp.Machine{Host: hostOf{t, rt}, Budget: rt.Budget(), Trace: trace}
		return m.Call(f.Func(), args)
	})
	for _, op := range asm.Source() {
		for _, name := range spellings(op) {
			if !written[name] {
				t.Errorf("no case has %s", name)
			}
		}
		if ran[op] == 0 && op != asm.Label && op != asm.Comment { // those two leave no byte code
			t.Errorf("no case runs %s", op)
		}
		for _, kind := range []value.Kind{value.Block, value.String, value.Binary, value.Image, value.Vector} {
			if (asm.Next <= op && op <= asm.Clear || op == asm.Repeat) && !ran[op].Has(kind) {
				t.Errorf("no case runs %s on %s", op, kind.Phrase())
			}
		}
	}
}

func spellings(op asm.Op) []string { return append([]string{op.String()}, op.Info().Aliases...) }

// noteSpellings notes the words in a body that are opcodes.
func noteSpellings(written map[string]bool, body value.Value) {
	for items := body.Items(); len(items) > 0; {
		name := items[0].Word().Symbol.Value()
		written[name] = true
		roles := asm.Op(slices.IndexFunc(asm.Source(), func(op asm.Op) bool { return slices.Contains(spellings(op), name) })).Info().Roles
		for i, role := range roles {
			if role == asm.Block {
				noteSpellings(written, items[1+i])
			}
		}
		items = items[1+len(roles):]
	}
}

// hostOf lends a runtime to a machine that is not its own.
type hostOf struct {
	t  *testing.T
	rt *host.Runtime
}

func (h hostOf) Apply(fn value.Value, args []value.Value) (value.Value, error) {
	return h.rt.Apply(h.t.Context(), fn, args...)
}
func (h hostOf) Do(block value.Value) (value.Value, error) { return h.rt.Do(h.t.Context(), block) }
func (h hostOf) Mold(v value.Value) (string, error)        { return h.rt.Mold(h.t.Context(), v) }
func (h hostOf) Write(text string) error                   { return h.call("prin", value.NewString(text)) }
func (h hostOf) Print(v value.Value) error                 { return h.call("print", v) }

func (h hostOf) call(name string, v value.Value) error {
	_, err := h.Apply(scripttest.Must(h.t, h.rt, ":"+name), []value.Value{v})
	return err
}

package host

import (
	"context"
	"maps"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/series"
)

type inspectorKey struct{}

// WithInspector returns a context that takes inspect to the runtimes which another
// package makes under it, so that package need export nothing for the purpose.
func WithInspector(ctx context.Context, inspect func(*Runtime)) context.Context {
	return context.WithValue(ctx, inspectorKey{}, inspect)
}

// Announce shows r to the context's inspector, if any. Call it before r runs a script.
func (r *Runtime) Announce(ctx context.Context) {
	if inspect, ok := ctx.Value(inspectorKey{}).(func(*Runtime)); ok {
		inspect(r)
	}
}

// Observe sets the engine's options BeforePass and BeforeCall.
func (r *Runtime) Observe(pass func(f *value.Func, dst, src *series.Image) error, call func(f *value.Func, args []Value)) {
	o := r.options.Engine
	o.BeforePass, o.BeforeCall = pass, call
	r.SetEngine(o)
}

// OnAssembly passes each function that the rebcode native makes, with all its mistakes,
// through made. The script goes on with what that returns.
func (r *Runtime) OnAssembly(made func(fn Value, mistakes []*value.Fault) Value) {
	run := func(r *Runtime, a []Value) (Value, error) {
		fn, err := r.makeFunction(value.Rebcode, a[0], a[1], nil)
		if err == nil {
			return made(fn, nil), nil
		}
		first := value.AsFault(err)
		if fn.Kind != value.Rebcode || first == nil || first.Category == value.LimitError {
			return fn, err
		}
		return made(fn, asm.Mistakes(fn.Func(), &r.rules, r.budget, first.At(r.at))), nil
	}
	r.definitions = maps.Clone(r.definitions)
	r.definitions["rebcode"] = func(*Runtime) (Value, error) {
		return builtin{"rebcode", "spec [block!] body [block!]", run}.make(value.Native)
	}
}

// Printable keeps a script's text from steering a terminal.
func Printable(text string) string { return printable(text) }

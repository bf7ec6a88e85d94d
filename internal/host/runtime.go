// Package host evaluates the Rebol that rebcode lives in. It follows Rebol 2 as
// far as scripts that build tables, generate code and call it need.
package host

import (
	"context"
	"io"
	"math/rand/v2"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
)

// Value is any Rebol value.
type Value = value.Value

// Options say what a runtime may use.
type Options struct {
	Out    io.Writer // where print writes; nil discards it
	Limits value.Limits
	Engine engine.Options
	Files  Files    // nil grants no file access
	Args   []string // system/options/args
}

// Runtime is a set of globals and the state of their evaluation. It belongs to
// one goroutine, but while it is idle any number may call Clone and Get.
//
// Methods that take a context are each one run, with a full allowance of steps.
// Their errors are *Error or *Exit.
type Runtime struct {
	options     Options
	budget      *value.Budget
	engine      *engine.Engine // made on first use
	definitions map[string]definition
	sources     syntax.Sources
	globals     *value.Context
	library     *value.Context // the words that scripts start with; no script sets them
	rules       asm.Rules
	header      Value // of the first script loaded
	random      rand.PCG

	running bool
	stack   []Value   // arguments being gathered, and variables saved by recursion
	depth   int       // calls and parens under way
	roomFor int       // the depth that memory has been found for
	at      value.Pos // where the latest native was called
	signal  signal
}

// New returns a runtime in which nothing has run.
func New(o Options) *Runtime {
	if o.Out == nil {
		o.Out = io.Discard
	}
	r := &Runtime{
		options: o, budget: value.NewBudget(o.Limits), definitions: allDefinitions(),
		globals: new(value.Context), library: new(value.Context),
	}
	r.random.Seed(uint64(o.Engine.Seed), 0)
	return r
}

// Clone returns a deep copy of r that runs under other options.
func (r *Runtime) Clone(o Options) *Runtime {
	twin, _ := r.CloneWith(context.Background(), o)
	return twin
}

// CloneWith is Clone that also returns the copies of the given values of r.
// If ctx ends meanwhile the copy is incomplete, so run it under ctx alone.
func (r *Runtime) CloneWith(ctx context.Context, o Options, values ...Value) (*Runtime, []Value) {
	twin, c := New(o), value.NewCloner(ctx)
	twin.sources = r.sources.Clone()
	twin.globals, twin.library = c.Context(r.globals), c.Context(r.library)
	twin.rules, twin.header = r.rules.Clone(c), c.Value(r.header)
	if o.Engine.Seed == r.options.Engine.Seed {
		twin.random = r.random
	}
	copies := make([]Value, len(values))
	for i, v := range values {
		copies[i] = c.Value(v)
	}
	c.Finish()
	twin.budget.Include(r.budget) // which stands for the size of the copy
	return twin, copies
}

// Budget returns what is left of the limits.
func (r *Runtime) Budget() *value.Budget { return r.budget }

// Engine returns what runs rebcode functions. Use it inside Run.
func (r *Runtime) Engine() *engine.Engine {
	if r.engine == nil {
		r.engine = engine.New(bridge{r}, r.budget, r.options.Engine)
	}
	return r.engine
}

// SetEngine replaces the engine by one with other options.
func (r *Runtime) SetEngine(o engine.Options) {
	if o.Seed != r.options.Engine.Seed {
		r.random.Seed(uint64(o.Seed), 0)
	}
	r.options.Engine, r.engine = o, nil
}

// Run calls work under ctx, and explains its error or panic. Within another run
// it shares that run's context and steps.
func (r *Runtime) Run(ctx context.Context, work func() error) (err error) {
	if r.running {
		return work()
	}
	done := r.budget.Start(ctx)
	r.running = true
	defer func() {
		if p := recover(); p != nil {
			err = value.Errorf(value.InternalError, panicked, "internal error: %v", p).At(r.at).
				Mend("this is a fault in Go code, not in the script; please report it")
			r.engine = nil // its frames were not unwound
		}
		err = r.Explain(err)
		done()
		r.running, r.stack, r.depth, r.roomFor, r.signal = false, nil, 0, 0, signal{}
	}()
	if err := r.budget.Poll(); err != nil {
		return err
	}
	return work()
}

const panicked = "bad-internal"

func (r *Runtime) evaluate(ctx context.Context, work func() (Value, error)) (v Value, err error) {
	err = r.Run(ctx, func() (err error) {
		v, err = work()
		return err
	})
	return v, err
}

// Do evaluates a block and returns its last value.
func (r *Runtime) Do(ctx context.Context, block Value) (Value, error) {
	return r.evaluate(ctx, func() (Value, error) { return r.do(block) })
}

// Apply calls any function. Arguments go by position, refinements too, and
// missing ones are none.
func (r *Runtime) Apply(ctx context.Context, fn Value, args ...Value) (Value, error) {
	return r.evaluate(ctx, func() (Value, error) { return r.apply(fn, args, 0) })
}

// Mold returns v as source text.
func (r *Runtime) Mold(ctx context.Context, v Value) (text string, err error) {
	err = r.Run(ctx, func() (err error) {
		text, err = mold.Mold(r.budget, v, mold.Options{})
		return err
	})
	return text, err
}

// Get returns a global, which is unset if no script has mentioned it.
func (r *Runtime) Get(name string) Value {
	if i := r.globals.Find(value.Intern(name)); i >= 0 {
		return *r.globals.Words[i].Slot
	}
	return Value{}
}

// Set gives a global a value.
func (r *Runtime) Set(name string, v Value) { store(r.globals.Add(name), v) }

// Place returns the file, line and column of a value's Pos.
func (r *Runtime) Place(pos value.Pos) syntax.Place { return r.sources.Place(pos) }

// NewNative returns a native! of the given number of arguments, which calls run.
// The arguments are valid only during the call.
func NewNative(name string, arity int, run func(r *Runtime, args []Value) (Value, error)) Value {
	f := &value.Func{Name: name, Code: &native{run: run}}
	var words []Value
	for i := range arity {
		word := "arg" + mold.Brief(value.NewInteger(int32(i+1)))
		f.Params = append(f.Params, value.Param{Name: word, Kind: value.Word})
		words = append(words, value.NewWord(value.Word, word))
	}
	f.Spec = value.NewBlock(words...)
	return value.NewFunction(value.Native, f)
}

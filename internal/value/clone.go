package value

import (
	"context"
	"maps"
	"sync/atomic"
)

// Cloner copies everything that a script can reach, keeping what is shared
// shared, so that a run can start from a loaded script without changing it.
// It only reads the original: any number may work on it at once.
type Cloner struct {
	budget   *Budget // for its cancellation alone
	storage  map[Storage]Storage
	contexts map[*Context]*Context
	slots    map[*Value]*Value
	funcs    map[*Func]*Func
	pending  []func() // a queue in place of recursion, since nesting has no bound
}

// NewCloner returns a Cloner that has copied nothing yet, and gives up if ctx ends.
func NewCloner(ctx context.Context) *Cloner {
	return &Cloner{
		budget:   &Budget{ctx: ctx, stopped: new(atomic.Bool)},
		storage:  map[Storage]Storage{},
		contexts: map[*Context]*Context{},
		slots:    map[*Value]*Value{},
		funcs:    map[*Func]*Func{},
	}
}

// Finish fills in the copies. Nothing the Cloner returned is usable before, or
// ever if its context ends first.
func (c *Cloner) Finish() {
	for len(c.pending) > 0 && c.budget.ctx.Err() == nil {
		last := len(c.pending) - 1
		fill := c.pending[last]
		c.pending = c.pending[:last]
		fill()
	}
}

// Value returns the copy of v.
func (c *Cloner) Value(v Value) Value {
	switch {
	case v.Kind.IsSeries():
		v.ref = c.series(v)
	case v.Kind.IsWord():
		if w := v.Word(); w.Context != nil {
			v = v.BoundTo(c.Context(w.Context).Words[w.Context.Find(w.Symbol)])
		}
	case v.Kind.IsFunction():
		v.ref = c.Func(v.Func())
	case v.Kind == Object:
		v.ref = c.Context(v.Context())
	case v.Kind == Bitset:
		v.ref = c.series(v.As(Binary))
	case v.Kind == Error:
		twin := *v.Fault()
		twin.Args, twin.Near, twin.Disarmed = c.values(twin.Args), c.values(twin.Near), c.Value(twin.Disarmed)
		v.ref = &twin
	case v.Kind <= Decimal:
		v.ref = nil
	}
	return v
}

// Slot returns the copy of a variable.
func (c *Cloner) Slot(slot *Value) *Value {
	twin, ok := c.slots[slot]
	if !ok {
		twin = new(Value)
		c.slots[slot] = twin
		c.pending = append(c.pending, func() { *twin = c.Value(*slot) })
	}
	return twin
}

// Context returns the copy of a context.
func (c *Cloner) Context(context *Context) *Context {
	twin, ok := c.contexts[context]
	if !ok {
		twin = &Context{Words: make([]*Binding, len(context.Words)), index: maps.Clone(context.index)}
		c.contexts[context] = twin
		for i, w := range context.Words {
			twin.Words[i] = &Binding{w.Name, w.Symbol, twin, c.Slot(w.Slot)}
		}
	}
	return twin
}

// Func returns the copy of a function. Natives hold no state and are shared.
func (c *Cloner) Func(f *Func) *Func {
	if f.Context == nil {
		return f
	}
	twin, ok := c.funcs[f]
	if !ok {
		twin = &Func{Name: f.Name, Params: f.Params}
		c.funcs[f] = twin
		c.pending = append(c.pending, func() {
			twin.Spec, twin.Body, twin.Context = c.Value(f.Spec), c.Value(f.Body), c.Context(f.Context)
			if f.Code != nil {
				twin.Code = f.Code.Clone(c)
			}
		})
	}
	return twin
}

func (c *Cloner) series(v Value) Storage {
	twin, ok := c.storage[v.Storage()]
	if ok {
		return twin
	}
	if v.Kind.IsBlock() {
		twin = &Values{Items: c.values(v.Values().Items)}
	} else {
		blank, err := c.budget.blank(v, v.Storage().Len())
		if err != nil {
			return nil
		}
		c.inPieces(v.Storage().Len(), func(at, n int) { Move(blank, at, v, at, n) })
		twin = blank.Storage()
	}
	c.storage[v.Storage()] = twin
	return twin
}

func (c *Cloner) values(items []Value) []Value {
	twins, _ := Await(c.budget, 32*int64(len(items)), func() []Value { return make([]Value, len(items)) })
	c.inPieces(len(twins), func(at, n int) {
		for i := at; i < at+n; i++ {
			twins[i] = c.Value(items[i])
		}
	})
	return twins
}

// inPieces queues the filling of a series so that Finish can stop partway.
func (c *Cloner) inPieces(size int, fill func(at, n int)) {
	const piece = 4096
	for at := 0; at < size; at += min(piece, size-at) {
		c.pending = append(c.pending, func() { fill(at, min(piece, size-at)) })
	}
}

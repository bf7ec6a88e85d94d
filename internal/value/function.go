package value

// Param is one word of a function's interface.
type Param struct {
	Name  string
	Kind  Kind  // Word, GetWord, LitWord or Refinement
	Types Types // what the argument accepts; 0 if the interface does not say
	Pos   Pos
}

// Accepts reports whether a value of kind k may be passed.
func (p *Param) Accepts(k Kind) bool {
	if p.Types == 0 {
		return k != Unset
	}
	return p.Types.Has(k)
}

// Func is a function of any kind.
type Func struct {
	Name    string   // the first word it was set to, for messages; may be empty
	Params  []Param  // in order, refinements and /local included
	Spec    Value    // the interface block
	Body    Value    // the bound body block; unset for a native
	Context *Context // one variable for each of Params, in order; nil for a native
	Code    Code     // what runs a native or rebcode function
}

// Code is the part of a function that only its evaluator understands.
type Code interface {
	// Clone returns the code for a copy of its function, passing every variable
	// and value that it holds through c. Code that holds none returns itself.
	Clone(c *Cloner) Code
}

// NewFunction returns a function value of kind k.
func NewFunction(k Kind, f *Func) Value { return Value{Kind: k, ref: f} }

// Func returns the function in any kind of function value.
func (v Value) Func() *Func { return v.ref.(*Func) }

// Arity returns the number of arguments before the first refinement.
func (f *Func) Arity() int {
	for i, p := range f.Params {
		if p.Kind == Refinement {
			return i
		}
	}
	return len(f.Params)
}

package value

import (
	"strings"
	"unique"
	"unsafe"
)

// Symbol identifies a word whatever its letter case. Symbols compare with ==.
type Symbol = unique.Handle[string]

// Intern returns the symbol for a spelling.
func Intern(name string) Symbol { return unique.Make(strings.ToLower(name)) }

// Binding is a spelling and the variable it refers to. It never changes, so
// values share it; binding a word elsewhere makes a new one.
type Binding struct {
	Name    string
	Symbol  Symbol
	Context *Context // nil if the word is unbound
	Slot    *Value   // the variable; nil if the word is unbound
}

// NewWord returns an unbound word of kind k.
func NewWord(k Kind, name string) Value {
	return Value{Kind: k, ref: &Binding{Name: name, Symbol: Intern(name)}}
}

// NewWord returns an unbound word, counted for as long as its spelling is in use,
// whatever it is later bound to. The name must not be empty.
func (b *Budget) NewWord(k Kind, name string) (Value, error) {
	const overhead = 128       // the binding, and the symbol's place in its table
	name = strings.Clone(name) // a word may outlive its source
	return NewWord(k, name), Reserve(b, unsafe.StringData(name), overhead+2*int64(len(name)))
}

// Word returns the spelling and binding of any kind of word.
func (v Value) Word() *Binding { return v.ref.(*Binding) }

// Is reports whether v is a plain word with the given lower-case name.
func (v Value) Is(name string) bool { return v.Kind == Word && v.Word().Symbol.Value() == name }

// BoundTo returns the word v, keeping its spelling, bound as b is.
func (v Value) BoundTo(b *Binding) Value {
	if name := v.Word().Name; name != b.Name {
		b = &Binding{name, b.Symbol, b.Context, b.Slot}
	}
	v.ref = b
	return v
}

// Context is an ordered set of variables: the globals, an object's fields, or a
// function's arguments and locals. A variable never moves. As in Rebol 2, a
// function has one context, whose values a recursive call saves and restores.
type Context struct {
	Words []*Binding
	index map[Symbol]int // nil while a search is quicker
}

const unindexed = 8

// Find returns the place of a symbol in Words, or -1.
func (c *Context) Find(s Symbol) int {
	if c.index == nil {
		for i, w := range c.Words {
			if w.Symbol == s {
				return i
			}
		}
	} else if i, ok := c.index[s]; ok {
		return i
	}
	return -1
}

// Add returns the variable with the given name, making it, unset, if need be.
func (c *Context) Add(name string) *Binding { return c.AddSymbol(name, Intern(name)) }

// AddSymbol is Add for a caller that has the name's symbol.
func (c *Context) AddSymbol(name string, s Symbol) *Binding {
	if i := c.Find(s); i >= 0 {
		return c.Words[i]
	}
	c.Words = append(c.Words, &Binding{name, s, c, new(Value)})
	if c.index == nil && len(c.Words) > unindexed {
		c.index = map[Symbol]int{}
	}
	for i := len(c.index); c.index != nil && i < len(c.Words); i++ {
		c.index[c.Words[i].Symbol] = i
	}
	return c.Words[len(c.Words)-1]
}

// Word returns a word of kind k that is bound as b is.
func (b *Binding) Word(k Kind) Value { return Value{Kind: k, ref: b} }

// NewObject returns an object! whose fields are c.
func NewObject(c *Context) Value { return Value{Kind: Object, ref: c} }

// Context returns the fields of an object!.
func (v Value) Context() *Context { return v.ref.(*Context) }

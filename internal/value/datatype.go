package value

import "strings"

// families are the datatype! values that follow the kinds: names for several
// kinds at once, and for the datatypes of Rebol that no value has here, which
// old interfaces mention.
var families = [...]struct {
	name  string
	types Types
}{
	{"any-type!", AnyType},
	{"number!", span(Integer, Decimal)},
	{"any-word!", span(Word, Refinement)},
	{"any-function!", span(Native, Rebcode)},
	{"any-block!", span(Block, List)},
	{"any-path!", span(Path, LitPath)},
	{"any-string!", span(String, Binary)},
	{"series!", span(Block, Vector)},
	{"scalar!", span(Char, Time)},
	{"port!", 0}, {"event!", 0}, {"library!", 0}, {"routine!", 0}, {"struct!", 0}, {"symbol!", 0},
}

func span(first, last Kind) Types { return 1<<(last+1) - 1<<first }

// Datatypes returns every datatype! value.
func Datatypes() []Value {
	all := make([]Value, int(Kinds)+len(families))
	for i := range all {
		all[i] = NewDatatype(Kind(i))
	}
	return all
}

// DatatypeNamed returns the datatype! with a lower-case name such as "number!".
func DatatypeNamed(name string) (Value, bool) {
	for k := range Kinds + Kind(len(families)) {
		if v := NewDatatype(k); v.TypeName() == name {
			return v, true
		}
	}
	return Value{}, false
}

// TypeName returns the name of a datatype!.
func (v Value) TypeName() string {
	if k := Kind(v.Bits); k >= Kinds {
		return families[k-Kinds].name
	}
	return Kind(v.Bits).String()
}

// Types returns the kinds that a datatype! stands for.
func (v Value) Types() Types {
	if k := Kind(v.Bits); k >= Kinds {
		return families[k-Kinds].types
	}
	return 1 << v.Bits
}

// Names returns the fewest datatype names that make up the set.
func (t Types) Names() []string {
	var names []string
	for _, name := range []string{"any-type!", "series!", "any-block!", "any-string!", "any-function!", "any-word!", "number!"} {
		if family, _ := DatatypeNamed(name); t&family.Types() == family.Types() {
			names, t = append(names, name), t&^family.Types()
		}
	}
	for k := range Kinds {
		if t.Has(k) {
			names = append(names, k.String())
		}
	}
	return names
}

// Choices returns the set as a message lists it, such as "number! or pair!".
func (t Types) Choices() string {
	names := t.Names()
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " or " + names[last]
	}
	return strings.Join(names, "")
}

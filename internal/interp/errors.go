package interp

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/value"
)

// name returns what the source calls operand i.
func (s *step) name(i int) string { return nameOf(s.in, i) }

func nameOf(in *asm.Instruction, i int) string {
	return cmp.Or(in.Site.Written(in.Args[i]).Name, "the value")
}

func (s *step) mismatch(i int, wanted string) error {
	return Mismatch(s.in, i, s.args[i].Kind, wanted)
}

// Mismatch returns the error for operand i having the wrong type.
func Mismatch(in *asm.Instruction, i int, got value.Kind, wanted string) *value.Fault {
	name := nameOf(in, i)
	mend := "give it " + wanted
	switch {
	case got <= value.None:
		mend = "set it first"
		if example, ok := map[string]string{"an integer": "0", "a decimal": "0.0"}[wanted]; ok {
			mend += fmt.Sprintf(", as in: set %s %s", name, example)
		}
	case strings.HasPrefix(wanted, "a decimal") && got.IntegerLike():
		mend = "convert it first with: to-dec " + name
	case strings.HasPrefix(wanted, "an integer") && (got == value.Decimal || got == value.Tuple):
		mend = "convert it first with: to-int " + name
	}
	return value.Errorf(value.ScriptError, "expect-arg", "%s needs %s, but %s is %s", in.Site.Op, wanted, name, got.Phrase()).
		Mend("%s", mend).At(in.Site.Written(in.Args[i]).Pos)
}

// NoValue returns the error for an instruction of f that reads an unset global.
func NoValue(f *value.Func, in *asm.Instruction) *value.Fault {
	w := in.Site.Written(in.Args[0])
	fault := value.Errorf(value.ScriptError, "no-value", "%s has no value", w.Name).At(w.Pos)
	locals := func(yield func(string) bool) {
		for _, p := range f.Params {
			if !yield(p.Name) {
				return
			}
		}
	}
	if near := value.Nearest(w.Name, locals); near != "" {
		return fault.Mend("did you mean %s? If not, set %s first", near, w.Name)
	}
	return fault.Mend("set it first, or add it to the function's arguments")
}

func (s *step) zeroDivide() error {
	fault := value.Errorf(value.MathError, "zero-divide", "division by zero")
	if name := s.in.Site.Written(s.in.Args[1]).Name; name != "" {
		fault.Message += ": " + name + " is 0"
		return fault.Mend("test it first, as in: neq.i %s 0  ift [...]", name)
	}
	return fault.Mend("divide by something else")
}

// outside returns the error for the index after operand i missing that series.
func (s *step) outside(i int) error {
	series, name := s.args[i], cmp.Or(s.in.Site.Written(s.in.Args[i]).Name, "the series")
	fault := value.Errorf(value.ScriptError, "out-of-range", "index %d is outside %s", s.args[i+1].Int(), name)
	size, first := series.Storage().Len(), -series.Index()
	if size == 0 {
		return fault.Mend("it is empty: fill it first, or check with tail?")
	}
	if s.in.Op == asm.Pick || s.in.Op == asm.Poke {
		first++
	}
	return fault.Mend("with %s the index must be from %d to %d; clamp it with min.i and max.i", s.in.Op, first, first+size-1)
}

func (s *step) badResult(rule, mend string) error {
	return value.Errorf(value.ScriptError, "expect-arg", "%s, but %s is %s", rule, s.name(1), s.args[1].Kind.Phrase()).Mend("%s", mend)
}

func badArgument(f *value.Func, p *value.Param, got value.Kind) error {
	var kinds []string
	for k := range value.Kinds {
		if p.Types.Has(k) {
			kinds = append(kinds, k.String())
		}
	}
	wanted := cmp.Or(strings.Join(kinds, " or "), "a value")
	mend := "pass " + wanted
	if got == value.Integer && p.Accepts(value.Decimal) {
		mend = "write it with a point, or convert it with to-dec (to-decimal outside rebcode)"
	}
	return value.Errorf(value.ScriptError, "expect-arg", "%s needs %s for its argument %s, not %s", cmp.Or(f.Name, "the function"), wanted, p.Name, got.Phrase()).
		Mend("%s", mend)
}

func tooManyArguments(in *asm.Instruction, most int) error {
	return value.Errorf(value.ScriptError, "invalid-arg", "%s takes %d arguments, but is given %d", nameOf(in, 1), most, len(in.Args)-2).
		Mend("the block holds one variable or literal for each argument, and no expressions")
}

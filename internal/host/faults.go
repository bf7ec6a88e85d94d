package host

import (
	"slices"
	"strings"

	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/value"
)

func scriptError(id, format string, args ...any) *value.Fault {
	return value.Errorf(value.ScriptError, id, format, args...)
}

// errorCodes holds Rebol's numbers for errors: each type's first, and its IDs in order.
var errorCodes = map[value.Category]struct {
	first int
	ids   string
}{
	value.ThrowError:  {0, "no-loop no-function no-catch"},
	value.SyntaxError: {200, "invalid missing header"},
	value.ScriptError: {300, `no-value need-value no-arg expect-arg expect-set invalid-arg invalid-op no-op-arg no-return
		not-defined no-refine invalid-path cannot-use already-used out-of-range past-end`},
	value.MathError:     {400, "zero-divide overflow positive"},
	value.AccessError:   {500, "cannot-open not-open already-open already-closed read-error invalid-spec"},
	value.UserError:     {800, "message"},
	value.InternalError: {900, "bad-path not-here stack-overflow"},
}

func codeOf(f *value.Fault) int {
	codes := errorCodes[f.Category]
	return codes.first + max(slices.Index(strings.Fields(codes.ids), f.ID), 0)
}

// about records the values that disarm shows as arg1 and on.
func about(f *value.Fault, args ...Value) *value.Fault {
	f.Args = args
	return f
}

func noValue(word Value) error {
	name := word.Word().Name
	if word.Word().Slot == nil {
		return about(scriptError("not-defined", "%s is bound to no context", name), word.As(value.Word)).
			At(word.Pos).Mend("bind its block first, or make the block with load")
	}
	return about(scriptError("no-value", "%s has no value", name), word.As(value.Word)).
		At(word.Pos).Mend("set it first, or check its spelling")
}

func needValue(target Value) error {
	return about(scriptError("need-value", "%s needs a value", mold.Brief(target)), target).
		At(target.Pos).Mend("follow it with an expression that gives one, or use set/any")
}

func invalidArg(v Value, mend string, args ...any) error {
	return about(scriptError("invalid-arg", "invalid argument: %s", mold.Brief(v)), v).Mend(mend, args...)
}

func outOfRange(v Value, mend string, args ...any) error {
	return about(scriptError("out-of-range", "%s is out of range", mold.Brief(v)), v).Mend(mend, args...)
}

func cannotUse(name string, v Value) error {
	return scriptError("cannot-use", "cannot use %s on %s", name, v.Kind.Phrase()).Mend("see help %s", name)
}

// wrongArg is the fault for an argument of the wrong type. An error! that a
// function does not expect is raised as itself.
func wrongArg(f *value.Func, p *value.Param, v Value) *value.Fault {
	if v.Kind == value.Error {
		return raise(v)
	}
	wanted, types := "a value", []Value{}
	if p.Types != 0 {
		wanted = p.Types.Choices()
	}
	for _, name := range p.Types.Names() {
		types = append(types, value.NewWord(value.Word, name))
	}
	return about(scriptError("expect-arg", "%s needs %s for its %s argument, not %s", nameOf(f), wanted, p.Name, v.Kind.Phrase()),
		value.NewWord(value.Word, nameOf(f)), value.NewWord(value.Word, p.Name), value.NewBlock(types...)).
		Mend("convert the value, or check that no argument before it is missing")
}

func nameOf(f *value.Func) string {
	if f.Name == "" {
		return "function"
	}
	return f.Name
}

// An error! is armed when make has just made it or a word has just given it. An
// armed error that nothing takes as a value is raised.
const armed = 1

// raise returns a copy of the fault in an error!, since a fault gathers its trace.
func raise(v Value) *value.Fault {
	f := *v.Fault()
	f.Trace, f.Disarmed = slices.Clip(f.Trace), Value{}
	return &f
}

// catchable returns the fault in err, unless a script may not catch it.
func catchable(err error) *value.Fault {
	if f, ok := err.(*value.Fault); ok && f.Category != value.LimitError {
		return f
	}
	return nil
}

// placed gives a fault a place unless it has one.
func placed(err error, pos value.Pos) error {
	if f, ok := err.(*value.Fault); ok {
		f.At(pos)
	}
	return err
}

// signal is break, return or throw on its way out. A runtime has only one, so
// that leaving a loop or function allocates nothing.
type signal struct {
	kind  signalKind
	value Value
	name  Value // of a throw; none if it has no name
	pos   value.Pos
}

type signalKind uint8

const (
	breaking signalKind = iota
	continuing
	returning
	throwing
)

func (s *signal) Error() string { return s.stray().Error() }

// stray returns the fault for a signal that nothing caught.
func (s *signal) stray() error {
	switch {
	case s.kind == returning:
		return value.Errorf(value.ThrowError, "no-function", "return or exit is outside any function").At(s.pos).Mend("use quit to end the script")
	case s.kind != throwing:
		return value.Errorf(value.ThrowError, "no-loop", "break or continue is outside any loop").At(s.pos).Mend("use exit to leave a function")
	case s.value.Kind == value.Error:
		return raise(s.value).At(s.pos)
	}
	return value.Errorf(value.ThrowError, "no-catch", "nothing catches the throw of %s", mold.Brief(s.value)).At(s.pos).Mend("put it inside catch [...]")
}

func (r *Runtime) send(kind signalKind, v, name Value) (Value, error) {
	r.signal = signal{kind, v, name, r.at}
	return Value{}, &r.signal
}

// caught reports whether err is the given signal.
func (r *Runtime) caught(err error, kind signalKind) bool {
	s, ok := err.(*signal)
	return ok && s.kind == kind
}

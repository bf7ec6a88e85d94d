package value

import (
	"errors"
	"fmt"
)

// Pos is a place in one of a runtime's source texts. Zero is nowhere.
type Pos uint32

// Category is the type field of an error! value.
type Category string

// The categories. A script cannot catch a LimitError.
const (
	SyntaxError   Category = "syntax"
	ScriptError   Category = "script"
	MathError     Category = "math"
	AccessError   Category = "access"
	UserError     Category = "user"
	ThrowError    Category = "throw"
	InternalError Category = "internal"
	LimitError    Category = "limit"
)

// Fault is an error in a script, and the content of an error! value.
type Fault struct {
	Category Category
	ID       string // Rebol's name for the error, such as "zero-divide"
	Message  string
	Remedy   string // how to mend it
	Pos      Pos
	Trace    []Call // innermost first
	Omitted  int    // calls left out of Trace
	Pixel    *[2]int
	Args     []Value // arg1 and on, as disarm shows them
	Near     []Value // the expression that failed, likewise
	Disarmed Value   // the object that disarm has made of it, or unset
	Cause    error
}

// Call is one line of a call trace: a function, and where it was called.
type Call struct {
	Name string
	Pos  Pos
}

const maxTrace = 12

// Errorf returns a fault that has no place yet.
func Errorf(c Category, id, format string, args ...any) *Fault {
	return &Fault{Category: c, ID: id, Message: fmt.Sprintf(format, args...)}
}

// Mend sets the advice on mending the fault.
func (f *Fault) Mend(format string, args ...any) *Fault {
	f.Remedy = fmt.Sprintf(format, args...)
	return f
}

// At gives the fault a place unless it has one.
func (f *Fault) At(pos Pos) *Fault {
	if f.Pos == 0 {
		f.Pos = pos
	}
	return f
}

// Through records that the fault left a function that was called at pos.
func (f *Fault) Through(name string, pos Pos) {
	f.At(pos)
	if len(f.Trace) < maxTrace {
		f.Trace = append(f.Trace, Call{name, pos})
	} else {
		f.Omitted++
	}
}

func (f *Fault) Error() string { return f.Message }

// Unwrap returns the Go error behind the fault, if any.
func (f *Fault) Unwrap() error { return f.Cause }

// AsFault returns the fault in err, or nil.
func AsFault(err error) *Fault {
	f, _ := errors.AsType[*Fault](err)
	return f
}

// NewError returns an error! value.
func NewError(f *Fault) Value { return Value{Kind: Error, ref: f} }

// Fault returns the content of an error!.
func (v Value) Fault() *Fault { return v.ref.(*Fault) }

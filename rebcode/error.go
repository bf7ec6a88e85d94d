package rebcode

import (
	"image"

	"github.com/rcimg/rcimg/internal/host"
)

// Error is a fault in a script or kernel, for errors.As.
type Error struct {
	File         string // empty if the error has no place
	Line, Column int    // from 1; a column counts characters
	Source       string // the text of that line
	Kind         string // syntax, script, math, access, user, throw, internal or limit
	// ID is the error's name, such as "zero-divide". For Limits and the context it is
	// "max-steps", "max-memory", "max-pixels", "timeout" or "interrupted".
	ID      string
	Message string       // what went wrong
	Remedy  string       // how to mend it; may be empty
	Pixel   *image.Point // the pixel being computed, or nil
	Trace   []Call       // the calls under way, innermost first
	Omitted int          // outer calls left out of Trace
	Err     error        // of the context, Func or file behind the fault, or nil
}

// Call is a line of a trace: a function, and the place that called it.
type Call = struct {
	Function     string
	File         string // empty if Go called it
	Line, Column int
}

// Error returns the whole report: place, message, source line with a caret,
// remedy and trace.
func (e *Error) Error() string { return (*host.Error)(e).Error() }

// Unwrap returns Err.
func (e *Error) Unwrap() error { return e.Err }

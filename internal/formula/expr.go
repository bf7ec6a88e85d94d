package formula

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// expr is a decimal: a literal, a variable, or a function of other expressions.
// No expression changes a variable.
type expr struct {
	number   float64
	variable string    // its word in the generated code
	function *function // applied to args
	args     []*expr
	whole    bool // known to have no fraction
}

func literal(x float64) *expr { return &expr{number: x, whole: x == math.Floor(x)} }

// call applies one of the built-in functions or operators.
func call(name string, args ...*expr) *expr {
	f, _ := builtin(name)
	return f.of(args...)
}

// simple reports whether e can stand as an operand of an instruction.
func (e *expr) simple() bool { return e.function == nil }

func (e *expr) isLiteral() bool { return e.simple() && e.variable == "" }

// integer returns e as an integer! literal, if it is one of modest size.
func (e *expr) integer() (text string, ok bool) {
	if !e.isLiteral() || !e.whole || math.Abs(e.number) > 1<<30 {
		return "", false
	}
	return strconv.Itoa(int(e.number)), true
}

// String returns a simple expression as an operand.
func (e *expr) String() string {
	if e.variable != "" {
		return e.variable
	}
	text := strconv.FormatFloat(e.number, 'g', -1, 64)
	digits, exponent, scientific := strings.Cut(text, "e")
	if !strings.Contains(digits, ".") {
		digits += ".0"
	}
	if scientific {
		return digits + "e" + strings.TrimPrefix(exponent, "+")
	}
	return digits
}

func (e *expr) reads(variable string) bool {
	return e.variable == variable || anyReads(e.args, variable)
}

func anyReads(list []*expr, variable string) bool {
	return slices.ContainsFunc(list, func(e *expr) bool { return e.reads(variable) })
}

// inPlace reports whether e can be built up in a variable that it may also read.
func (e *expr) inPlace(variable string) bool {
	if e.simple() {
		return true
	}
	if e.function.opcode == "" {
		return !e.reads(variable)
	}
	return !anyReads(e.args[1:], variable) && e.args[0].inPlace(variable)
}

// parseNumber reads a finite number in decimal notation, or a whole one after 0x.
func parseNumber(text string) (float64, bool) {
	if hex, ok := strings.CutPrefix(text, "0x"); ok {
		n, err := strconv.ParseUint(hex, 16, 32)
		return float64(n), err == nil
	}
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil && strings.Trim(text, "+-.0123456789eE") == ""
}

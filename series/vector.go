package series

import "github.com/rcimg/rcimg/internal/list"

// Element is the type of a vector's items.
type Element uint8

// The element types.
const (
	Int32 Element = iota
	Int16
	Int8
	Uint16
	Uint8
	Float64
	Float32
)

// Decimal reports whether the items are floating-point numbers.
func (e Element) Decimal() bool { return e >= Float64 }

// Vector is the storage of a vector! value. Narrow items are held at full
// width and cut down when they are set, so every vector is a []int32 or a
// []float64 to whoever reads it.
type Vector struct {
	element  Element
	integers []int32
	decimals []float64
}

// NewVector returns a vector of n zeros.
func NewVector(e Element, n int) *Vector {
	v := &Vector{element: e}
	v.Splice(0, 0, n)
	return v
}

// VectorOfIntegers returns a vector that shares the memory of items.
func VectorOfIntegers(items []int32) *Vector {
	return &Vector{element: Int32, integers: items[:len(items):len(items)]}
}

// VectorOfDecimals returns a vector that shares the memory of items.
func VectorOfDecimals(items []float64) *Vector {
	return &Vector{element: Float64, decimals: items[:len(items):len(items)]}
}

// Element returns the type of the items.
func (v *Vector) Element() Element { return v.element }

// Len returns the number of items.
func (v *Vector) Len() int { return len(v.integers) + len(v.decimals) }

// Integers returns the memory of an integer vector, and nil for a decimal one.
func (v *Vector) Integers() []int32 { return v.integers }

// Decimals returns the memory of a decimal vector, and nil for an integer one.
func (v *Vector) Decimals() []float64 { return v.decimals }

// SetInteger changes item i of an integer vector, keeping the bits that fit.
func (v *Vector) SetInteger(i int, n int32) {
	switch v.element {
	case Int16:
		n = int32(int16(n))
	case Int8:
		n = int32(int8(n))
	case Uint16:
		n &= 0xFFFF
	case Uint8:
		n &= 0xFF
	}
	v.integers[i] = n
}

// SetDecimal changes item i of a decimal vector, rounding to its precision.
func (v *Vector) SetDecimal(i int, x float64) {
	if v.element == Float32 {
		x = float64(float32(x))
	}
	v.decimals[i] = x
}

// Splice replaces drop items, from item at on, by add zeros.
func (v *Vector) Splice(at, drop, add int) {
	if v.element.Decimal() {
		v.decimals = list.Splice(v.decimals, at, drop, add)
	} else {
		v.integers = list.Splice(v.integers, at, drop, add)
	}
}

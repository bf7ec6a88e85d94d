package host

import (
	"math"
	"unicode/utf8"

	"github.com/rcimg/rcimg/internal/calc"
	"github.com/rcimg/rcimg/internal/value"
)

// The functions here count from a series' head, whatever its position.

// unitAt returns a character's code, a byte or a pixel.
func unitAt(series Value, i int) int32 {
	switch series.Kind {
	case value.Binary:
		return int32(series.Bytes().Items[i])
	case value.Image:
		return int32(series.Image().At(i))
	}
	return series.Runes().Items[i]
}

func setUnit(series Value, i int, unit int32) {
	switch series.Kind {
	case value.Binary:
		series.Bytes().Items[i] = byte(unit)
	case value.Image:
		series.Image().Set(i, uint32(unit))
	default:
		series.Runes().Items[i] = unit
	}
}

// setItem stores v, if the series can hold it.
func setItem(series Value, i int, v Value) error {
	code := v.Kind == value.Integer || v.Kind == value.Char
	switch {
	case series.Kind.IsBlock():
		slot := &series.Values().Items[i]
		v.NewLine = slot.NewLine
		*slot = v
	case series.Kind == value.Vector:
		return setNumber(series, i, v)
	case series.Kind == value.Image:
		pixel, isColour := v.Pixel()
		if v.Kind == value.Integer {
			pixel = v.Int()
		} else if !isColour {
			return invalidArg(v, "an image holds colours such as 255.0.0, or pixels as integers")
		}
		setUnit(series, i, pixel)
	case series.Kind == value.Binary && !(code && 0 <= v.Int() && v.Int() <= 0xFF):
		return outOfRange(v, "a binary holds integers from 0 to 255")
	case !code || !utf8.ValidRune(v.Int()):
		return invalidArg(v, "a string holds characters")
	default:
		setUnit(series, i, v.Int())
	}
	return nil
}

func setNumber(vector Value, i int, v Value) error {
	if !v.Kind.IsNumber() && v.Kind != value.Char {
		return invalidArg(v, "a vector holds numbers")
	}
	if vector.Vector().Element().Decimal() {
		vector.Vector().SetDecimal(i, v.Number())
		return nil
	}
	n, err := calc.Integer(v.Number())
	if err == nil {
		vector.Vector().SetInteger(i, n.Int())
	}
	return err
}

func swap(series Value, i, j int) {
	held := series.Item(i)
	value.Move(series, i, series, j, 1)
	_ = setItem(series, j, held) // it came from this series
}

// clamped returns a series whose position is not past its tail.
func clamped(series Value) Value { return series.At(min(series.Index(), series.Storage().Len())) }

// skipped returns a series moved by n, stopping at its ends.
func skipped(series Value, n int64) Value {
	return series.At(int(min(max(int64(series.Index())+n, 0), int64(series.Storage().Len()))))
}

// count returns the whole part of a number, held within 32 bits.
func count(v Value) int64 {
	if v.Kind == value.Integer {
		return int64(v.Int())
	}
	if x := v.Number(); !math.IsNaN(x) {
		return int64(min(max(x, math.MinInt32), math.MaxInt32))
	}
	return 0
}

// span returns the start and length of the part of a series that a /part argument
// gives: a count, which may go backwards, or another position. None is all the rest.
func span(series, part Value) (start Value, n int, err error) {
	series = clamped(series)
	var end Value
	switch {
	case part.Kind == value.None:
		return series, series.Len(), nil
	case part.Kind.IsNumber():
		end = skipped(series, count(part))
	case part.Kind.IsSeries() && part.Storage() == series.Storage():
		end = clamped(part)
	default:
		return series, 0, about(scriptError("invalid-part", "/part is neither a count nor a position in the series"), part).
			Mend("give a number, or a position such as find returns")
	}
	from, to := min(series.Index(), end.Index()), max(series.Index(), end.Index())
	return series.At(from), to - from, nil
}

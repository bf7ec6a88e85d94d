package interp

import (
	"math"
	"unicode"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/value"
)

// MaxIndex is the furthest zero-based position, so that index? always fits an integer!.
const MaxIndex = math.MaxInt32 - 1

// Item returns item i of a series' storage as rebcode sees it.
func Item(s value.Value, i int) value.Value {
	switch {
	case s.Kind.IsBlock():
		return s.Values().Items[i]
	case s.Kind.IsText():
		return value.NewInteger(s.Runes().Items[i])
	case s.Kind == value.Binary:
		return value.NewInteger(int32(s.Bytes().Items[i]))
	case s.Kind == value.Image:
		return value.NewInteger(int32(s.Image().At(i)))
	case s.Vector().Element().Decimal():
		return value.NewDecimal(s.Vector().Decimals()[i])
	}
	return value.NewInteger(s.Vector().Integers()[i])
}

// fit returns x as an item of s, or else what s wants.
func fit(s, x value.Value) (item value.Value, wanted string) {
	if s.Kind.IsBlock() {
		return x, ""
	}
	n, ok := asm.IntegerLiteral(x)
	switch {
	case s.Kind == value.Vector && s.Vector().Element().Decimal():
		if x.Kind == value.Integer {
			return value.NewDecimal(float64(n)), ""
		}
		if x.Kind == value.Decimal {
			return x, ""
		}
		return x, "a decimal"
	case !ok:
		return x, "an integer"
	case s.Kind.IsText() && uint32(n) > unicode.MaxRune:
		return x, "a character code from 0 to 1114111"
	}
	return value.NewInteger(n), ""
}

// setItem changes item i of a series' storage to an item that fits.
func setItem(s value.Value, i int, x value.Value) {
	switch {
	case s.Kind.IsBlock():
		item := &s.Values().Items[i]
		x.NewLine = item.NewLine
		*item = x
	case s.Kind.IsText():
		s.Runes().Items[i] = x.Int()
	case s.Kind == value.Binary:
		s.Bytes().Items[i] = byte(x.Bits)
	case s.Kind == value.Image:
		s.Image().Set(i, uint32(x.Bits))
	case x.Kind == value.Decimal:
		s.Vector().SetDecimal(i, x.Dec())
	default:
		s.Vector().SetInteger(i, x.Int())
	}
}

func (s *step) series() error {
	v, x, y := s.args[0], s.args[1], s.args[2]
	switch op := s.in.Op; op {
	case asm.Next, asm.Back, asm.Skip, asm.Head, asm.Tail:
		if !v.Kind.IsSeries() {
			return s.mismatch(0, "a series")
		}
		*v = v.At(int(min(max(s.moved(), 0), MaxIndex)))
	case asm.IsHead:
		s.f.T = v.Index() == 0
	case asm.IsTail:
		s.f.T = v.Index() >= v.Storage().Len()
	case asm.IsPast:
		s.f.T = v.Index() > v.Storage().Len()
	case asm.IndexOf:
		setInt(v, int32(x.Index()+1))
	case asm.LengthOf:
		setInt(v, int32(x.Len()))
	case asm.Item:
		if y.Kind.IsSeries() {
			*v = Item(*y, y.Index()+int(x.Int()))
		} else {
			setInt(v, x.Int()+1)
		}
	case asm.Pick, asm.Pickz:
		i := place(op, x, y)
		if uint64(i) >= uint64(x.Storage().Len()) {
			return s.outside(1)
		}
		*v = Item(*x, int(i))
	case asm.Poke, asm.Pokez:
		i := place(op, v, x)
		if uint64(i) >= uint64(v.Storage().Len()) {
			return s.outside(0)
		}
		item, wanted := fit(*v, *y)
		if wanted != "" {
			return s.mismatch(2, wanted)
		}
		setItem(*v, int(i), item)
	default:
		return s.edit()
	}
	return nil
}

// moved returns the position that a traversal asks for.
func (s *step) moved() int64 {
	index := int64(s.args[0].Index())
	switch s.in.Op {
	case asm.Next:
		return index + 1
	case asm.Back:
		return index - 1
	case asm.Skip:
		return index + int64(s.args[1].Int())
	case asm.Tail:
		return int64(s.args[0].Storage().Len())
	}
	return 0
}

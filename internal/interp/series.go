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
		*v = v.At(moved(op, v, x))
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

// moved returns the position that a traversal gives s. Only skip reads n.
func moved(op asm.Op, s, n *value.Value) int {
	index := int64(integer(s))
	switch op {
	case asm.Next:
		index++
	case asm.Back:
		index--
	case asm.Skip:
		index += int64(integer(n))
	case asm.Tail:
		return size(s)
	default:
		return 0
	}
	return int(min(max(index, 0), MaxIndex))
}

// place returns the index in its storage of item n of s, for a pick or poke.
func place(op asm.Op, s, n *value.Value) int64 {
	i := int64(integer(s)) + int64(integer(n))
	if op == asm.Pick || op == asm.Poke {
		i--
	}
	return i
}

// size returns the number of items in a series' storage.
func size(s *value.Value) int {
	switch {
	case s.Kind == value.Binary:
		return len(s.Bytes().Items)
	case s.Kind.IsBlock():
		return len(s.Values().Items)
	}
	return s.Storage().Len()
}

func within(i int64, size int) bool { return uint64(i) < uint64(size) }

// quickPick sets v to item i of the storage of s, if s is a series that has one.
func quickPick(v, s *value.Value, i int64) bool {
	switch s.Kind {
	case value.Binary:
		if items := s.Bytes().Items; within(i, len(items)) {
			setInt(v, int32(items[i]))
			return true
		}
	case value.String:
		if items := s.Runes().Items; within(i, len(items)) {
			setInt(v, items[i])
			return true
		}
	case value.Block:
		if items := s.Values().Items; within(i, len(items)) {
			move(v, &items[i])
			return true
		}
	case value.Image:
		if m := s.Image(); within(i, m.Len()) {
			setInt(v, int32(m.At(int(i))))
			return true
		}
	case value.Vector:
		if vector := s.Vector(); within(i, len(vector.Decimals())) {
			setDec(v, vector.Decimals()[i])
			return true
		} else if within(i, len(vector.Integers())) {
			setInt(v, vector.Integers()[i])
			return true
		}
	}
	return false
}

// quickPoke sets item i of the storage of s, if it has one and x is of its items' own type.
func quickPoke(s *value.Value, i int64, x *value.Value) bool {
	switch {
	case s.Kind == value.Vector:
		if vector := s.Vector(); x.Kind == value.Decimal && within(i, len(vector.Decimals())) {
			vector.SetDecimal(int(i), decimal(x))
			return true
		} else if x.Kind == value.Integer && within(i, len(vector.Integers())) {
			vector.SetInteger(int(i), integer(x))
			return true
		}
	case s.Kind == value.Block:
		if items := s.Values().Items; within(i, len(items)) {
			newLine := items[i].NewLine
			items[i] = *x
			items[i].NewLine = newLine
			return true
		}
	case x.Kind != value.Integer:
	case s.Kind == value.Binary:
		if items := s.Bytes().Items; within(i, len(items)) {
			items[i] = byte(x.Bits)
			return true
		}
	case s.Kind == value.Image:
		if m := s.Image(); within(i, m.Len()) {
			m.Set(int(i), uint32(x.Bits))
			return true
		}
	}
	return false
}

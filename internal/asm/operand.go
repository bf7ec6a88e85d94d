package asm

import (
	"strconv"

	"github.com/rcimg/rcimg/internal/value"
)

func isVariable(v value.Value) bool { return v.Kind == value.Word || v.Kind == value.GetWord }

// IntegerLiteral returns the integer that a literal stands for: an integer, logic
// or character, a hexadecimal issue or a colour.
func IntegerLiteral(v value.Value) (int32, bool) {
	switch {
	case v.Kind.IntegerLike():
		return v.Int(), true
	case v.Kind == value.Issue && v.Len() <= 8:
		n, err := strconv.ParseUint(v.Text(), 16, 32)
		return int32(n), err == nil
	}
	return v.Pixel()
}

// check reports whether operand i is of a kind that its role allows.
func (s *statement) check(i int) error {
	operand, info := s.operands[i], s.op.Info()
	wanted, mend := "", "write it as: "+info.Form()
	variable := isVariable(operand)
	switch role := info.Roles[i]; role {
	case Result, Updated:
		if !variable {
			wanted = "a variable"
		}
	case Integer:
		if _, ok := IntegerLiteral(operand); !ok && !variable {
			wanted = "an integer"
			if operand.Kind == value.Decimal {
				mend = "write an integer, or use the decimal opcodes, which end in .d"
			}
		}
	case Decimal:
		if operand.Kind != value.Decimal && operand.Kind != value.Integer && !variable {
			wanted = "a decimal"
		}
	case Series:
		if !operand.Kind.IsSeries() && !variable {
			wanted = "a series"
		}
	case Block, Data:
		if operand.Kind != value.Block && (s.op != Do || !variable) {
			wanted = "a block"
		}
	case Place:
		if s.op == Label && operand.Kind != value.Word {
			wanted = "a word"
		} else if s.op == Brab && !variable && operand.Kind != value.Block && operand.Kind != value.Integer {
			wanted = "a block of targets, or one target"
		}
	}
	if err := unevaluated(operand); err != nil {
		return err.At(s.word.Pos)
	}
	if wanted != "" {
		return fault(operand, "%s needs %s for %s, not %s", s.word.Word().Name, wanted, info.Names[i], operand.Kind.Phrase()).
			At(s.word.Pos).Mend("%s", mend)
	}
	if s.op == Apply && i == 2 {
		for _, arg := range operand.Items() {
			if err := unevaluated(arg); err != nil {
				return err.At(s.word.Pos)
			}
		}
	}
	return nil
}

// unevaluated refuses what ordinary Rebol would evaluate, since taking it as a
// literal would surprise.
func unevaluated(v value.Value) *value.Fault {
	switch v.Kind {
	case value.Path, value.SetPath, value.Paren, value.SetWord:
		return fault(v, "an operand is a variable or a literal, not %s", v.Kind.Phrase()).
			Mend("put its value in a variable first, with compose or: do v [...]")
	}
	return nil
}

// literal returns the constant that a checked literal stands for in a role.
func literal(v value.Value, role Role, op Op) value.Value {
	switch {
	case role == Integer && (v.Kind != value.Logic || op < And || op > Xor):
		n, _ := IntegerLiteral(v)
		return value.NewInteger(n)
	case role == Decimal && v.Kind == value.Integer:
		return value.NewDecimal(float64(v.Int()))
	case v.Kind == value.LitWord:
		v.Kind = value.Word
	}
	if v.Kind.IsWord() {
		v.Bits = 0
	}
	return v
}

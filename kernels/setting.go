package kernels

import (
	"encoding/hex"
	"math"
	"slices"
	"strings"

	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
)

// parseValue reads text as a value of the same type as like. It evaluates nothing.
func parseValue(text string, like value.Value) (value.Value, bool) {
	if like.Kind.IsText() {
		return value.NewString(text).As(like.Kind), true
	}
	text = strings.TrimSpace(text)
	switch like.Kind {
	case value.Logic:
		truth, ok := parseLogic(text)
		return value.NewLogic(truth || text == "1"), ok || text == "0" || text == "1"
	case value.Word:
		text = strings.TrimPrefix(text, "'")
		return value.NewWord(value.Word, text), syntax.IsWord(text)
	case value.Tuple:
		return parseTuple(text, like)
	case value.Block:
		return parseBlock(text, like)
	case value.Pair:
		text = strings.Replace(text, ",", "x", 1)
	case value.Integer, value.Decimal:
		// Rebol takes a comma for the point, but 1,000 may as well be a thousand.
		if _, fraction, comma := strings.Cut(text, ","); comma && len(fraction) == 3 {
			return value.Value{}, false
		}
	}
	block, ok := scan(text)
	if !ok || block.Len() != 1 {
		return block, false
	}
	return convert(block.Items()[0], like.Kind)
}

func scan(text string) (value.Value, bool) {
	if len(text) > syntax.MaxSource {
		return value.Value{}, false
	}
	block, err := syntax.NewScanner(&syntax.Source{Text: text}, headerBudget()).All()
	return block, err == nil
}

// convert turns a number into the other kind if nothing is lost.
func convert(v value.Value, to value.Kind) (value.Value, bool) {
	switch {
	case v.Kind == value.Integer && to == value.Decimal:
		return value.NewDecimal(float64(v.Int())), true
	case v.Kind == value.Decimal && to == value.Integer && v.Dec() == math.Floor(v.Dec()) && math.Abs(v.Dec()) <= math.MaxInt32:
		return value.NewInteger(int32(v.Dec())), true
	}
	return v, v.Kind == to
}

// parseTuple reads 255.128.0, 255,128,0 (alpha may follow), #FF8000 and #F80.
func parseTuple(text string, like value.Value) (value.Value, bool) {
	v, ok := syntax.Scalar(strings.NewReplacer(" ", "", ",", ".").Replace(text))
	if digits, marked := strings.CutPrefix(text, "#"); marked {
		if len(digits) == 3 {
			digits = strings.Repeat(digits[:1], 2) + strings.Repeat(digits[1:2], 2) + strings.Repeat(digits[2:], 2)
		}
		parts, err := hex.DecodeString(digits)
		// Eight digits are AARRGGBB in rebcode and RRGGBBAA on the web.
		v, ok = value.NewTuple(parts...), err == nil && len(parts) == 3
	}
	if !ok || v.Kind != value.Tuple {
		return v, false
	}
	if len(like.Parts()) == 4 && len(v.Parts()) == 3 {
		v = value.NewTuple(append([]byte(v.Parts()), 0xFF)...)
	}
	return v, len(v.Parts()) <= max(4, len(like.Parts()))
}

// parseBlock reads items, with or without brackets around them and commas between.
// Where the default holds only numbers, so must the value.
func parseBlock(text string, like value.Value) (value.Value, bool) {
	if !strings.ContainsAny(text, `"{`) {
		text = strings.ReplaceAll(text, ",", " ")
	}
	block, ok := scan(text)
	if !ok {
		return block, false
	}
	if block.Len() == 1 && block.Items()[0].Kind == value.Block {
		block = block.Items()[0]
	}
	notNumber := func(v value.Value) bool { return !isNumber(v) }
	if like.Len() == 0 || slices.ContainsFunc(like.Items(), notNumber) {
		return block, true
	}
	if !slices.ContainsFunc(like.Items(), func(v value.Value) bool { return v.Kind == value.Integer }) {
		for i, item := range block.Items() {
			block.Items()[i], _ = convert(item, value.Decimal)
		}
	}
	return block, !slices.ContainsFunc(block.Items(), notNumber)
}

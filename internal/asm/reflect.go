package asm

import (
	"fmt"
	"slices"

	"github.com/rcimg/rcimg/internal/value"
)

// assembled returns the block as `second` shows it.
func (b *block) assembled() value.Value {
	items := make([]value.Value, 0, b.starts[len(b.statements)])
	for i, s := range b.statements {
		items = append(append(items, s.word), s.operands...)
		operands := items[len(items)-len(s.operands):]
		copy(operands[len(operands)-len(s.blocks):], assembledBlocks(s.blocks))
		offset := func(place value.Value, target int) value.Value {
			v := value.NewInteger(int32(b.starts[target] - b.starts[i+1]))
			v.Pos, v.NewLine = place.Pos, place.NewLine
			return v
		}
		switch {
		case s.op == Label && operands[0].Bits != 0:
			operands[0] = value.NewWord(value.Word, fmt.Sprintf("%s~%d", operands[0].Word().Name, operands[0].Bits))
		case s.op == Brab && operands[0].Kind == value.Block:
			table := slices.Clone(s.places())
			for j, target := range s.targets {
				table[j] = offset(table[j], *target)
			}
			operands[0] = rebuilt(operands[0], table)
		case s.op == Brab && operands[0].Kind == value.Word:
			if target, ok := b.find(operands[0]); ok {
				operands[0] = offset(operands[0], target)
			}
		case len(s.targets) == 1:
			operands[0] = offset(operands[0], *s.targets[0])
		}
	}
	for i := range items {
		if items[i].Kind.IsWord() {
			items[i].Bits = 0
		}
	}
	return rebuilt(b.source, items)
}

func assembledBlocks(blocks []*block) []value.Value {
	values := make([]value.Value, len(blocks))
	for i, b := range blocks {
		values[i] = b.assembled()
	}
	return values
}

package ir

import "math/bits"

const maxFieldOffset = 1 << 10

// record is the items at fixed distances from one index that a block checks.
type record struct {
	low, high int32
	checks    int
	first     *Node // the index of the lowest, once all are checked
}

// indexOf returns an index as a node plus a small constant.
func indexOf(n *Node) (*Node, int32) {
	if n.Op == Add && n.Args[1].IsConst() && n.Args[1].Range.Within(-maxFieldOffset, maxFieldOffset) {
		return n.Args[0], n.Args[1].Int()
	}
	return n, 0
}

// MergeBounds checks only the ends of each record in a finished scalar function, where
// it checked the first field. Leaving early is never wrong, since the interpreter then
// runs the rest, and it is rare, since a later check in the block would fail.
func (b *Builder) MergeBounds() {
	b.made.clear() // they may come later than where they would be used
	for _, block := range b.Func.Blocks {
		records, worthwhile := map[[2]*Node]*record{}, false
		recordOf := func(n *Node) (*record, int32) {
			if n.Op != Guard || n.Args[0].Op != Below {
				return nil, 0
			}
			index, offset := indexOf(n.Args[0].Args[0])
			key := [2]*Node{index, n.Args[0].Args[1]}
			if records[key] == nil {
				records[key] = &record{low: offset, high: offset}
			}
			return records[key], offset
		}
		for _, n := range block.Nodes {
			if r, offset := recordOf(n); r != nil {
				r.low, r.high, r.checks = min(r.low, offset), max(r.high, offset), r.checks+1
				worthwhile = worthwhile || r.checks > 2
			}
		}
		if worthwhile {
			b.mergeBounds(block, recordOf)
		}
	}
}

func (b *Builder) mergeBounds(block *Block, recordOf func(*Node) (*record, int32)) {
	nodes, checked := block.Nodes, map[*Node]*record{}
	b.Block, block.Nodes = block, nil
	for _, n := range nodes {
		b.Pos = n.Pos
		if r, _ := recordOf(n); r != nil && r.checks > 2 {
			if r.first == nil {
				index, _ := indexOf(n.Args[0].Args[0])
				r.first, checked[index] = b.Add(index, b.Int(r.low)), r
				for _, end := range [...]*Node{r.first, b.Add(index, b.Int(r.high))} {
					b.Append(Guard, Void, 0, b.Below(end, n.Args[0].Args[1])).Exit = n.Exit
				}
			}
			continue
		}
		if n.Op == Load || n.Op == Store {
			index, offset := indexOf(n.Args[1])
			if r := checked[index]; r != nil && r.low <= offset && offset <= r.high {
				n.Args[0], n.Args[1] = b.item(n.Args[0], r.first, n.Imm), b.Int(offset-r.low)
			}
		}
		block.Nodes = append(block.Nodes, n)
	}
}

// item returns the address of an array's item, given their size in bytes.
func (b *Builder) item(array, index *Node, size int64) *Node {
	return b.Make(Address, Ptr, false, int64(bits.TrailingZeros64(uint64(size))), array, index)
}

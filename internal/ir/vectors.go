package ir

// Vectors says what a vector back end can do beyond the operations that all have.
type Vectors struct {
	Lanes       int  // in a vector of Int
	Dot, DotAdd bool // Dot with two operands, and with three
	Shuffles    bool // First, Arrange and Pick
	Pairs       bool // ReadPair and Unzip; needs Shuffles
	Prefetch    bool
	PickWide    bool // needs Shuffles, and 16 lanes
}

// ByteTable maps 256 bytes for Translate.
type ByteTable struct {
	// For Pick, sixteen items at a time, repeated to fill any vector. Each part is XORed
	// with the next of its half, so that parts can be summed up to an index.
	parts [16][64]byte
	plain [256]byte // for PickWide
}

// NewByteTable returns the table of the first 256 items, or fewer.
func NewByteTable(items []int32) *ByteTable {
	var t ByteTable
	for i := range min(len(items), len(t.plain)) {
		t.plain[i] = byte(items[i])
	}
	for part := range t.parts {
		for i := range t.parts[part] {
			if t.parts[part][i] = t.plain[16*part+i%16]; part%8 != 7 {
				t.parts[part][i] ^= t.plain[16*part+16+i%16]
			}
		}
	}
	return &t
}

// Translate returns the operations that stand for a Translate of a vector. They look
// in both halves of the table, and keep one answer.
func (b *Builder) Translate(table, x *Node, wide bool) *Node {
	everyByte := func(k uint32) *Node { return b.intLike(x, int32(k*0x01010101)) }
	pick := func(items, index *Node) *Node { return b.Make(Pick, Int, true, 0, items, index) }
	load := func(vector int32) *Node {
		items := b.Append(Load, Int, 4, table, b.Int(16*vector))
		items.Vector = true
		return items
	}
	halves := [2]*Node{everyByte(0), everyByte(0)}
	if wide {
		for half := range int32(2) {
			halves[half] = b.Make(PickWide, Int, true, 0, load(16+2*half), load(17+2*half), x)
		}
	} else {
		low := b.And(x, everyByte(0x7F))
		for part := range int32(8) {
			index := b.Add(low, everyByte(uint32(0x70-16*part))) // negative if it is past this part
			for half := range int32(2) {
				halves[half] = b.Xor(halves[half], pick(load(8*half+part), index))
			}
		}
	}
	inFirst := pick(everyByte(0xFF), x)
	return b.Xor(halves[1], b.And(inFirst, b.Xor(halves[0], halves[1])))
}

// NamePatterns turns each Shuffle of a vector into a Pick, whose pattern is a value and
// so can stay in a register. Filters are short of loads, not of arithmetic.
func (b *Builder) NamePatterns() {
	var shuffles []*Node
	for n := range b.Func.Nodes {
		if n.Op == Shuffle && n.Vector {
			shuffles = append(shuffles, n)
		}
	}
	b.Block = b.Func.Blocks[0]
	rest := b.Block.Nodes
	b.Block.Nodes = nil
	b.made.clear() // the patterns go before all that
	for _, n := range shuffles {
		starts := b.Mul(b.And(b.Make(Iota, Int, true, 0), b.intLike(n, 3)), b.intLike(n, 0x04040404))
		n.Op, n.Imm, n.Args = Pick, 0, append(n.Args, b.Add(starts, b.intLike(n, int32(n.Imm))))
	}
	b.Block.Nodes = append(b.Block.Nodes, rest...)
}

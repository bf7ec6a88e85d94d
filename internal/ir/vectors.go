package ir

// Vectors says what a vector back end can do beyond the operations that all have.
type Vectors struct {
	Lanes       int  // in a vector of Int
	Dot, DotAdd bool // Dot with two operands, and with three
	Shuffles    bool // First, Arrange and Pick
	Pairs       bool // ReadPair and Unzip; needs Shuffles
	Prefetch    bool
}

// ByteTable maps 256 bytes for Translate, in sixteen parts that each fill any vector.
// Each is XORed with the next of its half, so that parts can be summed up to an index.
type ByteTable [16][64]byte

// NewByteTable returns the table of the first 256 items, or fewer.
func NewByteTable(items []int32) *ByteTable {
	var padded [256]byte
	for i := range min(len(items), len(padded)) {
		padded[i] = byte(items[i])
	}
	var t ByteTable
	for part := range t {
		for i := range t[part] {
			if t[part][i] = padded[16*part+i%16]; part%8 != 7 {
				t[part][i] ^= padded[16*part+16+i%16]
			}
		}
	}
	return &t
}

// Translate returns the operations that stand for a Translate of a vector.
func (b *Builder) Translate(table, x *Node) *Node {
	everyByte := func(k uint32) *Node { return b.intLike(x, int32(k*0x01010101)) }
	pick := func(items, index *Node) *Node { return b.Make(Pick, Int, true, 0, items, index) }
	low := b.And(x, everyByte(0x7F))
	halves := [2]*Node{everyByte(0), everyByte(0)}
	for part := range int32(8) {
		index := b.Add(low, everyByte(uint32(0x70-16*part))) // negative if it is past this part
		for half := range int32(2) {
			items := b.Append(Load, Int, 4, table, b.Int(16*(8*half+part)))
			items.Vector = true
			halves[half] = b.Xor(halves[half], pick(items, index))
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

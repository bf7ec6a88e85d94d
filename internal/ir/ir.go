// Package ir is the compiler's typed form of a program: single-assignment nodes
// in blocks. Its Builder folds, shares and hoists as nodes are made, so there are
// few passes.
package ir

import (
	"math"

	"github.com/rcimg/rcimg/internal/value"
)

// Type is the type of a node, or of each lane of a vector node.
type Type uint8

// The types. A vector of Dec has half as many lanes as one of Int, so lanes hold
// their decimals in two nodes.
const (
	Void Type = iota
	Int       // 32 bits; in a scalar register the upper half is zero
	Dec       // 64-bit IEEE
	Bool      // a scalar is 0 or 1; a vector is a mask over Int lanes
	Wide      // a mask over Dec lanes
	Ptr       // never a vector
)

// Op is what a node does. Operands have the node's own type unless noted.
type Op uint8

// The operations. Those before Div are pure and cannot trap, whatever their operands.
const (
	Const Op = iota // Imm
	Param           // cell Imm, which nothing writes
	Iota            // each lane's number

	Add
	Sub
	Mul
	MulHi // the upper half of the unsigned product
	Quo   // Dec only
	Min   // for Dec, the second operand only if it is less than the first
	Max
	Abs // Int only
	And // on bits, for Dec too
	Or
	Xor
	AndNot // the first operand without the bits of the second
	Not    // Bool and Wide only
	Shl    // by the second operand, from 0 to 31; without one, by Imm
	Shr
	Sar
	Shuffle // bytes picked by the Pattern in Imm
	Pack    // four Ints, clamped to bytes, the first lowest; vectors only
	AddBits // 64-bit integer addition of Decs
	FMA
	Sqrt
	Floor
	ToDec // of an Int; for a vector, half Imm of it
	Trunc // of a Dec within ±2^31, wrapping; for a vector, of two halves

	Eq // the comparisons give Bool, or Wide for vectors of Dec
	Lt
	Le    // Dec only
	Below // unsigned, Int only
	Select

	Broadcast // a scalar in every lane
	Widen     // half Imm of a Bool vector
	Narrow    // two Wide halves as a Bool vector
	Any       // a scalar: whether a Bool vector has a true lane
	Address   // a Ptr plus an Int, not negative, shifted left by Imm
	// Read is item Args[1] of the Int or Dec array Args[0], which nothing writes.
	// The index is always in range. A vector of indexes gathers, half Imm for Dec.
	Read
	// Window equals Args[4], and says that this is item Args[1]+Args[2] of the array
	// Args[0] wherever Args[2] is from 0 to Args[3]-1. Imm holds Inside and InRow.
	Window

	Saturate // a scalar Int clamped to 0..Imm; see FuseClamps

	// These are for vectors, on the targets that have them.
	Dot       // of the signed 16-bit halves of two Ints, plus Args[2] if there is one
	First     // a scalar: the first lane
	Arrange   // for each lane, the lane of Args[0] that Args[1] names, modulo their number
	Pick      // for each byte of Args[1], that one of sixteen in Args[0], or 0 if it is negative
	PickWide  // for each byte of Args[2], that one of all in Args[0] and Args[1], modulo 128
	Unzip     // Int Imm of each pair: within each sixteen bytes, those of Args[0] and then Args[1]
	Translate // each byte of Args[1] through the table Args[0], which ByteTable made

	Div      // of Ints, truncating and wrapping; scalar, and guarded against zero
	Load     // item Args[1] of Args[0], Imm bytes wide; a vector is the items from there on
	Combine  // the operation Imm on a scalar Dec and item Args[2] of Args[1]; see FuseLoads
	ReadPair // vectors only: a Read for half Imm of the indexes, of two Ints each, held as a Dec
	Get      // cell Imm
	HasRoom  // whether the stack has room for a Call
	Phi      // one operand for each predecessor; in a loop's header, entry then latch
	Capture  // the operand as it was on the lane's last turn of the loop

	Store    // Args[2] into item Args[1] of Args[0], Imm bytes wide
	Prefetch // of item Args[1] of the Ints at Args[0], plus Imm bytes
	Put      // Args[0] into cell Imm
	Opaque   // if predicated: gives up unless the pixel Args[0] has full alpha
	Guard    // takes Exit unless Args[0] holds
	Poll     // spends Imm fuel (see PricePolls), and pauses if there is none left
	Call     // of function Imm, which overwrites every register; Exit is the caller meanwhile

	Jump   // to Succs[0]
	Branch // to Succs[0] if Args[0] holds, else to Succs[1]
	Switch // to Succs[Block.Cases[Args[0]]]; the index is in range
	Leave  // takes Exit
	Return
)

// What is known of a Window.
const (
	Inside = 1 << iota // the column is always in range
	InRow              // it reads a row of an image
)

// Pure reports whether a node may be computed earlier, or when it is not needed.
func (op Op) Pure() bool { return op < Div }

// HasEffect reports whether a node matters even if nothing uses it.
func (op Op) HasEffect() bool { return op >= Store }

// Node is one operation, and the value that it gives.
type Node struct {
	Op     Op
	Type   Type
	Vector bool
	// Test and Negated are set by FuseTests on a Guard, Branch or scalar Select.
	Test    Op
	Negated bool
	ID      int32
	Pos     value.Pos
	Imm     int64
	Args    []*Node
	Block   *Block
	Exit    *Exit
	Range   Range
	Loc     Loc // set by the register allocator

	storage [3]*Node
}

// IsConst reports whether the node is a constant.
func (n *Node) IsConst() bool { return n.Op == Const }

// Is reports whether the node is the integer or truth value k.
func (n *Node) Is(k int32) bool { return n.Op == Const && n.Type != Dec && int32(n.Imm) == k }

// Int returns the value of an integer constant.
func (n *Node) Int() int32 { return int32(n.Imm) }

// Dec returns the value of a decimal constant.
func (n *Node) Dec() float64 { return math.Float64frombits(uint64(n.Imm)) }

// Exit is a way out of machine code, with the values that Go needs to carry on.
type Exit struct {
	ID     int // its place in Unit.Exits
	Values []*Node
}

// Place is a kind of location.
type Place uint8

// The kinds of location.
const (
	Nowhere  Place = iota
	General        // an integer register
	Floating       // a floating-point or vector register
	Mask           // a mask register
	Slot           // Index bytes into the function's frame
	Cell           // cell Index
	Literal        // a Const or Iota, made or fetched where it is used
)

// Loc is where a value lives, for all of its life.
type Loc struct {
	Place Place
	Index int32
}

// InRegister reports whether the location is a register.
func (l Loc) InRegister() bool { return General <= l.Place && l.Place <= Mask }

// Block is a run of nodes.
//
// In a predicated function blocks have no phis outside loop headers, no edges and no
// final jump. They run in order, each for the lanes of Dom in which When holds.
type Block struct {
	Index        int // its place in Func.Blocks, or -1
	Phis, Nodes  []*Node
	Preds, Succs []*Block
	Cases        []int32
	Dom          *Block // the immediate dominator
	Loop         *Loop  // the innermost that it is in
	When         *Node  // nil is always
	Cold         bool

	depth    int
	ancestor *Block // a dominator further up, for long climbs
}

// Last returns the node that ends the block.
func (b *Block) Last() *Node { return b.Nodes[len(b.Nodes)-1] }

// Dominates reports whether b is other or one of its dominators.
func (b *Block) Dominates(other *Block) bool { return other.climb(b.depth) == b }

func (b *Block) climb(depth int) *Block {
	for b.depth > depth {
		if b.ancestor.depth >= depth {
			b = b.ancestor
		} else {
			b = b.Dom
		}
	}
	return b
}

// Depth returns the number of the block's dominators.
func (b *Block) Depth() int { return b.depth }

// CommonDominator returns the nearest block that dominates both.
func CommonDominator(a, b *Block) *Block {
	a, b = a.climb(b.depth), b.climb(a.depth)
	for a != b {
		if a.ancestor != b.ancestor {
			a, b = a.ancestor, b.ancestor
		} else {
			a, b = a.Dom, b.Dom
		}
	}
	return a
}

// Loop is the blocks from Header to Last, entered only from Preheader.
type Loop struct {
	Parent                  *Loop
	Preheader, Header, Last *Block
	Depth                   int   // 1 for an outermost loop
	Again                   *Node // if predicated: which of the header's lanes turn again
	Brief                   bool  // it ends after a few thousand turns at most, whatever it computes
}

// Contains reports whether b is in the loop.
func (l *Loop) Contains(b *Block) bool {
	inner := b.Loop
	for inner != nil && inner.Depth > l.Depth {
		inner = inner.Parent
	}
	return inner == l
}

// Func is a function. Its blocks are ordered so that only a loop's latch jumps backward.
type Func struct {
	*Meter
	Blocks    []*Block
	NumNodes  int // more than any node's ID
	FrameSize int // in bytes; set by the register allocator
}

// Unit is what is compiled together: the function that Go enters, then those it calls.
type Unit struct {
	Funcs []*Func
	Exits []*Exit
	Cells int // 64-bit words that Go and the code share
}

// NewCell returns the number of an unused cell.
func (u *Unit) NewCell() int {
	u.Cells++
	return u.Cells - 1
}

// NewExit returns an exit that hands the given values to Go.
func (u *Unit) NewExit(values ...*Node) *Exit {
	u.Exits = append(u.Exits, &Exit{len(u.Exits), values})
	return u.Exits[len(u.Exits)-1]
}

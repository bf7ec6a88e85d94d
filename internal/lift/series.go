package lift

import (
	"slices"
	"unicode"
	"unsafe"

	"github.com/rcimg/rcimg/internal/arith"
	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/interp"
	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/series"
)

// No series changes its length while machine code runs: the instructions that
// could do so leave it.

// The layout of a value in a block, on the 64-bit processors that have back ends.
const (
	valueShift = 5
	bitsOffset = int32(unsafe.Offsetof(value.Value{}.Bits))
)

// maxChoices is the longest block of mixed values that lanes choose from by index.
const maxChoices = 256

// storage returns the source of the series v, and its value in this run.
func (l *lifter) storage(v *val) (*source, value.Value) {
	i := v.shapes[0] - firstSource
	return l.plan.sources[i], l.found[i].value
}

func (l *lifter) baseOf(v *val) *ir.Node {
	s, _ := l.storage(v)
	return l.Param(ir.Ptr, l.cell(&s.base))
}

// sizeOf returns the length of a series from its head.
func (l *lifter) sizeOf(v *val) *ir.Node {
	s, now := l.storage(v)
	switch {
	case s.kind == value.Image && s.extent == noPixels:
		return l.Int(0)
	case s.kind == value.Image:
		return l.bounded(&l.sized(v).size, 1, value.MaxLength)
	case l.lanes():
		s.length = now.Storage().Len()
		return l.Int(int32(s.length))
	}
	return l.bounded(&s.size, 0, value.MaxLength)
}

// left returns the length of a series from its position.
func (l *lifter) left(v *val) *ir.Node { return l.Max(l.Sub(l.sizeOf(v), v.bits), l.Int(0)) }

func (c *call) series() {
	switch op := c.at.Op; op {
	case asm.Next, asm.Back, asm.Skip, asm.Head, asm.Tail:
		if index := c.moved(c.arg(0)); index != nil {
			c.set(0, only(c.arg(0).shapes[0], index))
		}
	case asm.IsHead:
		c.setFlag(c.Eq(c.arg(0).bits, c.Int(0)))
	case asm.IsTail:
		c.setFlag(c.Le(c.sizeOf(c.arg(0)), c.arg(0).bits))
	case asm.IsPast:
		c.setFlag(c.Lt(c.sizeOf(c.arg(0)), c.arg(0).bits))
	case asm.IndexOf:
		c.setInt(0, c.Add(c.arg(1).bits, c.Int(1)))
	case asm.LengthOf:
		c.setInt(0, c.left(c.arg(1)))
	case asm.Item:
		if turn, limit := c.arg(1).bits, c.arg(2); !c.kind(limit).IsSeries() {
			c.setInt(0, c.Add(turn, c.Int(1)))
		} else if v := c.item(limit, c.Add(limit.bits, turn)); v != nil {
			c.set(0, v)
		}
	case asm.Pick, asm.Pickz:
		if v := c.item(c.arg(1), c.place(1)); v != nil {
			c.set(0, v)
		}
	default:
		if c.lanes() {
			c.refuse(op.String()+" writes a series", "do this in main")
		}
		if index := c.place(0); c.require(c.Below(index, c.sizeOf(c.arg(0)))) {
			c.poke(c.arg(0), index, c.arg(2))
		}
	}
}

// moved returns the position that a traversal asks for, or ends the path and returns nil.
func (c *call) moved(v *val) *ir.Node {
	zero, by := c.Int(0), c.Int(1)
	switch c.at.Op {
	case asm.Head:
		return zero
	case asm.Tail:
		return c.sizeOf(v)
	case asm.Back:
		by = c.Int(-1)
	case asm.Skip:
		by = c.arg(1).bits
	}
	to := c.Add(v.bits, by)
	if !c.require(c.Either(c.Below(to, c.Int(interp.MaxIndex+1)), c.Lt(by, zero))) {
		return nil
	}
	if by.Range.Lo >= 0 {
		return to
	}
	return c.Max(to, zero)
}

// place returns the index in its storage for the series in operand i and the number
// after it. If the sum wraps, it is outside any series.
func (c *call) place(i int) *ir.Node {
	n := c.arg(i + 1).bits
	if c.at.Op == asm.Pick || c.at.Op == asm.Poke {
		n = c.Sub(n, c.Int(1))
	}
	return c.Add(c.arg(i).bits, n)
}

// item returns an item of a series' storage, or ends the path and returns nil.
func (c *call) item(v *val, index *ir.Node) *val {
	if !c.require(c.Below(index, c.sizeOf(v))) {
		return nil
	}
	s, _ := c.storage(v)
	switch {
	case c.lanes():
		return c.tableItem(v, index)
	case s.kind.IsBlock():
		return c.blockItem(v, index)
	case s.kind == value.Vector && s.element.Decimal():
		return only(decimal, c.Append(ir.Load, ir.Dec, 8, c.baseOf(v), index))
	case s.kind == value.Binary:
		n := c.Append(ir.Load, ir.Int, 1, c.baseOf(v), index)
		n.Range = ir.Range{Hi: 255}
		return only(integer, n)
	}
	n := c.Append(ir.Load, ir.Int, 4, c.baseOf(v), index)
	if s.kind == value.Image {
		n = c.Permute(n, ir.SwapRedBlue)
	}
	return only(integer, n)
}

// blockItem reads a block in scalar code, expecting the kinds of number that it
// holds now. Machine code writes nothing but numbers into blocks, so an item that
// is still of another kind is still the same.
func (c *call) blockItem(v *val, index *ir.Node) *val {
	_, now := c.storage(v)
	items := now.Values().Items
	address := c.Make(ir.Address, ir.Ptr, false, valueShift, c.baseOf(v), index)
	kind := c.Append(ir.Load, ir.Int, 1, address, c.Int(0))
	if index.IsConst() && int(index.Int()) < len(items) {
		if items = items[index.Int():][:1]; items[0].Kind > value.Decimal {
			c.require(c.Eq(kind, c.Int(int32(items[0].Kind))))
			return c.read(c.look(path{item, int(v.shapes[0] - firstSource), int(index.Int())}))
		}
	}
	var shapes []shape
	for i := 0; i < len(items); i += 1 + len(items)/256 {
		if s := shape(items[i].Kind); s <= decimal && !slices.Contains(shapes, s) {
			shapes = union(shapes, []shape{s})
		}
	}
	result := &val{shapes: shapes, tag: kind}
	if !c.require(c.hasShape(result, shapes...)) {
		return nil
	}
	result.bits = c.Append(ir.Load, ir.Int, 4, address, c.Int(bitsOffset/4))
	result.real = c.Append(ir.Load, ir.Dec, 8, address, c.Int(bitsOffset/8))
	return c.narrowed(result, shapes)
}

// tableItem reads a series in lanes, where nothing writes it.
func (c *call) tableItem(v *val, index *ir.Node) *val {
	s, now := c.storage(v)
	fixed := func(i int) *val { return c.read(c.look(path{item, int(v.shapes[0] - firstSource), i})) }
	if s.kind == value.Image {
		return only(integer, c.Permute(c.readArray(ir.Int, v, index, nil), ir.SwapRedBlue))
	}
	if index.IsConst() {
		return fixed(int(index.Int()))
	}
	if s.table == nil {
		if t, _, ok := tableOf(now); ok {
			s.table = &t
		}
	}
	switch t := s.table; {
	case t != nil && t.items == value.Decimal:
		return only(decimal, c.readArray(ir.Dec, v, index, &t.bounds))
	case t != nil:
		return only(shape(t.items), c.readArray(ir.Int, v, index, &t.bounds))
	case s.length > maxChoices:
		c.refuse("it picks from a long block of mixed values", "use a vector!, or a block of one kind of number")
	}
	chosen := fixed(0)
	for i := 1; i < s.length; i++ {
		chosen = c.selectVal(c.Eq(index, c.Int(int32(i))), fixed(i), chosen)
	}
	return chosen
}

// readArray reads with the index clamped, so that idle lanes stay inside too.
func (c *call) readArray(t ir.Type, v *val, index *ir.Node, bounds *ir.Range) *ir.Node {
	base, size := c.baseOf(v), c.sizeOf(v)
	read := c.Make(ir.Read, t, false, 0, base, c.edgeIndex(arith.Clamp, index, size))
	if bounds != nil {
		read.Range = *bounds
	}
	return c.window(0, base, c.Int(0), index, size, read)
}

// window marks a read that neighbouring lanes may make side by side.
func (c *call) window(known int64, base, row, column, size, read *ir.Node) *ir.Node {
	if c.Below(column, size).Is(1) {
		known |= ir.Inside
	}
	n := c.Make(ir.Window, read.Type, false, known, base, row, column, size, read)
	n.Range = read.Range
	return n
}

func (c *call) poke(v *val, index *ir.Node, x *val) {
	s, _ := c.storage(v)
	store := func(size int64, base, index, n *ir.Node) { c.Append(ir.Store, ir.Void, size, base, index, n) }
	switch {
	case s.kind.IsBlock() && x.shapes[0] <= decimal:
		address := c.Make(ir.Address, ir.Ptr, false, valueShift, c.baseOf(v), index)
		store(1, address, c.Int(0), c.tagOf(x))
		store(8, address, c.Int(bitsOffset/8), orElse(x.number(), c.Int(0)))
	case s.kind == value.Vector && s.element == series.Float64 && x.shapes[0] == decimal:
		store(8, c.baseOf(v), index, x.real)
	case s.kind == value.Vector && s.element == series.Float64 && x.shapes[0] == integer:
		store(8, c.baseOf(v), index, c.ToDec(x.bits))
	case s.kind.IsBlock() || s.kind == value.Vector && s.element.Decimal():
		c.leave()
	default:
		n := c.integerOf(x)
		switch {
		case n == nil || s.kind.IsText() && !c.require(c.Below(n, c.Int(unicode.MaxRune+1))):
		case s.kind == value.Binary:
			store(1, c.baseOf(v), index, n)
		default:
			store(4, c.baseOf(v), index, c.stored(s, n))
		}
	}
}

// stored returns an integer as a series of four-byte items holds it.
func (c *call) stored(s *source, n *ir.Node) *ir.Node {
	if s.kind == value.Image {
		return c.Permute(n, ir.SwapRedBlue)
	}
	switch s.element {
	case series.Int16:
		return c.extend(n, 16)
	case series.Int8:
		return c.extend(n, 8)
	case series.Uint16:
		return c.And(n, c.Int(0xFFFF))
	case series.Uint8:
		return c.And(n, c.Int(0xFF))
	}
	return n
}

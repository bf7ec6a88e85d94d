package lift

import (
	"math"
	"slices"
	"unsafe"

	"github.com/rcimg/rcimg/internal/interp"
	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/value"
)

// table describes a series as lanes read it: an array of 32-bit integers or of decimals.
type table struct {
	items value.Kind // Integer, Decimal, or Tuple for colours
	// bounds holds every item. It is widened to powers of two, so that the code
	// serves other tables of the same sort.
	bounds ir.Range
}

// maxBounded is the longest series that is worth scanning for its range on each run.
const maxBounded = 1 << 12

// tableOf returns a series that is no image as an array, which is a copy unless
// the series is stored so. ok is false if its items are not all of one kind.
func tableOf(v value.Value) (t table, array unsafe.Pointer, ok bool) {
	var integers []int32
	var decimals []float64
	t.items = interp.Item(v, 0).Kind
	switch {
	case v.Kind == value.Vector:
		integers, decimals = v.Vector().Integers(), v.Vector().Decimals()
	case v.Kind.IsText():
		integers = v.Runes().Items
	default:
		for i := range v.Storage().Len() {
			x := interp.Item(v, i)
			pixel, isColour := x.Pixel()
			switch {
			case x.Kind != t.items:
				return t, nil, false
			case x.Kind == value.Decimal:
				decimals = append(decimals, x.Dec())
			case x.Kind.IntegerLike():
				integers = append(integers, x.Int())
			case isColour:
				integers = append(integers, pixel)
			default:
				return t, nil, false
			}
		}
	}
	if t.items == value.Decimal {
		t.bounds = boundsOf(decimals, ir.Range{Lo: math.Inf(-1), Hi: math.Inf(1), NaN: true})
		return t, unsafe.Pointer(&decimals[0]), true
	}
	t.bounds = boundsOf(integers, ir.Range{Lo: math.MinInt32, Hi: math.MaxInt32})
	t.bounds.Hi = math.Floor(t.bounds.Hi)
	return t, unsafe.Pointer(&integers[0]), true
}

func boundsOf[T int32 | float64](items []T, unknown ir.Range) ir.Range {
	if len(items) > maxBounded {
		return unknown
	}
	lo, hi := 0.0, 255.0
	for _, x := range items {
		lo, hi = min(lo, float64(x)), max(hi, float64(x))
	}
	if !(lo >= -1<<30 && hi < 1<<30) {
		return unknown
	}
	r := ir.Range{Hi: 256}
	for r.Hi <= hi || -r.Hi > lo {
		r.Hi *= 2
	}
	if lo < 0 {
		r.Lo = -r.Hi
	}
	r.Hi = math.Nextafter(r.Hi, 0)
	return r
}

// byteTableOf returns the table of bytes that n is read from by a byte, or nil.
func (c *call) byteTableOf(n *ir.Node) *source {
	if n.Op != ir.Window || n.Imm != ir.Inside || !n.Range.Within(0, 255) || !n.Args[2].Range.Within(0, 255) {
		return nil
	}
	return c.plan.sources[slices.IndexFunc(c.plan.sources[1:], func(s *source) bool { return s.base == int(n.Args[0].Imm) })+1]
}

// translate is Pack for channels of which three or more come from one table of bytes,
// as with a tone curve. Those are looked up together after packing, which costs about as
// much as one gather. For other channels it returns nil.
func (c *call) translate(channels [4]*ir.Node) *ir.Node {
	table := c.byteTableOf(channels[0])
	if !c.request.ByteTables || table == nil || c.byteTableOf(channels[1]) != table || c.byteTableOf(channels[2]) != table {
		return nil
	}
	looked := int32(0)
	for i, n := range channels {
		if c.byteTableOf(n) == table {
			channels[i], looked = n.Args[2], looked|255<<(8*i)
		}
	}
	packed := c.Pack(channels[:]...)
	found := c.Make(ir.Translate, ir.Int, false, 0, c.Param(ir.Ptr, c.cell(&table.byteTable)), packed)
	return c.Or(c.And(found, c.Int(looked)), c.And(packed, c.Int(^looked)))
}

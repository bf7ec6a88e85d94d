package lift

import (
	"slices"

	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/value"
)

// shape is what the compiler knows of a value apart from a number: its kind, or,
// for a value that refers to something, the source that refers to the same.
type shape int32

const (
	none        = shape(value.None)
	logic       = shape(value.Logic)
	integer     = shape(value.Integer)
	decimal     = shape(value.Decimal)
	colour      = shape(value.Tuple) // in lanes: a tuple, as its pixel
	firstSource = shape(value.Kinds)
)

// val is the content of a variable. Types belong to values, so where paths meet a
// variable may have several shapes; only then is there a tag at run time.
type val struct {
	shapes []shape  // sorted
	tag    *ir.Node // the shape, if there are several
	bits   *ir.Node // the integer or the position in a series; for T, a Bool
	real   *ir.Node // the decimal
}

// only returns a val of one shape. n may be nil.
func only(s shape, n *ir.Node) *val {
	v := &struct {
		val
		shape [1]shape
	}{shape: [1]shape{s}}
	if v.shapes = v.shape[:]; s == decimal {
		v.real = n
	} else {
		v.bits = n
	}
	return &v.val
}

// number returns the bits or the real of a val of one shape.
func (v *val) number() *ir.Node {
	if v.shapes[0] == decimal {
		return v.real
	}
	return v.bits
}

func (l *lifter) kindOf(s shape) value.Kind {
	if s >= firstSource {
		return l.plan.sources[s-firstSource].kind
	}
	return value.Kind(s)
}

// kind returns the kind of a val of one shape.
func (l *lifter) kind(v *val) value.Kind { return l.kindOf(v.shapes[0]) }

func (l *lifter) tagOf(v *val) *ir.Node {
	if v.tag == nil {
		return l.Int(int32(v.shapes[0]))
	}
	return v.tag
}

// parts returns which numbers a variable of the given shapes carries.
func (l *lifter) parts(shapes []shape) (bits, real bool) {
	for _, s := range shapes {
		bits, real = bits || s == colour || hasInt(l.kindOf(s)), real || s == decimal
	}
	return bits, real
}

// narrowed returns v, known to have one of the given shapes.
func (l *lifter) narrowed(v *val, shapes []shape) *val {
	n := &val{shapes: shapes}
	if len(shapes) > 1 {
		n.tag = v.tag
	}
	bits, real := l.parts(shapes)
	if bits {
		n.bits = v.bits
	}
	if real {
		n.real = v.real
	}
	return n
}

// hasShape returns whether v has one of the given shapes.
func (l *lifter) hasShape(v *val, shapes ...shape) *ir.Node {
	has := l.Bool(false)
	for _, s := range shapes {
		has = l.Either(has, l.Eq(l.tagOf(v), l.Int(int32(s))))
	}
	return has
}

func union(a, b []shape) []shape {
	if slices.Equal(a, b) {
		return a
	}
	all := slices.Concat(a, b)
	slices.Sort(all)
	return slices.Compact(all)
}

// merge returns the val that is one of vals. choose picks between their nodes,
// of which some may be nil, meaning that any will do.
func (l *lifter) merge(vals []*val, choose func(nodes []*ir.Node) *ir.Node) *val {
	first := vals[0]
	if !slices.ContainsFunc(vals, func(v *val) bool { return v != first }) {
		return first
	}
	merged := &val{shapes: first.shapes}
	for _, v := range vals {
		merged.shapes = union(merged.shapes, v.shapes)
	}
	nodes := make([]*ir.Node, len(vals))
	part := func(of func(*val) *ir.Node) *ir.Node {
		differ := false
		for i, v := range vals {
			nodes[i] = of(v)
			differ = differ || nodes[i] != nodes[0]
		}
		if !differ {
			return nodes[0]
		}
		return choose(nodes)
	}
	if len(merged.shapes) > 1 {
		merged.tag = part(l.tagOf)
	}
	merged.bits = part(func(v *val) *ir.Node { return v.bits })
	merged.real = part(func(v *val) *ir.Node { return v.real })
	return merged
}

// selectVal returns yes where cond holds, else no.
func (l *lifter) selectVal(cond *ir.Node, yes, no *val) *val {
	return l.merge([]*val{yes, no}, func(nodes []*ir.Node) *ir.Node {
		switch {
		case nodes[0] == nil:
			return nodes[1]
		case nodes[1] == nil:
			return nodes[0]
		}
		return l.Select(cond, nodes[0], nodes[1])
	})
}

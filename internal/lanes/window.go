package lanes

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/rcimg/rcimg/internal/ir"
)

// maxRun is the furthest that a window in a run may be from its column.
const maxRun = 128

// prefetchAhead is in bytes. It saves about a tenth on simple kernels; 1024 and 4096 do as well.
const prefetchAhead = 2048

// run is the windows at fixed distances from one column of one row, as in a filter.
// They share one test for the row's ends.
type run struct {
	windows []*ir.Node // from left to right
	first   *ir.Node   // the address of the leftmost, once it is lowered
}

// pair is two windows side by side, as in sample. One gather of twice the width takes
// about half as long as two.
type pair struct {
	left, right *ir.Node
	second      *ir.Node // the right, once the left is lowered
}

// split returns a window's column as a node plus a constant.
func split(window *ir.Node) (*ir.Node, int32) {
	column := window.Args[2]
	if column.Op == ir.Add && column.Args[1].Range.Within(-maxRun, maxRun) && column.Args[1].IsConst() {
		return column.Args[0], column.Args[1].Int()
	}
	return column, 0
}

func offsetOf(window *ir.Node) int32 {
	_, offset := split(window)
	return offset
}

func (l *lowerer) findRuns() {
	l.runs = map[*ir.Node]*run{}
	byPlace := map[[4]*ir.Node]*run{}
	l.leaders = map[*ir.Node]*ir.Node{}
	for n := range l.source.Nodes {
		if n.Op != ir.Window || n.Imm&ir.InRow == 0 || !l.needed[n.ID] {
			continue
		}
		l.rows.Scattered = l.rows.Scattered || l.class(n.Args[1]) != uniform
		if !l.slides(n) {
			continue
		}
		if l.leaders[n.Args[0]] = n; n.Imm&ir.Inside == 0 {
			column, _ := split(n)
			place := [...]*ir.Node{n.Args[0], n.Args[1], column, n.Args[3]}
			r := cmp.Or(byPlace[place], &run{})
			r.windows, byPlace[place], l.runs[n] = append(r.windows, n), r, r
		}
	}
	for _, r := range byPlace {
		slices.SortFunc(r.windows, func(a, b *ir.Node) int { return cmp.Compare(offsetOf(a), offsetOf(b)) })
	}
}

func (l *lowerer) scalar(n *ir.Node, arg int) *ir.Node { return l.values[n.Args[arg].ID].low }

// rowOf returns the address of a window's row.
func (l *lowerer) rowOf(window *ir.Node) *ir.Node {
	if l.scalar(window, 1).Is(0) {
		return l.scalar(window, 0)
	}
	return l.Make(ir.Address, ir.Ptr, false, 2, l.scalar(window, 0), l.scalar(window, 1)) // only images have rows
}

// load reads a window's items from a column on.
func (l *lowerer) load(window, row, column *ir.Node) lowered {
	at := func(size int64, column *ir.Node) *ir.Node {
		items := l.Append(ir.Load, window.Type, size, row, column)
		items.Vector, items.Range = true, window.Range
		return items
	}
	if window.Type == ir.Dec {
		return halves(func(half int) *ir.Node { return at(8, l.Add(column, l.Int(int32(half)*l.width/2))) })
	}
	return lowered{class: varying, low: at(4, column)}
}

func (l *lowerer) prefetch(row, column *ir.Node) {
	if l.options.Prefetch {
		l.Append(ir.Prefetch, ir.Void, prefetchAhead, row, column)
	}
}

// fits returns whether count items from a column on are all in a window's row.
func (l *lowerer) fits(window, column *ir.Node, count int32) *ir.Node {
	return l.Below(column, l.Max(l.Sub(l.scalar(window, 3), l.Int(count-1)), l.Int(0)))
}

// either returns what usual gives if all the tests hold, and otherwise what rare does.
func (l *lowerer) either(usual, rare func() lowered, tests ...*ir.Node) lowered {
	var others []*ir.Block
	for _, test := range tests {
		yes, no := l.Fork(test)
		no.Cold, others = true, append(others, no)
		l.Place(yes)
	}
	fast, from := usual(), l.Block
	if len(others) == 1 {
		l.Place(others[0])
	} else {
		l.Join(others...)
	}
	l.Block.Cold = true
	slow := rare()
	l.Join(l.Block, from)
	if fast.low = l.Phi(slow.low, fast.low); fast.high != nil {
		fast.high = l.Phi(slow.high, fast.high)
	}
	return fast
}

// window lowers a read of neighbouring items: a plain load, unless the vector hangs
// over an end of its row. Testing each time costs a scalar instruction or two beside
// the vector work, and serves offsets that are not known until then.
func (l *lowerer) window(n *ir.Node) lowered {
	if l.leaders[n.Args[0]] == n {
		l.prefetch(l.rowOf(n), l.scalar(n, 2))
	}
	if r := l.runs[n]; r != nil && len(r.windows) > 1 {
		if r.first == nil || !r.first.Block.Dominates(l.Block) {
			l.start(r, n)
		}
		return l.load(n, r.first, l.Int(offsetOf(n)-offsetOf(r.windows[0])))
	}
	row, column := l.rowOf(n), l.scalar(n, 2)
	load := func() lowered { return l.load(n, row, column) }
	if n.Imm&ir.Inside != 0 {
		return load()
	}
	return l.either(load, func() lowered { return l.slowly(n) }, l.fits(n, column, l.width))
}

// start points a run at its row, or near an end at a copy that follows the edge rule.
// The operands of n, which is one of its windows, are lowered.
func (l *lowerer) start(r *run, n *ir.Node) {
	leftmost, last := offsetOf(r.windows[0]), len(r.windows)-1
	count := offsetOf(r.windows[last]) - leftmost + l.width
	row, column := l.rowOf(n), l.Add(l.scalar(n, 2), l.Int(leftmost-offsetOf(n)))
	r.first = l.either(func() lowered {
		return lowered{low: l.Make(ir.Address, ir.Ptr, false, 2, row, column)}
	}, func() lowered {
		scratch := l.Make(ir.Address, ir.Ptr, false, 2, l.Param(ir.Ptr, l.rows.Scratch), l.Int(int32(l.rows.ScratchSize)))
		l.rows.ScratchSize += int(count)
		filled := leftmost
		for i, w := range r.windows {
			if i == 0 || i == last || offsetOf(r.windows[i+1]) > filled {
				l.Append(ir.Store, ir.Void, 4, scratch, l.Int(offsetOf(w)-leftmost), l.slowly(w).low)
				filled = offsetOf(w) + l.width
			}
		}
		return lowered{low: scratch}
	}, l.fits(n, column, count)).low
}

// nearby lowers a read from one row at any columns. When a picture is mirrored or
// scaled they lie within two vectors, which cost far less to rearrange than a gather.
func (l *lowerer) nearby(n *ir.Node) lowered {
	base, offset := split(n)
	row, columns := l.rowOf(n), l.as(varying, l.values[base.ID]).low
	arrange := func(items, order *ir.Node) *ir.Node { return l.Make(ir.Arrange, ir.Int, true, 0, items, order) }
	mirrored := arrange(columns, l.Sub(l.vector(l.width-1), l.iota()))
	least := l.Make(ir.First, ir.Int, false, 0, l.Min(columns, mirrored))
	order, column := l.Sub(columns, l.broadcast(least)), l.Add(least, l.Int(offset))
	far := l.Not(l.Eq(l.And(order, l.vector(-2*l.width)), l.vector(0)))
	return l.either(func() lowered {
		l.prefetch(row, l.Add(column, l.scalar(n, 3))) // in the next row, since this one may be read backward
		left, right := l.load(n, row, column).low, l.load(n, row, l.Add(column, l.Int(l.width))).low
		return lowered{class: varying, low: l.Select(l.Lt(order, l.vector(l.width)), arrange(left, order), arrange(right, order))}
	}, func() lowered { return l.slowly(n) },
		l.Not(l.anyLane(lowered{class: varying, low: far})), l.fits(n, column, 2*l.width))
}

// paired lowers one of a pair.
func (l *lowerer) paired(n *ir.Node) lowered {
	p := l.pairs[n]
	if n == p.right {
		return lowered{class: varying, low: p.second}
	}
	vector := func(arg int) *ir.Node { return l.as(varying, l.values[n.Args[arg].ID]).low }
	outside := l.Not(l.Below(vector(2), l.broadcast(l.Sub(l.scalar(n, 3), l.Int(1)))))
	both := l.either(func() lowered {
		// Unzip takes two lanes from each half in turn, so the halves get them so.
		lane, half := l.And(l.iota(), l.vector(l.width/2-1)), l.ShiftBy(ir.Shr, l.iota(), bits.Len32(uint32(l.width))-2)
		order := l.Add(l.Add(lane, l.And(lane, l.vector(-2))), l.Add(half, half))
		indexes := l.Make(ir.Arrange, ir.Int, true, 0, l.Add(vector(1), vector(2)), order)
		pairs := halves(func(half int) *ir.Node {
			read := l.Append(ir.ReadPair, ir.Dec, int64(half), l.scalar(n, 0), indexes)
			read.Vector = true
			return read
		})
		return halves(func(side int) *ir.Node { return l.Make(ir.Unzip, ir.Int, true, int64(side), pairs.low, pairs.high) })
	}, func() lowered {
		return lowered{varying, l.slowly(p.left).low, l.slowly(p.right).low}
	}, l.Not(l.anyLane(lowered{class: varying, low: outside})))
	p.second = both.high
	return lowered{class: varying, low: both.low}
}

// slowly lowers the slow side of a window in the current block.
func (l *lowerer) slowly(window *ir.Node) lowered {
	done := map[*ir.Node]lowered{}
	var lower func(n *ir.Node) lowered
	lower = func(n *ir.Node) lowered {
		if feeds(n, window) {
			return l.values[n.ID]
		}
		if _, ok := done[n]; !ok {
			args := make([]lowered, len(n.Args))
			for i, arg := range n.Args {
				args[i] = lower(arg)
			}
			done[n] = l.pure(n, args)
		}
		return done[n]
	}
	return l.as(varying, lower(window.Args[4]))
}

// Package regalloc gives every value one location for all of its life. Values that
// are used most densely get registers first; the rest stay in memory, which back ends
// read directly or through registers that they keep for the purpose. That needs no
// splitting, reloading or repair, and suits code whose spills stay in the first cache.
package regalloc

import (
	"cmp"
	"slices"

	"github.com/rcimg/rcimg/internal/ir"
)

// Machine lists the registers that may be given out, best first.
type Machine struct {
	General []int32
	// Floating is for scalar decimals. It names the same registers as Vector.
	Floating, Vector []int32
	Mask             []int32 // if there are none, masks are kept as vectors
	VectorSize       int     // in bytes
	Combines         bool    // arithmetic can read an array's item, so the back end takes ir.Combine
}

// ReturnSlot is the offset in a frame that is kept for the return address.
const ReturnSlot = 0

// hasHome reports whether a value can be had at any time without being saved.
func hasHome(n *ir.Node) bool { return n.Op == ir.Const || n.Op == ir.Iota || n.Op == ir.Param }

func (m *Machine) registersFor(n *ir.Node) (ir.Place, []int32) {
	switch {
	case n.Vector && len(m.Mask) > 0 && (n.Type == ir.Bool || n.Type == ir.Wide):
		return ir.Mask, m.Mask
	case n.Vector:
		return ir.Floating, m.Vector
	case n.Type == ir.Dec:
		return ir.Floating, m.Floating
	case n.IsConst():
		return ir.General, nil // instructions hold these themselves
	}
	return ir.General, m.General
}

// Allocate sets the Loc of every value in f, and its FrameSize.
func Allocate(f *ir.Func, m *Machine) {
	l := findLives(f)
	l.coalesce(f)
	type ranked struct {
		*group
		density float64
	}
	var order []ranked
	for id, g := range l.groups {
		if g != nil && int(g.nodes[0].ID) == id {
			order = append(order, ranked{g, g.density()})
		}
	}
	slices.SortStableFunc(order, func(a, b ranked) int { return cmp.Compare(b.density, a.density) })

	var taken [ir.Mask + 1][32]positions
	var spilled []*group
	for _, r := range order {
		g, first := r.group, r.nodes[0]
		f.Spend(16 + 8*len(g.spans) + int(g.hull().end-g.hull().start)/256)
		place, registers := m.registersFor(first)
		try := func(register int32) {
			if g.loc.Place == ir.Nowhere && taken[place][register].claim(g.spans, l.length) {
				g.loc = ir.Loc{Place: place, Index: register}
			}
		}
		if len(registers) > 0 && g.weight > 0 && !l.crossesCall(g) {
			if hint := l.hint(first); hint.Place == place && slices.Contains(registers, hint.Index) {
				try(hint.Index)
			}
			for _, register := range registers {
				try(register)
			}
		}
		switch {
		case g.loc.Place != ir.Nowhere:
		case hasHome(first):
			g.loc = Home(first)
		default:
			spilled = append(spilled, g)
		}
	}
	f.FrameSize = giveSlots(spilled, m.VectorSize)
	for n := range f.Nodes {
		if g := l.groups[n.ID]; g != nil {
			n.Loc = g.loc
		}
	}
}

// Home returns where a constant or parameter is to be had without a register.
func Home(n *ir.Node) ir.Loc {
	if n.Op == ir.Param {
		return ir.Loc{Place: ir.Cell, Index: int32(n.Imm)}
	}
	return ir.Loc{Place: ir.Literal}
}

// hint returns the location of the operand that an instruction may overwrite.
func (l *lives) hint(n *ir.Node) ir.Loc {
	switch {
	case len(n.Args) == 0:
		return ir.Loc{}
	case n.Op == ir.FMA || n.Op == ir.Dot && len(n.Args) == 3:
		return l.groups[n.Args[2].ID].loc
	}
	return l.groups[n.Args[0].ID].loc
}

// positions is the set of positions at which a register is taken.
type positions []uint64

// claim takes the spans if they are all free.
func (p *positions) claim(spans []span, length int32) bool {
	if *p == nil {
		*p = make(positions, length/64+1)
	}
	for _, take := range [...]bool{false, true} {
		for _, s := range spans {
			for word := s.start / 64; word <= s.end/64; word++ {
				mask := ^uint64(0) << max(s.start-64*word, 0) & (^uint64(0) >> max(64*word+63-s.end, 0))
				if take {
					(*p)[word] |= mask
				} else if (*p)[word]&mask != 0 {
					return false
				}
			}
		}
	}
	return true
}

// giveSlots places groups in the frame, reusing slots, and returns its size.
func giveSlots(groups []*group, vectorSize int) int {
	type slot struct{ offset, busyUntil int32 }
	slices.SortStableFunc(groups, func(a, b *group) int { return cmp.Compare(a.hull().start, b.hull().start) })
	size := int32(ReturnSlot + 8)
	for _, vector := range [...]bool{false, true} {
		var slots []slot
		width := int32(8)
		if vector {
			width = int32(vectorSize)
		}
		for _, g := range groups {
			if g.nodes[0].Vector != vector {
				continue
			}
			hull := g.hull()
			recent := max(len(slots)-256, 0) // a longer search would take quadratic time
			i := slices.IndexFunc(slots[recent:], func(s slot) bool { return s.busyUntil < hull.start })
			if i < 0 {
				size = (size + width - 1) / width * width
				i, slots = len(slots)-recent, append(slots, slot{offset: size})
				size += width
			}
			slots[recent+i].busyUntil = hull.end
			g.loc = ir.Loc{Place: ir.Slot, Index: slots[recent+i].offset}
		}
	}
	return int(size)
}

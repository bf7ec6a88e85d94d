package lift

import (
	"slices"

	"github.com/rcimg/rcimg/internal/asm"
	"github.com/rcimg/rcimg/internal/ir"
	"github.com/rcimg/rcimg/internal/value"
)

// branch lifts an instruction that may jump. It ends the current path.
func (c *call) branch() {
	switch c.at.Op {
	case asm.Bra:
		c.goTo(c.at.Target, nil)
	case asm.Brat:
		c.branchIf(c.flag(), nil)
	case asm.Braf:
		c.branchIf(c.Not(c.flag()), nil)
	case asm.Count, asm.Each:
		c.startCount()
	case asm.Again, asm.NextPixel:
		if c.lanes() && c.at.Op == asm.NextPixel {
			c.vars = nil
			return
		}
		next := c.Add(c.arg(0).bits, c.Int(1))
		c.branchIf(c.Lt(next, c.turns(c.arg(1))), func() { c.setInt(0, next) })
	case asm.Switch:
		c.jumpTable(c.arg(0).bits, c.at.table, c.at.Next)
	case asm.Offset:
		c.jumpBy(c.arg(0).bits)
	default:
		c.lookUp()
	}
}

// goTo ends the path with a jump, which is a step if it goes backward. update, if
// not nil, is the rest of the instruction, which must wait until the step is allowed.
func (c *call) goTo(pc int, update func()) {
	if pc < c.at.Next && c.at.Op != asm.NextPixel && c.request.Steps > 0 {
		if c.resume(c.suspend()); !c.step() {
			return
		}
	}
	if update != nil {
		update()
	}
	c.send(c.graph.runAt[pc])
}

// onPath runs lift on a path, if it can be taken, without placing its block.
func (c *call) onPath(s state, lift func()) {
	if s.vars != nil {
		c.Block, c.vars = s.block, s.vars
		lift()
	}
}

func (c *call) branchIf(cond *ir.Node, update func()) {
	taken, on := c.fork(cond)
	c.onPath(on, func() { c.goTo(c.at.Next, update) })
	c.onPath(taken, func() { c.goTo(c.at.Target, update) })
}

// turns returns how many turns a loop over limit has.
func (c *call) turns(limit *val) *ir.Node {
	if c.kind(limit).IsSeries() {
		return c.left(limit)
	}
	return limit.bits
}

func (c *call) startCount() {
	limit := c.arg(2)
	if c.kind(limit).IntegerLike() {
		limit = only(integer, limit.bits)
	} else if !c.kind(limit).IsSeries() {
		c.leave()
		return
	}
	start := func() {
		c.setInt(0, c.Int(0))
		c.set(1, limit)
	}
	body, past := c.fork(c.Lt(c.Int(0), c.turns(limit)))
	c.onPath(body, func() {
		if c.resume(c.suspend()); c.step() {
			c.goTo(c.at.Next, start)
		}
	})
	c.onPath(past, func() { c.goTo(c.at.Target, start) })
}

// jumpBy lifts a jump by a computed offset.
func (c *call) jumpBy(offset *ir.Node) {
	t := &c.program.Tables[c.at.Args[1]]
	c.jumpTable(c.Add(offset, c.Int(int32(t.Origin))), c.at.table, absent)
}

// lookUp lifts a brab whose table of offsets is in a variable.
func (c *call) lookUp() {
	n, offsets := c.arg(0).bits, c.arg(2)
	if !c.kind(offsets).IsSeries() {
		c.leave()
		return
	}
	inside, outside := c.fork(c.Below(n, c.left(offsets)))
	c.onPath(outside, func() { c.goTo(c.at.Next, nil) })
	c.onPath(inside, func() {
		c.resume(c.suspend())
		switch offset := c.item(offsets, c.Add(offsets.bits, n)); {
		case offset == nil:
		case offset.tag != nil || c.kind(offset) != value.Integer:
			c.cannot("brab through a table of words has no vector form", "write the table in the instruction")
		default:
			c.jumpBy(offset.bits)
		}
	})
}

// jumpTable ends the path with a jump to targets[index], or to otherwise if the
// index is outside. A target that is absent is left to the interpreter.
func (c *call) jumpTable(index *ir.Node, targets []int32, otherwise int) {
	arrive := func(pc int32) func() {
		if pc == absent {
			return c.leave
		}
		return func() { c.goTo(int(pc), nil) }
	}
	inside, outside := c.fork(c.Below(index, c.Int(int32(len(targets)))))
	c.onPath(inside, func() {
		if index.IsConst() {
			arrive(targets[index.Int()])()
			return
		}
		c.resume(c.suspend())
		// Only the part of the table that the index can reach.
		first := int(max(index.Range.Lo, 0))
		reach := targets[first : int(min(index.Range.Hi, float64(len(targets)-1)))+1]
		distinct := slices.Compact(slices.Sorted(slices.Values(reach)))
		for i, s := range c.cases(c.Sub(index, c.Int(int32(first))), reach, distinct) {
			c.onPath(s, arrive(distinct[i]))
		}
	})
	c.onPath(outside, arrive(int32(otherwise)))
}

// cases ends the path, and returns one for each distinct target.
func (c *call) cases(index *ir.Node, targets, distinct []int32) []state {
	paths := make([]state, len(distinct))
	c.meter.Spend(8*len(targets) + len(distinct)*len(c.vars))
	if !c.lanes() {
		numbers := make([]int32, len(targets))
		for i, pc := range targets {
			n, _ := slices.BinarySearch(distinct, pc)
			numbers[i] = int32(n)
		}
		for i, block := range c.Switch(index, numbers, len(distinct)) {
			paths[i] = state{block, slices.Clone(c.vars)}
		}
		c.vars = nil
		return paths
	}
	// The first case takes what is left, since it may be the many places that are absent.
	for i := len(distinct) - 1; i > 0 && c.vars != nil; i-- {
		chosen := c.Bool(false)
		c.meter.Spend(len(targets))
		for j, pc := range targets {
			if pc == distinct[i] {
				chosen = c.Either(chosen, c.Eq(index, c.Int(int32(j))))
			}
		}
		var rest state
		if paths[i], rest = c.fork(chosen); rest.vars != nil {
			c.resume(rest)
		}
	}
	paths[0] = c.suspend()
	return paths
}

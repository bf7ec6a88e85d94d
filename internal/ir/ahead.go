package ir

import "slices"

// A short loop over a series spends most of its time on branches: the poll, the bounds
// checks and its own test. So each checked turn is preceded by a copy of the body that
// has none, and runs for as many turns as are sure to pass them all.
const (
	maxAhead     = 512 // turns at a time
	chargedAhead = 16  // of them, which keeps pauses a few milliseconds apart at worst
	maxStep      = 1 << 20
	// A larger body hides its tests, and may turn too seldom to repay the foreseeing.
	maxAheadBody = 40
)

// motion says how a value changes from turn to turn.
type motion uint8

const (
	unseen motion = iota
	still
	steady // it grows by the loop's step
	erratic
)

// Straight is a loop without branches in its body, all of whose tests can be foreseen.
type Straight struct {
	loop    *Loop
	body    []*Node
	step    *Node
	motions map[*Node]motion
	fixed   []test // of still values
	bounds  []test // Below or Lt, of a steady value and a still one
}

// test is a condition, and how it comes out on a turn that goes on to another.
type test struct {
	cond  *Node
	holds bool
}

// Straighten returns nil unless a finished loop is worth running ahead.
func Straighten(l *Loop) *Straight {
	if len(l.Header.Preds) != 2 {
		return nil
	}
	path := []*Block{l.Header.Preds[1]}
	for block := path[0]; block != l.Header; path = append(path, block) {
		if len(block.Preds) != 1 || block.Loop != l {
			return nil
		}
		block = block.Preds[0]
	}
	slices.Reverse(path)
	s := &Straight{loop: l, motions: map[*Node]motion{}}
	var tests []test
	for i, block := range path {
		for _, n := range block.Nodes {
			switch {
			case n.Op == Guard:
				tests = append(tests, test{n.Args[0], true})
			case n.Op == Branch:
				tests = append(tests, test{n.Args[0], block.Succs[0] == path[i+1]})
			case n.Op == Call || n.Op == HasRoom || n.Op == Switch:
				return nil
			case n.Op != Poll && n.Op != Jump:
				s.body = append(s.body, n)
			}
		}
	}
	if len(s.body) > maxAheadBody || !s.foresees(tests) || len(s.bounds) < 2 {
		return nil
	}
	return s
}

func (s *Straight) foresees(tests []test) bool {
	for _, t := range tests {
		if t.cond.Op == Not {
			t = test{t.cond.Args[0], !t.holds}
		}
		if s.motion(t.cond) == still {
			s.fixed = append(s.fixed, t)
			continue
		}
		if t.cond.Op != Lt && (t.cond.Op != Below || !t.holds) {
			return false
		}
		if value, limit := t.sides(); value.Type != Int || s.motion(value) != steady || s.motion(limit) != still {
			return false
		}
		s.bounds = append(s.bounds, t)
	}
	return true
}

// sides returns a bound's operands. It passes if the first is from 0 to below the second.
func (t test) sides() (value, limit *Node) {
	if t.holds {
		return t.cond.Args[0], t.cond.Args[1]
	}
	return t.cond.Args[1], t.cond.Args[0]
}

func (s *Straight) motion(n *Node) motion {
	if !s.loop.Contains(n.Block) {
		return still
	}
	if s.motions[n] == unseen {
		s.motions[n] = erratic // meanwhile, for a phi
		s.motions[n] = s.findMotion(n)
	}
	return s.motions[n]
}

func (s *Straight) findMotion(n *Node) motion {
	switch {
	case n.Op == Phi && n.Args[1] == n:
		return still
	case n.Op == Phi:
		next := n.Args[1]
		if next.Op != Add || next.Type != Int || !slices.Contains(next.Args, n) {
			return erratic
		}
		step := next.Args[1-slices.Index(next.Args, n)]
		if s.motion(step) != still || s.step != nil && s.step != step || step.Range.Hi < 1 {
			return erratic
		}
		s.step = step // the first that a test depends on
		return steady
	case !n.Op.Pure():
		return erratic
	}
	m := still
	for i, arg := range n.Args {
		switch other := s.motion(arg); {
		case other == still:
		case other == steady && m == still && n.Type == Int && (n.Op == Add || n.Op == Sub && i == 0):
			m = steady
		default:
			return erratic
		}
	}
	return m
}

// copier copies the nodes of a loop's body, given values for its phis.
type copier struct {
	*Builder
	*Straight
	copies map[*Node]*Node
}

func (c *copier) copy(n *Node) *Node {
	if !c.loop.Contains(n.Block) {
		return n
	}
	if c.copies[n] == nil {
		args := make([]*Node, len(n.Args))
		for i, arg := range n.Args {
			args[i] = c.copy(arg)
		}
		if c.Pos = n.Pos; n.Op.Pure() {
			c.copies[n] = c.Make(n.Op, n.Type, false, n.Imm, args...)
		} else {
			c.copies[n] = c.Append(n.Op, n.Type, n.Imm, args...)
		}
	}
	return c.copies[n]
}

// RunAhead runs the turns of a loop like s that need no tests. It takes the values of
// the phis before them, and returns those after.
func (b *Builder) RunAhead(s *Straight, before []*Node) (after []*Node) {
	phis := s.loop.Header.Phis
	first := copier{b, s, map[*Node]*Node{}}
	for i, phi := range phis {
		first.copies[phi] = before[i]
	}
	var skipped []*Block
	require := func(cond *Node, holds bool) {
		if !cond.Is(1) || !holds {
			on, off := b.Fork(cond)
			if !holds {
				on, off = off, on
			}
			b.Place(on)
			skipped = append(skipped, off)
		}
	}
	step := first.copy(s.step)
	room, signs := b.Mul(step, b.Int(maxAhead)), b.Int(0)
	for _, t := range s.bounds {
		value, limit := t.sides()
		value, limit = first.copy(value), first.copy(limit)
		room, signs = b.Min(room, b.Sub(limit, value)), b.Or(signs, b.Or(value, limit))
	}
	require(b.Lt(step, room), true)
	require(b.Lt(signs, b.Int(0)), false) // so nothing wrapped
	require(b.Below(b.Sub(step, b.Int(1)), b.Int(maxStep)), true)
	for _, t := range s.fixed {
		require(first.copy(t.cond), t.holds)
	}
	b.Append(Poll, Void, chargedAhead)
	after = first.turns(before, step, room)

	ran := b.Block
	b.Join(append(skipped, ran)...)
	for i, last := range after {
		if last != before[i] {
			after[i] = b.Phi(append(slices.Repeat(before[i:i+1], len(skipped)), last)...)
			after[i].Range = before[i].Range
		}
	}
	return after
}

// turns builds the loop without tests, which runs until steady values have grown by room.
func (first *copier) turns(before []*Node, step, room *Node) (after []*Node) {
	b, phis := first.Builder, first.loop.Header.Phis
	arrays := map[*Node]*Node{}
	for _, n := range first.body {
		if (n.Op == Load || n.Op == Store) && first.motion(n.Args[0]) == still && first.bounded(n.Args[1]) {
			arrays[n] = b.item(first.copy(n.Args[0]), first.copy(n.Args[1]), n.Imm)
		}
	}
	shell := b.OpenLoop()
	grown, each := b.Phi(b.Int(0)), copier{b, first.Straight, map[*Node]*Node{}}
	for i, phi := range phis {
		switch first.motion(phi) {
		case still:
			each.copies[phi] = before[i]
		case steady:
			each.copies[phi] = b.Add(before[i], grown)
		default:
			each.copies[phi] = b.Phi(before[i])
		}
	}
	for _, n := range first.body {
		if array := arrays[n]; array != nil {
			args := []*Node{array, grown}
			if n.Op == Store {
				args = append(args, each.copy(n.Args[2]))
			}
			b.Pos, each.copies[n] = n.Pos, b.Append(n.Op, n.Type, n.Imm, args...)
		} else {
			each.copy(n)
		}
	}
	after = slices.Clone(before)
	for i, phi := range phis {
		if first.motion(phi) == erratic {
			after[i] = each.copy(phi.Args[1])
			each.copies[phi].Args = append(each.copies[phi].Args, after[i])
		}
	}
	next := b.Add(grown, step)
	grown.Args = append(grown.Args, next)
	b.RepeatIf(shell, b.Lt(next, room))
	for i, phi := range phis {
		if first.motion(phi) == steady {
			after[i] = b.Add(before[i], next)
		}
	}
	return after
}

// bounded reports whether n is a steady value that is known not to be negative.
func (s *Straight) bounded(n *Node) bool {
	return slices.ContainsFunc(s.bounds, func(t test) bool {
		value, _ := t.sides()
		return value == n
	})
}

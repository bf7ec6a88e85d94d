package ir

// compare returns a comparison, or its result if the ranges decide it.
func (b *Builder) compare(op Op, x, y *Node, always, never bool) *Node {
	t := Bool
	if x.Vector && x.Type == Dec {
		t = Wide
	}
	if never || always && !x.Range.NaN && !y.Range.NaN {
		return b.truthLike(t, x.Vector, !never)
	}
	return b.Make(op, t, x.Vector, 0, x, y)
}

// Eq returns whether two Ints or Decs are equal.
func (b *Builder) Eq(x, y *Node) *Node {
	x, y = ordered(x, y)
	if x.Type == Int && x.Op == Select && y.IsConst() && x.Args[1].IsConst() && x.Args[2].IsConst() {
		return b.Select(x.Args[0], b.Eq(x.Args[1], y), b.Eq(x.Args[2], y))
	}
	apart := x.Range.Hi < y.Range.Lo || y.Range.Hi < x.Range.Lo
	return b.compare(Eq, x, y, x == y || x.IsConst() && !apart, apart)
}

// Lt returns whether x is less than y.
func (b *Builder) Lt(x, y *Node) *Node {
	return b.compare(Lt, x, y, x.Range.Hi < y.Range.Lo, x == y || x.Range.Lo >= y.Range.Hi)
}

// Le returns whether x is at most y.
func (b *Builder) Le(x, y *Node) *Node {
	if x.Type == Int {
		return b.Not(b.Lt(y, x))
	}
	return b.compare(Le, x, y, x.Range.Hi <= y.Range.Lo, x.Range.Lo > y.Range.Hi)
}

// Below returns whether i is from 0 to size-1. size is never negative.
func (b *Builder) Below(i, size *Node) *Node {
	always := i.Range.Lo >= 0 && i.Range.Hi < size.Range.Lo || b.inside[[2]*Node{i, size}]
	return b.compare(Below, i, size, always, i.Range.Hi < 0 || i.Range.Lo >= size.Range.Hi || size.Is(0))
}

// AssumeBelow records that Below(i, size) always holds.
func (b *Builder) AssumeBelow(i, size *Node) { b.inside[[2]*Node{i, size}] = true }

// Not returns the opposite of a truth value.
func (b *Builder) Not(x *Node) *Node {
	switch x.Op {
	case Const:
		return b.truthLike(x.Type, x.Vector, x.Is(0))
	case Not:
		return x.Args[0]
	}
	return b.Make(Not, x.Type, x.Vector, 0, x)
}

func opposite(x, y *Node) bool { return x.Op == Not && x.Args[0] == y || y.Op == Not && y.Args[0] == x }

// Both returns whether two truth values hold.
func (b *Builder) Both(x, y *Node) *Node {
	switch x, y = ordered(x, y); {
	case x == y || y.Is(1):
		return x
	case y.Is(0) || opposite(x, y):
		return b.truthLike(x.Type, x.Vector, false)
	case x.Vector && x.Op == Not && y.Op == Not:
		return b.Not(b.Either(x.Args[0], y.Args[0]))
	case x.Vector && y.Op == Not:
		return b.Make(AndNot, x.Type, true, 0, x, y.Args[0])
	case x.Vector && x.Op == Not:
		return b.Make(AndNot, x.Type, true, 0, y, x.Args[0])
	}
	return b.Make(And, x.Type, x.Vector, 0, x, y)
}

// Either returns whether one of two truth values holds.
func (b *Builder) Either(x, y *Node) *Node {
	switch x, y = ordered(x, y); {
	case x == y || y.Is(0):
		return x
	case y.Is(1) || opposite(x, y):
		return b.truthLike(x.Type, x.Vector, true)
	}
	return b.Make(Or, x.Type, x.Vector, 0, x, y)
}

// Number returns a truth value as the Int 0 or 1.
func (b *Builder) Number(truth *Node) *Node {
	return b.Select(truth, b.intLike(truth, 1), b.intLike(truth, 0))
}

// Select returns yes where cond holds, else no.
func (b *Builder) Select(cond, yes, no *Node) *Node {
	switch {
	case cond.Is(1) || yes == no:
		return yes
	case cond.Is(0):
		return no
	case cond.Op == Not:
		return b.Select(cond.Args[0], no, yes)
	case yes.Type == Bool || yes.Type == Wide:
		return b.selectTruth(cond, yes, no)
	case yes.Op == Select && yes.Args[0] == cond:
		return b.Select(cond, yes.Args[1], no)
	case no.Op == Select && no.Args[0] == cond:
		return b.Select(cond, yes, no.Args[2])
	case cond.Op == Lt && yes.Type == Int && cond.Args[0] == yes && cond.Args[1] == no:
		return b.Min(yes, no)
	case cond.Op == Lt && yes.Type == Int && cond.Args[0] == no && cond.Args[1] == yes:
		return b.Max(yes, no)
	}
	r := yes.Range.union(no.Range)
	if cond.Op == Eq && cond.Args[0] == yes && cond.Args[1] == yes {
		r.NaN = no.Range.NaN
	}
	return b.ranged(Select, yes.Type, 0, r, cond, yes, no)
}

func (b *Builder) selectTruth(cond, yes, no *Node) *Node {
	switch {
	case yes.Is(1):
		return b.Either(cond, no)
	case no.Is(1):
		return b.Either(b.Not(cond), yes)
	}
	return b.Either(b.Both(cond, yes), b.Both(b.Not(cond), no))
}

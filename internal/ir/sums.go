package ir

import "math"

// maxPaired is how many bytes can be added up in a signed 16-bit half.
const maxPaired = 128

// term is a multiple of a value.
type term struct {
	value  *Node
	weight int32
	at     int // the place in its block where the program uses it
}

// group is terms that are added up first, and multiplied once.
type group struct {
	sum   *total
	terms []term
	// A paired group takes bytes 0 and 2 of each value together, with a weight for each.
	paired  bool
	weights [2]int32
}

// total is a weighted sum that is being rebuilt.
type total struct {
	sofar    *Node
	constant int32
}

// regrouper holds what Regroup knows, by node ID.
type regrouper struct {
	*Builder
	Vectors
	inner    []bool // it is linear, and serves only another such node in its block
	place    []int
	replaced []*Node
}

// Regroup rebuilds each weighted sum of Int vectors in a finished function with fewer
// operations. Integers wrap, so any order of adding gives the same bits.
func (b *Builder) Regroup(v Vectors) {
	DropTrivialPhis(b.Func)
	DropDead(b.Func)
	count := b.Func.NumNodes
	r := regrouper{b, v, make([]bool, count), make([]int, count), make([]*Node, count)}
	uses := make([]int, count)
	for n := range b.Func.Nodes {
		n.replaceInputs(func(arg *Node) *Node {
			uses[arg.ID]++
			r.inner[arg.ID] = uses[arg.ID] == 1 && linear(arg) && linear(n) && arg.Block == n.Block
			return arg
		})
	}
	b.made.clear() // of nodes that are dropped, or that come later than where they would be used
	for _, block := range b.Func.Blocks {
		r.block(block)
	}
	for n := range b.Func.Nodes {
		n.replaceInputs(r.current)
	}
}

func linear(n *Node) bool {
	return n.Vector && n.Type == Int && (n.Op == Add || n.Op == Sub || n.Op == Mul && n.Args[1].IsConst() || n.Op == Shl && len(n.Args) == 1)
}

func (r *regrouper) current(n *Node) *Node {
	for int(n.ID) < len(r.replaced) && r.replaced[n.ID] != nil {
		n = r.replaced[n.ID]
	}
	return n
}

// block adds each group to its sum where the program used the last of its terms, so
// that values live about as long as they did.
func (r *regrouper) block(block *Block) {
	nodes := block.Nodes
	due, sums := map[int][]*group{}, map[*Node]*total{}
	for i, n := range nodes {
		if r.place[n.ID] = i; !linear(n) || r.inner[n.ID] {
			continue
		}
		sum := &total{}
		if terms := r.terms(n, 1, sum, nil); len(terms) > 1 {
			sums[n] = sum
			for _, g := range r.groups(terms, sum) {
				at := 0
				for _, t := range g.terms {
					at = max(at, t.at)
				}
				due[at] = append(due[at], g)
			}
		}
	}
	var discarded func(n *Node)
	dropped := map[*Node]bool{}
	discarded = func(n *Node) {
		dropped[n] = true
		for _, arg := range n.Args {
			if r.inner[arg.ID] {
				discarded(arg)
			}
		}
	}
	for n := range sums {
		discarded(n)
	}
	r.Block, block.Nodes = block, make([]*Node, 0, len(nodes))
	for i, n := range nodes {
		r.Pos = n.Pos
		r.Func.Spend(4)
		for _, g := range due[i] {
			r.add(g)
		}
		if sum := sums[n]; sum != nil {
			rebuilt := r.Add(sum.sofar, r.intLike(n, sum.constant))
			rebuilt.Range.Lo, rebuilt.Range.Hi = max(rebuilt.Range.Lo, n.Range.Lo), min(rebuilt.Range.Hi, n.Range.Hi)
			r.replaced[n.ID] = rebuilt
		} else if !dropped[n] {
			if block.Nodes = append(block.Nodes, n); n.Op.Pure() {
				*r.made.slotFor(r.Func.Meter, n.Op, n.Type, n.Vector, n.Imm, n.Args) = n
			}
		}
	}
}

// terms appends those of a multiple of a linear node, and adds its constants to sum.
func (r *regrouper) terms(n *Node, weight int32, sum *total, terms []term) []term {
	args := n.Args
	switch n.Op {
	case Mul:
		args, weight = args[:1], weight*args[1].Int()
	case Shl:
		weight <<= n.Imm
	}
	for i, arg := range args {
		if i == 1 && n.Op == Sub {
			weight = -weight
		}
		switch {
		case arg.IsConst():
			sum.constant += weight * arg.Int()
		case r.inner[arg.ID]:
			terms = r.terms(arg, weight, sum, terms)
		default:
			terms = append(terms, term{arg, weight, r.place[n.ID]})
		}
	}
	return terms
}

func fitsHalf(k int32) bool { return k == int32(int16(k)) }

func (r *regrouper) groups(terms []term, sum *total) (groups []*group) {
	type key struct {
		paired  bool
		weights [2]int32
	}
	open := map[key]*group{}
	join := func(k key, t term) {
		g := open[k]
		if g == nil || len(g.terms) == maxPaired {
			g = &group{sum: sum, paired: k.paired, weights: k.weights}
			open[k], groups = g, append(groups, g)
		}
		g.terms = append(g.terms, t)
	}
	var pixels []term
	pairs := map[*Node]*[2]int32{}
	for _, t := range terms {
		if whole, i := byteOf(t.value); r.Dot && whole != nil && i%2 == 0 && len(terms) > 2 {
			if pairs[whole] == nil {
				pairs[whole], pixels = &[2]int32{}, append(pixels, term{whole, 1, t.at})
			}
			if weight := &pairs[whole][i/2]; fitsHalf(*weight + t.weight) {
				*weight += t.weight
				continue
			}
		}
		join(key{false, [2]int32{max(t.weight, -t.weight)}}, t)
	}
	for _, t := range pixels {
		if weights := *pairs[t.value]; weights != [2]int32{} {
			join(key{true, weights}, t)
		}
	}
	if len(groups) == 0 {
		join(key{}, term{terms[0].value, 0, terms[0].at}) // they all cancel
	}
	return groups
}

// add adds a group to its sum.
func (r *regrouper) add(g *group) {
	zero := r.Constant(Int, true, 0)
	x, weight := zero, g.weights[0]
	if !g.paired {
		weight = g.terms[0].weight
	}
	for _, t := range g.terms {
		switch value := r.current(t.value); {
		case g.paired:
			x = r.Add(x, r.And(value, r.intLike(x, 0x00FF00FF)))
		case t.weight == weight:
			x = r.Add(x, value)
		default:
			x = r.Sub(x, value)
		}
	}
	sum := g.sum
	if sum.sofar == nil {
		sum.sofar = zero
	}
	small := r.Dot && fitsHalf(weight) && x.Range.Within(math.MinInt16, math.MaxInt16) && (weight < -1 || weight > 1)
	if !g.paired && !small {
		sum.sofar = r.Add(sum.sofar, r.Mul(x, r.intLike(x, weight)))
		return
	}
	weights := r.intLike(x, weight&0xFFFF|g.weights[1]<<16)
	if r.DotAdd && sum.sofar != zero {
		sum.sofar = r.Make(Dot, Int, true, 0, x, weights, sum.sofar)
	} else {
		sum.sofar = r.Add(sum.sofar, r.Make(Dot, Int, true, 0, x, weights))
	}
}

package ir

import "slices"

// Pass is one named step of the pipeline.
type Pass struct {
	Name string
	Run  func(*Func)
}

// Finish returns the passes that make a built function ready for the register allocator.
func Finish() []Pass {
	return []Pass{
		{"drop trivial phis", DropTrivialPhis},
		{"drop dead nodes", DropDead},
		{"flatten short branches", Flatten},
		{"fuse tests", FuseTests},
		{"fuse clamps", FuseClamps},
		{"drop dead nodes", DropDead},
		{"price polls", PricePolls},
	}
}

// Nodes yields the phis and nodes of every block, in order.
func (f *Func) Nodes(yield func(*Node) bool) {
	for _, block := range f.Blocks {
		f.Spend(1 + len(block.Phis) + len(block.Nodes))
		for _, list := range [...][]*Node{block.Phis, block.Nodes} {
			for _, n := range list {
				if !yield(n) {
					return
				}
			}
		}
	}
}

// ExitValues returns the values that n hands to Go if it leaves.
func (n *Node) ExitValues() []*Node {
	if n.Exit == nil {
		return nil
	}
	return n.Exit.Values
}

// DropTrivialPhis replaces each phi that can have only one value by that value.
func DropTrivialPhis(f *Func) {
	replaced := make([]*Node, f.NumNodes)
	resolve := func(n *Node) *Node {
		for replaced[n.ID] != nil {
			n = replaced[n.ID]
		}
		return n
	}
	trivial := func(phi *Node) bool {
		var only *Node
		for _, arg := range phi.Args {
			if arg = resolve(arg); arg != phi && arg != only {
				if only != nil {
					return false
				}
				only = arg
			}
		}
		replaced[phi.ID] = only
		return true
	}
	for changed := true; changed; {
		changed = false
		for _, block := range f.Blocks {
			before := len(block.Phis)
			f.Spend(1 + before*len(block.Preds))
			block.Phis = slices.DeleteFunc(block.Phis, trivial)
			changed = changed || len(block.Phis) < before
		}
	}
	for n := range f.Nodes {
		n.replaceInputs(resolve)
	}
}

func (n *Node) replaceInputs(with func(*Node) *Node) {
	for _, list := range [...][]*Node{n.Args, n.ExitValues()} {
		for i, arg := range list {
			list[i] = with(arg)
		}
	}
}

// DropDead removes the nodes that no effect depends on.
func DropDead(f *Func) {
	live := make([]bool, f.NumNodes)
	var work []*Node
	mark := func(nodes ...*Node) {
		for _, n := range nodes {
			if !live[n.ID] {
				live[n.ID] = true
				work = append(work, n)
			}
		}
	}
	for n := range f.Nodes {
		if n.Op.HasEffect() {
			mark(n)
		}
	}
	for len(work) > 0 {
		n := work[len(work)-1]
		work = work[:len(work)-1]
		mark(n.Args...)
		mark(n.ExitValues()...)
	}
	dead := func(n *Node) bool { return !live[n.ID] }
	for _, block := range f.Blocks {
		block.Phis, block.Nodes = slices.DeleteFunc(block.Phis, dead), slices.DeleteFunc(block.Nodes, dead)
	}
}

// FuseTests moves the comparison that decides a Guard, Branch or scalar Select into
// that node, so that it goes through the processor's flags. Afterwards Test is Eq,
// Lt, Le or Below of two operands, Any of one or of what two share, or HasRoom; or
// it is Const, and the one operand is a Bool. A Select's operands are yes, no, then these.
func FuseTests(f *Func) {
	carried := map[*Node]bool{} // round a loop, so computed in any case
	for n := range f.Nodes {
		if n.Op == Phi && n.Vector {
			carried[n.Args[len(n.Args)-1]] = true
		}
		if n.Op != Guard && n.Op != Branch && (n.Op != Select || n.Vector) {
			continue
		}
		cond, args := n.Args[0], slices.Clone(n.Args[1:])
		if cond.Op == Not {
			cond, n.Negated = cond.Args[0], true
		}
		switch cond.Op {
		case Any:
			if mask := cond.Args[0]; mask.Op == And && !carried[mask] {
				n.Test, n.Args = Any, append(args, mask.Args...)
				break
			}
			fallthrough
		case Eq, Lt, Le, Below, HasRoom:
			n.Test, n.Args = cond.Op, append(args, cond.Args...)
		default:
			n.Test, n.Args = Const, append(args, cond)
		}
	}
}

// FuseClamps makes one node of each scalar Int's clamp from 0 to a constant.
func FuseClamps(f *Func) {
	for n := range f.Nodes {
		if n.Op != Min || n.Type != Int || n.Vector || !n.Args[1].IsConst() || n.Args[1].Int() < 1 {
			continue
		}
		if floored := n.Args[0]; floored.Op == Max && floored.Args[1].Is(0) {
			n.Op, n.Imm, n.Args = Saturate, n.Args[1].Imm, append(n.Args[:0], floored.Args[0])
		}
	}
}

// Tested returns the operands of a node's fused test.
func (n *Node) Tested() []*Node {
	if n.Op == Select {
		return n.Args[2:]
	}
	return n.Args
}

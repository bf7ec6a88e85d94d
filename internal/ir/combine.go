package ir

import "slices"

// FuseLoads makes a Combine of each scalar Dec sum, difference, product or quotient whose
// operand is a Load that nothing else uses. On Zen 3 a loop such as axpy's takes up to
// twice as long with the loads apart.
func FuseLoads(f *Func) {
	uses := make([]int32, f.NumNodes)
	for n := range f.Nodes {
		for _, list := range [...][]*Node{n.Args, n.ExitValues()} {
			for _, arg := range list {
				uses[arg.ID]++
			}
		}
	}
	// A load may move within its stretch, which ends where memory may change.
	stretches, stretch := make([]int32, f.NumNodes), int32(0)
	movable := func(n *Node) bool { return n.Op == Load && uses[n.ID] == 1 && stretches[n.ID] == stretch }
	for _, block := range f.Blocks {
		for _, n := range block.Nodes {
			if n.Op.HasEffect() && n.Op != Guard {
				stretch++
			}
			stretches[n.ID] = stretch
			if n.Type != Dec || n.Vector || n.Op != Add && n.Op != Sub && n.Op != Mul && n.Op != Quo {
				continue
			}
			x, y := n.Args[0], n.Args[1]
			if !movable(y) && (n.Op == Add || n.Op == Mul) {
				x, y = y, x
			}
			if movable(y) {
				n.Op, n.Imm, n.Args = Combine, int64(n.Op), append(n.Args[:0], x, y.Args[0], y.Args[1])
				uses[y.ID] = 0
			}
		}
		block.Nodes = slices.DeleteFunc(block.Nodes, func(n *Node) bool { return n.Op == Load && uses[n.ID] == 0 })
	}
}

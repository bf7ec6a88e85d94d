package ir

import "slices"

// maxFlattened is the most operations that are worth doing needlessly to save a
// branch that the processor may not predict.
const maxFlattened = 4

// Flatten turns a branch whose two sides only compute a few integers into selects.
func Flatten(f *Func) {
	dropped := map[*Block]bool{}
	for _, join := range f.Blocks {
		if len(join.Preds) != 2 || !flattens(join) {
			continue
		}
		fork := join.Preds[0].Preds[0]
		branch := fork.Last()
		fork.Nodes = fork.Nodes[:len(fork.Nodes)-1]
		for _, side := range join.Preds {
			fork.Nodes = append(fork.Nodes, side.Nodes[:len(side.Nodes)-1]...)
			dropped[side] = true
		}
		yes := slices.Index(join.Preds, fork.Succs[0])
		for _, phi := range join.Phis {
			phi.Op, phi.Args = Select, []*Node{branch.Args[0], phi.Args[yes], phi.Args[1-yes]}
		}
		branch.Op, branch.Args = Jump, nil
		fork.Nodes = append(append(fork.Nodes, join.Phis...), branch)
		for _, n := range fork.Nodes {
			n.Block = fork
		}
		fork.Succs, join.Preds, join.Phis = []*Block{join}, []*Block{fork}, nil
	}
	f.Blocks = slices.DeleteFunc(f.Blocks, func(b *Block) bool { return dropped[b] })
	for i, block := range f.Blocks {
		block.Index = i
	}
}

func flattens(join *Block) bool {
	cost := len(join.Phis)
	for _, side := range join.Preds {
		if len(side.Preds) != 1 || side.Preds[0] != join.Dom || side.Loop != join.Loop || side.Index > join.Index {
			return false
		}
		for _, n := range side.Nodes[:len(side.Nodes)-1] {
			if cost++; !n.Op.Pure() || n.Op == Read || n.Type != Int {
				return false
			}
		}
	}
	inRegisters := !slices.ContainsFunc(join.Phis, func(phi *Node) bool { return phi.Vector || phi.Type == Dec })
	return join.Dom.Last().Op == Branch && join.Dom.Loop == join.Loop && inRegisters && cost <= maxFlattened
}

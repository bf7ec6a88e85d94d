package ir

// PricePolls turns the Imm of each Poll from a count into fuel: so many times the longest
// way through its loop, or else its function.
func PricePolls(f *Func) {
	reach, longest := make([]int64, len(f.Blocks)), map[*Loop]int64{}
	for i, block := range f.Blocks {
		for _, from := range block.Preds {
			if from.Index < i {
				reach[i] = max(reach[i], reach[from.Index])
			}
		}
		for _, n := range block.Nodes {
			if !block.Cold {
				reach[i] += fuelOf(n)
			}
		}
		longest[nil] = max(longest[nil], reach[i])
		for l := block.Loop; l != nil; l = l.Parent {
			longest[l] = max(longest[l], reach[i]-reach[l.Header.Preds[0].Index])
		}
	}
	for n := range f.Nodes {
		if n.Op == Poll {
			n.Imm = min(n.Imm*longest[n.Block.Loop], 1<<30)
		}
	}
}

// fuelOf is 1 for a quick instruction, and more for one that may miss the caches.
func fuelOf(n *Node) int64 {
	switch {
	case n.Op == Read && n.Vector || n.Op == ReadPair || n.Op == First: // the latter may be followed by a gather
		return 32
	case n.Op == Read || n.Op == Load || n.Op == Store || n.Op == Quo || n.Op == Div || n.Op == Sqrt:
		return 8
	}
	return 1
}

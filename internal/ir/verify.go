package ir

import "fmt"

// Verify checks what the back ends rely on in a function with ordinary control flow.
// A failure is a fault of the compiler, and the function must not run.
func Verify(f *Func) error {
	defined := make([]bool, f.NumNodes)
	for i, block := range f.Blocks {
		f.Spend(4 * (len(block.Nodes) + len(block.Phis)*len(block.Preds)))
		if block.Index != i || len(block.Nodes) == 0 || block.Last().Op < Jump {
			return fmt.Errorf("block %d is out of place or has no end", i)
		}
		for _, to := range block.Succs {
			if to.Index < 0 || f.Blocks[to.Index] != to || len(to.Phis) > 0 && len(block.Succs) > 1 {
				return fmt.Errorf("block %d has a bad successor", i)
			}
			if to.Index <= i && (to.Loop == nil || to.Loop.Header != to || !to.Loop.Contains(block)) {
				return fmt.Errorf("block %d jumps backward outside a loop", i)
			}
		}
		for _, phi := range block.Phis {
			if err := verifyPhi(phi); err != nil {
				return err
			}
			defined[phi.ID] = true
		}
		for _, n := range block.Nodes {
			for _, list := range [...][]*Node{n.Args, n.ExitValues()} {
				for _, arg := range list {
					if !defined[arg.ID] || !arg.Block.Dominates(block) {
						return fmt.Errorf("%v uses v%d, which is not always set before it", n, arg.ID)
					}
				}
			}
			defined[n.ID] = true
		}
	}
	return nil
}

func verifyPhi(phi *Node) error {
	if len(phi.Args) != len(phi.Block.Preds) {
		return fmt.Errorf("%v does not match its predecessors", phi)
	}
	for i, arg := range phi.Args {
		if arg.Type != phi.Type || arg.Vector != phi.Vector || !arg.Block.Dominates(phi.Block.Preds[i]) {
			return fmt.Errorf("%v has the bad operand v%d", phi, arg.ID)
		}
	}
	return nil
}

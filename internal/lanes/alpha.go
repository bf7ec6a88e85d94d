package lanes

import (
	"slices"

	"github.com/rcimg/rcimg/internal/ir"
)

// Code that takes pixels for opaque is as safe as any other on those that are not. So
// it need not test each: only all of them together, before a result is stored and
// wherever a wrong alpha could keep a loop going.

func (l *lowerer) noteAlpha(pixels *ir.Node) {
	if l.alphas != nil {
		pixels = l.And(l.alphas, pixels)
	}
	l.alphas = pixels
}

func (l *lowerer) checkAlpha() {
	if l.alphas != nil {
		short := l.Lt(l.Byte(l.alphas, 3), l.vector(255))
		l.Guard(l.Not(l.anyLane(lowered{class: varying, low: short})), func() *ir.Exit { return l.fault })
		l.alphas = nil
	}
}

// assumesAlpha reports whether a loop takes pixels for opaque, and has no loop inside.
func (l *lowerer) assumesAlpha(shell *ir.Loop) (assumes bool) {
	for _, block := range l.source.Blocks[shell.Header.Index : shell.Last.Index+1] {
		if block.Loop != shell {
			return false
		}
		assumes = assumes || slices.ContainsFunc(block.Nodes, func(n *ir.Node) bool { return n.Op == ir.Opaque })
	}
	return assumes
}

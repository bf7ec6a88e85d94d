package ir

import (
	"fmt"
	"strings"
)

var opNames = strings.Fields(`const param iota add sub mul mulhi quo min max abs and or xor andnot not shl shr sar
	shuffle pack addbits fma sqrt floor todec trunc eq lt le below select broadcast widen narrow any address read window
	saturate dot first arrange pick pickwide unzip translate div load combine readpair get hasroom phi capture store prefetch put opaque guard poll call jump branch switch leave return`)

func (op Op) String() string { return opNames[op] }

func (t Type) String() string { return [...]string{"void", "int", "dec", "bool", "wide", "ptr"}[t] }

// operand returns how the node is shown where it is used.
func (n *Node) operand() string {
	switch {
	case n.IsConst() && n.Type == Dec:
		return fmt.Sprintf("%#.6g", n.Dec())
	case n.IsConst():
		return fmt.Sprint(n.Int())
	}
	return fmt.Sprintf("v%d", n.ID)
}

func (n *Node) String() string {
	var out strings.Builder
	if n.Type != Void {
		t := n.Type.String()
		if n.Vector {
			t = "<" + t + ">"
		}
		fmt.Fprintf(&out, "v%d %s = ", n.ID, t)
	}
	out.WriteString(n.Op.String())
	if n.Negated {
		out.WriteString(".not")
	}
	if n.Test != Const {
		fmt.Fprintf(&out, ".%s", n.Test)
	}
	for _, arg := range n.Args {
		out.WriteString(" " + arg.operand())
	}
	switch {
	case n.IsConst():
		out.WriteString(" " + n.operand())
	case n.Op == Combine:
		fmt.Fprintf(&out, " by %v", Op(n.Imm))
	case n.Op == Shuffle:
		fmt.Fprintf(&out, " #%08X", n.Imm)
	case n.Imm != 0 || n.Op == Param || n.Op == Get || n.Op == Put:
		fmt.Fprintf(&out, " #%d", n.Imm)
	}
	if n.Op >= Jump {
		for _, to := range n.Block.Succs {
			fmt.Fprintf(&out, " b%d", to.Index)
		}
	}
	return out.String()
}

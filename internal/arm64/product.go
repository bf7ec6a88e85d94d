package arm64

import "github.com/rcimg/rcimg/internal/ir"

// joinsSum reports whether n is a product of Ints that is left to the Add after it, so
// that the two take one instruction.
func (b *backend) joinsSum(n *ir.Node) bool {
	if n.Op != ir.Mul || n.Type != ir.Int {
		return false
	}
	if b.products == nil {
		b.products = findProducts(n.Block)
	}
	p := b.products[n]
	return p.beforeSum && p.uses == 1
}

type product struct {
	uses      int
	beforeSum bool // so nothing can overwrite its operands meanwhile
}

// findProducts looks at every Mul in the function that a block is part of.
func findProducts(block *ir.Block) map[*ir.Node]product {
	for block.Dom != nil {
		block = block.Dom
	}
	products, seen := map[*ir.Node]product{}, map[*ir.Block]bool{block: true}
	visit := func(n, previous *ir.Node) {
		for _, list := range [...][]*ir.Node{n.Args, n.ExitValues()} {
			for _, arg := range list {
				if arg.Op == ir.Mul {
					products[arg] = product{products[arg].uses + 1, arg == previous && accumulates(n, arg)}
				}
			}
		}
	}
	for work := []*ir.Block{block}; len(work) > 0; work = work[1:] {
		for _, phi := range work[0].Phis {
			visit(phi, nil)
		}
		var previous *ir.Node
		for _, n := range work[0].Nodes {
			visit(n, previous)
			previous = n
		}
		for _, next := range work[0].Succs {
			if !seen[next] {
				seen[next], work = true, append(work, next)
			}
		}
	}
	return products
}

// accumulates reports whether n adds a product to something in a register that
// suits: the instruction for vectors overwrites it.
func accumulates(n, product *ir.Node) bool {
	if n.Op != ir.Add {
		return false
	}
	other := addend(n, product)
	return other.Loc.InRegister() && (!n.Vector || other.Loc == n.Loc)
}

func addend(sum, product *ir.Node) *ir.Node {
	if sum.Args[0] == product {
		return sum.Args[1]
	}
	return sum.Args[0]
}

// multiplyAdd emits a sum together with the product that joins it.
func (b *backend) multiplyAdd(sum, product *ir.Node) {
	x, y, to := product.Args[0], product.Args[1], reg(addend(sum, product).Loc.Index)
	if sum.Vector {
		b.emit(mla4s, to, b.register(x, vspare), b.register(y, vspare2))
		return
	}
	r := target(sum, spare)
	b.emit(madd, r, b.register(x, spare), b.register(y, spare2), to)
	b.keep(sum, r)
}

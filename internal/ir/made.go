package ir

import "slices"

// made finds the latest node with a given operation and operands. A Go map with those
// as its key took a fifth of the compiler's memory, which a new process pays for by the page.
type made struct {
	slots []slot // open addressing; a power of two, at most three quarters full
	count int
}

type slot struct {
	hash uint64
	node *Node
}

// slotFor returns where such a node is kept. If it is empty, the caller fills it.
func (m *made) slotFor(meter *Meter, op Op, t Type, vector bool, imm int64, args []*Node) **Node {
	if 4*m.count >= 3*len(m.slots) {
		m.grow(meter)
	}
	hash := mix(uint64(op)<<8|uint64(t), uint64(imm))
	for _, arg := range args {
		hash = mix(hash, uint64(arg.ID))
	}
	s := m.probe(meter, hash, func(n *Node) bool {
		return n.Op == op && n.Type == t && n.Vector == vector && n.Imm == imm && slices.Equal(n.Args, args)
	})
	if s.node == nil {
		s.hash = hash
		m.count++
	}
	return &s.node
}

// probe returns the slot of a node that matches, or else an empty one. It counts its
// work, since a kernel could choose constants that collide.
func (m *made) probe(meter *Meter, hash uint64, matches func(*Node) bool) *slot {
	for i := hash; ; i++ {
		if s := &m.slots[i&uint64(len(m.slots)-1)]; s.node == nil || s.hash == hash && matches(s.node) {
			meter.Spend(int(i - hash))
			return s
		}
	}
}

func (m *made) grow(meter *Meter) {
	old := m.slots
	m.slots = make([]slot, max(256, 2*len(old)))
	for _, s := range old {
		if s.node != nil {
			*m.probe(meter, s.hash, func(*Node) bool { return false }) = s
		}
	}
}

func (m *made) clear() {
	clear(m.slots)
	m.count = 0
}

// mix multiplies by 2^64 over the golden ratio, and brings the well-mixed upper bits down.
func mix(hash, x uint64) uint64 {
	const golden = 0x9E3779B97F4A7C15
	hash = (hash*golden ^ x ^ x>>32) * golden
	return hash ^ hash>>32
}

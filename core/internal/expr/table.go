package expr

import (
	"math"
	"slices"
)

// table is a set of nodes, by open addressing. A map would be most of the cost of building a kernel.
type table struct {
	// The number of slots is a power of two, and at least half of them are nil.
	slots []*Node
	count int
}

func hashOf(n *Node, args []*Node) uint32 {
	// Fibonacci hashing (Knuth).
	const golden = 0x9e3779b97f4a7c15
	mix := func(hash, word uint64) uint64 {
		hash = (hash ^ word) * golden
		return hash ^ hash>>32
	}
	hash := mix(mix(uint64(n.Op), uint64(n.Index)<<8), math.Float64bits(n.Value)) //nolint:gosec // Any bits will do.
	for _, arg := range args {
		hash = mix(hash, uint64(arg.hash))
	}
	return uint32(hash * golden >> 32)
}

// slotFor returns where the node that is like n with these arguments is, or belongs.
func (t *table) slotFor(n *Node, args []*Node) **Node {
	if 2*t.count >= len(t.slots) {
		t.grow()
	}
	for i := int(n.hash >> 1); ; i++ {
		slot := &t.slots[i&(len(t.slots)-1)]
		known := *slot
		if known == nil || known.hash == n.hash && known.Op == n.Op && known.Index == n.Index &&
			math.Float64bits(known.Value) == math.Float64bits(n.Value) && slices.Equal(known.Args, args) {
			return slot
		}
	}
}

func (t *table) grow() {
	const fewestSlots = 64
	old := t.slots
	t.slots = make([]*Node, max(fewestSlots, 2*len(old)))
	for _, n := range old {
		if n != nil {
			*t.slotFor(n, n.Args) = n
		}
	}
}

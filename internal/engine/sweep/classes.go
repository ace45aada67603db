package sweep

import (
	"math/bits"
	"sync/atomic"

	"github.com/lecast/lecast/internal/logic/aig"
)

// classes groups the nodes that no pattern has told apart, up to complement.
// They only choose what to ask the provers; no proof rests on them.
type classes struct {
	// leaders gives the literal of the first node in each node's class. It is
	// the node's own literal if no earlier node may equal it.
	leaders []aig.Lit
	// followers lists, in order, the nodes that are not their own leaders.
	followers []aig.Node
	// differences sums up, for each follower, the patterns on which it has left its leader since the last refinement.
	differences []uint64
}

// split names the part of a class that differs from its leader on just these patterns.
type split struct {
	leader     aig.Node
	difference uint64
}

// signature sums up a node's values. Its lowest bit is the node's polarity, and
// the rest is the same for a node and its complement.
type signature uint64

// hash spreads the bits of x over the result.
func hash(x uint64) uint64 {
	x = (x ^ x>>32) * 0x9e3779b97f4a7c15
	return (x ^ x>>29) * 0xbf58476d1ce4e5b9
}

// sign adds a block of patterns to the signatures, with the same result in any order.
// Its first pattern, which is the same in every block, gives the polarities.
func sign(signatures []signature, values []uint64, serial uint64) {
	salt := hash(serial + 1)
	for n, value := range values[:len(signatures)] {
		signatures[n] = (signatures[n] + signature(hash(value^-(value&1)^salt)&^1)) | signature(value&1)
	}
}

// newClasses groups nodes by signature.
func newClasses(signatures []signature) *classes {
	c := &classes{leaders: make([]aig.Lit, len(signatures))}
	// The table holds a node plus one, so that zero is an empty slot.
	table := make([]aig.Node, 1<<bits.Len(uint(3*len(signatures)/2)))
	mask := uint64(len(table) - 1)
	for i, own := range signatures {
		n := aig.Node(i)
		slot := hash(uint64(own>>1)) >> bits.LeadingZeros64(mask)
		for table[slot] != 0 && signatures[table[slot]-1]>>1 != own>>1 {
			slot = (slot + 1) & mask
		}
		if table[slot] == 0 {
			table[slot] = n + 1
		} else {
			c.followers = append(c.followers, n)
		}
		leader := table[slot] - 1
		c.leaders[n] = leader.Lit().NotIf(signatures[leader] != own)
	}
	c.differences = make([]uint64, len(c.followers))
	return c
}

// follows reports whether some earlier node may equal n.
func (c *classes) follows(n aig.Node) bool { return c.leaders[n] != n.Lit() }

// compare notes where followers leave their leaders on a block of patterns. Several blocks may be compared at once, in any order.
func (c *classes) compare(serial uint64, values []uint64) {
	salt := hash(serial + 1)
	for i, n := range c.followers {
		if difference := values[n] ^ c.leaders[n].Bits(values); difference != 0 {
			atomic.AddUint64(&c.differences[i], hash(difference^salt))
		}
	}
}

// refine splits the classes by the differences noted, and returns the number of new classes.
func (c *classes) refine() int {
	splits, kept := map[split]aig.Lit{}, c.followers[:0]
	for i, n := range c.followers {
		if leader := c.leaders[n]; c.differences[i] != 0 {
			key := split{leader.Node(), c.differences[i]}
			c.differences[i] = 0
			first, found := splits[key]
			if !found {
				splits[key], c.leaders[n] = n.Lit().NotIf(leader.Inverted()), n.Lit()
				continue
			}
			c.leaders[n] = first.NotIf(leader.Inverted())
		}
		kept = append(kept, n)
	}
	c.followers = kept
	return len(splits)
}

// carried returns the classes of another graph's first nodes, given for each of
// them a literal here with the same function.
func (c *classes) carried(origins []aig.Lit) *classes {
	signatures := make([]signature, len(origins))
	for n, origin := range origins {
		signatures[n] = signature(origin.Through(c.leaders))
	}
	return newClasses(signatures)
}

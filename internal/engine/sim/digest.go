package sim

import (
	"math/bits"
	"math/rand/v2"

	"github.com/lecast/lecast/internal/engine/sim/kernel"
	"github.com/lecast/lecast/internal/engine/sim/lut"
	"github.com/lecast/lecast/internal/engine/sim/scratch"
	"github.com/lecast/lecast/internal/logic/aig"
)

// digests has a hash of each node's values on the sample words. The hash is
// linear, so those of a node and of its complement add up to that of True.
type digests struct {
	nodes []uint64
	truth uint64
}

const multiplier = 0x9e3779b97f4a7c15

// digest simulates rows of sample words. The result is valid until the next call.
func (s *searcher) digest(from *source, d domain, rows int, random *rand.PCG) digests {
	s.hashes = append(s.hashes[:0], make([]uint64, len(from.network.Gates))...)
	s.lanes = d.sample(s.lanes, rows, random)
	h := digests{nodes: s.hashes}
	h.absorb(s, from, s.lanes)
	return h
}

// absorb simulates more rows of words.
func (h *digests) absorb(s *searcher, from *source, rows []kernel.Vector) {
	mix := func(hash uint64, sums *kernel.Vector) uint64 {
		for _, sum := range sums {
			hash = (hash + sum) * multiplier
		}
		return hash
	}
	ones := -uint64(len(rows) / from.network.Inputs)
	h.truth = mix(h.truth, &kernel.Vector{ones, ones, ones, ones, ones, ones, ones, ones})
	s.Sample(from.sampler, rows, func(node aig.Node, sums *kernel.Vector) { h.nodes[node] = mix(h.nodes[node], sums) })
}

// guess points each gate at the first node that has the same digest, or its complement's.
func (h *digests) guess(guess []aig.Lit, n *lut.Network) {
	// first is open-addressed. It holds a node plus one, and its length is a power of two.
	width := bits.Len(uint(2 * len(h.nodes)))
	first := scratch.Make[aig.Node](n.Arena, 1<<width)
	for node := range n.End() {
		hash := h.nodes[node]
		slot := min(hash, h.truth-hash) * multiplier >> (64 - width)
		for first[slot] != 0 && h.nodes[first[slot]-1] != hash && h.nodes[first[slot]-1] != h.truth-hash {
			slot = (slot + 1) & (1<<width - 1)
		}
		if twin := first[slot] - 1; first[slot] == 0 {
			first[slot] = node + 1
		} else if node >= n.FirstGate() {
			guess[node] = twin.Lit().NotIf(h.nodes[twin] != hash)
		}
	}
}

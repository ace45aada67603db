package sweep

import (
	"math/bits"
	"math/rand/v2"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Random blocks come in so many styles, each skewed to so many degrees.
const styles, skews = 4, 4

// block gives each input its value in 64 patterns.
type block []uint64

// word returns one of the block's patterns.
func (b block) word(pattern int) aig.Word {
	word := make(aig.Word, len(b))
	for i, values := range b {
		word[i] = values>>pattern&1 != 0
	}
	return word
}

// sparse returns 64 bits, each set with probability 2^-halvings.
func sparse(random *rand.Rand, halvings int) uint64 {
	bits := random.Uint64()
	for range halvings - 1 {
		bits &= random.Uint64()
	}
	return bits
}

// fill draws the turn-th block of random patterns. Uniform patterns hardly ever
// make a long carry, a small number or a wide AND, so most blocks are skewed:
// to one value, or to long runs of equal neighbours. The first pattern is all zeros.
func (b block) fill(random *rand.Rand, turn int) {
	halvings := 2 + turn/styles%skews
	base := random.Uint64()
	for i := range b {
		switch turn % styles {
		case 0:
			b[i] = random.Uint64()
		case 1:
			b[i] = base ^ sparse(random, halvings)
		case 2:
			base ^= sparse(random, halvings+1)
			b[i] = base
		default:
			// Runs of one value alternate with stretches of noise.
			base ^= sparse(random, halvings+1)
			b[i] = base&random.Uint64() ^ 0xffff000000000000
		}
		b[i] &^= 1
	}
}

// show fills the block with random patterns that have the witnesses in them.
func (b block) show(random *rand.Rand, witnesses [][]aig.Lit) {
	for i := range b {
		b[i] = random.Uint64()
	}
	if len(witnesses) > 64 {
		b.pack(witnesses)
	} else {
		b.surround(random, witnesses)
	}
}

// pack puts each witness in a pattern where it contradicts no other, if there is one. The first 64 always find one.
func (b block) pack(witnesses [][]aig.Lit) {
	fixed := make([]uint64, len(b))
	for k, witness := range witnesses {
		var taken uint64
		for _, l := range witness {
			taken |= fixed[l.Node()-1] & (b[l.Node()-1] ^ (uint64(l&1) - 1))
		}
		if ^taken == 0 {
			continue
		}
		pattern := bits.RotateLeft64(1<<bits.TrailingZeros64(bits.RotateLeft64(^taken, -k)), k)
		b.set(witness, pattern)
		for _, l := range witness {
			fixed[l.Node()-1] |= pattern
		}
	}
}

// set makes the literals of some inputs true in some patterns.
func (b block) set(witness []aig.Lit, patterns uint64) {
	for _, l := range witness {
		if b[l.Node()-1] |= patterns; l.Inverted() {
			b[l.Node()-1] &^= patterns
		}
	}
}

// surround gives the witnesses and their neighbours equal shares of the
// block. A witness that was hard to find sits in a rare corner of the input
// space, and its neighbours tell apart the other nodes that only switch there.
func (b block) surround(random *rand.Rand, witnesses [][]aig.Lit) {
	share := 64 / len(witnesses)
	for k, witness := range witnesses {
		if len(witness) == 0 {
			continue
		}
		b.set(witness, (uint64(1)<<share-1)<<(k*share))
		for neighbour := 1; neighbour < share; neighbour++ {
			b[witness[random.IntN(len(witness))].Node()-1] ^= 1 << (k*share + neighbour)
		}
	}
}

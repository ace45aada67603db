package prove

import (
	"math/bits"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// The limits within which truth tables take microseconds.
const (
	tableGates  = 256
	tableLeaves = 12
	// A narrower cut is deepened, by so many gates and up to so many leaves.
	deepeningGates  = 32
	deepeningLeaves = 10
)

// tables compares two roots on every row of a small common cut.
type tables struct {
	cut    cut
	gates  []aig.Gate
	values []uint64
}

// compare can only say Different if all the leaves are inputs, since a row of
// other leaves may never occur.
func (t *tables) compare(a, b aig.Lit) Answer {
	c := &t.cut
	c.work = 0
	if !c.find(a, b, tableGates) || len(c.leaves) > tableLeaves {
		return Answer{Work: c.work}
	}
	c.deepen(deepeningLeaves, deepeningGates)
	t.gates, a, b = c.extract(t.gates[:0], a, b)
	difference := t.scan(a, b)
	switch {
	case difference == 0:
		return Answer{Verdict: Equal, Means: Cut, Work: c.work}
	case slices.ContainsFunc(c.leaves, c.graph.IsGate):
		return Answer{Work: c.work}
	}
	witness := make([]aig.Lit, len(c.leaves))
	for i, leaf := range c.leaves {
		witness[i] = leaf.Lit().NotIf(t.values[1+i]>>bits.TrailingZeros64(difference)&1 == 0)
	}
	return Answer{Verdict: Different, Means: Cut, Witness: witness, Work: c.work}
}

// scan evaluates 64 rows at a time, and stops at the first on which a and b differ.
func (t *tables) scan(a, b aig.Lit) (difference uint64) {
	leaves := len(t.cut.leaves)
	t.values = extend(t.values[:0], 1+leaves+len(t.gates))
	values, results := t.values, t.values[1+leaves:]
	for word := 0; difference == 0 && word < max(1<<leaves/64, 1); word++ {
		for i := range leaves {
			values[1+i] = aig.Column(i, uint64(word))
		}
		for i, gate := range t.gates {
			results[i] = gate.A.Bits(values) & gate.B.Bits(values)
		}
		t.cut.work += Work(len(values) / 4)
		difference = a.Bits(values) ^ b.Bits(values)
	}
	return difference
}

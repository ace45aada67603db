package sim

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/lecast/lecast/internal/engine/sim/lut"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// addInfluence adds to the score of each of some varying inputs the number of
// gates that change when it is flipped, over 64 sample words. Fixing an input
// that sways many gates leaves many of them constant or equal.
func addInfluence(scores, inputs []int, n *lut.Network, words []uint64) {
	before, after := lut.PerNode[uint64](n), lut.PerNode[uint64](n)
	copy(before[1:], words)
	n.Simulate(before)
	for _, input := range inputs {
		copy(after[1:], words)
		after[1+input] = ^after[1+input]
		n.Simulate(after)
		changed := 0
		for node, value := range after {
			changed += bits.OnesCount64(value ^ before[node])
		}
		scores[input] += changed
	}
}

// rank lists the varying inputs of d, the best to fix first. Given the ranking
// of a domain that d is half of, it measures only the leading ones again.
func rank(n *lut.Network, d domain, earlier []int) []int {
	const contenders = 10
	varying := d.varying()
	ranking := slices.DeleteFunc(slices.Clone(earlier), func(input int) bool { return !varying[input] })
	measured := ranking[:min(contenders, len(ranking))]
	if earlier == nil {
		ranking = slices.Concat(d.inputSets()...)
		measured = ranking
	}
	scores := make([]int, n.Inputs)
	addInfluence(scores, measured, n, d.randomWords(rand.NewPCG(1, 3)))
	slices.SortStableFunc(measured, func(a, b int) int { return cmp.Compare(scores[b], scores[a]) })
	return ranking
}

// SplitOrder lists the inputs, those best to fix for a cube first.
func SplitOrder(m miter.Miter) []int {
	// Influence is measured within this many gate evaluations. Beyond that, and
	// for ties, an input's number of readers decides.
	const budget, maxRounds = 1 << 23, 16
	q := ask(m)
	n := lut.FromGraph(q.graph, append(q.differences, q.condition))
	order := make([]int, n.Inputs)
	for i := range order {
		order[i] = i
	}
	scores, random, readers := make([]int, n.Inputs), rand.NewPCG(1, 4), n.Readers()[aig.Node(1):]
	for range min(maxRounds, budget/(1+n.Inputs*len(n.Gates))) {
		addInfluence(scores, order, n, project(nil, order).randomWords(random))
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(scores[b], scores[a]), cmp.Compare(readers[b], readers[a]))
	})
	return order
}

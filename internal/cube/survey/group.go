package survey

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/lecast/lecast/internal/logic/miter"
)

const (
	// mostUnits bounds the passes over the graph. Beyond it, neighbouring pairs are taken together.
	mostUnits = 1024
	// mostGroups leaves each group some of the time.
	mostGroups = 64
	// sketched is how many gates stand for all, to tell whether two cones overlap.
	sketched = 4096
)

// reach is what some pairs read: their inputs, and those of the sketched gates.
type reach struct {
	pairs         []int
	inputs, gates *big.Int
	// width counts the inputs of the narrowest member.
	width int
}

func size(set *big.Int) (n int) {
	for _, word := range set.Bits() {
		n += bits.OnesCount(uint(word))
	}
	return n
}

// Groups sorts a miter's pairs into groups that should cost alike, the narrowest first.
func Groups(m miter.Miter) (groups [][]int) {
	units := unitsOf(m)
	slices.SortStableFunc(units, func(a, b reach) int { return a.width - b.width })
	var joined []reach
	for _, u := range units {
		at := slices.IndexFunc(joined, u.isLike)
		if at < 0 && len(joined) < mostGroups {
			joined = append(joined, u)
			continue
		} else if at < 0 {
			at = mostGroups - 1
		}
		joined[at].pairs = append(joined[at].pairs, u.pairs...)
		joined[at].inputs.Or(joined[at].inputs, u.inputs)
		joined[at].gates.Or(joined[at].gates, u.gates)
	}
	for _, group := range joined {
		groups = append(groups, slices.Sorted(slices.Values(group.pairs)))
	}
	return groups
}

// isLike reports whether u would add few inputs to a group, and shares logic with it.
func (u reach) isLike(group reach) bool {
	// Each input may double the cost. That matters while a proof is within reach, and little beyond.
	const withinReach, slack, wideShare = 52, 2, 4
	most := group.width + slack
	if group.width > withinReach {
		most = group.width + group.width/wideShare
	}
	shared := size(new(big.Int).And(u.gates, group.gates))
	return size(new(big.Int).Or(u.inputs, group.inputs)) <= most && 4*shared >= min(size(u.gates), size(group.gates))
}

// unitsOf finds the cones of 64 units in each pass over the graph.
func unitsOf(m miter.Miter) (units []reach) {
	g, each := m.Graph, (len(m.Pairs)+mostUnits-1)/mostUnits
	for i := range m.Pairs {
		if i%each == 0 {
			units = append(units, reach{inputs: new(big.Int), gates: new(big.Int)})
		}
		units[i/each].pairs = append(units[i/each].pairs, i)
	}
	readers, stride := make([]uint64, g.Nodes()), 1+g.Gates()/sketched
	for batch := range slices.Chunk(units, 64) {
		clear(readers)
		for lane, u := range batch {
			for _, i := range u.pairs {
				readers[m.Pairs[i].Left.Node()] |= 1 << lane
				readers[m.Pairs[i].Right.Node()] |= 1 << lane
			}
		}
		for n := g.End() - 1; g.IsGate(n); n-- {
			readers[g.Gate(n).A.Node()] |= readers[n]
			readers[g.Gate(n).B.Node()] |= readers[n]
		}
		for input := range g.Inputs() {
			for lanes := readers[1+input]; lanes != 0; lanes &= lanes - 1 {
				u := &batch[bits.TrailingZeros64(lanes)]
				u.inputs.SetBit(u.inputs, input, 1)
				u.width++
			}
		}
		for k := 0; k*stride < g.Gates(); k++ {
			for lanes := readers[int(g.FirstGate())+k*stride]; lanes != 0; lanes &= lanes - 1 {
				set := batch[bits.TrailingZeros64(lanes)].gates
				set.SetBit(set, k, 1)
			}
		}
	}
	return units
}

package kind

import (
	"math/rand/v2"
	"slices"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Space is what a search for a partitioning picks from.
type Space struct {
	random *rand.Rand
	// inputs has every position in turn, and order those that simplify the miter most first.
	inputs, order []int
	// gates are distinct and near ½: the paper's choice first, then those that could replace it.
	gates []uint32
}

// NewSpace prepares a search on a miter.
func NewSpace(m miter.Miter, candidates []partition.Candidate, seed uint64) *Space {
	const perSide = 48
	space := &Space{random: rand.New(rand.NewPCG(seed, 0)), order: sim.SplitOrder(m)}
	for i := range m.Graph.Inputs() {
		space.inputs = append(space.inputs, i)
	}
	for _, gate := range partition.Pick(candidates, perSide, false) {
		space.gates = append(space.gates, uint32(gate))
	}
	return space
}

// orders lists ways to rank the inputs. Inputs are often words laid end to end,
// and then the same bit of each word, from one end, is a natural place to split.
func orders(inputs int) [][]int {
	const mostWords = 32
	var orders [][]int
	for words := min(inputs/2, mostWords); words >= 1; words-- {
		if inputs%words != 0 {
			continue
		}
		width := inputs / words
		low, high := make([]int, inputs), make([]int, inputs)
		for i := range inputs {
			bit, word := i/words, i%words
			low[i], high[i] = word*width+bit, word*width+width-1-bit
		}
		orders = append(orders, high, low)
	}
	return orders
}

// vary drops an item of a set, adds one from the pool, or does both.
func vary[T comparable](random *rand.Rand, set, pool []T) []T {
	set = slices.Clone(set)
	outside := slices.DeleteFunc(slices.Clone(pool), func(item T) bool { return slices.Contains(set, item) })
	move := random.IntN(4)
	if move != 0 && len(set) > 1 {
		i := random.IntN(len(set))
		set = slices.Delete(set, i, i+1)
	}
	if move != 1 && len(outside) > 0 && len(set) < partition.MaxSelectors {
		set = append(set, outside[random.IntN(len(outside))])
	}
	return set
}

// regroup drops a group, or makes two inputs change places.
func regroup(random *rand.Rand, groups [][]int, inputs []int) [][]int {
	victim := random.IntN(len(groups))
	if random.IntN(4) == 0 && len(groups) > 1 {
		return slices.Delete(slices.Clone(groups), victim, victim+1)
	}
	a, b := groups[victim][random.IntN(len(groups[victim]))], inputs[random.IntN(len(inputs))]
	swapped := make([][]int, len(groups))
	for i, group := range groups {
		for _, input := range group {
			switch input {
			case a:
				input = b
			case b:
				input = a
			}
			swapped[i] = append(swapped[i], input)
		}
	}
	return swapped
}

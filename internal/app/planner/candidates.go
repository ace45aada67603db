package planner

import (
	"math/bits"
	"slices"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/schema"
	kinds "github.com/lecast/lecast/stages/partition"
)

// candidate is a choice with about 2^depth cubes.
type candidate struct {
	choice Choice
	depth  int
}

func depthOf(cubes int64) int { return bits.Len64(uint64(cubes - 1)) }

// balancedGates lists distinct gates near ½: the paper's choice first, then those that could replace it.
func balancedGates(dir schema.Dir) ([]uint32, error) {
	const perSide = 48
	candidates, _, err := schema.LoadCandidates(dir)
	var gates []uint32
	for _, gate := range partition.Pick(candidates, perSide, false) {
		gates = append(gates, uint32(gate))
	}
	return gates, err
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

func (c Choice) withInputs(inputs []int) candidate {
	c = c.withKind(kinds.Inputs)
	c.Partition.Inputs = slices.Sorted(slices.Values(inputs))
	return candidate{c, len(inputs)}
}

func (c Choice) withGates(gates []uint32) candidate {
	c = c.withKind(kinds.Balanced)
	c.Partition.Nodes = slices.Sorted(slices.Values(gates))
	return candidate{c, len(gates)}
}

func (c Choice) withGroups(kind kinds.Kind, groups [][]int) candidate {
	c = c.withKind(kind)
	c.Partition.Groups = groups
	return candidate{c, len(groups)}
}

// families returns a few members of each kind, the likelier winners first so that they cut the others short.
func (t *tuner) families(base Choice, depth int) []candidate {
	inputs := t.circuit.Graph.Inputs()
	rankings := append([][]int{sim.SplitOrder(t.circuit.Miter)}, orders(inputs)...)
	var all []candidate
	for _, order := range rankings {
		all = append(all, base.withInputs(order[:depth]))
	}
	all = append(all, candidate{base.withKind(kinds.None), 0}, candidate{base.withDepth(kinds.Balanced, depth), depth})
	for _, kind := range []kinds.Kind{kinds.Maj3, kinds.Bent4, kinds.Xor2} {
		size := kinds.Functions[kind].Arity()
		for _, groups := range [][][]int{partition.Consecutive(inputs, size, false), slices.Collect(slices.Chunk(rankings[0], size))} {
			all = append(all, base.withGroups(kind, groups[:min(depth, len(groups))]))
		}
	}
	return all
}

// neighbour returns a candidate that differs from a trial's in one selector.
func (t *tuner) neighbour(of trial) candidate {
	c, depth := of.choice, depthOf(of.Cubes)
	everyInput := make([]int, t.circuit.Graph.Inputs())
	for i := range everyInput {
		everyInput[i] = i
	}
	switch p := c.Partition; {
	case p.Kind == kinds.Balanced:
		if len(p.Nodes) == 0 {
			// The paper's choice is the front of each side's list.
			half := len(t.gates) / 2
			p.Nodes = slices.Concat(t.gates[:min(p.Gates, half)], t.gates[half:min(half+p.Gates, len(t.gates))])
		}
		return c.withGates(vary(t, p.Nodes, t.gates))
	case len(p.Groups) > 0:
		return c.withGroups(p.Kind, t.regroup(p.Groups, everyInput))
	case len(p.Inputs) == 0:
		p.Inputs = sim.SplitOrder(t.circuit.Miter)[:depth]
		fallthrough
	default:
		return c.withInputs(vary(t, p.Inputs, everyInput))
	}
}

// vary drops an item of a set, adds one from the pool, or does both.
func vary[T comparable](t *tuner, set, pool []T) []T {
	set = slices.Clone(set)
	outside := slices.DeleteFunc(slices.Clone(pool), func(item T) bool { return slices.Contains(set, item) })
	move := t.random.IntN(4)
	if move != 0 && len(set) > 1 {
		i := t.random.IntN(len(set))
		set = slices.Delete(set, i, i+1)
	}
	if move != 1 && len(outside) > 0 && len(set) < partition.MaxSelectors {
		set = append(set, outside[t.random.IntN(len(outside))])
	}
	return set
}

// regroup drops a group, or makes two inputs change places.
func (t *tuner) regroup(groups [][]int, inputs []int) [][]int {
	victim := t.random.IntN(len(groups))
	if t.random.IntN(4) == 0 && len(groups) > 1 {
		return slices.Delete(slices.Clone(groups), victim, victim+1)
	}
	a, b := groups[victim][t.random.IntN(len(groups[victim]))], inputs[t.random.IntN(len(inputs))]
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

package planner

import (
	"math/bits"

	"github.com/lecast/lecast/internal/cube/kind"
)

// candidate is a choice with about 2^depth cubes.
type candidate struct {
	choice Choice
	depth  int
}

func depthOf(cubes int64) int { return bits.Len64(uint64(cubes - 1)) }

func (c Choice) withMember(m kind.Member) candidate {
	return candidate{c.withParams(m.Params), m.Depth}
}

// families returns a few members of each kind.
func (t *tuner) families(base Choice, depth int) (all []candidate) {
	for _, row := range kind.Ranked() {
		if starter, ok := row.Kind.(kind.Starter); ok {
			for _, member := range starter.Starts(base.params().As(row.Name), depth, t.space) {
				all = append(all, base.withMember(member))
			}
		}
	}
	return all
}

// neighbour returns a candidate that differs from a trial's in one selector, if its kind has any.
func (t *tuner) neighbour(of trial) (candidate, bool) {
	varier, ok := kind.Lookup(of.choice.Partition.Kind).(kind.Varier)
	if !ok {
		return candidate{}, false
	}
	return of.choice.withMember(varier.Neighbour(kind.Member{Params: of.choice.params(), Depth: depthOf(of.Cubes)}, t.space)), true
}

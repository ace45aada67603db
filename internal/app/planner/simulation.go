package planner

import (
	"math"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/engine/solver"
	kinds "github.com/lecast/lecast/stages/partition"
)

// listedBits is log2 of the most cubes that the planner has a run solve.
const listedBits = 20

// priceSim prices exhaustive simulation by counting its operations. Where the
// kind is open, it also sizes the cubes.
func (l *lab) priceSim() (trial, error) {
	seconds, err := l.asked.Solve.Backend.Seconds(sim.Cost(l.circuit.Miter))
	if err != nil {
		return trial{}, err
	}
	t := trial{choice: l.asked.withSolver(solver.Sim), margin: 1}
	if t.LowerBound = math.IsInf(seconds, 1); !t.LowerBound {
		t.Seconds = seconds
	}
	t.Cubes = int64(l.cores)
	if l.asked.Partition.Kind == kinds.Auto {
		depth := min(simDepth(t.Seconds, l.cores), l.circuit.Graph.Inputs(), partition.MaxSelectors)
		t.choice, t.Cubes = t.choice.withDepth(kinds.Inputs, depth), 1<<depth
	}
	t.Wall = t.Seconds / float64(min(t.Cubes, int64(l.cores)))
	return l.record(t)
}

// simDepth returns how many inputs to fix in a simulation of that many core-seconds.
func simDepth(seconds float64, cores int) int {
	const (
		shortest = 0.01 // a cube this long repays compiling for it
		usual    = 0.2  // short enough to sample quickly, and to lose to a kill
		longest  = 10.0
		perCore  = 128 // cubes, so that cores finish together and a sample is a small share
	)
	depthFor := func(cube float64) int { return int(math.Max(0, math.Floor(math.Log2(seconds/cube)))) }
	if depthFor(longest) > listedBits {
		return depthFor(shortest) // only a sample will ever be solved
	}
	spread := int(math.Ceil(math.Log2(float64(perCore * cores))))
	return min(listedBits, max(depthFor(usual), min(spread, depthFor(shortest))))
}

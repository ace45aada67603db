package planner

import (
	"math"

	"github.com/lecast/lecast/internal/cube/kind"
	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/engine"
	"github.com/lecast/lecast/internal/engine/solver"
)

// listedBits is log2 of the most cubes that the planner has a run solve.
const listedBits = 20

// price prices an engine in advance. Where the kind is open, it also sizes the cubes.
func (l *lab) price(name string) (trial, error) {
	seconds, err := engine.Lookup(name).(solver.Pricer).Price(l.circuit.Miter, solver.Options{Args: l.asked.Solve.Args, Backend: l.asked.Solve.Backend})
	if err != nil {
		return trial{}, err
	}
	t := trial{choice: l.asked.withSolver(name), margin: 1}
	if t.LowerBound = math.IsInf(seconds, 1); !t.LowerBound {
		t.Seconds = seconds
	}
	t.Cubes = int64(l.cores)
	if l.asked.Partition.Kind == kind.Auto {
		depth := min(pricedDepth(t.Seconds, l.cores), l.circuit.Graph.Inputs(), partition.MaxSelectors)
		t.choice, t.Cubes = t.choice.fixing(depth), 1<<depth
	}
	t.Wall = t.Seconds / float64(min(t.Cubes, int64(l.cores)))
	return l.record(t)
}

// pricedDepth returns how many inputs to fix in a priced proof of that many core-seconds.
func pricedDepth(seconds float64, cores int) int {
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

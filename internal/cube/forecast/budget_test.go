package forecast

import (
	"math"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
)

// startedWithin plays a sample on some cores. It returns how many cubes start, and whether all of them finish.
func startedWithin(costs []float64, cores int, budget float64) (started int, whole bool) {
	duration := func(cost float64) time.Duration { return time.Duration(cost / budget * float64(time.Hour)) }
	idleAt, inHand := make([]float64, cores), make([]float64, cores)
	var longest float64
	for ; started < len(costs); started++ {
		core := floats.MinIdx(idleAt)
		if longest = max(longest, inHand[core]); duration(idleAt[core]) > LastStart(time.Hour, duration(longest)) {
			break
		}
		idleAt[core], inHand[core] = idleAt[core]+costs[started], costs[started]
	}
	return started, slices.Max(idleAt) <= budget
}

// With -v, this prints the figures in docs/forecasts.md.
func TestABudgetLeavesAWholeAndFairSample(t *testing.T) {
	const seeds, cubes = 400, 64
	for _, w := range worlds(1) {
		population, truth := w.population(), floats.Sum(w.costs)
		samples, work := make([]Sample, seeds), 0.0
		for seed := range samples {
			samples[seed] = population.Stratified(2*cubes, seeded(seed))
			work += floats.Sum(w.costsOf(samples[seed])[:cubes]) / seeds
		}
		for _, cores := range []int{2, 8} {
			budget := work / float64(cores)
			var wholes, totals, misled float64
			for _, sample := range samples {
				costs := w.costsOf(sample)
				if started, whole := startedWithin(costs, cores, budget); whole {
					e := sample.Estimate(costs[:started], 0.95)
					if wholes, totals = wholes+1, totals+e.Value; truth < e.Low || truth > e.High {
						misled++
					}
				}
			}
			bias := totals/max(wholes, 1)/truth - 1
			t.Logf("%-22s %d cores: %3.0f%% whole, with bias %+.1f%%; %.1f%% misled", w.name, cores, 100*wholes/seeds, 100*bias, 100*misled/seeds)
			fits := slices.Max(w.costs) < budget/2
			if misled > 0.1*seeds || !w.hidden && fits && (wholes < 0.95*seeds || math.Abs(bias) > 0.02) {
				t.Errorf("%s on %d cores is out of bounds", w.name, cores)
			}
		}
	}
}

package forecast

import (
	"cmp"
	"slices"
)

// Observation is what a solver spent on a cube.
type Observation struct {
	Weight, Cost float64
	// Cut says that the cube was not finished, so that it costs more.
	Cut bool
}

// mostDonors bounds the work for one cut cube.
const mostDonors = 256

// Costs returns each cube's cost. A cut cube gets the mean of the cubes that
// outlasted it and are no heavier, as in the Kaplan-Meier estimator. So a cube
// that had just begun at a deadline does not pass for an easy one, and one that
// outlasted all the others counts as what it had spent.
func Costs(observations []Observation) []float64 {
	costs := make([]float64, len(observations))
	for i, o := range observations {
		costs[i] = o.Cost
	}
	if !slices.ContainsFunc(observations, func(o Observation) bool { return o.Cut }) {
		return costs
	}
	order := make([]int, len(observations))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(costs[b], costs[a]) })
	var finished bool
	for place, i := range order {
		// Cubes that ran into one time limit say nothing about each other.
		if finished = finished || !observations[i].Cut; !finished || !observations[i].Cut {
			continue
		}
		var sum, donors float64
		stride := 1 + place/mostDonors
		for k := stride / 2; k < place; k += stride {
			if j := order[k]; observations[j].Weight <= observations[i].Weight {
				sum, donors = sum+costs[j], donors+1
			}
		}
		if donors > 0 {
			costs[i] = sum / donors
		}
	}
	return costs
}

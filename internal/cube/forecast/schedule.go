package forecast

import (
	"cmp"
	"math"
	"slices"
)

// Batch is some cubes of one cost, next to each other in the schedule.
type Batch struct {
	Seconds float64
	// Cubes is at least 1. It is an estimate, so it need not be whole.
	Cubes float64
}

// Schedule is all the cubes, in the order in which solve starts them.
type Schedule []Batch

// Schedule lets each of the sample's first cubes stand for its like, heaviest first.
func (s Sample) Schedule(seconds, weights []float64) Schedule {
	order, standsFor := make([]int, len(seconds)), s.StandsFor(len(seconds))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(weights[b], weights[a]), cmp.Compare(s.Draws[a].Cube, s.Draws[b].Cube))
	})
	schedule := make(Schedule, len(order))
	for place, i := range order {
		schedule[place] = Batch{seconds[i], standsFor[i]}
	}
	return schedule
}

// Wall returns how long the cubes take when each core that falls idle takes the next.
func (s Schedule) Wall(cores int) float64 {
	const alwaysSimulated, neverSimulated, roundsSimulated = 1 << 13, 1 << 22, 64
	var cubes, work, longest float64
	for _, b := range s {
		cubes, work, longest = cubes+b.Cubes, work+b.Cubes*b.Seconds, max(longest, b.Seconds)
	}
	switch n := float64(cores); {
	case cubes <= n:
		return longest
	case cubes <= min(max(alwaysSimulated, roundsSimulated*n), neverSimulated):
		return max(s.simulate(cores), work/n)
	default:
		return max(s.bound(n), work/n)
	}
}

func (s Schedule) simulate(cores int) float64 {
	idleAt := make([]float64, cores) // a heap, with the earliest first
	var owed float64
	for _, b := range s {
		// The work that rounding drops or adds is carried to the next batch.
		owed += b.Cubes * b.Seconds
		if b.Seconds == 0 {
			continue
		}
		copies := min(max(math.Round(owed/b.Seconds), math.Floor(b.Cubes)), math.Ceil(b.Cubes))
		owed -= copies * b.Seconds
		for range int(copies) {
			idleAt[0] += b.Seconds
			sink(idleAt)
		}
	}
	return slices.Max(idleAt)
}

// sink restores a heap whose first element has grown.
func sink(heap []float64) {
	for parent, child := 0, 1; child < len(heap); parent, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1] < heap[child] {
			child++
		}
		if heap[parent] <= heap[child] {
			return
		}
		heap[parent], heap[child] = heap[child], heap[parent]
	}
}

// bound is Graham's: a cube starts no later than the work before it, spread over
// all the cores. With many cubes to a core, that is within one cube of the simulation.
func (s Schedule) bound(cores float64) (wall float64) {
	var work float64
	for _, b := range s {
		work += b.Cubes * b.Seconds
		wall = max(wall, (work-b.Seconds)/cores+b.Seconds)
	}
	return wall
}

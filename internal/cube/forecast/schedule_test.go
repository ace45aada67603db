package forecast

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// greedy runs the cubes one by one, heaviest first.
func greedy(w world, cores int) float64 {
	order, idleAt := make([]int, len(w.costs)), make([]float64, cores)
	negated := floats.ScaleTo(make([]float64, len(order)), -1, w.weights)
	floats.ArgsortStable(negated, order)
	for _, cube := range order {
		idleAt[floats.MinIdx(idleAt)] += w.costs[cube]
	}
	return slices.Max(idleAt)
}

func TestWallTime(t *testing.T) {
	for _, w := range worlds(5) {
		for size, tolerance := range map[int]float64{len(w.costs): 1e-9, 128: 0.2} {
			if size < len(w.costs) && w.hidden {
				continue
			}
			s := w.population().Stratified(size, seeded(1))
			weights := make([]float64, size)
			for i, d := range s.Draws {
				weights[i] = w.weights[d.Cube]
			}
			schedule := s.Schedule(w.costsOf(s), weights)
			for _, cores := range []int{1, 2, 8, 32} {
				if got, want := schedule.Wall(cores), greedy(w, cores); math.Abs(got/want-1) > tolerance {
					t.Errorf("%s, %d cubes, %d cores: got %g, want %g", w.name, size, cores, got, want)
				}
			}
		}
	}
}

func TestTheLongestCubeCounts(t *testing.T) {
	for _, c := range []struct {
		schedule Schedule
		cores    int
		want     float64
	}{
		{nil, 8, 0},
		{Schedule{{100, 1}, {1, 255}}, 180, 100},
		{Schedule{{100, 1}, {1, 255}}, 1 << 30, 100},
		{Schedule{{1, 256}}, 180, 2},
		{Schedule{{1e12, 1}, {1, 1 << 40}}, 180, 1e12},
		{Schedule{{1, 1 << 40}}, 128, 1 << 33},
	} {
		if got := c.schedule.Wall(c.cores); !(math.Abs(got-c.want) <= 1e-6*c.want) {
			t.Errorf("%v on %d cores: got %g, want %g", c.schedule, c.cores, got, c.want)
		}
	}
}

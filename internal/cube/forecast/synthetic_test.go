package forecast

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lecast/lecast/internal/cube/partition"
)

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 7)) }

// listed is [partition.Weights] from a list.
type listed []float64

func (w listed) Of(cube partition.Cube) float64 { return w[cube] }
func (w listed) Exact() bool                    { return true }
func (w listed) Equal() bool                    { return slices.Min(w) == slices.Max(w) }

func (w listed) Draw(random *rand.Rand) partition.Cube {
	left := random.Float64()
	for i, weight := range w {
		if left -= weight; left < 0 {
			return partition.Cube(i)
		}
	}
	return 0
}

// world is a partitioning whose every cost is known.
type world struct {
	name           string
	weights, costs []float64
	// hidden says that the costs are skewed in a way that the weights do not show.
	hidden bool
}

func (w world) population() Population {
	return NewPopulation(partition.Rule{Ranges: int64(len(w.costs))}, listed(w.weights))
}

func (w world) costsOf(s Sample) []float64 {
	costs := make([]float64, len(s.Draws))
	for i, draw := range s.Draws {
		costs[i] = w.costs[draw.Cube]
	}
	return costs
}

func worlds(seed int) []world {
	random := seeded(seed)
	noise := func(sigma float64) float64 { return math.Exp(sigma * random.NormFloat64()) }
	build := func(name string, hidden bool, cubes int, weight func(i int) float64, cost func(i int, weight float64) float64) world {
		w := world{name: name, hidden: hidden}
		for i := range cubes {
			w.weights = append(w.weights, weight(i))
		}
		floats.Scale(1/floats.Sum(w.weights), w.weights)
		for i := range cubes {
			w.costs = append(w.costs, cost(i, w.weights[i]))
		}
		return w
	}
	equal := func(int) float64 { return 1 }
	varied := func(int) float64 { return noise(1) }
	sparse := func(i int) float64 { return noise(0.8) * float64(1-min(i%8, 1)) }
	oneHeavy := func(i int) float64 { return math.Pow(0.001, float64(min(i, 1))) * noise(0.5) * float64(1-min(i%4, 1)) }
	power := func(exponent float64) func(int, float64) float64 {
		return func(_ int, weight float64) float64 { return (math.Pow(weight, exponent) + 1e-5) * noise(0.25) }
	}
	return []world{
		build("steady", false, 256, equal, func(int, float64) float64 { return noise(0.3) }),
		build("trend", false, 4096, equal, func(i int, _ float64) float64 { return float64(i*i) * noise(0.25) }),
		build("weight is no guide", false, 1024, varied, power(0)),
		build("root of weight", false, 1024, varied, power(0.5)),
		build("linear in weight", false, 1024, varied, power(1)),
		build("mostly empty", false, 1024, sparse, power(0.7)),
		build("one heavy cube", false, 256, oneHeavy, power(0.8)),
		build("log-normal 0.7", true, 1024, equal, func(int, float64) float64 { return noise(0.7) }),
		build("log-normal 1", true, 256, equal, func(int, float64) float64 { return noise(1) }),
		build("log-normal 1.5", true, 4096, equal, func(int, float64) float64 { return noise(1.5) }),
		build("one in twenty is hard", true, 1024, equal, func(int, float64) float64 { return noise(0.3) * (1 + 20*float64(1-min(random.IntN(20), 1))) }),
		build("empty cubes are hard", true, 1024, sparse, power(0)),
	}
}

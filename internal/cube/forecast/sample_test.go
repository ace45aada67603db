package forecast

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/lecast/lecast/internal/cube/partition"
)

// designs returns both ways to draw from a world.
func designs(w world) map[string]func(size, seed int) Sample {
	p := w.population()
	return map[string]func(int, int) Sample{
		"stratified": func(size, seed int) Sample { return p.Stratified(size, seeded(seed)) },
		"uniform":    func(size, seed int) Sample { return Uniform(p.cubes, size, seeded(seed)) },
	}
}

// The estimator is linear, so it is unbiased for any costs if each cube stands for 1 on average.
func TestEveryPrefixIsUnbiasedForEveryCube(t *testing.T) {
	const seeds = 20000
	w := world{weights: []float64{0, 0.02, 0.6, 0, 0.1, 0.1, 0.03, 0, 0.15, 0, 0}, costs: make([]float64, 11)}
	for name, draw := range designs(w) {
		var sums, squares [12][11]float64
		for seed := range seeds {
			s := draw(11, seed)
			for n := 1; n <= 11; n++ {
				for i, count := range s.StandsFor(n) {
					sums[n][s.Draws[i].Cube] += count / seeds
					squares[n][s.Draws[i].Cube] += count * count / seeds
				}
			}
		}
		for n := 1; n <= 11; n++ {
			for cube, mean := range sums[n] {
				if se := math.Sqrt(max(squares[n][cube]-mean*mean, 0) / seeds); math.Abs(mean-1) > 4.5*se+1e-9 {
					t.Errorf("%s, prefix %d: cube %d stands for %.3f ± %.3f on average", name, n, cube, mean, se)
				}
			}
		}
	}
}

func TestSamplesAreDistinctNestedAndExactWhenComplete(t *testing.T) {
	for _, w := range worlds(1) {
		for name, draw := range designs(w) {
			whole := draw(len(w.costs)+5, 3)
			seen := map[partition.Cube]bool{}
			for _, d := range whole.Draws {
				seen[d.Cube] = true
			}
			if len(seen) != len(w.costs) || len(whole.Draws) != len(w.costs) {
				t.Fatalf("%s, %s: %d draws, %d distinct, of %d cubes", w.name, name, len(whole.Draws), len(seen), len(w.costs))
			}
			if !slices.Equal(draw(37, 3).Draws, whole.Draws[:37]) {
				t.Errorf("%s, %s: a smaller sample is no prefix of a larger one", w.name, name)
			}
			total, truth := whole.Estimate(w.costsOf(whole), 0.95), floats.Sum(w.costs)
			if math.Abs(total.Value/truth-1) > 1e-12 || total.Low != total.High || math.Abs(total.SD/stat.StdDev(w.costs, nil)-1) > 1e-9 {
				t.Errorf("%s, %s: all cubes give %+v, and the truth is %g", w.name, name, total, truth)
			}
		}
	}
}

func bent(chunks, leftover int) partition.Rule {
	inputs := 4*chunks + leftover
	return partition.Chunks(inputs, partition.Bent4, partition.Consecutive(inputs, 4, false))
}

// checkClasses lists the classes in full, against the cubes' own weights.
func checkClasses(t *testing.T, classes []class, cubes int64, weights partition.Weights) {
	t.Helper()
	seen := map[partition.Cube]bool{}
	for _, c := range classes {
		for i := range c.count {
			cube := c.at(i)
			if seen[cube] || cube < 0 || int64(cube) >= cubes || math.Abs(weights.Of(cube)-c.weight) > 1e-12 {
				t.Fatalf("cube %d, of weight %g, is repeated or misplaced in the class of weight %g", cube, weights.Of(cube), c.weight)
			}
			seen[cube] = true
		}
	}
	if int64(len(seen)) != cubes {
		t.Errorf("the classes hold %d of %d cubes", len(seen), cubes)
	}
}

func TestChunkClassesHoldEachCubeOnce(t *testing.T) {
	rule := bent(9, 2)
	checkClasses(t, chunkClasses(rule.Selectors), rule.Cubes(), rule.Weights(nil, 0))
}

func TestDiscoveredClassesHoldEachCubeOnce(t *testing.T) {
	weights := listed{0.25, 0, 0, 0.125, 0.125, 0, 0.5, 0, 0}
	classes, _ := discoveredClasses(9, weights)
	checkClasses(t, classes, 9, weights)
}

// The sum of a power of the weights factors over the chunks, which gives the truth.
func TestCubesTooManyToList(t *testing.T) {
	for _, chunks := range []int{40, 62} {
		rule := bent(chunks, 0)
		weights := rule.Weights(nil, 0)
		p := NewPopulation(rule, weights)
		for _, exponent := range []float64{0.5, 1} {
			truth := math.Pow(math.Pow(0.375, exponent)+math.Pow(0.625, exponent), float64(chunks))
			var ratios []float64
			var bits partition.Cube
			for seed := range 50 {
				s := p.Stratified(64, seeded(seed))
				var costs []float64
				for _, d := range s.Draws {
					costs, bits = append(costs, math.Pow(weights.Of(d.Cube), exponent)), bits|d.Cube
				}
				ratios = append(ratios, s.Estimate(costs, 0.95).Value/truth)
			}
			if mean, sd := stat.MeanStdDev(ratios, nil); math.Abs(mean-1) > 0.02 || sd > 0.05 || int64(bits) != rule.Cubes()-1 {
				t.Errorf("2^%d cubes, cost = weight^%g: the estimate is %.3f ± %.3f of the truth, and the draws set bits %x", chunks, exponent, mean, sd, bits)
			}
		}
	}
}

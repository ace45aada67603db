package aggregate

import (
	"cmp"
	"slices"

	"github.com/lecast/lecast/internal/cube/forecast"
	"github.com/lecast/lecast/schema"
)

// basis is the results that a forecast may rest on, and how they were chosen.
type basis struct {
	kind    schema.Basis
	listing schema.CubesFooter
	// sample is the design. In a run of all cubes, each one stands for itself.
	sample forecast.Sample
	// results are in the order of the listing, and weights go with them.
	results []schema.Result
	weights []float64
	// precise says that the sample reached its precision.
	precise bool
	// overtaken counts the results that lie beyond a listed cube with none.
	overtaken int
}

func loadBasis(dir schema.Dir, e evidence) (basis, error) {
	listing, err := schema.Cubes.Footer(dir)
	switch {
	case err != nil:
		return basis{}, err
	case listing.Problem != e.problem.Problem || listing.Total != e.problem.Cubes:
		return basis{}, schema.Cubes.Stale(dir)
	case listing.All:
		return loadRun(dir, listing, e.results)
	}
	return loadSample(dir, listing, e.results)
}

// loadRun takes every result of a run of all cubes.
func loadRun(dir schema.Dir, listing schema.CubesFooter, results []schema.Result) (basis, error) {
	b := basis{kind: schema.EveryCube, listing: listing, results: results, weights: make([]float64, len(results))}
	if int64(len(results)) < listing.Total {
		b.kind = schema.StoppedRun
	}
	next := 0
	_, err := schema.CubeWeights.Scan(dir, func(row schema.CubeWeight) error {
		if next < len(results) && results[next].Cube == row.Cube {
			b.weights[next] = row.Weight
			next++
		}
		return nil
	})
	b.sample = forecast.Sample{Cubes: int64(len(results)), Draws: make([]forecast.Draw, len(results))}
	for i, result := range results {
		b.sample.Draws[i].Cube = result.Cube
	}
	return b, err
}

// loadSample takes the results up to the first listed cube that has none. Those
// beyond it are the ones that happened to finish first.
func loadSample(dir schema.Dir, listing schema.CubesFooter, results []schema.Result) (basis, error) {
	_, cubes, err := schema.Cubes.Read(dir)
	if err != nil {
		return basis{}, err
	}
	b := basis{kind: schema.UniformSample, listing: listing}
	if listing.Weighted {
		b.kind = schema.WeightedSample
	}
	if b.sample, err = listing.Sample(cubes); err != nil {
		return b, schema.Cubes.Damaged(dir, err)
	}
	for _, cube := range cubes {
		i, found := slices.BinarySearchFunc(results, cube, func(r schema.Result, c schema.Cube) int { return cmp.Compare(r.Cube, c.Cube) })
		if !found {
			break
		}
		b.results, b.weights = append(b.results, results[i]), append(b.weights, cube.Weight)
	}
	if int64(len(b.results)) == listing.Total && !slices.ContainsFunc(b.results, schema.Cut) {
		b.kind, b.precise = schema.EveryCube, true
	} else if n := listing.Stopper(cubes).Needed(b.results); n > 0 {
		b.results, b.weights, b.precise = b.results[:n], b.weights[:n], true
	} else {
		b.overtaken = len(results) - len(b.results)
	}
	return b, nil
}

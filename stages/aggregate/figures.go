package aggregate

import (
	"slices"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/report"
	"github.com/lecast/lecast/schema"
)

// costFigures returns the charts that the cubes give enough data for.
func (o outlook) costFigures(cores []int) ([]report.Figure, error) {
	if len(o.results) < 2 || o.estimate.Longest == 0 {
		return nil, nil
	}
	cubes := report.Cubes{Weights: o.weights, StandsFor: o.sample.StandsFor(len(o.results)), Mean: o.estimate.Seconds.Mean}
	for _, result := range o.results {
		cubes.Numbers, cubes.Seconds = append(cubes.Numbers, float64(result.Cube)), append(cubes.Seconds, result.Seconds)
		cubes.Cut = append(cubes.Cut, schema.Cut(result))
	}
	means, err := cubes.SampleMeans()
	return []report.Figure{report.WallTime(o.schedule, cores), cubes.Distribution(), cubes.WeightAgainstCost(), means}, err
}

// balanceFigures returns the chart of the reduced miter's gates, if it has any.
func balanceFigures(dir schema.Dir, problem schema.Problem) ([]report.Figure, error) {
	var balance report.Balance
	footer, err := schema.Balances.Scan(dir, func(row schema.GateBalance) error {
		chosen := problem.Rule.OverGates() && slices.ContainsFunc(problem.Rule.Selectors, func(s partition.Selector) bool { return s.Gate == row.Node })
		balance.Add(int(row.Layer), row.Probability, chosen)
		return nil
	})
	switch {
	case err != nil:
		return nil, err
	case footer.Miter != problem.Circuit.Sum:
		return nil, schema.Balances.Stale(dir)
	case balance.Empty():
		return nil, nil
	}
	return []report.Figure{balance.Figure()}, nil
}

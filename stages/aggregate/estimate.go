package aggregate

import (
	"cmp"

	"github.com/lecast/lecast/internal/cube/forecast"
	"github.com/lecast/lecast/schema"
)

// paperTolerance is the ε of the paper's figures.
const paperTolerance = 0.1

// outlook is a forecast with its workings, which the warnings and the report draw on.
type outlook struct {
	basis
	// estimate is nil when no cube gives anything to go on.
	estimate           *schema.Estimate
	seconds, conflicts []float64
	schedule           forecast.Schedule
	// cut counts the basis's cubes that were not finished.
	cut    int
	skewed bool
}

func (s Stage) forecast(b basis) outlook {
	o := outlook{basis: b}
	if len(b.results) == 0 && b.listing.Total > 0 {
		return o
	}
	e := &schema.Estimate{Basis: b.kind, Cubes: len(b.results), Confidence: s.Confidence}
	for _, result := range b.results {
		if e.Longest = max(e.Longest, result.Seconds); schema.Cut(result) {
			o.cut++
		}
	}
	e.Exact, e.LowerBound = b.kind == schema.EveryCube && o.cut == 0, o.cut > 0

	if b.listing.Total == 0 {
		e.Conflicts = &schema.Cost{}
	} else {
		o.seconds, o.conflicts = schema.Costs(b.results, b.weights)
		if e.Seconds = o.cost(o.seconds, s.Confidence); o.conflicts != nil {
			e.Conflicts = new(o.cost(o.conflicts, s.Confidence))
		}
		o.schedule = b.schedule(o.seconds, e.Seconds)
	}
	o.estimate = s.withWalls(e, o.schedule)
	return o
}

func (s Stage) withWalls(e *schema.Estimate, schedule forecast.Schedule) *schema.Estimate {
	e.Wall, e.Here = []schema.WallTime{}, schema.WallTime{Cores: here(), Seconds: schedule.Wall(here())}
	for _, cores := range s.Cores {
		e.Wall = append(e.Wall, schema.WallTime{Cores: cores, Seconds: schedule.Wall(cores)})
	}
	return e
}

// outlook returns the forecast of the cubes or that by outputs, whichever a proof would follow.
func (s Stage) outlook(dir schema.Dir, e evidence) (outlook, error) {
	b, err := loadBasis(dir, e)
	if err != nil {
		return outlook{}, err
	}
	o := s.forecast(b)
	if other := s.byOutputs(e.survey.Groups); other.beats(o.estimate) {
		o = other
	}
	if sequential := s.sequential(e.survey.Ladder); sequential != nil {
		if o.estimate == nil {
			o.estimate = s.withWalls(&schema.Estimate{Basis: b.kind, Confidence: s.Confidence, LowerBound: true}, nil)
		}
		o.estimate.Sequential = sequential
	}
	return o, nil
}

// cost estimates one measure, and notes whether it is skewed.
func (o *outlook) cost(costs []float64, confidence float64) schema.Cost {
	var t forecast.Total
	if o.kind == schema.StoppedRun {
		t = forecast.Project(costs, forecast.Exact(o.weights).Value, o.listing.Total, confidence)
	} else {
		t = o.sample.Estimate(costs, confidence)
	}
	o.skewed = o.skewed || t.Skewed
	cost := schema.Cost{Total: t.Value, Low: t.Low, High: t.High, Mean: t.Mean, SD: t.SD}
	if len(costs) > 1 {
		bound := schema.Chebyshev{TargetError: cmp.Or(o.listing.Precision, paperTolerance)}
		bound.Error, bound.SampleSize = t.Chebyshev(len(costs), confidence, bound.TargetError)
		cost.Chebyshev = &bound
	}
	return cost
}

func (b basis) schedule(seconds []float64, total schema.Cost) forecast.Schedule {
	schedule := b.sample.Schedule(seconds, b.weights)
	if b.kind != schema.StoppedRun {
		return schedule
	}
	rest := float64(b.listing.Total - int64(len(seconds)))
	return append(schedule, forecast.Batch{Seconds: (total.Total - total.Low) / rest, Cubes: rest})
}

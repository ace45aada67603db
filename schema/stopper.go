package schema

import (
	"github.com/lecast/lecast/internal/cube/forecast"
	"github.com/lecast/lecast/internal/engine/solver"
)

// stoppingConfidence is fixed, so that aggregate.confidence never changes what is solved.
const stoppingConfidence = 0.95

// Stopper says when a sample has reached its precision. The zero value never does.
type Stopper struct{ *stopping }

type stopping struct {
	precision float64
	sample    forecast.Sample
	cubes     []Cube
	// next is the length of the next prefix to test, or of the one that was enough.
	next    int
	reached bool
}

// Stopper returns the stopping rule for the table's rows.
func (f CubesFooter) Stopper(cubes []Cube) Stopper {
	if f.All || f.Precision == 0 {
		return Stopper{}
	}
	sample, err := f.Sample(cubes)
	if err != nil {
		return Stopper{} // aggregate reports the damage
	}
	return Stopper{&stopping{precision: f.Precision, sample: sample, cubes: cubes, next: forecast.Trusted}}
}

// Enough takes the results of the table's first rows, in its order, and may be
// called again as they grow.
func (s Stopper) Enough(prefix []Result) bool { return s.Needed(prefix) > 0 }

// Needed returns how many of the results were enough, or 0. The prefixes that it
// tests are fixed beforehand, so the answer does not depend on which cube
// finished when. They grow by a few percent, which keeps the total work linear.
func (s Stopper) Needed(prefix []Result) int {
	if s.stopping == nil {
		return 0
	}
	for !s.reached && s.next <= len(prefix) {
		weights := make([]float64, s.next)
		for i := range weights {
			weights[i] = s.cubes[i].Weight
		}
		seconds, conflicts := Costs(prefix[:s.next], weights)
		if s.reached = s.precise(seconds) && (conflicts == nil || s.precise(conflicts)); !s.reached {
			s.next += 1 + s.next/32
		}
	}
	if !s.reached {
		return 0
	}
	return s.next
}

func (s Stopper) precise(costs []float64) bool {
	return s.sample.Estimate(costs, stoppingConfidence).Precision() <= s.precision
}

// Cut reports whether a result leaves its cube's full cost unknown.
func Cut(r Result) bool { return r.Status != solver.Unsat && r.Status != solver.Sat }

// Costs returns what each cube costs, as [forecast.Costs] has it. Conflicts is
// nil if the solver counts none. A solver that was stopped before it printed its
// count is taken to have kept the pace of the others.
func Costs(results []Result, weights []float64) (seconds, conflicts []float64) {
	observations := make([]forecast.Observation, len(results))
	var counted bool
	var countedConflicts, countedSeconds float64
	for i, r := range results {
		observations[i] = forecast.Observation{Weight: weights[i], Cost: r.Seconds, Cut: Cut(r)}
		if r.Conflicts != nil {
			counted, countedConflicts, countedSeconds = true, countedConflicts+float64(*r.Conflicts), countedSeconds+r.Seconds
		}
	}
	if seconds = forecast.Costs(observations); !counted {
		return seconds, nil
	}
	for i, r := range results {
		switch {
		case r.Conflicts != nil:
			observations[i].Cost = float64(*r.Conflicts)
		case Cut(r) && countedSeconds > 0:
			observations[i].Cost = r.Seconds * countedConflicts / countedSeconds
		default:
			observations[i].Cost = 0 // some solvers print no count when they need no search
		}
	}
	return seconds, forecast.Costs(observations)
}

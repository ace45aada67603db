package survey

import (
	"context"
	"fmt"
	"hash/crc32"
	"maps"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/lecast/lecast/internal/cube/forecast"
	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/internal/system/parallel"
)

const (
	// The probes may cost one part in forecastShare of the run that they forecast, and leastBudget seconds whatever it is.
	forecastShare, leastBudget = 10, 3
	// A rung has up to rungProbes, and fewer once each would take over one part in probeShare of the budget.
	rungProbes, probeShare = 4, 25
	// A probe is cut off at overrun times its forecast, and a second more.
	overrun = 8
	// A rung whose probes take under quick seconds says only that the next can be far higher.
	quick = 0.02
	// Up to fineDepth, each rung frees one input.
	fineDepth = 16
	// fewestRungs make a curve.
	fewestRungs = 3
)

// Ladder is probes of a whole miter that fix fewer and fewer of some inputs.
type Ladder struct {
	Solver string
	Inputs []int
	Probes []Probe
}

// Spent returns the CPU time of all the probes.
func (l Ladder) Spent() (seconds float64) {
	for _, p := range l.Probes {
		seconds += p.Seconds
	}
	return seconds
}

// rungs starts with the highest. One in which no probe has finished is left out.
func (l Ladder) rungs() (rungs []forecast.Rung) {
	byDepth := map[int][]Probe{}
	for _, p := range l.Probes {
		byDepth[len(p.Bits)] = append(byDepth[len(p.Bits)], p)
	}
	for _, depth := range slices.Sorted(maps.Keys(byDepth)) {
		if probes := byDepth[depth]; slices.ContainsFunc(probes, func(p Probe) bool { return !p.isCut() }) {
			rungs = append(rungs, forecast.Rung{Fixed: depth, Seconds: secondsOf(probes)})
		}
	}
	return rungs
}

// Forecast returns the CPU time of one run on the whole miter, and the fewest inputs that a finished probe fixes.
// With too few rungs for a curve, it is only a lower bound.
func (l Ladder) Forecast(confidence float64) (total forecast.Total, fixed int, isLowerBound bool) {
	rungs := l.rungs()
	switch {
	case len(rungs) > 0 && rungs[0].Fixed == 0:
		return forecast.Exact(rungs[0].Seconds), 0, false
	case len(rungs) < fewestRungs:
		return forecast.Exact([]float64{l.Spent() / float64(max(1, len(l.Probes)))}), len(l.Inputs), true
	}
	return forecast.Fit(rungs).Whole(confidence), rungs[0].Fixed, false
}

// Sequential climbs a ladder, for as long as that costs a small share of the run that it forecasts.
// Its probes are the problem's formula with unit clauses, so that the top rung is that very run.
func Sequential(ctx context.Context, problem solver.Problem, choice solver.Choice, workers int, memo Memo) (Ladder, error) {
	s, err := choice.Open(problem)
	if err != nil {
		return Ladder{}, err
	}
	defer s.Close()
	m := problem.Miter
	support := m.Graph.Support(m.Roots()...)
	l := Ladder{Solver: choice.Name, Inputs: slices.DeleteFunc(sim.SplitOrder(m), func(input int) bool {
		_, isRead := slices.BinarySearch(support, input)
		return !isRead
	})}
	subject := digest.Of(string(problem.Formula.Digest()), fmt.Sprint(l.Inputs), string(choice.Sum))
	// Each problem starts elsewhere in the order of drawing, so that like circuits do not share their luck.
	first := int64(crc32.ChecksumIEEE([]byte(subject)))
	for next := (step{len(l.Inputs), rungProbes, 0}); next.probes > 0 && ctx.Err() == nil; next = l.next() {
		probes := make([]Probe, min(int64(next.probes), population(next.depth)))
		parallel.Each(workers, len(probes), func(_, i int) {
			bits, limit := draw(next.depth, (first+int64(i))%population(next.depth)), seconds(1+overrun*next.seconds)
			probes[i], _ = remembered(ctx, memo, subject, bits, limit, func(ctx context.Context) solver.Answer {
				cube := solver.Cube{Literals: make([]cnf.Lit, len(bits))}
				for k, bit := range bits {
					cube.Literals[k] = cnf.Lit(1 + l.Inputs[k]).NotIf(bit == '0')
				}
				return s.Solve(ctx, cube)
			})
		})
		if i := slices.IndexFunc(probes, func(p Probe) bool { return p.fault != nil }); i >= 0 {
			return l, fmt.Errorf("the sequential run cannot be forecast: %w", probes[i].fault)
		}
		// The probes that beat an interruption are the easy ones.
		if !slices.ContainsFunc(probes, func(p Probe) bool { return p.Status == "" }) {
			l.Probes = append(l.Probes, probes...)
		}
	}
	return l, nil
}

// step is a rung to come, with the forecast for each of its probes.
type step struct {
	depth, probes int
	seconds       float64
}

// next returns a step with no probes if the climb is over.
func (l Ladder) next() step {
	rungs := l.rungs()
	if len(rungs) == 0 || slices.ContainsFunc(l.Probes, func(p Probe) bool { return p.Status == solver.Sat }) {
		return step{}
	}
	top, curve, stride := rungs[0], forecast.Fit(rungs), 1
	switch {
	case stat.Mean(top.Seconds, nil) < quick:
		stride = max(1, top.Fixed/4)
	case top.Fixed > fineDepth:
		stride = max(1, min(int(1/curve.Slope), top.Fixed/8))
	}
	// A rung that was too high is approached by halves.
	for _, p := range l.Probes {
		if gap := top.Fixed - len(p.Bits); gap > 0 {
			stride = min(stride, gap/2)
		}
	}
	next := step{depth: top.Fixed - stride, seconds: curve.At(top.Fixed - min(stride, 2))}
	budget := max(curve.Whole(comparing).Value/forecastShare, leastBudget)
	probes := int(max(1, min(budget/probeShare/next.seconds, rungProbes)))
	if stride > 0 && next.depth >= 0 && (l.Spent()+float64(probes)*next.seconds <= budget || len(rungs) < fewestRungs) {
		next.probes = probes
	}
	return next
}

package aggregate

import (
	"cmp"
	"fmt"
	"math/bits"

	"github.com/lecast/lecast/internal/cube/forecast"
	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/schema"
)

// warnings gives the reasons to distrust a forecast, or a partitioning, gravest first.
func (o outlook) warnings(verdict miter.Verdict) []string {
	e := o.estimate
	switch {
	case verdict == miter.Different || e == nil || e.Cubes == 0:
		return nil // nobody will run the other cubes, or nothing is known of them
	case o.kind == schema.ByOutputs && e.LowerBound:
		return []string{"the forecast is only a lower bound: some group of outputs has no sample that finished"}
	case o.kind == schema.ByOutputs:
		return nil
	}

	var warnings []string
	warn := func(applies bool, format string, args ...any) {
		if applies {
			warnings = append(warnings, fmt.Sprintf(format, args...))
		}
	}
	used, total := units.Whole(int64(e.Cubes)), units.Tally(o.listing.Total)
	sampled := o.kind == schema.UniformSample || o.kind == schema.WeightedSample
	warn(e.LowerBound, "the forecast is only a lower bound: %s of its %s cubes timed out or failed, and the true cost may be far higher",
		units.Whole(int64(o.cut)), used)
	warn(o.kind == schema.StoppedRun, "the run stopped after %s of %s cubes, which are not a random sample, so the forecast is rough; "+
		"setting sample.budget draws one", used, total)
	warn(o.overtaken > 0, "the forecast rests on the sample's first %s cubes: the next has no result, though %s later ones do; "+
		"if that is because it is hard, the interval may miss the truth", used, units.Whole(int64(o.overtaken)))
	warn(sampled && e.Cubes < forecast.Trusted, "the sample is too small to trust: with %s of %s cubes the interval may miss the truth; "+
		"solve at least %d", used, total, min(forecast.Trusted, o.listing.Total))
	warn(sampled && o.listing.Precision > 0 && !o.precise, "the sample ended before it reached ±%s; raise sample.size or the time allowed",
		units.Percent(o.listing.Precision))

	spread := o.spread()
	warn(spread > 1 && sampled, "the sd of a cube's cost is above the mean (%.1f times): a few cubes hold much of the work, "+
		"and the interval may miss the truth", spread)
	warn(spread > 1 && !sampled, "the sd of a cube's cost is above the mean (%.1f times): a few cubes hold much of the work", spread)
	warn(sampled && o.skewed && spread <= 1 && e.Cubes >= forecast.Trusted,
		"the costs are skewed in a way that the weights do not show, so the interval may miss the truth; solve a larger sample")
	warn(o.listing.Total > 2 && o.listing.Heaviest > 0.5, "one cube holds %s of the input words: it may cost as much as the whole problem, "+
		"and more cores will not speed it up%s", units.Percent(o.listing.Heaviest), o.missedHeaviest())
	warn(sampled && o.listing.Unlocated > 0.1, "%s of the input words lie in cubes too light and too many to weigh, "+
		"so the interval may miss the truth; use fewer gates", units.Percent(o.listing.Unlocated))
	return warnings
}

// spread returns the larger of the two measures' sd over mean.
func (o outlook) spread() (spread float64) {
	for _, cost := range []*schema.Cost{&o.estimate.Seconds, o.estimate.Conflicts} {
		if cost != nil && cost.Mean > 0 {
			spread = max(spread, cost.SD/cost.Mean)
		}
	}
	return spread
}

// missedHeaviest ends the warning about a cube with most of the words.
func (o outlook) missedHeaviest() string {
	for _, weight := range o.weights {
		if weight > 0.5 {
			return ""
		}
	}
	return "; it was not solved, so the interval may miss the truth"
}

// advice is for a run that has neither a verdict nor an interval: it says what was tried, and what to try next.
func (e evidence) advice(s schema.Summary) []string {
	if s.Verdict != miter.Undecided || s.Cubes.Total == 0 || s.Cubes.Failed > 0 || s.Estimate != nil && !s.Estimate.LowerBound {
		return nil
	}
	var spent float64
	for _, result := range e.results {
		spent += result.Seconds
	}
	const finer = 256
	next := "allow more time"
	if e.problem.Cubes <= 1<<partition.MaxSelectors/finer && len(e.survey.Groups) == 0 {
		next += fmt.Sprintf(", or try smaller cubes: --set partition.kind=inputs --set partition.cubes=%d", int64(finer)<<bits.Len64(uint64(e.problem.Cubes-1)))
	}
	if len(e.results) == 0 && s.Estimate != nil {
		return []string{fmt.Sprintf("%s finished %s of the groups of outputs; for an interval, %s", cmp.Or(s.Solver, "no solver"), units.Plural(s.Estimate.Cubes, "cube"), next)}
	}
	if len(e.results) == 0 {
		return []string{"the run ended before its first cube gave a result, so there is no forecast; " + next}
	}
	return []string{fmt.Sprintf("%s had %s of CPU on %s (%s), and finished %s; for an interval, %s",
		s.Solver, units.Duration(spent), units.Plural(len(e.results), "cube"), s.Partitioning, units.Tally(s.Cubes.Solved), next)}
}

package aggregate

import (
	"cmp"
	"runtime"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/cube/forecast"
	"github.com/lecast/lecast/internal/cube/survey"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/schema"
)

// isStep reports whether the reduced miter is an inductive step, whose pairs are no outputs of the circuits.
func (e evidence) isStep() bool { return e.reduction.Sequence != nil && e.reduction.Sequence.Step }

// here is the number of this machine's cores.
func here() int { return runtime.GOMAXPROCS(0) }

func spanOf(t forecast.Total, isLowerBound bool) schema.Span {
	return schema.Span{Total: t.Value, Low: t.Low, High: t.High, LowerBound: isLowerBound}
}

func scheduleOf(t forecast.Total) forecast.Schedule {
	if t.Mean == 0 {
		return nil
	}
	return forecast.Schedule{{Seconds: t.Mean, Cubes: max(1, t.Value/t.Mean)}}
}

// byOutputs sums the forecasts of the survey's groups. Its interval adds their ends, which is wider than need be.
func (s Stage) byOutputs(groups []survey.Group) outlook {
	o := outlook{basis: basis{kind: schema.ByOutputs}}
	e := &schema.Estimate{Basis: schema.ByOutputs, Confidence: s.Confidence, Exact: true}
	var costliest forecast.Total
	for _, g := range groups {
		t, isLowerBound := g.Forecast(s.Confidence)
		e.Seconds.Total, e.Seconds.Low, e.Seconds.High = e.Seconds.Total+t.Value, e.Seconds.Low+t.Low, e.Seconds.High+t.High
		e.Exact, e.LowerBound, e.Cubes = e.Exact && g.Proved(), e.LowerBound || isLowerBound, e.Cubes+len(g.Probes)
		for _, p := range g.Probes {
			e.Longest = max(e.Longest, p.Seconds)
		}
		if o.schedule = append(o.schedule, scheduleOf(t)...); t.Value > costliest.Value {
			costliest = t
		}
	}
	if e.Seconds.Mean, e.Seconds.SD = costliest.Mean, costliest.SD; e.Cubes > 0 {
		o.estimate = s.withWalls(e, o.schedule)
	}
	return o
}

// beats reports whether a forecast by outputs is the one to give, in the place of the cubes'.
func (o outlook) beats(cubes *schema.Estimate) bool {
	const gain = 2 // as the planner asks
	switch e := o.estimate; {
	case e == nil || cubes == nil:
		return e != nil
	case cubes.Exact || e.LowerBound:
		return false
	default:
		return e.Exact || cubes.LowerBound || gain*e.Seconds.Total < cubes.Seconds.Total
	}
}

// groups forecasts the outputs that are still open. With no survey, they are one group, which costs what the cubes do.
func (s Stage) groups(e evidence, summary schema.Summary, outputs []schema.OutputStatus) []schema.OutputGroup {
	groups := []schema.OutputGroup{}
	add := func(g schema.OutputGroup) {
		g.Outputs = slices.DeleteFunc(slices.Clone(g.Outputs), func(i int) bool { return outputs[i].Status != miter.Open })
		for _, i := range g.Outputs {
			row := &outputs[i]
			row.Group, row.Seconds, row.Low, row.High, row.LowerBound = new(int32(g.Group)), &g.Seconds.Total, &g.Seconds.Low, &g.Seconds.High, &g.Seconds.LowerBound
		}
		if g.Names = outputNames(e.parsed.Outputs, g.Outputs); len(g.Outputs) > 0 {
			groups = append(groups, g)
		}
	}
	whole := summary.Estimate
	switch {
	case whole == nil || summary.Cubes.Total == 0 || e.foundByCubes():
	case len(e.survey.Groups) < 2 || e.isStep():
		span := schema.Span{Total: whole.Seconds.Total, Low: whole.Seconds.Low, High: whole.Seconds.High, LowerBound: whole.LowerBound}
		add(schema.OutputGroup{Outputs: schema.Whole(e.parsed.Named).Numbers, Solver: summary.Solver, Seconds: span, Wall: whole.Here.Seconds})
	default:
		for i, g := range e.survey.Groups {
			if t, isLowerBound := g.Forecast(s.Confidence); len(g.Probes) > 0 {
				add(schema.OutputGroup{Group: i, Outputs: e.numbersOf(g), Solver: g.Solver, Seconds: spanOf(t, isLowerBound), Wall: scheduleOf(t).Wall(here())})
			}
		}
	}
	slices.SortStableFunc(groups, func(a, b schema.OutputGroup) int { return cmp.Compare(a.Seconds.Total, b.Seconds.Total) })
	return groups
}

// foundByCubes reports whether solve has stopped at a counterexample, so that its costs forecast nothing.
func (e evidence) foundByCubes() bool {
	_, word := e.survey.Counterexample()
	return word != nil || slices.ContainsFunc(e.results, func(r schema.Result) bool { return r.Status == solver.Sat }) ||
		slices.ContainsFunc(e.children, func(c schema.Child) bool { return c.Status == solver.Sat })
}

// sequential returns nil unless solve has probed the whole miter.
func (s Stage) sequential(ladder survey.Ladder) *schema.Sequential {
	if len(ladder.Probes) == 0 {
		return nil
	}
	t, fixed, isLowerBound := ladder.Forecast(s.Confidence)
	return &schema.Sequential{Span: spanOf(t, isLowerBound), Solver: ladder.Solver, Fixed: fixed, Spent: ladder.Spent()}
}

// surveyors names the solvers that the groups' forecasts rest on.
func (e evidence) surveyors() string {
	var names []string
	for _, g := range e.survey.Groups {
		if g.Solver != "" && !slices.Contains(names, g.Solver) {
			names = append(names, g.Solver)
		}
	}
	return strings.Join(names, " and ")
}

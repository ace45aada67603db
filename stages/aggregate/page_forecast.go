package aggregate

import (
	"fmt"

	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/report"
	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/schema"
)

// measure is one of an estimate's costs, with the way to write it.
type measure struct {
	name   string
	cost   schema.Cost
	format func(float64) string
}

func forecastSection(e schema.Estimate, cubes int64) report.Section {
	measures := []measure{{"CPU time", e.Seconds, units.Duration}}
	if e.Conflicts != nil {
		measures = append(measures, measure{"Conflicts", *e.Conflicts, units.Count})
	}
	section := report.Section{Title: "Forecast", Lead: forecastLead(e, cubes),
		Note: "This is the cost of this partitioning. One sequential run can cost far less, or far more."}
	if e.Exact {
		section.Title = "Cost"
	}
	if e.Sequential != nil {
		section.Note = ""
	}
	var bound, beyond string
	if e.LowerBound {
		bound, beyond = "≥\u00a0", ", or more"
	}
	for _, m := range measures {
		fact := report.Fact{Name: m.name, Value: bound + m.format(m.cost.Total)}
		if m.cost.Low < m.cost.High {
			fact.Remark = m.format(m.cost.Low) + " to " + m.format(m.cost.High) + beyond
		}
		section.Headlines = append(section.Headlines, fact)
	}
	for i, wall := range e.Walls() {
		fact := report.Fact{Name: "Wall time, " + units.Plural(wall.Cores, "core"), Value: bound + units.Duration(wall.Seconds)}
		if i == 0 {
			fact.Remark = "this machine"
		}
		section.Headlines = append(section.Headlines, fact)
	}
	if e.Cubes > 1 && e.Basis != schema.ByOutputs {
		section.Tables = spreadTables(e, measures)
	}
	return section
}

func forecastLead(e schema.Estimate, cubes int64) string {
	used, total := units.Whole(int64(e.Cubes)), units.Count(float64(cubes))
	switch {
	case e.Exact:
		return "Every cube was solved, so the totals are measured. The wall times are simulated."
	case e.Basis == schema.ByOutputs:
		return fmt.Sprintf("The sum over the groups of outputs, each split into cubes of its own, from %s of those cubes.", used)
	case e.LowerBound:
		return fmt.Sprintf("A lower bound on the cost of all cubes, from %s of %s. Not all of those were finished.", used, total)
	case e.Basis == schema.StoppedRun:
		return fmt.Sprintf("A rough range for the cost of all %s cubes, from the first %s.", total, used)
	}
	return fmt.Sprintf("The cost of all %s cubes, from a %s sample of %s, with %s intervals.", total, e.Basis, used, units.Percent(e.Confidence))
}

// spreadTables give a cube's mean and sd, and what Chebyshev's inequality makes of them.
func spreadTables(e schema.Estimate, measures []measure) []report.Table {
	table := func(title string) report.Table {
		t := report.Table{Head: []string{title}}
		for _, m := range measures {
			t.Head = append(t.Head, m.name)
		}
		return t
	}
	add := func(t *report.Table, name string, cell func(measure) string) {
		row := []string{name}
		for _, m := range measures {
			row = append(row, cell(m))
		}
		t.Add(row...)
	}
	cube, bound := table("One cube"), table("Chebyshev's bound, at "+units.Percent(e.Confidence))
	add(&cube, "Mean", func(m measure) string { return m.format(m.cost.Mean) })
	add(&cube, "Standard deviation", func(m measure) string { return m.format(m.cost.SD) })
	if e.Exact {
		return []report.Table{cube}
	}
	add(&bound, "Error of the mean of "+units.Whole(int64(e.Cubes))+" uniform draws", func(m measure) string {
		return "±" + units.Percent(m.cost.Chebyshev.Error)
	})
	add(&bound, "Draws needed for ±"+units.Percent(e.Seconds.Chebyshev.TargetError), func(m measure) string {
		return units.Count(m.cost.Chebyshev.SampleSize)
	})
	return []report.Table{cube, bound}
}

// groupSections has one section, unless the open outputs are all alike.
func groupSections(s schema.Summary) []report.Section {
	if len(s.Groups) == 0 || len(s.Groups) == 1 && s.Counterexample == nil {
		return nil
	}
	table := report.Table{Head: []string{"Outputs", "Count", "Wall time", "CPU time", "Interval"}, IsWide: true}
	for _, g := range s.Groups {
		bound, interval := "", units.Duration(g.Seconds.Low)+" to "+units.Duration(g.Seconds.High)
		if g.Seconds.LowerBound {
			bound, interval = "≥\u00a0", "none"
		}
		table.Add(g.Names, units.Whole(int64(len(g.Outputs))), bound+units.Duration(g.Wall), bound+units.Duration(g.Seconds.Total), interval)
	}
	lead := fmt.Sprintf("%s proved. Each row is the cost of proving some of the others, with the wall time on this machine.", scan.Count(s.Outputs.Proved, "output is", "outputs are"))
	return []report.Section{{Title: "Open outputs", Lead: lead, Tables: []report.Table{table}}}
}

// sequentialSections has one section, if there is such a forecast.
func sequentialSections(e schema.Estimate) []report.Section {
	s := e.Sequential
	if s == nil {
		return nil
	}
	section := report.Section{Title: "One sequential run", Note: "It uses one core, and has no part in the cost above."}
	section.Lead = fmt.Sprintf("%s on the whole miter, extrapolated from cubes that fix %s or more.", s.Solver, units.Plural(s.Fixed, "input"))
	cost := report.Fact{Name: "CPU time", Value: units.Duration(s.Total), Remark: units.Duration(s.Low) + " to " + units.Duration(s.High)}
	switch {
	case s.LowerBound:
		section.Lead, cost.Value, cost.Remark = s.Solver+" on the whole miter. Too few cubes finished for a forecast.", "≥\u00a0"+cost.Value, ""
	case s.Fixed == 0:
		section.Lead, cost.Remark = s.Solver+" on the whole miter, which was short enough to time.", ""
	}
	section.Headlines = []report.Fact{cost, {Name: "Spent on this forecast", Value: units.Duration(s.Spent)}}
	return []report.Section{section}
}

package aggregate

import (
	"fmt"
	"strings"

	"github.com/lecast/lecast/internal/report"
	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

func (s Stage) writeReport(job stages.Job, e evidence, summary schema.Summary, o outlook) error {
	page := report.Page{Verdict: summary.Verdict, Reason: summary.Reason, Warnings: summary.Warnings, Facts: pageFacts(e, summary)}
	page.Version, page.Assumptions = summary.Version, summary.Assumptions
	if c := summary.Checked; c != nil && c.Right == nil {
		page.Files = []report.Fact{fileFact("Miter", c.Left)}
	} else if c != nil {
		page.Files = []report.Fact{fileFact("Left", c.Left), fileFact("Right", *c.Right)}
	}
	if c := summary.Counterexample; c != nil && c.Trace != nil {
		page.Sections = append(page.Sections, traceSection(*c.Trace))
	} else if c != nil {
		page.Sections = append(page.Sections, counterexampleSection(*summary.Counterexample))
	} else if summary.Estimate != nil && summary.Cubes.Total > 0 {
		page.Sections = append(page.Sections, forecastSection(*summary.Estimate, summary.Cubes.Total))
		var err error
		if page.Figures, err = o.costFigures(s.Cores); err != nil {
			return err
		}
	}
	if summary.Counterexample == nil {
		balance, err := balanceFigures(job.In, e.problem)
		if err != nil {
			return err
		}
		page.Figures = append(page.Figures, balance...)
	}
	return atomicfile.Write(schema.ReportHTML.In(job.Out), page.Write)
}

func fileFact(side string, file schema.CheckedFile) report.Fact {
	return report.Fact{Name: side, Value: file.Path, Remark: "SHA-256 " + string(file.SHA256)}
}

func pageFacts(e evidence, summary schema.Summary) []report.Fact {
	whole := func(n int) string { return units.Whole(int64(n)) }
	gates := func(c schema.Circuit) string { return whole(int(c.Graph.End() - c.Graph.FirstGate())) }
	facts := []report.Fact{
		{Name: "Inputs", Value: whole(len(e.parsed.Inputs))},
		{Name: "Outputs proved", Value: whole(summary.Outputs.Proved) + " of " + whole(len(e.outputs))},
		{Name: "Gates", Value: gates(e.parsed), Remark: gates(e.problem.Circuit) + " after reduce"},
	}
	if summary.Cubes.Total == 0 {
		return facts
	}
	cubes := report.Fact{Name: "Cubes solved", Value: units.Whole(summary.Cubes.Solved) + " of " + units.Whole(summary.Cubes.Total)}
	if c := summary.Cubes; c.TimedOut+c.Failed > 0 {
		cubes.Remark = fmt.Sprintf("%s timed out, %s failed", units.Whole(c.TimedOut), units.Whole(c.Failed))
	}
	facts = append(facts, report.Fact{Name: "Partitioning", Value: summary.Partitioning}, cubes)
	if summary.Solver != "" {
		facts = append(facts, report.Fact{Name: "Solver", Value: summary.Solver})
	}
	return facts
}

func differenceTable(differences []schema.Difference) report.Table {
	table := report.Table{Head: []string{"Output", "Left", "Right"}}
	for _, d := range differences {
		table.Add(d.Name, d.LeftValue, d.RightValue)
	}
	return table
}

func traceSection(run schema.Run) report.Section {
	steps, starts := report.Table{Head: []string{"Step", "Inputs that change"}}, report.Table{Head: []string{"Side", "Register", "Start"}}
	for k, step := range run.Steps {
		steps.Add(step.Label(k), strings.Join(run.Changes(k), ", "))
	}
	section := report.Section{Title: "Trace", Lead: "In the last of these steps, these outputs differ.", Tables: []report.Table{differenceTable(run.Differences), steps}}
	for k, signals := range [][]schema.Signal{run.Left, run.Right} {
		for _, signal := range signals {
			starts.Add([]string{"left", "right"}[k], signal.Name, signal.Value)
		}
	}
	if len(run.Left)+len(run.Right) > 0 {
		section.Tables = append(section.Tables, starts)
	}
	return section
}

func counterexampleSection(c schema.Counterexample) report.Section {
	inputs, outputs := report.Table{Head: []string{"Input", "Value"}}, differenceTable(c.Differences)
	for _, signal := range c.Signals {
		inputs.Add(signal.Name, signal.Value)
	}
	section := report.Section{Title: "Counterexample", Lead: "On these inputs, these outputs differ.", Tables: []report.Table{inputs, outputs}}
	if c.ThroughLatches {
		section.Note = "The word sets latches, to a state that may be unreachable."
	}
	return section
}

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
	for _, wall := range e.Wall {
		name := "Wall time, " + units.Whole(int64(wall.Cores)) + " cores"
		if wall.Cores == 1 {
			name = "Wall time, 1 core"
		}
		section.Headlines = append(section.Headlines, report.Fact{Name: name, Value: bound + units.Duration(wall.Seconds)})
	}
	if e.Cubes > 1 {
		section.Tables = spreadTables(e, measures)
	}
	return section
}

func forecastLead(e schema.Estimate, cubes int64) string {
	used, total := units.Whole(int64(e.Cubes)), units.Whole(cubes)
	switch {
	case e.Exact:
		return "Every cube was solved, so the totals are measured. The wall times are simulated."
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
	add(&bound, "Error of the mean of "+units.Whole(int64(e.Cubes))+" uniform draws", func(m measure) string {
		return "±" + units.Percent(m.cost.Chebyshev.Error)
	})
	add(&bound, "Draws needed for ±"+units.Percent(e.Seconds.Chebyshev.TargetError), func(m measure) string {
		return units.Count(m.cost.Chebyshev.SampleSize)
	})
	return []report.Table{cube, bound}
}

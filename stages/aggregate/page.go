package aggregate

import (
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/report"
	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

func (s Stage) writeReport(job stages.Job, e evidence, summary schema.Summary, o outlook, why explanation) (err error) {
	page := report.Page{Verdict: summary.Verdict, Reason: summary.Reason, Warnings: summary.Warnings, Facts: pageFacts(e, summary)}
	page.Version, page.Assumptions = summary.Version, summary.Assumptions
	if c := summary.Checked; c != nil && c.Right == nil {
		page.Files = []report.Fact{fileFact("Miter", c.Left)}
	} else if c != nil {
		page.Files = []report.Fact{fileFact("Left", c.Left), fileFact("Right", *c.Right)}
	}
	if c := summary.Checked; c != nil {
		for _, file := range c.Others {
			page.Others = append(page.Others, fileFact("", file))
		}
	}
	if summary.Verdict == miter.Equivalent {
		page.Trust = trust(summary)
	}
	if summary.Counterexample != nil {
		page.Sections = append(why.sections(summary), groupSections(summary)...)
		return atomicfile.Write(schema.ReportHTML.In(job.Out), page.Write)
	}
	if estimate := summary.Estimate; estimate != nil && summary.Cubes.Total > 0 {
		if summary.Verdict == miter.Undecided && !estimate.Exact {
			page.Heading, page.Reason = estimate.Headline(), "that is the forecast for a proof. So far it is undecided: "+summary.Reason
		}
		page.Sections = slices.Concat([]report.Section{forecastSection(*estimate, summary.Cubes.Total)}, groupSections(summary), sequentialSections(*estimate))
		if page.Figures, err = o.costFigures(append([]int{here()}, s.Cores...)); err != nil {
			return err
		}
	}
	balance, err := balanceFigures(job.In, e.problem)
	if page.Figures = append(page.Figures, balance...); err != nil {
		return err
	}
	return atomicfile.Write(schema.ReportHTML.In(job.Out), page.Write)
}

func trust(summary schema.Summary) *report.Trust {
	t := &report.Trust{Title: "Not certified", Lead: "Run with --certify for a proof that others can check.", Trusted: summary.Trusted}
	if c := summary.Certificate; c != nil {
		t.Title, t.Lead = "Certified", fmt.Sprintf("%s refutes %s in %s steps, and has passed the checker. It shows %s.", schema.ProofLRAT, schema.ProofCNF, units.Whole(c.Steps), c.Shows)
	}
	return t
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
	if o := summary.Outputs; o.Different > 0 {
		facts = slices.Insert(facts, 1, report.Fact{Name: "Outputs that differ", Value: whole(o.Different), Remark: whole(o.Open) + " still open"})
		facts[3].Remark = ""
	}
	if summary.Cubes.Total == 0 || summary.Partitioning == string(schema.ByOutputs) {
		return facts
	}
	cubes := report.Fact{Name: "Cubes solved", Value: units.Whole(summary.Cubes.Solved) + " of " + units.Count(float64(summary.Cubes.Total))}
	if c := summary.Cubes; c.TimedOut+c.Failed > 0 {
		cubes.Remark = fmt.Sprintf("%s timed out, %s failed", units.Whole(c.TimedOut), units.Whole(c.Failed))
	}
	facts = append(facts, report.Fact{Name: "Partitioning", Value: summary.Partitioning}, cubes)
	if summary.Solver != "" {
		facts = append(facts, report.Fact{Name: "Solver", Value: summary.Solver})
	}
	return facts
}

package aggregate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/design/pattern"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/report"
	"github.com/lecast/lecast/internal/report/diagnosis"
	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/schema"
)

// sections has the trace if there is one, and then each cause.
func (x explanation) sections(summary schema.Summary) (sections []report.Section) {
	example := summary.Counterexample
	if example.Trace != nil && example.Causes[0].Trace == nil {
		sections = append(sections, traceSection("Trace", *example.Trace))
	}
	for i, cause := range example.Causes {
		title := cause.Names
		if len(example.Causes) > 1 {
			title = fmt.Sprintf("Cause %d of %d: %s", i+1, len(example.Causes), cause.Names)
		}
		if cause.Trace != nil && len(example.Causes) == 1 {
			title = "Trace"
		}
		if cause.Trace != nil {
			sections = append(sections, traceSection(title, *cause.Trace))
			continue
		}
		section := causeSection(title, cause)
		if section.Cone = x.drawCone(x.found[i]); example.ThroughLatches {
			section.Note += " The word sets latches, to a state that may be unreachable."
		}
		sections = append(sections, section)
	}
	next := fmt.Sprintf("Beside this page, %s has the waveforms, and %s shows the difference in a Verilog simulator.", schema.Waveform.Name, schema.Testbench.Name)
	if open := summary.Outputs.Open; open > 0 && !summary.All {
		next += fmt.Sprintf(" There may be other bugs, with %s still open: --all decides each.", units.Plural(open, "output"))
	}
	return append(sections, report.Section{Title: "What next", Lead: next})
}

// drawCone shows the first of a cause's outputs that differs on its word, if that is small.
func (x explanation) drawCone(c diagnosis.Cause) *report.Cone {
	var suspects []aig.Node
	for _, s := range c.Suspects {
		suspects = append(suspects, s.Node)
	}
	namers := map[miter.Side]func(aig.Node) string{}
	nameOf := func(side miter.Side, n aig.Node) string {
		if namers[side] == nil {
			namers[side] = diagnosis.Namer(x.Named, side)
		}
		return namers[side](n)
	}
	for _, d := range x.Replay(c.Word) {
		if slices.Contains(c.Outputs, d.Output) {
			return report.DrawCone(x.Named, d.Output, c.Word, suspects, nameOf)
		}
	}
	return nil
}

func valueTable(values []schema.BusValues) report.Table {
	table := report.Table{Head: []string{"Output", "Left", "Right"}}
	for _, v := range values {
		table.Add(v.Name, v.Left, v.Right)
	}
	return table
}

func causeSection(title string, c schema.Cause) report.Section {
	section := report.Section{Title: title, Lead: "On these inputs, these outputs differ."}
	inputs, suspects := report.Table{Head: []string{"Input", "Value"}}, report.Table{Head: []string{"Suspect", "Side", "Node"}}
	for _, signal := range c.Inputs {
		inputs.Add(signal.Name, signal.Value)
	}
	for _, s := range c.Suspects {
		suspects.Add(s.String(), string(s.Side), fmt.Sprint(s.Node))
	}
	if len(c.Inputs) == 0 {
		section.Lead = "These outputs differ whatever the inputs are."
	} else if section.Tables = append(section.Tables, inputs); c.Idle > 0 {
		section.Lead += fmt.Sprintf(" They do so whatever the other %s.", scan.Count(c.Idle, "input bit is", "input bits are"))
	}
	if section.Tables = append(section.Tables, valueTable(c.Values)); len(c.Partings) > 0 {
		section.Lead += fmt.Sprintf(" Of the nets that both files name, the first to differ: %s.", pattern.Sum(c.Partings))
	}
	switch tried := units.Plural(c.Failing, "failing word"); {
	case len(c.Suspects) > 0:
		section.Tables, section.Note = append(section.Tables, suspects), fmt.Sprintf("Inverting any one suspect repairs each of the %s tried. The likeliest is first.", tried)
	case c.Failing > 0:
		section.Note = fmt.Sprintf("No one gate was found whose inversion repairs each of the %s tried.", tried)
	}
	return section
}

func traceSection(title string, run schema.Run) report.Section {
	steps, starts := report.Table{Head: []string{"Step", "Inputs that change"}}, report.Table{Head: []string{"Side", "Register", "Start"}}
	for k, step := range run.Steps {
		steps.Add(step.Label(k), strings.Join(run.Changes(k), ", "))
	}
	section := report.Section{Title: title, Lead: "In the last of these steps, these outputs differ.", Tables: []report.Table{valueTable(run.Values), steps}}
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

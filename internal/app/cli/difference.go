package cli

import (
	"fmt"
	"strings"

	"github.com/lecast/lecast/internal/design/pattern"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/schema"
)

// addWrapped puts several items on a line.
func (p *page) addWrapped(label string, items []string) {
	const width = 56
	var row []string
	for i, item := range items {
		if row = append(row, item); len(strings.Join(row, "  ")) > width || i == len(items)-1 {
			p.add(label, strings.Join(row, "  "))
			row = nil
		}
	}
}

func spell(signals []schema.Signal) (items []string) {
	for _, signal := range signals {
		items = append(items, signal.Name+" = "+signal.Value)
	}
	return items
}

// addValues leaves a long list to summary.json.
func (p *page) addValues(values []schema.BusValues) {
	const most = 12
	for _, v := range values[:min(most, len(values))] {
		p.add("outputs", fmt.Sprintf("%s: left = %s, right = %s", v.Name, v.Left, v.Right))
	}
	if len(values) > most {
		p.add("outputs", fmt.Sprintf("and %d more", len(values)-most))
	}
}

func (p *page) addDifference(s schema.Summary, dir schema.Dir) {
	example, counts := s.Counterexample, s.Outputs
	if example.Trace != nil && example.Causes[0].Trace == nil {
		p.addTrace(*example.Trace)
	}
	for i, cause := range example.Causes {
		if len(example.Causes) > 1 || example.Trace != nil && cause.Trace == nil {
			p.add(fmt.Sprint("cause ", i+1), fmt.Sprintf("%s (%s)", cause.Names, units.Plural(len(cause.Outputs), "output")))
		}
		if cause.Trace != nil {
			p.addTrace(*cause.Trace)
		} else if example.Trace == nil || len(example.Causes) > 1 {
			p.addWord(cause)
		}
		p.addSuspects(cause)
	}
	if longest := 256; example.Trace == nil && len(example.Causes) == 1 && example.Causes[0].Idle == 0 && len(example.Inputs) <= longest {
		p.add("word", example.Inputs)
	}
	if example.ThroughLatches && example.Trace == nil {
		p.add("caution", "the latches were cut, and no trace was found, so this state may be unreachable")
	}
	line := fmt.Sprintf("%d different, %d proved, %d still open", counts.Different, counts.Proved, counts.Open)
	if counts.Open > 0 && !s.All {
		line += "; --all decides each"
	}
	p.add("in all", line)
	p.add("replay", schema.Waveform.In(dir)+", "+schema.Testbench.In(dir))
}

func (p *page) addWord(c schema.Cause) {
	const most = 64
	items := spell(c.Inputs[:min(most, len(c.Inputs))])
	if len(c.Inputs) > most {
		items = append(items, fmt.Sprintf("and %d more in summary.json", len(c.Inputs)-most))
	}
	if c.Idle > 0 {
		items = append(items, fmt.Sprintf("(%s)", scan.Count(c.Idle, "other bit does not matter", "other bits do not matter")))
	}
	p.addWrapped("inputs", items)
	p.addValues(c.Values)
}

func (p *page) addSuspects(c schema.Cause) {
	const most = 5
	if len(c.Partings) > 0 {
		p.add("parts at", pattern.Sum(c.Partings))
	}
	var names []string
	for rest := c.Suspects[:min(most, len(c.Suspects))]; len(rest) > 0; {
		// Gates with no name of their own share a line.
		first, nodes := rest[0], []string(nil)
		for len(rest) > 0 && (nodes == nil || first.Inside && rest[0].Inside && rest[0].Name == first.Name) {
			nodes, rest = append(nodes, fmt.Sprint(rest[0].Node)), rest[1:]
		}
		if names = append(names, first.String()); len(nodes) > 1 {
			names[len(names)-1] = fmt.Sprintf("gates %s in the logic of %s", strings.Join(nodes, ", "), first.Name)
		}
	}
	switch tried := units.Plural(c.Failing, "failing word"); {
	case len(names) > 0 && c.Suspects[0].Side == miter.Left:
		p.add("suspects", fmt.Sprintf("no one gate of the right repairs %s; in the left, inverting any one of these does:\n%s", tried, strings.Join(names, "\n")))
	case len(names) > 0:
		p.add("suspects", fmt.Sprintf("in the %s, inverting any one of these repairs %s:\n%s", c.Suspects[0].Side, tried, strings.Join(names, "\n")))
	case c.Failing > 0:
		p.add("suspects", "none: inverting one gate does not repair all of "+tried)
	}
}

// addTrace shows the inputs that change in each step, and leaves a long trace to summary.json.
func (p *page) addTrace(run schema.Run) {
	const most = 32
	for k, signals := range [][]schema.Signal{run.Left, run.Right} {
		if side := []string{"left", "right"}[k]; len(signals) > most {
			p.add("start", fmt.Sprintf("the %s's unknown registers as in summary.json", side))
		} else if len(signals) > 0 {
			p.addWrapped("start", append([]string{side + ":"}, spell(signals)...))
		}
	}
	for k, step := range run.Steps {
		switch changes := run.Changes(k); {
		case k == len(run.Steps)-1:
			p.addWrapped(step.Label(k), spell(step.Signals))
		case k < most && len(changes) == 0:
			p.add(step.Label(k), "the same")
		case k < most:
			p.addWrapped(step.Label(k), changes)
		case k == most:
			p.add("…", "summary.json has every step")
		}
	}
	p.addValues(run.Values)
}

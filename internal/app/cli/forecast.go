package cli

import (
	"fmt"
	"strings"

	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/schema"
)

func (p *page) addCubes(s schema.Summary) {
	line := fmt.Sprintf("%s of %s solved (%s)", units.Tally(s.Cubes.Solved), units.Tally(s.Cubes.Total), strings.TrimSuffix(s.Partitioning+", "+s.Solver, ", "))
	if s.Cubes.TimedOut > 0 {
		line += fmt.Sprintf(", %d timed out", s.Cubes.TimedOut)
	}
	if s.Cubes.Failed > 0 {
		line += fmt.Sprintf(", %d failed", s.Cubes.Failed)
	}
	p.add("cubes", line)
}

// addEstimate starts a forecast with the wait on this machine.
func (p *page) addEstimate(e schema.Estimate) {
	label, about, lead, walls := "forecast", "", e.Headline()+" here: ", e.Walls()[1:]
	switch {
	case e.Exact:
		label, lead, walls = "total", "", e.Walls()
	case e.LowerBound:
		about = "at least "
	}
	spread := units.Percent(e.Confidence) + " interval"
	if e.Basis == schema.StoppedRun {
		spread = "rough range" // its cubes are no random sample, so it has no confidence
	}
	add := func(lead string, cost schema.Cost, format func(float64) string, unit string) {
		line := lead + about + format(cost.Total) + " " + unit
		if !e.Exact && !e.LowerBound {
			line += fmt.Sprintf(" (%s: %s to %s)", spread, format(cost.Low), format(cost.High))
		}
		p.add(label, line)
	}
	add(lead, e.Seconds, units.Duration, "of CPU")
	cube := fmt.Sprintf("%s, sd %s", units.Duration(e.Seconds.Mean), units.Duration(e.Seconds.SD))
	if c := e.Conflicts; c != nil {
		add("", *c, units.Count, "conflicts")
		cube += fmt.Sprintf("; %s conflicts, sd %s", units.Count(c.Mean), units.Count(c.SD))
	}
	if e.Cubes > 1 && e.Basis != schema.ByOutputs {
		p.add("a cube", cube)
	}
	var times []string
	for _, wall := range walls {
		times = append(times, fmt.Sprintf("%s%s on %s", about, units.Duration(wall.Seconds), units.Plural(wall.Cores, "core")))
	}
	if len(times) > 0 {
		p.add("wall time", strings.Join(times, ", "))
	}
	if e.Sequential != nil {
		p.addSequential(*e.Sequential, e.Confidence)
	}
}

func (p *page) addSequential(s schema.Sequential, confidence float64) {
	line := fmt.Sprintf("%s for %s in one piece, on one core", units.Duration(s.Total), s.Solver)
	switch {
	case s.LowerBound:
		line = "at least " + line
	case s.Fixed > 0:
		line = fmt.Sprintf("about %s (%s interval: %s to %s)", line, units.Percent(confidence), units.Duration(s.Low), units.Duration(s.High))
	}
	p.add("one run", line)
}

// addGroups gives the wait for each group of open outputs, unless that is the forecast itself.
func (p *page) addGroups(s schema.Summary) {
	const most = 12
	if len(s.Groups) == 1 && s.Counterexample == nil {
		return
	}
	for i, g := range s.Groups {
		about := "about"
		if g.Seconds.LowerBound {
			about = "at least"
		}
		if i < most-1 || i == len(s.Groups)-1 {
			p.add("open", fmt.Sprintf("%s %s for %s: %s", about, units.Duration(g.Wall), units.Plural(len(g.Outputs), "output"), g.Names))
		} else if i == most-1 {
			p.add("open", "…")
		}
	}
}

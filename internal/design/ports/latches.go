package ports

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/logic/miter"
)

// label refers to a port in a message: by its name, or else by its position.
func label(name string, position int) string {
	if name == "" {
		return strconv.Itoa(position)
	}
	return scan.Quote(name)
}

// compareLatches refuses matched latches that do not start alike and load at
// the same moments, since equal next states would then prove nothing.
func (g *gluing) compareLatches() error {
	left, right, partner := g.left, g.right, g.latches
	if len(partner) == 0 {
		return nil
	}
	g.notices = append(g.notices, fmt.Sprintf("%s matched and cut: states become inputs and next states outputs, so a difference may be in an unreachable state",
		scan.Count(len(partner), "latch is", "latches are")))
	implicit := left.hasNoClock() && right.hasOneClock() || right.hasNoClock() && left.hasOneClock()
	if implicit {
		g.assume(miter.Constraint.Assume("only one file gives its latches a clock; each step of the other is taken to be an edge of that clock"))
	}
	startAssumed := false
	for i, l := range left.Latches {
		r := right.Latches[partner[i]]
		startAssumed = startAssumed || !l.Reset.Known() || !r.Reset.Known()
		leftName, rightName := label(l.Name, i), label(r.Name, partner[i])
		if l.Reset != r.Reset && l.Reset != netlist.ResetUnstated && r.Reset != netlist.ResetUnstated {
			return fmt.Errorf("latch %s of %s resets to %v, but its match %s of %s to %v; give both the same reset value",
				leftName, left.Path, l.Reset, rightName, right.Path, r.Reset)
		}
		if !implicit && (l.Trigger != r.Trigger || l.Clock != r.Clock.Through(g.image)) {
			return fmt.Errorf("latch %s of %s loads %s, but its match %s of %s %s; give both the same clock",
				leftName, left.Path, left.timing(l), rightName, right.Path, right.timing(r))
		}
	}
	if startAssumed {
		g.assume(miter.Start.Assume("matched latches with no reset value are taken to start equal"))
	}
	return nil
}

// ignoreClosedLatches compares what a transparent latch would load only while it is open.
func (g *gluing) ignoreClosedLatches() {
	for i, latch := range g.left.Latches {
		if pair := &g.Pairs[len(g.outputs)+i]; latch.Trigger == netlist.HighLevel {
			pair.Left, pair.Right = g.Graph.And(latch.Clock, pair.Left), g.Graph.And(latch.Clock, pair.Right)
		}
	}
}

func (c File) hasNoClock() bool {
	return !slices.ContainsFunc(c.Latches, func(l netlist.Latch) bool { return l.Trigger != netlist.EveryStep })
}

// hasOneClock reports whether all latches load on the same edge.
func (c File) hasOneClock() bool {
	return !slices.ContainsFunc(c.Latches, func(l netlist.Latch) bool { return l.Trigger != netlist.RisingEdge || l.Clock != c.Latches[0].Clock })
}

func (c File) timing(l netlist.Latch) string {
	if l.Trigger == netlist.EveryStep {
		return "on every step"
	}
	if l.Trigger == netlist.AnyChange {
		return "under several controls"
	}
	position := int(l.Clock.Node()) - 1
	phrases := [2]string{"on the rising edge of input %s", "on the falling edge of input %s"}
	if l.Trigger == netlist.HighLevel {
		phrases = [2]string{"while input %s is high", "while input %s is low"}
	}
	return fmt.Sprintf(phrases[l.Clock&1], label(c.InputNames[position], position))
}

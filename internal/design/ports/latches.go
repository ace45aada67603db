package ports

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/pattern"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// label refers to a port in a message: by its name, or else by its position.
func label(name string, position int) string {
	if name == "" {
		return strconv.Itoa(position)
	}
	return scan.Quote(name)
}

// pairLatches goes by names. If those leave as many on each side, it guesses that they are in order.
func (a *aligning) pairLatches() error {
	n, err := a.pairNames([2][]netlist.Latch{a.left.Latches, a.right.Latches})
	if err != nil {
		return err
	}
	names, rest := [2][]string{n.names(0), n.names(1)}, [2][]int{n.leftovers(0), n.leftovers(1)}
	lists := [2]portList{{path: a.left.Path}, {path: a.right.Path}}
	for k := range lists {
		for _, i := range rest[k] {
			lists[k].names = append(lists[k].names, names[k][i])
		}
	}
	if m, err := a.Matching.match(latchPorts, lists[0], lists[1]); err == nil {
		if m.guess != "" && len(n.links) > 0 {
			m.guess = "the latches that no name pairs, " + scan.ListNames(buses(lists[0].names)) + ", are tried in order"
			m.notices = []string{m.guess}
		}
		a.note(m)
		for i, j := range m.positions {
			n.links = append(n.links, link{left: rest[0][i], right: rest[1][j], why: m.reason(), guessed: m.guess != ""})
		}
	} else {
		a.doubtBuses(n.links, names, lists)
		a.noteLeftovers(lists)
	}
	a.record(miter.RegisterPairing, n.links, names[0], names[1])
	a.partners = n.links
	return nil
}

// doubtBuses takes no name on trust in a bus that has grown, as that of a recoded state machine has.
func (a *aligning) doubtBuses(links []link, names [2][]string, leftovers [2]portList) {
	grown := map[string]bool{}
	for _, name := range leftovers[1].names {
		bus, _, isBit := pattern.Split(name)
		grown[bus] = isBit
	}
	for i, l := range links {
		if bus, _, _ := pattern.Split(names[1][l.right]); grown[bus] && l.why != miter.ByMap {
			links[i].guessed = true
		}
	}
}

func (a *aligning) noteLeftovers(lists [2]portList) {
	for k, list := range lists {
		for _, name := range list.names {
			var both [2]string
			both[k] = name
			a.Reading.Pairings = append(a.Reading.Pairings, miter.Pairing{Kind: miter.RegisterPairing, Left: both[0], Right: both[1], Reason: miter.Unpaired})
		}
		if named := lacking(list.names, nil); len(named) > 0 {
			a.notices = append(a.notices, fmt.Sprintf("%s has %s with no partner by name: %s", a.sides[k].subject, scan.Count(len(list.names), "latch", "latches"), scan.ListNames(buses(named))))
		}
	}
	if advice := advise(latchPorts, lists[0].names, lists[1].names); advice != "" {
		a.notices = append(a.notices, "reduce will look for their partners, unless --map gives them"+advice)
	}
}

// checkClocks refuses latches that names have paired, and that load at other moments. It forgets such a guess.
func (g *gluing) checkClocks() error {
	left, right := g.left, g.right
	if len(left.Latches) == 0 || len(right.Latches) == 0 {
		return nil
	}
	if left.hasNoClock() && right.hasOneClock() || right.hasNoClock() && left.hasOneClock() {
		g.assume(miter.Constraint.Assume("only one file gives its latches a clock; each step of the other is taken to be an edge of that clock"))
		return nil
	}
	image := make([]aig.Lit, 1+len(g.inputs))
	for i, j := range g.inputs {
		image[1+j] = left.Graph.Input(i)
	}
	differ := func(p link) bool {
		l, r := left.Latches[p.left], right.Latches[p.right]
		return l.Trigger != r.Trigger || l.Clock != r.Clock.Through(image)
	}
	suspects := slices.DeleteFunc(slices.Clone(g.partners), func(p link) bool { return p.guessed || !differ(p) })
	if left.hasNoClock() != right.hasNoClock() {
		suspects = append(suspects, link{})
	}
	if g.partners = slices.DeleteFunc(g.partners, differ); len(suspects) == 0 {
		return nil
	}
	p := suspects[0]
	l, r := left.Latches[p.left], right.Latches[p.right]
	return fmt.Errorf("latch %s of %s loads %s, but its match %s of %s %s; give both the same clock",
		label(l.Name, p.left), left.Path, left.timing(l), label(r.Name, p.right), right.Path, right.timing(r))
}

// startsAlike reports whether the left of two latches starts as the right does, or may be taken to.
func (g *gluing) startsAlike(p link) bool {
	l, r := g.left.Latches[p.left].Reset, g.right.Latches[p.right].Reset
	return !l.Known() || r == netlist.ResetUnstated || r.Known() && (l != r) == p.inverted
}

// checkResets refuses two circuits that seem to be the same, latch for latch, but for a reset value.
// That is a slip in one file, whether or not an output shows it.
func (g *gluing) checkResets() error {
	at := slices.IndexFunc(g.partners, func(p link) bool { return !g.startsAlike(p) && g.right.Latches[p.right].Reset.Known() })
	if at < 0 || 2*len(g.partners) < len(g.left.Latches)+len(g.right.Latches) || slices.ContainsFunc(g.partners, func(p link) bool { return p.guessed }) {
		return nil
	}
	m, random := g.Reading.Machines[0], rand.New(rand.NewPCG(1, 0))
	values := make([]uint64, m.Graph.Nodes())
	m.Graph.SimulateRandom(values, random)
	for i, r := range m.Registers {
		if r.Side == miter.Left && r.Partner >= 0 {
			values[1+m.TrueInputs()+i] = m.Graph.Input(m.TrueInputs() + r.Partner).NotIf(r.Inverted).Bits(values)
		}
	}
	m.Graph.Simulate(values)
	differs := func(r miter.Register) bool {
		return r.Partner >= 0 && r.Next.Bits(values) != m.Registers[r.Partner].Next.NotIf(r.Inverted).Bits(values)
	}
	if len(m.Reset) > 0 || slices.ContainsFunc(m.Registers, differs) || slices.ContainsFunc(m.Pairs, func(p miter.Pair) bool { return p.Left.Bits(values) != p.Right.Bits(values) }) {
		return nil
	}
	p := g.partners[at]
	l, r := g.left.Latches[p.left], g.right.Latches[p.right]
	return fmt.Errorf("latch %s of %s resets to %v, but its match %s of %s to %v; give both the same reset value, or pass --reset",
		label(l.Name, p.left), g.left.Path, l.Reset, label(r.Name, p.right), g.right.Path, r.Reset)
}

// cutLatches keeps the pairs of latches that start alike, since equal next states then prove
// something. Every other latch becomes a free input, which covers all that it can hold.
func (g *gluing) cutLatches() {
	cut := slices.DeleteFunc(slices.Clone(g.partners), func(p link) bool { return !g.startsAlike(p) })
	g.Reading.Guessed = 2*len(cut) < len(g.left.Latches)+len(g.right.Latches) || slices.ContainsFunc(cut, func(p link) bool { return p.guessed })
	if len(cut) > 0 {
		g.notices = append(g.notices, scan.Count(len(cut), "latch is", "latches are")+" matched and cut: states become inputs, and next states outputs")
	}
	if slices.ContainsFunc(g.partners, func(p link) bool {
		return !g.left.Latches[p.left].Reset.Known() || g.right.Latches[p.right].Reset == netlist.ResetUnstated
	}) {
		g.assume(miter.Start.Assume("matched latches with no reset value are taken to start equal"))
	}
	var kept [2][]int
	var starts aig.Word
	for _, p := range cut {
		if l, r := g.left.Latches[p.left].Reset, g.right.Latches[p.right].Reset; l.Known() && r.Known() {
			starts = append(starts, l == netlist.ResetOne, (r == netlist.ResetOne) != p.inverted)
		}
		kept[0], kept[1], g.inverted = append(kept[0], p.left), append(kept[1], p.right), append(g.inverted, p.inverted)
	}
	g.Reading.Starts = starts.String()
	sorted := slices.Sorted(slices.Values(kept[1]))
	for _, j := range kept[1] {
		at, _ := slices.BinarySearch(sorted, j)
		g.latches = append(g.latches, at)
	}
	if g.ports = len(g.inputs); 2*len(cut) == len(g.left.Latches)+len(g.right.Latches) {
		return
	}
	g.left.Circuit, g.right.Circuit = g.left.Freeing(kept[0]), g.right.Freeing(sorted)
	freed := [2]int{g.left.TrueInputs() - g.ports, g.right.TrueInputs() - g.ports}
	for k, f := range []*File{&g.left, &g.right} {
		all := f.Whole()
		all.Inputs = append(all.Inputs, slices.Repeat([]int{-1}, freed[1-k])...)
		f.Circuit = f.Select(all)
	}
	g.inputs = slices.Clone(g.inputs)
	for i := range freed[0] + freed[1] {
		g.inputs = append(g.inputs, g.ports+(i+freed[1])%(freed[0]+freed[1]))
	}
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

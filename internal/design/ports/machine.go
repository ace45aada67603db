package ports

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/pattern"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// addMachines gives the reading the aligned circuits with their latches uncut. If synthesis reads the left differently, it adds that machine too.
func (g *gluing) addMachines(left, right File, rules Rules) error {
	if len(g.left.Latches)+len(g.right.Latches) == 0 {
		return nil
	}
	m, err := g.machine(rules, false)
	if g.Reading.Machines = []*miter.Machine{m}; err != nil || left.Lenient == nil {
		return err
	}
	// It is only a second chance, so whatever keeps it from being made is no fault.
	var other gluing
	if left.Circuit = *left.Lenient; other.align(left, right, rules) == nil {
		if lenient, err := other.machine(rules, true); err == nil && lenient.TrueInputs() == m.TrueInputs() {
			g.Reading.Machines = append(g.Reading.Machines, lenient)
		}
	}
	return nil
}

// edge is a clock's input or its complement, among the shared inputs.
type edge = aig.Lit

// joining builds a machine. Its arrays have the left and then the right.
type joining struct {
	*miter.Machine
	files [2]File
	// first is the first register of each side, and images has the machine's literal for each of its nodes.
	first  [2]int
	images [2][]aig.Lit
	// fires says when each edge comes. It is nil if every step is the only one.
	fires map[edge]aig.Lit
}

func (g *gluing) machine(rules Rules, lenient bool) (*miter.Machine, error) {
	j := joining{Machine: &miter.Machine{}, files: [2]File{g.left, g.right}}
	j.Ready, j.Exact = g.Ready, true
	for k, f := range j.files {
		j.images[k] = make([]aig.Lit, f.Graph.Nodes())
	}
	for i, at := range g.inputs {
		j.images[0][1+i], j.images[1][1+at] = aig.Node(1+i).Lit(), aig.Node(1+i).Lit()
		j.Inputs = append(j.Inputs, miter.Port{Name: g.left.InputNames[i], RightName: g.right.InputNames[at]})
	}
	if err := j.holdReset(rules.Reset); err != nil {
		return nil, err
	}
	clocks := j.addEdges()
	j.addRegisters(clocks)
	j.pair(g.partners, lenient)
	j.connectClocks(clocks)
	left, right := g.left.undefined(), g.right.undefined()
	for i, at := range g.outputs {
		j.Pairs = append(j.Pairs, miter.Pair{Left: g.left.Outputs[i].Through(j.images[0]), Right: g.right.Outputs[at].Through(j.images[1])})
		j.Outputs = append(j.Outputs, miter.Port{Name: g.left.OutputNames[i], RightName: g.right.OutputNames[at], RightPosition: at})
		if l, r := j.marks(0, left[i]), j.marks(1, right[at]); l.Unknown != aig.False || r.Unknown != aig.False {
			promise(&j.Named, i, l, r)
		}
	}
	for k, f := range j.files {
		for _, constraint := range f.Constraints {
			j.Constraints = append(j.Constraints, constraint.Through(j.images[k]))
		}
	}
	for i := range j.Inputs {
		j.Inputs[i].RightPosition = i
	}
	if len(j.Reset) > 0 {
		j.Reset = append(j.Reset, j.Ticks()...)
	}
	return j.Machine, nil
}

func (j *joining) marks(side int, u netlist.Undefined) netlist.Undefined {
	return netlist.Undefined{Unknown: u.Unknown.Through(j.images[side]), Floating: u.Floating.Through(j.images[side])}
}

func (j *joining) holdReset(levels []pattern.Level) error {
	var names [2][]string
	for _, port := range j.Inputs {
		names[0], names[1] = append(names[0], port.Name), append(names[1], port.RightName)
	}
	held := map[int]bool{}
	for k := range slices.Backward(names[:]) {
		values, err := pattern.Values(levels, names[k])
		if maps.Copy(held, values); err != nil {
			return fmt.Errorf("%s: %w", j.files[k].Path, err)
		}
	}
	for _, input := range slices.Sorted(maps.Keys(held)) {
		j.Reset = append(j.Reset, miter.Hold{Input: input, Value: held[input]})
	}
	return nil
}

// addEdges lets each clock have an edge in any step, unless there is only one kind of edge.
func (j *joining) addEdges() []miter.Clock {
	edges, timeless := map[edge]bool{}, false
	for k, f := range j.files {
		clocked := !f.hasNoClock()
		for _, latch := range f.Latches {
			if latch.Trigger == netlist.RisingEdge {
				edges[latch.Clock.Through(j.images[k])] = true
			}
			// An open latch passes its data on one step late, where a real one takes no time.
			j.Exact = j.Exact && latch.Trigger != netlist.HighLevel
			timeless = timeless || latch.Trigger != netlist.RisingEdge && clocked
		}
	}
	for _, e := range slices.Sorted(maps.Keys(edges)) {
		if !e.Inverted() || !edges[e.Not()] {
			j.Clocks = append(j.Clocks, miter.Clock{Input: int(e.Node()) - 1, Falls: e.Inverted(), Both: edges[e.Not()]})
		}
	}
	if len(edges) <= 1 && !timeless {
		return nil
	}
	for _, c := range j.Clocks {
		port := j.Inputs[c.Input]
		j.Inputs = append(j.Inputs, miter.Port{Name: "edge of " + cmp.Or(port.Name, port.RightName)})
	}
	j.Edges, j.fires = len(j.Clocks), map[edge]aig.Lit{}
	return j.Clocks
}

// addRegisters makes the graph, with the gates of both sides.
func (j *joining) addRegisters(clocks []miter.Clock) {
	add := func(r miter.Register, name string) aig.Lit {
		port := miter.Port{Name: name, Latch: true}
		if r.Partner = -1; r.Side == miter.Right {
			port = miter.Port{RightName: name, Latch: true}
		}
		j.Registers, j.Inputs = append(j.Registers, r), append(j.Inputs, port)
		return aig.Node(len(j.Inputs)).Lit()
	}
	for k, f := range j.files {
		side := [2]miter.Side{miter.Left, miter.Right}[k]
		j.first[k] = len(j.Registers)
		for i, latch := range f.Latches {
			j.images[k][f.State(i).Node()] = add(miter.Register{Side: side, Start: latch.Reset == netlist.ResetOne, Known: latch.Reset.Known()}, latch.Name)
		}
		for i, name := range f.flagNames("") {
			j.images[k][f.flagInput(i).Node()] = add(miter.Register{Side: side, Known: true, Mark: true}, name)
		}
	}
	for _, c := range clocks {
		if port := j.Inputs[c.Input]; c.Both {
			add(miter.Register{Side: miter.Both}, "level of "+cmp.Or(port.Name, port.RightName))
		}
	}
	j.Graph = aig.New(len(j.Inputs))
	j.Graph.Grow(j.files[0].Graph.Gates() + j.files[1].Graph.Gates())
	for k, f := range j.files {
		image, registers := j.images[k], j.Registers[j.first[k]:]
		for n := f.Graph.FirstGate(); n < f.Graph.End(); n++ {
			image[n] = j.Graph.Append(f.Graph.Gate(n).A.Through(image), f.Graph.Gate(n).B.Through(image))
		}
		for i, latch := range f.Latches {
			registers[i].Next = latch.Next.Through(image)
		}
		for i, flag := range f.Flags {
			registers[len(f.Latches)+i].Next = flag.Next.Through(image)
		}
	}
}

// pair records the partners. A left latch that is loaded with x takes its partner's value, which means
// nothing beside its mark, but lets the two correspond. If lenient, it then loses the mark.
func (j *joining) pair(partners []link, lenient bool) {
	left, right := j.files[0], j.files[1]
	leftFlags, rightFlags := left.Flagged(), right.Flagged()
	for _, p := range partners {
		l, r := &j.Registers[p.left], &j.Registers[j.first[1]+p.right]
		l.Partner, l.Inverted, l.Guessed = j.first[1]+p.right, p.inverted, p.guessed
		r.Partner, r.Inverted, r.Guessed = p.left, p.inverted, p.guessed
		if right.Latches[p.right].Reset == netlist.ResetUnstated && l.Known {
			r.Start, r.Known = l.Start != p.inverted, true
		}
		if k, isFlagged := leftFlags[p.left]; isFlagged {
			mark := &j.Registers[len(left.Latches)+k]
			l.Next = j.Graph.Mux(mark.Next, r.Next.NotIf(p.inverted), l.Next)
			if _, alike := rightFlags[p.right]; lenient && !alike {
				mark.Next = aig.False
			}
		}
	}
}

// connectClocks makes each register keep its value in a step in which it does not load.
func (j *joining) connectClocks(clocks []miter.Clock) {
	if j.fires == nil {
		return
	}
	g, level := j.Graph, len(j.Registers)
	for i, c := range slices.Backward(clocks) {
		tick, input := g.Input(j.TrueInputs()-len(clocks)+i), g.Input(c.Input)
		if j.fires[input], j.fires[input.Not()] = tick, tick; c.Both {
			level--
			high := g.Input(j.TrueInputs() + level)
			j.fires[input], j.fires[input.Not()], j.Registers[level].Next = g.And(tick, high.Not()), g.And(tick, high), g.Xor(tick, high)
		}
	}
	for k, f := range j.files {
		for i := range len(f.Latches) + len(f.Flags) {
			latch := i
			if i >= len(f.Latches) {
				latch = f.Flags[i-len(f.Latches)].Latch
			}
			loads := f.Latches[latch].Clock.Through(j.images[k])
			if trigger := f.Latches[latch].Trigger; trigger == netlist.RisingEdge {
				loads = j.fires[loads]
			} else if trigger != netlist.HighLevel {
				continue
			}
			r := &j.Registers[j.first[k]+i]
			r.Next = g.Mux(loads, r.Next, g.Input(j.TrueInputs()+j.first[k]+i))
		}
	}
}

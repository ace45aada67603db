package ports

import (
	"context"
	"fmt"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// File is a circuit, and the path that errors call it by.
type File struct {
	netlist.Circuit
	Path string
}

// gluing is two circuits on their way to a miter.
type gluing struct {
	miter.Named
	left, right File
	// inputs, outputs and latches have the right position of each left port.
	inputs, outputs, latches []int
	// image has the miter's literal for each node of the right.
	image   []aig.Lit
	notices []string
}

// assume also gives the assumption as a notice.
func (g *gluing) assume(a miter.Assumption) {
	g.Reading.Assumptions, g.notices = append(g.Reading.Assumptions, a), append(g.notices, a.Text)
}

// adopt takes on the assumptions and the constraints of one file.
func (g *gluing) adopt(subject string, c netlist.Circuit) {
	for _, a := range c.Assumptions {
		g.assume(a.Kind.Assume("%s %s", subject, a.Text))
	}
	if len(c.Constraints) > 0 {
		g.assume(miter.Constraint.Assume("%s has %s; the verdict covers only the input words that satisfy every constraint", subject, scan.Count(len(c.Constraints), "constraint", "constraints")))
	}
}

// Glue joins two circuits at their matched inputs. It takes over the left's
// graph, and appends the right's gates to it one for one.
func Glue(ctx context.Context, left, right File, matching Matching) (miter.Named, []string, error) {
	g := gluing{left: left, right: right}
	if err := g.match(matching); err != nil {
		return miter.Named{}, nil, err
	}
	g.Graph, g.Constraints, g.Inputs = left.Graph, left.Constraints, make([]miter.Port, 0, left.Graph.Inputs())
	for i, j := range g.inputs {
		g.Inputs = append(g.Inputs, miter.Port{Name: left.InputNames[i], RightName: right.InputNames[j], RightPosition: j})
	}
	for i := range g.latches {
		g.Inputs = append(g.Inputs, g.latchPort(i, len(g.inputs)))
	}
	g.image = make([]aig.Lit, right.Graph.Nodes())
	for i, port := range g.Inputs {
		g.image[right.Graph.Input(port.RightPosition).Node()] = g.Graph.Input(i)
	}
	if err := g.compareLatches(); err != nil {
		return miter.Named{}, nil, err
	}
	g.joinFlags(ctx)

	g.Graph.Grow(right.Graph.Gates())
	for n := right.Graph.FirstGate(); n < right.Graph.End(); n++ {
		gate := right.Graph.Gate(n)
		g.image[n] = g.Graph.Append(gate.A.Through(g.image), gate.B.Through(g.image))
	}
	for i, j := range g.outputs {
		g.Pairs = append(g.Pairs, miter.Pair{Left: left.Outputs[i], Right: right.Outputs[j].Through(g.image)})
		g.Outputs = append(g.Outputs, miter.Port{Name: left.OutputNames[i], RightName: right.OutputNames[j], RightPosition: j})
	}
	for i, j := range g.latches {
		g.Pairs = append(g.Pairs, miter.Pair{Left: left.Latches[i].Next, Right: right.Latches[j].Next.Through(g.image)})
		g.Outputs = append(g.Outputs, g.latchPort(i, len(g.outputs)))
	}
	g.compareUndefined()
	g.ignoreClosedLatches()
	for _, constraint := range right.Constraints {
		g.Constraints = append(g.Constraints, constraint.Through(g.image))
	}
	g.adopt("the left file", left.Circuit)
	g.adopt("the right file", right.Circuit)
	err := g.checkConstraints(ctx, left.Path+" and "+right.Path)
	return g.Named, g.notices, err
}

func (g *gluing) match(matching Matching) error {
	for _, ports := range []struct {
		kind        portKind
		left, right []string
		partner     *[]int
	}{
		{inputPorts, g.left.InputNames, g.right.InputNames, &g.inputs},
		{outputPorts, g.left.OutputNames, g.right.OutputNames, &g.outputs},
		{latchPorts, g.left.LatchNames(), g.right.LatchNames(), &g.latches},
	} {
		m, err := matching.match(ports.kind, portList{g.left.Path, ports.left}, portList{g.right.Path, ports.right})
		if err != nil {
			return err
		}
		if *ports.partner, g.notices = m.positions, append(g.notices, m.notices...); m.guess != "" {
			g.Reading.Assumptions = append(g.Reading.Assumptions, miter.Order.Assume("%s", m.guess))
		}
	}
	if len(g.outputs) == 0 {
		return fmt.Errorf("%s and %s have no outputs, so there is nothing to compare", g.left.Path, g.right.Path)
	}
	return nil
}

func (g *gluing) latchPort(i, after int) miter.Port {
	return miter.Port{Name: g.left.Latches[i].Name, RightName: g.right.Latches[g.latches[i]].Name, RightPosition: after + g.latches[i], Latch: true}
}

// budget bounds a question to the SAT solver to a few seconds.
const budget = 200_000_000

// checkConstraints refuses those that never hold together, since anything would then pass as equivalent.
func (g *gluing) checkConstraints(ctx context.Context, files string) error {
	if len(g.Constraints) == 0 {
		return nil
	}
	graph := aig.New(g.Graph.Inputs())
	switch _, status := sat.Satisfy(ctx, graph, graph.AndAll(graph.Import(g.Graph, graph.InputLits(), g.Constraints)...), budget); status {
	case sat.Unsat:
		return fmt.Errorf("no input word satisfies all the constraints of %s, so there is nothing to compare", files)
	case sat.Unknown:
		g.assume(miter.Constraint.Assume("a short search found no input word that satisfies the constraints; if there is none, the verdict says nothing"))
	}
	return ctx.Err()
}

// Ready takes each output of one circuit as saying that the two halves of a miter differ.
func Ready(ctx context.Context, f File) (miter.Named, []string, error) {
	if len(f.Outputs) == 0 {
		return miter.Named{}, nil, fmt.Errorf("%s has no outputs and no bad states, so there is nothing to prove", f.Path)
	}
	g := gluing{Named: miter.Named{Miter: miter.Miter{Graph: f.Graph, Constraints: f.Constraints}, Ready: true}}
	g.Inputs = make([]miter.Port, 0, f.Graph.Inputs())
	for kind, names := range [][]string{f.InputNames, f.LatchNames(), f.flagNames("")} {
		for _, name := range names {
			g.Inputs = append(g.Inputs, miter.Port{Name: name, RightPosition: len(g.Inputs), Latch: kind > 0})
		}
	}
	for i, output := range f.Outputs {
		g.Pairs = append(g.Pairs, miter.Pair{Left: output, Right: aig.False})
		g.Outputs = append(g.Outputs, miter.Port{Name: f.OutputNames[i], RightPosition: i})
	}
	for _, u := range f.Undefined {
		g.Pairs[u.Output].Left = g.Graph.Or(g.Pairs[u.Output].Left, u.Unknown)
	}
	if len(f.Undefined) > 0 {
		g.notices = append(g.notices, "an output of the file can be x or z, which counts as 1")
	}
	if g.adopt("the file", f.Circuit); len(f.Latches) > 0 {
		g.notices = append(g.notices, scan.Count(len(f.Latches), "latch is", "latches are")+" cut: states become inputs, so a difference may be in an unreachable state")
	}
	err := g.checkConstraints(ctx, f.Path)
	return g.Named, g.notices, err
}

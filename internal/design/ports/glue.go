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
	// partners has all the pairs of latches, in the left's order, before any is cut.
	partners []link
	// inverted marks the cut latches whose partners hold their complements.
	inverted []bool
	// ports counts the inputs that are no latches.
	ports int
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
func Glue(ctx context.Context, left, right File, rules Rules) (miter.Named, []string, error) {
	var g gluing
	if err := g.align(left, right, rules); err != nil {
		return miter.Named{}, nil, err
	}
	if err := g.addMachines(left, right, rules); err != nil {
		return miter.Named{}, nil, err
	}
	if err := g.checkResets(); err != nil {
		return miter.Named{}, nil, err
	}
	g.cutLatches()
	left, right = g.left, g.right
	g.Graph, g.Constraints, g.Inputs = left.Graph, left.Constraints, make([]miter.Port, 0, left.Graph.Inputs())
	for i, j := range g.inputs {
		g.Inputs = append(g.Inputs, miter.Port{Name: left.InputNames[i], RightName: right.InputNames[j], RightPosition: j, Latch: i >= g.ports})
	}
	for i := range g.latches {
		g.Inputs = append(g.Inputs, g.latchPort(i, len(g.inputs)))
	}
	g.image = make([]aig.Lit, right.Graph.Nodes())
	for i, port := range g.Inputs {
		g.image[right.Graph.Input(port.RightPosition).Node()] = g.Graph.Input(i).NotIf(i >= len(g.inputs) && g.inverted[i-len(g.inputs)])
	}
	g.joinFlags(ctx)

	g.Graph.Grow(right.Graph.Gates())
	for n := right.Graph.FirstGate(); n < right.Graph.End(); n++ {
		gate := right.Graph.Gate(n)
		g.image[n] = g.Graph.Append(gate.A.Through(g.image), gate.B.Through(g.image))
	}
	g.Reading.Nets = [2]miter.Nets{g.left.Nets, right.Nets.Through(g.image)}
	compared := len(g.outputs) + len(g.latches)
	g.Pairs, g.Outputs = make([]miter.Pair, 0, compared), make([]miter.Port, 0, compared)
	for i, j := range g.outputs {
		g.Pairs = append(g.Pairs, miter.Pair{Left: left.Outputs[i], Right: right.Outputs[j].Through(g.image)})
		g.Outputs = append(g.Outputs, miter.Port{Name: left.OutputNames[i], RightName: right.OutputNames[j], RightPosition: j})
	}
	for i, j := range g.latches {
		g.Pairs = append(g.Pairs, miter.Pair{Left: left.Latches[i].Next, Right: right.Latches[j].Next.Through(g.image).NotIf(g.inverted[i])})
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

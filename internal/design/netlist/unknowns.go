package netlist

import (
	"context"
	"slices"

	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/logic/aig"
)

// maxUnknownTicks bounds the proof that no x gets out to a few seconds.
const maxUnknownTicks = 200_000_000

// withoutUnknowns removes the inputs of c from trueInputs on, which stand for x
// and for undriven nets, once it has proved that no word lets one reach an
// output or a register. Yosys puts x in many branches that are never taken, so
// merely finding one in a cone would refuse most designs.
func withoutUnknowns(ctx context.Context, c Circuit, trueInputs int) (Circuit, error) {
	unknowns := c.TrueInputs() - trueInputs
	if unknowns == 0 {
		return c, nil
	}
	roots := slices.Clone(c.Outputs)
	for _, latch := range c.Latches {
		if int(latch.Clock.Node()) > trueInputs {
			return Circuit{}, faultAt(0, "the clock of register %s has no driver", quote(latch.Name))
		}
		roots = append(roots, latch.Next)
	}
	known := aig.New(c.Graph.Inputs() - unknowns)
	inputs := slices.Insert(known.InputLits(), trueInputs, make([]aig.Lit, unknowns)...)
	t := newTernary(c.Graph, known.Clone(), inputs, trueInputs, unknowns)
	leaks := make([]aig.Lit, len(roots))
	for i, root := range roots {
		leaks[i] = t.isUnknown[root.Node()]
	}
	switch values, status := satisfy(ctx, t.graph, t.graph.OrAll(leaks...)); {
	case ctx.Err() != nil:
		return Circuit{}, ctx.Err()
	case status == sat.Unknown:
		return Circuit{}, faultAt(0, "an x or an undriven net may reach an output; give every signal a value in every case")
	case status == sat.Sat:
		return Circuit{}, t.describeLeak(c, roots, values)
	}
	roots = known.Import(c.Graph, inputs, roots)
	c.Graph, c.InputNames, c.Outputs = known, c.InputNames[:trueInputs], roots[:len(c.Outputs)]
	for i := range c.Latches {
		c.Latches[i].Next = roots[len(c.Outputs)+i]
	}
	return c, nil
}

// ternary evaluates a circuit on 0, 1 and x, in gates.
type ternary struct {
	graph *aig.Graph
	// isUnknown has, for each node of the circuit, a literal that holds when it is x.
	isUnknown []aig.Lit
}

func newTernary(source, g *aig.Graph, inputs []aig.Lit, firstUnknown, unknowns int) ternary {
	value, isUnknown := make([]aig.Lit, source.Nodes()), make([]aig.Lit, source.Nodes())
	copy(value[1:], inputs)
	for i := range unknowns {
		isUnknown[1+firstUnknown+i] = aig.True
	}
	mayBeOne := func(l aig.Lit) aig.Lit { return g.Or(l.Through(value), isUnknown[l.Node()]) }
	for n := source.FirstGate(); n < source.End(); n++ {
		a, b := source.Gate(n).A, source.Gate(n).B
		value[n] = g.And(a.Through(value), b.Through(value))
		if isUnknown[a.Node()] != aig.False || isUnknown[b.Node()] != aig.False {
			isUnknown[n] = g.Or(g.And(isUnknown[a.Node()], mayBeOne(b)), g.And(isUnknown[b.Node()], mayBeOne(a)))
		}
	}
	return ternary{g, isUnknown}
}

// describeLeak follows an x back from a root to where it comes from, given the values of t's nodes.
func (t ternary) describeLeak(c Circuit, roots []aig.Lit, values []uint64) error {
	isUnknown := func(l aig.Lit) bool { return t.isUnknown[l.Node()].Bits(values)&1 != 0 }
	leak := slices.IndexFunc(roots, isUnknown)
	at := roots[leak]
	for c.Graph.IsGate(at.Node()) {
		gate := c.Graph.Gate(at.Node())
		if at = gate.A; !isUnknown(at) {
			at = gate.B
		}
	}
	root := "output"
	if leak >= len(c.Outputs) {
		root = "register"
	}
	root += " " + quote(slices.Concat(c.OutputNames, latchNames(c))[leak])
	if source := c.InputNames[at.Node()-1]; !isInternal(source) {
		return faultAt(0, "net %s has no driver or is x, and %s depends on it", quote(source), root)
	}
	return faultAt(0, "%s can be x or z, which cannot be compared; give it a value in every case, and keep every index in range", root)
}

// satisfy looks for a word on which goal holds. If there is one, it returns the
// value of every node on it, in the lowest bits.
func satisfy(ctx context.Context, g *aig.Graph, goal aig.Lit) ([]uint64, sat.Status) {
	var solver sat.Solver
	query := sat.Query{Ticks: maxUnknownTicks}
	variables := make([]sat.Var, g.Nodes())
	lit := func(l aig.Lit) sat.Lit { return variables[l.Node()].Lit().NotIf(l.Inverted()) }
	cone := g.Cone(goal, aig.True)
	for n := range g.End() {
		if !cone[n] {
			continue
		}
		variables[n] = solver.NewVar()
		query.Scope = append(query.Scope, variables[n])
		if g.IsGate(n) {
			out, a, b := lit(n.Lit()), lit(g.Gate(n).A), lit(g.Gate(n).B)
			solver.AddClause(out.Not(), a)
			solver.AddClause(out.Not(), b)
			solver.AddClause(out, a.Not(), b.Not())
		}
	}
	solver.AddClause(lit(aig.True))
	query.Assumptions = []sat.Lit{lit(goal)}
	if status := solver.Solve(ctx, query); status != sat.Sat {
		return nil, status
	}
	values := make([]uint64, g.Nodes())
	for n := aig.Node(1); n < g.FirstGate(); n++ {
		if cone[n] && solver.Value(lit(n.Lit())) {
			values[n] = 1
		}
	}
	g.Simulate(values)
	return values, sat.Sat
}

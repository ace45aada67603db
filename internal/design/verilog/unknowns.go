package verilog

import (
	"context"
	"slices"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/logic/aig"
)

// maxUnknownTicks bounds the proof that no x gets out to a few seconds.
const maxUnknownTicks = 200_000_000

// withoutUnknowns removes the inputs of c from trueInputs on, which stand for x
// and for undriven nets, once it has proved that no word lets one reach an
// output or a register. Yosys puts x in many branches that are never taken, so
// merely finding one in a cone would refuse most designs.
func withoutUnknowns(ctx context.Context, c netlist.Circuit, trueInputs int) (netlist.Circuit, error) {
	unknowns := c.TrueInputs() - trueInputs
	if unknowns == 0 {
		return c, nil
	}
	roots := slices.Clone(c.Outputs)
	for _, latch := range c.Latches {
		if int(latch.Clock.Node()) > trueInputs {
			return netlist.Circuit{}, scan.At(0, "the clock of register %s has no driver", scan.Quote(latch.Name))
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
	switch values, status := sat.Satisfy(ctx, t.graph, t.graph.OrAll(leaks...), maxUnknownTicks); {
	case ctx.Err() != nil:
		return netlist.Circuit{}, ctx.Err()
	case status == sat.Unknown:
		return netlist.Circuit{}, scan.At(0, "an x or an undriven net may reach an output; give every signal a value in every case")
	case status == sat.Sat:
		return netlist.Circuit{}, t.describeLeak(c, roots, values)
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
func (t ternary) describeLeak(c netlist.Circuit, roots []aig.Lit, values []uint64) error {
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
	root += " " + scan.Quote(slices.Concat(c.OutputNames, c.LatchNames())[leak])
	if source := c.InputNames[at.Node()-1]; !isInternal(source) {
		return scan.At(0, "net %s has no driver or is x, and %s depends on it", scan.Quote(source), root)
	}
	return scan.At(0, "%s can be x or z, which cannot be compared; give it a value in every case, and keep every index in range", root)
}

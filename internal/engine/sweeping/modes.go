package sweeping

import (
	"cmp"
	"slices"

	"github.com/lecast/lecast/internal/engine/algebra"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

const (
	// A mode idles at least this share of the gates, on average over its two values. A bit of an operand idles one row.
	leastIdle = 0.08
	mostModes = 8
	// mostVisits bounds the gates that the search looks at.
	mostVisits = 1 << 25
)

// Split finds the inputs that choose between operations, by how many gates fall idle when each is fixed.
func (Algebra) Split(m miter.Miter) []int {
	g, roots := m.Graph, m.Roots()
	if 2*g.Nodes() > mostVisits/mostModes || !algebra.HasProduct(g) {
		return nil
	}
	all := g.GatesIn(g.Cone(roots...))
	// A mode reaches the outputs by a shorter way than an operand does.
	distances := slices.Repeat([]int{g.Nodes()}, g.Nodes())
	for _, root := range roots {
		distances[root.Node()] = 0
	}
	for n := g.End() - 1; n >= g.FirstGate(); n-- {
		for _, fanin := range [...]aig.Lit{g.Gate(n).A, g.Gate(n).B} {
			distances[fanin.Node()] = min(distances[fanin.Node()], distances[n]+1)
		}
	}
	inputs := g.Support(roots...)
	slices.SortStableFunc(inputs, func(a, b int) int { return cmp.Compare(distances[1+a], distances[1+b]) })
	inputs = inputs[:min(len(inputs), mostVisits/(2*g.Nodes()))]

	idle := make([]float64, g.Inputs())
	for _, input := range inputs {
		idle[input] = 1 - float64(busyGates(g, roots, input, aig.False)+busyGates(g, roots, input, aig.True))/float64(2*all)
	}
	inputs = slices.DeleteFunc(inputs, func(input int) bool { return idle[input] < leastIdle })
	slices.SortStableFunc(inputs, func(a, b int) int { return cmp.Compare(idle[b], idle[a]) })
	return slices.Sorted(slices.Values(inputs[:min(len(inputs), mostModes)]))
}

// busyGates counts those that the roots still need when an input is fixed.
func busyGates(source *aig.Graph, roots []aig.Lit, input int, value aig.Lit) int {
	g := aig.New(source.Inputs())
	g.Unhashed = true
	g.Grow(source.Gates())
	inputs := g.InputLits()
	inputs[input] = value
	return g.GatesIn(g.Cone(g.Import(source, inputs, roots)...))
}

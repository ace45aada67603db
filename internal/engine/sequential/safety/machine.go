package safety

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Machine is a sequential circuit.
type Machine struct {
	// Graph has the Inputs first, and then an input for each register.
	Graph  *aig.Graph
	Inputs int
	Next   []aig.Lit
	// A step is bad if one of Bad holds in it, and if Allowed has held in it and in every step before.
	Bad     []aig.Lit
	Allowed aig.Lit
	// Start has each register's first value in Seeds, whose inputs are free where Admitted holds.
	Seeds    *aig.Graph
	Start    []aig.Lit
	Admitted aig.Lit
}

// Trace leads from a start to a bad step.
type Trace struct {
	Seed  aig.Word
	Steps []aig.Word
}

// State returns a register's literal.
func (m *Machine) State(register int) aig.Lit { return m.Graph.Input(m.Inputs + register) }

// register returns the one that a node is, if it is one.
func (m *Machine) register(n aig.Node) (int, bool) {
	i := int(n) - 1 - m.Inputs
	return i, i >= 0 && i < len(m.Next)
}

// Unroll builds one step in a graph, from its inputs and its state there. It returns the image of each node.
func (m *Machine) Unroll(g *aig.Graph, inputs, state []aig.Lit) []aig.Lit {
	image := slices.Concat([]aig.Lit{aig.False}, inputs, state, make([]aig.Lit, m.Graph.Gates()))
	for n := m.Graph.FirstGate(); n < m.Graph.End(); n++ {
		gate := m.Graph.Gate(n)
		image[n] = g.And(gate.A.Through(image), gate.B.Through(image))
	}
	return image
}

// After returns the next state, given the image of a step.
func (m *Machine) After(image []aig.Lit) []aig.Lit { return aig.AllThrough(m.Next, image) }

// merge replaces each node by an earlier one that always equals it, and drops all that no bad step then depends on.
func (c *checker) merge(same []aig.Lit, method miter.Method) {
	m := c.m
	for i := range m.Next {
		if own := m.State(i); same[own.Node()] != own {
			c.Merges[int(c.origins[own.Node()].Node())-1-m.Inputs] = Merge{same[own.Node()].Through(c.origins), method}
		}
	}
	folded := aig.New(m.Graph.Inputs())
	image, origins := make([]aig.Lit, m.Graph.Nodes()), slices.Clone(c.origins[:m.Graph.FirstGate()])
	for n := range m.Graph.End() {
		switch {
		case same[n] != n.Lit():
			image[n] = same[n].Through(image)
		case !m.Graph.IsGate(n):
			image[n] = n.Lit()
		default:
			gate := m.Graph.Gate(n)
			if image[n] = folded.And(gate.A.Through(image), gate.B.Through(image)); folded.Nodes() > len(origins) {
				origins = append(origins, c.origins[n])
			}
		}
		if equal := image[n].Through(origins); equal != c.origins[n] {
			c.Invariant.Same = append(c.Invariant.Same, [2]aig.Lit{c.origins[n], equal})
		}
	}
	whole := *m
	whole.Graph, whole.Next, whole.Allowed = folded, aig.AllThrough(m.Next, image), m.Allowed.Through(image)
	whole.Bad = slices.DeleteFunc(aig.AllThrough(m.Bad, image), func(l aig.Lit) bool { return l == aig.False })
	c.m, c.origins = whole.trimmed(origins)
}

// trimmed keeps what the bad steps depend on, and the entries of a table by node for that.
func (m *Machine) trimmed(table []aig.Lit) (*Machine, []aig.Lit) {
	needed := make([]bool, m.Graph.Nodes())
	for pending := append(slices.Clone(m.Bad), m.Allowed); len(pending) > 0; {
		n := pending[len(pending)-1].Node()
		if pending = pending[:len(pending)-1]; needed[n] {
			continue
		}
		if needed[n] = true; m.Graph.IsGate(n) {
			pending = append(pending, m.Graph.Gate(n).A, m.Graph.Gate(n).B)
		} else if i, isRegister := m.register(n); isRegister {
			pending = append(pending, m.Next[i])
		}
	}
	small := *m
	small.Next, small.Start = nil, nil
	for i, next := range m.Next {
		if needed[m.State(i).Node()] {
			small.Next, small.Start = append(small.Next, next), append(small.Start, m.Start[i])
		}
	}
	small.Graph = aig.New(m.Inputs + len(small.Next))
	image, kept := make([]aig.Lit, m.Graph.Nodes()), make([]aig.Lit, 0, m.Graph.Nodes())
	for n := range m.Graph.End() {
		if !needed[n] && int(n) > m.Inputs {
			continue
		}
		if image[n], kept = aig.Node(len(kept)).Lit(), append(kept, table[n]); m.Graph.IsGate(n) {
			small.Graph.Append(m.Graph.Gate(n).A.Through(image), m.Graph.Gate(n).B.Through(image))
		}
	}
	small.Next, small.Bad, small.Allowed = aig.AllThrough(small.Next, image), aig.AllThrough(m.Bad, image), m.Allowed.Through(image)
	return &small, kept
}

// anticipate adds, for each gate that reads only registers, one that has its value a step early, and so on for those.
// They change nothing, but a signal that retiming has moved then has an equal in the same step.
func (c *checker) anticipate() {
	const mostLag = 8
	m := *c.m
	m.Graph = m.Graph.Clone()
	g, limit := m.Graph, 3*m.Graph.Nodes()+1<<12
	// known marks the nodes that read no input, and so have an entry in early.
	early, known := slices.Concat(make([]aig.Lit, 1+m.Inputs), m.Next), slices.Concat([]bool{true}, make([]bool, m.Inputs), slices.Repeat([]bool{true}, len(m.Next)))
	for range mostLag {
		for n, end := aig.Node(len(early)), g.End(); n < end && g.Nodes() < limit; n++ {
			gate, lit := g.Gate(n), aig.False
			if known = append(known, known[gate.A.Node()] && known[gate.B.Node()]); known[n] {
				lit = g.And(gate.A.Through(early), gate.B.Through(early))
			}
			early = append(early, lit)
		}
	}
	for n := aig.Node(len(c.origins)); n < g.End(); n++ {
		c.origins = append(c.origins, c.Invariant.Graph.Append(g.Gate(n).A.Through(c.origins), g.Gate(n).B.Through(c.origins)))
	}
	c.m = &m
}

package aig

import (
	"fmt"
	"math/bits"
	"slices"
)

// Gate is the AND of two literals.
type Gate struct{ A, B Lit }

// Graph is an and-inverter graph that only grows. Many goroutines may read one,
// as long as none adds to it.
type Graph struct {
	inputs int
	gates  []Gate
	// table is an open-addressed index of gates[:hashed]. It is filled on
	// demand, so a graph that is only appended to and read never pays for it.
	table  []Node
	hashed int
	// Unhashed makes And only fold, for a netlist that has few twins to find.
	Unhashed bool
}

// New returns a graph with the given number of inputs and no gates.
func New(inputs int) *Graph { return &Graph{inputs: inputs} }

// Clone returns a copy that can grow without affecting g.
func (g *Graph) Clone() *Graph { return &Graph{inputs: g.inputs, gates: slices.Clip(g.gates)} }

// Grow reserves room for that many more gates.
func (g *Graph) Grow(gates int) { g.gates = slices.Grow(g.gates, gates) }

// Inputs returns the number of inputs.
func (g *Graph) Inputs() int { return g.inputs }

// Gates returns the number of gates.
func (g *Graph) Gates() int { return len(g.gates) }

// Nodes returns the number of nodes, the constant included.
func (g *Graph) Nodes() int { return 1 + g.inputs + len(g.gates) }

// FirstGate returns the node after the last input.
func (g *Graph) FirstGate() Node { return Node(1 + g.inputs) }

// End returns the node after the last gate.
func (g *Graph) End() Node { return Node(g.Nodes()) }

// Input returns the literal of input i, counted from 0.
func (g *Graph) Input(i int) Lit { return Node(1 + i).Lit() }

// InputLits returns the literal of every input.
func (g *Graph) InputLits() []Lit {
	lits := make([]Lit, g.inputs)
	for i := range lits {
		lits[i] = g.Input(i)
	}
	return lits
}

// Identity returns the table that takes each node to itself.
func (g *Graph) Identity() []Lit {
	lits := make([]Lit, g.Nodes())
	for n := range lits {
		lits[n] = Node(n).Lit()
	}
	return lits
}

// IsInput reports whether n is an input. Its position is then n-1.
func (g *Graph) IsInput(n Node) bool { return n != 0 && n < g.FirstGate() }

// IsGate reports whether n is a gate.
func (g *Graph) IsGate(n Node) bool { return n >= g.FirstGate() }

// Gate returns the fan-ins of gate n.
func (g *Graph) Gate(n Node) Gate { return g.gates[n-g.FirstGate()] }

// Append adds a gate as it is, even if it is trivial or has a twin.
func (g *Graph) Append(a, b Lit) Lit {
	next := g.End()
	if a.Node() >= next || b.Node() >= next {
		panic(fmt.Sprintf("aig: gate %d reads literal %d, which comes after it", next, max(a, b)))
	}
	g.gates = append(g.gates, Gate{min(a, b), max(a, b)})
	return next.Lit()
}

// And returns a literal for a AND b. It folds constants and repeated fan-ins,
// and reuses a gate with the same fan-ins: structural hashing.
func (g *Graph) And(a, b Lit) Lit {
	a, b = min(a, b), max(a, b)
	switch {
	case a == False || a == b.Not():
		return False
	case a == True || a == b:
		return b
	case g.Unhashed || b.Node() == g.End()-1:
		// Nothing reads the newest node yet, so there is no twin to look for.
		return g.Append(a, b)
	}
	g.index()
	slot := g.slot(Gate{a, b})
	if *slot == 0 {
		*slot = g.Append(a, b).Node()
		g.hashed++
	}
	return slot.Lit()
}

// index brings the table up to date, with room for one more gate.
func (g *Graph) index() {
	if 2*(len(g.gates)+1) > len(g.table) {
		g.table = make([]Node, 2<<bits.Len(uint(len(g.gates)+16)))
		g.hashed = 0
	}
	for ; g.hashed < len(g.gates); g.hashed++ {
		if slot := g.slot(g.gates[g.hashed]); *slot == 0 {
			*slot = g.FirstGate() + Node(g.hashed)
		}
	}
}

// slot returns the table entry that holds gate, or the empty one where it belongs.
func (g *Graph) slot(gate Gate) *Node {
	mask := uint64(len(g.table) - 1)
	i := (uint64(gate.A)<<32 | uint64(gate.B)) * 0x9e3779b97f4a7c15 >> bits.LeadingZeros64(mask)
	for g.table[i] != 0 && g.Gate(g.table[i]) != gate {
		i = (i + 1) & mask
	}
	return &g.table[i]
}

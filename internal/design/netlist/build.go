package netlist

import (
	"cmp"
	"slices"

	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/system/prefetch"
)

// builder turns a network's cells into gates.
type builder struct {
	*Network
	graph *aig.Graph
	// lits has the literal of each net that has been built.
	lits   []aig.Lit
	fanIns []aig.Lit
	covers coverBuilder
}

// Circuit builds what the outputs and the latches read. The rest cannot change
// a verdict, and Yosys leaves undriven nets there.
func (n *Network) Circuit() (Circuit, error) {
	if ports := max(len(n.Inputs), len(n.Outputs)) + len(n.Latches); ports > MaxPorts {
		return Circuit{}, scan.At(0, "the circuit has %d inputs or outputs, and the limit is %d", ports, MaxPorts)
	}
	graph := aig.New(len(n.Inputs) + len(n.Latches))
	graph.Grow(len(n.Drivers))
	b := builder{Network: n, graph: graph, lits: make([]aig.Lit, len(n.Drivers)), covers: coverBuilder{graph: graph}}
	c := Circuit{Graph: graph, Assumptions: n.Assumptions}
	for i, id := range n.Inputs {
		b.lits[id], c.InputNames = graph.Input(i), append(c.InputNames, n.NetName(id))
	}
	roots := slices.Clone(n.Outputs)
	for i, latch := range n.Latches {
		b.lits[latch.State], roots = graph.Input(len(n.Inputs)+i), append(roots, latch.Next)
		if latch.Trigger != EveryStep {
			roots = append(roots, latch.Clock)
		}
	}
	order, cycle := n.order(roots)
	if err := cmp.Or(b.buildAll(order), cycle); err != nil {
		return Circuit{}, err
	}
	c.Nets.Grow(len(order))
	for _, id := range order {
		if lit := b.lits[id]; !graph.IsInput(lit.Node()) {
			c.Nets.Add(n.NetName(id), lit)
		}
	}
	for _, id := range n.Outputs {
		c.Outputs, c.OutputNames = append(c.Outputs, b.lits[id]), append(c.OutputNames, n.NetName(id))
	}
	for _, latch := range n.Latches {
		cut := Latch{Name: n.NetName(latch.State), Next: b.lits[latch.Next], Reset: latch.Reset, Trigger: latch.Trigger}
		if latch.Trigger != EveryStep {
			cut.Clock = b.lits[latch.Clock].NotIf(latch.InvertClock)
			if node := int(cut.Clock.Node()); node == 0 || node > len(n.Inputs) {
				return Circuit{}, scan.At(latch.Line, "the clock of latch %s is not an input, and gated or derived clocks cannot be compared; use an enable instead", scan.Quote(cut.Name))
			}
		}
		c.Latches = append(c.Latches, cut)
	}
	return c, nil
}

// order lists the roots and the nets that they read, each after its own pins.
// At a cycle it stops, and returns the nets so far too.
func (n *Network) order(roots []Net) ([]Net, error) {
	order := make([]Net, 0, len(n.Drivers))
	w := Walk{
		Progress: make([]Progress, len(n.Drivers)),
		Reads:    n.Reads,
		Visit: func(id Net) error {
			order = append(order, id)
			return nil
		},
		Cycle: func(id Net) error {
			return scan.At(int(n.Drivers[id].Line), "net %s is on a combinational cycle", scan.Quote(n.NetName(id)))
		},
	}
	for _, root := range roots {
		if err := w.From(root); err != nil {
			return order, err
		}
	}
	return order, nil
}

func (b *builder) buildAll(order []Net) error {
	var pins []Net
	for batch := range slices.Chunk(order, prefetch.Batch) {
		pins = pins[:0]
		for _, id := range batch {
			pins = append(pins, b.Reads(id)...)
		}
		prefetch.Entries(b.lits, pins)
		for _, id := range batch {
			if err := b.build(id); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *builder) build(id Net) error {
	driver := b.Drivers[id]
	b.fanIns = b.fanIns[:0]
	for _, pin := range b.Reads(id) {
		b.fanIns = append(b.fanIns, b.lits[pin])
	}
	table := b.Tables[driver.Table.Start:driver.Table.End]
	// A cell takes at most three gates for each pin and each entry of its table.
	if b.graph.Nodes()+3*(len(b.fanIns)+len(table)) > MaxNodes {
		return scan.At(int(driver.Line), "the circuit grows past the limit of %d gates", MaxNodes)
	}
	var lit aig.Lit
	switch driver.Function {
	case Undriven:
		return scan.At(int(driver.Line), "net %s has no driver", scan.Quote(b.NetName(id)))
	case Input, LatchState:
		return nil
	case Conjunction:
		lit = conjoin(b.graph, b.fanIns)
	case Disjunction:
		for i, fanIn := range b.fanIns {
			b.fanIns[i] = fanIn.Not()
		}
		lit = conjoin(b.graph, b.fanIns).Not()
	case Parity:
		lit = b.graph.XorAll(b.fanIns...)
	case Cover:
		lit = b.covers.build(table, b.fanIns)
	case Lookup:
		values := make([]bool, len(table))
		for row, value := range table {
			values[row] = value == 1
		}
		lit = b.graph.Lookup(values, b.fanIns)
	}
	b.lits[id] = lit.NotIf(driver.Invert)
	return nil
}

// conjoin returns the AND of lits. A plain two-input gate is taken as the file
// has it, as in AIGER, so that a gate-level netlist needs no hash table.
func conjoin(g *aig.Graph, lits []aig.Lit) aig.Lit {
	if len(lits) == 2 && min(lits[0], lits[1]) > aig.True && lits[0].Node() != lits[1].Node() {
		return g.Append(lits[0], lits[1])
	}
	return g.AndAll(lits...)
}

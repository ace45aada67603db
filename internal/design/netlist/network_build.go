package netlist

import (
	"cmp"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/system/prefetch"
)

// builder turns a network's cells into gates.
type builder struct {
	*network
	graph *aig.Graph
	// lits has the literal of each net that has been built.
	lits   []aig.Lit
	fanIns []aig.Lit
	covers coverBuilder
}

// circuit builds what the outputs and the latches read. The rest cannot change
// a verdict, and Yosys leaves undriven nets there.
func (n *network) circuit() (Circuit, error) {
	if ports := max(len(n.inputs), len(n.outputs)) + len(n.latches); ports > maxPorts {
		return Circuit{}, faultAt(0, "the circuit has %d inputs or outputs, and the limit is %d", ports, maxPorts)
	}
	graph := aig.New(len(n.inputs) + len(n.latches))
	graph.Grow(len(n.drivers))
	b := builder{network: n, graph: graph, lits: make([]aig.Lit, len(n.drivers)), covers: coverBuilder{graph: graph}}
	c := Circuit{Graph: graph}
	for i, id := range n.inputs {
		b.lits[id], c.InputNames = graph.Input(i), append(c.InputNames, n.netName(id))
	}
	roots := slices.Clone(n.outputs)
	for i, latch := range n.latches {
		b.lits[latch.state], roots = graph.Input(len(n.inputs)+i), append(roots, latch.next)
		if latch.trigger != EveryStep {
			roots = append(roots, latch.clock)
		}
	}
	order, cycle := n.order(roots)
	if err := cmp.Or(b.buildAll(order), cycle); err != nil {
		return Circuit{}, err
	}
	for _, id := range n.outputs {
		c.Outputs, c.OutputNames = append(c.Outputs, b.lits[id]), append(c.OutputNames, n.netName(id))
	}
	for _, latch := range n.latches {
		cut := Latch{Name: n.netName(latch.state), Next: b.lits[latch.next], Reset: latch.reset, Trigger: latch.trigger}
		if latch.trigger != EveryStep {
			cut.Clock = b.lits[latch.clock].NotIf(latch.invertClock)
			if node := int(cut.Clock.Node()); node == 0 || node > len(n.inputs) {
				return Circuit{}, faultAt(latch.line, "the clock of latch %s is not an input, and gated or derived clocks cannot be compared; use an enable instead", quote(cut.Name))
			}
		}
		c.Latches = append(c.Latches, cut)
	}
	return c, nil
}

// order lists the roots and the nets that they read, each after its own pins.
// At a cycle it stops, and returns the nets so far too.
func (n *network) order(roots []net) ([]net, error) {
	order := make([]net, 0, len(n.drivers))
	w := walk{
		progress: make([]progress, len(n.drivers)),
		reads:    n.reads,
		visit: func(id net) error {
			order = append(order, id)
			return nil
		},
		cycle: func(id net) error {
			return faultAt(int(n.drivers[id].line), "net %s is on a combinational cycle", quote(n.netName(id)))
		},
	}
	for _, root := range roots {
		if err := w.from(root); err != nil {
			return order, err
		}
	}
	return order, nil
}

func (b *builder) buildAll(order []net) error {
	var pins []net
	for batch := range slices.Chunk(order, prefetch.Batch) {
		pins = pins[:0]
		for _, id := range batch {
			pins = append(pins, b.reads(id)...)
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

func (b *builder) build(id net) error {
	driver := b.drivers[id]
	b.fanIns = b.fanIns[:0]
	for _, pin := range b.reads(id) {
		b.fanIns = append(b.fanIns, b.lits[pin])
	}
	table := b.tables[driver.table.start:driver.table.end]
	// A cell takes at most three gates for each pin and each entry of its table.
	if b.graph.Nodes()+3*(len(b.fanIns)+len(table)) > maxNodes {
		return faultAt(int(driver.line), "the circuit grows past the limit of %d gates", maxNodes)
	}
	var lit aig.Lit
	switch driver.function {
	case undriven:
		return faultAt(int(driver.line), "net %s has no driver", quote(b.netName(id)))
	case input, latchState:
		return nil
	case conjunction:
		lit = conjoin(b.graph, b.fanIns)
	case disjunction:
		for i, fanIn := range b.fanIns {
			b.fanIns[i] = fanIn.Not()
		}
		lit = conjoin(b.graph, b.fanIns).Not()
	case parity:
		lit = b.graph.XorAll(b.fanIns...)
	case cover:
		lit = b.covers.build(table, b.fanIns)
	case lookup:
		values := make([]bool, len(table))
		for row, value := range table {
			values[row] = value == 1
		}
		lit = b.graph.Lookup(values, b.fanIns)
	}
	b.lits[id] = lit.NotIf(driver.invert)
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

package aiger

import (
	"slices"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/prefetch"
)

// aigerDefinitions renumbers ASCII AIGER, whose variables may have gaps and
// whose gates may come in any order.
type aigerDefinitions struct {
	// list has the constant, the inputs, the latches and the gates, as the file orders them.
	list []aigerDefinition
	// A variable's place in list is in dense, or, for a variable so far out that
	// the header alone would decide the memory used, in sparse.
	dense  []uint32
	sparse map[aig.Node]uint32
}

type aigerDefinition struct {
	fanIns [2]aig.Lit
	line   int32
	own    aig.Lit
}

func newAIGERDefinitions(variables, defined int) aigerDefinitions {
	return aigerDefinitions{
		list:   make([]aigerDefinition, 1, 1+defined),
		dense:  make([]uint32, 1+min(variables, 4*defined)),
		sparse: map[aig.Node]uint32{},
	}
}

// place returns 0 for the constant and for a variable with no definition.
func (d *aigerDefinitions) place(variable aig.Node) uint32 {
	if int(variable) < len(d.dense) {
		return d.dense[variable]
	}
	return d.sparse[variable]
}

func (d *aigerDefinitions) add(line, lit, a, b int) error {
	variable := aig.Lit(lit).Node()
	switch earlier := d.place(variable); {
	case lit < 2 || lit%2 != 0:
		return scan.At(line, "an input, latch or gate needs an even literal above 0, not %d", lit)
	case earlier != 0:
		return scan.At(line, "literal %d is already defined on line %d", lit, d.list[earlier].line)
	case int(variable) < len(d.dense):
		d.dense[variable] = uint32(len(d.list))
	default:
		d.sparse[variable] = uint32(len(d.list))
	}
	d.list = append(d.list, aigerDefinition{[2]aig.Lit{aig.Lit(a), aig.Lit(b)}, int32(line), aig.Lit(lit)})
	return nil
}

// resolve renumbers a literal of the file by its variable's place in list.
func (d *aigerDefinitions) resolve(lit *aig.Lit, line int) error {
	place := d.place(lit.Node())
	if place == 0 && lit.Node() != 0 {
		return scan.At(line, "literal %d has no driver: it is no input, latch or gate", *lit)
	}
	*lit = aig.Node(place).Lit().NotIf(lit.Inverted())
	return nil
}

// appendFanIns appends the nodes below end that the definitions read.
func appendFanIns(nodes []aig.Node, definitions []aigerDefinition, end int) []aig.Node {
	for _, definition := range definitions {
		for _, fanIn := range definition.fanIns {
			if int(fanIn.Node()) < end {
				nodes = append(nodes, fanIn.Node())
			}
		}
	}
	return nodes
}

// build appends every gate to graph, in the file's order where that is
// topological, and turns roots into literals of graph.
func (d *aigerDefinitions) build(c *netlist.Circuit, roots []*aig.Lit, rootLines []int) error {
	graph := c.Graph
	var ahead []aig.Node
	for batch := range slices.Chunk(d.list, prefetch.Batch) {
		ahead = appendFanIns(ahead[:0], batch, len(d.dense))
		prefetch.Entries(d.dense, ahead)
		for i := range batch {
			for side := range 2 {
				if err := d.resolve(&batch[i].fanIns[side], int(batch[i].line)); err != nil {
					return err
				}
			}
		}
	}
	image := make([]aig.Lit, len(d.list))
	var reads [2]uint32
	order := netlist.Walk{
		Progress: make([]netlist.Progress, len(d.list)),
		Reads: func(place uint32) []uint32 {
			fanIns := d.list[place].fanIns
			reads = [2]uint32{uint32(fanIns[0].Node()), uint32(fanIns[1].Node())}
			return reads[:]
		},
		Visit: func(place uint32) error {
			fanIns := d.list[place].fanIns
			image[place] = graph.Append(fanIns[0].Through(image), fanIns[1].Through(image))
			return nil
		},
		Cycle: func(place uint32) error {
			return scan.At(int(d.list[place].line), "this gate is on a combinational cycle")
		},
	}
	for n := range graph.FirstGate() {
		image[n], order.Progress[n] = n.Lit(), netlist.Visited
	}
	for place := range d.list {
		if place%prefetch.Batch == 0 {
			ahead = appendFanIns(ahead[:0], d.list[place:min(place+prefetch.Batch, len(d.list))], len(d.list))
			prefetch.Entries(order.Progress, ahead)
			prefetch.Entries(image, ahead)
		}
		if err := order.From(uint32(place)); err != nil {
			return err
		}
	}
	d.name(c, image)
	for i, root := range roots {
		if err := d.resolve(root, rootLines[i]); err != nil {
			return err
		}
		*root = root.Through(image)
	}
	return nil
}

// name keeps the file's own literal for each gate, unless the graph has the same.
func (d *aigerDefinitions) name(c *netlist.Circuit, image []aig.Lit) {
	first := int(c.Graph.FirstGate())
	if slices.EqualFunc(d.list[first:], image[first:], func(gate aigerDefinition, l aig.Lit) bool { return gate.own == l }) {
		return
	}
	c.Nets = miter.Nets{}
	c.Nets.Grow(len(d.list) - first)
	for place := first; place < len(d.list); place++ {
		c.Nets.Add(miter.LiteralName(d.list[place].own), image[place])
	}
}

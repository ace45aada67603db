package sim

import (
	"fmt"
	"slices"
	"sync"

	"github.com/lecast/lecast/internal/engine/sim/lut"
	"github.com/lecast/lecast/internal/logic/aig"
)

// cone is part of a graph, renumbered as a graph of its own.
type cone struct {
	*aig.Graph
	// inputs has the position in the whole graph of each input, in ascending order.
	inputs []int
	alarms []aig.Lit
}

// images holds tables from nodes to literals, all False while in the pool. They
// let a small cone of a large graph be cut out in time that follows the cone.
var images = sync.Pool{New: func() any { return new([]aig.Lit) }}

// cut returns the cone of the alarms.
func cut(g *aig.Graph, alarms ...aig.Lit) cone {
	table := images.Get().(*[]aig.Lit)
	defer images.Put(table)
	if len(*table) < g.Nodes() {
		*table = make([]aig.Lit, g.Nodes()+g.Nodes()/4)
	}
	image := *table

	var nodes []aig.Node
	visit := func(l aig.Lit) {
		if node := l.Node(); node != 0 && image[node] == aig.False {
			image[node], nodes = aig.True, append(nodes, node)
		}
	}
	for _, alarm := range alarms {
		visit(alarm)
	}
	for i := 0; i < len(nodes); i++ {
		if g.IsGate(nodes[i]) {
			visit(g.Gate(nodes[i]).A)
			visit(g.Gate(nodes[i]).B)
		}
	}
	sortMarked(nodes, image[:g.Nodes()])

	inputs, _ := slices.BinarySearch(nodes, g.FirstGate())
	c := cone{Graph: aig.New(inputs), inputs: make([]int, inputs)}
	c.Grow(len(nodes) - inputs)
	for i, node := range nodes {
		if i < inputs {
			c.inputs[i], image[node] = int(node-1), c.Input(i)
		} else {
			image[node] = c.Append(g.Gate(node).A.Through(image), g.Gate(node).B.Through(image))
		}
	}
	for _, alarm := range alarms {
		c.alarms = append(c.alarms, alarm.Through(image))
	}
	for _, node := range nodes {
		image[node] = aig.False
	}
	return c
}

// sortMarked sorts nodes, which are those marked in image. When they are a
// fair share of it, reading them off is faster than comparing them.
func sortMarked(nodes []aig.Node, image []aig.Lit) {
	if len(nodes) < len(image)/32 {
		slices.Sort(nodes)
		return
	}
	nodes = nodes[:0]
	for node, mark := range image {
		if mark != aig.False {
			nodes = append(nodes, aig.Node(node))
		}
	}
}

// check compares a rewritten network with the cone, on 64 words.
func (c cone) check(n *lut.Network, inputs []uint64) error {
	if err := n.Check(c.Graph, c.alarms, inputs); err != nil {
		return fmt.Errorf("%w, which is a bug in lecast", err)
	}
	return nil
}

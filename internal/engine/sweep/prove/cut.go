package prove

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// reach says which of two roots a node has been reached from.
type reach uint8

const (
	fromA reach = 1 << iota
	fromB
	fromBoth = fromA | fromB
)

// cut is a set of leaves that separates two roots from the inputs, and the
// gates between. If the roots are equal as functions of free leaves, they are
// equal in the circuit.
type cut struct {
	graph  *aig.Graph
	leaves []aig.Node
	gates  []aig.Node
	// reached is nonzero for just the leaves, the gates and the frontier.
	reached []reach
	// frontier is a heap of the nodes still to look at, the last in the graph on top.
	frontier []aig.Node
	// local is the table of the last extraction.
	local []aig.Lit
	work  Work
}

// find walks down from a and b until the two cones meet. It fails if that takes
// more than limit gates.
func (c *cut) find(a, b aig.Lit, limit int) bool {
	c.clear()
	c.push(a.Node(), fromA)
	c.push(b.Node(), fromB)
	// A node comes off the heap after all its readers, so its reach is final by then.
	for len(c.frontier) > 0 && len(c.gates) < limit {
		n := c.pop()
		if c.reached[n] == fromBoth || !c.graph.IsGate(n) {
			c.leaves = append(c.leaves, n)
			continue
		}
		c.gates = append(c.gates, n)
		gate := c.graph.Gate(n)
		c.push(gate.A.Node(), c.reached[n])
		c.push(gate.B.Node(), c.reached[n])
	}
	c.work += Work(8 * len(c.gates))
	return len(c.frontier) == 0
}

// deepen moves the cut towards the inputs by up to steps gates, so that it sees
// how its leaves depend on each other. It takes the step that adds the fewest
// leaves, and none that brings them above width.
func (c *cut) deepen(width, steps int) {
	for range steps {
		// A step removes one leaf, so it may bring in one more than there is room for.
		best, least := -1, max(width-len(c.leaves), 0)+2
		for i, n := range c.leaves {
			if !c.graph.IsGate(n) {
				continue
			}
			if added := c.unreached(n); added < least || added == least && best >= 0 && n > c.leaves[best] {
				best, least = i, added
			}
		}
		c.work += Work(len(c.leaves))
		if best < 0 {
			return
		}
		n := c.leaves[best]
		c.leaves, c.gates = slices.Delete(c.leaves, best, best+1), append(c.gates, n)
		for _, fanin := range c.fanins(n) {
			if fanin != 0 && c.reached[fanin] == 0 { // the constant is never a leaf
				c.reached[fanin], c.leaves = fromBoth, append(c.leaves, fanin)
			}
		}
	}
}

// unreached counts the fan-ins of gate n that are outside the cut.
func (c *cut) unreached(n aig.Node) (count int) {
	for _, l := range c.fanins(n) {
		if c.reached[l] == 0 {
			count++
		}
	}
	return count
}

// whole takes the inputs as the leaves. It fails if there are more than width.
func (c *cut) whole(a, b aig.Lit, width int) bool {
	c.clear()
	add := func(n aig.Node) {
		switch {
		case n == 0 || c.reached[n] != 0:
			return
		case c.graph.IsGate(n):
			c.gates = append(c.gates, n)
		default:
			c.leaves = append(c.leaves, n)
		}
		c.reached[n] = fromBoth
	}
	add(a.Node())
	add(b.Node())
	for i := 0; i < len(c.gates) && len(c.leaves) <= width; i++ {
		for _, n := range c.fanins(c.gates[i]) {
			add(n)
		}
	}
	c.work += Work(2 * len(c.gates))
	return len(c.leaves) <= width
}

// nested reports whether one root is constant or in the other's cone.
func (c *cut) nested(a, b aig.Lit) bool {
	lower := min(a, b).Node()
	c.whole(max(a, b), aig.False, c.graph.Inputs())
	return lower == 0 || c.reached[lower] != 0
}

func (c *cut) fanins(n aig.Node) [2]aig.Node {
	gate := c.graph.Gate(n)
	return [2]aig.Node{gate.A.Node(), gate.B.Node()}
}

func (c *cut) clear() {
	for _, nodes := range [...][]aig.Node{c.leaves, c.gates, c.frontier} {
		for _, n := range nodes {
			c.reached[n] = 0
		}
	}
	c.leaves, c.gates, c.frontier = c.leaves[:0], c.gates[:0], c.frontier[:0]
	c.reached = extend(c.reached, c.graph.Nodes())
}

// extract numbers the cut like a graph whose inputs are the leaves. It appends
// that graph's gates to gates, and returns them with the new roots.
func (c *cut) extract(gates []aig.Gate, a, b aig.Lit) (_ []aig.Gate, newA, newB aig.Lit) {
	c.local = extend(c.local, c.graph.Nodes())
	slices.Sort(c.leaves)
	slices.Sort(c.gates)
	for i, leaf := range c.leaves {
		c.local[leaf] = aig.Node(1 + i).Lit()
	}
	for i, n := range c.gates {
		gate := c.graph.Gate(n)
		gates = append(gates, aig.Gate{A: gate.A.Through(c.local), B: gate.B.Through(c.local)})
		c.local[n] = aig.Node(1 + len(c.leaves) + i).Lit()
	}
	c.work += Work(4 * len(c.gates))
	return gates, a.Through(c.local), b.Through(c.local)
}

func (c *cut) push(n aig.Node, from reach) {
	if n == 0 {
		return
	}
	if c.reached[n] == 0 {
		at := len(c.frontier)
		c.frontier = append(c.frontier, n)
		for ; at > 0 && c.frontier[(at-1)/2] < n; at = (at - 1) / 2 {
			c.frontier[at] = c.frontier[(at-1)/2]
		}
		c.frontier[at] = n
	}
	c.reached[n] |= from
}

func (c *cut) pop() aig.Node {
	heap, size := c.frontier, len(c.frontier)-1
	top, last := heap[0], heap[size]
	at := 0
	for below := 1; below < size; below = 2*at + 1 {
		if heap[below+1] > heap[below] {
			below++
		}
		if heap[below] <= last {
			break
		}
		heap[at], at = heap[below], below
	}
	heap[at], c.frontier = last, heap[:size]
	return top
}

// extend pads a table with zeros, to the given length.
func extend[T any](table []T, length int) []T {
	if len(table) >= length {
		return table
	}
	return append(table, make([]T, length-len(table))...)
}

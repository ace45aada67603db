package lut

import (
	"github.com/lecast/lecast/internal/engine/sim/scratch"
	"github.com/lecast/lecast/internal/logic/aig"
)

// maxCuts bounds the cuts kept for a node. Few nodes have more with three leaves.
const maxCuts = 8

// cut computes a node from up to three others, in ascending order.
type cut struct {
	leaves [3]aig.Node
	size   uint8
	table  Table
}

// area is the number of operations that c takes: none for a constant or a copy.
func (c *cut) area() int32 { return int32(c.size >> 1) }

// cutSets lists each node's cuts, starting with the node itself.
type cutSets struct {
	all   []cut
	start []int32
}

func (s *cutSets) of(node aig.Node) []cut { return s.all[s.start[node]:s.start[node+1]] }

func enumerateCuts(n *Network) cutSets {
	s := cutSets{append(scratch.Reserve[cut](n.Arena, 4*len(n.Gates)), cut{}), scratch.Make[int32](n.Arena, len(n.Gates)+1)}
	s.start[1] = 1
	for node := aig.Node(1); node < n.End(); node++ {
		s.all = append(s.all, cut{[3]aig.Node{node}, 1, A})
		if node >= n.FirstGate() {
			s.combine(node, &n.Gates[node])
		}
		s.start[node+1] = int32(len(s.all))
	}
	return s
}

// combine adds the cuts made of one cut from each fan-in.
func (s *cutSets) combine(node aig.Node, gate *Gate) {
	as, bs, cs := s.of(gate.In[0]), s.of(gate.In[1]), s.of(gate.In[2])
	for i := range as {
		for j := range bs {
			pair := as[i]
			if !pair.absorb(&bs[j]) {
				continue
			}
			for k := range cs {
				whole := pair
				if !whole.absorb(&cs[k]) {
					continue
				}
				table := gate.Table.Of(as[i].over(&whole), bs[j].over(&whole), cs[k].over(&whole))
				whole.leaves, whole.size, whole.table = shrink(whole.leaves, table)
				if s.insert(node, whole) == maxCuts {
					return
				}
			}
		}
	}
}

// insert adds c to the set being built unless it is there, and returns the set's size.
func (s *cutSets) insert(node aig.Node, c cut) int {
	set := s.all[s.start[node]:]
	for i := range set {
		if set[i].leaves == c.leaves {
			return len(set)
		}
	}
	s.all = append(s.all, c)
	return len(set) + 1
}

// absorb adds the leaves of other to c, and reports whether they fit.
func (c *cut) absorb(other *cut) bool {
	for _, leaf := range other.leaves[:other.size] {
		if leaf == c.leaves[0] || leaf == c.leaves[1] || leaf == c.leaves[2] {
			continue
		}
		if c.size == 3 {
			return false
		}
		i := c.size
		for ; i > 0 && c.leaves[i-1] > leaf; i-- {
			c.leaves[i] = c.leaves[i-1]
		}
		c.leaves[i] = leaf
		c.size++
	}
	return true
}

// over restates c's table on the leaves of whole, which include its own.
func (c *cut) over(whole *cut) Table {
	variable := func(leaf aig.Node) Table {
		switch leaf {
		case whole.leaves[0]:
			return A
		case whole.leaves[1]:
			return B
		}
		return C
	}
	if c.table == A {
		return variable(c.leaves[0])
	}
	return c.table.Of(variable(c.leaves[0]), variable(c.leaves[1]), variable(c.leaves[2]))
}

package lut

import (
	"math"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Map covers n with as few three-input gates as it can: by area flow, and then
// by rounds of exact area (Mishchenko, Chatterjee and Brayton, 2007).
func Map(n *Network, rounds int) *Network {
	m := mapper{Network: n, cuts: enumerateCuts(n), best: PerNode[cut](n), uses: PerNode[int32](n)}
	m.chooseByFlow()
	for _, alarm := range n.Alarms {
		m.use(alarm.Node(), 1)
	}
	for range rounds {
		for node := n.FirstGate(); node < n.End(); node++ {
			m.chooseByArea(node)
		}
	}
	b, image := newBuilder(n.Inputs, n.Size(), n.Arena), n.Identity()
	for node := n.FirstGate(); node < n.End(); node++ {
		if m.uses[node] > 0 {
			image[node] = b.addThrough(m.best[node].table, m.best[node].leaves, image)
			b.label(image[node], n.Gates[node].Origin)
		}
	}
	return b.finish(n.Alarms, image)
}

type mapper struct {
	*Network
	cuts cutSets
	best []cut
	// uses counts each node's readers in the current cover.
	uses []int32
}

// chooseByFlow shares each node's area among its readers, and picks the cheapest cuts.
func (m *mapper) chooseByFlow() {
	readers, share := m.Readers(), PerNode[float32](m.Network)
	for node := m.FirstGate(); node < m.End(); node++ {
		least, cuts := float32(math.Inf(1)), m.cuts.of(node)
		for i := 1; i < len(cuts); i++ {
			c := &cuts[i]
			if flow := float32(c.area()) + share[c.leaves[0]] + share[c.leaves[1]] + share[c.leaves[2]]; flow <= least {
				least, m.best[node] = flow, *c
			}
		}
		share[node] = least / float32(max(1, readers[node]))
	}
}

// chooseByArea picks the cut that makes the cover smallest. It takes a new cut
// before it lets go of the old, so that their shared cone is never walked.
func (m *mapper) chooseByArea(node aig.Node) {
	cuts := m.cuts.of(node)
	if len(cuts) == 2 {
		return
	}
	covered := m.uses[node] > 0
	if !covered {
		m.use(node, 1)
	}
	for i := 1; i < len(cuts); i++ {
		old, c := &m.best[node], &cuts[i]
		if *c == *old {
			continue
		}
		if added := m.useCut(c, 1); added <= m.useCut(old, -1) {
			*old = *c
		} else {
			m.useCut(old, 1)
			m.useCut(c, -1)
		}
	}
	if !covered {
		m.use(node, -1)
	}
}

// use adds or removes a reader of node, and returns the area that enters or leaves the cover.
func (m *mapper) use(node aig.Node, change int32) int32 {
	before := m.uses[node]
	m.uses[node] += change
	if 2*before+change != 1 || node < m.FirstGate() {
		return 0
	}
	return m.useCut(&m.best[node], change)
}

func (m *mapper) useCut(c *cut, change int32) int32 {
	area := c.area()
	for _, leaf := range c.leaves[:c.size] {
		area += m.use(leaf, change)
	}
	return area
}

package lut

import (
	"fmt"

	"github.com/lecast/lecast/internal/engine/sim/scratch"
	"github.com/lecast/lecast/internal/logic/aig"
)

// FromGraph returns a network with a gate for each distinct gate that the alarms read.
func FromGraph(g *aig.Graph, alarms []aig.Lit) *Network {
	b := newBuilder(g.Inputs(), g.Gates(), nil)
	image := append(b.Identity(), make([]aig.Lit, g.Gates())...)
	for node := g.FirstGate(); node < g.End(); node++ {
		gate := g.Gate(node)
		image[node] = b.add(A&B, gate.A.Through(image), gate.B.Through(image), aig.False)
		b.label(image[node], node.Lit())
	}
	return b.finish(alarms, image)
}

// Check compares n with the graph that it came from, on 64 words given by a
// value for each input. A correct miter's alarms are always 0, so it compares
// every gate that has an origin as well.
func (n *Network) Check(g *aig.Graph, alarms []aig.Lit, inputs []uint64) error {
	want, got := scratch.Make[uint64](n.Arena, g.Nodes()), PerNode[uint64](n)
	copy(want[1:], inputs)
	copy(got[1:], inputs)
	g.Simulate(want)
	quiet := ^n.Simulate(got)
	for _, alarm := range alarms {
		if alarm.Bits(want)&quiet != 0 {
			return fmt.Errorf("the rewritten circuit misses a difference at literal %d", alarm)
		}
	}
	for node := n.FirstGate(); node < n.End(); node++ {
		if origin := n.Gates[node].Origin; origin != aig.False && (origin.Bits(want)^got[node])&quiet != 0 {
			return fmt.Errorf("the rewritten circuit gets literal %d wrong", origin)
		}
	}
	return nil
}

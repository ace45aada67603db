package kernel

import (
	"github.com/lecast/lecast/internal/engine/sim/lut"
	"github.com/lecast/lecast/internal/engine/sim/scratch"
	"github.com/lecast/lecast/internal/logic/aig"
)

// chains is the number of running ORs. One alone would be the critical path.
const chains = 2

// gather lays out the gates of each loop in the given order, and ORs the alarms
// into one as soon as each is known. An alarm with two fan-ins shares its
// operation with the OR, and other alarms go in two at a time.
func gather(n *lut.Network, order [][]aig.Node) nest {
	g := gatherer{nest: nest{Network: lut.New(n.Inputs, n.Size()+len(n.Alarms)+chains, n.Arena)}}
	image, readers := n.Identity(), n.Readers()
	isAlarm := scratch.Make[bool](n.Arena, 2*len(n.Gates))
	for _, alarm := range n.Alarms {
		isAlarm[alarm] = true
	}
	raise := func(node aig.Node) {
		for _, lit := range [2]aig.Lit{node.Lit(), node.Lit().Not()} {
			if isAlarm[lit] {
				g.raise(lit.Through(image))
			}
		}
	}
	for loop, nodes := range order {
		for _, node := range nodes {
			gate := &n.Gates[node]
			a, b, c := image[gate.In[0]], image[gate.In[1]], image[gate.In[2]]
			plain, inverted := isAlarm[node.Lit()], isAlarm[node.Lit().Not()]
			if gate.Arity == 2 && readers[node] == 1 && plain != inverted {
				g.join(gate.Table.NotIf(inverted), a, b)
				continue
			}
			if node >= n.FirstGate() {
				image[node] = g.add(gate.Table, a, b, c)
				g.Gates[image[node].Node()].Origin = node.Lit().NotIf(image[node].Inverted())
			}
			raise(node)
		}
		if loop == len(order)-1 {
			raise(0)
		}
		g.running = [chains]aig.Lit{g.add(lut.A|lut.B|lut.C, g.running[0], g.running[1], g.waiting)}
		g.waiting, g.turn = aig.False, 0
		g.ends = append(g.ends, g.End())
	}
	g.Alarms = []aig.Lit{g.running[0]}
	return g.nest
}

type gatherer struct {
	nest
	running [chains]aig.Lit
	turn    int
	// waiting is an alarm that has yet to find a partner.
	waiting aig.Lit
}

func (g *gatherer) add(table lut.Table, a, b, c aig.Lit) aig.Lit {
	gate, inverted := lut.Form(table, a, b, c)
	if gate.Arity < 2 {
		return gate.In[0].Lit().NotIf(inverted)
	}
	return g.Append(gate).Lit().NotIf(inverted)
}

func (g *gatherer) raise(alarm aig.Lit) {
	if g.waiting == aig.False {
		g.waiting = alarm
		return
	}
	g.join(lut.A|lut.B, g.waiting, alarm)
	g.waiting = aig.False
}

// join ORs a function of two literals into the next chain.
func (g *gatherer) join(table lut.Table, a, b aig.Lit) {
	g.running[g.turn] = g.add(table|lut.C, a, b, g.running[g.turn])
	g.turn = (g.turn + 1) % chains
}

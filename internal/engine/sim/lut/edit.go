package lut

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// editor changes the gates of a network in place, each to another with the same
// function. A new gate that only serves such a change goes at the end, out of order.
type editor struct {
	*Network
	// firstNew is the node after the last of the original network.
	firstNew aig.Node
	// uses counts each node's live readers, and depth its gates on the longest path.
	uses, depth []int32
}

func newEditor(n *Network) editor {
	return editor{&Network{Inputs: n.Inputs, Gates: slices.Clone(n.Gates), Alarms: n.Alarms}, n.End(), n.Readers(), make([]int32, len(n.Gates))}
}

func (e *editor) depthOf(gate *Gate) int32 {
	return int32(gate.Arity>>1) + max(e.depth[gate.In[0]], e.depth[gate.In[1]], e.depth[gate.In[2]])
}

// use adds or removes a reader of a node, and returns the gates that come alive or die.
func (e *editor) use(node aig.Node, change int32) int32 {
	before := e.uses[node]
	if e.uses[node] += change; 2*before+change != 1 {
		return 0
	}
	return e.useGate(&e.Gates[node], change)
}

func (e *editor) useGate(gate *Gate, change int32) int32 {
	area := int32(gate.Arity >> 1)
	for _, fanin := range gate.Fanins() {
		area += e.use(fanin, change)
	}
	return area
}

func (e *editor) replace(node aig.Node, gate Gate) {
	gate.Origin = e.Gates[node].Origin
	e.useGate(&gate, 1)
	e.useGate(&e.Gates[node], -1)
	e.Gates[node] = gate
}

// result returns the edited network, in order and without its dead gates.
func (e *editor) result() *Network {
	b, image := newBuilder(e.Inputs, e.Size(), nil), e.Identity()
	var add func(aig.Node)
	add = func(node aig.Node) {
		gate := &e.Gates[node]
		for _, fanin := range gate.Fanins() {
			if fanin >= e.firstNew && image[fanin] == aig.False {
				add(fanin)
			}
		}
		image[node] = b.addThrough(gate.Table, gate.In, image)
		b.label(image[node], gate.Origin)
	}
	for node := e.FirstGate(); node < e.firstNew; node++ {
		add(node)
	}
	return b.finish(e.Alarms, image)
}

package lut

import (
	"math/bits"

	"github.com/lecast/lecast/internal/engine/sim/scratch"
	"github.com/lecast/lecast/internal/logic/aig"
)

// Gate applies a table to the first Arity nodes of In. The others are node 0.
// A gate is 0 when all of its fan-ins are, since its readers absorb inversions.
type Gate struct {
	In    [3]aig.Node
	Table Table
	Arity uint8
	// Origin is a literal of the source graph that equals the gate on every
	// word without an alarm, or [aig.False] if none is known.
	Origin aig.Lit
}

// Fanins returns the nodes that g reads.
func (g *Gate) Fanins() []aig.Node { return g.In[:g.Arity] }

// Network is numbered like an [aig.Graph]: the constant, the inputs, and then
// the gates in topological order.
type Network struct {
	Inputs int
	// Gates is indexed by node. The constant and the inputs have no fan-ins.
	Gates  []Gate
	Alarms []aig.Lit
	// Arena holds the network and all that is derived from it. Only a network
	// with none may be shared between goroutines.
	Arena *scratch.Arena
}

// New returns a network of inputs alone, with room for some gates.
func New(inputs, room int, arena *scratch.Arena) *Network {
	gates := scratch.Reserve[Gate](arena, 1+inputs+room)
	return &Network{Inputs: inputs, Gates: append(gates, make([]Gate, 1+inputs)...), Arena: arena}
}

// PerNode returns a zero value for each node of n, from its arena.
func PerNode[T any](n *Network) []T { return scratch.Make[T](n.Arena, len(n.Gates)) }

// In returns a view of n whose derived networks and tables come from an arena.
func (n *Network) In(arena *scratch.Arena) *Network {
	return &Network{n.Inputs, n.Gates, n.Alarms, arena}
}

// FirstGate returns the node after the last input.
func (n *Network) FirstGate() aig.Node { return aig.Node(1 + n.Inputs) }

// End returns the node after the last gate.
func (n *Network) End() aig.Node { return aig.Node(len(n.Gates)) }

// Size returns the number of gates.
func (n *Network) Size() int { return len(n.Gates) - 1 - n.Inputs }

// Append adds a gate as it is.
func (n *Network) Append(gate Gate) aig.Node {
	n.Gates = append(n.Gates, gate)
	return n.End() - 1
}

// Identity returns a table from n's nodes to literals, with the inputs filled in.
func (n *Network) Identity() []aig.Lit {
	image := PerNode[aig.Lit](n)
	for input := range n.FirstGate() {
		image[input] = input.Lit()
	}
	return image
}

// Readers counts, for each node, the alarms and the live gates that read it. A
// gate with none is dead.
func (n *Network) Readers() []int32 {
	readers := PerNode[int32](n)
	for _, alarm := range n.Alarms {
		readers[alarm.Node()]++
	}
	for node := n.End() - 1; node >= n.FirstGate(); node-- {
		if readers[node] > 0 {
			for _, fanin := range n.Gates[node].Fanins() {
				readers[fanin]++
			}
		}
	}
	return readers
}

// Simulate evaluates every gate on 64 words, and returns the words with an
// alarm. values has an entry for each node, and the caller fills the inputs'.
func (n *Network) Simulate(values []uint64) (alarmed uint64) {
	for node := n.FirstGate(); node < n.End(); node++ {
		gate := &n.Gates[node]
		values[node] = gate.Table.Eval(values[gate.In[0]], values[gate.In[1]], values[gate.In[2]])
	}
	for _, alarm := range n.Alarms {
		alarmed |= alarm.Bits(values)
	}
	return alarmed
}

// Form returns table(a, b, c) as a gate on distinct nodes in ascending order,
// each of which matters. The gate may have arity 0 or 1, and may need inverting.
func Form(table Table, a, b, c aig.Lit) (gate Gate, inverted bool) {
	x, y, z := a.Node(), b.Node(), c.Node()
	x, y = min(x, y), max(x, y)
	y, z = min(y, z), max(y, z)
	x, y = min(x, y), max(x, y)
	variable := func(l aig.Lit) Table {
		inversion := -Table(l & 1)
		switch l.Node() {
		case 0:
			return inversion
		case x:
			return A ^ inversion
		case y:
			return B ^ inversion
		}
		return C ^ inversion
	}
	table = table.Of(variable(a), variable(b), variable(c))
	inverted = table&1 != 0
	gate.In, gate.Arity, gate.Table = shrink([3]aig.Node{x, y, z}, table.NotIf(inverted))
	return gate, inverted
}

// shrink drops the nodes that table does not read.
func shrink(nodes [3]aig.Node, table Table) (kept [3]aig.Node, count uint8, over Table) {
	var renamed [3]Table
	for i, node := range nodes {
		if table.Reads(i) {
			kept[count], renamed[i] = node, Variables[count]
			count++
		}
	}
	if count < 3 {
		table = table.Of(renamed[0], renamed[1], renamed[2])
	}
	return kept, count, table
}

// builder grows a network with constant folding and structural hashing.
type builder struct {
	*Network
	index []aig.Node
}

// newBuilder returns a builder for at most room gates.
func newBuilder(inputs, room int, arena *scratch.Arena) *builder {
	return &builder{New(inputs, room, arena), scratch.Make[aig.Node](arena, 1<<bits.Len(uint(room+room/4)))}
}

// add returns a literal for table(x, y, z).
func (b *builder) add(table Table, x, y, z aig.Lit) aig.Lit {
	gate, inverted := Form(table, x, y, z)
	if gate.Arity < 2 {
		return gate.In[0].Lit().NotIf(inverted)
	}
	mask := uint64(len(b.index) - 1)
	hash := (uint64(gate.In[0])<<40 ^ uint64(gate.In[1])<<24 ^ uint64(gate.In[2])<<8 ^ uint64(gate.Table)) * 0x9e3779b97f4a7c15
	for i := hash >> bits.LeadingZeros64(mask); ; i = (i + 1) & mask {
		if b.index[i] == 0 {
			b.index[i] = b.Append(gate)
		}
		if twin := &b.Gates[b.index[i]]; twin.In == gate.In && twin.Table == gate.Table {
			return b.index[i].Lit().NotIf(inverted)
		}
	}
}

// addThrough adds table over the images of three nodes.
func (b *builder) addThrough(table Table, in [3]aig.Node, image []aig.Lit) aig.Lit {
	return b.add(table, image[in[0]], image[in[1]], image[in[2]])
}

// label records that lit equals origin in the source graph.
func (b *builder) label(lit, origin aig.Lit) {
	if origin != aig.False && lit.Node() >= b.FirstGate() {
		b.Gates[lit.Node()].Origin = origin.NotIf(lit.Inverted())
	}
}

// finish adds the images of alarms, and returns the network without its dead
// gates and its repeated or impossible alarms.
func (b *builder) finish(alarms, image []aig.Lit) *Network {
	for _, alarm := range alarms {
		b.Alarms = append(b.Alarms, alarm.Through(image))
	}
	readers, moved, end := b.Readers(), b.Identity(), b.FirstGate()
	for node := end; node < b.End(); node++ {
		if readers[node] > 0 {
			gate := b.Gates[node]
			for i, fanin := range gate.In {
				gate.In[i] = moved[fanin].Node()
			}
			b.Gates[end], moved[node] = gate, end.Lit()
			end++
		}
	}
	b.Gates = b.Gates[:end]
	seen, kept := scratch.Make[bool](b.Arena, 2*int(end)), b.Alarms[:0]
	for _, alarm := range b.Alarms {
		if alarm = alarm.Through(moved); alarm != aig.False && !seen[alarm] {
			seen[alarm], kept = true, append(kept, alarm)
		}
	}
	b.Alarms = kept
	return b.Network
}

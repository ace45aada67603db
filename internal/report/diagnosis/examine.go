package diagnosis

import (
	"context"
	"math/bits"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// lanes has a node's values on the words of an examination: two blocks that fail, then near misses, then random words.
type lanes [4]uint64

func (v lanes) and(w lanes) lanes { return lanes{v[0] & w[0], v[1] & w[1], v[2] & w[2], v[3] & w[3]} }
func (v lanes) or(w lanes) lanes  { return lanes{v[0] | w[0], v[1] | w[1], v[2] | w[2], v[3] | w[3]} }
func (v lanes) xor(w lanes) lanes { return lanes{v[0] ^ w[0], v[1] ^ w[1], v[2] ^ w[2], v[3] ^ w[3]} }
func (v lanes) not() lanes        { return lanes{^v[0], ^v[1], ^v[2], ^v[3]} }
func (v lanes) isEmpty() bool     { return v[0]|v[1]|v[2]|v[3] == 0 }

func valueOf(values []lanes, l aig.Lit) lanes {
	mask := -uint64(l & 1)
	return values[l.Node()].xor(lanes{mask, mask, mask, mask})
}

// anatomy is what every examination needs to know of the graph.
type anatomy struct {
	side func(aig.Node) miter.Side
	// The gates that read node n are readers[starts[n]:starts[n+1]].
	starts  []int32
	readers []aig.Node
	// pairs lists, by node, those that it is a root of.
	pairs  map[aig.Node][]int
	isRoot []bool
	// values is that of the examination at hand.
	values []lanes
	owner  *examination
}

func newAnatomy(m miter.Miter) *anatomy {
	g := m.Graph
	a := &anatomy{side: m.Sides(), starts: make([]int32, g.Nodes()+1), readers: make([]aig.Node, 2*g.Gates()), pairs: map[aig.Node][]int{}, isRoot: make([]bool, g.Nodes()), values: make([]lanes, g.Nodes())}
	for n := g.FirstGate(); n < g.End(); n++ {
		a.starts[g.Gate(n).A.Node()]++
		a.starts[g.Gate(n).B.Node()]++
	}
	for n := range g.Nodes() {
		a.starts[n+1] += a.starts[n]
	}
	for n := g.End() - 1; g.IsGate(n); n-- {
		for _, fanin := range [...]aig.Node{g.Gate(n).A.Node(), g.Gate(n).B.Node()} {
			a.starts[fanin]--
			a.readers[a.starts[fanin]] = n
		}
	}
	for i, pair := range m.Pairs {
		for _, root := range [...]aig.Node{pair.Left.Node(), pair.Right.Node()} {
			if g.IsGate(root) {
				a.pairs[root], a.isRoot[root] = append(a.pairs[root], i), true
			}
		}
	}
	return a
}

func (a *anatomy) readersOf(n aig.Node) []aig.Node { return a.readers[a.starts[n]:a.starts[n+1]] }

func (a *anatomy) pairsOf(n aig.Node) []int {
	if !a.isRoot[n] {
		return nil
	}
	return a.pairs[n]
}

// examination is the search for what makes some outputs fail.
type examination struct {
	*evidence
	// members are places among the failing outputs, in order.
	members []int
	// word is the first counterexample of any of them, and witness its place. It is in the first lane.
	word    aig.Word
	witness int
	inputs  []lanes
	// wrong has the lanes in which some member fails, and distinct counts their words.
	wrong    lanes
	distinct int
	// suspects are the gates that repair all of those, the likeliest first.
	suspects []aig.Node
}

func (e *evidence) examine(ctx context.Context, members []int) *examination {
	c := &examination{evidence: e, members: slices.Sorted(slices.Values(members)), witness: len(e.words)}
	for _, k := range members {
		c.witness = min(c.witness, e.witnesses[k])
	}
	if c.word = e.words[c.witness]; e.Ready || ctx.Err() != nil {
		return c
	}
	if e.anatomy == nil {
		e.anatomy = newAnatomy(e.Miter)
	}
	c.gather()
	values, seen := c.simulated(), map[uint64]bool{}
	for _, k := range members {
		c.wrong = c.wrong.or(differences(values, e.Pairs[e.failing[k]]))
	}
	c.wrong = c.wrong.and(c.allowed())
	for lane := range 64 * len(c.wrong) {
		if hash := uint64(0); c.wrong[lane/64]>>(lane%64)&1 != 0 {
			for _, v := range c.inputs {
				hash = bits.RotateLeft64(hash*0x9e3779b97f4a7c15, 29) + 1 + v[lane/64]>>(lane%64)&1
			}
			seen[hash] = true
		}
	}
	c.distinct = len(seen)
	for _, side := range []miter.Side{miter.Right, miter.Left} {
		if c.suspects = c.repairs(side); len(c.suspects) > 0 {
			break
		}
	}
	return c
}

func differences(values []lanes, pair miter.Pair) lanes {
	return valueOf(values, pair.Left).xor(valueOf(values, pair.Right))
}

// allowed returns the lanes whose words satisfy the constraints.
func (c *examination) allowed() lanes {
	allowed := lanes{}.not()
	for _, l := range c.Constraints {
		allowed = allowed.and(valueOf(c.simulated(), l))
	}
	return allowed
}

// gather fills the lanes from the stock, with a word from each block in turn.
func (c *examination) gather() {
	c.inputs = make([]lanes, c.Graph.Inputs())
	fails := make([]uint64, len(c.blocks))
	var passes []uint64
	for b, block := range c.blocks {
		for _, k := range c.members {
			fails[b] |= block.fails[k]
		}
		// The words that pass in a block where others fail are the near misses.
		if passes = append(passes, ^fails[b]); b < randomBlocks || fails[b] == 0 {
			passes[b] = 0
		}
	}
	for i, bit := range c.word {
		v := -uint64(aig.Const(bit))
		c.inputs[i] = lanes{v, v, c.blocks[0].inputs[i], c.blocks[1].inputs[i]}
	}
	draw := func(stock []uint64, lane, end int) {
		for b, idle := 0, 0; lane < end && idle < len(stock); b, idle = (b+1)%len(stock), idle+1 {
			if stock[b] == 0 {
				continue
			}
			from := bits.TrailingZeros64(stock[b])
			for i, v := range c.blocks[b].inputs {
				to := &c.inputs[i][lane/64]
				*to ^= (*to>>(lane%64) ^ v>>from) & 1 << (lane % 64)
			}
			stock[b], lane, idle = stock[b]&(stock[b]-1), lane+1, -1
		}
	}
	draw(fails, 1, 128)
	draw(passes, 128, 192)
}

// simulated returns the values of all nodes. They last until another examination asks for its own.
func (c *examination) simulated() []lanes {
	g, a := c.Graph, c.anatomy
	if a.owner != c {
		a.owner = c
		copy(a.values[1:], c.inputs)
		for n := g.FirstGate(); n < g.End(); n++ {
			a.values[n] = valueOf(a.values, g.Gate(n).A).and(valueOf(a.values, g.Gate(n).B))
		}
	}
	return a.values
}

func (c *examination) sharesSuspect(other *examination) bool {
	return slices.ContainsFunc(c.suspects, func(n aig.Node) bool { return slices.Contains(other.suspects, n) })
}

package diagnosis

import (
	"math/bits"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// traced lists a side's gates that lie, in every failing word, on a path by which a failing output could change.
// A gate that is 0 changes only if each fan-in that is 0 does, so it is enough to follow either of those.
func (c *examination) traced(side miter.Side) (gates []aig.Node) {
	g, values, wrong := c.Graph, c.simulated(), c.wrong[0]
	// Each node has its lanes under two rules: to prefer the first fan-in, and the second.
	marks := make([][2]uint64, g.Nodes())
	open := [2]uint64{wrong, wrong}
	for i := range c.members {
		for rule, k := range [2]int{c.members[i], c.members[len(c.members)-1-i]} {
			pair := c.Pairs[c.failing[k]]
			taken := open[rule] & differences(values, pair)[0]
			marks[pair.Left.Node()][rule] |= taken
			marks[pair.Right.Node()][rule] |= taken
			open[rule] &^= taken
		}
	}
	for n := g.End() - 1; g.IsGate(n); n-- {
		mark := marks[n]
		if mark == [2]uint64{} {
			continue
		}
		if mark == [2]uint64{wrong, wrong} && c.anatomy.side(n) == side {
			gates = append(gates, n)
		}
		gate := g.Gate(n)
		a, b := valueOf(values, gate.A)[0], valueOf(values, gate.B)[0]
		first, second := &marks[gate.A.Node()], &marks[gate.B.Node()]
		first[0], second[0] = first[0]|mark[0]&(^a|b), second[0]|mark[0]&a
		first[1], second[1] = first[1]|mark[1]&b, second[1]|mark[1]&(^b|a)
	}
	slices.Reverse(gates)
	return gates
}

// sift drops the gates that fail to repair one of a few failing words. It tries 64 gates at once, each in a lane of its own.
func (c *examination) sift(gates []aig.Node) []aig.Node {
	const few, words, stride = 4, 12, 5
	g, all := c.Graph, c.simulated()
	var values []uint64
	for lane := 0; lane < words*stride && len(gates) > few && c.sifted < siftBudget; lane += stride {
		if values == nil {
			values = make([]uint64, g.Nodes())
		}
		for n, v := range all {
			values[n] = -(v[0] >> lane & 1)
		}
		// Going down, each batch finds the values below it untouched.
		var kept []aig.Node
		for end := len(gates); end > 0; end -= 64 {
			batch, next := gates[max(0, end-64):end], 0
			for n := batch[0]; n < g.End(); n++ {
				if values[n] = g.Gate(n).A.Bits(values) & g.Gate(n).B.Bits(values); next < len(batch) && batch[next] == n {
					values[n] ^= 1 << next
					next++
				}
			}
			c.sifted += int(g.End() - batch[0])
			var fails uint64
			for _, k := range c.members {
				fails |= c.Pairs[c.failing[k]].Left.Bits(values) ^ c.Pairs[c.failing[k]].Right.Bits(values)
			}
			for i, n := range slices.Backward(batch) {
				if fails>>i&1 == 0 {
					kept = append(kept, n)
				}
			}
			if c.sifted >= siftBudget {
				break
			}
		}
		slices.Reverse(kept)
		if len(gates) <= 64 && len(kept) == len(gates) {
			break
		}
		gates = kept
	}
	return gates
}

// firstToPart marks those of some gates that equal no node of the other side, although their fan-ins do.
func (c *examination) firstToPart(side miter.Side, gates []aig.Node) map[aig.Node]bool {
	g, values := c.Graph, c.simulated()
	key := func(n aig.Node) uint64 {
		v := valueOf(values, n.Lit().NotIf(values[n][3]&1 != 0))
		return ((v[0]*0x9e3779b97f4a7c15+bits.RotateLeft64(v[1], 17))*0xbf58476d1ce4e5b9+bits.RotateLeft64(v[2], 31))*0x94d049bb133111eb + v[3]
	}
	hasTwin, isFirst := map[uint64]bool{}, map[aig.Node]bool{}
	for _, n := range gates {
		hasTwin[key(n)], hasTwin[key(g.Gate(n).A.Node())], hasTwin[key(g.Gate(n).B.Node())] = false, false, false
	}
	for n := aig.Node(0); n < g.End() && len(gates) > 0; n++ {
		if _, isWanted := hasTwin[key(n)]; isWanted && (!g.IsGate(n) || c.anatomy.side(n) != side) {
			hasTwin[key(n)] = true
		}
	}
	for _, n := range gates {
		isFirst[n] = !hasTwin[key(n)] && hasTwin[key(g.Gate(n).A.Node())] && hasTwin[key(g.Gate(n).B.Node())]
	}
	return isFirst
}

package safety

import (
	"math/bits"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Classes sorts some nodes by what they have done so far.
type Classes struct {
	// Same has, for each node, the first of its class, inverted if the two are opposite. Node 0 leads the constants.
	Same []aig.Lit
	// members are the nodes that lead no class, in order.
	members []aig.Node
	// fresh says that no values have been seen, so that the polarities are unknown.
	fresh bool
}

// NewClasses puts a machine's registers in one class, and with signals its other nodes too.
func NewClasses(m *Machine, signals bool) *Classes {
	c := &Classes{Same: m.Graph.Identity(), fresh: true}
	for n := aig.Node(1); n < m.Graph.End(); n++ {
		if _, isRegister := m.register(n); isRegister || signals {
			c.Same[n], c.members = aig.False, append(c.members, n)
		}
	}
	return c
}

// Refine splits the classes by the values of some runs, and reports whether any has split.
func (c *Classes) Refine(values []uint64, runs uint64) (split bool) {
	if runs == 0 {
		return false
	}
	if c.fresh {
		for _, n := range c.members {
			c.Same[n] = aig.Const(values[n]>>bits.TrailingZeros64(runs)&1 != 0)
		}
		c.fresh = false
	}
	type departure struct {
		from  aig.Node
		where uint64
	}
	// leaders has the first node to depart in each way, in the polarity of its old leader.
	var leaders map[departure]aig.Lit
	kept := c.members[:0]
	for _, n := range c.members {
		old := c.Same[n]
		if where := (values[n] ^ old.Bits(values)) & runs; where != 0 {
			if leaders == nil {
				leaders = map[departure]aig.Lit{}
			}
			leader, found := leaders[departure{old.Node(), where}]
			if !found {
				leaders[departure{old.Node(), where}], c.Same[n] = n.Lit().NotIf(old.Inverted()), n.Lit()
				continue
			}
			c.Same[n] = leader.NotIf(old.Inverted())
		}
		if c.Same[n] != n.Lit() {
			kept = append(kept, n)
		}
	}
	c.members = kept
	return leaders != nil
}

// drop takes a node out of its class.
func (c *Classes) drop(n aig.Node) { c.Same[n] = n.Lit() }

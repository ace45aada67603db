package lut

import "github.com/lecast/lecast/internal/logic/aig"

// Specialise simplifies n for a set of words. guess has a literal for each node.
//
// For an input it is the input itself, or a constant that the caller vouches for.
// For a gate it is the gate itself, or an earlier literal that seems equal to it.
// Such a guess is not trusted: the gate's readers take the earlier literal, but
// the gate stays, with a new alarm for when the two differ. So by induction on
// the nodes, a word with no alarm here has none in n. A wrong guess can only
// raise a false alarm. This is speculative reduction (Mony et al., 2005).
func Specialise(n *Network, guess []aig.Lit) *Network {
	b := newBuilder(n.Inputs, 2*n.Size(), n.Arena)
	// computed is what a gate makes of its fan-ins, and image what its readers get.
	computed, image := PerNode[aig.Lit](n), PerNode[aig.Lit](n)
	copy(image[1:], guess[1:n.FirstGate()])
	for node := n.FirstGate(); node < n.End(); node++ {
		computed[node] = b.addThrough(n.Gates[node].Table, n.Gates[node].In, image)
		image[node] = computed[node]
		if guess[node].Node() < node && computed[node].Node() != 0 {
			image[node] = guess[node].Through(image)
		}
	}

	needed := PerNode[bool](n)
	for _, alarm := range n.Alarms {
		needed[alarm.Node()] = true
	}
	for node := n.End() - 1; node >= n.FirstGate(); node-- {
		if !needed[node] {
			continue
		}
		gate := &n.Gates[node]
		b.label(computed[node], gate.Origin)
		if image[node] != computed[node] {
			b.Alarms = append(b.Alarms, b.add(A^B, computed[node], image[node], aig.False))
		}
		markNeeded(gate, image, needed)
	}
	return b.finish(n.Alarms, image)
}

// markNeeded marks fan-ins that are enough to settle a gate. Where constants
// mask a fan-in, such as the far side of a multiplexer, no guess in that
// fan-in's cone has to be checked.
func markNeeded(gate *Gate, image []aig.Lit, needed []bool) {
	known, constants := Variables, false
	for i, fanin := range gate.Fanins() {
		if image[fanin].Node() == 0 {
			known[i], constants = Table(0).NotIf(image[fanin].Inverted()), true
		}
	}
	// The latest fan-in is let go first, since its cone tends to be the largest.
	var dropped [3]bool
	for i := int(gate.Arity) - 1; i >= 0; i-- {
		if constants {
			trial := known
			trial[i], dropped[i] = Variables[i], true
			table := gate.Table.Of(trial[0], trial[1], trial[2])
			if matters := dropped[0] && table.Reads(0) || dropped[1] && table.Reads(1) || dropped[2] && table.Reads(2); !matters {
				known = trial
				continue
			}
			dropped[i] = false
		}
		needed[gate.In[i]] = true
	}
}

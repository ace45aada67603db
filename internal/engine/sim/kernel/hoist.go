package kernel

import (
	"math/bits"

	"github.com/lecast/lecast/internal/engine/sim/lut"
	"github.com/lecast/lecast/internal/logic/aig"
)

// Shape lists the inputs that each loop sets, outermost first. The first loop
// gives its inputs a value in each lane. The others set all lanes alike.
type Shape [][]int

// hoist returns each node's loop: the outermost in which all that it reads is known.
func hoist(n *lut.Network, shape Shape) []uint8 {
	loops := lut.PerNode[uint8](n)
	for loop, inputs := range shape {
		for _, input := range inputs {
			loops[1+input] = uint8(loop)
		}
	}
	for node := n.FirstGate(); node < n.End(); node++ {
		in := &n.Gates[node].In
		loops[node] = max(loops[in[0]], loops[in[1]], loops[in[2]])
	}
	return loops
}

// Nest orders up to 64 sets of inputs as loops, innermost first, so that few
// gates are in the inner loops. It also returns the number of gates in each.
func Nest(n *lut.Network, sets [][]int) (order, gates []int) {
	reads := lut.PerNode[uint64](n)
	for i, inputs := range sets {
		for _, input := range inputs {
			reads[1+input] = 1 << i
		}
	}
	for node := n.FirstGate(); node < n.End(); node++ {
		in := &n.Gates[node].In
		reads[node] = reads[in[0]] | reads[in[1]] | reads[in[2]]
	}
	outside, open := reads[n.FirstGate():], uint64(1)<<len(sets)-1
	// free counts, for each set, the gates still outside that do not read it.
	var free [64]int
	count := func(read uint64, change int) {
		for rest := open &^ read; rest != 0; rest &= rest - 1 {
			free[bits.TrailingZeros64(rest)] += change
		}
	}
	for _, read := range outside {
		count(read, 1)
	}
	for open != 0 {
		best := bits.TrailingZeros64(open)
		for rest := open; rest != 0; rest &= rest - 1 {
			if i := bits.TrailingZeros64(rest); free[i] > free[best] {
				best = i
			}
		}
		open &^= 1 << best
		kept := outside[:0]
		for _, read := range outside {
			if read>>best&1 == 0 {
				kept = append(kept, read)
			} else {
				count(read, -1)
			}
		}
		order, gates = append(order, best), append(gates, len(outside)-len(kept))
		outside = kept
	}
	return order, gates
}

// nest is a network whose gates are in the order that they run. Their origins
// are in the network that it was laid out from.
type nest struct {
	*lut.Network
	// ends has the node after each loop's last gate.
	ends []aig.Node
}

// block returns the range of a loop's own gates.
func (n nest) block(loop int) (first, end aig.Node) {
	if loop == 0 {
		return n.FirstGate(), n.ends[0]
	}
	return n.ends[loop-1], n.ends[loop]
}

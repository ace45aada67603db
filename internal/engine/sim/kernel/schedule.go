package kernel

import (
	"github.com/lecast/lecast/internal/engine/sim/lut"
	"github.com/lecast/lecast/internal/engine/sim/scratch"
	"github.com/lecast/lecast/internal/logic/aig"
)

// schedule lists the inputs and gates of each loop, in the order to run them.
//
// It keeps the network's order, which keeps related gates together, but runs a
// gate early as soon as it needs no further register. That more than halves the
// spills. A store next to ternary logic costs several operations.
func schedule(n *lut.Network, shape Shape) [][]aig.Node {
	s := scheduler{Network: n, loops: hoist(n, shape), order: make([][]aig.Node, len(shape))}
	s.link()
	sizes := make([]int, len(shape))
	for _, loop := range s.loops {
		sizes[loop]++
	}
	for loop, size := range sizes {
		s.order[loop] = scratch.Reserve[aig.Node](n.Arena, size)
	}
	for node := aig.Node(1); node < n.FirstGate(); node++ {
		s.order[s.loops[node]] = append(s.order[s.loops[node]], node)
	}
	for node := n.FirstGate(); node < n.End(); node++ {
		if s.waiting[node] != placed {
			s.place(node)
		}
	}
	return s.order
}

type scheduler struct {
	*lut.Network
	loops []uint8
	order [][]aig.Node
	// readers[start[n]:start[n+1]] is the gates of n's own loop that read it.
	readers []aig.Node
	start   []int32
	// left counts a node's readers that are not yet placed. waiting counts such fan-ins, or is placed.
	left    []int32
	waiting []int8
}

const placed = -1

func (s *scheduler) link() {
	count := len(s.Gates)
	s.start, s.left, s.waiting = scratch.Make[int32](s.Arena, count+1), lut.PerNode[int32](s.Network), lut.PerNode[int8](s.Network)
	for node := s.FirstGate(); node < s.End(); node++ {
		for _, fanin := range s.Gates[node].Fanins() {
			if s.local(fanin, node) {
				s.left[fanin]++
				s.waiting[node]++
			}
		}
	}
	total := int32(0)
	for node, readers := range s.left {
		total += readers
		s.start[node] = total
	}
	s.start[count], s.readers = total, scratch.Make[aig.Node](s.Arena, int(total))
	for node := s.End() - 1; node >= s.FirstGate(); node-- {
		for _, fanin := range s.Gates[node].Fanins() {
			if s.local(fanin, node) {
				s.start[fanin]--
				s.readers[s.start[fanin]] = node
			}
		}
	}
}

func (s *scheduler) local(fanin, node aig.Node) bool {
	return fanin >= s.FirstGate() && s.loops[fanin] == s.loops[node]
}

func (s *scheduler) readersOf(node aig.Node) []aig.Node {
	return s.readers[s.start[node]:s.start[node+1]]
}

func (s *scheduler) place(node aig.Node) {
	s.waiting[node], s.order[s.loops[node]] = placed, append(s.order[s.loops[node]], node)
	fanins := s.Gates[node].Fanins()
	for _, fanin := range fanins {
		if s.local(fanin, node) {
			s.left[fanin]--
		}
	}
	for _, reader := range s.readersOf(node) {
		s.waiting[reader]--
	}
	for _, fanin := range fanins {
		if s.local(fanin, node) && s.left[fanin] == 1 {
			s.placeFree(fanin)
		}
	}
	s.placeFree(node)
}

// placeFree places the readers of a node that need no further register.
func (s *scheduler) placeFree(node aig.Node) {
	for _, reader := range s.readersOf(node) {
		if s.waiting[reader] != 0 {
			continue
		}
		free := s.left[reader] == 0
		for _, fanin := range s.Gates[reader].Fanins() {
			free = free || s.local(fanin, reader) && s.left[fanin] == 1
		}
		if free {
			s.place(reader)
		}
	}
}

package kernel

import (
	"slices"

	"github.com/lecast/lecast/internal/engine/sim/lut"
	"github.com/lecast/lecast/internal/logic/aig"
)

// Sampler simulates a network on given words and digests each node's values.
type Sampler struct {
	*Kernel
	// taps has the tap of each node of the network, and tapCount counts all taps.
	taps     []aig.Node
	tapCount int
}

// NewSampler compiles a sampler. No proof rests on it, so it is not checked.
func (w *Workspace) NewSampler(n *lut.Network, target Target) (*Sampler, error) {
	laid := nest{&lut.Network{Inputs: n.Inputs, Gates: slices.Clone(n.Gates), Alarms: []aig.Lit{aig.False}}, []aig.Node{n.End()}}
	for node := range n.End() {
		laid.Gates[node].Origin = node.Lit()
	}
	laid = lower(laid, target)
	s := &Sampler{taps: make([]aig.Node, len(n.Gates)), tapCount: len(laid.Gates)}
	for node := laid.FirstGate(); node < laid.End(); node++ {
		if origin := laid.Gates[node].Origin; origin != aig.False {
			s.taps[origin.Node()] = node
		}
	}
	inputs := make([]int, n.Inputs)
	for i := range inputs {
		inputs[i], s.taps[1+i] = i, aig.Node(1+i)
	}
	s.Kernel = &Kernel{program: allocate(laid, Shape{inputs}, target, target.registers()-1), target: target}
	if err := w.install(s.Kernel, summed); err != nil {
		return nil, err
	}
	return s, nil
}

// Sample simulates rows of words, each a vector for every input, from [Vectors].
// For each node it calls digest with the sums of its values over the rows.
func (w *Workspace) Sample(s *Sampler, rows []Vector, digest func(aig.Node, *Vector)) {
	w.taps = Vectors(w.taps, s.tapCount)
	clear(w.taps)
	s.prepare(&w.machine)
	m := w.machine
	m.lanes = rows
	size := uint64(len(rows)) * vectorBytes
	step := s.stride(0) * uint64(max(1, callBudget/(3*s.tapCount)))
	for begin := uint64(0); begin < size; begin += step {
		m.counters[0] = counter{begin: begin, end: min(size, begin+step)}
		for pass := range s.target.passes() {
			s.run(&m, summed, pass)
		}
	}
	for node, tap := range s.taps {
		digest(aig.Node(node), &w.taps[tap])
	}
}

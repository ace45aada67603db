package aig

import "math/rand/v2"

// Simulate evaluates every gate on 64 words at once. values has an entry for
// each node, and the caller fills those of the inputs.
func (g *Graph) Simulate(values []uint64) {
	values[0] = 0
	results := values[g.FirstGate():g.End()]
	for i, gate := range g.gates {
		results[i] = gate.A.Bits(values) & gate.B.Bits(values)
	}
}

// SimulateRandom is [Graph.Simulate] on 64 uniformly random words.
func (g *Graph) SimulateRandom(values []uint64, random *rand.Rand) {
	for n := Node(1); n < g.FirstGate(); n++ {
		values[n] = random.Uint64()
	}
	g.Simulate(values)
}

// SimulateBlock is [Graph.Simulate] on the words numbered from 64×block, as [WordOf] numbers them.
func (g *Graph) SimulateBlock(values []uint64, block uint64) {
	lanes := [...]uint64{
		0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
		0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
	}
	inputs := values[1:g.FirstGate()]
	for i := copy(inputs, lanes[:]); i < len(inputs); i++ {
		inputs[i] = -(block >> (i - len(lanes)) & 1)
	}
	g.Simulate(values)
}

// Evaluate returns the value of each root on one word. It shares no code with
// the fast simulators, so that it can check them.
func (g *Graph) Evaluate(word Word, roots ...Lit) []bool {
	if len(word) != g.inputs {
		panic("aig: the word does not have a bit for each input")
	}
	values := append(make([]bool, 1, g.Nodes()), word...)
	value := func(l Lit) bool { return values[l.Node()] != l.Inverted() }
	for _, gate := range g.gates {
		values = append(values, value(gate.A) && value(gate.B))
	}
	results := make([]bool, len(roots))
	for i, root := range roots {
		results[i] = value(root)
	}
	return results
}

package lut

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// maxDivisors is the number of nodes that a gate may be rebuilt from: a bit each in a set.
const maxDivisors = 64

// Resubstitute rebuilds gates from other nodes nearby wherever that frees gates,
// or moves readers towards nodes that have many. Simulation proposes each change
// and SAT proves it (Lee et al., 2022), so every node keeps its function.
func Resubstitute(n *Network, random *rand.Rand) *Network {
	r := resubstitution{
		editor:     newEditor(n),
		signatures: simulateSignatures(n, random),
		readers:    make([][]aig.Node, len(n.Gates)),
		visited:    make([]aig.Node, len(n.Gates)),
		random:     random,
	}
	r.prover = newWindowProver(r.Network)
	for node := n.FirstGate(); node < n.End(); node++ {
		if r.uses[node] > 0 {
			r.improve(node)
		}
		gate := &r.Gates[node]
		r.depth[node] = r.depthOf(gate)
		for _, fanin := range gate.Fanins() {
			r.readers[fanin] = append(r.readers[fanin], node)
		}
	}
	return r.result()
}

type resubstitution struct {
	editor
	signatures []signature
	prover     *windowProver
	random     *rand.Rand
	// readers has only the nodes done so far, so a divisor always comes before its new reader.
	readers [][]aig.Node
	// visited has the last node for which each was a divisor.
	visited []aig.Node
	cover   coverSearch
}

func (r *resubstitution) improve(node aig.Node) {
	gate := &r.Gates[node]
	r.prover.define(node)
	r.cover.reset(r.signatures, node, r.divisors(node, r.cover.divisors[:0]))
	best, least := *gate, r.price(gate, gate)
	for _, set := range r.cover.find() {
		var candidate Gate
		for ; set != 0; set &= set - 1 {
			candidate.In[candidate.Arity] = r.cover.divisors[bits.TrailingZeros64(set)]
			candidate.Arity++
		}
		slices.Sort(candidate.Fanins())
		if candidate.In == gate.In {
			continue
		}
		if price := r.price(gate, &candidate) + r.random.Int32N(jitter) - jitter/2; price < least {
			best, least = candidate, price
		}
	}
	if best.In == gate.In {
		return
	}
	best, _ = Form(tableOf(r.signatures, node, best.In), best.In[0].Lit(), best.In[1].Lit(), best.In[2].Lit())
	if r.prover.proves(node, &best) {
		r.replace(node, best)
		r.prover.define(node)
	}
}

// The terms of a price. A fan-in's is shared among its readers. The jitter lets
// successive rounds wander among forms of equal size.
const (
	gatePrice  = 400
	faninPrice = 100
	depthPrice = 10
	jitter     = 100
)

// price rates putting candidate in gate's place.
func (r *resubstitution) price(gate, candidate *Gate) int32 {
	price := gatePrice*(r.useGate(candidate, 1)-r.useGate(gate, -1)) + depthPrice*r.depthOf(candidate)
	for _, fanin := range candidate.Fanins() {
		price += faninPrice / r.uses[fanin]
	}
	r.useGate(gate, 1)
	r.useGate(candidate, -1)
	return price
}

// divisors appends the top of node's cone, then gates that read only those, and
// then gates that read one more node.
func (r *resubstitution) divisors(node aig.Node, found []aig.Node) []aig.Node {
	// A busy node's latest readers are the likeliest to be related.
	const fromCone, latestReaders = 20, 24
	add := func(nodes ...aig.Node) {
		for _, divisor := range nodes {
			if r.visited[divisor] != node && len(found) < maxDivisors {
				r.visited[divisor], found = node, append(found, divisor)
			}
		}
	}
	add(r.Gates[node].Fanins()...)
	for i := 0; i < len(found) && len(found) < fromCone; i++ {
		add(r.Gates[found[i]].Fanins()...)
	}
	for allowed := range 2 {
		for i := 0; i < len(found) && len(found) < maxDivisors; i++ {
			readers := r.readers[found[i]]
			for _, reader := range slices.Backward(readers[max(0, len(readers)-latestReaders):]) {
				if r.uses[reader] > 0 && r.strangers(reader, node) <= allowed {
					add(reader)
				}
			}
		}
	}
	return found
}

// strangers counts the fan-ins of reader that are not yet divisors of node.
func (r *resubstitution) strangers(reader, node aig.Node) (count int) {
	for _, fanin := range r.Gates[reader].Fanins() {
		if r.visited[fanin] != node {
			count++
		}
	}
	return count
}

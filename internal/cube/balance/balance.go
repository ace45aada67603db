// Package balance estimates how often each gate is 1, by simulating random words.
package balance

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Words returns how many random words put an estimate within epsilon of the
// truth with probability 1-delta, by the Chernoff bound that the paper uses.
func Words(epsilon, delta float64) float64 {
	return math.Ceil(4 * math.Log(2/delta) / (epsilon * epsilon))
}

// Estimate is what simulation showed of one node.
type Estimate struct {
	// Ones counts the words on which the node was 1.
	Ones int64
	// Signature is the same for nodes that were equal on every word, or opposite
	// on every word. It is 0 for a node that never changed.
	Signature uint64
}

// Measure simulates exactly that many words, and returns an estimate for each node.
func Measure(ctx context.Context, g *aig.Graph, words int64, seed uint64) ([]Estimate, error) {
	random := rand.New(rand.NewPCG(seed, 0))
	estimates := make([]Estimate, g.Nodes())
	values := make([]uint64, g.Nodes())
	phase := make([]bool, g.Nodes()) // each node's value on the first word
	for done := int64(0); done < words; done += 64 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		g.SimulateRandom(values, random)
		used := ^uint64(0) >> (64 - min(64, words-done))
		for n, value := range values {
			if done == 0 {
				phase[n] = value&1 != 0
			}
			e := &estimates[n]
			e.Ones += int64(bits.OnesCount64(value & used))
			if phase[n] {
				value = ^value
			}
			mixed := (e.Signature ^ value&used) * 0x9e3779b97f4a7c15
			e.Signature = mixed ^ mixed>>29
		}
	}
	return estimates, nil
}

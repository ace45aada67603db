// Package balance is the stage that estimates how often each gate is 1.
package balance

import (
	"context"
	"fmt"

	"github.com/lecast/lecast/internal/cube/balance"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// mostWords is about an hour of simulation for 10,000 gates.
const mostWords = 1 << 36

// Stage holds the parameters.
type Stage struct {
	Epsilon float64 `key:"epsilon" default:"0.05" range:"(0,1)" help:"How far a probability may be from the truth."`
	Delta   float64 `key:"delta" default:"0.01" range:"(0,1)" help:"The chance that it is farther."`
	Seed    uint64  `key:"seed" default:"1" help:"Seeds the random words."`
}

// Spec implements [stages.Stage].
func (Stage) Spec() stages.Spec {
	return stages.Spec{Name: schema.Balance, Version: 1, Reads: schema.Reduced.Files()}
}

// Run implements [stages.Stage].
func (s Stage) Run(ctx context.Context, job stages.Job) (stages.Outcome, error) {
	words := balance.Words(s.Epsilon, s.Delta)
	if words > mostWords {
		return stages.Outcome{}, fmt.Errorf("balance.epsilon = %g needs %.2g random words, and the most is %.2g; raise it", s.Epsilon, words, float64(mostWords))
	}
	circuit, err := schema.Reduced.Load(job.In)
	if err != nil {
		return stages.Outcome{}, err
	}

	g := circuit.Graph
	estimates, err := balance.Measure(ctx, g, int64(words), s.Seed)
	if err != nil {
		return stages.Outcome{}, err
	}

	side, layers := circuit.Sides(), g.Layers()
	footer := schema.BalanceFooter{Miter: circuit.Sum, Epsilon: s.Epsilon, Delta: s.Delta, Words: int64(words)}
	return stages.Outcome{}, schema.Balances.Write(job.Out, footer, func(yield func(schema.GateBalance) bool) {
		for n := g.FirstGate(); n < g.End(); n++ {
			row := schema.GateBalance{
				Node: n, Side: side(n), Layer: layers[n],
				Probability: float64(estimates[n].Ones) / words,
				Signature:   int64(estimates[n].Signature),
			}
			if !yield(row) {
				return
			}
		}
	})
}

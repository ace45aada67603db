// Package sweeping has the engines that fix a cube's inputs in the miter, and sweep what is left.
package sweeping

import (
	"context"
	"slices"

	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/engine/sweep"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// prover is an engine at work.
type prover struct {
	solver.Problem
	// settle returns a counterexample of a miter, or nil if it proves that there is none.
	settle func(context.Context, miter.Miter) (aig.Word, error)
}

func (prover) Close() {}

func (p prover) Solve(ctx context.Context, cube solver.Cube) solver.Answer {
	return p.Limits.Search(ctx, func(ctx context.Context) (aig.Word, error) {
		for _, box := range cube.Words.Boxes {
			if word, err := p.search(ctx, box, cube.Words.Assume); word != nil || err != nil {
				return word, err
			}
		}
		return nil, nil
	})
}

// search returns a counterexample in a box on which some literals hold, or nil if it proves that there is none.
func (p prover) search(ctx context.Context, box sim.Box, assumed []aig.Lit) (aig.Word, error) {
	g := aig.New(p.Miter.Graph.Inputs())
	inputs, constraints := restrict(g, box)
	whole := p.Miter
	whole.Constraints = slices.Concat(whole.Constraints, assumed)
	m := whole.WithRoots(g, g.Import(whole.Graph, inputs, whole.Roots()))
	m.Constraints = slices.DeleteFunc(slices.Concat(m.Constraints, constraints), func(l aig.Lit) bool { return l == aig.True })
	if slices.Contains(m.Constraints, aig.False) {
		return nil, nil
	}
	word, err := p.settle(ctx, m)
	if word != nil {
		return g.Evaluate(word, inputs...), nil
	}
	return nil, err
}

// restrict returns a constant for each input that a box fixes, and a constraint for each of its other factors.
func restrict(g *aig.Graph, box sim.Box) (inputs, constraints []aig.Lit) {
	inputs = g.InputLits()
	for _, factor := range box {
		allowed, lits := make([]bool, 1<<len(factor.Inputs)), make([]aig.Lit, len(factor.Inputs))
		for _, row := range factor.Rows {
			allowed[row] = true
		}
		for bit, input := range factor.Inputs {
			if len(factor.Rows) == 1 {
				inputs[input] = aig.Const(factor.Rows[0]>>bit&1 != 0)
			}
			lits[bit] = inputs[input]
		}
		constraints = append(constraints, g.Lookup(allowed, lits))
	}
	return inputs, constraints
}

// unproved returns the miter of the pairs that a sweep has not proved.
func unproved(result sweep.Result) miter.Miter {
	m := result.Miter
	m.Pairs = nil
	for i, outcome := range result.Outcomes {
		if outcome.Standing != miter.Proved {
			m.Pairs = append(m.Pairs, result.Miter.Pairs[i])
		}
	}
	return m
}

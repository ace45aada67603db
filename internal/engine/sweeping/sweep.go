package sweeping

import (
	"context"
	"errors"

	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/engine/sweep"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/digest"
)

// Sweep is the engine that sweeps again and again, with ever more effort, for as long as gates merge.
// It implements [solver.Engine].
type Sweep struct{}

// Traits implements [solver.Engine].
func (Sweep) Traits() solver.Traits {
	return solver.Traits{Name: "sweep", Reads: solver.Words, LastResort: true}
}

// Identify implements [solver.Engine].
func (s Sweep) Identify(solver.Options) (solver.Identity, error) {
	const version = "1"
	name := s.Traits().Name
	return solver.Identity{Name: name, Selector: name, Sum: digest.Of(name, version)}, nil
}

// Open implements [solver.Engine].
func (Sweep) Open(problem solver.Problem, _ solver.Options) (solver.Solver, error) {
	return prover{problem, persist}, nil
}

var errStalled = errors.New("more effort merges hardly any more gates; use another solver")

// persist starts each sweep from what the last has left.
func persist(ctx context.Context, m miter.Miter) (aig.Word, error) {
	const effortGrowth, mostFruitless = 4, 2
	const leastYield = 0.01 // of the gates
	params := sweep.Params{Jobs: 1, Alone: true, Effort: 1, Resumes: true}
	for fruitless := 0; fruitless < mostFruitless; {
		params.Seed, params.Effort = params.Seed+1, effortGrowth*params.Effort
		result, err := sweep.Miter(ctx, m, params)
		left := unproved(result).Trimmed()
		if result.Counterexample != nil || err != nil || len(left.Pairs) == 0 {
			return result.Counterexample, err
		}
		if fruitless++; float64(left.Graph.Gates()) < (1-leastYield)*float64(m.Graph.Gates()) {
			fruitless = 0
		}
		m = left
	}
	return nil, solver.DeclinedError{Cause: errStalled}
}

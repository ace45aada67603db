package sweeping

import (
	"context"
	"errors"
	"strconv"

	"github.com/lecast/lecast/internal/engine/algebra"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/engine/sweep"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/digest"
)

// Algebra is the engine for arithmetic with modes: one sweep, which includes the proofs of package algebra.
// It implements [solver.Engine] and [solver.Splitter].
type Algebra struct{}

// Traits implements [solver.Engine].
func (Algebra) Traits() solver.Traits { return solver.Traits{Name: "algebra", Reads: solver.Words} }

// Identify implements [solver.Engine].
func (a Algebra) Identify(solver.Options) (solver.Identity, error) {
	name := a.Traits().Name
	return solver.Identity{Name: name, Selector: name, Sum: digest.Of(name, strconv.Itoa(algebra.Version))}, nil
}

// Open implements [solver.Engine].
func (Algebra) Open(problem solver.Problem, _ solver.Options) (solver.Solver, error) {
	return prover{problem, sweepOnce}, nil
}

var errOpen = errors.New("its polynomials grow past their budget; fix the inputs that choose the operation, with partition.names, or use another solver")

func sweepOnce(ctx context.Context, m miter.Miter) (aig.Word, error) {
	result, err := sweep.Miter(ctx, m, sweep.Params{Jobs: 1, Seed: 1, Alone: true})
	if result.Counterexample == nil && err == nil && len(unproved(result).Pairs) > 0 {
		err = solver.DeclinedError{Cause: errOpen}
	}
	return result.Counterexample, err
}

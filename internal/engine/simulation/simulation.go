// Package simulation is the engine that tries every word of a cube, with the
// simulator of package sim.
package simulation

import (
	"context"
	"errors"
	"strconv"

	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/digest"
)

// Engine implements [solver.Engine] and [solver.Pricer].
type Engine struct{}

const name = "sim"

// Traits implements [solver.Engine].
func (Engine) Traits() solver.Traits {
	return solver.Traits{Name: name, Reads: solver.Words, Steady: true}
}

// Identify implements [solver.Engine].
func (Engine) Identify(options solver.Options) (solver.Identity, error) {
	return solver.Identity{Name: name, Selector: name, Sum: digest.Of(name, strconv.Itoa(sim.Version), string(options.Backend))}, nil
}

// Price counts the operations that the simulation takes.
func (Engine) Price(m miter.Miter, options solver.Options) (float64, error) {
	return options.Backend.Seconds(sim.Cost(m))
}

// Open implements [solver.Engine].
func (Engine) Open(problem solver.Problem, options solver.Options) (solver.Solver, error) {
	prover, err := sim.NewProver(problem.Miter, options.Backend)
	return simulator{prover, problem.Limits}, err
}

type simulator struct {
	*sim.Prover
	limits solver.Limits
}

func (s simulator) Solve(ctx context.Context, cube solver.Cube) solver.Answer {
	return s.limits.Search(ctx, func(ctx context.Context) (aig.Word, error) {
		word, err := s.Search(ctx, cube.Words)
		if _, tooWide := errors.AsType[*sim.TooWideError](err); tooWide {
			err = solver.DeclinedError{Cause: err}
		}
		return word, err
	})
}

// Package cdcl is the engine that gives each cube to the sweep's own SAT solver, which can write a proof.
package cdcl

import (
	"context"
	"path/filepath"

	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/proof"
	"github.com/lecast/lecast/internal/system/digest"
)

// Engine implements [solver.Engine].
type Engine struct{}

// Traits implements [solver.Engine].
func (Engine) Traits() solver.Traits {
	return solver.Traits{Name: "cdcl", Reads: solver.Clauses, Counts: solver.Counts{Conflicts: true}, Fallback: true, Logs: true}
}

// Identify implements [solver.Engine].
func (e Engine) Identify(solver.Options) (solver.Identity, error) {
	const version = "1"
	name := e.Traits().Name
	return solver.Identity{Name: name, Selector: name, Sum: digest.Of(name, version)}, nil
}

// Open implements [solver.Engine].
func (Engine) Open(problem solver.Problem, _ solver.Options) (solver.Solver, error) {
	p := prover{Problem: problem}
	for v := problem.Formula.Variables; v > 0; v-- {
		p.scope = append(p.scope, sat.Var(v))
	}
	return p, nil
}

// prover starts each cube afresh, so that neither its cost nor its proof depends on the others.
type prover struct {
	solver.Problem
	scope []sat.Var
}

func (prover) Close() {}

func (p prover) Solve(ctx context.Context, cube solver.Cube) solver.Answer {
	var s sat.Solver
	var unwritten error
	answer := p.Limits.Search(ctx, func(ctx context.Context) (aig.Word, error) {
		ctx, stop := context.WithCancel(ctx)
		defer stop()
		var log *proof.Writer
		query := sat.Query{Scope: p.scope}
		if cube.Proof != "" {
			log = proof.NewWriter(filepath.Dir(cube.Proof), p.Formula.Len()+len(cube.Literals))
			defer log.Close()
			query.Learnt = func([]sat.Lit, int) {
				if unwritten = log.Err(); unwritten != nil {
					stop()
				}
			}
		}
		s.Load(p.Formula, cube.Literals, log)
		switch status := s.Solve(ctx, query); {
		case status == sat.Unknown:
			return nil, ctx.Err()
		case status == sat.Sat:
			return p.model(&s), nil
		case log != nil:
			unwritten = log.Store(cube.Proof, []proof.ID{s.Derived()})
		}
		return nil, nil
	})
	if answer.Cost.Conflicts = s.Stats().Conflicts; unwritten != nil {
		return answer.Unwritten(unwritten)
	}
	return answer
}

func (p prover) model(s *sat.Solver) aig.Word {
	word := make(aig.Word, p.Formula.Inputs)
	for i := range word {
		word[i] = s.Value(sat.Var(i + 1).Lit())
	}
	return word
}

package solver

import (
	"context"
	"fmt"
)

// Choice is an engine that has been found, with its options.
type Choice struct {
	Engine  Engine
	Options Options
	Identity
}

// Open prepares the engine for a problem. Whatever the engine, a crash is tried
// again, and a Sat answer has been replayed on the miter.
func (c Choice) Open(problem Problem) (Solver, error) {
	s, err := c.Engine.Open(problem, c.Options)
	return checked{s, c.Name, c.Engine.Traits().Counts, problem}, err
}

type checked struct {
	Solver
	name    string
	counts  Counts
	problem Problem
}

func (c checked) Solve(ctx context.Context, cube Cube) Answer {
	answer, tries := c.Solver.Solve(ctx, cube), 1
	for ; answer.Fault == Crashed && tries <= c.problem.Limits.Retries && ctx.Err() == nil; tries++ {
		answer = c.Solver.Solve(ctx, cube)
	}
	if answer.Status == Sat && len(c.problem.Miter.Replay(answer.Word)) == 0 {
		answer = answer.Failed(FalseModel, "answered SAT, but its model fails the replay: the circuits do not differ on it")
	}
	switch {
	case answer.Status == Error && tries > 1:
		answer.Message = fmt.Sprintf("solver %s, on the last of %d tries, %s", c.name, tries, answer.Message)
	case answer.Status == Error:
		answer.Message = fmt.Sprintf("solver %s %s", c.name, answer.Message)
	}
	answer.Cost = c.counts.keep(answer.Cost)
	return answer
}

func (c Counts) keep(cost Cost) Cost {
	if !c.Conflicts {
		cost.Conflicts = Unreported
	}
	if !c.Propagations {
		cost.Propagations = Unreported
	}
	if !c.Memory {
		cost.PeakMemory = Unreported
	}
	return cost
}

package solver

import (
	"bytes"
	"context"
	"fmt"
	"time"

	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Limits bound the work on each cube. Zero is no limit.
type Limits struct {
	// Time is wall time, so that it also catches a solver that hangs.
	Time time.Duration
	// Memory is resident, in bytes. It does not apply to simulation.
	Memory int64
	// Retries is how many more times a solver that crashed is tried.
	Retries int
}

func (l Limits) bound(ctx context.Context) (context.Context, context.CancelFunc) {
	if l.Time == 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, l.Time)
}

// Cube is a set of input words. Only the form that the solver asks for need be filled in.
type Cube struct {
	// Literals confine the formula, for a SAT solver.
	Literals []cnf.Lit
	// Words is for simulation.
	Words sim.Cube
}

// Simulates reports whether the solver reads a cube's words, and needs no formula.
func (c Choice) Simulates() bool { return c.Path == "" && c.Name == Sim }

// Solver is a choice of solver, prepared for the cubes of one miter.
type Solver struct {
	name   string
	miter  miter.Miter
	limits Limits
	// Either prover or setup is in use.
	prover *sim.Prover
	setup  setup
}

// Open prepares the solver for a miter and its formula.
func (c Choice) Open(m miter.Miter, formula *cnf.Formula, limits Limits) (s *Solver, err error) {
	s = &Solver{name: c.Name, miter: m, limits: limits}
	if c.Simulates() {
		s.prover, err = sim.NewProver(m, c.backend)
		return s, err
	}
	var text bytes.Buffer
	err = formula.Write(&text)
	s.setup = setup{Path: c.Path, Args: c.Args, Dialect: c.dialect, Limits: limits, Formula: text.Bytes()}
	return s, err
}

// Close frees the solver, once its workers are closed.
func (s *Solver) Close() {
	if s.prover != nil {
		s.prover.Close()
	}
}

// Worker solves one cube at a time. Several can work at once.
type Worker struct {
	solver *Solver
	// remote is nil until a cube needs it.
	remote *remote
}

// Worker returns a new worker.
func (s *Solver) Worker() *Worker { return &Worker{solver: s} }

// Close ends the worker's processes.
func (w *Worker) Close() {
	if w.remote != nil {
		w.remote.close()
		w.remote = nil
	}
}

// Solve decides a cube. A Sat answer has been replayed on the miter. If ctx ends
// first, the answer is an interrupted Timeout.
func (w *Worker) Solve(ctx context.Context, cube Cube) Answer {
	s := w.solver
	answer, tries := w.try(ctx, cube), 1
	for ; answer.Fault == Crashed && tries <= s.limits.Retries && ctx.Err() == nil; tries++ {
		answer = w.try(ctx, cube)
	}
	if answer.Status == Sat && len(s.miter.Replay(answer.Word)) == 0 {
		answer = answer.failed(FalseModel, "answered SAT, but its model fails the replay: the circuits do not differ on it")
	}
	switch {
	case answer.Status == Error && tries > 1:
		answer.Message = fmt.Sprintf("solver %s, on the last of %d tries, %s", s.name, tries, answer.Message)
	case answer.Status == Error:
		answer.Message = fmt.Sprintf("solver %s %s", s.name, answer.Message)
	}
	return answer
}

func (w *Worker) try(ctx context.Context, cube Cube) Answer {
	if w.solver.prover != nil {
		return w.solver.simulate(ctx, cube.Words)
	}
	if w.remote == nil {
		var err error
		if w.remote, err = startRemote(&w.solver.setup); err != nil {
			return Answer{Cost: timed(0)}.failed(Crashed, "got no worker process: %v", err)
		}
	}
	reply := w.remote.solve(ctx, cube.Literals)
	if reply.Last || ctx.Err() != nil {
		w.Close()
	}
	if reply.Answer.Interrupted && ctx.Err() == nil {
		return reply.Answer.failed(Crashed, "was stopped by a signal")
	}
	return reply.Answer
}

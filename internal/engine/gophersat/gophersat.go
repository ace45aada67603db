// Package gophersat is the built-in SAT solver.
package gophersat

import (
	"context"
	"runtime"
	"slices"

	library "github.com/crillab/gophersat/solver"

	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/engine/worker"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/internal/system/process"
)

const (
	name = "gophersat"
	// version is that of go.mod.
	version = "v1.4.0"
)

// Engine implements [solver.Engine] and [worker.Hosted].
type Engine struct{}

// Traits implements [solver.Engine].
func (Engine) Traits() solver.Traits {
	return solver.Traits{Name: name, Reads: solver.Clauses, Counts: solver.Counts{Conflicts: true, Memory: true}, Fallback: true}
}

// Identify implements [solver.Engine].
func (Engine) Identify(solver.Options) (solver.Identity, error) {
	return solver.Identity{Name: name, Selector: name, Sum: digest.Of(name, version)}, nil
}

// Open implements [solver.Engine].
func (Engine) Open(problem solver.Problem, options solver.Options) (solver.Solver, error) {
	return worker.Open(name, problem, options)
}

// embedded runs gophersat. That library shares a buffer between its solvers, so
// a process must never have two at work, and it cannot be stopped, so a cube
// that is cut short is the last of its process.
type embedded struct {
	limits            solver.Limits
	inputs, variables int
	clauses           [][]int
}

// Host implements [worker.Hosted].
func (Engine) Host(s worker.Setup, formula *cnf.Formula) (worker.Guest, error) {
	// A job is one core, garbage collection included.
	runtime.GOMAXPROCS(1)
	e := embedded{limits: s.Limits, inputs: formula.Inputs, variables: formula.Variables}
	for clause := range formula.Clauses() {
		numbers := make([]int, len(clause))
		for i, l := range clause {
			numbers[i] = int(l)
		}
		e.clauses = append(e.clauses, numbers)
	}
	return e, nil
}

func (e embedded) Close() {}

func (e embedded) Solve(ctx context.Context, cube worker.Cube) worker.Reply {
	process.ResetPeak()
	start := process.CPU()
	var found solver.Answer
	done := make(chan struct{})
	go func() {
		found = e.search(cube.Literals)
		close(done)
	}()
	cut := worker.Watch(ctx, e.limits, done, process.Peak)
	cost := solver.Timed(process.CPU() - start)
	cost.PeakMemory = process.Peak()
	if cut != nil {
		cut.Cost = cost
		return worker.Reply{Answer: *cut, Last: true}
	}
	cost.Conflicts = found.Cost.Conflicts
	found.Cost = cost
	return worker.Reply{Answer: found}
}

// search gives the cube as unit clauses, since gophersat's assumptions are unsound.
func (e embedded) search(literals []cnf.Lit) solver.Answer {
	clauses := slices.Clip(e.clauses)
	for _, l := range literals {
		clauses = append(clauses, []int{int(l)})
	}
	s := library.New(library.ParseSliceNb(clauses, e.variables))
	status := s.Solve()
	answer := solver.Answer{Cost: solver.Cost{Conflicts: int64(s.Stats.NbConflicts)}}
	switch status {
	case library.Unsat:
		answer.Status = solver.Unsat
	case library.Sat:
		answer.Status, answer.Word = solver.Sat, s.Model()[:e.inputs]
	default:
		return answer.Failed(solver.Crashed, "gave no verdict")
	}
	return answer
}

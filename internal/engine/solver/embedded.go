package solver

import (
	"context"
	"runtime"
	"slices"

	gophersat "github.com/crillab/gophersat/solver"

	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/system/process"
)

// embedded runs gophersat. That library shares a buffer between its solvers, so
// a process must never have two at work, and it cannot be stopped, so a cube
// that is cut short is the last of its process.
type embedded struct {
	*setup
	inputs, variables int
	clauses           [][]int
}

func newEmbedded(s *setup, formula *cnf.Formula) engine {
	// A job is one core, garbage collection included.
	runtime.GOMAXPROCS(1)
	e := embedded{setup: s, inputs: formula.Inputs, variables: formula.Variables}
	for clause := range formula.Clauses() {
		numbers := make([]int, len(clause))
		for i, l := range clause {
			numbers[i] = int(l)
		}
		e.clauses = append(e.clauses, numbers)
	}
	return e
}

func (e embedded) close() {}

func (e embedded) solve(ctx context.Context, literals []cnf.Lit) reply {
	process.ResetPeak()
	start := process.CPU()
	var found Answer
	done := make(chan struct{})
	go func() {
		found = e.search(literals)
		close(done)
	}()
	cut := e.Limits.watch(ctx, done, process.Peak)
	cost := timed(process.CPU() - start)
	cost.PeakMemory = process.Peak()
	if cut != nil {
		cut.Cost = cost
		return reply{*cut, true}
	}
	cost.Conflicts = found.Cost.Conflicts
	found.Cost = cost
	return reply{Answer: found}
}

// search gives the cube as unit clauses, since gophersat's assumptions are unsound.
func (e embedded) search(literals []cnf.Lit) Answer {
	clauses := slices.Clip(e.clauses)
	for _, l := range literals {
		clauses = append(clauses, []int{int(l)})
	}
	s := gophersat.New(gophersat.ParseSliceNb(clauses, e.variables))
	status := s.Solve()
	answer := Answer{Cost: Cost{Conflicts: int64(s.Stats.NbConflicts)}}
	switch status {
	case gophersat.Unsat:
		answer.Status = Unsat
	case gophersat.Sat:
		answer.Status, answer.Word = Sat, s.Model()[:e.inputs]
	default:
		return answer.failed(Crashed, "gave no verdict")
	}
	return answer
}

package solver

import (
	"context"
	"errors"
	"runtime"

	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/system/process"
)

// simulate times the search by its thread's clock, which stands still while
// other work has the core.
func (s *Solver) simulate(ctx context.Context, words sim.Cube) Answer {
	bounded, cancel := s.limits.bound(ctx)
	defer cancel()
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	start := process.ThreadCPU()
	word, err := s.prover.Search(bounded, words)
	answer := Answer{Cost: timed(process.ThreadCPU() - start)}

	_, tooWide := errors.AsType[*sim.TooWideError](err)
	switch {
	case tooWide:
		return answer.failed(TooWide, "declined: %v", err)
	case err != nil && bounded.Err() != nil:
		answer.Status, answer.Interrupted = Timeout, ctx.Err() != nil
	case err != nil:
		return answer.failed(Crashed, "failed: %v", err)
	case word != nil:
		answer.Status, answer.Word = Sat, word
	default:
		answer.Status = Unsat
	}
	return answer
}

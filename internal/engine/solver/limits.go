package solver

import (
	"context"
	"errors"
	"runtime"
	"time"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/system/process"
)

// Limits bound the work on each cube. Zero is no limit.
type Limits struct {
	// Time is wall time, so that it also catches a solver that hangs.
	Time time.Duration
	// Memory is resident, in bytes. It applies only to an engine in a process of its own.
	Memory int64
	// Retries is how many more times a solver that crashed is tried.
	Retries int
}

// Bound returns a context that also ends at the time limit.
func (l Limits) Bound(ctx context.Context) (context.Context, context.CancelFunc) {
	if l.Time == 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, l.Time)
}

// DeclinedError is a search's refusal of a cube that it could never finish.
type DeclinedError struct{ Cause error }

func (e DeclinedError) Error() string { return e.Cause.Error() }

// Search runs an engine's search for a counterexample in this process. A nil
// word with no error refutes the cube. The time is that of the thread's clock,
// which stands still while other work has the core.
func (l Limits) Search(ctx context.Context, search func(context.Context) (aig.Word, error)) Answer {
	bounded, cancel := l.Bound(ctx)
	defer cancel()
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	start := process.ThreadCPU()
	word, err := search(bounded)
	answer := Answer{Cost: Timed(process.ThreadCPU() - start)}

	_, declined := errors.AsType[DeclinedError](err)
	switch {
	case declined:
		return answer.Failed(TooWide, "declined: %v", err)
	case err != nil && bounded.Err() != nil:
		answer.Status, answer.Interrupted = Timeout, ctx.Err() != nil
	case err != nil:
		return answer.Failed(Crashed, "failed: %v", err)
	case word != nil:
		answer.Status, answer.Word = Sat, word
	default:
		answer.Status = Unsat
	}
	return answer
}

package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/lecast/lecast/internal/cube/forecast"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/system/journal"
	"github.com/lecast/lecast/schema"
)

// hopeless is how many cubes in a row a solver may crash on before the run gives up.
const hopeless = 16

// pool hands a run's pieces to workers on this machine.
type pool struct {
	*run
	stop context.CancelCauseFunc
	// writer is nil when solved cubes are not kept.
	writer *journal.Writer[record]

	// mutex also guards the run.
	mutex sync.Mutex
	// changed wakes workers that wait for a running piece to be split.
	changed sync.Cond
	// next is a place in the order of solving. The pieces in ready go before it.
	next    int
	ready   []piece
	running int
	crashes int
	// longest is the most wall time that a finished piece has taken.
	longest time.Duration
}

func (r *run) solveLocally(ctx context.Context) (err error) {
	if r.stopped(ctx) {
		return nil
	}
	problem := solver.Problem{Miter: r.problem.Circuit.Miter, Limits: solver.Limits{Time: r.CubeTimeout, Memory: int64(r.CubeMemory), Retries: r.Retries}}
	if r.reads(solver.Clauses) {
		if problem.Formula, err = r.problem.ReadFormula(r.job.In); err != nil {
			return err
		}
	}
	if r.certifies() {
		problem.Formula = r.problem.Rule.ForTerms(r.problem.Variables, problem.Formula)
	}
	s, err := r.choice.Open(problem)
	if err != nil {
		return err
	}
	defer s.Close()

	p := &pool{run: r}
	p.changed.L = &p.mutex
	if r.folder != "" {
		p.writer = r.journal().Writer()
	}
	group, ctx := errgroup.WithContext(ctx)
	ctx, p.stop = context.WithCancelCause(ctx)
	defer p.stop(nil)
	for range max(r.job.Workers, 1) {
		group.Go(func() error { return p.work(ctx, s) })
	}
	if err = group.Wait(); p.writer != nil {
		err = cmp.Or(err, p.writer.Close())
	}
	return err
}

func (r *run) reads(form solver.Form) bool { return r.choice.Engine.Traits().Reads == form }

func (p *pool) work(ctx context.Context, s solver.Solver) error {
	for {
		piece, ok := p.take(ctx)
		if !ok {
			return nil
		}
		start := time.Now()
		answer := p.solvePiece(ctx, s, piece)
		if err := p.finish(ctx, piece, answer, time.Since(start)); err != nil {
			return err
		}
	}
}

func (r *run) solvePiece(ctx context.Context, s solver.Solver, p piece) solver.Answer {
	switch {
	case r.certifies():
		return r.solveWithProofs(ctx, s, p)
	case r.reads(solver.Words):
		return s.Solve(ctx, solver.Cube{Words: p.Fixed.Restrict(r.words.Of(p.Cube))})
	}
	return s.Solve(ctx, solver.Cube{Literals: slices.Concat(r.problem.Literals(p.Cube), p.Fixed)})
}

func (p *pool) take(ctx context.Context) (piece, bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for {
		for ; len(p.ready) == 0 && p.next < len(p.listing.order); p.next++ {
			p.ready = p.pending(p.ready, piece{Cube: p.listing.order[p.next]})
		}
		switch last := len(p.ready) - 1; {
		case last < 0 && (p.running == 0 || !p.splits()):
			return piece{}, false
		case p.stopped(ctx) || p.tooLate():
			return piece{}, false
		case last >= 0:
			taken := p.ready[last]
			p.ready, p.running = p.ready[:last], p.running+1
			return taken, true
		}
		p.changed.Wait()
	}
}

// tooLate reports whether a sample with a budget or a deadline must start no more cubes, and keeps
// the cause. A shard has no whole prefix to protect, and Slurm's run would take
// one that ended early for finished.
func (p *pool) tooLate() bool {
	deadline, cause := p.limit()
	if p.listing.All || deadline.IsZero() || p.job.Trial || !p.Shard.Whole() || time.Since(p.began) <= forecast.LastStart(deadline.Sub(p.began), p.longest) {
		return false
	}
	p.ended = cause
	return true
}

func (p *pool) finish(ctx context.Context, piece piece, answer solver.Answer, took time.Duration) (err error) {
	rec := record{piece: piece, Status: answer.Status, Cost: answer.Cost, Text: answer.Message}
	switch answer.Status {
	case solver.Sat:
		rec.Text = answer.Word.String()
	case solver.Timeout:
		rec.Limit = p.CubeTimeout
	}
	if p.writer != nil && answer.Status != solver.Error && !answer.Interrupted {
		err = p.writer.Append(rec)
	}

	p.mutex.Lock()
	defer p.mutex.Unlock()
	defer p.changed.Broadcast()
	p.running--
	if answer.Interrupted {
		// The time that it had is a lower bound for the forecast.
		if p.stopped(ctx) && (errors.Is(p.ended, errDeadline) || errors.Is(p.ended, errBudget)) {
			p.note(rec)
		}
		return err
	}
	p.longest = max(p.longest, took)
	p.note(rec)
	p.count()
	p.ready = p.pending(p.ready, piece)
	if p.halt == nil {
		p.halt = p.haltFor(piece, answer)
	}
	if p.settled() {
		p.stop(errSettled)
	}
	return err
}

// haltFor returns the reason, if an answer gives one, why the other cubes would fare no better.
func (p *pool) haltFor(piece piece, answer solver.Answer) *schema.Halt {
	message := func(preface string) *schema.Halt {
		return &schema.Halt{Fault: answer.Fault, Message: fmt.Sprintf("%scube %d: %s", preface, piece.Cube, answer.Message)}
	}
	switch fault := answer.Fault; {
	case fault.IsFatal() || fault == solver.TooWide:
		return message("")
	case fault == solver.Crashed || fault == solver.Garbled:
		if p.crashes++; p.crashes >= hopeless {
			return message(fmt.Sprintf("gave up after %d failed cubes in a row; ", p.crashes))
		}
	default:
		p.crashes = 0
	}
	return nil
}

package solve

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"sync"
	"time"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/cube/split"
	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/internal/system/journal"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// The causes with which a run's context ends early.
var (
	errSettled  = errors.New("no more cubes are needed")
	errDeadline = errors.New("the time is up")
	errBudget   = errors.New("the sample's time budget is spent")
)

// run is one execution of the stage.
type run struct {
	Stage
	job     stages.Job
	began   time.Time
	choice  solver.Choice
	problem schema.Problem
	words   partition.Words
	listing listing
	// splitOrder lists the inputs to split on.
	splitOrder func() []int
	// folder is the store of solved cubes, or empty.
	folder string

	ledger *ledger
	// prefix has the results of a sample's first cubes, up to the first that has none.
	prefix []schema.Result
	// different says that some piece is sat.
	different bool
	halt      *schema.Halt
	survey    schema.Survey
	// isAnswered says that the survey's probes have answered the question.
	isAnswered bool
	// fault is that of a solver which has failed on a probe.
	fault error
	// ended is the cause that stopped the work, or nil if it ran out.
	ended error
}

// open finds the solver, the problem and its store.
func (s Stage) open(job stages.Job) (_ *run, err error) {
	r := &run{Stage: s, job: job, began: time.Now()}
	if r.choice, err = s.choose(); err != nil {
		return nil, err
	}
	if r.problem, err = schema.LoadProblem(job.In); err != nil {
		return nil, err
	}
	if r.certifies() {
		if err := s.CheckLogs(); err != nil {
			return nil, err
		}
	}
	switch {
	case s.Store != "":
		r.folder = s.Store
	case job.Store != "":
		r.folder = job.Store
	case !s.Shard.Whole() || s.Executor == Slurm || r.certifies():
		r.folder = filepath.Join(job.Out.Folder(schema.Solve), "journal")
	}
	return r, nil
}

func (s Stage) load(job stages.Job) (*run, error) {
	r, err := s.open(job)
	if err != nil {
		return nil, err
	}
	if r.listing, err = loadListing(job.In, r.problem, s.Shard); err != nil {
		return nil, err
	}
	if r.ledger, err = newLedger(r.listing.order); err != nil {
		return nil, schema.Cubes.Damaged(job.In, err)
	}
	r.words = r.problem.Rule.Words()
	r.splitOrder = sync.OnceValue(func() []int { return sim.SplitOrder(r.problem.Circuit.Miter) })
	return r, nil
}

// journalFormat is apart from the stage's version, since solved cubes outlive releases.
const journalFormat = "1"

// journal holds what this solver has found out about this problem. Neither errors
// nor interrupted cubes go there, so the next run tries them again.
func (r *run) journal() journal.Journal[record] {
	key := digest.Of(string(r.problem.Problem), string(r.choice.Sum), journalFormat)
	if r.certifies() {
		key = digest.Of(string(key), "with proofs")
	}
	return journal.Journal[record]{Folder: filepath.Join(r.folder, string(r.problem.Problem), string(key[:16])), Key: string(key)}
}

func (r *run) solve(ctx context.Context) error {
	if err := r.withdraw(); err != nil {
		return err
	}
	reader := r.journal().Reader()
	if r.folder != "" {
		if err := r.recall(reader); err != nil {
			return err
		}
	}
	if reader.Damaged > 0 {
		r.job.Progress.Say(fmt.Sprintf("ignoring %d damaged records in %s; any cube that they held is solved again", reader.Damaged, r.journal().Folder))
	}
	if !r.different {
		if err := r.probe(ctx); err != nil {
			return err
		}
		r.began, r.isAnswered = time.Now(), r.isSurveyed()
	}
	r.count()
	if r.ByOutput.Only || !r.hasWork(schema.Shard{}) {
		return nil
	}

	bounded, cancel := r.bound(ctx)
	defer cancel()
	var err error
	switch {
	case r.Executor == Slurm && r.Shard.Whole():
		// Even if it is settled: a run that was killed may have left tasks to cancel.
		err = r.solveOnSlurm(bounded, reader)
	case !r.settled():
		err = r.solveLocally(bounded)
	}
	if ctx.Err() != nil && err == nil {
		return ctx.Err()
	}
	return err
}

// limit returns the job's deadline or the end of a sample's budget, whichever comes first.
func (r *run) limit() (deadline time.Time, cause error) {
	if spent := r.began.Add(r.listing.Budget); r.listing.Budget > 0 && (r.job.Deadline.IsZero() || spent.Before(r.job.Deadline)) {
		return spent, errBudget
	}
	return r.job.Deadline, errDeadline
}

// bound ends a context at the limit.
func (r *run) bound(ctx context.Context) (context.Context, context.CancelFunc) {
	deadline, cause := r.limit()
	if deadline.IsZero() {
		return context.WithCancel(ctx)
	}
	return context.WithDeadlineCause(ctx, deadline, cause)
}

// stopped reports whether ctx has ended, and keeps the cause. It is only for when work remains.
func (r *run) stopped(ctx context.Context) bool {
	r.ended = context.Cause(ctx)
	return r.ended != nil
}

// recall takes in what the journal has gained. A timeout stands if it had at
// least this run's limit, or if its children have made up for it.
func (r *run) recall(reader *journal.Reader[record]) error {
	var hurried []record
	err := reader.Read(func(rec record) {
		switch {
		case len(rec.Fixed) > 0 && !r.splits():
		case rec.Status == solver.Unsat && r.lacksProof(rec.piece):
		case rec.Status != solver.Timeout || r.CubeTimeout > 0 && rec.Limit >= r.CubeTimeout:
			r.note(rec)
		case r.splits():
			hurried = append(hurried, rec)
		}
	})
	for _, rec := range hurried {
		if r.ledger.covered(rec.piece) {
			r.note(rec)
		}
	}
	return err
}

func (r *run) note(rec record) {
	if r.ledger.add(rec) && rec.Status == solver.Sat {
		r.different = true
	}
}

func (r *run) count() {
	r.job.Progress.Count("cubes", int64(r.ledger.marked), int64(len(r.listing.order)))
}

// settled reports whether the remaining cubes no longer matter.
func (r *run) settled() bool { return r.different || r.isAnswered || r.halt != nil || r.precise() }

// precise reports whether a sample has reached its precision.
func (r *run) precise() bool {
	for r.listing.Precision > 0 && len(r.prefix) < len(r.listing.order) {
		next := r.ledger.get(piece{Cube: r.listing.order[len(r.prefix)]})
		if next.Status == "" {
			break
		}
		r.prefix = append(r.prefix, next.result(r.choice.Name))
	}
	return r.listing.stopper.Enough(r.prefix)
}

func (r *run) splits() bool { return r.Split > 0 && r.listing.All }

// pending appends the pieces within p that still need a solver.
func (r *run) pending(pieces []piece, p piece) []piece {
	switch status := r.ledger.get(p).Status; {
	case status == "":
		return append(pieces, p)
	case status != solver.Timeout || !r.splits() || len(p.Fixed) >= r.Split*r.SplitDepth || r.ledger.covered(p):
		return pieces
	}
	for _, path := range split.Children(r.words.Of(p.Cube), p.Fixed, r.splitOrder(), r.Split) {
		pieces = r.pending(pieces, piece{p.Cube, path})
	}
	return pieces
}

// hasWork reports whether a shard of this run's cubes has a pending piece.
func (r *run) hasWork(shard schema.Shard) bool {
	for place := shard.Index; place < len(r.listing.order); place += max(shard.Count, 1) {
		if len(r.pending(nil, piece{Cube: r.listing.order[place]})) > 0 {
			return true
		}
	}
	return false
}

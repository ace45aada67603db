package solve

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/lecast/lecast/internal/cube/survey"
	"github.com/lecast/lecast/internal/engine"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/schema"
)

// ByOutput has the parameters of the work on single groups of outputs, which comes before the cubes.
type ByOutput struct {
	Solvers []string      `key:"solvers" path:"program" cache:"no" help:"Before the cubes, forecast each group of like outputs with these solvers, and prove the cheap ones. The planner sets these four keys when a proof is slow."`
	Budget  time.Duration `key:"budget" default:"10s" help:"The time for finding each group's cheapest proof."`
	Prove   bool          `key:"prove" default:"false" help:"Then prove each group that there is time for, the cheapest first."`
	Only    bool          `key:"only" default:"false" help:"Leave the partitioning's cubes unsolved. Otherwise they keep half of a timeout."`
}

// sequentialBudget bounds the probes for a sequential run that is too long for a share of it to be short.
const sequentialBudget = time.Minute

// sequentialSolver names the one to forecast, or none.
func (s Stage) sequentialSolver() []string {
	switch {
	case !s.Sequential:
		return nil
	case s.SequentialSolver != "":
		return []string{s.SequentialSolver}
	case engine.TraitsOf(s.Solver).Reads == solver.Clauses:
		return []string{s.Solver}
	}
	return []string{engine.Strongest()}
}

// chooseAll finds some solvers, those with a price first. Only the stage's own gets its arguments.
func (s Stage) chooseAll(names []string) (choices []solver.Choice, err error) {
	for _, name := range names {
		other := s
		if other.Solver = name; name != s.Solver {
			other.Args = nil
		}
		choice, err := other.choose()
		if _, isPriced := choice.Engine.(solver.Pricer); err != nil {
			return nil, err
		} else if isPriced {
			choices = slices.Insert(choices, 0, choice)
		} else {
			choices = append(choices, choice)
		}
	}
	return choices, nil
}

// probe does the work that is not on the partitioning's cubes. It is always on this machine, and never a shard's.
func (r *run) probe(ctx context.Context) (err error) {
	if r.problem.Cubes == 0 || !r.Shard.Whole() || !r.Sequential && len(r.ByOutput.Solvers) == 0 {
		return nil
	}
	kept, err := openMemo(r.folder, r.problem.Circuit.Sum)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, kept.close(), ctx.Err()) }()
	if err := r.climb(ctx, kept); err != nil || r.isSurveyed() {
		return err
	}
	solvers, err := r.chooseAll(r.ByOutput.Solvers)
	if err != nil || len(solvers) == 0 {
		return err
	}
	bounded, cancel := r.share(ctx, r.ByOutput.Only)
	defer cancel()
	m := r.problem.Circuit.Miter
	r.survey.Groups, r.fault = survey.Outputs(bounded, m, survey.Params{
		Solvers: solvers, Workers: max(r.job.Workers, 1), Budget: r.ByOutput.Budget, Proves: r.ByOutput.Prove, Memory: int64(r.CubeMemory), Memo: kept,
		Progress: func(done int) { r.job.Progress.Count("outputs", int64(done), int64(len(m.Pairs))) },
	})
	if r.fault != nil && r.ByOutput.Only {
		r.halt = &schema.Halt{Fault: solver.Crashed, Message: r.fault.Error()}
	}
	return nil
}

// climb forecasts the sequential run, if that is asked for.
func (r *run) climb(ctx context.Context, kept survey.Memo) error {
	solvers, err := r.chooseAll(r.sequentialSolver())
	if err != nil || len(solvers) == 0 {
		return err
	}
	encoder, err := schema.LoadEncoder(r.job.In, r.problem.Circuit)
	if err != nil {
		return err
	}
	ctx, cancel := r.share(ctx, false)
	defer cancel()
	ctx, stop := context.WithTimeout(ctx, sequentialBudget)
	defer stop()
	problem := solver.Problem{Miter: r.problem.Circuit.Miter, Formula: encoder.Formula, Limits: solver.Limits{Memory: int64(r.CubeMemory), Retries: r.Retries}}
	r.survey.Ladder, err = survey.Sequential(ctx, problem, solvers[0], max(r.job.Workers, 1), kept)
	return err
}

// share ends a context at the job's deadline, or halfway there.
func (r *run) share(ctx context.Context, all bool) (context.Context, context.CancelFunc) {
	job := r.job
	if !job.Deadline.IsZero() && !all {
		job.Deadline = job.Deadline.Add(-time.Until(job.Deadline) / 2)
	}
	return job.Bounded(ctx)
}

// isSurveyed reports whether the probes have answered the question.
func (r *run) isSurveyed() bool {
	_, word := r.survey.Counterexample()
	return word != nil || r.survey.Proved() && !r.certifies()
}

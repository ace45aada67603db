package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/lecast/lecast/internal/app/planner"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/runner"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// Watcher shows a run to the user.
type Watcher interface {
	runner.Watcher
	Say(line string)
}

// Site is where and for how long runs take place. Its user holds the cache's lock.
type Site struct {
	Dir schema.Dir
	// Timeout counts from Start. It is 0 for none.
	Start   time.Time
	Timeout time.Duration
	Watcher Watcher
}

// Deadline is when long stages stop. It leaves the later ones a little of the timeout.
func (s Site) Deadline() time.Time {
	if s.Timeout == 0 {
		return time.Time{}
	}
	return s.Start.Add(s.Timeout - max(min(s.Timeout/20, time.Second), min(s.Timeout/100, 2*time.Minute)))
}

// runner keeps dir up to date, from the site's one cache.
func (s Site) runner(dir schema.Dir, c Config) *runner.Runner {
	return &runner.Runner{Dir: dir, Cache: runner.CacheIn(s.Dir), Workers: c.Workers(), Deadline: s.Deadline(), Reserve: planner.Reserve(s.Timeout, c.Sample), Watcher: s.Watcher}
}

// job is for the planner's work outside the runner. The caller removes its Out.
func (s Site) job(dir schema.Dir, c Config) (stages.Job, error) {
	cache := runner.CacheIn(s.Dir)
	scratch, err := cache.Scratch()
	return stages.Job{In: dir, Out: scratch, Store: cache.Store(), Workers: c.Workers(), Deadline: s.Deadline(), Progress: stages.Silent{}}, err
}

// Result is what --json prints: summary.json, and how this run came by it.
type Result struct {
	schema.Summary
	Stages []runner.Report `json:"stages"`
	Plan   *planner.Plan   `json:"plan,omitempty"`
}

// Run brings the site's artifacts up to date with a config.
func (s Site) Run(ctx context.Context, c Config) (Result, error) { return s.runIn(ctx, s.Dir, c) }

func (s Site) runIn(ctx context.Context, dir schema.Dir, c Config) (Result, error) {
	if asked := c.Solve.Solver; c.certifying().Solve.Solver != asked {
		c = c.certifying()
		s.Watcher.Say(fmt.Sprintf("note: %s writes no proof, so %s takes its place", asked, c.Solve.Solver))
	}
	if err := s.prepare(ctx, dir, c); err != nil {
		return Result{}, err
	}
	forget, err := remember(dir, c)
	if err != nil {
		return Result{}, err
	}
	result, err := s.update(ctx, dir, c)
	// A counterexample ends solve. To decide the other outputs, reduce takes it and sets aside those that it shows.
	for err == nil && s.goesOn(c, result.Summary) {
		s.Watcher.Say(fmt.Sprintf("note: %s so far; going on with the %d that are open", scan.Count(result.Outputs.Different, "output differs", "outputs differ"), result.Outputs.Open))
		c.Reduce.Words += stages.NewList(result.Counterexample.BySolve)
		result, err = s.update(ctx, dir, c)
	}
	if err != nil && ctx.Err() == nil {
		forget()
	}
	return result, err
}

// goesOn reports whether a run that is to decide every output has been stopped by a counterexample, and has time for more.
func (s Site) goesOn(c Config, summary schema.Summary) bool {
	example := summary.Counterexample
	return c.Reduce.All && summary.Outputs.Open > 0 && example != nil && example.BySolve != "" && !slices.Contains(c.Reduce.Words.Items(), example.BySolve) &&
		(s.Timeout == 0 || time.Until(s.Deadline()) > planner.Reserve(s.Timeout, c.Sample)/2)
}

// prepare does all that must come before a stage changes a file.
func (s Site) prepare(ctx context.Context, dir schema.Dir, c Config, more ...schema.Stage) error {
	names := append([]schema.Stage{schema.Plan}, more...)
	for _, stage := range c.Stages() {
		names = append(names, stage.Spec().Name)
	}
	if err := s.guard(ctx, dir, c, names...); err != nil {
		return err
	}
	if err := cmp.Or(s.withdrawIfChanged(ctx, dir, c), c.Check()); err != nil {
		return err
	}
	return oldProof{s, dir}.secure(c)
}

// runFront runs the stages up to balance.
func runFront(ctx context.Context, r *runner.Runner, c Config) (reports []runner.Report, err error) {
	err = parseFiles(r.Dir, c, func(checked *schema.Checked) (bool, error) {
		if reports, err = r.Run(ctx, c.Parse); err != nil {
			return false, err
		}
		checked.Others = c.Parse.Others(reports[0].Observed)
		return reports[0].Status == runner.Ran, nil
	})
	if err != nil {
		return reports, err
	}
	rest, err := r.Run(ctx, c.front()[1:]...)
	return append(reports, rest...), err
}

func (s Site) update(ctx context.Context, dir schema.Dir, c Config) (result Result, err error) {
	r, old, plan := s.runner(dir, c), oldProof{s, dir}, c.planner(s.Timeout)
	r.Chores = &errgroup.Group{}
	defer func() { err = cmp.Or(err, r.Chores.Wait()) }()
	run := func(list ...stages.Stage) error {
		reports, err := r.Run(ctx, list...)
		result.Stages = append(result.Stages, reports...)
		return err
	}
	// A missing solver should show now, not after an hour in an earlier stage.
	var last stages.Observer = c.Solve
	if c.choice().Open() {
		last = plan
	}
	if _, err := last.Observe(ctx); err != nil {
		return result, err
	}
	if result.Stages, err = runFront(ctx, r, c); err != nil {
		return result, err
	}
	if err := old.compareMiters(); err != nil {
		return result, err
	}
	if c.choice().Open() {
		if _, err := r.Run(ctx, plan); err != nil {
			return result, err
		}
		if c, result.Plan, err = s.follow(ctx, dir, c); err != nil {
			return result, err
		}
	}
	if err := run(c.Partition); err != nil {
		return result, err
	}
	if err := old.compareCubes(c); err != nil {
		return result, err
	}
	if !c.Aggregate.Report {
		// One that `lecast aggregate` left is unknown to the runner.
		if err := schema.ReportHTML.Remove(dir); err != nil {
			return result, err
		}
	}
	if err := run(c.Sample, c.Solve, c.Aggregate); err != nil {
		return result, err
	}
	result.Summary, err = s.summary(ctx, dir, c)
	return result, err
}

// follow applies the planner's choice, and writes the outcome down as a plain config.
// There is no plan to speak of when reduce has settled the question.
func (s Site) follow(ctx context.Context, dir schema.Dir, c Config) (Config, *planner.Plan, error) {
	job, err := s.job(dir, c)
	if err != nil {
		return c, nil, err
	}
	defer os.RemoveAll(string(job.Out))
	plan, err := c.planner(s.Timeout).Load(ctx, job)
	if err != nil {
		return c, nil, err
	}
	c = c.with(plan.Choice)
	if err := c.with(plan.Reusable).Write(schema.PlannedYAML.In(dir), "The last run, with the planner's choices. `lecast run -c` takes this file."); err != nil {
		return c, nil, err
	}
	if reduced, err := schema.Reduced.Ports.Footer(dir); err != nil || reduced.Settled {
		return c, nil, err
	}
	s.Watcher.Say("plan: " + plan.Notice)
	return c, &plan, nil
}

// Preview says what Run would do, and returns the stages that it would do it to.
func (s Site) Preview(ctx context.Context, c Config) ([]stages.Stage, []runner.Report, error) {
	return s.previewIn(ctx, s.Dir, c)
}

func (s Site) previewIn(ctx context.Context, dir schema.Dir, c Config) ([]stages.Stage, []runner.Report, error) {
	if err := c.Check(); err != nil {
		return nil, nil, err
	}
	c = c.certifying()
	r := s.runner(dir, c)
	if !c.choice().Open() {
		reports, err := r.Preview(ctx, c.Stages()...)
		return c.Stages(), reports, err
	}
	front := append(c.front(), c.planner(s.Timeout))
	reports, err := r.Preview(ctx, front...)
	if err != nil {
		return nil, nil, err
	}
	if r.InPlace(schema.Plan) {
		plan, err := c.planner(0).Load(ctx, stages.Job{In: dir})
		if err != nil {
			return nil, nil, err
		}
		c = c.with(plan.Choice)
		back, err := r.Preview(ctx, c.back()...)
		return slices.Concat(front, c.back()), slices.Concat(reports, back), err
	}
	for _, stage := range c.back() {
		reports = append(reports, runner.Report{Name: stage.Spec().Name, Status: runner.MayRun, Reason: "it depends on the plan"})
	}
	return slices.Concat(front, c.back()), reports, nil
}

// Tune prepares the miter, then searches for the cheapest way to prove it. It
// returns nil if reduce leaves nothing to tune.
func (s Site) Tune(ctx context.Context, c Config) (*planner.Tuning, Config, error) {
	// The search comes last, so a missing solver must show before the stages run.
	c = c.certifying()
	_, missing := c.planner(s.Timeout).Observe(ctx)
	if err := cmp.Or(s.prepare(ctx, s.Dir, c, schema.Tune), missing); err != nil {
		return nil, c, err
	}
	if _, err := runFront(ctx, s.runner(s.Dir, c), c); err != nil {
		return nil, c, err
	}
	if reduced, err := schema.Reduced.Ports.Footer(s.Dir); err != nil || reduced.Settled {
		return nil, c, err
	}
	job, err := s.job(s.Dir, c)
	if err != nil {
		return nil, c, err
	}
	defer os.RemoveAll(string(job.Out))
	job.Progress = s.Watcher.Started(schema.Tune)
	tuning, err := planner.Tune(ctx, job, c.choice(), c.cores())
	if err != nil {
		return nil, c, err
	}
	return &tuning, c.with(tuning.Choice), atomicfile.Copy(schema.TuneTrials.In(s.Dir), schema.Trials.In(job.Out))
}

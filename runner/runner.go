// Package runner executes a DAG of stages under a content-keyed cache.
//
// An action is a stage together with every fact that decides its output: its
// code version, its parameters, what it observes outside, and the bytes of the
// artifacts that it reads. The cache maps an action's hash to the hashes of its
// files, and those to their content.
package runner

import (
	"context"
	"fmt"
	"os"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// Status says what became, or would become, of a stage.
type Status string

// Only [Runner.Preview] gives the last two.
const (
	Ran      Status = "ran"
	Cached   Status = "cached"
	WouldRun Status = "would run"
	MayRun   Status = "may run"
)

// FirstRun is the reason for a stage that has never run in its folder.
const FirstRun = "first run"

// Report is one stage's part in a run.
type Report struct {
	Name   schema.Stage `json:"name"`
	Status Status       `json:"status"`
	Reason string       `json:"reason"`
	// Seconds is wall time.
	Seconds float64  `json:"seconds"`
	Notices []string `json:"notices,omitempty"`
	// Observed has what the stage depends on outside the artifacts. Only Run gives it.
	Observed []stages.Fact `json:"-"`
}

// Watcher shows a run to the user. Stages that run at once call it at once.
type Watcher interface {
	Started(schema.Stage) stages.Progress
	Finished(Report)
}

// Runner keeps one folder of artifacts up to date. Its caller holds the cache's lock.
type Runner struct {
	Dir   schema.Dir
	Cache Cache
	// Workers, Deadline and Reserve go to each [stages.Job].
	Workers  int
	Deadline time.Time
	Reserve  time.Duration
	Watcher  Watcher
	// Chores, if not nil, copies results to the cache while later stages run. The caller waits for it before it lets go of the lock.
	Chores *errgroup.Group

	// mutex guards settled, and every change to the files under Dir.
	mutex sync.Mutex
	// settled has the files of each stage that this runner has dealt with.
	settled map[schema.Stage]files
}

// Run brings the stages up to date, each as soon as those that it reads are. A
// stage may also read those of an earlier call. The reports are in the list's order.
func (r *Runner) Run(ctx context.Context, list ...stages.Stage) ([]Report, error) {
	// A missing file or solver should show now, not after an hour in an earlier stage.
	observed := make([][]stages.Fact, len(list))
	done := map[schema.Stage]chan struct{}{}
	for i, stage := range list {
		var err error
		if observed[i], err = observe(ctx, stage); err != nil {
			return nil, err
		}
		done[stage.Spec().Name] = make(chan struct{})
	}

	reports := make([]Report, len(list))
	group, ctx := errgroup.WithContext(ctx)
	for i, stage := range list {
		group.Go(func() (err error) {
			for _, name := range Needs(stage) {
				if upstream, ok := done[name]; ok {
					select {
					case <-upstream:
					case <-ctx.Done():
						return ctx.Err()
					}
				}
			}
			start := time.Now()
			if reports[i], err = r.update(ctx, stage, observed[i]); err != nil {
				return err
			}
			reports[i].Seconds, reports[i].Observed = time.Since(start).Seconds(), observed[i]
			r.Watcher.Finished(reports[i])
			close(done[stage.Spec().Name])
			return nil
		})
	}
	return reports, group.Wait()
}

// Needs lists the stages whose files a stage reads.
func Needs(stage stages.Stage) []schema.Stage {
	var names []schema.Stage
	for _, file := range stage.Spec().Reads {
		if !slices.Contains(names, file.Stage) {
			names = append(names, file.Stage)
		}
	}
	return names
}

func (r *Runner) update(ctx context.Context, stage stages.Stage, observed []stages.Fact) (Report, error) {
	facts, waitsFor := r.facts(stage, observed)
	if waitsFor != "" {
		return Report{}, fmt.Errorf("%s reads from %s, which did not write the file", stage.Spec().Name, waitsFor)
	}
	cached, report := r.lookup(stage.Spec().Name, facts)
	if report.Status == Cached {
		return report, r.publish(cached, r.restore)
	}

	scratch, err := r.Cache.Scratch()
	if err != nil {
		return report, err
	}
	defer r.discard(scratch)
	outcome, err := stage.Run(ctx, stages.Job{
		In: r.Dir, Out: scratch, Store: r.Cache.Store(),
		Workers: r.Workers, Deadline: r.Deadline, Reserve: r.Reserve, Progress: r.Watcher.Started(report.Name),
	})
	if err != nil {
		return report, err
	}
	// A file that was edited meanwhile would leave the result under the wrong key.
	again, err := observe(ctx, stage)
	stable := err == nil && slices.Equal(again, observed)

	made := entry{Stage: report.Name, Facts: facts, Notices: outcome.Notices, Provisional: outcome.Provisional || !stable}
	if made.Files, err = hashOutput(scratch, stage.Spec()); err != nil {
		return report, err
	}
	report.Status, report.Notices = Ran, made.Notices
	err = r.publish(made, func(file schema.File, _ digest.Sum) error { return os.Rename(file.In(scratch), file.In(r.Dir)) })
	if err != nil || made.Provisional {
		return report, err
	}
	return report, r.chore(func() error { return r.Cache.put(made, r.Dir) })
}

// discard removes a scratch folder. The next lock clears what is left of it.
func (r *Runner) discard(scratch schema.Dir) {
	_ = r.chore(func() error {
		os.RemoveAll(string(scratch))
		return nil
	})
}

// chore does something that no stage waits for.
func (r *Runner) chore(do func() error) error {
	if r.Chores == nil {
		return do()
	}
	r.Chores.Go(do)
	return nil
}

// lookup finds a usable entry, and says why there is or is not one.
func (r *Runner) lookup(name schema.Stage, facts []stages.Fact) (entry, Report) {
	last, hasLast := readEntry(r.lastPath(name))
	cached, found := readEntry(r.Cache.entryPath(actionKey(name, facts)))
	report := Report{Name: name, Status: WouldRun, Reason: changes(last.Facts, facts)}
	switch {
	case found && cached.key() == actionKey(name, facts) && r.restorable(cached):
		report.Status, report.Notices = Cached, cached.Notices
		if report.Reason == "" {
			report.Reason = "nothing changed"
		} else {
			report.Reason = "same as an earlier run"
		}
	case !hasLast:
		report.Reason = FirstRun
	case report.Reason != "":
	case len(last.Facts) > len(facts):
		report.Reason = dropped(last.Facts, facts)
	case last.Provisional:
		report.Reason = "the last run did not finish it"
	default:
		report.Reason = "its cache entry is damaged or missing"
	}
	return cached, report
}

// Preview says what Run would do, and changes nothing.
func (r *Runner) Preview(ctx context.Context, list ...stages.Stage) ([]Report, error) {
	var reports []Report
	for _, stage := range list {
		observed, err := observe(ctx, stage)
		if err != nil {
			return nil, err
		}
		facts, waitsFor := r.facts(stage, observed)
		cached, report := r.lookup(stage.Spec().Name, facts)
		last, hasLast := readEntry(r.lastPath(report.Name))
		switch {
		case waitsFor == "" && report.Status == Cached:
			r.settle(cached)
		case waitsFor != "" && hasLast && !last.Provisional && changes(last.Facts, facts) == "":
			report.Status, report.Reason = MayRun, fmt.Sprintf("if %s writes something new", waitsFor)
		}
		reports = append(reports, report)
	}
	return reports, nil
}

func (r *Runner) settle(e entry) {
	if r.settled == nil {
		r.settled = map[schema.Stage]files{}
	}
	r.settled[e.Stage] = e.Files
}

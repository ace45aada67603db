package pipeline

import (
	"context"
	"errors"
	"reflect"

	"github.com/lecast/lecast/internal/system/version"
	"github.com/lecast/lecast/runner"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// parseFiles brings the parse stage up to date by calling run, and records the files
// that it read. run adds the others to those two, and reports whether it read them or had them in the cache.
func parseFiles(dir schema.Dir, c Config, run func(before *schema.Checked) (read bool, err error)) error {
	before, err := c.Parse.Checked()
	if err != nil {
		return err
	}
	read, err := run(&before)
	if err != nil {
		return err
	}
	if read {
		if after, err := c.Parse.Checked(); err != nil || before.Left != after.Left || !reflect.DeepEqual(before.Right, after.Right) {
			return errors.New("a circuit's file changed while it was being read; run the command again")
		}
	}
	if err := before.Store(dir); err != nil {
		return err
	}
	return schema.WithdrawStaleVerdict(dir)
}

// withdrawIfChanged removes the verdict unless the files are those that it is
// about. It comes first, so that no failure and no kill can leave an old one.
func (s Site) withdrawIfChanged(ctx context.Context, dir schema.Dir, c Config) error {
	r := s.runner(dir, c)
	if reports, err := r.Preview(ctx, c.Parse); err == nil && reports[0].Status == runner.Cached && r.InPlace(schema.Parse) {
		return nil
	}
	return schema.WithdrawVerdict(dir)
}

// summary loads the run's. The cache knows neither names nor versions, so one that has others is written again.
func (s Site) summary(ctx context.Context, dir schema.Dir, c Config) (schema.Summary, error) {
	summary, err := schema.LoadSummary(dir)
	if err != nil {
		return summary, err
	}
	parsed, err := schema.Parsed.Ports.Footer(dir)
	if err != nil || summary.Version == version.String() && reflect.DeepEqual(summary.Checked, schema.LoadChecked(dir, parsed.Miter)) {
		return summary, err
	}
	if _, err := c.Aggregate.Run(ctx, stages.Job{In: dir, Out: dir, Workers: c.Workers(), Progress: stages.Silent{}}); err != nil {
		return summary, err
	}
	return schema.LoadSummary(dir)
}

// RunAlone runs one stage in the site's folder, with no cache and no lock.
func (s Site) RunAlone(ctx context.Context, c Config, stage stages.Stage) (outcome stages.Outcome, err error) {
	name := stage.Spec().Name
	if c.Solve.Shard.Whole() || name != schema.Solve { // a shard must not judge its fellows' files, which may be on their way
		if err := s.guard(ctx, s.Dir, c, name); err != nil {
			return outcome, err
		}
	}
	runStage := func() (stages.Outcome, error) {
		return stage.Run(ctx, stages.Job{In: s.Dir, Out: s.Dir, Workers: c.Workers(), Deadline: s.Deadline(), Progress: s.Watcher.Started(name)})
	}
	if name != schema.Parse {
		return runStage()
	}
	run := func(now *schema.Checked) (bool, error) {
		observed, err := c.Parse.Observe(ctx)
		if err != nil {
			return false, err
		}
		now.Others = c.Parse.Others(observed)
		// The verdict of the same bytes may stand. Whether they still read the same shows afterwards.
		if old, _ := schema.LoadSummary(s.Dir); !reflect.DeepEqual(old.Checked, now) {
			if err := schema.WithdrawVerdict(s.Dir); err != nil {
				return false, err
			}
		}
		outcome, err = runStage()
		return true, err
	}
	if err := parseFiles(s.Dir, c, run); err != nil {
		return outcome, errors.Join(err, schema.WithdrawVerdict(s.Dir))
	}
	return outcome, nil
}

package planner

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/lecast/lecast/internal/engine"
	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/runner"
	"github.com/lecast/lecast/runner/config"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
	"github.com/lecast/lecast/stages/partition"
	"github.com/lecast/lecast/stages/solve"
)

// Options are the planner's own section of the config.
type Options struct {
	Budget time.Duration `key:"budget" default:"5m" help:"The most that the planner spends on trials. It stops far sooner once a proof is cheap."`
	Cores  int           `key:"cores" default:"0" range:"[0,)" help:"The cores that auto and tune plan for. 0 is solve.jobs, or with Slurm the last of aggregate.cores."`
}

// Stage is the planner as a node of the DAG, so that its choice is cached. Unlike
// the eight stages it times things, and so may choose otherwise on another day.
type Stage struct {
	Options Options
	Asked   Choice
	// Cores is what Options.Cores comes to.
	Cores int
	// Timeout is the whole run's, for messages.
	Timeout time.Duration
	// Installed is [engine.Installed]. A search of PATH is slow, so a run makes only one.
	Installed func() []string
}

// Spec implements [stages.Stage].
func (Stage) Spec() stages.Spec {
	reads := append(schema.Reduced.Files(), schema.MiterCNF.File, schema.Variables.File, schema.Balances.File)
	return stages.Spec{Name: schema.Plan, Version: 5, Reads: reads}
}

// Observe implements [stages.Observer]. It also gives the parameters, since they
// come from several sections of the config. Little of sample and solve counts,
// so that a larger sample, or a higher cube_timeout, finds the same cubes.
func (s Stage) Observe(ctx context.Context) (facts []stages.Fact, err error) {
	switch asked := s.Asked.Solve; {
	case asked.Solver != engine.Auto:
		facts, err = asked.Observe(ctx)
	case len(asked.Args) > 0:
		err = errors.New("solve.args needs a named solver; set --solver")
	default:
		facts = []stages.Fact{{Name: "the solvers on PATH", Value: digest.Of(s.Installed()...)}}
	}
	if !s.Asked.priced() {
		// A proof gives the sequential run far longer than an estimate does.
		facts = append(facts, stages.Fact{Name: "the run's goal", Value: digest.Of(fmt.Sprint(wantsAll(s.Asked.Sample)))})
	}
	if s.Asked.Solve.Executor == solve.Slurm {
		facts = append(facts, stages.Fact{Name: "the cluster's cores", Value: digest.Of(fmt.Sprint(s.Cores))})
	}
	return slices.Concat(runner.Parameters(string(schema.Plan), s.Options), runner.Parameters(string(schema.Partition), s.Asked.Partition), facts), err
}

// Run implements [stages.Stage].
func (s Stage) Run(ctx context.Context, job stages.Job) (stages.Outcome, error) {
	lab, err := newLab(job, s.Asked, s.Cores)
	if err != nil {
		return stages.Outcome{}, err
	}

	race := newRace(lab, s.Options.Budget, s.Timeout)
	if err := race.run(ctx); err != nil {
		return stages.Outcome{}, err
	}

	chosen, err := lab.describe(race.best)
	if err != nil {
		return stages.Outcome{}, err
	}
	footer := schema.TrialsFooter{Chosen: chosen.Trial, Decided: chosen.decided(), Sequential: race.sequential, ByOutput: race.byOutput, Groups: race.groups}
	if err := lab.store(footer); err != nil {
		return stages.Outcome{}, err
	}
	outcome := stages.Outcome{Provisional: race.inconclusive()}
	plain := config.Build[Choice]().withKind(partition.Auto).Partition
	if s.Asked.Partition.Kind == partition.Auto && len(config.Changes(plain, s.Asked.Partition)) > 0 {
		outcome.Notices = []string{"partition.kind is auto, so the other partition keys are ignored"}
	}
	return outcome, atomicfile.WriteBytes(schema.ChoiceYAML.In(job.Out), []byte(chosen.Config))
}

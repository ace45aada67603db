package planner

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
	"github.com/lecast/lecast/stages/aggregate"
	"github.com/lecast/lecast/stages/sample"
	"github.com/lecast/lecast/stages/solve"
)

// trial is a choice and its price.
type trial struct {
	choice Choice
	schema.Trial
	// margin is the top of the forecast's interval over the forecast.
	margin  float64
	verdict miter.Verdict
	// failure is the solver's error, if it failed on a cube.
	failure string
	// refuted counts the cubes in the store. It is only looked up when they could get a proof done in time.
	refuted int64
}

// forecasts is false for a trial that was cut short, and for one that never ran.
func (t trial) forecasts() bool { return !t.LowerBound && t.Cubes > 0 }

// wall is the time that a proof still needs. It is infinite for a trial that gives no forecast.
func (t trial) wall() float64 {
	if !t.forecasts() {
		return math.Inf(1)
	}
	return t.rest().Wall
}

func (t trial) decided() bool { return t.verdict == miter.Equivalent || t.verdict == miter.Different }

// lab runs trials on one reduced miter. It is safe for concurrent use.
type lab struct {
	job     stages.Job
	circuit schema.Circuit
	asked   Choice
	roster  roster
	// differs says that reduce has a counterexample already, and the miter has the other outputs.
	differs bool
	// cores is what wall times are forecast for.
	cores int
	// due is when a proof must be done, or zero if there is no such time.
	due time.Time

	mutex sync.Mutex
	log   []schema.Trial
}

func newLab(job stages.Job, asked Choice, cores int) (*lab, error) {
	circuit, err := schema.Reduced.Load(job.In)
	if err != nil {
		return nil, err
	}
	reduction, err := schema.ReducedOutputs.Footer(job.In)
	return &lab{job: job, circuit: circuit, asked: asked, roster: rosterFor(asked, circuit), differs: reduction.Counterexample != nil, cores: cores}, err
}

// verdictOnCubes leaves out what reduce has found.
func (l *lab) verdictOnCubes(s schema.Summary) miter.Verdict {
	switch {
	case !l.differs || s.Counterexample == nil || s.Counterexample.BySolve != "":
		return s.Verdict
	case s.Outputs.Open == 0:
		return miter.Equivalent
	}
	return miter.Undecided
}

// shallowest is the least depth that leaves each core a few cubes.
func (l *lab) shallowest() int { return depthOf(4 * int64(l.cores)) }

// effort bounds a trial.
type effort struct {
	size    sample.Size
	workers int
	// until is when the trial is cut short.
	until time.Time
}

// try solves a sample of a choice's cubes, always on this machine.
func (l *lab) try(ctx context.Context, choice Choice, e effort) (trial, error) {
	dir, err := scratch(l.job)
	if err != nil {
		return trial{}, err
	}
	defer os.RemoveAll(string(dir))
	job := stages.Job{In: dir, Out: dir, Store: l.job.Store, Workers: e.workers, Deadline: e.until, Trial: true, Progress: stages.Silent{}}
	drawn := choice.Sample
	drawn.Size, drawn.Precision, drawn.Budget = e.size, 0, 0
	local := choice.Solve
	local.Executor, local.Sequential = solve.Local, false
	for _, stage := range []stages.Stage{choice.Partition, drawn, local, aggregate.Stage{Cores: []int{l.cores}, Confidence: 0.8}} {
		if _, err := stage.Run(ctx, job); err != nil {
			return trial{}, err
		}
	}
	summary, err := schema.LoadSummary(dir)
	if err != nil {
		return trial{}, err
	}

	t := trial{choice: choice, verdict: l.verdictOnCubes(summary), margin: 1}
	if t.verdict == miter.Different {
		t.choice.Sample = drawn // the way back to the counterexample
	}
	t.Cubes, t.Solved, t.LowerBound = summary.Cubes.Total, summary.Cubes.Solved, true
	if summary.Cubes.Failed > 0 {
		t.failure = append(summary.Warnings, summary.Reason)[0]
	}
	if estimate := summary.Estimate; estimate != nil {
		t.Seconds, t.Wall, t.LowerBound = estimate.Seconds.Total, estimate.Wall[0].Seconds, estimate.LowerBound || summary.Cubes.Failed > 0
		if t.Seconds > 0 {
			t.margin = estimate.Seconds.High / t.Seconds
		}
		if estimate.Conflicts != nil {
			t.Conflicts = &estimate.Conflicts.Total
		}
	}
	if overruns(t.Trial, l.due) {
		if t.refuted, err = local.Refuted(job); err != nil {
			return trial{}, err
		}
	}
	return l.record(t)
}

// scratch makes a folder that shares the earlier stages' files.
func scratch(job stages.Job) (schema.Dir, error) {
	path, err := os.MkdirTemp(string(job.Out), "trial")
	if err != nil {
		return "", err
	}
	for _, stage := range []schema.Stage{schema.Parse, schema.Reduce, schema.Encode, schema.Balance} {
		target, err := filepath.Abs(job.In.Folder(stage))
		if err == nil {
			err = os.Symlink(target, schema.Dir(path).Folder(stage))
		}
		if err != nil {
			return "", err
		}
	}
	return schema.Dir(path), nil
}

// describe fills the columns that spell out a trial's choice.
func (l *lab) describe(t trial) (trial, error) {
	text, err := t.choice.render(l.asked)
	t.Choice, t.Config = t.choice.String(), string(text)
	return t, err
}

func (l *lab) record(t trial) (trial, error) {
	t, err := l.describe(t)
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.log = append(l.log, t.Trial)
	return t, err
}

func (l *lab) store(footer schema.TrialsFooter) error {
	footer.Cores = l.cores
	return schema.Trials.Write(l.job.Out, footer, slices.Values(l.log))
}

// after returns the time that many seconds from now, or limit if that is sooner.
func after(seconds float64, limit time.Time) time.Time {
	if seconds >= time.Until(limit).Seconds() {
		return limit
	}
	return time.Now().Add(time.Duration(seconds * float64(time.Second)))
}

// losing returns how many seconds a sample of a partitioning into that many cubes
// can take before it is plainly worse than a rival's wall time.
func (l *lab) losing(rival float64, cubes int64, e effort) float64 {
	const slack, startUp = 2, 0.1 // cubes vary, and a process takes time to start
	rounds := math.Ceil(float64(min(int64(e.size), cubes)) / float64(e.workers))
	return startUp + slack*rounds*rival*math.Min(1, float64(l.cores)/float64(cubes))
}

// affordable returns how many of a choice's cubes some workers can be expected to finish in that time.
func affordable(t schema.Trial, workers int, within time.Duration) sample.Size {
	const room = 0.6 // cubes vary, and one that is cut short leaves only a lower bound
	const most = 64
	return sample.Size(math.Min(most, room*within.Seconds()*float64(workers)*float64(t.Cubes)/t.Seconds))
}

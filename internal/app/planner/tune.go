package planner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/lecast/lecast/internal/cube/kind"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
	"github.com/lecast/lecast/stages/partition"
	"github.com/lecast/lecast/stages/sample"
)

// A candidate must do well on each of these samples to get the next.
const (
	screenCubes  sample.Size = 8
	measureCubes sample.Size = 24
)

// ErrDifferent ends a search that has come upon a counterexample.
var ErrDifferent = errors.New("the circuits differ, so there is no proof to tune; `lecast check` shows a counterexample")

// Tuning is the result of [Tune].
type Tuning struct {
	Choice Choice `json:"-"`
	// Winner is measured on a sample that had no part in choosing it.
	Winner schema.Trial `json:"winner"`
	// Rivals are the best of the others, as the search measured them.
	Rivals []schema.Trial `json:"rivals"`
	Cores  int            `json:"cores"`
	Tried  int            `json:"tried"`
}

// tuner is a racing search: many candidates on a few cubes, and the survivors on more.
type tuner struct {
	*lab
	start time.Time
	space *kind.Space
	// seen holds the config of each candidate tried.
	seen map[string]bool
	// field has the candidates with a forecast, the best first.
	field []trial
}

// Tune searches until the job's deadline for the choice with the least wall time
// on that many cores, and stores the table of its trials.
func Tune(ctx context.Context, job stages.Job, asked Choice, cores int) (Tuning, error) {
	lab, err := newLab(job, asked, cores)
	if err != nil {
		return Tuning{}, err
	}
	gates, _, err := schema.LoadCandidates(job.In)
	if err != nil {
		return Tuning{}, err
	}
	t := &tuner{lab: lab, start: time.Now(), space: kind.NewSpace(lab.circuit.Miter, gates, asked.Sample.Seed), seen: map[string]bool{}}
	for _, phase := range []func(context.Context) error{t.survey, t.improve, t.playOff} {
		if err := phase(ctx); err != nil {
			return Tuning{}, err
		}
		if len(t.field) == 0 {
			return Tuning{}, errors.New("no sample of any partitioning finished in time; give tune a longer --timeout")
		}
	}

	winner, err := t.remeasure(ctx, t.field[0], 2, job.Deadline)
	if err != nil {
		return Tuning{}, err
	}
	tuning := Tuning{Choice: t.field[0].choice, Winner: winner.Trial, Cores: cores, Tried: len(t.seen)}
	tuning.Choice.Sample = asked.Sample
	for _, rival := range t.field[1:min(len(t.field), 6)] {
		tuning.Rivals = append(tuning.Rivals, rival.Trial)
	}
	return tuning, lab.store(schema.TrialsFooter{Chosen: winner.Trial})
}

// at returns the time by which that share of the budget is spent.
func (t *tuner) at(share float64) time.Time {
	return t.start.Add(time.Duration(share * float64(t.job.Deadline.Sub(t.start))))
}

// score ranks the candidates. A forecast wall time hangs on the longest cube that
// the sample happened to meet, so it is averaged with the steadier work per core.
// It is also pessimistic by the forecast's own spread, or the search would drift
// to skewed partitionings, whose small samples miss the heavy cubes.
func (t *tuner) score(c trial) float64 {
	perCore := c.Seconds / float64(min(int64(t.cores), c.Cubes))
	return math.Sqrt(c.Wall * perCore * c.margin)
}

func (t *tuner) compare(a, b trial) int { return cmp.Compare(t.score(a), t.score(b)) }

// rank puts a trial in the field, in the place of any earlier one of its choice.
func (t *tuner) rank(entrant trial) {
	t.field = slices.DeleteFunc(t.field, func(other trial) bool { return other.Config == entrant.Config })
	if entrant.forecasts() {
		t.field = append(t.field, entrant)
	}
	slices.SortStableFunc(t.field, t.compare)
}

// enter gives a new candidate each sample in turn while it stays near the best. It reports whether it took the lead.
func (t *tuner) enter(ctx context.Context, c candidate, until time.Time) (bool, error) {
	const near = 1.3
	if fixed := t.asked.Partition.Kind; fixed != partition.Auto && c.choice.Partition.Kind != fixed {
		return false, nil
	}
	entrant, err := t.describe(trial{choice: c.choice})
	if err != nil || t.seen[entrant.Config] || !time.Now().Before(until) {
		return false, err
	}
	t.seen[entrant.Config] = true
	rival := math.Inf(1)
	if len(t.field) > 0 {
		rival = t.field[0].Wall
	}
	for _, size := range []sample.Size{screenCubes, measureCubes} {
		e := effort{size: size, workers: t.job.Workers}
		e.until = after(t.losing(rival, 1<<c.depth, e), until)
		if entrant, err = t.try(ctx, c.choice, e); err != nil {
			return false, err
		}
		if entrant.verdict == miter.Different {
			return false, ErrDifferent
		}
		if entrant.wall() > near*rival {
			break
		}
	}
	t.rank(entrant)
	leads := len(t.field) > 0 && t.field[0].Config == entrant.Config
	if leads {
		t.job.Progress.Say(fmt.Sprintf("best after %s: %s", units.Plural(len(t.seen), "candidate"), price(entrant, t.cores)))
	}
	return leads, nil
}

// survey tries every family of partitionings, at a size whose cubes finish.
func (t *tuner) survey(ctx context.Context) error {
	until := t.at(0.45)
	for _, name := range t.roster.priced {
		priced, err := t.price(name)
		if err != nil {
			return err
		}
		if _, err := t.enter(ctx, candidate{priced.choice, depthOf(priced.Cubes)}, t.at(0.1)); err != nil {
			return err
		}
	}
	solvers := t.roster.tried
	if len(solvers) == 0 {
		return nil
	}
	search := ladder{lab: t.lab, effort: effort{size: trialCubes, workers: t.job.Workers}, until: func() time.Time { return until }, report: func(trial) {}}
	if err := search.descend(ctx, solvers[0]); err != nil {
		return err
	}
	if search.best.failure != "" {
		return errors.New(search.best.failure)
	}
	candidates := t.families(t.asked.withSolver(solvers[0]), search.depth)
	if t.asked.Partition.Kind != partition.Auto {
		candidates = append(candidates, candidate{choice: t.asked.withSolver(solvers[0])})
	}
	for _, c := range candidates {
		if _, err := t.enter(ctx, c, until); err != nil {
			return err
		}
	}
	if len(t.field) == 0 {
		if t.asked.Partition.Kind == partition.Auto {
			t.rank(search.best)
		}
		return nil
	}
	leader := t.field[0]
	for _, name := range solvers[1:] {
		if _, err := t.enter(ctx, candidate{leader.choice.withSolver(name), depthOf(leader.Cubes)}, t.at(0.5)); err != nil {
			return err
		}
	}
	return nil
}

// improve makes small changes to the leader, until they stop helping.
func (t *tuner) improve(ctx context.Context) error {
	const patience = 40
	until := t.at(0.7)
	for failures := 0; failures < patience && time.Now().Before(until); failures++ {
		next, ok := t.neighbour(t.field[0])
		if !ok {
			break
		}
		if next.depth < min(t.shallowest(), depthOf(t.field[0].Cubes)) {
			continue // one heavy cube that the sample missed would set the wall time
		}
		leads, err := t.enter(ctx, next, until)
		if err != nil {
			return err
		}
		if leads {
			failures = 0
		}
	}
	return nil
}

// playOff settles the leaders' order on new cubes, since the luckiest sample may have put one first.
func (t *tuner) playOff(ctx context.Context) error {
	const finalists, near = 3, 1.5
	var results []trial
	leaders := slices.DeleteFunc(slices.Clone(t.field[:min(finalists, len(t.field))]), func(other trial) bool {
		return t.score(other) > near*t.score(t.field[0])
	})
	for i := 0; len(leaders) > 1 && i < len(leaders); i++ {
		until := after(time.Until(t.at(0.9)).Seconds()/float64(len(leaders)-i), t.job.Deadline)
		result, err := t.remeasure(ctx, leaders[i], 1, until)
		if err != nil {
			return err
		}
		if !result.LowerBound {
			result.choice, result.Config = leaders[i].choice, leaders[i].Config
			results = append(results, result)
		}
	}
	if len(results) > 1 {
		slices.SortStableFunc(results, t.compare)
		rest := slices.DeleteFunc(t.field, func(other trial) bool {
			return slices.ContainsFunc(results, func(result trial) bool { return result.Config == other.Config })
		})
		t.field = slices.Concat(results, rest)
	}
	return nil
}

// remeasure draws as large a sample as there is time for, with a seed that the search has not used.
func (t *tuner) remeasure(ctx context.Context, earlier trial, round uint64, until time.Time) (trial, error) {
	choice := earlier.choice
	choice.Sample.Seed += round
	size := max(trialCubes, affordable(earlier.Trial, t.job.Workers, time.Until(until)))
	return t.try(ctx, choice, effort{size, t.job.Workers, until})
}

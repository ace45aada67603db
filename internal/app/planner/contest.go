package planner

import (
	"cmp"
	"context"
	"errors"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/lecast/lecast/stages/partition"
	"github.com/lecast/lecast/stages/sample"
)

// brokenSolver is the message of a solver that does not work at all.
type brokenSolver string

func (b brokenSolver) Error() string { return string(b) }

// contest runs the first solver on the whole miter, beside the search for a partitioning.
func (r *race) contest(parent context.Context, solvers []string) error {
	if r.job.Workers == 1 {
		// With nothing beside it, the sequential run goes first, for a quarter of the time at most.
		if err := r.runWhole(parent, after(time.Until(r.end).Seconds()/4, r.sequentialUntil())); err != nil {
			return err
		}
		return r.exploreOrResort(parent, solvers, 1)
	}

	ctx, stop := context.WithCancel(parent)
	defer stop()
	group, ctx := errgroup.WithContext(ctx)
	ran, explored := make(chan struct{}), make(chan struct{})
	group.Go(func() error {
		err := r.runWhole(ctx, r.end)
		if err == nil {
			close(ran)
		}
		return err
	})
	group.Go(func() error {
		if err := r.exploreOrResort(ctx, solvers, r.job.Workers-1); err != nil {
			return err
		}
		close(explored)
		return r.headStart(ctx)
	})
	r.referee(ctx, ran, explored)
	stop()
	if err := cmp.Or(parent.Err(), group.Wait()); parent.Err() != nil || !errors.Is(err, context.Canceled) {
		return err
	}
	return nil
}

func (r *race) runWhole(ctx context.Context, until time.Time) error {
	const atOnce = 5 * time.Second // a later failure is more likely a lack of memory, which cubes can cure
	start := time.Now()
	t, err := r.try(ctx, r.asked.withSolver(r.sequential).withKind(partition.None), effort{1, 1, until})
	if err != nil {
		return err
	}
	if t.failure != "" && time.Since(start) < atOnce && r.asked.Solve.CubeMemory == 0 {
		return brokenSolver(t.failure)
	}
	r.offer(t)
	return nil
}

// exploreOrResort looks for a partitioning. If a share of the time finds none within reach, the rest goes to the last resort.
func (r *race) exploreOrResort(ctx context.Context, solvers []string, workers int) error {
	if err := r.offerOutputs(ctx, workers); err != nil {
		return err
	}
	if !r.proving || r.roster.lastResort == "" {
		return r.explore(ctx, solvers, workers, r.end)
	}
	const share, longest = 1.0 / 3, 30 // seconds
	pause := after(min(share*time.Until(r.end).Seconds(), longest), r.end)
	if err := r.explore(ctx, solvers, workers, pause); err != nil {
		return err
	}
	isCutShort := !time.Now().Before(pause)
	if best := r.leader(); !best.decided() && best.wall() > horizon {
		t, err := r.try(ctx, r.asked.withSolver(r.roster.lastResort).withKind(partition.None), effort{1, 1, r.end})
		if err != nil {
			return err
		}
		r.offer(t)
	}
	if !isCutShort {
		return nil
	}
	return r.explore(ctx, solvers, workers, r.end)
}

// explore climbs the ladder of partitionings. One that has no forecast within reach by the pause stops there.
func (r *race) explore(ctx context.Context, solvers []string, workers int, pause time.Time) error {
	until := func() time.Time {
		if until := r.until(samplingShare); r.leader().wall() <= horizon || until.Before(pause) {
			return until
		}
		return pause
	}
	search := ladder{
		lab: r.lab, effort: effort{size: sample.Size(max(trialCubes, workers)), workers: workers},
		until: until, report: r.offer, isUsable: r.isUsable,
	}
	if time.Until(search.until()).Seconds() < trivial {
		return nil
	}
	return search.climb(ctx, solvers)
}

// isUsable is false for a trial that can only give a forecast before the timeout, and has cubes too long for one.
func (r *race) isUsable(t trial) bool {
	return r.timeout == 0 || r.proving && t.wall() <= r.timeout.Seconds() || t.Seconds <= float64(t.Cubes)*longestCube(r.timeout/2, r.job.Workers)
}

// headStart solves the leader's cubes while the sequential run has its time.
func (r *race) headStart(ctx context.Context) error {
	best := r.leader()
	if !r.proving || best.decided() || best.LowerBound || best.Cubes > 1<<listedBits {
		return nil
	}
	if by := &best.choice.Solve.ByOutput; by.Only {
		by.Prove = true
	}
	t, err := r.try(ctx, best.choice, effort{headStartSize(best, r.due), r.job.Workers - 1, r.end})
	if t.decided() {
		r.offer(t)
	}
	return err
}

// headStartSize is all, unless the proof will not be done when due. The run then
// goes through the cubes in random order, for a forecast, and so must its head start.
func headStartSize(t trial, due time.Time) sample.Size {
	if overruns(t.rest(), due) && t.Cubes > 1 && t.Cubes <= sample.MostDrawn {
		return sample.Size(t.Cubes - 1)
	}
	return sample.All
}

// referee returns once a trial has decided the question, or the search is over and
// the sequential run has had its time, which each new forecast changes. Meanwhile
// it tells the user of each new leader.
func (r *race) referee(ctx context.Context, ran, explored <-chan struct{}) {
	const quiet = 3 * time.Second
	announced := ""
	for tick := time.Tick(10 * time.Millisecond); ; {
		select {
		case <-ctx.Done():
			return
		case <-ran:
			ran = nil
		case <-explored:
			explored = nil
		case <-tick:
		}
		best := r.leader()
		if best.decided() || explored == nil && (ran == nil || !time.Now().Before(r.sequentialUntil())) {
			return
		}
		if time.Since(r.start) > quiet && !best.LowerBound && best.Config != announced {
			announced = best.Config
			notice := price(best, r.cores)
			if r.proving && r.timeout > 0 && best.wall() > time.Until(r.job.Deadline).Seconds() {
				notice = tooSlow(best, r.cores, r.timeout)
			}
			r.job.Progress.Say("plan so far: " + notice)
		}
	}
}

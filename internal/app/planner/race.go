package planner

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/lecast/lecast/internal/engine"
	"github.com/lecast/lecast/stages/partition"
	"github.com/lecast/lecast/stages/sample"
)

// What the planner may lose by looking for something better, as shares of the
// best forecast so far.
const (
	// A sequential run cannot be forecast, so it gets one core for a while. It
	// often beats SAT on cubes, and seldom beats an affordable simulation.
	sequentialBesidePriced = 0.12
	sequentialBesideSAT    = 0.25
	samplingShare          = 0.04
)

const (
	// trivial is a wall time, in seconds, that no trial could improve on.
	trivial = 1.0
	// moment is the least wall time, in seconds, that goes into the sequential run.
	moment = 1.4
	// trialCubes is enough to tell choices apart, since they differ by large factors.
	trialCubes = 4
	// estimateBudget bounds the planning of a run that only wants a sample.
	estimateBudget = 20 * time.Second
)

// race finds the plan. One core runs a SAT solver on the whole miter, while the
// others sample partitionings and then get on with the best one.
type race struct {
	*lab
	start   time.Time
	timeout time.Duration
	// end is when the budget runs out, or nearly all of the run's time.
	end time.Time
	// proving says that the run wants every cube, not a sample.
	proving bool

	// sequential is the SAT solver that may run on the whole miter, or empty.
	sequential string
	// byOutput names the solvers for the groups of outputs, of which there are so many.
	byOutput []string
	groups   int

	mutex sync.Mutex
	best  trial
}

func newRace(l *lab, budget, timeout time.Duration) *race {
	r := &race{lab: l, start: time.Now(), timeout: timeout, proving: wantsAll(l.asked.Sample)}
	share := 0.9
	if r.proving {
		l.due = l.job.Deadline
	} else {
		budget, share = min(budget, estimateBudget), 0.4
	}
	r.end = r.start.Add(budget)
	if !l.job.Deadline.IsZero() {
		// Trials give forecasts too, so the more time they have had, the less of the reserve they leave.
		left := time.Until(l.job.Deadline).Seconds()
		seconds := share * left
		if r.proving {
			const startUp = 2 // seconds in which a solver gets going, and finishes its first cubes
			reserve := l.job.Reserve.Seconds()
			seconds = min(seconds, 2*(left-reserve), left-min(reserve, startUp))
		}
		r.end = after(seconds, r.end)
	}
	return r
}

func wantsAll(s sample.Stage) bool { return s.Size == sample.All && s.Precision == 0 && s.Budget == 0 }

// inconclusive reports whether a later run should plan again: this one found no
// forecast, or its timeout ended the search.
func (r *race) inconclusive() bool {
	hurried := !r.job.Deadline.IsZero() && !time.Now().Before(r.end)
	return !r.circuit.Settled && !r.best.decided() && (r.best.LowerBound || hurried)
}

func (r *race) run(ctx context.Context) error {
	solvers, open := r.roster.tried, r.asked.Partition.Kind == partition.Auto
	// Until a trial says more, the plan is the plainest one allowed.
	r.best.choice, r.best.LowerBound = r.asked.withSolver(slices.Concat(solvers, r.roster.priced)[0]), true
	if open {
		r.best.choice, r.best.Cubes = r.best.choice.withKind(partition.None), 1
	}
	if r.circuit.Settled {
		// With no cube to solve, the plan should need nothing installed.
		r.best.choice = r.best.choice.withSolver(slices.Concat(r.roster.priced, solvers)[0])
		return nil
	}
	if !open {
		return r.pickSolver(ctx, solvers)
	}

	if len(solvers) > 0 {
		r.sequential = solvers[0]
	}
	for _, name := range r.roster.priced {
		if err := r.offerPriced(ctx, name); err != nil {
			return err
		}
	}
	for _, name := range r.roster.splitting {
		if err := r.offerSplit(ctx, name); err != nil {
			return err
		}
	}
	if r.groupOutputs(solvers); len(solvers) == 0 {
		return r.offerOutputs(ctx, r.job.Workers)
	}
	for ; len(solvers) > 0 && !r.best.decided() && r.best.wall() >= trivial && time.Now().Before(r.end); solvers = solvers[1:] {
		var broken brokenSolver
		if err := r.contest(ctx, solvers); !errors.As(err, &broken) {
			return err
		}
		if r.asked.Solve.Solver != engine.Auto {
			r.byOutput = nil
			break // solve will report it
		}
		r.job.Progress.Say(fmt.Sprintf("plan: passing over %s, which failed on %s", solvers[0], broken))
		if len(solvers) == 1 {
			solvers, r.roster.reserve = slices.Concat(solvers, r.roster.reserve), nil
		}
		if r.groupOutputs(solvers[1:]); len(solvers) > 1 {
			r.sequential = solvers[1]
		}
	}
	return nil
}

// offerPriced prices an engine, and checks the price on a few cubes if much depends on it.
func (r *race) offerPriced(ctx context.Context, name string) error {
	priced, err := r.price(name)
	if err != nil {
		return err
	}
	const (
		long  = 30 // seconds of wall time
		doubt = 3  // the factor by which a price can be off
		quick = 15 // seconds a cube
	)
	tight := !r.job.Deadline.IsZero() && doubt*priced.Wall > time.Until(r.job.Deadline).Seconds()
	isAffordable := priced.Seconds < min(quick, time.Until(r.end).Seconds()/(doubt*trialCubes))*float64(priced.Cubes)
	if r.proving && !priced.LowerBound && (priced.Wall > long || tight) && isAffordable {
		measured, err := r.try(ctx, priced.choice, effort{trialCubes, r.job.Workers, r.end})
		if err != nil {
			return err
		}
		if measured.decided() || !measured.LowerBound {
			priced = measured
		}
	}
	r.offer(priced)
	return nil
}

// pickSolver is the race when the user has fixed the partitioning.
func (r *race) pickSolver(ctx context.Context, solvers []string) error {
	prices, least := map[string]trial{}, math.Inf(1)
	for _, name := range r.roster.priced {
		priced, err := r.price(name)
		if err != nil {
			return err
		}
		prices[name], least = priced, min(least, priced.wall())
	}
	// A price is of visiting each word once. Cubes over gates, or very many cubes, cost more.
	patience := math.Max(trivial, samplingShare*least)
	e := effort{size: trialCubes, workers: r.job.Workers}
	names := slices.Concat(r.roster.priced, solvers)
	for i, name := range names {
		if r.best.decided() || r.best.wall() < trivial {
			break
		}
		e.until = after(math.Min(patience, time.Until(r.end).Seconds()/float64(len(names)-i)), r.end)
		if !r.best.LowerBound {
			e.until = after(r.losing(r.best.Wall, r.best.Cubes, e), e.until)
		}
		t, err := r.try(ctx, r.asked.withSolver(name), e)
		if err != nil {
			return err
		}
		if priced := prices[name]; t.LowerBound && !t.decided() && priced.wall() < horizon {
			t.Seconds, t.Wall, t.LowerBound = max(t.Seconds, priced.Seconds), max(t.Wall, priced.Wall), false
		}
		r.offer(t)
	}
	return nil
}

// offer keeps a trial if it is the best so far.
func (r *race) offer(t trial) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if !r.best.decided() && (t.decided() || t.wall() < r.best.wall()) {
		r.best = t
	}
}

func (r *race) leader() trial {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.best
}

// until returns when a search that may use that share of the best forecast must stop.
func (r *race) until(share float64) time.Time {
	best, spent := r.leader(), time.Since(r.start).Seconds()
	if best.decided() {
		return r.start
	}
	seconds := share*best.wall() - spent
	if r.proving && !r.job.Deadline.IsZero() {
		const room = 1.15 // for the forecast's error
		if left := time.Until(r.job.Deadline).Seconds(); best.wall() < left {
			seconds = math.Min(seconds, left-room*best.wall())
		} else if share > samplingShare {
			return r.end // only the sequential run can still finish
		}
	}
	return after(seconds, r.end)
}

func (r *race) sequentialUntil() time.Time {
	share := sequentialBesideSAT
	if r.leader().choice.priced() {
		share = sequentialBesidePriced
	}
	if !r.proving {
		return r.until(samplingShare)
	}
	// Easy miters are common, so even a short proof can lose a moment to the chance of one.
	share = math.Max(share, moment/r.leader().wall())
	return r.until(math.Min(1, share*float64(r.job.Workers)))
}

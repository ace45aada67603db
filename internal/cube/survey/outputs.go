package survey

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/parallel"
)

const (
	// firstTarget is the seconds that a probe should take in the first round. Each round has growth times the last's.
	firstTarget, growth = 0.004, 4
	// steadyTarget is a probe long enough that a priced solver gains little from a longer one.
	steadyTarget = 0.25
	// A solver that has no price waits for this target, if another has one. It may then fail on mostFailures groups in a round.
	unpricedTarget, mostFailures = 0.06, 4
	// A group is proved at once if that takes no longer than so many probes.
	probesForProof = 256
	// mostProvedBits is log2 of the most probes that a proof may have.
	mostProvedBits = 20
	// The costliest group decides the total, and gets the larger sample.
	smallSample, largeSample = 8, 32
)

// Params tunes a survey of outputs.
type Params struct {
	// Solvers has those with a price first.
	Solvers []solver.Choice
	Workers int
	// Budget is the time for finding each group's cheapest proof.
	Budget time.Duration
	// Proves goes on after that, with every proof that can finish before the context ends.
	Proves bool
	// Memory is as in [solver.Limits].
	Memory int64
	Memo   Memo
	// Progress is told how many pairs are proved.
	Progress func(done int)
}

// surveyor is a survey in progress.
type surveyor struct {
	Params
	tracks []*track
	// found is the first probe that is sat, which ends the survey.
	found atomic.Pointer[finding]
	// faults has, by its digest, the error of each solver that has failed. It is not asked again.
	faults sync.Map
}

func (s *surveyor) faultOf(choice solver.Choice) error {
	if fault, has := s.faults.Load(choice.Sum); has {
		return fault.(error)
	}
	return nil
}

// working lists the solvers that have not failed.
func (s *surveyor) working() []solver.Choice {
	return slices.DeleteFunc(slices.Clone(s.Solvers), func(c solver.Choice) bool { return s.faultOf(c) != nil })
}

type finding struct {
	track *track
	Group
}

func (s *surveyor) isDifferent() bool { return s.found.Load() != nil }

// Outputs forecasts each of a miter's [Groups], and proves those that are cheap, the cheapest first.
// It goes in rounds, with ever longer probes, so it has a result whenever ctx ends.
// The error is that of a solver which has failed. The groups are still sound.
func Outputs(ctx context.Context, m miter.Miter, p Params) (groups []Group, fault error) {
	s := &surveyor{Params: p}
	for _, pairs := range Groups(m) {
		s.tracks = append(s.tracks, &track{surveyor: s, best: Group{Pairs: pairs}, part: sync.OnceValue(func() part { return newPart(m, pairs) })})
	}
	looking, cancel := context.WithTimeout(ctx, p.Budget)
	defer cancel()
	// The first round may run over the budget, since a group with no probe has no forecast.
	for target, round := firstTarget, ctx; round.Err() == nil && s.isWorthRound(ctx, target); target, round = growth*target, looking {
		s.round(round, target)
		s.prove(looking, probesForProof*target/float64(p.Workers), true)
	}
	for again := p.Proves; again; again = s.resample(ctx) {
		_, isHurried := ctx.Deadline()
		s.prove(ctx, math.Inf(1), isHurried)
	}
	if f := s.found.Load(); f != nil {
		f.track.best = f.Group
	}
	for _, t := range s.tracks {
		groups = append(groups, t.best)
	}
	for _, choice := range p.Solvers {
		fault = cmp.Or(fault, s.faultOf(choice))
	}
	return groups, fault
}

// resample finds a new forecast for each group whose proof has met a probe that it could not finish, and reports whether there was one.
func (s *surveyor) resample(ctx context.Context) (found bool) {
	for _, t := range s.open() {
		if math.IsInf(t.seconds(), 1) && t.hard != "" && t.improve(ctx, t.choice, steadyTarget/growth, smallSample, s.Workers) && !math.IsInf(t.seconds(), 1) {
			found = true
		}
	}
	return found
}

// open lists the groups that are not proved, the cheapest first.
func (s *surveyor) open() []*track {
	if s.isDifferent() {
		return nil
	}
	open := slices.DeleteFunc(slices.Clone(s.tracks), func(t *track) bool { return t.isProved })
	slices.SortStableFunc(open, func(a, b *track) int { return cmp.Compare(a.seconds(), b.seconds()) })
	return open
}

func isPriced(choice solver.Choice) bool {
	_, is := choice.Engine.(solver.Pricer)
	return is
}

// isWorthRound is false once longer probes would neither lower a forecast much nor lead to a proof.
func (s *surveyor) isWorthRound(ctx context.Context, target float64) bool {
	const longest, hope = 1e6, 8
	open, solvers := s.open(), s.working()
	switch {
	case len(open) == 0 || len(solvers) == 0 || target > longest:
		return false
	case target < growth*steadyTarget || !isPriced(solvers[len(solvers)-1]):
		return true
	}
	return s.Proves && open[0].wall() < hope*secondsLeft(ctx)
}

func secondsLeft(ctx context.Context) float64 {
	if deadline, has := ctx.Deadline(); has {
		return time.Until(deadline).Seconds()
	}
	return math.MaxFloat64
}

// round has each solver look for a cheaper proof of each open group.
func (s *surveyor) round(ctx context.Context, target float64) {
	for k, choice := range s.working() {
		open := s.open()
		if len(open) == 0 || k > 0 && !isPriced(choice) && target < unpricedTarget {
			return
		}
		costliest := open[len(open)-1]
		if k > 0 {
			slices.SortStableFunc(open, func(a, b *track) int { return a.failures - b.failures })
		} else if target == firstTarget {
			slices.Reverse(open)
		}
		var failures atomic.Int32
		parallel.Each(s.Workers, len(open), func(_, i int) {
			t, size := open[i], smallSample
			if t == costliest {
				size = largeSample
			}
			if ctx.Err() != nil || s.isDifferent() || s.faultOf(choice) != nil || failures.Load() >= mostFailures {
				return
			}
			if !t.improve(ctx, choice, target, size, max(1, s.Workers/len(open))) && k > 0 {
				t.failures++
				failures.Add(1)
			}
		})
	}
}

// prove solves all the probes of each group that should take at most so many seconds, and can be done before ctx ends.
// If wary, it gives a group up at a probe that is far harder than those before.
func (s *surveyor) prove(ctx context.Context, most float64, isWary bool) {
	for _, t := range s.open() {
		depth := len(t.best.Inputs)
		if depth <= mostProvedBits && t.wall() <= min(most, secondsLeft(ctx)) && !s.isDifferent() {
			limit := t.limit
			if !isWary {
				limit = 0
			}
			t.keep(t.choice, t.sample(ctx, t.choice, depth, population(depth), limit, s.Workers), limit)
		}
		done := 0
		for _, t := range s.tracks {
			if t.isProved {
				done += len(t.best.Pairs)
			}
		}
		s.Progress(done)
	}
}

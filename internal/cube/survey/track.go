package survey

import (
	"context"
	"math"
	"slices"
	"sort"
	"sync/atomic"
	"time"

	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/internal/system/parallel"
)

const (
	// A solver with no price may take searchLimit times the target on a probe that only tests a depth.
	searchLimit = 8
	// A probe of a sample may take sampleLimit times the target, and a second more.
	sampleLimit = 32
	// comparing is the confidence at which forecasts are compared.
	comparing = 0.8
)

// track is the search for one group's cheapest proof.
type track struct {
	*surveyor
	part func() part
	best Group
	// choice and limit are those of the best's probes.
	choice   solver.Choice
	limit    time.Duration
	isProved bool
	// hard has the bits of a probe that has outlasted its sample, or nothing.
	hard string
	// failures counts the rounds in which a later solver has done no better than the first.
	failures int
}

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }

func upperEnd(g Group) float64 {
	if total, isLowerBound := g.Forecast(comparing); !isLowerBound {
		return total.High
	}
	return math.Inf(1)
}

// seconds is the CPU time that the proof still needs.
func (t *track) seconds() float64 {
	total, isLowerBound := t.best.Forecast(comparing)
	if isLowerBound {
		return math.Inf(1)
	}
	return total.Value * (1 - float64(len(t.best.Probes))/float64(population(len(t.best.Inputs))))
}

func (t *track) wall() float64 {
	return t.seconds() / float64(min(int64(t.Workers), population(len(t.best.Inputs))))
}

// improve samples the probes that should take a target's seconds at most, and reports whether they promise a cheaper proof.
func (t *track) improve(ctx context.Context, choice solver.Choice, target float64, size, workers int) bool {
	depth, found := t.shallowest(ctx, choice, target)
	if !found || t.faultOf(choice) != nil {
		return false
	}
	limit := seconds(1 + sampleLimit*target)
	g := t.sample(ctx, choice, depth, min(int64(size), population(depth)), limit, workers)
	// What is left of a sample that ran out of time serves only in the place of none.
	isWhole := ctx.Err() == nil || len(g.Probes) == size || g.Proved()
	return (isWhole || math.IsInf(t.seconds(), 1)) && t.keep(choice, g, limit)
}

// keep takes a sample as the best if it is, and reports whether it was.
func (t *track) keep(choice solver.Choice, g Group, limit time.Duration) bool {
	if len(g.Probes) == 0 {
		return false
	}
	last, isSame := g.Probes[len(g.Probes)-1], g.Solver == t.best.Solver && len(g.Inputs) == len(t.best.Inputs)
	if last.isCut() {
		t.hard = last.Bits
	}
	if isSame && len(g.Probes) < len(t.best.Probes) {
		return false
	}
	if !isSame && len(t.best.Probes) > 0 && !g.Proved() && upperEnd(g) >= upperEnd(t.best) {
		return false
	}
	t.best, t.choice, t.limit, t.isProved = g, choice, limit, g.Proved()
	return true
}

// shallowest returns the fewest inputs to fix so that even a heavy probe is quick, unless that cannot beat the best.
// Going by a typical probe would favour depths at which a sample misses the few that hold all the work.
func (t *track) shallowest(ctx context.Context, choice solver.Choice, target float64) (depth int, found bool) {
	p := t.part()
	isQuick := func(depth int) bool {
		bits := p.heaviest(t.contenders(depth))
		if pricer, is := choice.Engine.(solver.Pricer); is {
			price, err := pricer.Price(p.cofactor(bits), choice.Options)
			return err == nil && price <= target
		}
		probe, ran := t.probe(ctx, choice, bits, seconds(searchLimit*target))
		return ran && !probe.isCut()
	}
	if isQuick(0) {
		return 0, true
	}
	deepest := p.Graph.Inputs()
	if best := t.seconds(); !math.IsInf(best, 1) {
		if choice.Sum == t.choice.Sum {
			deepest = len(t.best.Inputs) - 1
		} else {
			deepest = min(deepest, int(math.Log2(max(best/target, 1))))
		}
		if deepest <= 0 || !isQuick(deepest) {
			return 0, false
		}
	}
	depth = 1 + sort.Search(deepest-1, func(less int) bool { return ctx.Err() != nil || t.faultOf(choice) != nil || isQuick(1+less) })
	return min(depth, deepest), ctx.Err() == nil
}

// contenders lists the first probes of a depth, and some that are like the one that has proved hard.
func (t *track) contenders(depth int) (all []string) {
	for i := range min(64, population(depth)) {
		bits := draw(depth, i)
		if like := t.hard[:min(depth, len(t.hard))]; i%4 == 0 {
			bits = like + bits[len(like):]
		}
		all = append(all, bits)
	}
	return all
}

func (t *track) probe(ctx context.Context, choice solver.Choice, bits string, limit time.Duration) (Probe, bool) {
	p := t.part()
	probe, ran := remembered(ctx, t.Memo, digest.Of(string(p.sum), string(choice.Sum)), bits, limit, func(ctx context.Context) solver.Answer {
		return p.solve(ctx, choice, t.Memory, bits)
	})
	if probe.fault != nil {
		t.faults.LoadOrStore(choice.Sum, probe.fault)
	}
	if probe.Status == solver.Sat {
		probe.Word = p.widen(probe.Word)
		t.found.CompareAndSwap(nil, &finding{t, t.group(choice, len(bits), []Probe{probe})})
	}
	return probe, ran
}

func (t *track) group(choice solver.Choice, depth int, probes []Probe) Group {
	return Group{Pairs: t.best.Pairs, Solver: choice.Name, Inputs: t.part().positions[:depth], Probes: probes}
}

// sample solves the first probes of a depth, up to one that is not refuted.
func (t *track) sample(ctx context.Context, choice solver.Choice, depth int, size int64, limit time.Duration, workers int) Group {
	probes := make([]Probe, size)
	var isOver atomic.Bool
	parallel.Each(workers, len(probes), func(_, i int) {
		if isOver.Load() {
			return
		}
		if probes[i], _ = t.probe(ctx, choice, draw(depth, int64(i)), limit); probes[i].Status != solver.Unsat {
			isOver.Store(true)
		}
	})
	if end := slices.IndexFunc(probes, func(p Probe) bool { return p.Status != solver.Unsat }); end >= 0 && probes[end].Status == "" {
		probes = probes[:end]
	} else if end >= 0 {
		probes = probes[:end+1]
	}
	return t.group(choice, depth, probes)
}

package sweep

import (
	"cmp"
	"context"
	"runtime"

	"github.com/lecast/lecast/internal/engine/sweep/prove"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// largestCNF is the size, in gates, beyond which a miter of nothing but
// constraints goes to the solver without a try.
const largestCNF = 200_000

// engine is a sweep in progress. Its miter is sound at every step: each root
// has the function that it started with.
type engine struct {
	miter.Miter
	// classes and lemmas are about the graph's first nodes, which hold the
	// cones of the open roots. What only the other roots read comes after.
	classes *classes
	lemmas  *prove.Lemmas

	outcomes       []miter.Outcome
	counterexample aig.Word
	counts         Stats

	// outlooks counts the times that the outlook has been taken.
	outlooks int
	// rangedAt is the toil at the last try of ranges, and rangedShare how far through the gates it got.
	rangedAt    prove.Work
	rangedShare float64
	algebra     algebraState

	account account
	// resumes and alone are as in [Params].
	resumes, alone bool
	record         Record
	hasTriedHarder bool
	pool           *prove.Pool
	progress       func(done, total int)
	simulator
}

func newEngine(m miter.Miter, p Params) *engine {
	jobs := cmp.Or(max(p.Jobs, 0), runtime.GOMAXPROCS(0))
	e := &engine{
		Miter:     m,
		lemmas:    &prove.Lemmas{},
		outcomes:  make([]miter.Outcome, len(m.Pairs)),
		account:   newAccount(cmp.Or(p.Effort, 1)),
		pool:      prove.NewPool(jobs),
		algebra:   algebraState{buses: p.Buses, seed: p.Seed},
		resumes:   p.Resumes,
		alone:     p.Alone || p.Record.isKept(),
		record:    p.Record,
		progress:  p.Progress,
		simulator: simulator{seed: p.Seed, values: make([][]uint64, min(jobs, cycle))},
	}
	for i := range e.outcomes {
		e.outcomes[i].Standing = miter.Open
	}
	return e
}

func (e *engine) stats() Stats {
	counts := e.counts
	counts.Work += int64(e.account.spent)
	return counts
}

// stopped reports whether there is nothing more to ask.
func (e *engine) stopped(ctx context.Context) bool {
	return e.counterexample != nil || ctx.Err() != nil || e.record.isKept() && e.record.Ledger.Err() != nil
}

func (e *engine) sweepCircuit(ctx context.Context) error {
	e.classify(ctx, e.hash(e.Constraints))
	for again := true; again && !e.stopped(ctx); again = e.account.nextRound() {
		e.shake(ctx)
		if err := e.sweep(ctx, e.Constraints); err != nil || e.account.tally.undecided == 0 {
			return err
		}
	}
	return nil
}

func (e *engine) sweepMiter(ctx context.Context) error {
	active := e.hash(outputs(e.Miter))
	e.noteMerged(func(int) prove.Means { return 0 })
	if len(e.open().Pairs) == 0 {
		return nil
	}
	e.classify(ctx, active)
	if active == e.Graph.FirstGate() && e.Graph.Gates() > largestCNF {
		return nil
	}
	defer e.keepAdders(ctx, e.Miter)
	for !e.stopped(ctx) {
		open := e.open()
		if len(open.Pairs) == 0 {
			return nil
		}
		roots, cost := outputs(open), simulationCost(open)
		if e.account.isTrifle(cost) && !e.record.isKept() {
			return e.exhaust(ctx)
		}
		if !e.alone {
			e.account.limitBy(cost)
		}
		if e.counts.Rounds > 0 {
			if e.takeOutlook(); !e.account.nextRound() && !e.algebraWantsRound() && !e.triesHarder() {
				return nil
			}
		}
		e.shake(ctx)
		if err := e.sweep(ctx, roots); err != nil {
			return err
		}
	}
	return nil
}

// triesHarder is for a sweep that would give up. With a record, only SAT on cubes could take over, which
// costs far more than simulation would. So it gets one new start with more effort.
func (e *engine) triesHarder() bool {
	const growth = 8
	if !e.record.isKept() || e.hasTriedHarder {
		return false
	}
	e.hasTriedHarder = true
	e.account.effort *= growth
	e.account.renew(e.Graph.Gates())
	return true
}

// hash rebuilds the cones of the open roots with structural hashing, and returns
// the node after them. The rest is copied gate for gate: it may be the clauses
// of a CNF, which a solver wants to see as they were written.
func (e *engine) hash(open []aig.Lit) (active aig.Node) {
	source := e.Graph
	wanted, kept := source.Cone(open...), source.Cone(e.Roots()...)
	g, image := aig.New(source.Inputs()), source.Identity()
	g.Grow(source.Gates())
	for n := source.FirstGate(); n < source.End(); n++ {
		if wanted[n] {
			image[n] = g.And(source.Gate(n).A.Through(image), source.Gate(n).B.Through(image))
		}
	}
	active = g.End()
	copyRest(g, source, image, func(n aig.Node) bool { return kept[n] && !wanted[n] })
	e.record.rename(source, kept, image)
	// A clone leaves the hash table behind.
	e.Miter = moved(e.Miter, g.Clone(), image)
	return active
}

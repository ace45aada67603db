package sweep

import (
	"cmp"
	"context"

	"github.com/lecast/lecast/internal/engine/sweep/prove"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/logic/proof"
)

// Params tunes a sweep.
type Params struct {
	// Jobs is the number of goroutines that may work at once; 0 means one for
	// each processor. It never changes the result.
	Jobs int
	// Seed picks the random patterns.
	Seed uint64
	// Effort scales every budget; 0 means 1.
	Effort float64
	// Buses lists pairs that may be the bits of a number, in the order of their names.
	Buses [][]int
	// Alone says that no simulation will take over what is left, so the sweep does not give way to one.
	Alone bool
	// Resumes says that the easy part is over, so there is no frugal pass and no algebra.
	Resumes bool
	Record  Record
	// Progress, if not nil, is told how many of a round's gates are done. Each
	// round starts again from 0. It is called on the caller's goroutine.
	Progress func(done, total int)
}

// What can settle a pair. A proof that took many merges is named after the
// costliest means among them.
const (
	ByHashing miter.Method = "hashing"
	ByRandom  miter.Method = "random"
	ByCut     miter.Method = "cut"
	BySAT     miter.Method = "sat"
	BySim     miter.Method = "sim"
	ByRange   miter.Method = "range"
	ByAlgebra miter.Method = "algebra"
)

var methods = [...]miter.Method{0: ByHashing, prove.Cut: ByCut, prove.SAT: BySAT, prove.Simulation: BySim, prove.Ranges: ByRange, prove.Algebra: ByAlgebra}

// Stats counts what a sweep did.
type Stats struct {
	Rounds int
	// Merged, Refuted and Undecided count the answers about candidate pairs of nodes.
	Merged, Refuted, Undecided int
	// Conflicts is the SAT solvers' total.
	Conflicts int64
	// Work is what the budgets count: operations of a few nanoseconds each.
	Work int64
}

// Result is what a sweep has found out about a miter.
type Result struct {
	// Miter has the same inputs, pairs and constraints, and each root keeps its
	// function. So a pair that was proved under constraints may have two roots still.
	Miter miter.Miter
	// Names are its nodes', if there is a record.
	Names proof.Names
	// Outcomes has an entry for each pair.
	Outcomes []miter.Outcome
	// Counterexample is nil unless some pair differs. It has been replayed.
	Counterexample aig.Word
	Stats          Stats
}

// Miter sweeps m until every pair is proved, one differs, or sweeping stops
// paying. If ctx ends first, it returns what it has so far and ctx's error.
func Miter(ctx context.Context, m miter.Miter, p Params) (Result, error) {
	e := newEngine(m, p)
	err := e.sweepMiter(ctx)
	return e.result(), cmp.Or(err, ctx.Err())
}

// Circuit merges the equal nodes of one circuit (FRAIG). The new roots are the constraints of the
// result's miter. If ctx ends first, it returns what it has so far and ctx's error.
func Circuit(ctx context.Context, g *aig.Graph, roots []aig.Lit, p Params) (Result, error) {
	// Constraints are the roots that a miter carries without comparing them.
	e := newEngine(miter.Miter{Graph: g, Constraints: roots}, p)
	err := e.sweepCircuit(ctx)
	return e.result(), cmp.Or(err, ctx.Err())
}

func (e *engine) result() Result {
	return Result{e.Trimmed(), e.record.Names.Trimmed(e.Miter), e.outcomes, e.counterexample, e.stats()}
}

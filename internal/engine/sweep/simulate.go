package sweep

import (
	"context"
	"math/bits"

	"github.com/lecast/lecast/internal/engine/sweep/prove"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

const (
	// cycle is the number of random blocks after which their styles repeat.
	cycle = styles * skews
	// fruitfulSplits is the yield of a cycle that makes another one worth its cost.
	fruitfulSplits = 3
	// mostCycles bounds one bout of random simulation.
	mostCycles = 32
	// A block of patterns goes through this many nodes for one unit of work.
	nodesPerWork = 3
)

// block returns the patterns to simulate next, for the caller to fill.
func (e *engine) block() block { return e.values[1:e.Graph.FirstGate()] }

// blockWork is the cost of simulating one block.
func (e *engine) blockWork() prove.Work { return prove.Work(e.Graph.Nodes()/nodesPerWork + 1) }

// simulate evaluates the block, and takes a counterexample if it holds one.
func (e *engine) simulate(method miter.Method) {
	e.Graph.Simulate(e.values)
	e.account.spent += e.blockWork()
	var differ uint64
	for _, pair := range e.Pairs {
		differ |= pair.Left.Bits(e.values) ^ pair.Right.Bits(e.values)
	}
	for i := 0; differ != 0 && i < len(e.Constraints); i++ {
		differ &= e.Constraints[i].Bits(e.values)
	}
	if differ != 0 && e.counterexample == nil {
		e.noteDifferent(e.block().word(bits.TrailingZeros64(differ)), method)
	}
}

func (e *engine) simulateRandom() {
	e.block().fill(e.random, e.turn)
	e.turn++
	e.simulate(ByRandom)
}

// classify makes the first classes, of the nodes before active.
func (e *engine) classify(ctx context.Context, active aig.Node) {
	e.account.grant(int(active - e.Graph.FirstGate()))
	e.values = make([]uint64, e.Graph.Nodes())
	signatures := make([]signature, active)
	for e.turn < cycle && !e.stopped(ctx) {
		e.simulateRandom()
		sign(signatures, e.values, e.turn == 1)
		if active == e.Graph.FirstGate() {
			// With no gates to sort, one look for a counterexample is enough.
			break
		}
	}
	e.classes = newClasses(signatures)
}

// shake refines the classes with random patterns for as long as that is cheaper
// than leaving the false candidates to the provers.
func (e *engine) shake(ctx context.Context) {
	// A false candidate that has survived a round is expensive, so later rounds try harder.
	atLeast := e.account.spent + e.account.tally.wasted/16
	for cycles := 0; len(e.classes.followers) > 0 && e.account.allowance() > 2*cycle*e.blockWork(); cycles++ {
		splits := 0
		for i := 0; i < cycle && !e.stopped(ctx); i++ {
			e.simulateRandom()
			splits += e.classes.refine(e.values)
		}
		if e.stopped(ctx) || (splits < fruitfulSplits || cycles >= mostCycles) && e.account.spent >= atLeast {
			return
		}
	}
}

// refute splits the classes by the witnesses of a batch of answers. The more
// they cost to find, the more of their neighbours it tries.
func (e *engine) refute(ctx context.Context, refutations []prove.Answer) {
	var work prove.Work
	var means prove.Means
	witnesses := make([][]aig.Lit, len(refutations))
	for i, answer := range refutations {
		work, means, witnesses[i] = work+answer.Work, max(means, answer.Means), answer.Witness
	}
	const mostBlocksEach = 8
	blocks := int(min(work/e.blockWork()+1, prove.Work(mostBlocksEach*len(witnesses))))
	for i := 0; i < blocks && !e.stopped(ctx); i++ {
		first := i * len(witnesses) / blocks
		e.block().surround(e.random, witnesses[first:max((i+1)*len(witnesses)/blocks, first+1)])
		e.simulate(methods[means])
		e.classes.refine(e.values)
	}
}

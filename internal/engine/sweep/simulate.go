package sweep

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/lecast/lecast/internal/engine/sweep/prove"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/heap"
	"github.com/lecast/lecast/internal/system/parallel"
)

const (
	// cycle is the number of random blocks after which their styles repeat.
	cycle = styles * skews
	// fruitfulSplits is the least yield of a cycle that makes another one worth its cost.
	fruitfulSplits = 3
	// refutationWork is about what a false candidate costs the provers.
	refutationWork = 30_000
	// mostCycles bounds one bout of random simulation.
	mostCycles = 32
	// A block of patterns goes through this many nodes for one unit of work.
	nodesPerWork = 3
	// A simulation takes another goroutine for every so many nodes that it evaluates.
	nodesPerWorker = 100_000
)

// simulator is what the engine keeps from one simulation to the next.
type simulator struct {
	seed uint64
	// values holds, for each goroutine, 64 patterns for each node.
	values [][]uint64
	// drawn counts all blocks so far, and turn the random ones.
	drawn uint64
	turn  int
}

// blockWork is the cost of simulating one block.
func (e *engine) blockWork() prove.Work { return prove.Work(e.Graph.Nodes()/nodesPerWork + 1) }

// simulate evaluates some blocks, on several goroutines, and takes the first counterexample in them.
// Each is given a number of its own to seed fill with, and to tell read which block its values are of.
func (e *engine) simulate(ctx context.Context, blocks int, method miter.Method, fill func(i int, b block, random *rand.Rand), read func(serial uint64, values []uint64)) {
	if e.stopped(ctx) {
		return
	}
	words, nodes := make([]aig.Word, blocks), e.Graph.Nodes()
	parallel.Each(min(len(e.values), 1+blocks*nodes/nodesPerWorker), blocks, func(worker, i int) {
		if ctx.Err() != nil {
			return
		}
		if len(e.values[worker]) < nodes {
			e.values[worker] = heap.Make[uint64](nodes)
		}
		values, serial := e.values[worker], e.drawn+uint64(i)
		patterns := block(values[1:e.Graph.FirstGate()])
		fill(i, patterns, rand.New(rand.NewPCG(e.seed, hash(serial))))
		e.Graph.Simulate(values)
		if differ := e.differences(values); differ != 0 {
			words[i] = patterns.word(bits.TrailingZeros64(differ))
		}
		read(serial, values)
	})
	e.drawn += uint64(blocks)
	e.account.spent += prove.Work(blocks) * e.blockWork()
	if i := slices.IndexFunc(words, func(word aig.Word) bool { return word != nil }); i >= 0 {
		e.noteDifferent(words[i], method)
	}
}

// differences returns the patterns that are counterexamples.
func (e *engine) differences(values []uint64) (differ uint64) {
	for _, pair := range e.Pairs {
		differ |= pair.Left.Bits(values) ^ pair.Right.Bits(values)
	}
	for i := 0; differ != 0 && i < len(e.Constraints); i++ {
		differ &= e.Constraints[i].Bits(values)
	}
	return differ
}

// simulateRandom is simulate on the next random blocks. The first pattern of each is all zeros.
func (e *engine) simulateRandom(ctx context.Context, blocks int, read func(uint64, []uint64)) {
	e.simulate(ctx, blocks, ByRandom, func(i int, b block, random *rand.Rand) { b.fill(random, e.turn+i) }, read)
	e.turn += blocks
}

// classify makes the first classes, of the nodes before active.
func (e *engine) classify(ctx context.Context, active aig.Node) {
	e.account.grant(int(active - e.Graph.FirstGate()))
	signatures := make([]signature, active)
	var mutex sync.Mutex
	read := func(serial uint64, values []uint64) {
		mutex.Lock()
		defer mutex.Unlock()
		sign(signatures, values, serial)
	}
	// Most bugs show in the first block. With no gates to sort, that one look is enough.
	if e.simulateRandom(ctx, 1, read); active > e.Graph.FirstGate() {
		e.simulateRandom(ctx, cycle-1, read)
	}
	if e.counterexample == nil {
		e.classes = newClasses(signatures)
	}
}

// shake refines the classes with random patterns for as long as that is cheaper
// than leaving the false candidates to the provers.
func (e *engine) shake(ctx context.Context) {
	// A false candidate that has survived a round is expensive, so later rounds try harder.
	atLeast := e.account.spent + e.account.tally.wasted/16
	enough := max(fruitfulSplits, int(cycle*e.blockWork()/refutationWork))
	for cycles := 0; !e.stopped(ctx) && len(e.classes.followers) > 0 && e.account.allowance() > 2*cycle*e.blockWork(); cycles++ {
		e.simulateRandom(ctx, cycle, e.classes.compare)
		if splits := e.classes.refine(); (splits < enough || cycles >= mostCycles) && e.account.spent >= atLeast {
			return
		}
	}
}

// refute splits the classes by the witnesses of a batch of answers. The more
// they cost to find, the more of their neighbours it tries.
func (e *engine) refute(ctx context.Context, refutations []prove.Answer) {
	if len(refutations) == 0 {
		return
	}
	var work prove.Work
	var means prove.Means
	witnesses := make([][]aig.Lit, len(refutations))
	for i, answer := range refutations {
		work, means, witnesses[i] = work+answer.Work, max(means, answer.Means), answer.Witness
	}
	const mostBlocksEach, mostInABlock = 8, 256
	blocks := int(min(work/e.blockWork(), prove.Work(mostBlocksEach*len(witnesses)-1))) + 1
	blocks = max(blocks, (len(witnesses)+mostInABlock-1)/mostInABlock)
	e.simulate(ctx, blocks, methods[means], func(i int, b block, random *rand.Rand) {
		first := i * len(witnesses) / blocks
		b.show(random, witnesses[first:max((i+1)*len(witnesses)/blocks, first+1)])
	}, e.classes.compare)
	e.classes.refine()
}

package sweep_test

import (
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/design/gen"
	"github.com/lecast/lecast/internal/engine/sweep"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

// redundant returns a design that sorts k numbers of l bits in two ways, and gives out parities of both results.
// The results are equal, which is hard to prove. flaw may change the second one.
func redundant(t *testing.T, k, l int, flaw func(g *aig.Graph, sorted []aig.Lit)) (*aig.Graph, []aig.Lit) {
	both := glue(sorter(t, gen.Bubble, k, l), sorter(t, gen.Selection, k, l))
	g := both.Graph
	first, second := both.Outputs()
	flaw(g, second)
	outputs := make([]aig.Lit, len(first))
	for i := range outputs {
		outputs[i] = g.Xor(g.And(first[i], g.Input(i)), second[(i+1)%len(second)])
	}
	return g, outputs
}

// versions returns the miter of such a design and a restructured one, in which a result is wrong on a word unless that is nil.
func versions(t *testing.T, seed, k, l int, word aig.Word) miter.Miter {
	random := testkit.Random(seed)
	left, leftRoots := redundant(t, k, l, func(*aig.Graph, []aig.Lit) {})
	right, rightRoots := redundant(t, k, l, func(g *aig.Graph, sorted []aig.Lit) {
		if at := random.IntN(len(sorted)); word != nil {
			sorted[at] = g.Xor(sorted[at], testkit.Minterm(g, word))
		}
	})
	g := aig.New(k * l)
	roots := slices.Concat(g.Copy(left, g.InputLits(), leftRoots), restructure(random, g, right, g.InputLits(), rightRoots))
	return miter.Miter{Pairs: make([]miter.Pair, k*l)}.WithRoots(g, roots)
}

func TestARedundancyOfBothVersionsNeedsNoProof(t *testing.T) {
	const k, l = 8, 7
	result := run(t, versions(t, 1, k, l, nil), sweep.Params{})
	if verdict(result) != miter.Equivalent || result.Stats.Undecided == 0 || result.Stats.Rounds > 1 {
		t.Errorf("%s after %+v", verdict(result), result.Stats)
	}
	word := aig.WordOf(testkit.Random(2).Uint64(), k*l)
	if found := run(t, versions(t, 1, k, l, word), sweep.Params{}).Counterexample; !slices.Equal(found, word) {
		t.Errorf("found %q, want %q", found, word)
	}
}

// At these efforts, small circuits leave strays, meet twins and are swept a second time.
func TestStarvedSweepsAgreeWithBruteForce(t *testing.T) {
	const k, l = 4, 4
	verdicts := map[miter.Verdict]int{}
	for seed := range seeds(40) {
		random := testkit.Random(seed)
		var word aig.Word
		if seed%2 == 0 {
			word = aig.WordOf(random.Uint64(), k*l)
		}
		m := versions(t, seed, k, l, word)
		result := run(t, widen(m), sweep.Params{Seed: uint64(seed), Effort: 0.002 * float64(1+seed%10)})
		verdicts[verdict(result)]++
		values := make([]uint64, m.Graph.Nodes())
		for block := range uint64(1 << (k*l - 6)) {
			m.Graph.SimulateBlock(values, block)
			for i, pair := range m.Pairs {
				if result.Outcomes[i].Standing == miter.Proved && pair.Left.Bits(values) != pair.Right.Bits(values) {
					t.Fatalf("seed %d: pair %d is proved, and differs", seed, i)
				}
			}
		}
	}
	if verdicts[miter.Equivalent] == 0 || verdicts[miter.Different] == 0 {
		t.Errorf("the cases are lopsided: %v", verdicts)
	}
}

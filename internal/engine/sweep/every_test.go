package sweep

import (
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

func TestSweepAllAgreesWithBruteForceOnEveryPair(t *testing.T) {
	const inputs = 10
	for seed := range 100 {
		random := testkit.Random(seed)
		m := testkit.Twins(random, inputs, 60, 8)
		for range seed % 5 {
			m = testkit.Plant(m, random.IntN(len(m.Pairs)), testkit.Word(random, inputs))
		}
		if seed%4 == 0 {
			m.Constraints = []aig.Lit{m.Graph.Or(m.Graph.Input(1), m.Graph.Input(2))}
		}
		differing := func(m miter.Miter, words []aig.Word) []bool {
			marks := make([]bool, len(m.Pairs))
			for _, word := range words {
				for _, d := range m.Replay(word) {
					marks[d.Output] = true
				}
			}
			return marks
		}
		words := testkit.Counterexamples(m)
		found := NewFindings(m, words[:min(len(words), seed%2)])
		if err := found.SweepAll(t.Context(), Params{Jobs: 2, Seed: uint64(seed)}); err != nil {
			t.Fatal(err)
		}
		want := differing(m, words)
		if !slices.Equal(differing(m, found.Words), want) || !slices.Equal(differing(found.Miter, found.Words), want) {
			t.Fatalf("seed %d: the words do not show just the pairs %v", seed, want)
		}
		for i, outcome := range found.Outcomes {
			if outcome.Standing != map[bool]miter.Standing{true: miter.Differs, false: miter.Proved}[want[i]] {
				t.Fatalf("seed %d: pair %d is %s", seed, i, outcome.Standing)
			}
		}
	}
}

package sim

import (
	"errors"
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

// compareEverywhere returns the word that every usable back end agrees on.
func compareEverywhere(t *testing.T, g *aig.Graph, pair miter.Pair) aig.Word {
	t.Helper()
	c := Compare(g, pair.Left, pair.Right)
	want := must(c.Run(t.Context()))
	for _, backend := range backends {
		if target, err := backend.target(); err == nil {
			if got := must(c.run(t.Context(), target)); !slices.Equal(got, want) || (got == nil) != (want == nil) {
				t.Fatalf("%s found %v, not %v", backend, got, want)
			}
		}
	}
	return want
}

func TestCompareAgainstBruteForce(t *testing.T) {
	for seed := range rounds(300) {
		random := testkit.Random(seed)
		g, _ := testkit.Circuit(random, 1+random.IntN(8), 20, 1)
		pick := func() aig.Lit { return aig.Lit(random.IntN(2 * g.Nodes())) }
		left := pick()
		m := miter.Miter{Graph: g, Pairs: []miter.Pair{{Left: left, Right: g.Xor(left, g.AndAll(pick(), pick(), pick()))}}}
		word := compareEverywhere(t, g, m.Pairs[0])
		if (word == nil) != (testkit.Counterexamples(m) == nil) || word != nil && m.Replay(word) == nil {
			t.Fatalf("seed %d: got %v", seed, word)
		}
	}
}

func TestCompareFindsRareWords(t *testing.T) {
	for _, bits := range []int{7, 9, 12}[:min(3, 1+rounds(2))] {
		m, random := multipliers(bits), testkit.Random(bits)
		if word := compareEverywhere(t, m.Graph, m.Pairs[bits]); word != nil {
			t.Fatalf("equal circuits differ on %v", word)
		}
		var bugs []aig.Word
		for range 3 {
			bugs = append(bugs, aig.WordOf(random.Uint64(), 2*bits))
			m = testkit.Plant(m, bits, bugs[len(bugs)-1])
			word := compareEverywhere(t, m.Graph, m.Pairs[bits])
			if !slices.ContainsFunc(bugs, func(bug aig.Word) bool { return slices.Equal(bug, word) }) {
				t.Fatalf("bugs %v: got %v", bugs, word)
			}
		}
	}
}

func TestCompareCostFollowsTheCone(t *testing.T) {
	m := multipliers(40)
	narrow, wide := Compare(m.Graph, m.Pairs[5].Left, m.Pairs[5].Right), Compare(m.Graph, m.Pairs[50].Left, m.Pairs[50].Right)
	if word, err := narrow.Run(t.Context()); word != nil || err != nil || narrow.Cost() > 1e4 {
		t.Errorf("got %v, error %v, at a cost of %g", word, err, narrow.Cost())
	}
	var refusal *TooWideError
	if _, err := wide.Run(t.Context()); !errors.As(err, &refusal) || refusal.Cost != wide.Cost() {
		t.Errorf("got %v", err)
	}
}

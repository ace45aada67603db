package claim_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/claim"
	"github.com/lecast/lecast/internal/testkit"
)

func TestTheCNFHasAModelForEachCounterexampleAndNoOther(t *testing.T) {
	for seed := range 40 {
		random := testkit.Random(seed)
		m := testkit.Twins(random, 5, 20, 3)
		for range seed % 3 {
			m = testkit.Plant(m, random.IntN(3), testkit.Word(random, 5))
		}
		if seed%2 == 1 {
			m.Constraints = []aig.Lit{aig.Lit(2 + random.IntN(2*m.Graph.Nodes()-2))}
		}
		c := claim.Of(m)
		nodes := make([]aig.Lit, c.Graph.Nodes())
		for n := range nodes {
			nodes[n] = aig.Node(n).Lit()
		}
		isModel := func(values []bool) bool {
			for clause := range c.Clauses {
				if !slices.ContainsFunc(clause, func(l aig.Lit) bool { return values[l.Node()] != l.Inverted() }) {
					return false
				}
			}
			return true
		}
		for number := range uint64(32) {
			word := aig.WordOf(number, 5)
			values := c.Graph.Evaluate(word, nodes...)
			if isModel(values) != (len(m.Replay(word)) > 0) {
				t.Fatalf("seed %d: the CNF and the replay disagree on %s", seed, word)
			}
			gate := int(c.Graph.FirstGate()) + random.IntN(c.Graph.Gates())
			if values[gate] = !values[gate]; isModel(values) {
				t.Fatalf("seed %d: gate %d is free on %s", seed, gate, word)
			}
		}
	}
}

func TestMatchingTakesFurtherGatesAndNothingElse(t *testing.T) {
	c := claim.Of(testkit.Twins(testkit.Random(1), 4, 10, 2))
	wider := c
	wider.Graph = c.Graph.Clone()
	last := wider.Graph.Append(wider.Graph.Append(2, 5), 7)
	var text strings.Builder
	if err := wider.Write(&text); err != nil {
		t.Fatal(err)
	}
	if got, err := c.Matching(strings.NewReader(text.String())); err != nil || got.Len() != c.Len()+6 {
		t.Fatal(got.Len(), err)
	}
	lines := strings.SplitAfter(text.String(), "\n")
	for i := range lines {
		for _, other := range []string{"", "0\n", "1 0\n", fmt.Sprintf("-%d %[1]d 0\n", claim.Number(last)), lines[i] + "2 0\n"} {
			changed := strings.Join(slices.Concat(lines[:i], []string{other}, lines[i+1:]), "")
			if _, err := c.Matching(strings.NewReader(changed)); changed != text.String() && !errors.Is(err, claim.ErrOther) {
				t.Errorf("line %d as %q: %v", i+1, other, err)
			}
		}
	}
}

package diagnosis

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/engine/sweep"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

// flip copies a circuit into g with one fan-in of some gates inverted, and returns its outputs and where its gates went.
func flip(g, source *aig.Graph, inputs, outputs []aig.Lit, victims ...aig.Node) (copied, image []aig.Lit) {
	image = append([]aig.Lit{aig.False}, inputs...)
	for n := source.FirstGate(); n < source.End(); n++ {
		image = append(image, g.Append(source.Gate(n).A.Through(image).NotIf(slices.Contains(victims, n)), source.Gate(n).B.Through(image)))
	}
	for _, l := range outputs {
		copied = append(copied, l.Through(image))
	}
	return copied, image
}

// addBlock adds a random circuit and a copy with one bug, on some of the inputs. It returns the bug's gate.
func addBlock(random *rand.Rand, m *miter.Named, inputs []aig.Lit) aig.Node {
	source, outputs := testkit.Circuit(random, len(inputs), 40, 4)
	victim := source.FirstGate() + aig.Node(random.IntN(source.Gates()))
	left, leftImage := flip(m.Graph, source, inputs, outputs)
	right, rightImage := flip(m.Graph, source, inputs, outputs, victim)
	for i := range left {
		m.Pairs, m.Outputs = append(m.Pairs, miter.Pair{Left: left[i], Right: right[i]}), append(m.Outputs, miter.Port{})
	}
	for n := source.FirstGate(); n < source.End(); n++ {
		name := fmt.Sprint("net", rightImage[n].Node(), "x")
		m.Reading.Nets[0].Add(name, leftImage[n])
		m.Reading.Nets[1].Add(name, rightImage[n])
	}
	return rightImage[victim].Node()
}

func TestOneBugIsOneCauseThatLeadsToItsGate(t *testing.T) {
	const inputs = 8
	bugs, named := 0, 0
	for seed := range 200 {
		m := miter.Named{Miter: miter.Miter{Graph: aig.New(inputs)}}
		bug := addBlock(testkit.Random(seed), &m, m.Graph.InputLits())
		words := testkit.Counterexamples(m.Miter)
		if len(words) == 0 {
			continue
		}
		causes := Explain(t.Context(), m, words[len(words)-1:])
		if bugs++; len(causes) != 1 || !slices.Contains(causes[0].Partings, fmt.Sprint("net", bug, "x")) {
			t.Fatalf("seed %d: the bug is at %d, and the causes are %+v", seed, bug, causes)
		}
		c := causes[0]
		if slices.ContainsFunc(c.Suspects[:min(len(c.Suspects), 3)], func(s Suspect) bool { return s.Node == bug && s.Side == miter.Right }) {
			named++
		}
		for number := range uint64(1 << inputs) {
			word := aig.WordOf(number, inputs)
			for i, matters := range c.Matters {
				word[i] = word[i] && !matters || c.Word[i] && matters
			}
			for _, d := range m.Replay(c.Word) {
				if !slices.Contains(m.Replay(word), d) {
					t.Fatalf("seed %d: only %v should matter in %s, but output %d changes on %s", seed, c.Matters, c.Word, d.Output, word)
				}
			}
		}
	}
	if bugs < 50 || 10*named < 9*bugs {
		t.Errorf("%d of %d bugs are among the first three suspects", named, bugs)
	}
}

func TestWithNoTimeThereIsStillACause(t *testing.T) {
	m := miter.Named{Miter: testkit.Plant(testkit.Twins(testkit.Random(1), 6, 30, 3), 1, aig.WordOf(9, 6)), Outputs: make([]miter.Port, 3)}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if causes := Explain(ctx, m, []aig.Word{aig.WordOf(9, 6)}); len(causes) != 1 || !slices.Equal(causes[0].Outputs, []int{1}) || slices.Contains(causes[0].Matters, false) {
		t.Errorf("got %+v", causes)
	}
}

func TestBugsInSeparateLogicAreSeparateCauses(t *testing.T) {
	pairs, separate := 0, 0
	for seed := range 200 {
		m, random := miter.Named{Miter: miter.Miter{Graph: aig.New(12)}}, testkit.Random(seed)
		addBlock(random, &m, m.Graph.InputLits()[:6])
		addBlock(random, &m, m.Graph.InputLits()[6:])
		found := sweep.NewFindings(m.Miter, testkit.Counterexamples(m.Miter))
		differs := func(o miter.Outcome) bool { return o.Standing == miter.Differs }
		if !slices.ContainsFunc(found.Outcomes[:4], differs) || !slices.ContainsFunc(found.Outcomes[4:], differs) {
			continue
		}
		causes := Explain(t.Context(), m, found.Words)
		isMixed := func(c Cause) bool { return c.Outputs[0] < 4 && c.Outputs[len(c.Outputs)-1] >= 4 }
		if pairs++; len(causes) == 2 && !slices.ContainsFunc(causes, isMixed) {
			separate++
		}
	}
	if pairs < 20 || 10*separate < 9*pairs {
		t.Errorf("%d of %d pairs of bugs are told apart", separate, pairs)
	}
}

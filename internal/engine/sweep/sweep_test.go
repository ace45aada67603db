package sweep_test

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/design/gen"
	"github.com/lecast/lecast/internal/engine/sweep"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

func TestProvesRestructuredCircuits(t *testing.T) {
	methods := map[miter.Method]int{}
	for seed := range seeds(60) {
		random := testkit.Random(seed)
		m := randomMiter(random, 5+random.IntN(100), 20+random.IntN(400), 8)
		for _, m := range []miter.Miter{m, widen(m), ready(widen(m))} {
			result := run(t, m, sweep.Params{Seed: uint64(seed)})
			if verdict(result) != miter.Equivalent || slices.ContainsFunc(result.Miter.Pairs, func(p miter.Pair) bool { return p.Left != p.Right }) {
				t.Fatalf("seed %d: %v", seed, result.Outcomes)
			}
			for _, outcome := range result.Outcomes {
				methods[outcome.Method]++
			}
		}
	}
	for _, method := range []miter.Method{sweep.ByHashing, sweep.ByCut, sweep.BySAT, sweep.BySim} {
		if methods[method] == 0 {
			t.Errorf("no pair was settled by %s: %v", method, methods)
		}
	}
}

func TestFindsABugOnOneWord(t *testing.T) {
	for seed := range seeds(100) {
		random := testkit.Random(seed)
		inputs := 6 + random.IntN(58)
		word := aig.WordOf(random.Uint64(), inputs)
		m := testkit.Plant(randomMiter(random, inputs, 200, 5), random.IntN(5), word)
		for _, m := range []miter.Miter{m, widen(m), ready(widen(m))} {
			if found := run(t, m, sweep.Params{}).Counterexample; found == nil || !slices.Equal(found[:inputs], word) {
				t.Fatalf("seed %d: found %q, want %q", seed, found, word)
			}
		}
	}
}

// blocks returns a miter of several pairs of multipliers, each on its own inputs.
func blocks(t *testing.T, copies, bits int) miter.Miter {
	t.Helper()
	one := glue(multiplier(t, gen.Array, bits), multiplier(t, gen.Dadda, bits))
	m := miter.Miter{Graph: aig.New(copies * 2 * bits)}
	for inputs := range slices.Chunk(m.Graph.InputLits(), 2*bits) {
		m.Pairs = append(m.Pairs, one.WithRoots(m.Graph, m.Graph.Copy(one.Graph, inputs, one.Roots())).Pairs...)
	}
	return m
}

func TestSimulationProvesNarrowBlocksOfAWideMiter(t *testing.T) {
	const bits = 9
	m := widen(blocks(t, 3, bits))
	result := run(t, m, sweep.Params{})
	if verdict(result) != miter.Equivalent || result.Outcomes[bits].Method != sweep.BySim {
		t.Fatalf("outcomes %v", result.Outcomes)
	}

	// The proof of the first two blocks must not be taken for one of the third.
	word := aig.WordOf(0x2b6d9, 2*bits)
	lits := m.Graph.InputLits()[4*bits : 6*bits]
	for i, bit := range word {
		lits[i] = lits[i].NotIf(!bit)
	}
	faulty := &m.Pairs[5*bits].Right
	*faulty = m.Graph.Xor(*faulty, m.Graph.AndAll(lits...))
	if found := run(t, m, sweep.Params{}).Counterexample; found == nil || !slices.Equal(found[4*bits:6*bits], word) {
		t.Errorf("found %q, want %q in the third block", found, word)
	}
}

func TestConstraintsAgreeWithBruteForce(t *testing.T) {
	verdicts := map[miter.Verdict]int{}
	for seed := range seeds(150) {
		random := testkit.Random(seed)
		m := randomMiter(random, 8, 40, 3)
		pick := func() aig.Lit { return aig.Lit(2 + random.IntN(2*m.Graph.Nodes()-2)) }
		trigger := pick()
		m.Pairs[1].Right = m.Graph.Xor(m.Pairs[1].Right, m.Graph.And(trigger, pick()))
		m.Constraints = []aig.Lit{pick(), m.Graph.Or(trigger.Not(), pick()), pick()}
		want := miter.Equivalent
		if len(testkit.Counterexamples(m)) > 0 {
			want = miter.Different
		}
		verdicts[want]++
		for _, m := range []miter.Miter{m, widen(m), ready(widen(m))} {
			if got := verdict(run(t, m, sweep.Params{})); got != want {
				t.Fatalf("seed %d: %s, want %s", seed, got, want)
			}
		}
	}
	if len(verdicts) != 2 {
		t.Errorf("the cases are lopsided: %v", verdicts)
	}
}

func TestCounterexampleMeetsARareConstraint(t *testing.T) {
	random := testkit.Random(1)
	m, word := randomMiter(random, 64, 300, 4), aig.WordOf(random.Uint64(), 64)
	m.Pairs[2].Right = m.Pairs[2].Right.Not()
	m.Constraints = []aig.Lit{testkit.Minterm(m.Graph, word)}
	if found := run(t, m, sweep.Params{}).Counterexample; !slices.Equal(found, word) {
		t.Errorf("found %q, want %q", found, word)
	}
}

func TestLeavesAPlainCNFAsItIs(t *testing.T) {
	random := testkit.Random(1)
	g := aig.New(2000)
	m := miter.Miter{Graph: g, Pairs: []miter.Pair{{Left: aig.True, Right: aig.False}}}
	pick := func() aig.Lit { return g.Input(random.IntN(g.Inputs())).NotIf(random.IntN(2) == 0) }
	for range 5000 {
		// Twin gates would not survive hashing.
		a, b := pick(), pick()
		m.Constraints = append(m.Constraints, g.Append(g.Append(a, b), pick()).Not(), g.Append(g.Append(a, b), pick()).Not())
	}
	result := run(t, m, sweep.Params{Effort: 0.1})
	if verdict(result) != miter.Undecided || !reflect.DeepEqual(result.Miter, m.Trimmed()) {
		t.Errorf("verdict %s, and %d gates of %d", verdict(result), result.Miter.Graph.Gates(), g.Gates())
	}
}

func TestResultDoesNotDependOnJobs(t *testing.T) {
	random := testkit.Random(1)
	for name, m := range map[string]miter.Miter{
		"proved":    randomMiter(random, 200, 3000, 100),
		"different": testkit.Plant(randomMiter(random, 60, 1000, 50), 7, aig.WordOf(random.Uint64(), 60)),
		"wide":      widen(blocks(t, 200, 3)),
		"twins":     versions(t, 1, 6, 6, nil),
		"simulated": widen(blocks(t, 2, 7)),
		"open":      glue(sorter(t, gen.Pancake, 7, 8), sorter(t, gen.Selection, 7, 8)),
	} {
		alone := run(t, m, sweep.Params{Jobs: 1, Effort: 0.2})
		for _, jobs := range []int{2, 7} {
			if !reflect.DeepEqual(run(t, m, sweep.Params{Jobs: jobs, Effort: 0.2}), alone) {
				t.Errorf("%s: %d jobs give another result than one", name, jobs)
			}
		}
	}
}

func TestGivesUpOnDifferentAlgorithms(t *testing.T) {
	for name, m := range map[string]miter.Miter{
		"sorting": glue(sorter(t, gen.Bubble, 10, 8), sorter(t, gen.Selection, 10, 8)),
		"ready":   ready(glue(sorter(t, gen.Pancake, 8, 8), sorter(t, gen.Selection, 8, 8))),
	} {
		result := run(t, m, sweep.Params{Effort: 0.1})
		if verdict(result) != miter.Undecided || result.Stats.Rounds != 1 || result.Stats.Work > 15e6 {
			t.Errorf("%s: %s after %+v", name, verdict(result), result.Stats)
		}
	}
}

func TestCancellationLeavesASoundResult(t *testing.T) {
	m := randomMiter(testkit.Random(1), 200, 2000, 50)
	whole := run(t, m, sweep.Params{})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	halfway := func(done, total int) {
		if done < 0 || done > total {
			t.Errorf("progress of %d in %d", done, total)
		}
		if 2*done > total {
			cancel()
		}
	}
	for _, when := range []string{"halfway", "before the start"} {
		result, err := sweep.Miter(ctx, m, sweep.Params{Progress: halfway})
		if !errors.Is(err, context.Canceled) || verdict(result) != miter.Undecided || result.Stats.Merged >= whole.Stats.Merged {
			t.Errorf("cancelled %s: %s, %v, %+v", when, verdict(result), err, result.Stats)
		}
		checkResult(t, m, result)
	}
}

func TestDegenerateMiters(t *testing.T) {
	g := aig.New(2)
	for name, c := range map[string]struct {
		m    miter.Miter
		want miter.Verdict
	}{
		"no pairs":        {miter.Miter{Graph: g}, miter.Equivalent},
		"two inputs":      {miter.Miter{Graph: g, Pairs: []miter.Pair{{Left: g.Input(0), Right: g.Input(1)}}}, miter.Different},
		"no inputs":       {miter.Miter{Graph: aig.New(0), Pairs: []miter.Pair{{Left: aig.True}}}, miter.Different},
		"no word allowed": {miter.Miter{Graph: g, Pairs: []miter.Pair{{Left: aig.True}}, Constraints: []aig.Lit{aig.False}}, miter.Equivalent},
	} {
		for _, m := range []miter.Miter{c.m, widen(c.m)} {
			if result, err := sweep.Miter(t.Context(), m, sweep.Params{}); err != nil || verdict(result) != c.want {
				t.Errorf("%s: %s, %v; want %s", name, verdict(result), err, c.want)
			}
		}
	}
}

func TestADeepChain(t *testing.T) {
	g, root := aig.New(200), aig.True
	for i := range seeds(15_000) {
		root = g.Xor(g.Or(root, g.And(g.Input(i%199), g.Input(i%197))), g.Input(i%200))
	}
	if result := run(t, resynthesised(testkit.Random(1), g, []aig.Lit{root}), sweep.Params{}); verdict(result) != miter.Equivalent {
		t.Errorf("%s after %+v", verdict(result), result.Stats)
	}
}

func TestCircuitLeavesNoTwoNodesEqual(t *testing.T) {
	const inputs = 9
	for seed := range seeds(30) {
		m := randomMiter(testkit.Random(seed), inputs, 150, 10)
		swept, err := sweep.Circuit(t.Context(), m.Graph, m.Roots(), sweep.Params{})
		g, roots := swept.Miter.Graph, swept.Miter.Constraints
		if err != nil {
			t.Fatal(err)
		}
		var nodes []aig.Lit
		for n := range g.End() {
			nodes = append(nodes, n.Lit())
		}
		tables, polarities := make([][1 << inputs]bool, len(nodes)), g.Evaluate(aig.WordOf(0, inputs), nodes...)
		for row := range uint64(1 << inputs) {
			word := aig.WordOf(row, inputs)
			if !slices.Equal(g.Evaluate(word, roots...), m.Graph.Evaluate(word, m.Roots()...)) {
				t.Fatalf("seed %d: a root has changed on %s", seed, word)
			}
			for n, value := range g.Evaluate(word, nodes...) {
				tables[n][row] = value != polarities[n]
			}
		}
		for n, table := range tables {
			if first := slices.Index(tables, table); first < n {
				t.Fatalf("seed %d: nodes %d and %d are equal", seed, first, n)
			}
		}
	}
}

package sweep_test

import (
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/engine/sweep"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

// reduceBy subtracts b from a if that leaves no debt, and says whether it did.
func reduceBy(g *aig.Graph, a, b []aig.Lit) (rest []aig.Lit, fits aig.Lit) {
	rest, fits = make([]aig.Lit, len(a)), aig.True
	for i := range a {
		other := aig.True
		if i < len(b) {
			other = b[i].Not()
		}
		half := g.Xor(a[i], other)
		rest[i], fits = g.Xor(half, fits), g.Mux(half, fits, a[i])
	}
	for i := range a {
		rest[i] = g.Mux(fits, rest[i], a[i])
	}
	return rest, fits
}

// squareRoot is the restoring algorithm. Its remainder is at most twice the
// root, so all but one of the spare bits that it keeps are always 0.
func squareRoot(bits, spare int) netlist.Circuit {
	g := aig.New(2 * bits)
	var root, rest []aig.Lit
	for i := bits - 1; i >= 0; i-- {
		var fits aig.Lit
		rest, fits = reduceBy(g, slices.Concat(g.InputLits()[2*i:2*i+2], rest), slices.Concat([]aig.Lit{aig.True, aig.False}, root))
		root = slices.Insert(root, 0, fits)
		rest = rest[:min(len(rest), len(root)+spare)]
	}
	return netlist.Circuit{Graph: g, Outputs: root}
}

func TestRangesProveARewriteThatRestsOnABound(t *testing.T) {
	const bits = 28
	generous, tight := squareRoot(bits, 3), squareRoot(bits, 1)
	for _, m := range []miter.Miter{glue(generous, tight), glue(tight, generous), ready(glue(generous, tight))} {
		if result := run(t, m, sweep.Params{Effort: 0.1}); verdict(result) != miter.Equivalent || result.Outcomes[0].Method != sweep.ByRange {
			t.Errorf("%v after %+v", result.Outcomes, result.Stats)
		}
	}

	word := aig.WordOf(testkit.Random(1).Uint64(), 2*bits)
	if found := run(t, testkit.Plant(glue(generous, tight), 0, word), sweep.Params{Effort: 0.1}).Counterexample; !slices.Equal(found, word) {
		t.Errorf("found %q, want %q", found, word)
	}
}

// A mutant often differs only on remainders that cannot occur, or on a few that can.
func TestRangesJudgeMutantsAsBruteForceDoes(t *testing.T) {
	const bits = 8
	ranged, verdicts := 0, map[miter.Verdict]int{}
	for seed := range seeds(100) {
		random, mutant := testkit.Random(seed), squareRoot(bits, 2)
		source, g := mutant.Graph, aig.New(2*bits)
		victim := source.FirstGate() + aig.Node(random.IntN(source.Gates()))
		for n := source.FirstGate(); n < source.End(); n++ {
			if gate := source.Gate(n); n == victim {
				g.Append(gate.A, aig.Const(random.IntN(2) == 0))
			} else {
				g.Append(gate.A, gate.B)
			}
		}
		mutant.Graph = g
		m := glue(squareRoot(bits, 1), mutant)
		want, values := miter.Equivalent, make([]uint64, m.Graph.Nodes())
		for block := range uint64(1) << (2 * bits) / 64 {
			m.Graph.SimulateBlock(values, block)
			if slices.ContainsFunc(m.Pairs, func(p miter.Pair) bool { return p.Left.Bits(values) != p.Right.Bits(values) }) {
				want = miter.Different
			}
		}

		// So little effort makes nearly every question a hard one.
		result := run(t, widen(m), sweep.Params{Effort: 0.002})
		if got := verdict(result); got != want && got != miter.Undecided {
			t.Fatalf("seed %d: %s, want %s", seed, got, want)
		}
		if verdicts[verdict(result)]++; result.Outcomes[0].Method == sweep.ByRange {
			ranged++
		}
	}
	if ranged == 0 || verdicts[miter.Different] == 0 {
		t.Errorf("ranges proved %d of %v", ranged, verdicts)
	}
}

package sweep_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/design/gen"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/engine/sweep"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

// restructure copies the cones of roots into g, writing many gates another way
// and reassociating others, so that hashing cannot match the copy to its source.
func restructure(random *rand.Rand, g, source *aig.Graph, inputs, roots []aig.Lit) []aig.Lit {
	image := make([]aig.Lit, source.Nodes())
	copy(image[1:], inputs)
	for n := source.FirstGate(); n < source.End(); n++ {
		gate := source.Gate(n)
		a, b := gate.A.Through(image), gate.B.Through(image)
		switch way := random.IntN(8); {
		case way == 0:
			image[n] = g.Xor(a, g.And(a, b.Not()))
		case way == 1:
			split := image[random.IntN(int(n))]
			image[n] = g.Or(g.And(g.And(a, split), b), g.And(a, g.And(split.Not(), b)))
		case way < 5 && !b.Inverted() && g.IsGate(b.Node()):
			inner := g.Gate(b.Node())
			image[n] = g.And(g.And(a, inner.A), inner.B)
		default:
			image[n] = g.And(a, b)
		}
	}
	copied := make([]aig.Lit, len(roots))
	for i, root := range roots {
		copied[i] = root.Through(image)
	}
	return copied
}

// resynthesised returns the miter of a circuit and a restructured copy.
func resynthesised(random *rand.Rand, source *aig.Graph, roots []aig.Lit) miter.Miter {
	g := aig.New(source.Inputs())
	left := g.Copy(source, g.InputLits(), roots)
	right := restructure(random, g, source, g.InputLits(), roots)
	return miter.Miter{Pairs: make([]miter.Pair, len(roots))}.WithRoots(g, slices.Concat(left, right))
}

func randomMiter(random *rand.Rand, inputs, cells, outputs int) miter.Miter {
	source, roots := testkit.Circuit(random, inputs, cells, outputs)
	return resynthesised(random, source, roots)
}

// glue returns the miter of two circuits, matched by order.
func glue(left, right netlist.Circuit) miter.Miter {
	g := aig.New(left.Graph.Inputs())
	roots := slices.Concat(g.Copy(left.Graph, g.InputLits(), left.Outputs), g.Copy(right.Graph, g.InputLits(), right.Outputs))
	return miter.Miter{Pairs: make([]miter.Pair, len(left.Outputs))}.WithRoots(g, roots)
}

// padding is the number of inputs that widen adds.
const padding = 140

// widen adds inputs, and a last pair that reads them all. That puts the whole
// miter out of the simulator's reach, so the sweep has to merge its way through.
func widen(m miter.Miter) miter.Miter {
	g := aig.New(m.Graph.Inputs() + padding)
	own, added := g.InputLits()[:m.Graph.Inputs()], g.InputLits()[m.Graph.Inputs():]
	wide := m.WithRoots(g, g.Copy(m.Graph, own, m.Roots()))
	rest := g.OrAll(added[2:]...)
	wide.Pairs = append(wide.Pairs, miter.Pair{
		Left:  g.And(g.And(rest, added[0]), added[1]),
		Right: g.And(rest, g.And(added[0], added[1])),
	})
	return wide
}

// ready turns m into a miter with one output, the OR of its differences.
func ready(m miter.Miter) miter.Miter {
	g, differs := m.Graph.Clone(), aig.False
	for _, pair := range m.Pairs {
		differs = g.Or(differs, g.Xor(pair.Left, pair.Right))
	}
	return miter.Miter{Graph: g, Pairs: []miter.Pair{{Left: differs}}, Constraints: m.Constraints}
}

func multiplier(t testing.TB, algorithm gen.MultiplierAlgorithm, bits int) netlist.Circuit {
	t.Helper()
	c, err := gen.Multiplier(algorithm, bits)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func sorter(t testing.TB, algorithm gen.SortAlgorithm, k, l int) netlist.Circuit {
	t.Helper()
	c, err := gen.Sort(algorithm, k, l)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// run sweeps m, and checks what must hold of every result.
func run(t *testing.T, m miter.Miter, p sweep.Params) sweep.Result {
	t.Helper()
	result, err := sweep.Miter(t.Context(), m, p)
	if err != nil {
		t.Fatal(err)
	}
	checkResult(t, m, result)
	return result
}

func checkResult(t *testing.T, m miter.Miter, result sweep.Result) {
	t.Helper()
	checkSameFunctions(t, m.Graph, m.Roots(), result.Miter.Graph, result.Miter.Roots())
	var marked, differing []int
	for i, outcome := range result.Outcomes {
		if (outcome.Standing == miter.Open) != (outcome.Method == "") {
			t.Fatalf("pair %d has the outcome %v", i, outcome)
		}
		if outcome.Standing == miter.Differs {
			marked = append(marked, i)
		}
	}
	for _, difference := range m.Replay(result.Counterexample) {
		differing = append(differing, difference.Output)
	}
	if !slices.Equal(marked, differing) || (result.Counterexample == nil) != (marked == nil) {
		t.Fatalf("pairs %v are marked different, but %v differ on %q", marked, differing, result.Counterexample)
	}
}

func checkSameFunctions(t *testing.T, g *aig.Graph, roots []aig.Lit, swept *aig.Graph, sweptRoots []aig.Lit) {
	t.Helper()
	if swept.Inputs() != g.Inputs() || len(sweptRoots) != len(roots) {
		t.Fatal("the sweep has changed the ports")
	}
	before, after := make([]uint64, g.Nodes()), make([]uint64, swept.Nodes())
	for seed := range 16 {
		g.SimulateRandom(before, testkit.Random(seed))
		swept.SimulateRandom(after, testkit.Random(seed))
		for i, root := range roots {
			if root.Bits(before) != sweptRoots[i].Bits(after) {
				t.Fatalf("root %d has changed its function", i)
			}
		}
	}
}

func verdict(result sweep.Result) miter.Verdict {
	switch {
	case result.Counterexample != nil:
		return miter.Different
	case slices.ContainsFunc(result.Outcomes, func(o miter.Outcome) bool { return o.Standing != miter.Proved }):
		return miter.Undecided
	}
	return miter.Equivalent
}

// seeds returns n, or a fifth of it under -short.
func seeds(n int) int {
	if testing.Short() {
		return (n + 4) / 5
	}
	return n
}

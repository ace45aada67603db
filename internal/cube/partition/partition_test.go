package partition_test

import (
	"flag"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

func holds(g *aig.Graph, cube sim.Cube, word aig.Word) (boxes int) {
	if slices.Contains(g.Evaluate(word, cube.Assume...), false) {
		return 0
	}
	for _, box := range cube.Boxes {
		if !slices.ContainsFunc(box, func(f sim.Factor) bool {
			var row uint32
			for i, input := range f.Inputs {
				row |= uint32(aig.Const(word[input])) << i
			}
			return !slices.Contains(f.Rows, row)
		}) {
			boxes++
		}
	}
	return boxes
}

func chunks(f partition.Function) func(*rapid.T, *aig.Graph) partition.Rule {
	return func(t *rapid.T, g *aig.Graph) partition.Rule {
		return partition.Chunks(g.Inputs(), f, partition.Consecutive(g.Inputs(), f.Arity(), rapid.Bool().Draw(t, "overlap")))
	}
}

func someInputs(g *aig.Graph, most int) *rapid.Generator[[]int] {
	return rapid.SliceOfNDistinct(rapid.IntRange(0, g.Inputs()-1), 1, most, rapid.ID)
}

var kinds = map[string]func(*rapid.T, *aig.Graph) partition.Rule{
	"none":  func(_ *rapid.T, g *aig.Graph) partition.Rule { return partition.Rule{Inputs: g.Inputs()} },
	"xor2":  chunks(partition.Xor2),
	"maj3":  chunks(partition.Maj3),
	"bent4": chunks(partition.Bent4),
	"chunks": func(t *rapid.T, g *aig.Graph) partition.Rule {
		table := partition.Function(aig.WordOf(rapid.Uint64Range(1, 254).Draw(t, "table"), 8))
		return partition.Chunks(g.Inputs(), table, rapid.SliceOfN(someInputs(g, 3), 1, 4).Draw(t, "groups"))
	},
	"inputs": func(t *rapid.T, g *aig.Graph) partition.Rule {
		return partition.Fixed(g.Inputs(), someInputs(g, 4).Draw(t, "inputs"))
	},
	"intervals": func(t *rapid.T, g *aig.Graph) partition.Rule {
		return partition.Intervals(g.Inputs(), rapid.Int64Range(1, 20).Draw(t, "ranges"))
	},
	"gates": func(t *rapid.T, g *aig.Graph) partition.Rule {
		gate := rapid.Map(rapid.IntRange(int(g.FirstGate()), g.Nodes()-1), func(n int) aig.Node { return aig.Node(n) })
		return partition.Gates(g.Inputs(), rapid.SliceOfN(gate, 1, 4).Draw(t, "gates"))
	},
}

// Each word is in exactly one cube, and the same one, whether the cubes are read
// as clauses, as boxes for the simulator, or through Locate. The weights count them.
func TestCubesAreDisjointAndCover(t *testing.T) {
	for name, kind := range kinds {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			inputs := rapid.IntRange(1, 7).Draw(t, "n")
			g, _ := testkit.Circuit(testkit.Random(rapid.IntRange(0, 1000).Draw(t, "seed")), inputs, 12, 1)
			g.Append(g.Input(0), aig.True) // so that there is a gate
			rule := kind(t, g)
			if err := rule.Check(g); err != nil {
				t.Fatal(err)
			}
			encoder := cnf.NewEncoder(g, cnf.Compact, cnf.New(inputs))
			variables, words, weights := rule.Encode(encoder), rule.Words(), rule.Weights(g, 1)
			var sizes []int
			for cube := range partition.Cube(rule.Cubes()) {
				size := 0
				for number := range uint64(1) << inputs {
					word := aig.WordOf(number, inputs)
					inside := rule.Locate(g, word) == cube
					if testkit.Admits(encoder.Formula, word, rule.Literals(variables, cube)...) != inside {
						t.Fatalf("cube %d, word %s: the clauses disagree with Locate (%v)", cube, word, inside)
					}
					boxes := holds(g, words.Of(cube), word)
					if boxes != int(aig.Const(inside)) {
						t.Fatalf("cube %d, word %s: in %d boxes, and Locate says %v", cube, word, boxes, inside)
					}
					size += boxes
				}
				if want := math.Ldexp(float64(size), -inputs); !weights.Exact() || weights.Of(cube) != want {
					t.Fatalf("cube %d weighs %g, want %g", cube, weights.Of(cube), want)
				}
				sizes = append(sizes, size)
			}
			total := 0
			for _, size := range sizes {
				total += size
			}
			spread := slices.Max(sizes) - slices.Min(sizes)
			if total != 1<<inputs || spread == 0 && !weights.Equal() || spread > 1 && weights.Equal() {
				t.Fatalf("sizes %v, and Equal is %v", sizes, weights.Equal())
			}
		}))
	}
}

func TestThePapersCounts(t *testing.T) {
	rule := partition.Chunks(40, partition.Maj3, partition.Consecutive(40, 3, false))
	if weights := rule.Weights(nil, 1); rule.Cubes() != 16384 || !weights.Equal() {
		t.Errorf("3-MAJ on 40 inputs has %d cubes, equal: %v", rule.Cubes(), weights.Equal())
	}
	if got := aig.Word(partition.Bent4).String(); got != "0000010100110110" {
		t.Errorf("4-BENT is %s", got)
	}
}

func TestWideIntervalsMeetEndToEnd(t *testing.T) {
	g, random := aig.New(80), testkit.Random(1)
	rule := partition.Intervals(80, 1<<40+12345)
	for range 200 {
		word := make(aig.Word, 80)
		for i := range word {
			word[i] = random.IntN(2) == 0
		}
		cube := rule.Locate(g, word)
		for other := cube - 1; other <= cube+1; other++ {
			if boxes := holds(g, rule.Words().Of(other), word); boxes != int(aig.Const(other == cube)) {
				t.Fatalf("word %s is in %d boxes of cube %d, and belongs to %d", word, boxes, other, cube)
			}
		}
	}
}

func TestDrawsFollowEstimatedWeights(t *testing.T) {
	g := aig.New(40)
	x := g.InputLits()
	rule := partition.Gates(40, []aig.Node{g.And(x[0], x[1]).Node(), g.And(g.XorAll(x[2:]...), x[2]).Node()})
	weights, random, drawn := rule.Weights(g, 1), testkit.Random(1), make([]float64, 4)
	const draws = 20000
	for range draws {
		drawn[weights.Draw(random)] += 1.0 / draws
	}
	for cube, want := range []float64{9.0 / 16, 3.0 / 16, 3.0 / 16, 1.0 / 16} {
		if got := weights.Of(partition.Cube(cube)); weights.Exact() || math.Abs(got-want) > 0.005 || math.Abs(drawn[cube]-want) > 0.015 {
			t.Errorf("cube %d weighs %g and is drawn %g, want %g", cube, got, drawn[cube], want)
		}
	}
}

func TestPickPassesOverTwinsAndConstants(t *testing.T) {
	candidates := []partition.Candidate{
		{Node: 1, Side: miter.Left, Probability: 0.5, Signature: 1},
		{Node: 2, Side: miter.Left, Probability: 0.5, Signature: 1},
		{Node: 3, Side: miter.Both, Probability: 0.45, Signature: 2},
		{Node: 4, Side: miter.Right, Probability: 0.5, Signature: 1},
		{Node: 5, Side: miter.Right, Probability: 0.1, Signature: 3},
		{Node: 6, Side: miter.Right, Probability: 0, Signature: 0},
		{Node: 7, Side: miter.Left, Probability: 0.99, Signature: 4},
	}
	if got := partition.Pick(candidates, 2, false); !slices.Equal(got, []aig.Node{1, 3, 5, 7}) {
		t.Errorf("balanced: %v", got)
	}
	if got := partition.Pick(candidates, 1, true); !slices.Equal(got, []aig.Node{7, 5}) {
		t.Errorf("unbalanced: %v", got)
	}
}

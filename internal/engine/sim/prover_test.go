package sim

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/lecast/lecast/internal/design/gen"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

var backends = []Backend{AVX512, AVX2, NEON, Interpreter}

// The other tunings take small circuits down the paths that only large ones
// reach by default. One row of samples makes for wrong guesses.
var tunings = map[string]tuning{
	"default":     defaultTuning,
	"specialised": {specialise: 0, split: math.Inf(1), sampleRows: 1, suspectRows: 2},
	"shrunk":      {specialise: math.Inf(1), leastEffort: 1 << 33},
	"split":       {specialise: 0, split: 4, sampleRows: 1, suspectRows: 2},
}

type proverMaker func(miter.Miter) *Prover

func eachSetting(t *testing.T, test func(*testing.T, proverMaker)) {
	for _, backend := range backends {
		for name, tuning := range tunings {
			// Shrinking is slow, and comes before anything that depends on the back end.
			if tuning.leastEffort > 0 && backend != Interpreter {
				continue
			}
			t.Run(string(backend)+"/"+name, func(t *testing.T) {
				if _, err := backend.target(); err != nil {
					t.Skip(err)
				}
				test(t, func(m miter.Miter) *Prover {
					p, err := newProver(m, backend, tuning)
					if err != nil {
						t.Fatal(err)
					}
					t.Cleanup(p.Close)
					return p
				})
			})
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func glue(left, right netlist.Circuit) miter.Miter {
	g := aig.New(left.Graph.Inputs())
	roots := slices.Concat(g.Copy(left.Graph, g.InputLits(), left.Outputs), g.Copy(right.Graph, g.InputLits(), right.Outputs))
	return miter.Miter{Pairs: make([]miter.Pair, len(roots)/2)}.WithRoots(g, roots)
}

func sorters(k, l int) miter.Miter {
	return glue(must(gen.Sort(gen.Pancake, k, l)), must(gen.Sort(gen.Selection, k, l)))
}

func multipliers(bits int) miter.Miter {
	return glue(must(gen.Multiplier(gen.Array, bits)), must(gen.Multiplier(gen.Dadda, bits)))
}

// rounds scales a number of random trials down under -short.
func rounds(full int) int {
	if testing.Short() {
		return 1 + full/10
	}
	return full
}

func search(t *testing.T, p *Prover, cube Cube) aig.Word {
	t.Helper()
	word, err := p.Search(t.Context(), cube)
	if err != nil {
		t.Fatal(err)
	}
	return word
}

func fixing(inputs []int, values uint64) Cube {
	var box Box
	for i, input := range inputs {
		box = append(box, Factor{[]int{input}, []uint32{uint32(values >> i & 1)}})
	}
	return Cube{Boxes: []Box{box}}
}

func (c Cube) contains(g *aig.Graph, word aig.Word) bool {
	return !slices.Contains(g.Evaluate(word, c.Assume...), false) && slices.ContainsFunc(c.Boxes, func(box Box) bool {
		return !slices.ContainsFunc(box, func(f Factor) bool { return !slices.Contains(f.Rows, f.rowOf(word)) })
	})
}

func (f Factor) rowOf(word aig.Word) (row uint32) {
	for i, input := range f.Inputs {
		row |= uint32(aig.Const(word[input])) << i
	}
	return row
}

// randomBox keeps each row with some chance, so a factor may have none.
func randomBox(random *rand.Rand, inputs int, keep float64) Box {
	var box Box
	for rest := random.Perm(inputs)[random.IntN(inputs/2+1):]; len(rest) > 0; {
		factor := Factor{Inputs: rest[:min(len(rest), 1+random.IntN(5))]}
		for _, row := range random.Perm(1 << len(factor.Inputs)) {
			if random.Float64() < keep {
				factor.Rows = append(factor.Rows, uint32(row))
			}
		}
		box, rest = append(box, factor), rest[len(factor.Inputs):]
	}
	return box
}

func TestRandomCubesAgainstBruteForce(t *testing.T) {
	type trial struct {
		m      miter.Miter
		cubes  []Cube
		differ []bool
	}
	var trials []trial
	for seed := range rounds(60) {
		random := testkit.Random(seed)
		inputs := 3 + random.IntN(10)
		g, signals := testkit.Circuit(random, inputs, 60, 60)
		pick := func() aig.Lit { return signals[random.IntN(len(signals))] }
		m := miter.Miter{Graph: g}
		for range 1 + random.IntN(3) {
			left := pick()
			m.Pairs = append(m.Pairs, miter.Pair{Left: left, Right: g.Xor(left, g.AndAll(pick(), pick(), pick(), pick()))})
		}
		if seed%3 == 0 {
			m.Constraints = []aig.Lit{pick()}
		}
		next, words := trial{m: m}, testkit.Counterexamples(m)
		for range 8 {
			cube := Cube{Boxes: []Box{randomBox(random, inputs, 0.6), randomBox(random, inputs, 0.3)}[:random.IntN(3)]}
			if random.IntN(4) == 0 {
				cube = Cube{Boxes: []Box{nil}, Assume: []aig.Lit{pick(), pick().Not()}}
			}
			next.cubes = append(next.cubes, cube)
			next.differ = append(next.differ, slices.ContainsFunc(words, func(w aig.Word) bool { return cube.contains(g, w) }))
		}
		trials = append(trials, next)
	}
	eachSetting(t, func(t *testing.T, prover proverMaker) {
		for seed, trial := range trials {
			p := prover(trial.m)
			for i, cube := range trial.cubes {
				word := search(t, p, cube)
				if (word != nil) != trial.differ[i] || word != nil && (!cube.contains(trial.m.Graph, word) || trial.m.Replay(word) == nil) {
					t.Fatalf("seed %d, cube %v: got %v", seed, cube, word)
				}
			}
		}
	})
}

func TestOneWordBugIsInExactlyOneCube(t *testing.T) {
	eachSetting(t, func(t *testing.T, prover proverMaker) {
		for _, m := range []miter.Miter{sorters(4, 4), multipliers(7)} {
			if word := search(t, prover(m), Everything()); word != nil {
				t.Fatalf("equal circuits differ on %v", word)
			}
			n, split := m.Graph.Inputs(), SplitOrder(m)[:2]
			numbers := []uint64{0, 1<<n - 1}
			for bit := 1; bit < n && !testing.Short(); bit++ {
				numbers = append(numbers, 1<<bit-1, 1<<bit)
			}
			for i, number := range numbers {
				bug := aig.WordOf(number, n)
				p := prover(testkit.Plant(m, i%len(m.Pairs), bug))
				for values := range uint64(4) {
					cube := fixing(split, values)
					if word := search(t, p, cube); (word != nil) != cube.contains(m.Graph, bug) || word != nil && !slices.Equal(word, bug) {
						t.Fatalf("bug %v, cube %v: got %v", bug, cube, word)
					}
				}
			}
		}
	})
}

func TestOneWordBugInAndNextToABox(t *testing.T) {
	m := sorters(6, 3)
	eachSetting(t, func(t *testing.T, prover proverMaker) {
		for seed := range rounds(10) {
			random := testkit.Random(seed)
			box, bug := randomBox(random, 18, 0.6), aig.WordOf(random.Uint64(), 18)
			for i, factor := range box {
				box[i].Rows = append(box[i].Rows, factor.rowOf(bug))
			}
			p := prover(testkit.Plant(m, seed, bug))
			if word := search(t, p, Cube{Boxes: []Box{box}}); !slices.Equal(word, bug) {
				t.Fatalf("bug %v, box %v: got %v", bug, box, word)
			}
			box[0].Rows = slices.DeleteFunc(box[0].Rows, func(row uint32) bool { return row == box[0].rowOf(bug) })
			if word := search(t, p, Cube{Boxes: []Box{box}}); word != nil {
				t.Fatalf("box %v: got %v from outside it", box, word)
			}
		}
	})
}

// sideBySide returns a miter of many multipliers that share no input.
func sideBySide(count, bits int) miter.Miter {
	one := multipliers(bits)
	m := miter.Miter{Graph: aig.New(count * 2 * bits)}
	for inputs := range slices.Chunk(m.Graph.InputLits(), 2*bits) {
		m.Pairs = append(m.Pairs, one.WithRoots(m.Graph, m.Graph.Copy(one.Graph, inputs, one.Roots())).Pairs...)
	}
	return m
}

func ready(m miter.Miter) miter.Miter {
	g, differs := m.Graph.Clone(), aig.False
	for _, pair := range m.Pairs {
		differs = g.Or(differs, g.Xor(pair.Left, pair.Right))
	}
	return miter.Miter{Graph: g, Pairs: []miter.Pair{{Left: differs, Right: aig.False}}}
}

func TestWideCircuitWithNarrowCones(t *testing.T) {
	m := sideBySide(20, 4)
	broken := miter.Miter{Graph: m.Graph.Clone(), Pairs: slices.Clone(m.Pairs)}
	broken.Pairs[85].Right = broken.Graph.Xor(m.Pairs[85].Right, broken.Graph.AndAll(m.Graph.InputLits()[80:88]...))
	if cost := Cost(ready(m)); cost > 1e6 {
		t.Errorf("the ready miter costs %g", cost)
	}
	eachSetting(t, func(t *testing.T, prover proverMaker) {
		if word := search(t, prover(ready(m)), Everything()); word != nil {
			t.Errorf("equal circuits differ on %v", word)
		}
		// The cubes come in an order that would expose a proof reused for the wrong cube.
		p := prover(ready(broken))
		for values := range uint64(8) {
			cube := fixing([]int{3, 159, 84}, values)
			if word := search(t, p, cube); (word != nil) != (values >= 4) || word != nil && !cube.contains(m.Graph, word) {
				t.Errorf("cube %03b: got %v", values, word)
			}
		}
	})
}

func TestDegenerateMiters(t *testing.T) {
	one := aig.New(1)
	for name, test := range map[string]struct {
		m    miter.Miter
		want string
	}{
		"no pairs":             {miter.Miter{Graph: one}, "none"},
		"equal constants":      {miter.Miter{Graph: aig.New(0), Pairs: []miter.Pair{{Left: aig.True, Right: aig.True}}}, "none"},
		"unequal constants":    {miter.Miter{Graph: aig.New(0), Pairs: []miter.Pair{{Left: aig.True}}}, ""},
		"an input":             {miter.Miter{Graph: one, Pairs: []miter.Pair{{Left: one.Input(0)}}}, "1"},
		"an inverted input":    {miter.Miter{Graph: one, Pairs: []miter.Pair{{Left: one.Input(0).Not()}}}, "0"},
		"only a constraint":    {miter.Miter{Graph: one, Pairs: []miter.Pair{{Left: aig.True}}, Constraints: one.InputLits()}, "1"},
		"a constraint not met": {miter.Miter{Graph: one, Pairs: []miter.Pair{{Left: aig.True}}, Constraints: []aig.Lit{aig.False}}, "none"},
	} {
		eachSetting(t, func(t *testing.T, prover proverMaker) {
			got := "none"
			if word := search(t, prover(test.m), Everything()); word != nil {
				got = word.String()
			}
			if got != test.want {
				t.Errorf("%s: got %q, want %q", name, got, test.want)
			}
		})
	}
}

func TestConcurrentSearches(t *testing.T) {
	bug := aig.WordOf(0xBEEF, 16)
	m := testkit.Plant(sorters(4, 4), 0, bug)
	eachSetting(t, func(t *testing.T, prover proverMaker) {
		p := prover(m)
		var running sync.WaitGroup
		for values := range uint64(8) {
			running.Go(func() {
				if word, err := p.Search(t.Context(), fixing([]int{0, 1, 2}, values)); err != nil || slices.Equal(word, bug) != (values == 7) {
					t.Errorf("cube %d: got %v, error %v", values, word, err)
				}
			})
		}
		running.Wait()
	})
}

func TestTooWideIsRefusedAtOnce(t *testing.T) {
	for _, bits := range []int{32, 52} {
		m := multipliers(bits)
		p := must(NewProver(m, Auto))
		var wide *TooWideError
		if _, err := p.Search(t.Context(), Everything()); !errors.As(err, &wide) || wide.Cost != p.Cost(Everything()) || wide.Seconds < longestSearch {
			t.Errorf("%d bits: got %v", bits, err)
		}
		// With most inputs fixed, the same miter is in reach.
		cube := Cube{Boxes: []Box{nil}}
		for input := 10; input < 2*bits; input++ {
			cube.Boxes[0] = append(cube.Boxes[0], Factor{[]int{input}, []uint32{1}})
		}
		if word := search(t, p, cube); word != nil {
			t.Errorf("equal circuits differ on %v", word)
		}
		if cost := Cost(m); math.IsInf(cost, 1) != (bits == 52) || cost < 1e16 {
			t.Errorf("%d bits cost %g", bits, cost)
		}
		p.Close()
	}
}

func TestSearchStopsWhenCancelled(t *testing.T) {
	p := must(NewProver(multipliers(17), Auto))
	defer p.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go cancel()
	if word, err := p.Search(ctx, Everything()); word != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, error %v", word, err)
	}
}

func TestBadRequests(t *testing.T) {
	m := multipliers(9)
	if _, err := NewProver(m, "sve"); err == nil || !strings.Contains(err.Error(), "interpreter") {
		t.Errorf("got %v", err)
	}
	p := must(NewProver(m, Auto))
	defer p.Close()
	for want, cube := range map[string]Cube{
		"input 18 is not":       fixing([]int{18}, 0),
		"input 2 appears twice": fixing([]int{2, 2}, 0),
		"row 2 does not fit":    {Boxes: []Box{{{[]int{0}, []uint32{2}}}}},
		"has 17 inputs":         {Boxes: []Box{{{Inputs: SplitOrder(m)[:17]}}}},
		"assumes literal":       {Assume: []aig.Lit{m.Graph.End().Lit()}},
	} {
		if _, err := p.Search(t.Context(), cube); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestCostFollowsTheWords(t *testing.T) {
	m := sorters(6, 4)
	p := must(NewProver(m, Auto))
	defer p.Close()
	whole := p.Cost(Everything())
	if whole != Cost(m) || p.Cost(fixing([]int{0, 5}, 0)) != whole/4 || p.Cost(Cube{}) != 0 {
		t.Errorf("the whole costs %g and %g, and a quarter %g", whole, Cost(m), p.Cost(fixing([]int{0, 5}, 0)))
	}
}

func TestSplitOrderStartsWithWhatSwaysMost(t *testing.T) {
	// Input 16 selects the operands of a multiplier, and the last input is unused.
	one, g := multipliers(4), aig.New(18)
	operands := make([]aig.Lit, 8)
	for i := range operands {
		operands[i] = g.Mux(g.Input(16), g.Input(i), g.Input(8+i))
	}
	order := SplitOrder(one.WithRoots(g, g.Copy(one.Graph, operands, one.Roots())))
	if order[0] != 16 || order[17] != 17 || len(slices.Compact(slices.Sorted(slices.Values(order)))) != 18 {
		t.Errorf("got %v", order)
	}
}

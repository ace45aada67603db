package sim

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/engine/sim/kernel"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

// Both sides hold on the same few words, which samples miss. So each of those
// words raises a false alarm, and the search must go on past all of them.
func TestFalseAlarmsHideNoBug(t *testing.T) {
	const inputs = 18
	eachSetting(t, func(t *testing.T, prover proverMaker) {
		for seed, rare := range []int{1, 4, 3 * maxRefinements}[:min(3, 1+rounds(2))] {
			random, g := testkit.Random(seed), aig.New(inputs)
			var pair miter.Pair
			for range rare {
				word, chain := aig.WordOf(random.Uint64(), inputs), aig.True
				for _, input := range random.Perm(inputs) {
					chain = g.And(chain, g.Input(input).NotIf(!word[input]))
				}
				pair = miter.Pair{Left: g.Xor(pair.Left, chain), Right: g.Xor(pair.Right, testkit.Minterm(g, word))}
			}
			m, bug := miter.Miter{Graph: g, Pairs: []miter.Pair{pair}}, aig.WordOf(random.Uint64(), inputs)
			if word := search(t, prover(m), Everything()); word != nil {
				t.Fatalf("equal circuits differ on %v", word)
			}
			if word := search(t, prover(testkit.Plant(m, 0, bug)), Everything()); !slices.Equal(word, bug) {
				t.Fatalf("bug %v: got %v", bug, word)
			}
		}
	})
}

func TestNothingKeptGivesTheSameAnswers(t *testing.T) {
	bug := aig.WordOf(0xACE, 12)
	m := testkit.Plant(multipliers(6), 7, bug)
	eachSetting(t, func(t *testing.T, prover proverMaker) {
		p := prover(m)
		p.Close()
		p.room, p.tuning.leastEffort = new(room), 0
		for i := range aig.Node(2 * maxVariants) {
			gate := (m.Graph.FirstGate() + 20*i).Lit()
			holds := gate.NotIf(!m.Graph.Evaluate(bug, gate)[0])
			inside, outside := Cube{[]Box{nil}, []aig.Lit{holds}}, Cube{[]Box{nil}, []aig.Lit{holds.Not()}}
			if found, none := search(t, p, inside), search(t, p, outside); !slices.Equal(found, bug) || none != nil {
				t.Fatalf("literal %d: got %v inside and %v outside", holds, found, none)
			}
		}
	})
}

// A long conjunction is guessed to be 0 from some point on, so the kernel reads
// only the inputs before that point. Its alarm then stands for every value of
// the others, and the bug is at just one of them.
func TestBugBehindInputsThatAKernelDoesNotRead(t *testing.T) {
	const inputs = 22
	eachSetting(t, func(t *testing.T, prover proverMaker) {
		for seed := range rounds(3) {
			random, g, chain := testkit.Random(seed), aig.New(inputs), aig.True
			bug := aig.WordOf(random.Uint64(), inputs)
			for _, input := range random.Perm(inputs) {
				chain = g.And(chain, g.Input(input).NotIf(!bug[input]))
			}
			if word := search(t, prover(miter.Miter{Graph: g, Pairs: []miter.Pair{{Left: chain}}}), Everything()); !slices.Equal(word, bug) {
				t.Fatalf("bug %v: got %v", bug, word)
			}
		}
	})
}

// rareMiter returns a miter whose gates mostly hold, or differ from one another,
// on a few words around one, so that samples suggest many wrong guesses.
func rareMiter(random *rand.Rand, centre aig.Word) miter.Miter {
	g, signals := testkit.Circuit(random, len(centre), 30, 30)
	signals = append(signals, g.InputLits()...)
	pick := func() aig.Lit { return signals[random.IntN(len(signals))] }
	rare := func() aig.Lit {
		event := pick()
		event = event.NotIf(g.Evaluate(centre, event)[0] == (random.IntN(4) == 0))
		for _, input := range random.Perm(len(centre))[:8+random.IntN(len(centre)-8)] {
			event = g.And(event, g.Input(input).NotIf(!centre[input]))
		}
		return event
	}
	for range 10 {
		signals = append(signals, g.Xor(pick(), rare()), g.Mux(rare(), pick(), pick()))
	}
	m := miter.Miter{Graph: g}
	for range 1 + random.IntN(2) {
		left := pick()
		m.Pairs = append(m.Pairs, miter.Pair{Left: left, Right: g.Xor(left, g.AndAll(rare(), rare(), pick()))})
	}
	return m
}

// differsIn tries every word of a box on the graph itself.
func differsIn(m miter.Miter, box Box) bool {
	g, differs := m.Graph.Clone(), aig.False
	for _, pair := range m.Pairs {
		differs = g.Or(differs, g.Xor(pair.Left, pair.Right))
	}
	for _, factor := range box {
		table, inputs := make([]bool, 1<<len(factor.Inputs)), []aig.Lit(nil)
		for _, row := range factor.Rows {
			table[row] = true
		}
		for _, input := range factor.Inputs {
			inputs = append(inputs, g.Input(input))
		}
		differs = g.And(differs, g.Lookup(table, inputs))
	}
	return Compare(g, differs, aig.False).simulate() != nil
}

func TestRareEventsAgainstPlainSimulation(t *testing.T) {
	const inputs = 18
	for seed := range rounds(40) {
		random := testkit.Random(seed)
		m, box := rareMiter(random, aig.WordOf(random.Uint64(), inputs)), randomBox(random, inputs, 0.9)
		box = box[:random.IntN(len(box))]
		want := differsIn(m, box)
		for name, tuning := range tunings {
			var words []aig.Word
			for _, backend := range backends {
				if _, err := backend.target(); err == nil {
					p := must(newProver(m, backend, tuning))
					words = append(words, search(t, p, Cube{Boxes: []Box{box}}))
					p.Close()
				}
			}
			if (words[0] != nil) != want || len(slices.CompactFunc(words, slices.Equal)) > 1 {
				t.Fatalf("seed %d, %s: the back ends found %v", seed, name, words)
			}
		}
	}
}

// These pairs are wide enough to be split and speculated on with the tuning that
// users get, and need no public circuit. All but the last word hold equal numbers.
func TestOneWordBugAtTheDefaultTuning(t *testing.T) {
	if testing.Short() || kernel.Fastest() == kernel.Interpreter {
		t.Skip("this needs vector instructions to be quick")
	}
	for name, m := range map[string]miter.Miter{"sorters": sorters(7, 4), "multipliers": multipliers(14)} {
		for i, number := range []uint64{0, 0xFFFFFFF, 0x5555555, 0x9E3779B} {
			bug := aig.WordOf(number, m.Graph.Inputs())
			p := must(NewProver(testkit.Plant(m, 9*i, bug), Auto))
			if word := search(t, p, Everything()); !slices.Equal(word, bug) {
				t.Errorf("%s, bug %v: got %v", name, bug, word)
			}
			p.Close()
		}
	}
}

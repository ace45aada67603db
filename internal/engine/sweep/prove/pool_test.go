package prove

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/testkit"
)

const plenty = Work(1) << 40

// truth holds each node's value on every word, 64 words to a row.
type truth [][]uint64

func tabulate(g *aig.Graph) truth {
	rows := make(truth, 1<<max(g.Inputs()-6, 0))
	for i := range rows {
		rows[i] = make([]uint64, g.Nodes())
		for bit := range 64 {
			for input, value := range aig.WordOf(uint64(64*i+bit), g.Inputs()) {
				rows[i][1+input] |= uint64(aig.Const(value)) << bit
			}
		}
		g.Simulate(rows[i])
	}
	return rows
}

// possible reports whether all of lits hold on some word.
func (t truth) possible(lits ...aig.Lit) bool {
	return slices.ContainsFunc(t, func(values []uint64) bool {
		all := ^uint64(0)
		for _, l := range lits {
			all &= l.Bits(values)
		}
		return all != 0
	})
}

// differ reports whether a and b differ on some word on which all of given hold.
func (t truth) differ(a, b aig.Lit, given []aig.Lit) bool {
	return t.possible(append(slices.Clone(given), a, b.Not())...) || t.possible(append(slices.Clone(given), a.Not(), b)...)
}

// check fails unless the answer is a true and decided one.
func (t truth) check(tb testing.TB, q Question, answer Answer) {
	tb.Helper()
	want := Equal
	if t.differ(q.A, q.B, q.Given) {
		want = Different
	}
	if answer.Verdict != want {
		tb.Fatalf("%+v: %+v, want verdict %d", q, answer, want)
	}
	breaks := func(given aig.Lit) bool { return t.differ(given, aig.True, answer.Witness) }
	if want == Different && (t.differ(q.A, q.B.Not(), answer.Witness) || slices.ContainsFunc(q.Given, breaks)) {
		tb.Fatalf("%+v: the witness %v shows nothing", q, answer.Witness)
	}
}

// nearTwins returns a random circuit, and questions about nodes that are equal or nearly so.
func nearTwins(random *rand.Rand, inputs int) (*Circuit, []Question) {
	source, roots := testkit.Circuit(random, inputs, 150, 40)
	g := aig.New(inputs)
	left, right := g.Copy(source, g.InputLits(), roots), g.Copy(source, g.InputLits(), roots)
	pick := func() aig.Lit { return aig.Lit(random.IntN(2 * g.Nodes())) }
	questions := make([]Question, len(roots))
	for i := range questions {
		rare := aig.False
		if i%2 == 0 {
			rare = g.AndAll(pick(), pick(), pick(), pick(), pick())
		}
		questions[i] = Question{A: g.Xor(right[i], rare), B: left[i], Budget: plenty}
		if i%3 == 0 {
			questions[i].Given = []aig.Lit{pick(), pick()}
		}
	}
	shared := make([]bool, g.Nodes())
	for n := range shared {
		shared[n] = random.IntN(2) == 0
	}
	return &Circuit{Graph: g, Shared: shared}, questions
}

func TestAnswersAndLemmasAgreeWithBruteForce(t *testing.T) {
	pool, lemmas, means := NewPool(2), 0, map[Means]int{}
	for seed := range 40 {
		circuit, questions := nearTwins(testkit.Random(seed), 6+seed%8)
		truth := tabulate(circuit.Graph)
		pool.Attach(circuit)
		for batch := range slices.Chunk(questions, 7) {
			answers, err := pool.Ask(t.Context(), batch, Allowance{Total: plenty, Search: plenty})
			if err != nil {
				t.Fatal(err)
			}
			for i, answer := range answers {
				truth.check(t, batch[i], answer)
				means[answer.Means]++
			}
		}
		for n := range circuit.Graph.End() {
			for lemma := range circuit.Lemmas.since(0, n) {
				lemmas++
				var denial []aig.Lit
				for _, l := range lemma {
					denial = append(denial, l.Not())
				}
				if truth.possible(denial...) {
					t.Fatalf("seed %d: the lemma %v is false", seed, lemma)
				}
			}
		}
	}
	if lemmas == 0 || means[Cut] == 0 || means[SAT] == 0 {
		t.Errorf("%d lemmas, and answers by means %v", lemmas, means)
	}
}

func TestSkimsAgreeWithBruteForceOnAnyNumberOfWorkers(t *testing.T) {
	for seed := range 10 {
		var first []Answer
		for _, jobs := range []int{1, 5} {
			circuit, questions := nearTwins(testkit.Random(seed), 6+seed)
			questions = slices.DeleteFunc(slices.Repeat(questions, 6), func(q Question) bool { return q.Given != nil })
			pool, truth := NewPool(jobs), tabulate(circuit.Graph)
			pool.Attach(circuit)
			answers := pool.Skim(t.Context(), questions)
			if first != nil {
				if !reflect.DeepEqual(answers, first) {
					t.Fatalf("seed %d: %d workers give other answers than one", seed, jobs)
				}
				break
			}
			first = answers
			for i, answer := range answers {
				truth.check(t, questions[i], answer)
			}
		}
	}
}

func TestSimulationAgreesWithBruteForce(t *testing.T) {
	// One pool sees every circuit, so a remembered shape has many chances to be mistaken for another.
	pool := NewPool(2)
	for seed := range 10 {
		circuit, questions := nearTwins(testkit.Random(seed), 6+seed)
		truth, c := tabulate(circuit.Graph), cut{graph: circuit.Graph}
		questions = slices.DeleteFunc(slices.Concat(questions, questions), func(q Question) bool { return q.Given != nil })
		plans, answers := make([]*exhaustion, len(questions)), make([]Answer, len(questions))
		for i, q := range questions {
			c.whole(q.A, q.B, widestSupport)
			plans[i] = c.plan(q.A, q.B, plenty)
		}
		if err := pool.simulate(t.Context(), plans, answers); err != nil {
			t.Fatal(err)
		}
		for i, answer := range answers {
			truth.check(t, questions[i], answer)
			if i >= len(answers)/2 && answer.Work != 0 {
				t.Fatalf("seed %d: a shape was simulated twice", seed)
			}
		}
	}
}

func TestInheritedLemmasAreTranslatedOrDropped(t *testing.T) {
	var old, inherited Lemmas
	for _, other := range []aig.Lit{2, 4, 6, 8, 10} {
		old.add([]aig.Lit{other, 21}, 1, 0)
	}
	// Node 1 has moved, 2 is gone, 3 is true, 4 is false, and 5 has been merged with 10.
	image := []aig.Lit{1: 7, 3: aig.True, 4: aig.False, 5: 12, 10: 12}
	inherited.Inherit(&old, 10, func(l aig.Lit) (aig.Lit, bool) { return l.Through(image), l.Node() != 2 })
	var got [][]aig.Lit
	for lemma := range inherited.since(0, 6) {
		got = append(got, lemma)
	}
	if want := [][]aig.Lit{{7, 13}, {13}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("inherited %v, want %v", got, want)
	}
}

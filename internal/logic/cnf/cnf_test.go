package cnf_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

// anyMiter pairs arbitrary literals, constants and repeats among them.
func anyMiter(seed int) miter.Miter {
	random := testkit.Random(seed)
	g, _ := testkit.Circuit(random, 5, random.IntN(25), 1)
	pick := func() aig.Lit { return aig.Lit(random.IntN(2 * g.Nodes())) }
	for range 3 {
		g.Append(pick(), pick())
	}
	m := miter.Miter{Graph: g}
	for range random.IntN(3) {
		m.Pairs = append(m.Pairs, miter.Pair{Left: pick(), Right: pick()})
	}
	for range random.IntN(3) {
		m.Constraints = append(m.Constraints, g.Or(pick(), pick()))
	}
	return m
}

func TestModelsAreExactlyTheCounterexamples(t *testing.T) {
	for seed := range 600 {
		m := anyMiter(seed)
		for _, style := range []cnf.Style{cnf.Plain, cnf.Compact} {
			encoding := cnf.Encode(m, style)
			for number := range uint64(32) {
				word := aig.WordOf(number, 5)
				if got, want := testkit.Admits(encoding.Miter, word), len(m.Replay(word)) > 0; got != want {
					t.Fatalf("seed %d, %s, word %s: model is %v, counterexample is %v", seed, style, word, got, want)
				}
				if !testkit.Admits(encoding.Template, word) {
					t.Fatalf("seed %d, %s: the template rules out %s", seed, style, word)
				}
			}
		}
	}
}

func TestCompactGivesAnXorOneVariable(t *testing.T) {
	g := aig.New(8)
	m := miter.Miter{Graph: g, Pairs: []miter.Pair{{Left: g.XorAll(g.InputLits()...)}}}
	if plain, compact := cnf.Encode(m, cnf.Plain).Template, cnf.Encode(m, cnf.Compact).Template; plain.Variables != 8+21 || compact.Variables != 8+7 {
		t.Fatalf("%d plain and %d compact variables", plain.Variables, compact.Variables)
	}
}

func TestClausesOfAPlainFormulaStayClauses(t *testing.T) {
	g := aig.New(4)
	x := g.InputLits()
	m := miter.Miter{Graph: g, Pairs: []miter.Pair{{Left: aig.True}}, Constraints: []aig.Lit{g.OrAll(x[0], x[1].Not(), x[2], x[3]), g.OrAll(x[2], x[3])}}
	got := slices.Collect(cnf.Encode(m, cnf.Compact).Miter.Clauses())
	if !slices.EqualFunc(got, [][]cnf.Lit{{1, -2, 3, 4}, {3, 4}}, slices.Equal) {
		t.Fatal(got)
	}
}

func TestDIMACSRoundTripAndDamage(t *testing.T) {
	formula := cnf.Encode(testkit.Twins(testkit.Random(1), 6, 40, 3), cnf.Compact).Miter
	var text bytes.Buffer
	if err := formula.Write(&text); err != nil {
		t.Fatal(err)
	}
	if !strings.HasPrefix(text.String(), "c lecast format 1\nc inputs: 1 2 3 4 5 6\np cnf ") {
		t.Fatal(text.String()[:60])
	}
	if read, err := cnf.Read(bytes.NewReader(text.Bytes())); err != nil || read.Digest() != formula.Digest() {
		t.Fatalf("the formula changed: %v", err)
	}
	for cut := range text.Len() {
		if _, err := cnf.Read(bytes.NewReader(text.Bytes()[:cut])); err == nil {
			t.Fatalf("a file cut at byte %d was read", cut)
		}
	}
}

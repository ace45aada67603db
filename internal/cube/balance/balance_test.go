package balance_test

import (
	"math"
	"testing"

	"github.com/lecast/lecast/internal/cube/balance"
	"github.com/lecast/lecast/internal/logic/aig"
)

func TestWordsAreThePapers(t *testing.T) {
	if a, b := balance.Words(0.05, 0.01), balance.Words(0.01, 0.01); a != 8478 || b != 211933 {
		t.Fatal(a, b)
	}
}

func TestEstimatesAndSignatures(t *testing.T) {
	g := aig.New(3)
	a, b, c := g.Input(0), g.Input(1), g.Input(2)
	and := g.And(a, b)
	twin, opposite := g.Append(and, a), g.Append(and.Not(), aig.True)
	three, always := g.And(and, c), g.Append(aig.True, aig.True)
	const words = 8478
	e, err := balance.Measure(t.Context(), g, words, 1)
	if err != nil {
		t.Fatal(err)
	}
	for l, want := range map[aig.Lit]float64{and: 0.25, opposite: 0.75, three: 0.125} {
		if got := float64(e[l.Node()].Ones) / words; math.Abs(got-want) > 0.02 {
			t.Errorf("node %d: %g, want %g", l.Node(), got, want)
		}
	}
	if got := e[always.Node()]; got.Ones != words || got.Signature != 0 {
		t.Errorf("a constant 1 gave %+v", got)
	}
	if s := e[and.Node()].Signature; s != e[twin.Node()].Signature || s != e[opposite.Node()].Signature || s == e[three.Node()].Signature {
		t.Error("signatures do not follow equality up to complement")
	}
}

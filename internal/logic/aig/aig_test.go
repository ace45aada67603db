package aig_test

import (
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/testkit"
)

func TestConnectives(t *testing.T) {
	g := aig.New(3)
	operands := []aig.Lit{aig.False, aig.True, g.Input(0), g.Input(0).Not(), g.Input(1), g.Input(2).Not()}
	for i := range 6 * 6 * 6 {
		a, b, c := operands[i%6], operands[i/6%6], operands[i/36]
		roots := []aig.Lit{a, b, c, g.And(a, b), g.Or(a, b), g.XorAll(a, b, c), g.Mux(a, b, c)}
		for number := range uint64(8) {
			v := g.Evaluate(aig.WordOf(number, 3), roots...)
			want := []bool{v[0] && v[1], v[0] || v[1], v[0] != v[1] != v[2], v[0] && v[1] || !v[0] && v[2]}
			if !slices.Equal(v[3:], want) {
				t.Fatalf("literals %d %d %d on word %d: %v, want %v", a, b, c, number, v[3:], want)
			}
		}
	}
}

func TestHashingFindsAppendedGatesAndLeavesClonesApart(t *testing.T) {
	source, roots := testkit.Circuit(testkit.Random(1), 8, 2000, 4)
	g := aig.New(8)
	copied := g.Copy(source, g.InputLits(), roots)
	gates, clone := g.Gates(), g.Clone()
	if imported := g.Import(source, g.InputLits(), roots); !slices.Equal(imported, copied) || g.Gates() != gates {
		t.Fatalf("importing the same cones again added %d gates", g.Gates()-gates)
	}
	own := g.Append(g.Input(0), g.Input(1))
	clone.Append(g.Input(2), g.Input(3))
	if g.Gate(own.Node()).A != g.Input(0) {
		t.Fatal("a clone's gate overwrote the original's")
	}
}

func TestSimulationAgreesWithEvaluation(t *testing.T) {
	const inputs = 8
	g, roots := testkit.Circuit(testkit.Random(2), inputs, 200, 20)
	values := make([]uint64, g.Nodes())
	for number := range uint64(1 << inputs) {
		g.SimulateBlock(values, number/64)
		for i, want := range g.Evaluate(aig.WordOf(number, inputs), roots...) {
			if got := roots[i].Bits(values)>>(number%64)&1 != 0; got != want {
				t.Fatalf("root %d on word %d: %v, want %v", i, number, got, want)
			}
		}
	}
}

func TestRecognisedChoicesEqualTheirGates(t *testing.T) {
	g, _ := testkit.Circuit(testkit.Random(3), 6, 300, 1)
	values, found := make([]uint64, g.Nodes()), 0
	g.SimulateBlock(values, 0)
	for n := g.FirstGate(); n < g.End(); n++ {
		if c, ok := g.AsChoice(n); ok {
			found++
			if cond := c.Cond.Bits(values); cond&c.Then.Bits(values)|^cond&c.Else.Bits(values) != values[n] {
				t.Fatalf("gate %d is not %+v", n, c)
			}
		}
	}
	if found < 100 {
		t.Fatalf("found only %d of about 150 multiplexers and XORs", found)
	}
}

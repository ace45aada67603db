package lut

import (
	"math/rand/v2"
	"testing"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/testkit"
)

// checkEveryWord compares the alarms and every gate with the source on all words.
func checkEveryWord(t *testing.T, n *Network, g *aig.Graph, alarms []aig.Lit) {
	t.Helper()
	got, want := make([]uint64, len(n.Gates)), make([]uint64, g.Nodes())
	copy(want[1:], allWords())
	for first := uint64(0); first < 1<<g.Inputs(); first += 64 {
		for input := testInputs; input < g.Inputs(); input++ {
			want[1+input] = -(first >> input & 1)
		}
		copy(got, want[:g.FirstGate()])
		g.Simulate(want)
		var alarmed uint64
		for _, alarm := range alarms {
			alarmed |= alarm.Bits(want)
		}
		if n.Simulate(got) != alarmed {
			t.Fatalf("the alarms differ on a word from %d on", first)
		}
		for node, gate := range n.Gates {
			if gate.Origin != aig.False && gate.Origin.Bits(want) != got[node] {
				t.Fatalf("node %d differs on a word from %d on", node, first)
			}
		}
	}
}

func rewrite(n *Network, random *rand.Rand) *Network {
	n = Map(Refactor(n, false), 1)
	for range 2 {
		n = Map(Refactor(Resubstitute(n, random), true), 1)
	}
	return n
}

func TestRewritingKeepsEveryNode(t *testing.T) {
	trials := 150
	if testing.Short() {
		trials = 20
	}
	for seed := range trials {
		random := testkit.Random(seed)
		g, alarms := testkit.Circuit(random, testInputs+random.IntN(7), 10+random.IntN(100), 1+random.IntN(6))
		checkEveryWord(t, rewrite(FromGraph(g, alarms), random), g, alarms)
	}
}

// No sample word reaches the minterm, so only the proofs keep it.
func TestRewritingKeepsWhatSamplesMiss(t *testing.T) {
	for seed := range 8 {
		random := testkit.Random(seed)
		g, outputs := testkit.Circuit(random, 18, 30, 1)
		broken := g.Xor(outputs[0], testkit.Minterm(g, aig.WordOf(random.Uint64(), 18)))
		alarms := []aig.Lit{g.Xor(outputs[0], broken)}
		checkEveryWord(t, rewrite(FromGraph(g, alarms), random), g, alarms)
	}
}

func TestDischargeKeepsAnAlarmOnEveryAlarmedWord(t *testing.T) {
	dropped := 0
	for seed := range 300 {
		random := testkit.Random(seed)
		g, signals := testkit.Circuit(random, testInputs+random.IntN(4), 60, 60)
		pick := func() aig.Lit { return signals[random.IntN(len(signals))].NotIf(random.IntN(2) == 0) }
		var alarms []aig.Lit
		for range 1 + random.IntN(12) {
			alarms = append(alarms, g.AndAll(pick(), pick(), pick(), pick()))
		}
		before := Map(FromGraph(g, alarms), 1)
		after := Discharge(before)
		checkEveryWord(t, after, g, alarms)
		dropped += len(before.Alarms) - len(after.Alarms)
	}
	if dropped < 100 {
		t.Errorf("only %d alarms were dropped", dropped)
	}
}

func TestRefactorFindsTheComparatorChain(t *testing.T) {
	const bits = 4
	g, less := aig.New(2*bits), aig.False
	for i := range bits {
		term := g.And(g.Input(i).Not(), g.Input(bits+i))
		for j := i + 1; j < bits; j++ {
			term = g.And(term, g.Xor(g.Input(j), g.Input(bits+j)).Not())
		}
		less = g.Or(less, term)
	}
	alarms := []aig.Lit{less}
	n := Map(Refactor(Map(FromGraph(g, alarms), 1), false), 1)
	if checkEveryWord(t, n, g, alarms); n.Size() != bits {
		t.Errorf("got %d gates", n.Size())
	}
}

func TestResubstituteReusesANeighbour(t *testing.T) {
	g := aig.New(testInputs)
	x := g.InputLits()
	some := g.AndAll(x[:5]...)
	all := g.And(g.And(g.And(x[5], x[0]), g.And(x[1], x[3])), g.And(x[2], x[4]))
	alarms := []aig.Lit{some, all.Not()}
	n := Resubstitute(Map(FromGraph(g, alarms), 1), testkit.Random(1))
	if checkEveryWord(t, n, g, alarms); Map(n, 1).Size() > 4 {
		t.Errorf("got %d gates", Map(n, 1).Size())
	}
}

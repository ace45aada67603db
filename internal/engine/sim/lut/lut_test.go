package lut

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/testkit"
)

const testInputs = 6

// allWords gives each input its column of the truth table.
func allWords() []uint64 {
	columns := make([]uint64, testInputs)
	for number := range uint64(64) {
		for i := range columns {
			columns[i] |= number >> i & 1 << number
		}
	}
	return columns
}

func alarmTable(n *Network) uint64 {
	values := make([]uint64, len(n.Gates))
	copy(values[1:], allWords())
	return n.Simulate(values)
}

func sourceTable(g *aig.Graph, alarms []aig.Lit) (table uint64) {
	for number := range uint64(64) {
		if slices.Contains(g.Evaluate(aig.WordOf(number, testInputs), alarms...), true) {
			table |= 1 << number
		}
	}
	return table
}

func eachCircuit(count int, test func(*rand.Rand, *aig.Graph, []aig.Lit)) {
	for seed := range count {
		random := testkit.Random(seed)
		g, alarms := testkit.Circuit(random, testInputs, 3+random.IntN(80), 1+random.IntN(3))
		test(random, g, alarms)
	}
}

func TestFormKeepsTheFunction(t *testing.T) {
	values := []uint64{0, uint64(A), uint64(B), uint64(C)}
	for table := range 256 {
		for choice := range aig.Lit(512) {
			a, b, c := choice&7, choice>>3&7, choice>>6
			var want Table
			for row := range 8 {
				index := a.Bits(values)>>row&1 | b.Bits(values)>>row&1<<1 | c.Bits(values)>>row&1<<2
				want |= Table(table) >> index & 1 << row
			}
			gate, inverted := Form(Table(table), a, b, c)
			got := Table(gate.Table.Eval(values[gate.In[0]], values[gate.In[1]], values[gate.In[2]])).NotIf(inverted)
			if got != want || gate.Table&1 != 0 || !slices.IsSorted(gate.Fanins()) {
				t.Fatalf("%08b of %d %d %d became %+v", table, a, b, c, gate)
			}
		}
	}
}

func TestMapKeepsTheAlarms(t *testing.T) {
	eachCircuit(500, func(_ *rand.Rand, g *aig.Graph, alarms []aig.Lit) {
		plain := FromGraph(g, alarms)
		mapped := Map(plain, 2)
		if want := sourceTable(g, alarms); alarmTable(plain) != want || alarmTable(mapped) != want {
			t.Fatalf("want %x, got %x and %x", want, alarmTable(plain), alarmTable(mapped))
		}
		if err := mapped.Check(g, alarms, allWords()); err != nil || mapped.Size() > plain.Size() {
			t.Fatalf("%d gates became %d, error %v", plain.Size(), mapped.Size(), err)
		}
	})
}

func TestMapFindsTheFullAdder(t *testing.T) {
	g := aig.New(3)
	a, b, c := g.Input(0), g.Input(1), g.Input(2)
	half := g.Xor(a, b)
	if n := Map(FromGraph(g, []aig.Lit{g.Xor(half, c), g.Or(g.And(a, b), g.And(half, c))}), 1); n.Size() != 2 {
		t.Errorf("got %d gates", n.Size())
	}
}

func TestNoGuessHidesAnAlarm(t *testing.T) {
	eachCircuit(3000, func(random *rand.Rand, g *aig.Graph, alarms []aig.Lit) {
		n := Map(FromGraph(g, alarms), 1)
		guess, inside := n.Identity(), ^uint64(0)
		for i, column := range allWords() {
			if random.IntN(4) == 0 {
				guess[1+i] = aig.Lit(random.IntN(2))
				inside &= column ^ (uint64(guess[1+i]) - 1)
			}
		}
		for node := n.FirstGate(); node < n.End(); node++ {
			if guess[node] = node.Lit(); random.IntN(6) == 0 {
				guess[node] = aig.Lit(random.IntN(2) * random.IntN(int(node.Lit())))
			}
		}
		if missed := sourceTable(g, alarms) & inside &^ alarmTable(Specialise(n, guess)); missed != 0 {
			t.Fatalf("guess %v hides words %x", guess, missed)
		}
	})
}

func TestTrueGuessesRaiseNoFalseAlarm(t *testing.T) {
	eachCircuit(500, func(_ *rand.Rand, g *aig.Graph, alarms []aig.Lit) {
		n := Map(FromGraph(g, alarms), 1)
		values := make([]uint64, len(n.Gates))
		copy(values[2:], allWords()[1:])
		n.Simulate(values)
		guess := make([]aig.Lit, len(n.Gates))
		for node, value := range values {
			for guess[node].Bits(values) != value {
				guess[node]++
			}
		}
		even := ^allWords()[0]
		if want, got := sourceTable(g, alarms)&even, alarmTable(Specialise(n, guess))&even; got != want {
			t.Fatalf("want %x, got %x", want, got)
		}
	})
}

func TestCheckSeesDamageBehindAQuietAlarm(t *testing.T) {
	g := aig.New(testInputs)
	parity := g.XorAll(g.InputLits()[1:]...)
	alarms := []aig.Lit{g.And(g.And(parity, g.Input(0)), g.Input(0).Not())}
	n := FromGraph(g, alarms)
	if err := n.Check(g, alarms, allWords()); err != nil {
		t.Fatal(err)
	}
	n.Gates[n.FirstGate()].Table = A | B
	if alarmTable(n) != 0 || n.Check(g, alarms, allWords()) == nil {
		t.Error("the damage should raise no alarm, and still be caught")
	}
	if New(testInputs, 0, nil).Check(g, []aig.Lit{parity}, allWords()) == nil {
		t.Error("a dropped alarm passed")
	}
}

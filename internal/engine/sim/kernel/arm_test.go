package kernel

import (
	"testing"

	"github.com/lecast/lecast/internal/design"
	"github.com/lecast/lecast/internal/engine/sim/lut"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/testkit"
)

// The count is the same on every machine, so this needs no ARM processor. All inputs are in one
// loop, so that every gate counts once, and the two-input gates are charged to the others.
func TestNEONInstructionsForEachGate(t *testing.T) {
	named, _, err := design.Load(t.Context(), design.Request{
		Left: testkit.Corpus(t, "sort-fraig/BubbleSort_7_4.aig"), Right: testkit.Corpus(t, "sort-fraig/PancakeSort_7_4.aig"), Ports: "auto",
	})
	if err != nil {
		t.Fatal(err)
	}
	var alarms []aig.Lit
	for _, pair := range named.Pairs {
		alarms = append(alarms, named.Graph.Xor(pair.Left, pair.Right))
	}
	n := lut.Map(lut.Refactor(lut.Map(lut.FromGraph(named.Graph, alarms), 2), false), 1)
	shape := Shape{testkit.Random(0).Perm(n.Inputs)}
	laid := gather(n, schedule(n, shape))
	code, err := emitARM(nil, allocate(lower(laid, NEON), shape, NEON, NEON.registers()), untapped)
	if err != nil {
		t.Fatal(err)
	}
	wide := 0
	for _, gate := range laid.Gates {
		if gate.Arity == 3 {
			wide++
		}
	}
	instructions := len(code) / armBytes
	t.Logf("%d instructions for %d gates, %d of them with three inputs: %.2f for each of those", instructions, laid.Size(), wide, float64(instructions)/float64(wide))
	if instructions > 4*wide {
		t.Error("that is over 4")
	}
}

// Each value is read again once all the others are made, so the frame outgrows what the base registers reach.
func TestHugeFrame(t *testing.T) {
	eachTarget(t, func(t *testing.T, w *Workspace, target Target) {
		const inputs, values = 12, 12 * armWindowSlots
		n, random := lut.New(inputs, 2*values, nil), testkit.Random(7)
		last := n.Append(lut.Gate{In: [3]aig.Node{1, 2}, Table: lut.A ^ lut.B, Arity: 2})
		for range values {
			last = n.Append(lut.Gate{In: [3]aig.Node{aig.Node(1 + random.IntN(inputs)), last}, Table: lut.A ^ lut.B, Arity: 2})
		}
		for node := last - 1; node >= n.FirstGate(); node-- {
			last = n.Append(lut.Gate{In: [3]aig.Node{node, last}, Table: lut.A ^ lut.B, Arity: 2})
		}
		n.Alarms = []aig.Lit{last.Lit()}
		// Compiling checks each value against the network.
		if k := compile(t, w, n, Shape{random.Perm(inputs)}, target); k.places < values-target.registers() {
			t.Errorf("the frame has only %d slots", k.places)
		}
	})
}

package diagnosis

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// justify lists some inputs whose values in a word are enough to give the roots theirs.
func justify(g *aig.Graph, word aig.Word, roots []aig.Lit) (inputs []int) {
	values, isNeeded := make([]uint64, g.Nodes()), make([]bool, g.Nodes())
	for i, bit := range word {
		values[1+i] = -uint64(aig.Const(bit))
	}
	g.Simulate(values)
	// costs guesses how many inputs each node's value takes, so that a 0 is put down to the cheaper fan-in.
	costs := slices.Repeat([]float32{1}, g.Nodes())
	costs[0] = 0
	reasons := func(n aig.Node) (a, b aig.Node) {
		gate := g.Gate(n)
		a, b = gate.A.Node(), gate.B.Node()
		switch {
		case values[n] != 0:
			return a, b
		case gate.A.Bits(values) != 0 || gate.B.Bits(values) == 0 && !isNeeded[a] && (isNeeded[b] || costs[b] < costs[a]):
			return b, 0
		}
		return a, 0
	}
	for n := g.FirstGate(); n < g.End(); n++ {
		a, b := reasons(n)
		costs[n] = min(costs[a]+costs[b], float32(g.Inputs()))
	}
	for _, root := range roots {
		isNeeded[root.Node()] = true
	}
	for n := g.End() - 1; g.IsGate(n); n-- {
		if isNeeded[n] {
			a, b := reasons(n)
			isNeeded[a], isNeeded[b] = true, true
		}
	}
	for i := range word {
		if isNeeded[1+i] {
			inputs = append(inputs, i)
		}
	}
	return inputs
}

// matters marks inputs whose values in a word make those of some outputs that differ on it do so, whatever the others are.
func matters(ctx context.Context, m miter.Miter, word aig.Word, outputs []int) []bool {
	var roots []aig.Lit
	for _, d := range m.Replay(word) {
		if _, has := slices.BinarySearch(outputs, d.Output); has {
			roots = append(roots, m.Pairs[d.Output].Left.NotIf(!d.Left), m.Pairs[d.Output].Right.NotIf(!d.Right))
		}
	}
	roots = append(roots, m.Constraints...)
	marks := make([]bool, len(word))
	for _, i := range pare(ctx, m.Graph, word, roots, justify(m.Graph, word, roots)) {
		marks[i] = true
	}
	return marks
}

// pare drops each input without which the others still make all the roots hold, as far as a small budget can show.
func pare(ctx context.Context, source *aig.Graph, word aig.Word, roots []aig.Lit, inputs []int) []int {
	const visits, ticks = 1 << 19, 1 << 18
	if len(inputs)*source.GatesIn(source.Cone(roots...)) > visits {
		return inputs
	}
	g := aig.New(source.Inputs())
	broken := g.AndAll(g.Import(source, g.InputLits(), roots)...).Not()
	prover, random, values := sat.NewProver(g), rand.New(rand.NewPCG(1, 0)), make([]uint64, g.Nodes())
	for n := aig.Node(1); n < g.FirstGate(); n++ {
		values[n] = random.Uint64()
	}
	for at := len(inputs) - 1; at >= 0 && prover.Ticks() < ticks; at-- {
		others, goals := slices.Delete(slices.Clone(inputs), at, at+1), []aig.Lit(nil)
		values[1+inputs[at]] = random.Uint64()
		for _, i := range others {
			goals, values[1+i] = append(goals, g.Input(i).NotIf(!word[i])), -uint64(aig.Const(word[i]))
		}
		// Random words show most inputs to matter, for far less than the solver would take.
		if g.Simulate(values); broken.Bits(values) == 0 && prover.Solve(ctx, ticks, append(goals, broken)...) == sat.Unsat {
			inputs = others
		}
	}
	return inputs
}

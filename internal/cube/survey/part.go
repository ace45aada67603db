package survey

import (
	"bytes"
	"context"
	"math"
	"slices"
	"time"

	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/digest"
)

// part is the miter of one group, with only the inputs that it reads, the best to fix first.
type part struct {
	miter.Miter
	// positions has each input's among those of the whole miter, which has so many.
	positions []int
	inputs    int
	sum       digest.Sum
}

func newPart(whole miter.Miter, pairs []int) part {
	m := miter.Miter{Graph: whole.Graph, Constraints: whole.Constraints}
	for _, i := range pairs {
		m.Pairs = append(m.Pairs, whole.Pairs[i])
	}
	support := m.Graph.Support(m.Roots()...)
	m = m.Over(support)
	order := sim.SplitOrder(m)
	p := part{Miter: m.Over(order), inputs: whole.Graph.Inputs()}
	for _, i := range order {
		p.positions = append(p.positions, support[i])
	}
	p.sum = p.Digest()
	return p
}

// cofactor fixes the first inputs, and leaves out the pairs that this settles. If none is left, no word with those bits is a counterexample.
func (p part) cofactor(bits string) miter.Miter {
	g := aig.New(p.Graph.Inputs() - len(bits))
	var image []aig.Lit
	for _, bit := range bits {
		image = append(image, aig.Const(bit == '1'))
	}
	m := p.WithRoots(g, g.Import(p.Graph, append(image, g.InputLits()...), p.Roots()))
	isVoid := slices.Contains(m.Constraints, aig.False)
	m.Pairs = slices.DeleteFunc(m.Pairs, func(pair miter.Pair) bool { return isVoid || pair.Left == pair.Right })
	m.Constraints = slices.DeleteFunc(m.Constraints, func(l aig.Lit) bool { return l == aig.True })
	return m.Trimmed()
}

// solve decides a cofactor. Its counterexample is a word of the part.
func (p part) solve(ctx context.Context, choice solver.Choice, memory int64, bits string) solver.Answer {
	start := time.Now()
	problem := solver.Problem{Miter: p.cofactor(bits), Limits: solver.Limits{Memory: memory}}
	answer := solver.Answer{Status: solver.Unsat, Cost: solver.Timed(0)}
	zeros := make(aig.Word, problem.Miter.Graph.Inputs())
	if len(problem.Miter.Replay(zeros)) > 0 {
		answer.Status, answer.Word = solver.Sat, zeros
	} else if len(problem.Miter.Pairs) > 0 && len(zeros) > 0 {
		if choice.Engine.Traits().Reads == solver.Clauses {
			problem.Formula = cnf.Encode(problem.Miter, cnf.Compact).Miter
		}
		s, err := choice.Open(problem)
		if err != nil {
			return answer.Failed(solver.CannotStart, "%v", err)
		}
		defer s.Close()
		preparing := time.Since(start)
		answer = s.Solve(ctx, solver.Cube{Words: sim.Everything()})
		start = time.Now().Add(-preparing)
	}
	if answer.Cost.Seconds += time.Since(start).Seconds(); answer.Status == solver.Sat {
		fixed, _ := aig.ParseWord(bits) // they are draw's
		answer.Word = append(fixed, answer.Word...)
	}
	return answer
}

// widen turns a word of the part into one of the whole miter.
func (p part) widen(word string) string {
	whole := bytes.Repeat([]byte("0"), p.inputs)
	for i, position := range p.positions[:min(len(word), len(p.positions))] {
		whole[position] = word[i]
	}
	return string(whole)
}

// heaviest returns, of up to 64 sets of bits of one length, that which leaves the most inputs that still matter.
func (p part) heaviest(candidates []string) string {
	g := p.Graph
	// zero has, by literal, the lanes in which the fixed inputs make it 0.
	zero := make([]uint64, 2*g.Nodes())
	zero[aig.False] = math.MaxUint64
	for lane, bits := range candidates {
		for i, bit := range bits {
			zero[g.Input(i).NotIf(bit == '1')] |= 1 << lane
		}
	}
	for n := g.FirstGate(); n < g.End(); n++ {
		a, b := g.Gate(n).A, g.Gate(n).B
		zero[n.Lit()], zero[n.Lit().Not()] = zero[a]|zero[b], zero[a.Not()]&zero[b.Not()]
	}
	live := make([]uint64, g.Nodes())
	for _, root := range p.Roots() {
		live[root.Node()] = math.MaxUint64
	}
	widths := make([]int, len(candidates))
	for n := g.End() - 1; n > 0; n-- {
		lanes := live[n] &^ (zero[n.Lit()] | zero[n.Lit().Not()])
		if g.IsGate(n) {
			live[g.Gate(n).A.Node()] |= lanes
			live[g.Gate(n).B.Node()] |= lanes
			continue
		}
		for lane := range widths {
			widths[lane] += int(lanes >> lane & 1)
		}
	}
	return candidates[slices.Index(widths, slices.Max(widths))]
}

package sweep

import (
	"context"

	"github.com/lecast/lecast/internal/engine/sweep/prove"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Between two versions of one design, nearly every proof that is needed is easy. The hard questions are
// about redundancies that both versions have, or about nodes that differ on very few words. So the
// first pass is frugal: it has small budgets, and is done again in earnest only if that falls short.

const (
	// frugalShift divides a small budget by a power of two.
	frugalShift = 5
	// frugalStretch is how many times the hardest proof so far a small budget grows to.
	frugalStretch = 2
	// mostMisses is how far failures may outrun merges in a frugal pass.
	mostMisses = 16
	// Its failures may cost mostSpare, and gateSpare for each gate.
	mostSpare, gateSpare = 2e8, 1000
	// fewOutputs is how many open ones a frugal pass compares in earnest at its end.
	fewOutputs = 8
	// A frugal pass stands if what it leaves open has at most this share of the gates.
	frugalShare = 0.6
)

// frugality says whether a round's pass is frugal, and how that is going.
type frugality struct {
	isFrugal bool
	// misses counts the strays that those above may need, less one for each merge since.
	misses int
	// hasMissed says that the frugal pass has broken off.
	hasMissed bool
	// proved is by old gate, in the pass after a frugal one.
	proved []finding
}

// finding says what a gate has been shown to equal. Its means is 0 if nothing.
type finding struct {
	equal aig.Lit
	means prove.Means
}

// noteMiss breaks a frugal pass off once failures come thick, or one on top of another.
func (f *frugality) noteMiss(trouble uint8) {
	f.misses++
	f.hasMissed = f.hasMissed || f.isFrugal && (trouble == mostTrouble || f.misses == mostMisses)
}

// economise lowers the budget of a question in a frugal pass, and of one about two nodes that both circuits have.
func (r *round) economise(q prove.Question) prove.Question {
	if small := max(r.account.budget>>frugalShift, frugalStretch*r.account.hardest); small < q.Budget {
		if r.isFrugal || r.sides[q.A.Node()]&r.sides[q.B.Node()] == bothSides {
			q.Budget, q.Stretch, q.Spare = small, 0, true
		}
	}
	return q
}

// unjoined returns the open pairs whose roots the round has not made one.
func (r *round) unjoined() (pairs []miter.Pair) {
	for i, pair := range r.Pairs {
		if r.outcomes[i].Standing == miter.Open && r.current(pair.Left) != r.current(pair.Right) {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

// compareOutputs gives full budgets to the last few outputs of a whole frugal pass, past the strays below them.
func (r *round) compareOutputs(ctx context.Context) error {
	if r.hasMissed || len(r.Constraints) > 0 {
		return nil
	}
	open := r.unjoined()
	if len(open) > fewOutputs {
		return nil
	}
	var questions []prove.Question
	for _, pair := range open {
		questions = append(questions, r.account.question(r.current(pair.Left), r.current(pair.Right), 0))
	}
	answers, err := r.ask(ctx, questions)
	var refutations []prove.Answer
	for i, answer := range answers {
		if a, b := r.current(open[i].Left), r.current(open[i].Right); answer.Verdict == prove.Equal && a != b {
			r.merge(max(open[i].Left, open[i].Right).Node(), max(a, b), min(a, b), answer.Means)
		} else if r.refutes(answer) {
			refutations = append(refutations, answer)
		}
	}
	r.refute(ctx, refutations)
	return err
}

// fallsShort reports whether a frugal pass has left too much to strays.
func (r *round) fallsShort() bool {
	if r.hasMissed || len(r.strays) == 0 {
		return r.hasMissed
	}
	var roots []aig.Lit
	for _, pair := range r.unjoined() {
		roots = append(roots, r.current(pair.Left), r.current(pair.Right))
	}
	g := r.circuit.Graph
	return float64(g.GatesIn(g.Cone(roots...))) > frugalShare*float64(r.gates())
}

// inEarnest returns the round that follows a frugal one, which has built the old gates before rest. It starts from the
// same graph, since merges blur the words that algebra needs. It has the proofs, the lemmas, and the credit that it would have had alone.
func (r *round) inEarnest(rest aig.Node) *round {
	proved := make([]finding, len(r.means))
	for _, n := range r.classes.followers {
		if leader := r.classes.leaders[n]; n < rest && r.current(n.Lit()) == r.current(leader) {
			proved[n] = finding{leader, max(r.means[n], prove.Cut)}
		}
	}
	r.lemmas = &prove.Lemmas{}
	for n := range r.circuit.Graph.End() {
		r.lemmas.Inherit(&r.circuit.Lemmas, n, func(l aig.Lit) (aig.Lit, bool) { return l.Through(r.origins), true })
	}
	r.counts.Work += int64(r.account.refundSpare())
	next := newRound(r.engine, aig.Node(len(r.means)))
	next.proved, next.equals = proved, r.equals
	return next
}

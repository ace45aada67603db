package sweep

import (
	"context"

	"github.com/lecast/lecast/internal/engine/sweep/prove"
	"github.com/lecast/lecast/internal/logic/aig"
)

const (
	// batchSize is the most questions with full budgets between two refinements of the classes.
	batchSize = 32
	// A wave with this many candidates is skimmed first.
	leastSkim = 2 * batchSize
	// A skim takes a question for every so many nodes, so that simulating its witnesses costs less than finding them.
	nodesPerQuestion = 256
	// Each undecided candidate on a path into a node divides its budget by
	// 2^troubleShift, up to mostTrouble times.
	troubleShift = 2
	mostTrouble  = 4
)

// batch is some old gates, and the question about each and its leader.
type batch struct {
	nodes     []aig.Node
	questions []prove.Question
}

// take makes a batch of up to size questions from the first candidates, and returns the others.
func (r *round) take(candidates []aig.Node, size int) (taken batch, rest []aig.Node) {
	for ; len(candidates) > 0 && len(taken.nodes) < size; candidates = candidates[1:] {
		n := candidates[0]
		switch a, b := r.current(n.Lit()), r.current(r.classes.leaders[n]); {
		case a == b:
		case r.proved != nil && r.proved[n].means != 0 && r.proved[n].equal == r.classes.leaders[n]:
			r.merge(n, a, b, r.proved[n].means)
		case r.equals != nil && r.equals[n] == r.classes.leaders[n]:
			r.book(prove.Answer{Verdict: prove.Equal, Means: prove.Ranges}, false)
			r.merge(n, a, b, prove.Ranges)
		default:
			taken.nodes, taken.questions = append(taken.nodes, n), append(taken.questions, r.question(a, b))
		}
	}
	return taken, candidates
}

func (r *round) question(a, b aig.Lit) prove.Question {
	trouble := min(max(r.trouble[a.Node()], r.trouble[b.Node()]), mostTrouble)
	if r.isFrugal {
		trouble = 0
	}
	return r.economise(r.account.question(a, b, troubleShift*trouble))
}

// refutes reports whether an answer has a witness to simulate. Truth tables
// go on when the credit is spent, but simulating their witnesses cannot.
func (r *round) refutes(answer prove.Answer) bool {
	return answer.Verdict == prove.Different && (answer.Means != prove.Cut || r.account.allowance() > 0)
}

// settle merges what a batch's answers prove, and splits the classes by what they refute.
// It returns the candidates to ask about again, since they are postponed or may have found new leaders, and the undecided ones.
func (r *round) settle(ctx context.Context, b batch, answers []prove.Answer) (again, undecided []aig.Node) {
	var refutations []prove.Answer
	for i, answer := range answers {
		switch {
		case answer.Verdict == prove.Equal:
			r.merge(b.nodes[i], b.questions[i].A, b.questions[i].B, answer.Means)
		case r.refutes(answer):
			refutations, again = append(refutations, answer), append(again, b.nodes[i])
		case answer.Verdict == prove.Postponed:
			again = append(again, b.nodes[i])
		default:
			undecided = append(undecided, b.nodes[i])
		}
	}
	r.refute(ctx, refutations)
	return again, undecided
}

// skim settles the easy ones among the candidates of a wave that ends at an old gate, on all cores, and returns the others.
func (r *round) skim(ctx context.Context, candidates []aig.Node, end aig.Node) (hard []aig.Node) {
	size := max(r.Graph.Nodes()/nodesPerQuestion, 2*leastSkim)
	for len(candidates) >= leastSkim && !r.stopped(ctx) {
		if r.takeStock(end, len(hard)+len(candidates)); r.account.allowance() <= 0 {
			break
		}
		var b batch
		b, candidates = r.take(candidates, size)
		answers := r.pool.Skim(ctx, b.questions)
		for _, answer := range answers {
			if answer.Verdict == prove.Undecided {
				r.account.bookSpare(answer.Work)
			} else {
				r.book(answer, false)
			}
		}
		again, undecided := r.settle(ctx, b, answers)
		if candidates, hard = append(candidates, again...), append(hard, undecided...); 2*len(undecided) > len(answers) {
			break
		}
	}
	return append(hard, candidates...)
}

// decide asks about a batch of the candidates. It returns the others, and those of the batch that are to be asked about again.
func (r *round) decide(ctx context.Context, candidates []aig.Node) ([]aig.Node, error) {
	b, candidates := r.take(candidates, batchSize)
	answers, err := r.ask(ctx, b.questions)
	again, undecided := r.settle(ctx, b, answers)
	if candidates = append(candidates, again...); err != nil || len(undecided) == 0 {
		return candidates, err
	}

	b = r.pairTwins(undecided)
	answers, err = r.ask(ctx, b.questions)
	again, undecided = r.settle(ctx, b, answers)
	for i, answer := range answers {
		if twin := b.questions[i].B.Node(); answer.Verdict == prove.Equal {
			r.trouble[twin] = max(r.trouble[twin], 1) - 1
		}
	}
	for _, n := range undecided {
		r.strand(n)
	}
	return append(candidates, again...), err
}

// merge puts b in the place of a, which was built for old gate n.
func (r *round) merge(n aig.Node, a, b aig.Lit, means prove.Means) {
	r.merged[a.Node()], r.circuit.Shared[b.Node()] = b.NotIf(a.Inverted()), true
	r.sides[b.Node()] |= r.sides[a.Node()]
	r.means[n], r.misses = max(r.means[n], means), max(r.misses-1, 0)
}

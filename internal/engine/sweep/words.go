package sweep

import (
	"context"
	"slices"

	"github.com/lecast/lecast/internal/engine/algebra"
	"github.com/lecast/lecast/internal/engine/sweep/prove"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Algebra wants whole words, whose low bits the sweep would merge away. So it is tried on the
// graph that a round starts from: when hard questions pile up, and when outputs are left open.
const (
	// A try may take algebraBudget, and algebraGateBudget for each of the first so many gates. In a larger
	// graph, a proof that succeeds is one pass over the gates, and each further one gets largeGateBudget.
	algebraBudget, algebraGateBudget = 2e8, 3e4
	firstGates, largeGateBudget      = 25_000, 5e3
	// While the sweep may yet close the miter in small steps, a try gets modestBudget, or else half of what failed questions have cost.
	modestBudget = 5e7
	// algebraLook is about what it costs, for each gate, to find that there is nothing to do.
	algebraLook = 400
	// mostFailures bounds the tries that prove nothing in their full budget.
	mostFailures = 3
)

type algebraState struct {
	buses    [][]int
	seed     uint64
	failures int
	// The last try came in this round, with so many gates built and merges made. Rounds count from 1.
	round, merged int
	built         aig.Node
	// wanting is the budget of the last try if it was modest and may have fallen short, and otherwise 0.
	wanting prove.Work
	// isAwaited says that a long simulation is postponed until the first try.
	isAwaited bool
	// isLast says that the sweep goes on only for the sake of a full try.
	isLast bool
	// hasMerged says that the last round has ended with words proved.
	hasMerged bool
}

// algebraBudgets returns that of a try now, and the most that one can get.
func (e *engine) algebraBudgets() (now, full prove.Work) {
	a := &e.account
	first, further := float64(min(e.Graph.Gates(), firstGates)), float64(max(e.Graph.Gates()-firstGates, 0))
	full = min(a.scaled(algebraBudget+algebraGateBudget*first+largeGateBudget*further), a.scaled(baseCredit/2)+a.ceiling/fruitlessParts)
	if modest := max(a.scaled(modestBudget), a.waste/2); toilGrowth*modest < full && a.outlook == smallSteps && !a.stalled() && !e.algebra.isLast {
		return modest, full
	}
	return full, full
}

// algebraIsUntried reports whether a first try is still to come.
func (e *engine) algebraIsUntried() bool {
	return e.algebra.round == 0 && len(e.Pairs) > 0 && e.hasAlgebra()
}

func (e *engine) hasAlgebra() bool { return !e.resumes && !e.record.isKept() }

func (e *engine) algebraDue() bool {
	if e.algebra.wanting > 0 {
		budget, full := e.algebraBudgets()
		return budget == full || budget > toilGrowth*e.algebra.wanting
	}
	return e.algebraIsUntried() && (e.algebra.isLast || e.algebra.isAwaited || e.account.toil > e.algebraToil())
}

// algebraToil is what hard questions may cost before algebra has a look. Where nearly all have been easy, SAT gets longer.
func (e *engine) algebraToil() prove.Work {
	const odds = 100
	toil := e.account.scaled(firstToil)
	if e.account.promising() && e.counts.Merged > odds*(1+e.account.tally.undecided) {
		toil *= toilGrowth
	}
	return max(toil, algebraLook*prove.Work(e.Graph.Gates()))
}

// algebraWantsRound is for a sweep that would give up. It reports whether algebra has left it something to do.
func (e *engine) algebraWantsRound() bool {
	a := &e.algebra
	if a.hasMerged || a.wanting == 0 && !e.algebraIsUntried() || a.isLast {
		return a.hasMerged
	}
	a.isLast = true
	return true
}

// algebraMayHelp is for the end of a round. A later try needs new merges, which may have joined the operands of many gates.
func (r *round) algebraMayHelp(rest aig.Node) bool {
	const parts = 10
	a := r.algebra
	isNews := r.counts.Merged > a.merged && (r.counts.Rounds > a.round || rest-a.built > rest/parts)
	if !r.hasAlgebra() || a.failures == mostFailures || a.round > 0 && !isNews && !r.algebraDue() || r.account.tally.undecided == 0 {
		return false
	}
	if len(r.unjoined()) == 0 {
		return false
	}
	if r.outlooks == 0 {
		r.takeOutlook()
	}
	return r.account.toil > r.algebraToil() || !r.account.promising()
}

// proveByAlgebra makes a try, when the old gates before rest have been built.
func (r *round) proveByAlgebra(ctx context.Context, rest aig.Node) {
	known := r.Graph.Identity()
	for n := range rest {
		known[n] = r.current(n.Lit()).Through(r.origins)
	}
	a := &r.algebra
	ask := func(known []aig.Lit, budget prove.Work) algebra.Answer {
		answer := algebra.Prove(ctx, algebra.Question{
			Graph: r.Graph, Pairs: r.Pairs, Buses: a.buses, Suspected: r.classes.leaders, Known: known, Seed: a.seed, Budget: int64(budget),
		})
		r.counts.Work += answer.Work
		return answer
	}
	budget, full := r.algebraBudgets()
	answer := ask(known, budget)
	a.round, a.merged, a.built, a.wanting = r.counts.Rounds, r.counts.Merged, rest, 0
	switch {
	case answer.Equals != nil && (budget == full || r.isRelief(answer.Equals, known[:rest])):
		// The next round's graph will have the sweep's merges, which blur the other words.
		if r.words = answer.Equals; budget < full && answer.CutShort && answer.Witnesses == nil {
			if answer = ask(r.words, full); answer.Equals != nil {
				r.words = answer.Equals
			}
		}
	case budget < full && (answer.CutShort || answer.Equals != nil):
		a.wanting = budget
	default:
		a.failures++
	}
	for _, word := range answer.Witnesses {
		witness := r.Graph.InputLits()
		for i, bit := range word {
			witness[i] = witness[i].NotIf(!bit)
		}
		r.refute(ctx, []prove.Answer{{Means: prove.Algebra, Witness: witness}})
	}
}

// isRelief reports whether a table settles an output, or a gate that the round has passed. Less is not worth the loss of its lemmas.
func (r *round) isRelief(equals, known []aig.Lit) bool {
	for n, l := range known {
		if l == aig.Node(n).Lit() && equals[n] != l {
			return true
		}
	}
	return slices.ContainsFunc(r.open().Pairs, func(pair miter.Pair) bool { return pair.Left.Through(equals) == pair.Right.Through(equals) })
}

// mergeWords makes the engine's miter anew from that of the round's start, with each node merged as a table says.
func (e *engine) mergeWords(m miter.Miter, c *classes, equals []aig.Lit) {
	source, active := m.Graph, aig.Node(len(c.leaders))
	g, image := aig.New(source.Inputs()), source.Identity()
	origins := slices.Clone(image[:source.FirstGate()])
	for n := source.FirstGate(); n < active; n++ {
		if equals[n] != n.Lit() {
			image[n] = equals[n].Through(image)
		} else if image[n] = g.And(source.Gate(n).A.Through(image), source.Gate(n).B.Through(image)); g.Nodes() > len(origins) {
			origins = append(origins, n.Lit())
		}
	}
	copyRest(g, source, image, func(n aig.Node) bool { return n >= active })
	e.Miter, e.classes, e.lemmas, e.algebra.hasMerged = moved(m, g, image), c.carried(origins), &prove.Lemmas{}, true
	e.noteMerged(func(int) prove.Means { return prove.Algebra })
	e.account.renew(g.Gates())
}

// keepAdders goes back to the miter as it was hashed, if what is left is wide arithmetic that the sweep has
// hardly shrunk. Its merges blur the adders, which algebra needs when it takes the miter cube by cube.
func (e *engine) keepAdders(ctx context.Context, hashed miter.Miter) {
	const leastShare, outOfReach = 0.85, 1e14 // of the gates, and vector operations
	swept := e.open()
	if e.stopped(ctx) || e.algebra.round == 0 || len(swept.Pairs) == 0 {
		return
	}
	hashed.Pairs = slices.Clone(hashed.Pairs)
	var open []aig.Lit
	for i, pair := range hashed.Pairs {
		if e.outcomes[i].Standing == miter.Open {
			open = append(open, pair.Left, pair.Right)
		} else if e.Pairs[i].Left == e.Pairs[i].Right {
			hashed.Pairs[i].Right = pair.Left
		}
	}
	before, after := hashed.Graph.GatesIn(hashed.Graph.Cone(open...)), swept.Graph.GatesIn(swept.Graph.Cone(outputs(swept)...))
	if float64(after) > leastShare*float64(before) && simulationCost(swept) > outOfReach && algebra.HasProduct(swept.Trimmed().Graph) {
		e.Miter = hashed
	}
}

// isNearlyDone reports whether the round has joined nearly all of the outputs. A further try can then wait for its end.
func (r *round) isNearlyDone() bool {
	const odds = 16
	return r.algebra.round > 0 && odds*len(r.unjoined()) < len(r.open().Pairs)
}

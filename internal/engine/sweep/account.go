package sweep

import (
	"math"

	"github.com/lecast/lecast/internal/engine/sweep/prove"
	"github.com/lecast/lecast/internal/logic/aig"
)

// These amounts of work are at an effort of 1. A million takes some 6 ms.
const (
	// baseCredit and gateCredit are what any sweep may spend.
	baseCredit = 30e6
	gateCredit = 200
	// mergeCredit is what each merge earns.
	mergeCredit = 20_000
	// spareCredit is the most that a pass gets back for failures on small budgets.
	spareCredit = 100e6
	// promisingCredit is added while the miter looks as if sweeping can close it.
	promisingCredit = 10e9
	// patience is the least that may be spent with nothing to show, before giving up.
	patience = 600e6
	// firstBudget is for one question of the first round.
	firstBudget = 16e6
	// trifle is an exhaustive simulation of all that is open, too short to hand over.
	trifle = 4e6
)

const (
	// budgetGrowth is the factor from one round's budget to the next.
	budgetGrowth = 4
	// A question may cost this many times the hardest proof so far. Proofs get
	// harder step by step along an array, and to break off there for the next
	// round would fail every candidate above.
	stretchFactor = 8
	// handoverShare is the part of the cost of exhaustive simulation that may go into avoiding it.
	handoverShare = 0.15
	// fruitlessParts divides that share while nothing gets decided. Simulation uses
	// every core, and a stalled sweep only one.
	fruitlessParts = 4
	// unbounded leaves room to add and multiply amounts without overflow.
	unbounded = prove.Work(1) << 56
)

// account decides how much work a sweep may do. Merges earn credit, so a sweep
// that gets nowhere stops early and one that pays goes on.
type account struct {
	effort float64
	credit prove.Work
	// ceiling bounds the spending, whatever the credit.
	ceiling prove.Work
	// outlook is the latest that has been taken.
	outlook outlook
	// budget is for one question of this round.
	budget prove.Work
	spent  prove.Work
	// tally is of the present round.
	tally tally
	// hardest is the cost of the costliest SAT proof.
	hardest prove.Work
	// fruitful is what had been spent at the last decided question.
	fruitful prove.Work
	// toil is what has gone into hard questions, decided or not, and waste into undecided ones.
	toil, waste prove.Work
}

// tally counts answers.
type tally struct {
	decided, undecided int
	// wasted is what the undecided ones cost, but for those on small budgets, which cost spare.
	wasted, spare prove.Work
}

func newAccount(effort float64) account {
	a := account{effort: effort, ceiling: unbounded}
	a.credit, a.budget = a.scaled(baseCredit), a.scaled(firstBudget)
	return a
}

func (a *account) scaled(work float64) prove.Work {
	return prove.Work(math.Min(work*a.effort, float64(unbounded)))
}

// promising reports whether the miter looks as if sweeping can close it.
func (a *account) promising() bool { return a.outlook != hopeless }

func (a *account) earn(work float64) { a.credit = min(a.credit+a.scaled(work), unbounded) }

// grant gives the credit for a graph of so many gates.
func (a *account) grant(gates int) { a.earn(gateCredit * float64(gates)) }

// renew gives the credit of a new start, for what is left once words have been merged.
func (a *account) renew(gates int) {
	a.credit, a.fruitful, a.tally = max(a.credit, a.spent), a.spent, tally{}
	a.earn(baseCredit)
	a.grant(gates)
}

// isTrifle reports whether so many vector operations are best spent at once:
// they are few, or few beside what has been spent already.
func (a *account) isTrifle(vectors float64) bool {
	return vectors/prove.VectorsPerWork <= float64(max(a.scaled(trifle), a.spent/4))
}

// limitBy keeps the sweep cheap beside a simulation of so many vector operations.
func (a *account) limitBy(vectors float64) {
	a.ceiling = a.scaled(vectors / prove.VectorsPerWork * handoverShare)
}

// allowance returns what may still be spent.
func (a *account) allowance() prove.Work {
	credit := a.credit + min(a.tally.spare, a.scaled(spareCredit))
	if a.promising() {
		credit += a.scaled(promisingCredit)
	}
	return min(credit, a.ceiling, a.fruitful+a.ceiling/fruitlessParts) - a.spent
}

// book takes an answer, which is spare if its question had a small budget.
func (a *account) book(answer prove.Answer, spare bool) {
	if spare && answer.Verdict == prove.Undecided {
		a.tally.undecided++
		a.bookSpare(answer.Work)
		return
	}
	a.spent += answer.Work
	if answer.Verdict == prove.Undecided || answer.Work > a.scaled(firstBudget) {
		a.toil += answer.Work
	}
	if answer.Verdict == prove.Undecided {
		a.tally.undecided++
		a.tally.wasted += answer.Work
		a.waste += answer.Work
		return
	}
	a.tally.decided++
	a.fruitful = a.spent
	if answer.Verdict == prove.Equal {
		a.earn(mergeCredit)
		if answer.Means == prove.SAT {
			a.hardest = max(a.hardest, answer.Work)
		}
	}
}

// bookSpare books a try on a small budget that has failed, which says little about how hard the miter is.
func (a *account) bookSpare(work prove.Work) {
	a.spent, a.tally.spare = a.spent+work, a.tally.spare+work
}

// refundSpare takes those tries off the account, but not off the ceiling, and returns what they cost.
func (a *account) refundSpare() prove.Work {
	a.spent, a.ceiling = a.spent-a.tally.spare, max(a.ceiling-a.tally.spare, 0)
	a.fruitful = a.spent
	return a.tally.spare
}

// bookAside books work that should not use up the patience for SAT.
func (a *account) bookAside(work prove.Work) { a.spent, a.fruitful = a.spent+work, a.fruitful+work }

// stalled reports whether a round that had the credit to try has hardly moved.
func (a *account) stalled() bool {
	const odds = 16
	return a.promising() && a.tally.undecided > odds*(a.tally.decided+1)
}

// reserve returns what may still be spent if no question gets decided.
func (a *account) reserve() prove.Work {
	return max(a.scaled(patience), a.fruitful) - (a.spent - a.fruitful)
}

// question returns a question with the present budget divided by 2^shift, and the stretch by the square of that.
func (a *account) question(x, y aig.Lit, shift uint8) prove.Question {
	return prove.Question{A: x, B: y, Budget: a.budget >> shift, Stretch: stretchFactor * a.hardest >> (2 * shift)}
}

// nextRound raises the budget, and reports whether a question could now get more than before.
func (a *account) nextRound() bool {
	before := a.budget
	a.budget = min(max(budgetGrowth*before, 1), unbounded)
	return min(a.allowance(), a.reserve()/2) > before
}

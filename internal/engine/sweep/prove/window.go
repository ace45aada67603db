package prove

import (
	"context"

	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/proof"
)

const (
	// A window starts with so many gates, and grows by this factor.
	firstWindow  = 64
	windowGrowth = 8
	// A learnt clause becomes a lemma if it is within both of these.
	lemmaSize = 8
	lemmaGlue = 3
	// The work of bringing a variable into scope, and of loading its gate.
	scopeWork = 2
	loadWork  = 30
)

// window asks the solver about the gates nearest to two roots, and widens its
// view only when they do not suffice. Most proofs are local, and the rest of
// the cone would only slow propagation down and distract the search.
type window struct {
	formula
	// scope is in breadth-first order. The gates of scope[:defined] have their fan-ins in it.
	scope   []sat.Var
	defined int
	size    int
	// assumptions make the roots differ, one way and then the other, and then list what is given.
	assumptions []sat.Lit
	waysLeft    int
	// work and conflicts are those of the present question.
	work      Work
	conflicts int64
	// found holds the lemmas learnt since the pool last collected them.
	found []learnt
	// ways has the proof of each way in which the roots cannot differ, if there is a ledger.
	ways []proof.Fact
}

// open turns to a new question.
func (w *window) open(q Question) {
	w.queries, w.ways = w.queries+1, nil
	w.scope, w.defined, w.size, w.waysLeft, w.work, w.conflicts = w.scope[:0], 0, firstWindow, 2, 0, 0
	w.assumptions = append(w.assumptions[:0], w.lit(q.A), w.lit(q.B.Not()))
	for _, l := range q.Given {
		w.assumptions = append(w.assumptions, w.lit(l))
	}
	for _, l := range w.assumptions {
		w.include(l.Var())
	}
}

// search goes on with the question until its work in all reaches budget.
func (w *window) search(ctx context.Context, budget Work) Verdict {
	for w.work < budget && ctx.Err() == nil {
		w.widen()
		switch w.solve(ctx, budget) {
		case sat.Unsat:
			if w.waysLeft--; w.draft != nil {
				w.record()
			}
			differ := w.assumptions[:2]
			differ[0], differ[1] = differ[0].Not(), differ[1].Not()
			if len(w.assumptions) == len(differ) {
				w.solver.AddPremise(w.solver.Derived(), differ...)
			}
			if w.waysLeft == 0 {
				return Equal
			}
		case sat.Sat:
			if w.defined == len(w.scope) {
				return Different
			}
			w.size *= windowGrowth
		case sat.Unknown:
			return Undecided
		}
	}
	return Undecided
}

// record notes the way that has just been ruled out, and after the second that the roots are equal.
func (w *window) record() {
	if w.ways = append(w.ways, w.refutation(&w.solver, w.assumptions)); w.waysLeft > 0 {
		return
	}
	if len(w.assumptions) > len(w.ways) {
		w.ways = append(w.ways, w.circuit.Ledger.Constraints()...)
	}
	w.draft.Equate(w.ways[0].Clause[0].Not(), w.ways[0].Clause[1], w.ways)
}

func (w *window) solve(ctx context.Context, budget Work) sat.Status {
	before := w.solver.Stats()
	status := w.solver.Solve(ctx, sat.Query{
		Scope: w.scope, Assumptions: w.assumptions, Ticks: int64(max(budget-w.work, 1)), Learnt: w.note,
	})
	w.work += Work(w.solver.Stats().Ticks - before.Ticks)
	w.conflicts += w.solver.Stats().Conflicts - before.Conflicts
	return status
}

func (w *window) note(clause []sat.Lit, glue int) {
	if len(clause) > lemmaSize || glue > lemmaGlue {
		return
	}
	lemma := make([]aig.Lit, len(clause))
	for i, l := range clause {
		lemma[i] = w.variables[l.Var()].node.Lit().NotIf(l.Negated())
	}
	w.found = append(w.found, learnt{lemma, w.solver.Derived()})
}

func (w *window) include(v sat.Var) {
	if w.variables[v].seen != w.queries {
		w.variables[v].seen = w.queries
		w.scope = append(w.scope, v)
		w.work += scopeWork
	}
}

func (w *window) widen() {
	known := len(w.variables)
	for ; w.defined < min(w.size, len(w.scope)); w.defined++ {
		for _, fanin := range w.define(w.scope[w.defined]) {
			w.include(fanin.Var())
		}
	}
	w.widest = max(w.widest, len(w.scope))
	w.work += Work(loadWork * (len(w.variables) - known))
}

// answer sums up the present question, on which other means have spent some work too.
func (w *window) answer(verdict Verdict, others Work) Answer {
	answer := Answer{Verdict: verdict, Means: SAT, Conflicts: w.conflicts}
	if verdict == Different {
		answer.Witness = w.witness()
	}
	answer.Work = w.work + others
	return answer
}

// learnt is a lemma, and its number in the solver's draft.
type learnt struct {
	clause []aig.Lit
	id     proof.ID
}

// findings are the lemmas that a solver has learnt, and its draft if it has one.
type findings struct {
	lemmas []learnt
	author author
	draft  *proof.Draft
}

func (w *window) handOver() findings {
	found := findings{w.found, w.author, w.draft}
	w.found = nil
	return found
}

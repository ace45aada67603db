package prove

import "context"

const (
	// probeWork is what SAT gets before simulation is considered.
	probeWork = 200_000
	// simulationFactor is how many SAT budgets a simulation may cost.
	simulationFactor = 32
	// Before a simulation runs, SAT gets this fraction of its cost.
	headStart = 8
)

// lane is one solver's worth of state. Its answers depend on the questions that
// it has had before, so questions are dealt to lanes by a rule that ignores how
// many goroutines serve them.
type lane struct {
	cut    cut
	window window
}

// answer tries SAT on a question. If that fails and simulation is affordable,
// it returns the plan along with an undecided answer.
func (l *lane) answer(ctx context.Context, q Question, allowance Allowance, proved map[string]bool) (Answer, *exhaustion) {
	w, budget := &l.window, min(q.Budget, allowance.Search)
	if budget <= Work(len(q.Given)*loadWork) {
		return Answer{}, nil
	}
	l.cut.work = 0
	w.open(q)
	verdict := w.search(ctx, min(budget, probeWork))
	var plan *exhaustion
	if verdict == Undecided && len(q.Given) == 0 && ctx.Err() == nil && l.cut.whole(q.A, q.B, widestSupport) {
		plan = l.cut.plan(q.A, q.B, min(simulationFactor*q.Budget, allowance.Total))
	}
	if plan != nil {
		budget = min(budget, plan.work/headStart)
	}
	if verdict == Undecided && (plan == nil || !proved[plan.shape]) {
		verdict = w.search(ctx, budget)
	}
	if stretch := min(q.Stretch, allowance.Search); verdict == Undecided && plan == nil && stretch > budget && !l.cut.nested(q.A, q.B) {
		verdict = w.search(ctx, stretch)
	}
	answer := Answer{Verdict: verdict, Means: SAT, Work: w.work + l.cut.work, Conflicts: w.conflicts}
	switch verdict {
	case Different:
		answer.Witness = w.witness()
	case Undecided:
		return answer, plan
	}
	return answer, nil
}

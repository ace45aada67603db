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

// pursue tries SAT on a question. If that fails and simulation is affordable,
// it returns the plan along with an undecided answer.
func (w *window) pursue(ctx context.Context, c *cut, q Question, allowance Allowance, proved map[shape]bool) (Answer, *exhaustion) {
	budget := min(q.Budget, allowance.Search)
	if budget <= Work(len(q.Given)*loadWork) {
		return Answer{}, nil
	}
	c.work = 0
	w.open(q)
	verdict := w.search(ctx, min(budget, probeWork))
	var plan *exhaustion
	if verdict == Undecided && len(q.Given) == 0 && w.draft == nil && ctx.Err() == nil && c.whole(q.A, q.B, widestSupport) {
		plan = c.plan(q.A, q.B, min(simulationFactor*q.Budget, allowance.Total))
	}
	if plan != nil && allowance.Simulation > 0 && plan.work > allowance.Simulation && !proved[plan.shape] {
		return w.answer(Postponed, c.work), nil
	}
	if plan != nil {
		budget = min(budget, plan.work/headStart)
	}
	if verdict == Undecided && (plan == nil || !proved[plan.shape]) {
		verdict = w.search(ctx, budget)
	}
	if stretch := min(q.Stretch, allowance.Search); verdict == Undecided && plan == nil && stretch > budget && !c.nested(q.A, q.B) {
		verdict = w.search(ctx, stretch)
	}
	if verdict != Undecided {
		plan = nil
	}
	return w.answer(verdict, c.work), plan
}

package planner

import (
	"context"
	"slices"
	"time"

	"github.com/lecast/lecast/internal/cube/kind"
	"github.com/lecast/lecast/internal/cube/survey"
	"github.com/lecast/lecast/runner/config"
	"github.com/lecast/lecast/stages/solve"
)

const (
	// slow is a wall time, in seconds, from which a user wants to know which outputs are to blame.
	slow = 30
	// surveyBudget is the time for forecasting the groups of outputs, in a run that only wants a forecast.
	surveyBudget = 10 * time.Second
)

// byOutput returns the choice that leaves the whole proof to the groups of outputs.
func (c Choice) byOutput(solvers []string, budget time.Duration, prove bool) Choice {
	c = c.withSolver(solvers[0]).withKind(kind.None)
	c.Solve.ByOutput = solve.ByOutput{Solvers: solvers, Budget: budget, Prove: prove, Only: true}
	return c
}

// inOnePiece returns the choice of one sequential run.
func (c Choice) inOnePiece(solverName string) Choice {
	c.Solve.ByOutput = config.Build[Choice]().Solve.ByOutput
	return c.withSolver(solverName).withKind(kind.None)
}

// groupOutputs notes how the miter could be proved by outputs, unless the user has said how. Groups leave no proof to certify.
func (r *race) groupOutputs(solvers []string) {
	if len(r.asked.Solve.ByOutput.Solvers) == 0 && !r.circuit.Certify && !r.best.decided() && r.best.wall() >= trivial {
		r.byOutput, r.groups = slices.Concat(r.roster.priced, solvers[:min(1, len(solvers))]), len(survey.Groups(r.circuit.Miter))
	}
}

// offerOutputs forecasts each group of outputs. Under a timeout it also proves those that there is time for.
func (r *race) offerOutputs(ctx context.Context, workers int) error {
	const share, longest, gain = 1.0 / 3, 30, 2
	best, hurried := r.leader(), !r.job.Deadline.IsZero()
	isLate := hurried && best.wall() > time.Until(r.job.Deadline).Seconds()
	budget := time.Until(after(min(share*time.Until(r.end).Seconds(), longest), r.until(samplingShare))).Round(time.Second)
	if r.groups < 2 || !r.proving || best.wall() < slow && !isLate || budget <= 0 {
		return nil
	}
	end := r.end
	if r.roster.lastResort != "" && best.wall() > horizon {
		end = after(time.Until(end).Seconds()/2, end) // the cheap outputs must not take the last resort's turn
	}
	t, err := r.try(ctx, r.asked.byOutput(r.byOutput, budget, isLate), effort{1, workers, end})
	// Groups are proved on this machine, so they are no rival to a cluster.
	if t.decided() || gain*t.wall() < best.wall() && r.asked.Solve.Executor == solve.Local {
		r.offer(t)
	}
	return err
}

// fitOutputs makes sure that a run which may not finish has a forecast, and one for each group of outputs.
func (p *Plan) fitOutputs(proving, hasSample bool, timeout, left time.Duration) {
	// Beside a proof, the search for each group's cheapest gets one part in so many of its time.
	const searchShare = 50
	settings, reserve := &p.Choice.Solve.ByOutput, Reserve(timeout, p.Choice.Sample)
	isLate := timeout > 0 && (p.Chosen.LowerBound || p.Chosen.Wall > left.Seconds())
	share := time.Duration(min(p.Chosen.Wall, horizon) / searchShare * float64(time.Second))
	beside := func(budget time.Duration) {
		*settings = solve.ByOutput{Solvers: p.ByOutput, Budget: budget.Round(time.Second), Prove: proving}
	}
	switch {
	case len(p.ByOutput) == 0 || timeout > 0 && left <= 0:
	case settings.Only && proving && (p.Decided || !isLate):
		settings.Prove, settings.Budget = true, max(2*settings.Budget, share.Round(time.Second))
	case p.Decided || proving && timeout == 0:
	case proving && p.Chosen.LowerBound && left > 2*reserve:
		beside(reserve) // the sequential run keeps the rest
	case proving && (settings.Only || !hasSample):
		p.Choice = p.Choice.byOutput(p.ByOutput, timeout, true)
	case settings.Only || !hasSample:
		p.Choice = p.Choice.byOutput(p.ByOutput, surveyBudget, false)
	case proving && isLate && (p.Groups > 1 || !p.Choice.priced()):
		beside(max(reserve, timeout/searchShare))
	case !proving && (p.Groups > 1 && p.Chosen.Wall >= slow || isLate && !p.Choice.priced()):
		beside(min(surveyBudget, share))
	}
}

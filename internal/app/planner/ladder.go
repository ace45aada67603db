package planner

import (
	"context"
	"math"
	"time"

	"github.com/lecast/lecast/internal/cube/kind"
	"github.com/lecast/lecast/internal/cube/partition"
)

// ladder looks for a good SAT partitioning. It goes down to cubes small enough to
// finish, compares kinds and solvers there, then climbs back towards fewer cubes
// for as long as that lowers the forecast.
type ladder struct {
	*lab
	effort effort
	// until says when to stop. It is asked again before each trial.
	until func() time.Time
	// report is told of every trial.
	report func(trial)
	// isUsable, if not nil, can bar a challenger whatever its forecast.
	isUsable func(trial) bool

	best  trial
	depth int
}

func (d *ladder) over() bool { return d.best.decided() || !time.Now().Before(d.until()) }

// descend fixes more and more inputs, until a sample's cubes finish quickly.
func (d *ladder) descend(ctx context.Context, name string) error {
	deepest := min(d.circuit.Graph.Inputs(), partition.MaxSelectors)
	cubeSeconds := 0.5
	for d.depth = min(deepest, max(8, d.shallowest())); !d.over(); {
		e := d.effort
		e.until = after(cubeSeconds*math.Ceil(float64(e.size)/float64(e.workers)), d.until())
		t, err := d.try(ctx, d.asked.withSolver(name).fixing(d.depth), e)
		if err != nil {
			return err
		}
		d.best = t
		if d.report(t); !t.LowerBound {
			break
		}
		if d.depth == deepest {
			if time.Now().Before(e.until) {
				break // the solver fails, and more time will not help
			}
			cubeSeconds *= 4
		}
		d.depth = min(deepest, d.depth+max(4, (deepest-d.depth)/3))
	}
	return nil
}

// challenge tries a choice for as long as it could beat the best, and reports whether it did.
func (d *ladder) challenge(ctx context.Context, choice Choice, depth int) (bool, error) {
	if d.over() || depth > partition.MaxSelectors {
		return false, nil
	}
	e := d.effort
	e.until = after(d.losing(d.best.wall(), 1<<depth, e), d.until())
	t, err := d.try(ctx, choice, e)
	if err != nil || !t.decided() && d.isUsable != nil && !d.isUsable(t) {
		return false, err
	}
	d.report(t)
	won := t.decided() || t.wall() < d.best.wall()
	if won {
		d.best, d.depth = t, depth
	}
	return won, nil
}

func (d *ladder) climb(ctx context.Context, solvers []string) error {
	if err := d.descend(ctx, solvers[0]); err != nil || !d.best.forecasts() {
		return err
	}
	depth, first := d.depth, d.best.choice.Partition.Kind
	for _, row := range kind.Ranked() {
		if choice, ok := d.best.choice.withDepth(row.Name, depth); ok && row.Name != first {
			if _, err := d.challenge(ctx, choice, depth); err != nil {
				return err
			}
		}
	}
	if err := d.compareSolvers(ctx, solvers[1:]); err != nil {
		return err
	}
	for won := true; won && d.depth > d.shallowest(); {
		depth := max(d.shallowest(), d.depth-max(2, d.depth/8))
		choice, ok := d.best.choice.withDepth(d.best.choice.Partition.Kind, depth)
		if !ok {
			break
		}
		var err error
		if won, err = d.challenge(ctx, choice, depth); err != nil {
			return err
		}
	}
	return nil
}

func (d *ladder) compareSolvers(ctx context.Context, solvers []string) error {
	for _, name := range solvers {
		if _, err := d.challenge(ctx, d.best.choice.withSolver(name), d.depth); err != nil {
			return err
		}
	}
	return nil
}

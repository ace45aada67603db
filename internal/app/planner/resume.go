package planner

import (
	"context"
	"math"
	"os"
	"time"

	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// overruns reports whether all of a trial's cubes can be listed, but would take until after a deadline.
func overruns(t schema.Trial, deadline time.Time) bool {
	return !deadline.IsZero() && !t.LowerBound && t.Cubes <= 1<<listedBits && t.Wall > time.Until(deadline).Seconds()
}

// rest is the forecast for the cubes that earlier runs have left.
func (t trial) rest() schema.Trial {
	rest := t.Trial
	if t.refuted > 0 {
		left := float64(t.Cubes - t.refuted)
		rest.Seconds *= left / float64(t.Cubes)
		// However many cores there are, the last cube takes its own time.
		rest.Wall = math.Max(t.Wall*left/float64(t.Cubes), rest.Seconds/math.Max(1, left))
	}
	return rest
}

// refutedEarlier counts the cubes of a choice that are in the job's store.
func refutedEarlier(ctx context.Context, job stages.Job, choice Choice) (int64, error) {
	dir, err := scratch(job)
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(string(dir))
	job.In, job.Out = dir, dir
	if _, err := choice.Partition.Run(ctx, job); err != nil {
		return 0, err
	}
	return choice.Solve.Refuted(job)
}

package solve

import (
	"errors"
	"testing"
	"time"
)

func TestABudgetStartsNoCubeThatIsUnlikelyToFinish(t *testing.T) {
	const elapsed = 40 * time.Minute
	for name, c := range map[string]struct {
		budget, deadline, longest time.Duration
		shards                    int
		cause                     error
	}{
		"short cubes":           {time.Hour, 9 * time.Hour, time.Minute, 0, nil},
		"long cubes":            {time.Hour, 9 * time.Hour, 15 * time.Minute, 0, errBudget},
		"an earlier deadline":   {9 * time.Hour, time.Hour, 15 * time.Minute, 0, errDeadline},
		"a shard":               {time.Hour, 9 * time.Hour, 15 * time.Minute, 2, nil},
		"only a deadline":       {0, time.Hour, 15 * time.Minute, 0, errDeadline},
		"one cube was too long": {100 * time.Minute, 9 * time.Hour, elapsed, 0, nil},
	} {
		p := pool{run: &run{began: time.Now().Add(-elapsed)}, longest: c.longest, ready: []piece{{Cube: 1}}}
		p.listing.Budget, p.job.Deadline, p.Shard.Count = c.budget, p.began.Add(c.deadline), c.shards
		if _, started := p.take(t.Context()); started != (c.cause == nil) || !errors.Is(p.ended, c.cause) {
			t.Errorf("%s: started is %t, and the cause %v", name, started, p.ended)
		}
	}
}

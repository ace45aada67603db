package pipeline

import (
	"context"
	"fmt"

	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/runner"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages/solve"
)

// Clean prunes the cache to what the last run uses, or with all set empties it.
// It returns how many bytes that freed.
func (s Site) Clean(ctx context.Context, all bool) (int64, error) {
	cache := runner.CacheIn(s.Dir)
	if err := solve.Idle(ctx, cache.Store()); err != nil {
		return 0, fmt.Errorf("nothing was cleaned: %w", err)
	}
	var keep []schema.Dir
	if !all {
		keep = s.folders()
	}
	freed, err := cache.Prune(keep...)
	if err != nil {
		return freed, err
	}
	var problems []digest.Sum
	for _, dir := range keep {
		if footer, err := schema.Cubes.Footer(dir); err == nil {
			problems = append(problems, footer.Problem)
		}
	}
	if !all && len(problems) == 0 {
		// A mistyped command must not cost the days of work that came before it.
		s.Watcher.Say("note: the last run did not get as far as its cubes, so all solved cubes are kept; --all drops them")
		return freed, nil
	}
	for _, dir := range keep {
		if reduced, err := schema.Reduced.Ports.Footer(dir); err == nil {
			problems = append(problems, reduced.Miter) // its probes
		}
		for _, kept := range (oldProof{s, dir}).keptProofs() {
			if footer, err := schema.Selectors.Footer(kept); err == nil {
				problems = append(problems, footer.Problem)
			}
		}
	}
	cubes, err := cache.PruneStore(problems...)
	return freed + cubes, err
}

// folders lists the site's folders of artifacts: its own, and that of each cell of its last experiment.
func (s Site) folders() []schema.Dir {
	folders := []schema.Dir{s.Dir}
	_, cells, _ := schema.Cells.Read(s.Dir) // there may be no experiment
	for i := range cells {
		folders = append(folders, s.cellDir(i))
	}
	return folders
}

package solve

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/system/slurm"
)

// Idle returns an error if Slurm tasks may still be using a store, as they do
// after lecast is killed. It asks Slurm only if a run has left tasks behind.
func Idle(ctx context.Context, store string) error {
	active, err := fs.Glob(os.DirFS(store), path.Join("*", workspacePrefix+"*", activeName))
	if err != nil || len(active) == 0 {
		return err
	}
	resolved, err := realPath(store)
	if err != nil {
		return err
	}
	queue, err := slurm.Queue(ctx, familyOf(resolved))
	if err != nil {
		return fmt.Errorf("the Slurm tasks of an earlier run may still be using %s; if they have ended, remove %s: %w", store, filepath.Join(store, active[0]), err)
	}
	var jobs []string
	for _, task := range queue {
		if job := fmt.Sprint(task.Job); task.State.Live() && !slices.Contains(jobs, job) {
			jobs = append(jobs, job)
		}
	}
	if len(jobs) == 0 {
		return nil
	}
	return fmt.Errorf("the Slurm tasks of an earlier run are still using %s; that run's command reattaches to them, and `scancel %s` ends them", store, strings.Join(jobs, " "))
}

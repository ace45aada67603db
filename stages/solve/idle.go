package solve

import (
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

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
	asked := map[slurm.Clusters]bool{}
	for _, mark := range active {
		name, _ := os.ReadFile(filepath.Join(store, mark)) // without it, the local cluster is asked
		clusters := slurm.Clusters(bytes.TrimSpace(name))
		if asked[clusters] {
			continue
		}
		asked[clusters] = true
		queue, err := clusters.Queue(ctx, familyOf(resolved))
		if err != nil {
			return fmt.Errorf("the Slurm tasks of an earlier run may still be using %s; if they have ended, remove %s: %w", store, filepath.Join(store, mark), err)
		}
		var jobs []string
		for _, task := range queue {
			if job := fmt.Sprint(task.Job); task.State.Live() && !slices.Contains(jobs, job) {
				jobs = append(jobs, job)
			}
		}
		if len(jobs) > 0 {
			return fmt.Errorf("the Slurm tasks of an earlier run are still using %s; that run's command reattaches to them, and `%s` ends them", store, clusters.Command("scancel", jobs...))
		}
	}
	return nil
}

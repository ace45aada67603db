package slurm

import (
	"cmp"
	"context"
	"os"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/system/lazy"
)

// Clusters is the value of Slurm's --clusters. It is empty for the local one.
type Clusters string

// clustersFlag matches -Mwest, and --clusters=west with the short forms that sbatch takes.
var clustersFlag = lazy.Regexp(`^(?:-[QW]*M[= ]?|--clusters?[= ])(.+)$`)

// ClustersFor returns where sbatch sends a job with these flags, in this environment.
func ClustersFor(flags []string) Clusters {
	for _, flag := range slices.Backward(flags) {
		if match := clustersFlag().FindStringSubmatch(flag); match != nil {
			return Clusters(match[1])
		}
	}
	return Clusters(cmp.Or(os.Getenv("SBATCH_CLUSTERS"), os.Getenv("SLURM_CLUSTERS")))
}

func (c Clusters) ask(ctx context.Context, name string, args ...string) (string, error) {
	return command(ctx, name, append(c.Flags(), args...)...)
}

// Flags are those that send one of Slurm's commands to the clusters.
func (c Clusters) Flags() []string {
	if c == "" {
		return nil
	}
	return []string{"--clusters=" + string(c)}
}

// Command spells one of Slurm's commands for a message.
func (c Clusters) Command(name string, args ...string) string {
	return strings.Join(slices.Concat([]string{name}, c.Flags(), args), " ")
}

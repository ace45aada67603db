package cli

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/lecast/lecast/internal/app/pipeline"
	"github.com/lecast/lecast/runner"
)

func cleanCommand(f *flags) *cobra.Command {
	var all bool
	command := &cobra.Command{
		Use:   "clean",
		Short: "Prune the cache to what the last run uses",
		Long: `Prune the cache to what the last run uses.

The artifacts stay, and so do the solved cubes of the last run's partitioning.
Those of every other miter and partitioning go. It refuses while Slurm tasks
are still using the cache.`,
		Args: arguments(0, 0),
		RunE: func(command *cobra.Command, _ []string) error {
			var freed int64
			if exists(string(runner.CacheIn(f.dir()))) {
				err := f.atSite(command, func(site pipeline.Site) (err error) {
					freed, err = site.Clean(command.Context(), all)
					return err
				})
				if err != nil {
					return err
				}
			}
			if f.json {
				return printJSON(command.OutOrStdout(), struct {
					Bytes int64 `json:"freed_bytes"`
				}{freed})
			}
			_, err := fmt.Fprintf(command.OutOrStdout(), "freed %.1f MB\n", float64(freed)/1e6)
			return err
		},
	}
	command.Flags().BoolVar(&all, "all", false, "empty the cache, solved cubes included")
	return command
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/lecast/lecast/internal/app/pipeline"
	"github.com/lecast/lecast/internal/app/planner"
	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/runner/config"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages/reduce"
)

const defaultTuning = 2 * time.Minute

// tuned is what `lecast tune --json` prints. Without a tuning, reduce alone settles the question.
type tuned struct {
	*planner.Tuning
	Config string `json:"config"`
}

func tuneCommand(f *flags) *cobra.Command {
	var path string
	command := &cobra.Command{
		Use:   "tune LEFT [RIGHT]",
		Short: "Search for the partitioning and the solver with the least wall time",
		Long: fmt.Sprintf(`Search for the partitioning and the solver with the least wall time.

It samples candidates on this machine until --timeout (%s if not given), measures
the winner on a fresh sample, and writes a config for "lecast run -c".`, defaultTuning),
		Example: "  lecast tune a.aig b.aig --solver cadical --cores 32 --timeout 10m",
		Args:    arguments(1, 2),
		RunE: func(command *cobra.Command, args []string) error {
			files, err := f.circuits(args)
			if err != nil {
				return err
			}
			if f.timeout == 0 {
				f.timeout = defaultTuning
				f.enforceTimeout()
			}
			if path == "" {
				path = schema.TunedYAML.In(f.dir())
			}
			if err := pipeline.Spare(args, path); err != nil {
				return err
			}
			if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
				return err // now, rather than after the search
			}
			result := tuned{Config: path}
			err = f.atSite(command, func(site pipeline.Site) (err error) {
				result.Tuning, err = f.tune(command, site, config.Build[pipeline.Config](automatic(), f.settings, files), path)
				return err
			})
			switch {
			case errors.Is(err, planner.ErrDifferent):
				fmt.Fprintln(command.ErrOrStderr(), "lecast:", err)
				return exitDifferent
			case err != nil:
				return err
			case f.json:
				return printJSON(command.OutOrStdout(), result)
			}
			return printTuning(command.OutOrStdout(), result)
		},
	}
	f.shorthand(command, command.Flags(), "plan.cores")
	f.shorthand(command, command.Flags(), "reduce.certify")
	command.Flags().StringVarP(&path, "output", "o", "", "the config `file` to write (default "+schema.TunedYAML.String()+" under --out)")
	return command
}

func (f *flags) tune(command *cobra.Command, site pipeline.Site, c pipeline.Config, path string) (*planner.Tuning, error) {
	// The cores to tune for are also the ones to report on, whichever key names them.
	if cores := c.Aggregate.Cores; c.Plan.Cores == 0 && f.settings.Has("aggregate.cores") && len(cores) > 0 {
		c.Plan.Cores = cores[len(cores)-1]
	} else if c.Plan.Cores > 0 && !f.settings.Has("aggregate.cores") {
		c.Aggregate.Cores = []int{c.Plan.Cores}
	}
	tuning, winner, err := site.Tune(command.Context(), c)
	if err == nil && tuning == nil && f.settings.Has("solve.solver") && !f.settings.Has("reduce.scope") {
		site.Watcher.Say("note: reduce alone settles this pair, so " + c.Solve.Solver + " is tuned with reduce.scope=each")
		c.Reduce.Scope = reduce.Each
		tuning, winner, err = site.Tune(command.Context(), c)
	}
	if err != nil {
		return nil, err
	}
	return tuning, winner.Write(path, "Written by lecast tune.")
}

func printTuning(w io.Writer, result tuned) error {
	if result.Tuning == nil {
		_, err := fmt.Fprintf(w, "nothing to tune: reduce settles the question alone\nconfig: %s\n", result.Config)
		return err
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "\tWall time, %s\tCPU\tConflicts\tCubes\tSolved\tChoice\n", units.Plural(result.Cores, "core"))
	row := func(label string, t schema.Trial) {
		wall, conflicts := units.Duration(t.Wall), "-"
		if t.LowerBound {
			wall = "at least " + wall
		}
		if t.Conflicts != nil {
			conflicts = units.Count(*t.Conflicts)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%d\t%s\n", label, wall, units.Duration(t.Seconds), conflicts, units.Tally(t.Cubes), t.Solved, t.Choice)
	}
	row("winner", result.Winner)
	for _, rival := range result.Rivals {
		row("", rival)
	}
	fmt.Fprintf(table, "\nTried %s. The winner's figures come from a fresh sample.\nconfig: %s\n", units.Plural(result.Tried, "candidate"), result.Config)
	return table.Flush()
}

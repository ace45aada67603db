package cli

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/lecast/lecast/internal/app/pipeline"
	"github.com/lecast/lecast/internal/engine"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/runner/config"
	"github.com/lecast/lecast/stages/reduce"
)

func estimateCommand(f *flags) *cobra.Command {
	command := &cobra.Command{
		Use:     "estimate LEFT [RIGHT]",
		Short:   "Forecast the cost of a proof from a sample of its cubes",
		Example: "  lecast estimate a.aig b.aig --cores 64\n  lecast estimate a.aig b.aig --set sample.precision=0.1 --set sample.budget=5m",
		Args:    arguments(1, 2),
		RunE: func(command *cobra.Command, args []string) error {
			c, err := f.configFor(args, append(automatic(), f.sampleSize()...))
			if err != nil {
				return err
			}
			if cores := c.Aggregate.Cores; command.Flags().Changed("cores") && c.Plan.Cores == 0 && len(cores) > 0 {
				c.Plan.Cores = slices.Max(cores)
			}
			result, err := f.run(command, func(site pipeline.Site) (pipeline.Result, error) { return f.estimate(command.Context(), site, c) })
			if err == nil && result.Verdict != miter.Undecided && result.Cubes.Total == 0 {
				fmt.Fprintln(f.asides(command), "note: reduce has answered the question, so there is nothing left to forecast")
			}
			if err == nil && result.Verdict == miter.Undecided && (result.Estimate == nil || result.Cubes.Failed > 0) {
				return exitUndecided // it has not done its job
			}
			return err
		},
	}
	f.shorthand(command, command.Flags(), "solve.sequential")
	f.shorthand(command, command.Flags(), "reduce.certify")
	f.shorthand(command, command.Flags(), "aggregate.cores")
	return command
}

// sampleSize is estimate's default, unless something else ends the sample.
func (f *flags) sampleSize() config.Layer {
	switch asked := config.Build[pipeline.Config](f.settings); {
	case asked.Sample.Precision > 0 || asked.Sample.Budget > 0:
		return nil
	case engine.TraitsOf(asked.Solve.Solver).Steady:
		return preset("sample.size", "48")
	}
	return preset("sample.size", "64")
}

func (f *flags) estimate(ctx context.Context, site pipeline.Site, c pipeline.Config) (pipeline.Result, error) {
	result, err := site.Run(ctx, c)
	if err != nil || !c.Solve.Sequential || result.Verdict != miter.Equivalent || result.Cubes.Total > 0 || f.settings.Has("reduce.scope") {
		return result, err
	}
	site.Watcher.Say("note: reduce alone proves this pair, so the forecasts are for reduce.scope=each")
	c.Reduce.Scope = reduce.Each
	return site.Run(ctx, c)
}

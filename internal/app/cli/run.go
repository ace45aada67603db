package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/lecast/lecast/internal/app/pipeline"
	"github.com/lecast/lecast/internal/engine"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/process"
	"github.com/lecast/lecast/runner/config"
)

func checkCommand(f *flags) *cobra.Command {
	return &cobra.Command{
		Use:   "check LEFT [RIGHT]",
		Short: "Prove two circuits equivalent, or show an input on which they differ",
		Long: `Prove two circuits equivalent, or show an input on which they differ.

The files can be AIGER, BLIF, BENCH or Verilog. One file is a ready miter, in
AIGER or DIMACS. Unless told otherwise, lecast picks the solver and the cubes.`,
		Args: arguments(1, 2),
		RunE: func(command *cobra.Command, args []string) error {
			result, err := f.runOn(command, args, automatic())
			if err != nil {
				return err
			}
			return exitFor(result.Verdict)
		},
	}
}

func estimateCommand(f *flags) *cobra.Command {
	return &cobra.Command{
		Use:     "estimate LEFT [RIGHT]",
		Short:   "Forecast the cost of a proof from a sample of its cubes",
		Example: "  lecast estimate a.aig b.aig --set sample.precision=0.1 --set sample.budget=5m",
		Args:    arguments(1, 2),
		RunE: func(command *cobra.Command, args []string) error {
			defaults := automatic()
			switch asked := config.Build[pipeline.Config](f.settings); {
			case asked.Sample.Precision > 0 || asked.Sample.Budget > 0:
			case engine.TraitsOf(asked.Solve.Solver).Steady:
				defaults = append(defaults, preset("sample.size", "48")...)
			default:
				defaults = append(defaults, preset("sample.size", "64")...)
			}
			result, err := f.runOn(command, args, defaults)
			if err == nil && result.Verdict == miter.Undecided && (result.Estimate == nil || result.Cubes.Failed > 0) {
				return exitUndecided // it has not done its job
			}
			return err
		},
	}
}

func runCommand(f *flags) *cobra.Command {
	command := &cobra.Command{
		Use:   "run",
		Short: "Run the pipeline, or an experiment, from a YAML file",
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) > 0 || !f.hasConfig(command) {
				return fmt.Errorf("run reads ./%s, or the config that -c names; `lecast init LEFT RIGHT` writes one", defaultConfig)
			}
			file, err := pipeline.Read(f.config)
			if err != nil {
				return err
			}
			if file.Matrix != nil {
				return f.experiment(command, file.Matrix.Cells(file.Settings, f.settings))
			}
			result, err := f.run(command, config.Build[pipeline.Config](file.Settings, f.settings))
			if err != nil {
				return err
			}
			return exitFor(result.Verdict)
		},
	}
	f.addConfig(command)
	return command
}

func (f *flags) runOn(command *cobra.Command, args []string, defaults config.Layer) (pipeline.Result, error) {
	files, err := f.circuits(args)
	if err != nil {
		return pipeline.Result{}, err
	}
	return f.run(command, config.Build[pipeline.Config](defaults, f.settings, files))
}

func (f *flags) run(command *cobra.Command, c pipeline.Config) (result pipeline.Result, err error) {
	f.judging.Store(true)
	err = f.atSite(command, func(site pipeline.Site) error {
		result, err = site.Run(command.Context(), c)
		return err
	})
	if err != nil {
		return result, err
	}
	return result, f.printResult(command, result)
}

func (f *flags) printResult(command *cobra.Command, result pipeline.Result) error {
	defer process.Hold()()
	if f.json {
		return printJSON(command.OutOrStdout(), result)
	}
	return printSummary(command.OutOrStdout(), result.Summary, f.dir())
}

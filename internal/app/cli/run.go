package cli

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/lecast/lecast/internal/app/pipeline"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/system/process"
	"github.com/lecast/lecast/runner/config"
)

func checkCommand(f *flags) *cobra.Command {
	command := &cobra.Command{
		Use:   "check LEFT [RIGHT]",
		Short: "Prove two circuits equivalent, or show an input on which they differ",
		Long: `Prove two circuits equivalent, or show an input on which they differ.

The files can be AIGER, BLIF, BENCH or Verilog. A design in several Verilog files
is a .f list of them. One file alone is a ready miter, which passes if nothing
makes an output 1, and may also be DIMACS. Unless told otherwise, lecast picks
the solver and the cubes.`,
		Args: arguments(1, 2),
		RunE: func(command *cobra.Command, args []string) error {
			f.isBrief = true
			c, err := f.configFor(args, automatic())
			if err != nil {
				return err
			}
			return f.judge(command, c)
		},
	}
	f.shorthand(command, command.Flags(), "reduce.all")
	f.shorthand(command, command.Flags(), "reduce.certify")
	f.shorthand(command, command.Flags(), "aggregate.cores")
	return command
}

func runCommand(f *flags) *cobra.Command {
	command := &cobra.Command{
		Use:   "run",
		Short: "Run the pipeline, or an experiment, from a YAML file",
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) == 1 && slices.Contains([]string{".yaml", ".yml"}, filepath.Ext(args[0])) {
				return fmt.Errorf("run takes its config after -c: `lecast run -c %s`", scan.Word(args[0]))
			}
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
			return f.judge(command, config.Build[pipeline.Config](file.Settings, f.settings))
		},
	}
	f.addConfig(command)
	f.shorthand(command, command.Flags(), "reduce.all")
	f.shorthand(command, command.Flags(), "reduce.certify")
	f.shorthand(command, command.Flags(), "aggregate.cores")
	return command
}

func (f *flags) configFor(args []string, defaults config.Layer) (pipeline.Config, error) {
	files, err := f.circuits(args)
	return config.Build[pipeline.Config](defaults, f.settings, files), err
}

// judge runs a config, and ends with its verdict's exit code.
func (f *flags) judge(command *cobra.Command, c pipeline.Config) error {
	f.certifying.Store(c.Reduce.Certify)
	result, err := f.run(command, func(site pipeline.Site) (pipeline.Result, error) { return site.Run(command.Context(), c) })
	if err != nil {
		return err
	}
	return exitFor(result.Verdict)
}

func (f *flags) run(command *cobra.Command, work func(pipeline.Site) (pipeline.Result, error)) (result pipeline.Result, err error) {
	f.judging.Store(true)
	err = f.atSite(command, func(site pipeline.Site) error {
		result, err = work(site)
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

package cli

import (
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/lecast/lecast/internal/app/pipeline"
	"github.com/lecast/lecast/internal/app/progress"
	"github.com/lecast/lecast/runner"
	"github.com/lecast/lecast/runner/config"
	"github.com/lecast/lecast/schema"
)

var stageSummaries = map[schema.Stage]string{
	schema.Parse:     "Read the circuits, and match their ports",
	schema.Reduce:    "Merge equal gates, and prove what outputs that can",
	schema.Encode:    "Write the template CNF and the miter",
	schema.Balance:   "Estimate how often each gate is 1",
	schema.Partition: "Define the cubes",
	schema.Sample:    "Pick the cubes to solve, and weigh them",
	schema.Solve:     "Solve the cubes, or one shard of them",
	schema.Aggregate: "Give the verdict and the forecast; it exits 0 whatever the verdict",
}

func stageCommands(f *flags) []*cobra.Command {
	var commands []*cobra.Command
	for i, stage := range (pipeline.Config{}).Stages() {
		name := stage.Spec().Name
		command := &cobra.Command{
			Use:   string(name),
			Short: stageSummaries[name],
			Long: fmt.Sprintf("%s.\n\nIt works on the files under --out. It takes its keys from --set, and from\n%s if there is one (-c '' ignores it).\n\nKeys:\n%s",
				stageSummaries[name], defaultConfig, strings.TrimSuffix(f.keyHelp(name), "\n")),
			Args: arguments(0, 0),
			RunE: func(command *cobra.Command, args []string) error { return f.runStage(command, args, i) },
		}
		f.addConfig(command)
		switch name {
		case schema.Parse:
			command.Use, command.Args = "parse [LEFT [RIGHT]]", arguments(0, 2)
		case schema.Reduce:
			f.shorthand(command, command.Flags(), "reduce.all")
			f.shorthand(command, command.Flags(), "reduce.certify")
		case schema.Aggregate:
			f.shorthand(command, command.Flags(), "aggregate.cores")
		case schema.Solve:
			f.shorthand(command, command.Flags(), "solve.shard")
		}
		commands = append(commands, command)
	}
	return commands
}

func (f *flags) runStage(command *cobra.Command, args []string, index int) error {
	files, err := f.circuits(args)
	if err != nil {
		return err
	}
	display := progress.New(f.asides(command), func(schema.Stage, string) {})
	defer display.Close()
	var file pipeline.File
	if f.hasConfig(command) {
		if file, err = pipeline.Read(f.config); err != nil {
			return err
		}
	}
	c := config.Build[pipeline.Config](file.Settings, f.settings, files)
	stage := c.Stages()[index]
	if live := runner.CacheIn(f.dir()).Live(); live != nil && c.Solve.Shard.Whole() {
		return live.Refusal(f.dir())
	}
	report := runner.Report{Name: stage.Spec().Name, Status: runner.Ran, Reason: "alone"}
	if len(file.Settings) > 0 {
		report.Reason += ", with " + f.config
	}

	f.display.Store(display)
	outcome, err := f.site(display).RunAlone(command.Context(), c, stage)
	if err != nil {
		return err
	}
	report.Seconds, report.Notices = time.Since(f.start).Seconds(), outcome.Notices
	display.Finished(report)

	if report.Name != schema.Aggregate {
		if f.json {
			return printJSON(command.OutOrStdout(), report)
		}
		return nil
	}
	summary, err := schema.LoadSummary(f.dir())
	if err != nil {
		return err
	}
	return f.printResult(command, pipeline.Result{Summary: summary, Stages: []runner.Report{report}})
}

package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/lecast/lecast/internal/app/pipeline"
	"github.com/lecast/lecast/internal/app/progress"
	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/runner"
	"github.com/lecast/lecast/runner/config"
	"github.com/lecast/lecast/stages"
)

// status is what `lecast status --json` prints.
type status struct {
	Live   *runner.Live    `json:"live"`
	Stages []runner.Report `json:"stages"`
}

func statusCommand(f *flags) *cobra.Command {
	var dot bool
	command := &cobra.Command{
		Use:   "status",
		Short: "Show a live run's progress, or what would rerun and why",
		Long: `Show a live run's progress, or what would rerun and why.

It looks at ` + defaultConfig + ` or, if there is none, at the config of the last run under --out.`,
		Args: arguments(0, 0),
		RunE: func(command *cobra.Command, _ []string) error { return f.status(command, dot) },
	}
	f.addConfig(command)
	command.Flags().BoolVar(&dot, "dot", false, "draw the DAG, for Graphviz")
	return command
}

func (f *flags) status(command *cobra.Command, dot bool) error {
	out, live := command.OutOrStdout(), runner.CacheIn(f.dir()).Live()
	if live != nil && !dot {
		if f.json {
			return printJSON(out, status{Live: live, Stages: []runner.Report{}})
		}
		_, err := fmt.Fprintf(out, "running for %s as process %d on %s\n%-9s  %s\n",
			units.Duration(time.Since(live.Started).Seconds()), live.PID, live.Host, live.Stage, live.Progress)
		return err
	}

	path := f.config
	if !f.hasConfig(command) {
		path = pipeline.LastConfig(f.dir())
		if _, err := os.Stat(path); err != nil {
			return fmt.Errorf("there is no %s here and no earlier run in %s; name a config with -c, or a folder with --out", defaultConfig, f.out)
		}
	}
	file, err := pipeline.Read(path)
	if err != nil {
		return err
	}
	site := f.site(nil)
	var list []stages.Stage
	var reports []runner.Report
	if file.Matrix != nil {
		list, reports, err = site.PreviewExperiment(command.Context(), file.Matrix.Cells(file.Settings, f.settings))
	} else {
		list, reports, err = site.Preview(command.Context(), config.Build[pipeline.Config](file.Settings, f.settings))
	}
	switch {
	case err != nil:
		return err
	case dot:
		return printDAG(out, list, reports)
	case f.json:
		return printJSON(out, status{Stages: reports})
	}
	for _, report := range reports {
		fmt.Fprintln(out, progress.Printable(progress.Line(report)))
	}
	return nil
}

func printDAG(w io.Writer, list []stages.Stage, reports []runner.Report) error {
	colours := map[runner.Status]string{runner.Cached: "palegreen", runner.WouldRun: "gold", runner.MayRun: "lightyellow"}
	var graph strings.Builder
	graph.WriteString("digraph lecast {\n  rankdir=LR;\n  node [shape=box, style=filled];\n")
	for i, stage := range list {
		report := reports[i]
		fmt.Fprintf(&graph, "  %s [label=\"%s\\n%s\", fillcolor=%s];\n", report.Name, report.Name, report.Status, colours[report.Status])
		for _, need := range runner.Needs(stage) {
			fmt.Fprintf(&graph, "  %s -> %s;\n", need, report.Name)
		}
	}
	_, err := io.WriteString(w, graph.String()+"}\n")
	return err
}

package cli

import (
	"fmt"
	"io"
	"slices"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/lecast/lecast/internal/app/pipeline"
	"github.com/lecast/lecast/internal/app/progress"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/schema"
)

// experiment exits with the worst news: an error, then different, then undecided.
func (f *flags) experiment(command *cobra.Command, cells []pipeline.Cell) error {
	var footer schema.CellsFooter
	var rows []schema.Cell
	err := f.atSite(command, func(site pipeline.Site) (err error) {
		footer, rows, err = site.Experiment(command.Context(), cells)
		return err
	})
	if err != nil {
		return err
	}
	if f.json {
		err = printJSON(command.OutOrStdout(), struct {
			Cells []schema.Cell `json:"cells"`
		}{rows})
	} else {
		err = printCells(command.OutOrStdout(), footer, rows)
	}
	if err != nil {
		return err
	}
	fmt.Fprintln(f.asides(command), "the table is in", schema.Cells.In(f.dir()))
	if path := schema.ExperimentHTML.In(f.dir()); exists(path) {
		fmt.Fprintln(f.asides(command), "the report is in", path)
	}

	if i := slices.IndexFunc(rows, func(row schema.Cell) bool { return row.Error != nil }); i >= 0 {
		return fmt.Errorf("cell %d failed: %s", i+1, *rows[i].Error)
	}
	for _, verdict := range []miter.Verdict{miter.Different, miter.Undecided} {
		if slices.ContainsFunc(rows, func(row schema.Cell) bool { return *row.Verdict == verdict }) {
			return exitFor(verdict)
		}
	}
	return nil
}

// printCells has the columns of the paper's Table 2, the total cost and the verdict.
func printCells(w io.Writer, footer schema.CellsFooter, rows []schema.Cell) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "Instance\tDec. type\tDec. size\tSample size\tSolver\tAvg ± sd time, s\tAvg ± sd conflicts\tWall time, %s\tTotal CPU\tVerdict\n", units.Plural(footer.Cores, "core"))
	for _, row := range rows {
		seconds, conflicts, verdict := "-", "-", "error"
		if row.MeanSeconds != nil {
			seconds = fmt.Sprintf("%.3g ± %.2g", *row.MeanSeconds, *row.SDSeconds)
		}
		if row.MeanConflicts != nil {
			conflicts = units.Count(*row.MeanConflicts) + " ± " + units.Count(*row.SDConflicts)
		}
		if row.Verdict != nil {
			verdict = string(*row.Verdict)
		}
		fmt.Fprintln(table, progress.Printable(fmt.Sprintf("%s\t%s\t%s\t%d\t%s\t%s\t%s\t%s\t%s\t%s",
			row.Instance, row.Partitioning, units.Tally(row.Cubes), row.Solved, row.Solver, seconds, conflicts, row.Time(row.Wall), row.Time(row.Seconds), verdict)))
	}
	return table.Flush()
}

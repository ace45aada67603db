package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/runner"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

func cellFolder(i int) string { return fmt.Sprintf("%03d", i+1) }

func (s Site) cellDir(i int) schema.Dir {
	return schema.Dir(filepath.Join(s.Dir.Folder(schema.Experiment), cellFolder(i)))
}

func (c Cell) String() string {
	return fmt.Sprintf("%s, %s, %s", c.Instance, cmp.Or(c.Partitioning, string(c.Config.Partition.Kind)), cmp.Or(c.Solver, c.Config.Solve.Solver))
}

// Experiment runs the cells in turn, sharing the site's cache. A cell that fails
// gets a row with its error, and costs the others nothing.
func (s Site) Experiment(ctx context.Context, cells []Cell) (schema.CellsFooter, []schema.Cell, error) {
	var footer schema.CellsFooter
	if cores := cells[0].Config.Aggregate.Cores; len(cores) > 0 {
		footer.Cores = cores[len(cores)-1]
	}
	if err := s.guard(ctx, s.Dir, cells[0].Config, schema.Experiment); err != nil {
		return footer, nil, err
	}
	if err := schema.ExperimentHTML.Remove(s.Dir); err != nil {
		return footer, nil, err
	}
	var rows []schema.Cell
	for i, cell := range cells {
		s.Watcher.Say(fmt.Sprintf("cell %d of %d: %s", i+1, len(cells), cell))
		// A cell that --timeout leaves no time for is undecided.
		result, err := Result{Summary: schema.Summary{Verdict: miter.Undecided}}, error(nil)
		if s.Timeout == 0 || time.Since(s.Start) < s.Timeout {
			result, err = s.runIn(ctx, s.cellDir(i), cell.Config)
		} else {
			err = s.skip(ctx, s.cellDir(i), cell.Config)
		}
		if ctx.Err() != nil {
			return footer, rows, ctx.Err()
		}
		row := cell.row(result.Summary)
		row.Folder = cellFolder(i)
		if err != nil {
			row.Verdict, row.Error = nil, new(err.Error())
			s.Watcher.Say("error: " + err.Error())
		}
		rows = append(rows, row)
		if err := schema.Cells.Write(s.Dir, footer, slices.Values(rows)); err != nil {
			return footer, rows, err
		}
	}
	if !cells[0].Config.Aggregate.Report {
		return footer, rows, nil
	}
	return footer, rows, atomicfile.Write(schema.ExperimentHTML.In(s.Dir), s.experimentPage(footer, rows).Write)
}

// skip leaves no verdict on other files in the folder of a cell that does not run.
func (s Site) skip(ctx context.Context, dir schema.Dir, c Config) error {
	if err := s.guard(ctx, dir, c, schema.Aggregate); err != nil {
		return err
	}
	return schema.WithdrawVerdict(dir)
}

func (c Cell) row(summary schema.Summary) schema.Cell {
	row := schema.Cell{
		Instance:     c.Instance,
		Partitioning: cmp.Or(c.Partitioning, summary.Partitioning),
		Solver:       cmp.Or(c.Solver, summary.Solver, c.Config.Solve.Solver),
		Cubes:        summary.Cubes.Total, Solved: summary.Cubes.Solved, Verdict: &summary.Verdict,
	}
	e := summary.Estimate
	if e == nil {
		return row
	}
	row.MeanSeconds, row.SDSeconds, row.Seconds, row.LowerBound = &e.Seconds.Mean, &e.Seconds.SD, &e.Seconds.Total, e.LowerBound
	if e.Conflicts != nil {
		row.MeanConflicts, row.SDConflicts, row.Conflicts = &e.Conflicts.Mean, &e.Conflicts.SD, &e.Conflicts.Total
	}
	if len(e.Wall) > 0 {
		row.Wall = &e.Wall[len(e.Wall)-1].Seconds
	}
	return row
}

// PreviewExperiment is [Site.Preview] for each cell in turn, with the cell named
// in each reason. The stages are those of the first cell.
func (s Site) PreviewExperiment(ctx context.Context, cells []Cell) (list []stages.Stage, reports []runner.Report, err error) {
	for i, cell := range cells {
		own, previews, err := s.previewIn(ctx, s.cellDir(i), cell.Config)
		if err != nil {
			return nil, nil, err
		}
		for _, report := range previews {
			report.Reason += " (" + cell.String() + ")"
			reports = append(reports, report)
		}
		if i == 0 {
			list = own
		}
	}
	return list, reports, nil
}

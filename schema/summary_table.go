package schema

import (
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/digest"
)

// SummaryRow is the row of summary.parquet. It has the columns of the paper's Table 2.
type SummaryRow struct {
	Verdict         miter.Verdict `column:"verdict" help:"equivalent, different or undecided."`
	Partitioning    string        `column:"partitioning" help:"Its name, such as maj3 or 4+4. Empty if reduce settled the question."`
	Solver          string        `column:"solver" help:"The solver's name."`
	CubesTotal      int64         `column:"cubes_total" help:"The cubes in the partitioning."`
	CubesSolved     int64         `column:"cubes_solved" help:"Those that are unsat or sat."`
	CubesTimedOut   int64         `column:"cubes_timed_out" help:"Those that were cut short."`
	CubesFailed     int64         `column:"cubes_failed" help:"Those on which the solver failed."`
	Basis           *Basis        `column:"basis" help:"What the estimate rests on: all, uniform, weighted, stopped or outputs. Null without an estimate, like the columns below."`
	Exact           bool          `column:"exact" help:"Whether every cube was solved."`
	LowerBound      bool          `column:"lower_bound" help:"Whether a cube was cut short, so that the truth may be far higher."`
	Confidence      *float64      `column:"confidence" help:"How often the intervals should hold the truth."`
	SecondsMean     *float64      `column:"seconds_mean" help:"The mean CPU time of a cube."`
	SecondsSD       *float64      `column:"seconds_sd" help:"Its standard deviation over the cubes."`
	SecondsTotal    *float64      `column:"seconds_total" help:"The CPU time of all the cubes."`
	SecondsLow      *float64      `column:"seconds_low" help:"The lower end of its interval."`
	SecondsHigh     *float64      `column:"seconds_high" help:"The upper end."`
	ConflictsMean   *float64      `column:"conflicts_mean" help:"The mean conflicts of a cube. Null, like the next four, if the solver counts none."`
	ConflictsSD     *float64      `column:"conflicts_sd" help:"Their standard deviation over the cubes."`
	ConflictsTotal  *float64      `column:"conflicts_total" help:"The conflicts of all the cubes."`
	ConflictsLow    *float64      `column:"conflicts_low" help:"The lower end of their interval."`
	ConflictsHigh   *float64      `column:"conflicts_high" help:"The upper end."`
	LongestSeconds  *float64      `column:"longest_cube_seconds" help:"The CPU time of the costliest cube seen."`
	WallCores       *int          `column:"wall_cores" help:"The largest of aggregate.cores."`
	WallSeconds     *float64      `column:"wall_seconds" help:"The wall time of all the cubes on that many cores."`
	SequentialTotal *float64      `column:"sequential_total" help:"The CPU time of one run on the whole miter. Null, like the next two, unless solve.sequential is set."`
	SequentialLow   *float64      `column:"sequential_low" help:"The lower end of its interval."`
	SequentialHigh  *float64      `column:"sequential_high" help:"The upper end."`
	Certified       *bool         `column:"certified" help:"Whether the verdict comes with a certificate that has passed the checker."`
	Warnings        []string      `column:"warnings" help:"Reasons to distrust the estimate."`
}

// SummaryFooter says what was summed up.
type SummaryFooter struct {
	Problem digest.Sum `json:"problem"`
}

// SummaryTable is the aggregate stage's table.
var SummaryTable = Table[SummaryRow, SummaryFooter]{File{Aggregate, "summary.parquet"}, "The run: its verdict and its forecast."}

// Row flattens the summary.
func (s Summary) Row() SummaryRow {
	row := SummaryRow{
		Verdict: s.Verdict, Partitioning: s.Partitioning, Solver: s.Solver, Warnings: s.Warnings, Certified: &s.Certified,
		CubesTotal: s.Cubes.Total, CubesSolved: s.Cubes.Solved, CubesTimedOut: s.Cubes.TimedOut, CubesFailed: s.Cubes.Failed,
	}
	e := s.Estimate
	if e == nil {
		return row
	}
	row.Basis, row.Exact, row.LowerBound, row.Confidence, row.LongestSeconds = &e.Basis, e.Exact, e.LowerBound, &e.Confidence, &e.Longest
	row.SecondsMean, row.SecondsSD = &e.Seconds.Mean, &e.Seconds.SD
	row.SecondsTotal, row.SecondsLow, row.SecondsHigh = &e.Seconds.Total, &e.Seconds.Low, &e.Seconds.High
	if c := e.Conflicts; c != nil {
		row.ConflictsMean, row.ConflictsSD = &c.Mean, &c.SD
		row.ConflictsTotal, row.ConflictsLow, row.ConflictsHigh = &c.Total, &c.Low, &c.High
	}
	if s := e.Sequential; s != nil {
		row.SequentialTotal, row.SequentialLow, row.SequentialHigh = &s.Total, &s.Low, &s.High
	}
	for _, wall := range e.Wall {
		if row.WallCores == nil || wall.Cores > *row.WallCores {
			row.WallCores, row.WallSeconds = &wall.Cores, &wall.Seconds
		}
	}
	return row
}

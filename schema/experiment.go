package schema

import (
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/units"
)

// Experiment is the folder of an experiment's table, and of each cell's artifacts.
const Experiment Stage = "experiment"

// Cell is a row of experiment.parquet. Its figures are null when it has no estimate.
type Cell struct {
	Instance      string         `column:"instance" json:"instance" help:"The instance's name."`
	Partitioning  string         `column:"partitioning" json:"partitioning" help:"The partitioning, such as maj3 or 4+4. Empty if reduce settled the question."`
	Solver        string         `column:"solver" json:"solver" help:"The solver."`
	Cubes         int64          `column:"cubes" json:"cubes" help:"How many cubes the partitioning has."`
	Solved        int64          `column:"solved" json:"solved" help:"How many were solved."`
	Verdict       *miter.Verdict `column:"verdict" json:"verdict" help:"equivalent, different or undecided. Null after an error."`
	MeanSeconds   *float64       `column:"mean_seconds" json:"mean_seconds" help:"The mean CPU time of a cube."`
	SDSeconds     *float64       `column:"sd_seconds" json:"sd_seconds" help:"Its standard deviation."`
	Seconds       *float64       `column:"total_seconds" json:"total_seconds" help:"The CPU time of all cubes."`
	MeanConflicts *float64       `column:"mean_conflicts" json:"mean_conflicts" help:"The mean conflicts of a cube."`
	SDConflicts   *float64       `column:"sd_conflicts" json:"sd_conflicts" help:"Their standard deviation."`
	Conflicts     *float64       `column:"total_conflicts" json:"total_conflicts" help:"The conflicts of all cubes."`
	Wall          *float64       `column:"wall_seconds" json:"wall_seconds" help:"The wall time on the last of aggregate.cores."`
	LowerBound    bool           `column:"lower_bound" json:"lower_bound" help:"Whether a cube was cut short, so that the truth may be far higher."`
	Folder        string         `column:"folder" json:"folder" help:"The cell's own artifacts, relative to this file."`
	Error         *string        `column:"error" json:"error" help:"What went wrong, if anything did."`
}

// Time writes one of the cell's totals for people.
func (c Cell) Time(seconds *float64) string {
	switch {
	case seconds == nil:
		return "-"
	case c.LowerBound:
		return "at least " + units.Duration(*seconds)
	}
	return units.Duration(*seconds)
}

// CellsFooter describes an experiment.
type CellsFooter struct {
	Cores int `json:"cores"`
}

// Cells is an experiment's table.
var Cells = Table[Cell, CellsFooter]{File{Experiment, "experiment.parquet"}, "An instance, a partitioning and a solver of an experiment."}

// ExperimentHTML is the report of a whole experiment.
var ExperimentHTML = File{Experiment, ReportHTML.Name}

package schema

import (
	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/cube/split"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/system/digest"
)

// Result is a row of results.parquet.
type Result struct {
	Cube           partition.Cube `column:"cube" help:"The cube's number."`
	Solver         string         `column:"solver" help:"The solver's name."`
	Status         solver.Status  `column:"status" help:"unsat, sat, timeout or error."`
	Seconds        float64        `column:"seconds" help:"CPU time."`
	Conflicts      *int64         `column:"conflicts" help:"Conflicts, if the solver reports them."`
	Propagations   *int64         `column:"propagations" help:"Propagations, if the solver reports them."`
	PeakMemory     *int64         `column:"peak_memory" help:"The solver process's peak resident memory, in bytes."`
	Counterexample *string        `column:"counterexample" help:"For sat, a bit for each input."`
	Message        *string        `column:"message" help:"For error, the cause and the solver's last lines."`
}

// ResultsFooter says what was solved.
type ResultsFooter struct {
	Problem digest.Sum `json:"problem"`
	Solver  string     `json:"solver"`
	// Listing identifies the list of cubes that the rows are drawn from.
	Listing digest.Sum `json:"listing"`
	// Shard is that of a shard's table.
	Shard Shard `json:"shard,omitzero"`
	Rows  int   `json:"rows"`
	// Split says that the table of children beside this one has rows.
	Split bool `json:"split"`
	// Halt is null unless solve gave up on cubes that it had time for.
	Halt *Halt `json:"halt"`
	// Survey is the digest of the table of probes beside this one, if there is one.
	Survey digest.Sum `json:"survey,omitempty"`
}

// Halt is why solve gave up.
type Halt struct {
	Fault   solver.Fault `json:"fault"`
	Message string       `json:"message"`
}

// Results is the solve stage's table.
var Results = Table[Result, ResultsFooter]{File{Solve, "results.parquet"}, "A cube that a solver has worked on. None is listed twice."}

// Child is a row of children.parquet.
type Child struct {
	Cube           partition.Cube `column:"cube" help:"The cube that was split."`
	Fixed          split.Path     `column:"fixed" help:"The unit clauses on inputs that confine the cube to this child. A child that was split in turn has children with longer lists."`
	Status         solver.Status  `column:"status" help:"unsat, sat, timeout or error."`
	Seconds        float64        `column:"seconds" help:"CPU time."`
	Conflicts      *int64         `column:"conflicts" help:"Conflicts, if the solver reports them."`
	Propagations   *int64         `column:"propagations" help:"Propagations, if the solver reports them."`
	PeakMemory     *int64         `column:"peak_memory" help:"The solver process's peak resident memory, in bytes."`
	Counterexample *string        `column:"counterexample" help:"For sat, a bit for each input."`
	Message        *string        `column:"message" help:"For error, the cause and the solver's last lines."`
}

// Child returns the row of a child that fared as r did.
func (r Result) Child(fixed split.Path) Child {
	return Child{r.Cube, fixed, r.Status, r.Seconds, r.Conflicts, r.Propagations, r.PeakMemory, r.Counterexample, r.Message}
}

// ChildrenFooter says what was split.
type ChildrenFooter struct {
	Problem digest.Sum `json:"problem"`
}

// Children is apart from [Results], so that no forecast mixes it in.
var Children = Table[Child, ChildrenFooter]{File{Solve, "children.parquet"}, "A part of a cube that ran over its time limit and was split."}

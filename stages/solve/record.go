package solve

import (
	"time"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/cube/split"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/schema"
)

// piece is what a solver is given: a cube, or a child of one.
type piece struct {
	Cube  partition.Cube `json:"cube"`
	Fixed split.Path     `json:"fixed,omitempty"`
}

// record is the outcome of a piece, as journals hold it.
type record struct {
	piece
	Status solver.Status `json:"status"`
	solver.Cost
	// Text is the word of a sat, or the message of an error.
	Text string `json:"text,omitempty"`
	// Limit is the time that a timeout ran over.
	Limit time.Duration `json:"limit,omitempty"`
}

func (r record) result(solverName string) schema.Result {
	result := schema.Result{
		Cube: r.Cube, Solver: solverName, Status: r.Status, Seconds: r.Seconds,
		Conflicts: reported(r.Conflicts), Propagations: reported(r.Propagations), PeakMemory: reported(r.PeakMemory),
	}
	switch r.Status {
	case solver.Sat:
		result.Counterexample = new(r.Text)
	case solver.Error:
		result.Message = new(r.Text)
	}
	return result
}

func (r record) child() schema.Child { return r.result("").Child(r.Fixed) }

// recordOf is the inverse of [record.child].
func recordOf(row schema.Child) record {
	r := record{piece: piece{row.Cube, row.Fixed}, Status: row.Status, Cost: solver.Cost{
		Seconds: row.Seconds, Conflicts: figure(row.Conflicts), Propagations: figure(row.Propagations), PeakMemory: figure(row.PeakMemory),
	}}
	for _, text := range []*string{row.Counterexample, row.Message} {
		if text != nil {
			r.Text = *text
		}
	}
	return r
}

func reported(figure int64) *int64 {
	if figure == solver.Unreported {
		return nil
	}
	return new(figure)
}

func figure(reported *int64) int64 {
	if reported == nil {
		return solver.Unreported
	}
	return *reported
}

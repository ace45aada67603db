package schema

import (
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/digest"
)

// OutputStatus is a row of outputs.parquet.
type OutputStatus struct {
	Output     int32          `column:"output" help:"The output's position in the left file, from 0."`
	Name       string         `column:"name" help:"Its name in the left file, or empty."`
	Status     miter.Standing `column:"status" help:"proved, different or open."`
	SettledBy  *miter.Method  `column:"settled_by" help:"What settled it. Null while it is open."`
	Group      *int32         `column:"group" help:"For an open output at the end of a run, its group of like outputs. Otherwise null, like the next four."`
	Seconds    *float64       `column:"seconds_total" help:"The forecast CPU time to prove its whole group."`
	Low        *float64       `column:"seconds_low" help:"The lower end of its interval."`
	High       *float64       `column:"seconds_high" help:"The upper end."`
	LowerBound *bool          `column:"lower_bound" help:"Whether the truth may be far higher."`
	Cause      *int32         `column:"cause" help:"For a different output at the end of a run, its place among the causes in summary.json. Otherwise null."`
}

// OutputsFooter ties what reduce left to what parse read. It is kept out of the
// reduced circuit, so that two inputs that reduce alike share all later work.
type OutputsFooter struct {
	Parsed  digest.Sum `json:"parsed"`
	Reduced digest.Sum `json:"reduced"`
	// Counterexample is set if an output is different.
	Counterexample *string `json:"counterexample"`
	// Others has more, so that each output that is different differs on one.
	Others []string `json:"others,omitempty"`
	// All is reduce.all.
	All bool `json:"all,omitempty"`
	// Sequence is set if the cut latches did not suffice.
	Sequence *Sequence `json:"sequence,omitempty"`
}

// Each output's status after reduce, and at the end of the run.
var (
	ReducedOutputs = Table[OutputStatus, OutputsFooter]{File{Reduce, "outputs.parquet"}, "A pair of outputs, as reduce left it or at the end of the run."}
	FinalOutputs   = Table[OutputStatus, OutputsFooter]{File{Aggregate, "outputs.parquet"}, "A pair of outputs, at the end of the run."}
)

// The reduced circuits as binary AIGER, written on request.
var (
	LeftAIGER  = File{Reduce, "left.aig"}
	RightAIGER = File{Reduce, "right.aig"}
)

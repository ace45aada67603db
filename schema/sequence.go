package schema

import (
	"cmp"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Fate is a row of reduce/registers.parquet.
type Fate struct {
	Side        miter.Side    `column:"side" help:"left or right."`
	Name        string        `column:"name" help:"The register's name in its file, or empty."`
	Row         int32         `column:"register" help:"Its row in parse/machine_registers.parquet, from 0."`
	Partner     *int32        `column:"partner" help:"The row of a register that it always equals. Null if none is known."`
	PartnerSide *miter.Side   `column:"partner_side" help:"That register's side."`
	PartnerName *string       `column:"partner_name" help:"That register's name."`
	Inverted    *bool         `column:"inverted" help:"Whether it holds that register's complement."`
	Constant    *bool         `column:"constant" help:"The value that it always has. Null if it has none."`
	ShownBy     *miter.Method `column:"shown_by" help:"What showed it: names, induction or signals. It holds only once the verdict is equivalent."`
}

// Fates says what became of each register. It is there only if the circuits have some.
var Fates = Table[Fate, PairingsFooter]{File{Reduce, "registers.parquet"}, "A register, and what it has been shown to equal."}

// Sequence is what reduce has found by following the circuits from step to step.
type Sequence struct {
	Trace *Trace `json:"trace,omitempty"`
	// Others has traces for further outputs.
	Others []*Trace `json:"others,omitempty"`
	// Step says that the reduced miter is an inductive step, which proves every output or none.
	Step bool `json:"step,omitempty"`
	// Cut is a word on which the parsed miter differs, in a state that may be unreachable.
	Cut         string             `json:"cut"`
	Assumptions []miter.Assumption `json:"assumptions,omitempty"`
	// Depth is a number of steps within which the circuits agree.
	Depth int `json:"depth,omitempty"`
	// Reset is a value of --reset that may help.
	Reset string `json:"reset,omitempty"`
}

// Trace is a [miter.Trace] with its words spelt out.
type Trace struct {
	Start string   `json:"start"`
	Steps []string `json:"steps"`
	Reset int      `json:"reset"`
}

// SpellTrace returns nil for nil.
func SpellTrace(t *miter.Trace) *Trace {
	if t == nil {
		return nil
	}
	spelt := &Trace{Start: t.Start.String(), Reset: t.Reset}
	for _, step := range t.Steps {
		spelt.Steps = append(spelt.Steps, step.String())
	}
	return spelt
}

// Parse is the inverse of [SpellTrace].
func (t Trace) Parse() (trace miter.Trace, err error) {
	trace.Start, err = aig.ParseWord(t.Start)
	for _, step := range t.Steps {
		word, stepErr := aig.ParseWord(step)
		trace.Steps, err = append(trace.Steps, word), cmp.Or(err, stepErr)
	}
	trace.Reset = t.Reset
	return trace, err
}

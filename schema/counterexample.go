package schema

import (
	"fmt"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Counterexample is a word that has been replayed on the circuits as parsed.
type Counterexample struct {
	// Inputs has a bit for each input of the left file, in its order.
	Inputs string `json:"inputs"`
	// Outputs are the left file's outputs that differ, from 0.
	Outputs []int `json:"outputs"`
	// Signals are the inputs by name, with buses grouped.
	Signals     []Signal     `json:"signals"`
	Differences []Difference `json:"differences"`
	// ThroughLatches says that the word sets latches, to a state that may be unreachable.
	ThroughLatches bool `json:"through_latches"`
	// Trace, unless null, is a run of both circuits that ends in a difference.
	Trace *Run `json:"trace"`
	// Causes groups all the outputs that are known to differ.
	Causes []Cause `json:"causes"`
	// BySolve, unless empty, is the word that solve has found, as reduce.words takes it.
	BySolve string `json:"by_solve,omitempty"`
}

// Cause is some outputs that seem to fail for one reason.
type Cause struct {
	// Outputs are the left file's, from 0, and Names sums them up.
	Outputs []int  `json:"outputs"`
	Names   string `json:"names"`
	// Inputs has, of one counterexample, the inputs and buses that matter. Idle counts the bits of the others.
	Inputs []Signal `json:"inputs"`
	Idle   int      `json:"idle_inputs"`
	// Values has the buses on which it differs.
	Values []BusValues `json:"values"`
	// Trace, unless null, is the run that it comes from, whose last step it is.
	Trace *Run `json:"trace,omitempty"`
	// Partings are the first nets that both files name, and that differ on it.
	Partings []string `json:"partings"`
	// Suspects each repair all of so many failing words, if they are inverted. The likeliest is first.
	Suspects []Suspect `json:"suspects"`
	Failing  int       `json:"failing_words"`
}

// BusValues is an output, or a bus of them, on both sides.
type BusValues struct {
	Name  string `json:"name"`
	Left  string `json:"left"`
	Right string `json:"right"`
}

// Suspect is a gate that may be the bug.
type Suspect struct {
	Side miter.Side `json:"side"`
	// Node is that of parse/gates.parquet.
	Node aig.Node `json:"node"`
	// Name is that of its net or, if Inside, of the nearest named net that reads it.
	Name   string `json:"name"`
	Inside bool   `json:"inside"`
}

func (s Suspect) String() string {
	if s.Inside {
		return fmt.Sprintf("gate %d in the logic of %s", s.Node, s.Name)
	}
	return s.Name
}

// Run is a trace that has been replayed on the circuits as parsed.
type Run struct {
	// Left and Right have the start values that the trace gives each side's unknown registers.
	Left  []Signal `json:"left_start"`
	Right []Signal `json:"right_start"`
	Steps []Step   `json:"steps"`
	// Differences are those of the last step.
	Differences []Difference `json:"differences"`
	// Values has the same as buses.
	Values []BusValues `json:"values"`
}

// Changes spells the inputs of a step that differ from those of the step before.
func (r Run) Changes(step int) (changes []string) {
	for i, signal := range r.Steps[step].Signals {
		if step == 0 || signal != r.Steps[step-1].Signals[i] {
			changes = append(changes, signal.Name+" = "+signal.Value)
		}
	}
	return changes
}

// Label names a step, given its number.
func (s Step) Label(number int) string {
	if s.Reset {
		return fmt.Sprint("reset ", number)
	}
	return fmt.Sprint("step ", number)
}

// Step is the inputs before one edge of the clock.
type Step struct {
	Inputs  string   `json:"inputs"`
	Signals []Signal `json:"signals"`
	// Reset says that the outputs do not count yet.
	Reset bool `json:"reset"`
}

// Signal is a named input or bus.
type Signal struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Difference is an output on which the circuits disagree.
type Difference struct {
	Output int    `json:"output"`
	Name   string `json:"name"`
	Left   int    `json:"left"`
	Right  int    `json:"right"`
	// LeftValue and RightValue are 0, 1, x or z. For x and z, Left and Right only differ.
	LeftValue  string `json:"left_value"`
	RightValue string `json:"right_value"`
}

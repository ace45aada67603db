// Package replay writes a difference down for other tools: as a VCD for a
// waveform viewer, and as a Verilog testbench for a simulator.
package replay

import (
	"slices"

	"github.com/lecast/lecast/internal/design/pattern"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Run is some steps of two circuits, in which some outputs differ.
type Run struct {
	// Machine has no registers if the circuits are combinational, or their latches are cut.
	*miter.Machine
	Start aig.Word
	Steps []Step
	// Differing marks the outputs that do. All the bits of their buses are shown.
	Differing []bool
	// Ties has the inputs that only the right file has, and that were held.
	Ties []miter.Level
	// HasPorts says that the inputs and outputs are all ports of the two files' top modules.
	HasPorts bool
}

// Step is the inputs at one time.
type Step struct {
	Label  string
	Inputs aig.Word
	// Counts says that some outputs differ in it.
	Counts bool
}

// A step lasts a period. Its inputs change at the start, and its clocks have their edges halfway.
const period = 10

// shown returns the buses that have an output that differs.
func (r Run) shown() []pattern.Bus {
	return slices.DeleteFunc(pattern.Buses(miter.Labels(r.Outputs, "o")), func(b pattern.Bus) bool { return !b.Has(r.Differing) })
}

// levels returns the inputs before and after the middle of each step, with the clocks as a simulator needs them.
func (r Run) levels() (all [][2]aig.Word) {
	high, level := make([]bool, len(r.Clocks)), len(r.Registers)
	for k, c := range slices.Backward(r.Clocks) {
		if high[k] = c.Falls; c.Both {
			level--
			high[k] = r.Start[level]
		}
	}
	for at, step := range r.Steps {
		before, after := slices.Clone(step.Inputs), slices.Clone(step.Inputs)
		for k, c := range r.Clocks {
			hasEdge := at < len(r.Steps)-1 && (r.Edges == 0 || step.Inputs[r.TrueInputs()-r.Edges+k])
			if before[c.Input], after[c.Input] = high[k], high[k] != hasEdge; c.Both {
				high[k] = after[c.Input]
			}
		}
		all = append(all, [2]aig.Word{before, after})
	}
	return all
}

// words returns each step's inputs, followed by its state.
func (r Run) words() (words []aig.Word) {
	state, next := r.Start, make([]aig.Lit, len(r.Registers))
	for i, register := range r.Registers {
		next[i] = register.Next
	}
	for _, step := range r.Steps {
		if words = append(words, slices.Concat(step.Inputs, state)); len(next) > 0 {
			state = r.Graph.Evaluate(words[len(words)-1], next...)
		}
	}
	return words
}

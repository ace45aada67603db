package miter

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Machine is two circuits side by side, each with its own registers. Its graph has an
// input for each of those, after the shared inputs. Its pairs are the true outputs.
type Machine struct {
	Named
	Registers []Register
	Timing
}

// Timing says how a machine's steps stand for the circuits' time.
type Timing struct {
	// Reset has the inputs that are held before the outputs count.
	Reset []Hold `json:"reset"`
	// Edges counts the last of the inputs, each of which says that a clock has an edge. With one clock, every step is one.
	Edges int `json:"edges"`
	// Clocks has the inputs that registers load on, in the order of those edges.
	Clocks []Clock `json:"clocks"`
	// Exact says that the circuits can take every sequence of steps. Otherwise the steps cover more, and no trace counts.
	Exact bool `json:"exact"`
}

// Clock is an input that some registers load on.
type Clock struct {
	Input int `json:"input"`
	// Falls says that they load on its falling edge. Both says that they load on each, which must then take turns.
	Falls bool `json:"falls"`
	Both  bool `json:"both"`
}

// Hold is a value for an input.
type Hold struct {
	Input int  `json:"input"`
	Value bool `json:"value"`
}

// Register is one bit of a machine's state.
type Register struct {
	// Side is Both for the level of a clock. The registers of a ready miter are on the right.
	Side Side
	Next aig.Lit
	// Start counts only if it is Known.
	Start, Known bool
	// Partner is the register of the other side that it is paired with, or -1.
	Partner           int
	Inverted, Guessed bool
	// Mark says that it is no register of the file's, and tells whether one holds x.
	Mark bool
}

// TrueInputs counts those that are no registers.
func (m *Machine) TrueInputs() int { return m.Graph.Inputs() - len(m.Registers) }

// Ticks gives every clock an edge.
func (m *Machine) Ticks() (holds []Hold) {
	for i := range m.Edges {
		holds = append(holds, Hold{m.TrueInputs() - 1 - i, true})
	}
	return holds
}

// Trace is a run of a machine, in whose last step some outputs differ.
type Trace struct {
	Start aig.Word
	Steps []aig.Word
	// Reset counts the first steps, which hold the reset.
	Reset int
}

// Follow checks that a trace is a run of the machine, and returns the inputs and the state of its last step as one word.
func (m *Machine) Follow(t Trace) (aig.Word, error) {
	if len(t.Start) != len(m.Registers) || t.Reset >= len(t.Steps) || (t.Reset > 0) != (len(m.Reset) > 0) {
		return nil, errors.New("it does not fit the circuits")
	}
	roots := slices.Clone(m.Constraints)
	for i, r := range m.Registers {
		if roots = append(roots, r.Next); r.Known && r.Start != t.Start[i] {
			return nil, errors.New("it does not begin at the start")
		}
	}
	var word aig.Word
	state := t.Start
	for k, inputs := range t.Steps {
		if len(inputs) != m.TrueInputs() || k < t.Reset && slices.ContainsFunc(m.Reset, func(h Hold) bool { return inputs[h.Input] != h.Value }) {
			return nil, fmt.Errorf("step %d does not fit the inputs or the reset", k)
		}
		word = slices.Concat(inputs, state)
		values := m.Graph.Evaluate(word, roots...)
		if state = values[len(m.Constraints):]; slices.Contains(values[:len(m.Constraints)], false) {
			return nil, fmt.Errorf("step %d breaks a constraint", k)
		}
	}
	return word, nil
}

// Fate is what has been shown of a register.
type Fate struct {
	// Partner is another register that it always equals, or -1.
	Partner int
	// Constant says that it is always 0. With Inverted, it is 1, or the complement of its partner.
	Constant, Inverted bool
	// Method is empty if nothing has been shown.
	Method Method
}

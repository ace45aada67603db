// Package partition splits a miter's input words into cubes.
//
// A partitioning is a [Rule], never a list. Whatever the rule, each input word
// lies in exactly one of the cubes numbered from 0 to Cubes()-1. A proof of
// equivalence rests on that, and on nothing else about the rule.
package partition

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Cube is a cube's number.
type Cube int64

const (
	// MaxSelectors keeps a cube's number within a signed 64-bit column.
	MaxSelectors = 62
	// MaxChunk is the most inputs that one selector's truth table can have.
	MaxChunk = 8
	// maxFactor is the most inputs that overlapping chunks can tie together.
	maxFactor = 16
)

// Selector is a function of the inputs that splits the words in two: either a
// gate of the miter, or a truth table over a chunk of inputs.
type Selector struct {
	// Gate is 0 for a chunk.
	Gate aig.Node
	// Inputs holds positions from 0. Inputs[0] is the lowest bit of a row of Table.
	Inputs []int
	Table  []bool
}

// Rule defines the cubes, in one of two ways. With selectors, bit j of a cube's
// number is the value of selector j on its words. With ranges, cube i is the
// i-th of that many equal ranges of the input word.
type Rule struct {
	// Inputs is the number of inputs of the miter.
	Inputs    int
	Selectors []Selector
	// Ranges is 0 for a rule of selectors.
	Ranges int64
}

// Cubes returns the number of cubes.
func (r Rule) Cubes() int64 {
	if r.Ranges > 0 {
		return r.Ranges
	}
	return 1 << len(r.Selectors)
}

// OverGates reports whether the selectors are gates, as in Construction 2.
func (r Rule) OverGates() bool { return len(r.Selectors) > 0 && r.Selectors[0].Gate != 0 }

// Check reports why the rule does not fit a graph.
func (r Rule) Check(g *aig.Graph) error {
	switch {
	case r.Inputs != g.Inputs():
		return fmt.Errorf("the partitioning is for %d inputs, and the miter has %d", r.Inputs, g.Inputs())
	case len(r.Selectors) > MaxSelectors:
		return fmt.Errorf("that makes 2^%d cubes, and the most is 2^%d", len(r.Selectors), MaxSelectors)
	case r.Ranges < 0 || r.Ranges > 1<<r.rangeBits() || r.Ranges > 0 && len(r.Selectors) > 0:
		return fmt.Errorf("the input words cannot be cut into %d ranges", r.Ranges)
	}
	for _, s := range r.Selectors {
		if (s.Gate != 0) != r.OverGates() {
			return errors.New("the selectors mix gates and chunks")
		}
		if err := s.check(g); err != nil {
			return err
		}
	}
	for _, f := range r.factors() {
		if len(f.inputs) > maxFactor {
			return fmt.Errorf("overlapping chunks tie %d inputs together, and the most is %d", len(f.inputs), maxFactor)
		}
	}
	return nil
}

func (s Selector) check(g *aig.Graph) error {
	if s.Gate != 0 {
		if !g.IsGate(s.Gate) || s.Gate >= g.End() {
			return fmt.Errorf("node %d is no gate: the reduced miter's gates are %d to %d", s.Gate, g.FirstGate(), g.End()-1)
		}
		return nil
	}
	if len(s.Inputs) == 0 || len(s.Inputs) > MaxChunk || len(s.Table) != 1<<len(s.Inputs) {
		return fmt.Errorf("the chunk %v does not fit a truth table of %d rows", s.Inputs, len(s.Table))
	}
	for i, input := range s.Inputs {
		if input < 0 || input >= g.Inputs() {
			return fmt.Errorf("there is no input %d: positions go from 0 to %d", input, g.Inputs()-1)
		}
		if slices.Contains(s.Inputs[:i], input) {
			return fmt.Errorf("the chunk %v has input %d twice", s.Inputs, input)
		}
	}
	return nil
}

// Locate returns the cube that holds word.
func (r Rule) Locate(g *aig.Graph, word aig.Word) Cube {
	if r.Ranges > 0 {
		return r.rangeOf(word)
	}
	var values []bool
	if r.OverGates() {
		values = g.Evaluate(word, r.gates()...)
	} else {
		for _, s := range r.Selectors {
			values = append(values, s.value(func(input int) bool { return word[input] }))
		}
	}
	return Cube(number(values))
}

func (r Rule) gates() []aig.Lit {
	gates := make([]aig.Lit, len(r.Selectors))
	for j, s := range r.Selectors {
		gates[j] = s.Gate.Lit()
	}
	return gates
}

// value evaluates a chunk, given the value of each input.
func (s Selector) value(input func(int) bool) bool {
	row := 0
	for i, position := range s.Inputs {
		if input(position) {
			row |= 1 << i
		}
	}
	return s.Table[row]
}

func (c Cube) bit(j int) bool { return c>>j&1 != 0 }

// number packs bits, lowest first.
func number(bits []bool) (n uint64) {
	for i, bit := range bits {
		if bit {
			n |= 1 << i
		}
	}
	return n
}

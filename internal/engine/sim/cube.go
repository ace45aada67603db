package sim

import (
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// maxFactorInputs bounds a factor, so that a row fits a small truth table.
const maxFactorInputs = 16

// Factor allows some rows of its inputs. Inputs[0] is bit 0 of a row.
type Factor struct {
	Inputs []int
	Rows   []uint32
}

// Box is a product set of words. Its factors share no input, and an input that
// is in none of them is free.
type Box []Factor

// Cube is the words in any of its boxes on which all of Assume hold. The boxes
// are disjoint. With no boxes it has no words.
type Cube struct {
	Boxes  []Box
	Assume []aig.Lit
}

// Everything returns the cube of all words.
func Everything() Cube { return Cube{Boxes: []Box{nil}} }

// check reports a cube that does not describe words of g.
func (c Cube) check(g *aig.Graph) error {
	for _, lit := range c.Assume {
		if lit.Node() >= g.End() {
			return fmt.Errorf("the cube assumes literal %d, but the circuit has only %d nodes", lit, g.Nodes())
		}
	}
	for i, box := range c.Boxes {
		if err := box.check(g.Inputs()); err != nil {
			return fmt.Errorf("box %d of the cube: %w", i, err)
		}
	}
	return nil
}

func (b Box) check(inputs int) error {
	taken := make([]bool, inputs)
	for _, factor := range b {
		if len(factor.Inputs) > maxFactorInputs {
			return fmt.Errorf("a factor has %d inputs, and the limit is %d", len(factor.Inputs), maxFactorInputs)
		}
		for _, input := range factor.Inputs {
			if input < 0 || input >= inputs {
				return fmt.Errorf("input %d is not among the circuit's %d inputs", input, inputs)
			}
			if taken[input] {
				return fmt.Errorf("input %d appears twice", input)
			}
			taken[input] = true
		}
		for _, row := range factor.Rows {
			if row>>len(factor.Inputs) != 0 {
				return fmt.Errorf("row %d does not fit a factor of %d inputs", row, len(factor.Inputs))
			}
		}
	}
	return nil
}

func (b Box) isEmpty() bool {
	return slices.ContainsFunc(b, func(f Factor) bool { return len(f.Rows) == 0 })
}

// reachesOutside reports whether b restricts an input that is not among some, given in ascending order.
func (b Box) reachesOutside(inputs []int) bool {
	for _, factor := range b {
		for _, input := range factor.Inputs {
			if _, ok := slices.BinarySearch(inputs, input); !ok {
				return true
			}
		}
	}
	return false
}

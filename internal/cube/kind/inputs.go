package kind

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/logic/miter"
)

// whole is the miter in one piece.
type whole struct{}

func (whole) Needs() Needs       { return Needs{} }
func (whole) Check(Params) error { return nil }

func (whole) Make(_ Params, s Subject) (Made, error) {
	return Made{Rule: partition.Rule{Inputs: s.Graph.Inputs()}}, nil
}

func (whole) Starts(p Params, _ int, _ *Space) []Member { return []Member{{p, 0}} }

func (whole) Neighbour(m Member, space *Space) Member { return fixed{}.Neighbour(m, space) }

// fixed has a cube for each assignment to some inputs.
type fixed struct{}

func (fixed) Needs() Needs { return Needs{Keys: []string{"inputs", "names"}} }

func (fixed) Check(p Params) error {
	if len(p.Inputs)+len(p.Names) == 0 && p.Cubes&(p.Cubes-1) != 0 {
		return fmt.Errorf("partition.cubes must be a power of two, not %d; kind intervals takes any number", p.Cubes)
	}
	return nil
}

func (fixed) Make(p Params, s Subject) (Made, error) {
	positions := slices.Clone(p.Inputs)
	for _, name := range p.Names {
		named := namedInputs(s.Inputs, name)
		if len(named) == 0 {
			return Made{}, fmt.Errorf("partition.names: no input is called %q; parse/ports.parquet lists them, and parse.plain_cnf makes every DIMACS variable one", name)
		}
		positions = append(positions, named...)
	}
	if len(positions) > 0 {
		return Made{Rule: partition.Fixed(s.Graph.Inputs(), positions)}, distinct("the list of inputs", positions)
	}
	order := sim.SplitOrder(s.Miter)
	positions = order[:min(len(order), bits.TrailingZeros64(uint64(p.Cubes)))]
	return Made{Rule: partition.Fixed(s.Graph.Inputs(), positions), Asked: p.Cubes}, nil
}

// namedInputs returns the position of the input with a name, or else those of the bits of that bus.
func namedInputs(inputs []miter.Port, name string) (positions []int) {
	for position, port := range inputs {
		if port.Name == name {
			return []int{position}
		}
		if strings.HasPrefix(port.Name, name+"[") {
			positions = append(positions, position)
		}
	}
	return positions
}

func (fixed) Sized(p Params, depth int) (Params, bool) {
	p.Cubes = 1 << depth
	return p, true
}

func (fixed) Starts(p Params, depth int, space *Space) (members []Member) {
	for _, order := range append([][]int{space.order}, orders(len(space.inputs))...) {
		members = append(members, withInputs(p, order[:depth]))
	}
	return members
}

func (fixed) Neighbour(m Member, space *Space) Member {
	if len(m.Inputs) == 0 {
		m.Inputs = space.order[:m.Depth]
	}
	return withInputs(m.Params, vary(space.random, m.Inputs, space.inputs))
}

func withInputs(p Params, inputs []int) Member {
	p = p.As(Inputs)
	p.Inputs = slices.Sorted(slices.Values(inputs))
	return Member{p, len(inputs)}
}

// intervals cuts the input words into equal ranges.
type intervals struct{}

func (intervals) Needs() Needs       { return Needs{} }
func (intervals) Check(Params) error { return nil }

func (intervals) Make(p Params, s Subject) (Made, error) {
	return Made{Rule: partition.Intervals(s.Graph.Inputs(), p.Cubes), Asked: p.Cubes}, nil
}

func (intervals) Sized(p Params, depth int) (Params, bool) { return fixed{}.Sized(p, depth) }

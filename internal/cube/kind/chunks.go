package kind

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/cube/partition"
)

// chunks is the paper's Construction 1. Without a function, it takes the user's table.
type chunks struct{ function partition.Function }

// Functions returns the truth table of each kind that names one.
func Functions() map[Name]partition.Function {
	functions := map[Name]partition.Function{}
	for _, row := range Table {
		if c, ok := row.Kind.(chunks); ok && c.function != nil {
			functions[row.Name] = c.function
		}
	}
	return functions
}

func (c chunks) Needs() Needs {
	if c.function == nil {
		return Needs{Keys: []string{"groups", "table"}}
	}
	return Needs{Keys: []string{"groups"}}
}

func (c chunks) Check(p Params) error {
	_, err := c.table(p)
	return err
}

func (c chunks) table(p Params) (partition.Function, error) {
	switch {
	case c.function != nil:
		return c.function, nil
	case p.Table == "":
		return nil, errors.New("partition.kind = chunks needs partition.table, such as 00010111 for the majority of three")
	}
	function, err := partition.ParseFunction(p.Table)
	if err != nil {
		return nil, fmt.Errorf("partition.table: %w", err)
	}
	return function, nil
}

func (c chunks) Make(p Params, s Subject) (Made, error) {
	function, err := c.table(p)
	if err != nil {
		return Made{}, err
	}
	inputs, groups := s.Graph.Inputs(), p.Groups
	if len(groups) == 0 {
		groups = partition.Consecutive(inputs, function.Arity(), p.Leftover == "overlap")
	}
	if len(groups) > partition.MaxSelectors {
		return Made{}, fmt.Errorf("%d inputs make 2^%d cubes, and the most is 2^%d; list fewer chunks in partition.groups, or choose another kind",
			inputs, len(groups), partition.MaxSelectors)
	}
	return Made{Rule: partition.Chunks(inputs, function, groups)}, nil
}

func (c chunks) Starts(p Params, depth int, space *Space) (members []Member) {
	if c.function == nil {
		return nil
	}
	size := c.function.Arity()
	for _, groups := range [][][]int{partition.Consecutive(len(space.inputs), size, false), slices.Collect(slices.Chunk(space.order, size))} {
		p.Groups = groups[:min(depth, len(groups))]
		members = append(members, Member{p, len(p.Groups)})
	}
	return members
}

func (chunks) Neighbour(m Member, space *Space) Member {
	if len(m.Groups) > 0 {
		m.Groups = regroup(space.random, m.Groups, space.inputs)
		m.Depth = len(m.Groups)
	}
	return m
}

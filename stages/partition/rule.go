package partition

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/schema"
)

// Functions has the truth table of each kind that names one.
var Functions = map[Kind]partition.Function{Xor2: partition.Xor2, Maj3: partition.Maj3, Bent4: partition.Bent4}

func (s Stage) rule(dir schema.Dir, c schema.Circuit) (partition.Rule, error) {
	inputs := c.Graph.Inputs()
	switch s.Kind {
	case None:
		return partition.Rule{Inputs: inputs}, nil
	case Xor2, Maj3, Bent4, Chunks:
		return s.chunks(inputs)
	case Balanced, Unbalanced:
		gates, err := s.gates(dir, c)
		return partition.Gates(inputs, gates), err
	case Inputs:
		positions, err := s.positions(c)
		return partition.Fixed(inputs, positions), err
	case Intervals:
		return partition.Intervals(inputs, s.Cubes), nil
	}
	return partition.Rule{}, errors.New("only run, check and estimate can plan; name a kind")
}

func (s Stage) chunks(inputs int) (partition.Rule, error) {
	function := Functions[s.Kind]
	if s.Kind == Chunks {
		function, _ = partition.ParseFunction(s.Table) // Check has passed it
	}
	groups := s.Groups
	if len(groups) == 0 {
		groups = partition.Consecutive(inputs, function.Arity(), s.Leftover == "overlap")
	}
	if len(groups) > partition.MaxSelectors {
		return partition.Rule{}, fmt.Errorf("%d inputs make 2^%d cubes, and the most is 2^%d; list fewer chunks in partition.groups, or choose another kind",
			inputs, len(groups), partition.MaxSelectors)
	}
	return partition.Chunks(inputs, function, groups), nil
}

func (s Stage) gates(dir schema.Dir, c schema.Circuit) ([]aig.Node, error) {
	if len(s.Nodes) > 0 {
		gates := make([]aig.Node, len(s.Nodes))
		for i, n := range s.Nodes {
			if gates[i] = aig.Node(n); n == 0 {
				return nil, errors.New("partition.nodes: node 0 is the constant, not a gate")
			}
		}
		return gates, distinct("partition.nodes", gates)
	}
	candidates, footer, err := schema.LoadCandidates(dir)
	if err == nil && footer.Miter != c.Sum {
		err = schema.Balances.Stale(dir)
	}
	return partition.Pick(candidates, s.Gates, s.Kind == Unbalanced), err
}

func (s Stage) positions(c schema.Circuit) ([]int, error) {
	positions := slices.Clone(s.Inputs)
	for _, name := range s.Names {
		position := slices.IndexFunc(c.Inputs, func(port miter.Port) bool { return port.Name == name })
		if position < 0 {
			return nil, fmt.Errorf("partition.names: no input is called %q; parse/ports.parquet lists them, and parse.plain_cnf makes every DIMACS variable one", name)
		}
		positions = append(positions, position)
	}
	if len(positions) > 0 {
		return positions, distinct("the list of inputs", positions)
	}
	order := sim.SplitOrder(c.Miter)
	return order[:min(len(order), bits.TrailingZeros64(uint64(s.Cubes)))], nil
}

func distinct[T comparable](what string, list []T) error {
	for i, item := range list {
		if slices.Contains(list[:i], item) {
			return fmt.Errorf("%s has %v twice", what, item)
		}
	}
	return nil
}

// asked returns how many cubes the parameters call for, or 0 if they leave that to a list or the miter.
func (s Stage) asked() int64 {
	switch {
	case s.Kind == Intervals, s.Kind == Inputs && len(s.Inputs)+len(s.Names) == 0:
		return s.Cubes
	case (s.Kind == Balanced || s.Kind == Unbalanced) && len(s.Nodes) == 0:
		return 1 << (2 * s.Gates)
	}
	return 0
}

// ignored lists the keys with no default that are set, and that the kind does not read.
func (s Stage) ignored() (keys []string) {
	check := func(key string, length int, readers ...Kind) {
		if length > 0 && !slices.Contains(readers, s.Kind) {
			keys = append(keys, key)
		}
	}
	check("nodes", len(s.Nodes), Balanced, Unbalanced)
	check("inputs", len(s.Inputs), Inputs)
	check("names", len(s.Names), Inputs)
	check("table", len(s.Table), Chunks)
	check("groups", len(s.Groups), Xor2, Maj3, Bent4, Chunks)
	return keys
}

// label names the partitioning as the paper's tables do.
func (s Stage) label(rule partition.Rule) string {
	if !rule.OverGates() {
		return string(s.Kind)
	}
	if len(s.Nodes) > 0 || rule.Cubes() != s.asked() {
		return fmt.Sprintf("%d gates", len(rule.Selectors))
	}
	label := fmt.Sprintf("%d+%d", s.Gates, s.Gates)
	if s.Kind == Unbalanced {
		label += " unbalanced"
	}
	return label
}

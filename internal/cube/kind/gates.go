package kind

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/logic/aig"
)

// gates is the paper's Construction 2.
type gates struct{ unbalanced bool }

func (gates) Needs() Needs       { return Needs{Balance: true, Keys: []string{"nodes"}} }
func (gates) Check(Params) error { return nil }

// Make labels the partitioning as the paper's tables do.
func (g gates) Make(p Params, s Subject) (Made, error) {
	nodes, err := g.nodes(p, s)
	made := Made{Rule: partition.Gates(s.Graph.Inputs(), nodes)}
	if len(p.Nodes) == 0 {
		made.Asked = 1 << (2 * p.Gates)
	}
	switch {
	case len(nodes) == 0:
	case made.Rule.Cubes() != made.Asked:
		made.Label = fmt.Sprintf("%d gates", len(nodes))
	case g.unbalanced:
		made.Label = fmt.Sprintf("%d+%[1]d unbalanced", p.Gates)
	default:
		made.Label = fmt.Sprintf("%d+%[1]d", p.Gates)
	}
	return made, err
}

func (g gates) nodes(p Params, s Subject) ([]aig.Node, error) {
	if len(p.Nodes) == 0 {
		candidates, err := s.Candidates()
		return partition.Pick(candidates, p.Gates, g.unbalanced), err
	}
	nodes := make([]aig.Node, len(p.Nodes))
	for i, n := range p.Nodes {
		if nodes[i] = aig.Node(n); n == 0 {
			return nil, errors.New("partition.nodes: node 0 is the constant, not a gate")
		}
	}
	return nodes, distinct("partition.nodes", nodes)
}

// balanced is the half of Construction 2 that is worth a search.
type balanced struct{ gates }

// Sized takes the next even power below.
func (balanced) Sized(p Params, depth int) (Params, bool) {
	const deepest = 20 // nearly all of more cubes would be empty
	p.Gates = max(1, depth/2)
	return p, depth <= deepest
}

func (b balanced) Starts(p Params, depth int, _ *Space) []Member {
	if depth == 0 {
		return nil
	}
	p, _ = b.Sized(p, depth)
	return []Member{{p, depth}}
}

func (balanced) Neighbour(m Member, space *Space) Member {
	nodes, all := m.Nodes, space.gates
	if len(nodes) == 0 {
		// The paper's choice is the front of each side's list.
		half := len(all) / 2
		nodes = slices.Concat(all[:min(m.Gates, half)], all[half:min(half+m.Gates, len(all))])
	}
	m.Params = m.As(m.Kind)
	m.Nodes = slices.Sorted(slices.Values(vary(space.random, nodes, all)))
	return Member{m.Params, len(m.Nodes)}
}

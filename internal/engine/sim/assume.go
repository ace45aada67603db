package sim

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// maxVariants is the number of lists of assumed nodes that a prover keeps groups for.
const maxVariants = 4

// variant is the groups of a miter whose cubes assume values for some nodes.
//
// Each node is constrained to equal a further input, its selector, which a cube
// fixes. So all cubes over those nodes share one analysis, and can share kernels.
type variant struct {
	nodes  []aig.Node
	groups []*group
}

func newVariant(m miter.Miter, nodes []aig.Node) *variant {
	free := m.Graph.Inputs()
	if len(nodes) > 0 {
		g, roots := aig.New(free+len(nodes)), m.Roots()
		first := len(roots)
		for _, node := range nodes {
			roots = append(roots, node.Lit())
		}
		roots = g.Copy(m.Graph, g.InputLits()[:free], roots)
		for i := range nodes {
			roots[first+i] = g.Xor(roots[first+i], g.Input(free+i)).Not()
		}
		m = m.WithRoots(g, roots)
	}
	q := ask(m)
	q.free = free
	singles, _ := q.singles(q.graph.Inputs()) // none can be wider
	return &variant{nodes, q.groups(singles)}
}

// restate returns the groups and boxes that stand for a cube. The caller closes groups that are not kept.
func (p *Prover) restate(cube Cube) (groups []*group, boxes []Box, kept bool) {
	if len(cube.Assume) == 0 {
		return p.groups, cube.Boxes, true
	}
	nodes, selectors := make([]aig.Node, len(cube.Assume)), make(Box, len(cube.Assume))
	for i, lit := range cube.Assume {
		nodes[i] = lit.Node()
		selectors[i] = Factor{[]int{p.miter.Graph.Inputs() + i}, []uint32{uint32(aig.Const(!lit.Inverted()))}}
	}
	for _, box := range cube.Boxes {
		boxes = append(boxes, slices.Concat(box, selectors))
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for _, v := range p.variants {
		if slices.Equal(v.nodes, nodes) {
			return v.groups, boxes, true
		}
	}
	v := newVariant(p.miter, nodes)
	if kept = len(p.variants) < maxVariants; kept {
		p.variants = append(p.variants, v)
	}
	return v.groups, boxes, kept
}

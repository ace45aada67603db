package aig

// Cone marks, by node, the roots and everything that they read.
func (g *Graph) Cone(roots ...Lit) []bool {
	cone := make([]bool, g.Nodes())
	for _, root := range roots {
		cone[root.Node()] = true
	}
	for n := g.End() - 1; g.IsGate(n); n-- {
		if cone[n] {
			gate := g.Gate(n)
			cone[gate.A.Node()], cone[gate.B.Node()] = true, true
		}
	}
	return cone
}

// GatesIn counts the gates that a cone marks.
func (g *Graph) GatesIn(cone []bool) (gates int) {
	for _, read := range cone[g.FirstGate():] {
		if read {
			gates++
		}
	}
	return gates
}

// Support lists the positions of the inputs that the roots read.
func (g *Graph) Support(roots ...Lit) []int {
	var support []int
	for i, read := range g.Cone(roots...)[1:g.FirstGate()] {
		if read {
			support = append(support, i)
		}
	}
	return support
}

// Layers returns each node's longest distance from an input.
func (g *Graph) Layers() []int32 {
	layers := make([]int32, g.Nodes())
	for n := g.FirstGate(); n < g.End(); n++ {
		gate := g.Gate(n)
		layers[n] = 1 + max(layers[gate.A.Node()], layers[gate.B.Node()])
	}
	return layers
}

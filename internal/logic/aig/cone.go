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

// Import rebuilds the cones of roots from source in g, with structural hashing,
// putting inputs[i] in the place of source's input i. It returns the new roots.
func (g *Graph) Import(source *Graph, inputs, roots []Lit) []Lit {
	return rebuild(source, source.Cone(roots...), inputs, roots, g.And)
}

// Copy is [Graph.Import] gate for gate, with no hashing.
func (g *Graph) Copy(source *Graph, inputs, roots []Lit) []Lit {
	cone := source.Cone(roots...)
	g.Grow(source.GatesIn(cone))
	return rebuild(source, cone, inputs, roots, g.Append)
}

func rebuild(source *Graph, cone []bool, inputs, roots []Lit, and func(a, b Lit) Lit) []Lit {
	image := make([]Lit, len(cone))
	copy(image[1:source.FirstGate()], inputs)
	for n := range Marked(source, cone, image) {
		gate := source.Gate(n)
		image[n] = and(gate.A.Through(image), gate.B.Through(image))
	}
	rebuilt := make([]Lit, len(roots))
	for i, root := range roots {
		rebuilt[i] = root.Through(image)
	}
	return rebuilt
}

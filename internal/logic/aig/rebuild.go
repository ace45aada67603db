package aig

// Import rebuilds the cones of roots from source in g, with structural hashing,
// putting inputs[i] in the place of source's input i. It returns the new roots.
func (g *Graph) Import(source *Graph, inputs, roots []Lit) []Lit {
	return g.ImportImage(source, inputs, roots).All(roots)
}

// Copy is [Graph.Import] gate for gate, with no hashing.
func (g *Graph) Copy(source *Graph, inputs, roots []Lit) []Lit {
	return g.CopyImage(source, inputs, roots).All(roots)
}

// ImportImage is [Graph.Import] for a caller that follows more than the roots.
func (g *Graph) ImportImage(source *Graph, inputs, roots []Lit) Image {
	return rebuild(source, source.Cone(roots...), inputs, g.And)
}

// CopyImage is the same for [Graph.Copy].
func (g *Graph) CopyImage(source *Graph, inputs, roots []Lit) Image {
	cone := source.Cone(roots...)
	g.Grow(source.GatesIn(cone))
	return rebuild(source, cone, inputs, g.Append)
}

func rebuild(source *Graph, cone []bool, inputs []Lit, and func(a, b Lit) Lit) Image {
	image := make([]Lit, len(cone))
	copy(image[1:source.FirstGate()], inputs)
	for n := range Marked(source, cone, image) {
		gate := source.Gate(n)
		image[n] = and(gate.A.Through(image), gate.B.Through(image))
	}
	return Image{image, cone}
}

// Image says where the nodes of a source have been rebuilt.
type Image struct {
	lits []Lit
	cone []bool
}

// Of returns the new literal, and whether there is one. Constants always have one.
func (m Image) Of(l Lit) (Lit, bool) { return l.Through(m.lits), l <= True || m.cone[l.Node()] }

// All translates literals that the roots read.
func (m Image) All(lits []Lit) []Lit { return AllThrough(lits, m.lits) }

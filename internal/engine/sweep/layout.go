package sweep

import (
	"github.com/lecast/lecast/internal/engine/sweep/prove"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// arrange trims the graph and renumbers it for a round on the cones of the open
// roots. It returns the end of each wave: a run of gates in which no candidate
// feeds another gate, so that all can be tried at once. The gates after the
// last wave are read by no open root.
func (e *engine) arrange(open []aig.Lit) (waves []aig.Node) {
	source := e.Graph
	wanted, kept := source.Cone(open...), source.Cone(e.Roots()...)
	order, waves := sortIntoWaves(source, wanted, e.classes)
	g, image := aig.New(source.Inputs()), source.Identity()
	g.Grow(source.Gates())
	origins := append(make([]aig.Lit, 0, int(source.FirstGate())+len(order)), image[:source.FirstGate()]...)
	for _, n := range order {
		image[n] = g.Append(source.Gate(n).A.Through(image), source.Gate(n).B.Through(image))
		origins = append(origins, n.Lit())
	}
	lemmas := &prove.Lemmas{}
	for _, n := range order {
		lemmas.Inherit(e.lemmas, n, func(old aig.Lit) (aig.Lit, bool) { return old.Through(image), wanted[old.Node()] })
	}
	copyRest(g, source, image, func(n aig.Node) bool { return kept[n] && !wanted[n] })
	e.record.rename(source, kept, image)
	e.Miter, e.classes, e.lemmas = moved(e.Miter, g, image), e.classes.carried(origins), lemmas
	return waves
}

// sortIntoWaves puts each wanted gate in the first wave that comes after every
// candidate in its cone, and not before its leader.
func sortIntoWaves(g *aig.Graph, wanted []bool, c *classes) (order, ends []aig.Node) {
	wave, sizes := make([]int32, len(c.leaders)), []aig.Node{0}
	after := func(l aig.Lit) int32 {
		if c.follows(l.Node()) {
			return wave[l.Node()] + 1
		}
		return wave[l.Node()]
	}
	for n := g.FirstGate(); int(n) < len(wave); n++ {
		if wanted[n] {
			wave[n] = max(after(g.Gate(n).A), after(g.Gate(n).B), wave[c.leaders[n].Node()])
			for int(wave[n]) >= len(sizes) {
				sizes = append(sizes, 0)
			}
			sizes[wave[n]]++
		}
	}
	ends = make([]aig.Node, len(sizes))
	next := g.FirstGate()
	for i, size := range sizes {
		ends[i], next = next, next+size
	}
	order = make([]aig.Node, next-g.FirstGate())
	for n := g.FirstGate(); int(n) < len(wave); n++ {
		if wanted[n] {
			order[ends[wave[n]]-g.FirstGate()] = n
			ends[wave[n]]++
		}
	}
	return order, ends
}

// moved returns m over the graph g, in which image gives each node's counterpart.
func moved(m miter.Miter, g *aig.Graph, image []aig.Lit) miter.Miter {
	roots := m.Roots()
	for i, root := range roots {
		roots[i] = root.Through(image)
	}
	return m.WithRoots(g, roots)
}

// copyRest appends some of source's gates to g as they are, and enters them in image.
func copyRest(g, source *aig.Graph, image []aig.Lit, isRest func(aig.Node) bool) {
	for n := source.FirstGate(); n < source.End(); n++ {
		if isRest(n) {
			image[n] = g.Append(source.Gate(n).A.Through(image), source.Gate(n).B.Through(image))
		}
	}
}

package ranges

import (
	"slices"

	"github.com/lecast/lecast/internal/engine/bdd"
	"github.com/lecast/lecast/internal/logic/aig"
)

// deepestDerivation is how many layers of gates a cut builds again to spare a variable.
const deepestDerivation = 32

// cut starts a new space, over the nodes that are used from a place on. A gate
// that follows from the others gets no variable, and is built again.
func (p *pass) cut(place int, limit int64) {
	var kept, derived []aig.Node
	var functions []bdd.Function
	used := func(n aig.Node) bool { return int(p.until[n]) > place }
	follows := map[aig.Node]bool{}
	var derive func(n aig.Node, depth int) bool
	derive = func(n aig.Node, depth int) bool {
		if answer, asked := follows[n]; asked || depth == 0 || !p.graph.IsGate(n) {
			return answer
		}
		has := func(l aig.Lit) bool {
			fanin := l.Through(p.equals).Node()
			return fanin == 0 || used(fanin) || derive(fanin, depth-1)
		}
		if follows[n] = has(p.graph.Gate(n).A) && has(p.graph.Gate(n).B); follows[n] {
			derived = append(derived, n)
		}
		return follows[n]
	}
	for _, n := range p.live {
		if p.known[n] = false; used(n) && !derive(n, deepestDerivation) {
			kept, functions = append(kept, n), append(functions, p.functions[n])
		}
	}

	image := p.space.Image(p.care, functions, limit)
	p.space, p.care, p.live = image.Space, image.Range, p.live[:0]
	for i, n := range kept {
		p.set(n, image.Functions[i])
	}
	slices.Sort(derived)
	for _, n := range derived {
		p.build(n)
	}
}

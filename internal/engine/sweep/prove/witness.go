package prove

import (
	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/logic/aig"
)

// witness reads off the last model the inputs that force its assumptions. It leaves the others
// out, so that many witnesses fit in one pattern, and random values can fill the rest.
func (w *window) witness() (witness []aig.Lit) {
	w.queries++
	w.scope = w.scope[:0]
	for _, l := range w.assumptions {
		w.include(l.Var())
	}
	for i := 0; i < len(w.scope); i++ {
		v, value := &w.variables[w.scope[i]], w.solver.Value(w.scope[i].Lit())
		if w.circuit.Graph.IsInput(v.node) {
			witness = append(witness, v.node.Lit().NotIf(!value))
		}
		switch fanins := w.fanins[v.first:v.end]; {
		case v.isChoice:
			w.include(fanins[0].Var())
			if w.solver.Value(fanins[0]) {
				w.include(fanins[1].Var())
			} else {
				w.include(fanins[len(fanins)-1].Var())
			}
		case value:
			for _, fanin := range fanins {
				w.include(fanin.Var())
			}
		case len(fanins) > 0:
			w.include(w.blame(fanins).Var())
		}
	}
	return witness
}

// blame picks a false fan-in of a false AND: if it can, one that is forced already.
func (w *window) blame(fanins []sat.Lit) (culprit sat.Lit) {
	for _, fanin := range fanins {
		if !w.solver.Value(fanin) {
			if culprit = fanin; w.variables[fanin.Var()].seen == w.queries {
				break
			}
		}
	}
	return culprit
}

package sweep

import (
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/proof"
)

// Record is where a sweep writes its proof. With one, it uses only the means that can be written down:
// hashing, truth tables and SAT. The zero value is none.
type Record struct {
	Ledger *proof.Ledger
	// Names are those of the graph's nodes.
	Names proof.Names
}

func (r Record) isKept() bool { return r.Ledger != nil }

// Name follows an old gate into a new graph with some names so far. Where hashing has found it a place, the ledger is told.
func (r Record) Name(names proof.Names, old aig.Node, image aig.Lit) proof.Names {
	if int(image.Node()) == len(names) {
		return append(names, r.Names[old])
	}
	r.Ledger.Hashed(r.Names[old], image.Through(names))
	return names
}

// InputNames starts the names of a graph that is to replace g.
func (r Record) InputNames(g *aig.Graph) proof.Names {
	if !r.isKept() {
		return nil
	}
	return append(make(proof.Names, 0, g.Nodes()), r.Names[:g.FirstGate()]...)
}

// rename is for a graph that has been rebuilt from the kept gates of source, in any order.
func (r *Record) rename(source *aig.Graph, kept []bool, image []aig.Lit) {
	if !r.isKept() {
		return
	}
	names, nodes := r.InputNames(source)[:source.Nodes()], source.FirstGate()
	for n := source.FirstGate(); n < source.End(); n++ {
		switch to := image[n].Node(); {
		case !kept[n]:
		case source.IsGate(to) && names[to] == aig.False:
			names[to], nodes = r.Names[n], nodes+1
		default:
			r.Ledger.Hashed(r.Names[n], image[n].Through(names))
		}
	}
	r.Names = names[:nodes]
}

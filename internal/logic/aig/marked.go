package aig

import (
	"iter"

	"github.com/lecast/lecast/internal/system/prefetch"
)

// Marked yields the marked gates in order, for a pass that looks up their
// fan-ins in table. It fetches those entries ahead of the pass.
func Marked[Entry ~int32 | ~uint32](g *Graph, marked []bool, table []Entry) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		gates, fanIns := make([]Node, 0, prefetch.Batch), make([]Node, 0, 2*prefetch.Batch)
		for next := g.FirstGate(); int(next) < len(marked); gates, fanIns = gates[:0], fanIns[:0] {
			for ; int(next) < len(marked) && len(gates) < prefetch.Batch; next++ {
				if marked[next] {
					gate := g.Gate(next)
					gates, fanIns = append(gates, next), append(fanIns, gate.A.Node(), gate.B.Node())
				}
			}
			prefetch.Entries(table, fanIns)
			for _, n := range gates {
				if !yield(n) {
					return
				}
			}
		}
	}
}

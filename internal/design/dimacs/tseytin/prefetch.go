package tseytin

import (
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/system/prefetch"
)

// lookahead is the state of [peeling.prefetchBelow].
type lookahead struct {
	// lowest is the lowest variable fetched for so far.
	lowest    aig.Node
	lits      []aig.Lit
	variables []aig.Node
}

// prefetchBelow fetches what it takes to peel v and the variables just below it.
// Peeling starts at the highest variable, so in most files those come next.
func (p *peeling) prefetchBelow(v aig.Node) {
	a := &p.ahead
	if v >= a.lowest {
		return
	}
	a.lowest, a.lits, a.variables = v-min(v, prefetch.Batch), a.lits[:0], a.variables[:0]
	clauses := p.lists[p.first[a.lowest.Lit()]:p.first[(v+1).Lit()]]
	clauses = clauses[len(clauses)-min(len(clauses), 16*prefetch.Batch):]
	prefetch.Entries(p.fates, clauses)
	for _, c := range clauses {
		if p.fates[c] == remains {
			lits := p.literals(c)
			for _, l := range lits[:min(len(lits), maxTableWidth)] {
				if l.Node() < a.lowest {
					a.lits, a.variables = append(a.lits, l), append(a.variables, l.Node())
				}
			}
		}
	}
	prefetch.Entries(p.left, a.lits)
	prefetch.Entries(p.roles, a.variables)
	prefetch.Entries(p.changed.held, a.variables)
	prefetch.Entries(p.stale.held, a.variables)
}

package tseytin

import (
	"container/heap"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// peelOneSided finds the gates of which an encoder wrote only the half that the
// assertion needs (Plaisted and Greenbaum, 1986), working down from the units
// and the widest constraint.
//
// Suppose that every clause with l remains, and none with ¬l does. Let l hold
// only where one of its clauses forces it. That keeps those clauses true, and
// can only help the ones with ¬l. So a word on the other variables extends to a
// model afterwards exactly if it did before.
func (p *peeling) peelOneSided() {
	if len(p.lonely) == 0 {
		return
	}
	isGate := func(l aig.Lit) bool {
		return p.roles[l.Node()] == unknown && p.left[l.Not()] == 0 && p.left[l] > 0 && int(p.left[l]) == len(p.of(l))
	}
	var ready queue
	exposeInputs := func(c clause) {
		for _, l := range p.literals(c) {
			if isGate(l.Not()) {
				heap.Push(&ready, candidate{p.rank(l.Node(), p.uses(l.Node())), l.Node()})
			}
		}
	}
	widest := slices.MaxFunc(p.lonely, func(a, b clause) int { return len(p.literals(a)) - len(p.literals(b)) })
	peelFrom := func(isRoot func(c clause) bool) {
		for _, c := range p.lonely {
			if p.fates[c] == remains && isRoot(c) {
				p.remove(c, constraint)
				exposeInputs(c)
			}
		}
		for len(ready) > 0 {
			v := heap.Pop(&ready).(candidate).variable
			if l := v.Lit().NotIf(p.left[v.Lit()] == 0); isGate(l) {
				clauses := p.of(l)
				p.accept(&definition{output: l, terms: clauses, clauses: clauses})
				for _, c := range clauses {
					exposeInputs(c)
				}
			}
		}
	}
	peelFrom(func(c clause) bool { return len(p.literals(c)) == 1 })
	peelFrom(func(c clause) bool { return c == widest })
}

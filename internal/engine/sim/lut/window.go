package lut

import (
	"context"
	"slices"
	"sync"

	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/logic/aig"
)

const (
	// A proof may use this many nodes. Most need only the small window, which is quicker.
	smallWindow, largeWindow = 24, 160
	conflictsPerQuery        = 100
)

// windowProver proves facts about nodes from a window of the nodes around them.
// Variable v stands for node v. No node changes its function, so a clause stays
// true after the gate that it came from is replaced.
type windowProver struct {
	*Network
	solver sat.Solver
	scope  []sat.Var
	inside []bool
	// grown counts the nodes of the scope whose fan-ins are in it too.
	grown int
}

func newWindowProver(n *Network) *windowProver {
	p := &windowProver{Network: n, inside: make([]bool, len(n.Gates))}
	for range n.Gates {
		p.solver.NewVar()
	}
	return p
}

// implicant says that a table has one value wherever the variables in care have these values.
type implicant struct {
	care, values uint8
	result       bool
}

// implicants has, for each table, the prime implicants of it and of its complement.
var implicants = sync.OnceValue(func() *[256][]implicant {
	var all [256][]implicant
	for table := range all {
		for _, care := range [...]uint8{0, 1, 2, 4, 3, 5, 6, 7} {
			for values := range uint8(8) {
				var rows Table
				for row := range uint8(8) {
					if row&care == values {
						rows |= 1 << row
					}
				}
				on := rows & Table(table)
				covered := slices.ContainsFunc(all[table], func(i implicant) bool { return i.care&^care == 0 && values&i.care == i.values })
				if rows != 0 && (on == 0 || on == rows) && !covered {
					all[table] = append(all[table], implicant{care, values, on != 0})
				}
			}
		}
	}
	return &all
})

// violation appends the literals that together break an implicant of "node equals gate".
func (i implicant) violation(lits []sat.Lit, node aig.Node, gate *Gate) []sat.Lit {
	for v, fanin := range gate.Fanins() {
		if i.care>>v&1 != 0 {
			lits = append(lits, sat.Var(fanin).Lit().NotIf(i.values>>v&1 == 0))
		}
	}
	return append(lits, sat.Var(node).Lit().NotIf(i.result))
}

// define adds the clauses of a node's current gate.
func (p *windowProver) define(node aig.Node) {
	var buffer [4]sat.Lit
	for _, i := range implicants()[p.Gates[node].Table] {
		clause := i.violation(buffer[:0], node, &p.Gates[node])
		for j, lit := range clause {
			clause[j] = lit.Not()
		}
		p.solver.AddClause(clause...)
	}
}

// proves reports whether node was shown to equal gate on every word.
func (p *windowProver) proves(node aig.Node, gate *Gate) bool {
	defer p.clear()
	p.include(node)
	p.include(gate.Fanins()...)
	var buffer [4]sat.Lit
	open := implicants()[gate.Table]
	for _, size := range [...]int{smallWindow, largeWindow} {
		p.grow(size)
		for len(open) > 0 && p.refutes(open[0].violation(buffer[:0], node, gate)...) {
			open = open[1:]
		}
		if len(open) == 0 {
			return true
		}
	}
	return false
}

// refutes reports whether the window was shown to rule out some literals holding together.
func (p *windowProver) refutes(lits ...sat.Lit) bool {
	return p.solver.Solve(context.Background(), sat.Query{Scope: p.scope, Assumptions: lits, Conflicts: conflictsPerQuery}) == sat.Unsat
}

// grow adds fan-ins to the window, nearest first, until it has about that many nodes.
func (p *windowProver) grow(size int) {
	for ; p.grown < len(p.scope) && len(p.scope) < size; p.grown++ {
		p.include(p.Gates[p.scope[p.grown]].Fanins()...)
	}
}

func (p *windowProver) clear() {
	for _, v := range p.scope {
		p.inside[v] = false
	}
	p.scope, p.grown = p.scope[:0], 0
}

func (p *windowProver) include(nodes ...aig.Node) {
	for _, node := range nodes {
		if !p.inside[node] {
			p.inside[node], p.scope = true, append(p.scope, sat.Var(node))
		}
	}
}

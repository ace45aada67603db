// Package claim states in clauses what a certificate proves. It imports no prover,
// since whoever trusts a certificate trusts this code.
package claim

import (
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Claim says that no word meets the constraints and makes one of the differences hold.
// Node n is variable n+1 of its CNF, which is the plain Tseytin encoding of the graph.
type Claim struct {
	// Graph has the miter's nodes, and then three gates for the XOR of each pair.
	// A gate that is appended later only defines its own variable, and so changes nothing.
	Graph                    *aig.Graph
	Constraints, Differences []aig.Lit
}

// Of returns the claim that no pair of a miter differs.
func Of(m miter.Miter) Claim {
	g := m.Graph.Clone()
	c := Claim{Graph: g, Constraints: m.Constraints}
	for _, pair := range m.Pairs {
		onlyLeft, onlyRight := g.Append(pair.Left, pair.Right.Not()), g.Append(pair.Left.Not(), pair.Right)
		c.Differences = append(c.Differences, g.Append(onlyLeft.Not(), onlyRight.Not()).Not())
	}
	return c
}

// Comparison returns the three gates that compare a pair. The last is 1 where the two sides agree.
func (c Claim) Comparison(pair int) [3]aig.Node {
	last := c.Differences[pair].Node()
	return [3]aig.Node{last - 2, last - 1, last}
}

// ConstantClause is the number of the clause that makes node 0 false. Clauses count from 1.
const ConstantClause = 1

// ConstraintClause is the number of the unit clause that asserts a constraint.
func (c Claim) ConstraintClause(i int) int { return ConstantClause + 1 + i }

// DifferenceClause is the number of the clause that lists the differences.
func (c Claim) DifferenceClause() int { return c.ConstraintClause(len(c.Constraints)) }

// GateClause is the number of the first of a gate's three clauses.
func (c Claim) GateClause(n aig.Node) int {
	return c.DifferenceClause() + 1 + 3*int(n-c.Graph.FirstGate())
}

// Len returns the number of clauses.
func (c Claim) Len() int { return c.GateClause(c.Graph.End()) - 1 }

// Clauses yields them in order. Each is only valid until the next.
func (c Claim) Clauses(yield func([]aig.Lit) bool) {
	var clause []aig.Lit
	add := func(lits ...aig.Lit) bool {
		clause = append(clause[:0], lits...)
		return yield(clause)
	}
	more := add(aig.True)
	for _, l := range c.Constraints {
		more = more && add(l)
	}
	more = more && add(c.Differences...)
	for n := c.Graph.FirstGate(); more && n < c.Graph.End(); n++ {
		out, gate := n.Lit(), c.Graph.Gate(n)
		more = add(out.Not(), gate.A) && add(out.Not(), gate.B)
		if gate.A == gate.B {
			more = more && add(out, gate.A.Not())
		} else {
			more = more && add(out, gate.A.Not(), gate.B.Not())
		}
	}
}

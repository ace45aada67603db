package prove

import (
	"context"
	"slices"

	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/claim"
	"github.com/lecast/lecast/internal/logic/proof"
)

// cases writes down why two truth tables agree. A step for each row would take thousands, so a solver
// goes through the same cut, and needs only a few.
type cases struct {
	solver sat.Solver
	scribe
	scope []sat.Var
}

// prove takes the cut of the last comparison. The solver's variables are its nodes.
func (c *cases) prove(circuit *Circuit, t *tables, q Question, draft *proof.Draft) {
	c.restart(&c.solver, circuit, draft)
	c.scope = c.scope[:0]
	variable := func(n aig.Node) sat.Lit {
		c.name(n)
		c.scope = append(c.scope, c.solver.NewVar())
		return c.scope[len(c.scope)-1].Lit()
	}
	c.solver.AddPremise(claim.ConstantClause, variable(0).Not())
	for _, n := range t.cut.leaves {
		variable(n)
	}
	for i, n := range t.cut.gates {
		out, a, b, id := variable(n), sat.Lit(t.gates[i].A), sat.Lit(t.gates[i].B), c.owe(n)
		c.solver.AddPremise(id, out.Not(), a)
		c.solver.AddPremise(id, out.Not(), b)
		c.solver.AddPremise(id, out, a.Not(), b.Not())
	}
	slices.Reverse(c.scope)

	a, b := sat.Lit(q.A.Through(t.cut.local)), sat.Lit(q.B.Through(t.cut.local))
	var ways []proof.Fact
	for _, differ := range [...][]sat.Lit{{a, b.Not()}, {a.Not(), b}} {
		// If the tables were wrong, a way is missing and the ledger says so.
		if c.solver.Solve(context.Background(), sat.Query{Scope: c.scope, Assumptions: differ}) == sat.Unsat {
			ways = append(ways, c.refutation(&c.solver, differ))
		}
	}
	draft.Equate(q.A.Through(circuit.Names), q.B.Through(circuit.Names), ways)
}

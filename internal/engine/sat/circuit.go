package sat

import (
	"context"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Satisfy looks for a word on which goal holds, within a budget. If there is one, it returns the
// value of every node on it, in the lowest bits.
func Satisfy(ctx context.Context, g *aig.Graph, goal aig.Lit, ticks int64) ([]uint64, Status) {
	var solver Solver
	query := Query{Ticks: ticks}
	variables := make([]Var, g.Nodes())
	lit := func(l aig.Lit) Lit { return variables[l.Node()].Lit().NotIf(l.Inverted()) }
	cone := g.Cone(goal, aig.True)
	for n := range g.End() {
		if !cone[n] {
			continue
		}
		variables[n] = solver.NewVar()
		query.Scope = append(query.Scope, variables[n])
		if g.IsGate(n) {
			out, a, b := lit(n.Lit()), lit(g.Gate(n).A), lit(g.Gate(n).B)
			solver.AddClause(out.Not(), a)
			solver.AddClause(out.Not(), b)
			solver.AddClause(out, a.Not(), b.Not())
		}
	}
	solver.AddClause(lit(aig.True))
	query.Assumptions = []Lit{lit(goal)}
	if status := solver.Solve(ctx, query); status != Sat {
		return nil, status
	}
	values := make([]uint64, g.Nodes())
	for n := aig.Node(1); n < g.FirstGate(); n++ {
		if cone[n] && solver.Value(lit(n.Lit())) {
			values[n] = 1
		}
	}
	g.Simulate(values)
	return values, Sat
}

package sweep

import (
	"context"

	"github.com/lecast/lecast/internal/engine/sweep/prove"
	"github.com/lecast/lecast/internal/engine/sweep/ranges"
	"github.com/lecast/lecast/internal/logic/aig"
)

// Ranges either stay small or grow without bound. So they are tried as hard
// questions pile up, and a try ends at the first stretch that costs half as much.
const (
	// The first try comes at this much toil, and none follows one at lastToil.
	firstToil, lastToil = 25e6, 200e6
	// toilGrowth is the factor from one try to the next.
	toilGrowth = 3
	// stepWork is the work of one step of a BDD operation.
	stepWork = 30
)

func (e *engine) rangesDue() bool {
	a := &e.account
	return !e.record.isKept() && a.promising() && e.rangedAt < a.scaled(lastToil) && a.toil > max(a.scaled(firstToil), toilGrowth*e.rangedAt)
}

// proveByRanges gives each node its leader if ranges show the two to be equal,
// and otherwise its own literal.
func (e *engine) proveByRanges(ctx context.Context) []aig.Lit {
	e.rangedAt = min(e.account.toil, e.account.scaled(lastToil))
	// The cuts follow the leaders, so the simpler circuit goes first.
	source, open := e.Graph, e.open()
	left, right := open.Outputs()
	cones := [...][]bool{source.Cone(left...), source.Cone(right...)}
	if source.GatesIn(cones[1]) < source.GatesIn(cones[0]) {
		cones[0], cones[1] = cones[1], cones[0]
	}
	g, image := aig.New(source.Inputs()), source.Identity()
	copyRest(g, source, image, func(n aig.Node) bool { return cones[0][n] })
	copyRest(g, source, image, func(n aig.Node) bool { return cones[1][n] && !cones[0][n] })
	copied := func(n aig.Node) bool { return !source.IsGate(n) || cones[0][n] || cones[1][n] }
	origins := make([]aig.Lit, g.Nodes())
	for n := range source.End() {
		if copied(n) {
			origins[image[n].Node()] = n.Lit()
		}
	}

	result := ranges.Prove(ctx, g, outputs(moved(open, g, image)), e.classes.carried(origins).leaders, ranges.Params{
		Stretch: int64(e.rangedAt / 2 / stepWork), Total: int64(e.account.allowance() / 2 / stepWork), Progress: e.report,
	})
	if result.Reached <= e.rangedShare && e.rangedShare > 0 {
		// Several times the steps have got no further, so the diagrams grow without bound.
		e.rangedAt = e.account.scaled(lastToil)
	}
	e.rangedShare = result.Reached
	e.account.bookAside(prove.Work(result.Steps) * stepWork)

	equals := source.Identity()
	proved := func(l aig.Lit) aig.Lit { return l.Through(image).Through(result.Equals) }
	for _, n := range e.classes.followers {
		if leader := e.classes.leaders[n]; copied(n) && copied(leader.Node()) && proved(n.Lit()) == proved(leader) {
			equals[n] = leader
		}
	}
	return equals
}

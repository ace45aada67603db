package sweep

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// A stray is a candidate that is undecided against its leader. Its twin is
// the same gate of the other circuit, which is often far easier to prove equal to it.

// mostStrays bounds the nodes among which a twin is looked for.
const mostStrays = 64

// twinsOf returns the new literals of the earlier strays that old gate n may be the twin of.
func (r *round) twinsOf(n aig.Node) (twins []aig.Lit) {
	leader, own := r.classes.leaders[n], r.current(n.Lit())
	strays := r.strays[leader.Node()]
	for _, stray := range strays[max(len(strays)-mostStrays, 0):] {
		its := r.classes.leaders[stray]
		other := r.current(stray.Lit().NotIf(its != leader))
		if stray < n && its.Node() == leader.Node() && r.sides[other.Node()]&r.sides[own.Node()] == 0 && other != own && other != r.current(leader) {
			twins = append(twins, other)
		}
	}
	return twins
}

// pairTwins makes a batch of the undecided candidates that may have twins, each against the likeliest. The others become strays.
func (r *round) pairTwins(undecided []aig.Node) (b batch) {
	slices.Sort(undecided)
	for _, n := range undecided {
		twins, own := r.twinsOf(n), r.current(n.Lit())
		if len(twins) == 0 || r.account.allowance() <= 0 {
			r.strand(n)
			continue
		}
		nearest, work := r.pool.Nearest(own, twins)
		r.account.bookAside(work)
		b.nodes, b.questions = append(b.nodes, n), append(b.questions, r.question(own, twins[nearest]))
	}
	return b
}

// strand leaves old gate n as a node of its own.
func (r *round) strand(n aig.Node) {
	own, leader := r.current(n.Lit()).Node(), r.classes.leaders[n].Node()
	r.strays[leader] = append(r.strays[leader], n)
	// A frugal pass expects to fail on redundancies.
	if r.sides[own] != bothSides && (!r.isFrugal || r.sides[own]&r.sides[r.current(leader.Lit()).Node()] == 0) {
		r.trouble[own] = min(r.trouble[own]+1, mostTrouble)
		r.noteMiss(r.trouble[own])
	}
	r.hasMissed = r.hasMissed || r.isFrugal && r.account.tally.spare > r.account.scaled(mostSpare+gateSpare*float64(r.gates()))
}

// sides says which of a miter's two circuits read a node.
type sides uint8

const (
	leftSide sides = 1 << iota
	rightSide
	bothSides = leftSide | rightSide
)

// hasTwoSides is false for a ready miter, and for one circuit.
func hasTwoSides(m miter.Miter) bool {
	return slices.ContainsFunc(m.Pairs, func(pair miter.Pair) bool {
		return m.Graph.IsGate(pair.Left.Node()) && m.Graph.IsGate(pair.Right.Node())
	})
}

// sidesOf returns the sides of the nodes before active. They are all 0 unless the miter has two.
func sidesOf(m miter.Miter, active aig.Node) []sides {
	of, g := make([]sides, active), m.Graph
	if !hasTwoSides(m) {
		return of
	}
	for _, pair := range m.Pairs {
		of[pair.Left.Node()] |= leftSide
		of[pair.Right.Node()] |= rightSide
	}
	for n := active - 1; g.IsGate(n); n-- {
		of[g.Gate(n).A.Node()] |= of[n]
		of[g.Gate(n).B.Node()] |= of[n]
	}
	of[0] = bothSides
	return of
}

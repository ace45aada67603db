package sweep

import (
	"context"

	"github.com/lecast/lecast/internal/engine/sweep/prove"
	"github.com/lecast/lecast/internal/logic/aig"
)

// round rebuilds the engine's graph once, merging what it can on the way.
type round struct {
	*engine
	circuit *prove.Circuit
	// image gives the new literal of each old node, as it was built. merged
	// gives what stands for each new node since.
	image, merged []aig.Lit
	// origins gives the old literal that each new node was built for.
	origins []aig.Lit
	// shared says which old nodes have several readers.
	shared []bool
	// means gives, by old node, the costliest proof in its cone.
	means []prove.Means
	// trouble counts, by new node, the undecided candidates on the worst path
	// into it. A missed merge makes every proof above it harder, so work is
	// better spent on the lowest failures, in the next round.
	trouble []uint8
	// oldSides is by old node, and sides by new node. strays lists, by old leader, the candidates left undecided.
	oldSides, sides []sides
	strays          map[aig.Node][]aig.Node
	frugality
	// equals is nil until ranges are tried. Then it gives each old node a literal that it equals.
	equals []aig.Lit
	// words is like equals, once algebra has proved something. That ends the round.
	words []aig.Lit
}

func (r *round) isOver(ctx context.Context) bool { return r.words != nil || r.stopped(ctx) }

// sweep runs a round on the cones of the open roots.
func (e *engine) sweep(ctx context.Context, open []aig.Lit) error {
	e.counts.Rounds++
	e.algebra.hasMerged = false
	waves := e.arrange(open)
	active := waves[len(waves)-1]
	r := newRound(e, active)
	r.isFrugal = e.counts.Rounds == 1 && !e.resumes && hasTwoSides(e.Miter)
	built, err := r.pass(ctx, waves)
	if r.isFrugal && err == nil && !r.isOver(ctx) {
		if err = r.compareOutputs(ctx); err == nil && !r.isOver(ctx) && r.fallsShort() {
			r = r.inEarnest(built)
			built, err = r.pass(ctx, waves)
		}
	}
	if err == nil && !r.isOver(ctx) && r.algebraMayHelp(built) {
		r.proveByAlgebra(ctx, built)
	}
	before, classes := e.Miter, e.classes
	if r.finish(built); r.words != nil {
		e.mergeWords(before, classes, r.words)
	}
	if err == nil && len(e.Constraints) > 0 {
		err = e.askConstrained(ctx)
	}
	return err
}

// pass builds the new graph wave by wave, and returns the first old gate that it has not built.
func (r *round) pass(ctx context.Context, waves []aig.Node) (n aig.Node, err error) {
	goesOn := func() bool { return err == nil && !r.isOver(ctx) && !r.hasMissed }
	r.account.tally, n = tally{}, r.Graph.FirstGate()
	for _, end := range waves {
		if !goesOn() {
			break
		}
		var candidates []aig.Node
		for ; n < end; n++ {
			if r.build(n) && r.classes.follows(n) {
				candidates = append(candidates, n)
			}
		}
		for candidates = r.skim(ctx, candidates, n); len(candidates) > 0 && goesOn(); {
			r.takeStock(n, len(candidates))
			if r.algebraDue() && !r.isNearlyDone() {
				r.proveByAlgebra(ctx, n)
				continue
			}
			if r.rangesDue() {
				r.equals = r.proveByRanges(ctx)
			}
			candidates, err = r.decide(ctx, candidates)
		}
	}
	r.report(int(n-r.Graph.FirstGate()), r.gates())
	return n, err
}

// gates counts those that the round is to build.
func (r *round) gates() int { return len(r.means) - int(r.Graph.FirstGate()) }

// takeStock comes before each batch, when the old gates before end have been built and some candidates among them wait.
func (r *round) takeStock(end aig.Node, waiting int) {
	if r.report(int(end-r.Graph.FirstGate())-waiting, r.gates()); r.outlookDue() {
		r.takeOutlook()
	}
}

func (e *engine) report(done, total int) {
	if e.progress != nil {
		e.progress(done, total)
	}
}

func newRound(e *engine, active aig.Node) *round {
	source := e.Graph
	r := &round{
		engine: e, image: source.Identity(), merged: source.Identity(), shared: make([]bool, active),
		circuit: &prove.Circuit{Graph: aig.New(source.Inputs()), Shared: make([]bool, source.Nodes()), Ledger: e.record.Ledger, Names: e.record.InputNames(source)},
		means:   make([]prove.Means, active), trouble: make([]uint8, active),
		oldSides: sidesOf(e.open(), active), sides: make([]sides, active), strays: map[aig.Node][]aig.Node{},
		origins: make([]aig.Lit, 0, active),
	}
	copy(r.sides, r.oldSides[:source.FirstGate()])
	r.origins = append(r.origins, r.image[:source.FirstGate()]...)
	read := make([]bool, active)
	for n := source.FirstGate(); n < active; n++ {
		for _, fanin := range [...]aig.Node{source.Gate(n).A.Node(), source.Gate(n).B.Node()} {
			r.shared[fanin], read[fanin] = read[fanin], true
		}
	}
	r.circuit.Graph.Grow(source.Gates())
	e.pool.Attach(r.circuit)
	return r
}

// current returns the literal that now stands for an old one.
func (r *round) current(old aig.Lit) aig.Lit { return r.latest(old.Through(r.image)) }

// latest returns the literal that now stands for a new one. Each merge leads to an earlier node.
func (r *round) latest(l aig.Lit) aig.Lit {
	for l.Through(r.merged) != l {
		l = l.Through(r.merged)
	}
	return l
}

// build adds old gate n to the new graph, and reports whether that took a new
// node. If not, n shares the fate of the node that it was hashed to.
func (r *round) build(n aig.Node) bool {
	g, gate := r.circuit.Graph, r.Graph.Gate(n)
	a, b, fresh := r.current(gate.A), r.current(gate.B), g.End()
	r.image[n] = g.And(a, b)
	r.name(n)
	r.means[n] = max(r.means[gate.A.Node()], r.means[gate.B.Node()])
	r.circuit.Lemmas.Inherit(r.lemmas, n, func(old aig.Lit) (aig.Lit, bool) { return r.current(old), true })
	if r.sides[r.current(n.Lit()).Node()] |= r.oldSides[n]; g.End() == fresh {
		r.circuit.Shared[r.image[n].Node()] = true
		return false
	}
	r.origins = append(r.origins, n.Lit())
	r.circuit.Shared[fresh] = r.shared[n]
	r.trouble[fresh] = max(r.trouble[a.Node()], r.trouble[b.Node()])
	return true
}

// name is for each old gate, once it has its image.
func (r *round) name(n aig.Node) {
	if r.record.isKept() {
		r.circuit.Names = r.record.Name(r.circuit.Names, n, r.image[n])
	}
}

// finish makes the new graph the engine's, with the old gates from rest on as they are.
func (r *round) finish(rest aig.Node) {
	for n := range rest {
		r.image[n] = r.current(n.Lit())
		// Ranges may have proved a candidate after it was left undecided.
		if r.equals != nil && r.image[n] != r.equals[n].Through(r.image) {
			r.image[n], r.means[n] = r.equals[n].Through(r.image), prove.Ranges
		}
	}
	copyRest(r.circuit.Graph, r.Graph, r.image, func(n aig.Node) bool { return n >= rest })
	for n := rest; n < r.Graph.End(); n++ {
		r.name(n)
	}
	old := r.Pairs
	r.record.Names = r.circuit.Names
	r.Miter, r.classes, r.lemmas = moved(r.Miter, r.circuit.Graph.Clone(), r.image), r.classes.carried(r.origins), &r.circuit.Lemmas
	r.noteMerged(func(i int) prove.Means {
		return max(r.means[old[i].Left.Node()], r.means[old[i].Right.Node()], prove.Cut)
	})
}

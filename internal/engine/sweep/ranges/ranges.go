// Package ranges proves nodes equal by carrying, from cut to cut through a
// circuit, the set of values that the cut can take.
//
// That set is a BDD. It stays small where the nodes' own functions do not: in a
// divider or a square root it is a bound on the remainder. A rewrite that relies
// on such a bound takes SAT exponential time, since no short clauses state it.
package ranges

import (
	"context"

	"github.com/lecast/lecast/internal/engine/bdd"
	"github.com/lecast/lecast/internal/logic/aig"
)

// Params tunes a pass.
type Params struct {
	// Stretch bounds the steps of BDD operations from one cut to the next, and Total those of the pass.
	Stretch, Total int64
	// Progress is told at each cut how many of the gates are done.
	Progress func(done, total int)
}

// Result is what a pass has found.
type Result struct {
	// Equals gives each node its leader if the two are equal on every word, and
	// otherwise its own literal.
	Equals []aig.Lit
	Steps  int64
	// Reached is the share of the gates that the pass got through.
	Reached float64
}

// Prove compares each gate in the cones of roots with its leader: the first
// literal that it may equal, or its own. It stops when the steps or ctx end.
func Prove(ctx context.Context, g *aig.Graph, roots, leaders []aig.Lit, params Params) Result {
	p := pass{
		graph: g, leaders: leaders, schedule: newSchedule(g, roots, leaders), equals: make([]aig.Lit, len(leaders)),
		space: bdd.NewSpace(min(params.Stretch, params.Total)), care: bdd.True,
		functions: make([]bdd.Function, len(leaders)), known: make([]bool, len(leaders)),
	}
	p.known[0] = true
	for n := range p.equals {
		p.equals[n] = aig.Node(n).Lit()
	}
	var steps int64
	var reached float64
	for place := 0; place < len(p.order) && !p.space.Exhausted() && ctx.Err() == nil; {
		params.Progress(place, len(p.order))
		space := p.space
		for end := p.nextCut(place); place < end; place++ {
			p.build(p.order[place])
		}
		if place < len(p.order) {
			p.cut(place, min(params.Stretch, params.Total-steps-space.Steps()))
		}
		if steps += space.Steps(); !p.space.Exhausted() {
			reached = float64(place) / float64(len(p.order))
		}
	}
	return Result{p.equals, steps, reached}
}

// pass is the state between two cuts. Every word of the circuit gives the
// space's variables values on which care holds, and on which each live node's
// function has that node's value. No proof rests on the schedule.
type pass struct {
	graph           *aig.Graph
	leaders, equals []aig.Lit
	schedule
	space *bdd.Space
	care  bdd.Function
	// live lists the nodes that have a function, and known marks them and the constant.
	live      []aig.Node
	known     []bool
	functions []bdd.Function
}

func (p *pass) set(n aig.Node, f bdd.Function) {
	p.functions[n], p.known[n], p.live = f, true, append(p.live, n)
}

// function gives a node that has none a free variable. That is exact for an
// input at its first use, and sound for anything else.
func (p *pass) function(l aig.Lit) bdd.Function {
	if l = l.Through(p.equals); !p.known[l.Node()] {
		p.set(l.Node(), p.space.Variable())
	}
	return p.functions[l.Node()].NotIf(l.Inverted())
}

// build merges gate n with its leader, or else gives it a function.
func (p *pass) build(n aig.Node) {
	gate := p.graph.Gate(n)
	f := p.space.And(p.function(gate.A), p.function(gate.B))
	if leader := p.leaders[n]; p.known[leader.Node()] && p.space.Agree(f, p.function(leader), p.care) {
		p.equals[n] = leader
	} else {
		p.set(n, f)
	}
}

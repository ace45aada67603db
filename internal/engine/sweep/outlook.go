package sweep

import (
	"math"

	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

const (
	// outlookSample is the number of candidates, nearest the outputs, that the outlook examines.
	outlookSample = 24
	// narrowGap is a number of gates that SAT can hope to bridge.
	narrowGap = 1000
	// narrowSupport is a number of inputs that simulation gets through in seconds.
	narrowSupport = 34
)

// outlook says how sweeping might close a miter.
type outlook uint8

const (
	hopeless outlook = iota
	// With largeSteps, some merges have a gap that is too wide for SAT.
	largeSteps
	smallSteps
)

// simulationCost forecasts the exhaustive simulation of m, in vector operations.
// The forecast takes a pass over the graph for every 64 inputs, so a miter that
// is both large and wide counts as out of reach without one.
func simulationCost(m miter.Miter) float64 {
	const mostVisits = 20_000_000
	if (m.Graph.Inputs()-1)/64*m.Graph.Nodes() > mostVisits {
		return math.Inf(1)
	}
	return sim.Cost(m)
}

// outlookDue reports whether a miter has cost enough to be worth a first outlook, and is hard or short of credit.
func (e *engine) outlookDue() bool {
	a := &e.account
	return e.outlooks == 0 && len(e.Pairs) > 0 && a.spent > a.scaled(baseCredit/4) && (a.toil > 0 || a.allowance() < a.scaled(2*baseCredit))
}

// takeOutlook grants or withdraws the credit of a promising miter.
func (e *engine) takeOutlook() {
	e.outlooks++
	if e.account.stalled() {
		e.account.outlook = hopeless
	} else {
		e.account.outlook = outlookOf(e.Graph, outputs(e.open()), e.classes)
	}
}

// outlookOf says whether sweeping could close the miter in small steps. It
// supposes that every candidate gets merged, and looks at the gap that each
// merge has to bridge: the gates that only one of the two nodes reads. Two
// different algorithms share nothing but their outputs, so there one gap spans
// most of the miter, and no budget will help.
func outlookOf(source *aig.Graph, open []aig.Lit, c *classes) outlook {
	g, image, wanted := aig.New(source.Inputs()), source.Identity(), source.Cone(open...)
	var candidates [][2]aig.Lit
	for n := source.FirstGate(); int(n) < len(c.leaders); n++ {
		if !wanted[n] {
			continue
		}
		image[n] = g.And(source.Gate(n).A.Through(image), source.Gate(n).B.Through(image))
		if leader := c.leaders[n].Through(image); wanted[c.leaders[n].Node()] && leader != image[n] {
			candidates, image[n] = append(candidates, [2]aig.Lit{image[n], leader}), leader
		}
	}
	if len(candidates) == 0 {
		return hopeless
	}
	support := len(source.Support(open...))
	candidates = candidates[max(len(candidates)-outlookSample, 0):]
	var live []aig.Lit
	for _, root := range open {
		live = append(live, root.Through(image))
	}
	for _, candidate := range candidates {
		live = append(live, candidate[:]...)
	}
	gates, worst := g.GatesIn(g.Cone(live...)), smallSteps
	for _, candidate := range candidates {
		left, right, inputs := gap(g, candidate[0], candidate[1])
		simulable := inputs <= narrowSupport && inputs < support
		// A node that equals one in its own cone is a mere redundancy, which the proof may not need.
		if min(left, right) > 0 && left+right > narrowGap {
			if worst = largeSteps; left+right > gates/2 && !simulable {
				return hopeless
			}
		}
	}
	return worst
}

// gap counts the gates that only a reads, those that only b reads, and the inputs of both.
func gap(g *aig.Graph, a, b aig.Lit) (left, right, inputs int) {
	inA, inB := g.Cone(a), g.Cone(b)
	for n := aig.Node(1); n < g.End(); n++ {
		switch {
		case !inA[n] && !inB[n]:
		case g.IsInput(n):
			inputs++
		case !inB[n]:
			left++
		case !inA[n]:
			right++
		}
	}
	return left, right, inputs
}

package partition

import (
	"cmp"
	"math"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Candidate is a gate that Construction 2 may pick.
type Candidate struct {
	Node        aig.Node
	Side        miter.Side
	Probability float64
	// Signature is shared by gates that simulation found equal or opposite.
	Signature int64
}

// Pick chooses the decomposition set of the paper's Construction 2: from each
// circuit, the perSide gates whose probability is closest to ½, or with
// unbalanced set, farthest from it. It passes over a gate that looks constant,
// or equal or opposite to one already picked, since that would only add empty
// cubes. Where one circuit runs short, as in a ready miter, the other makes up
// the number if it can.
func Pick(candidates []Candidate, perSide int, unbalanced bool) []aig.Node {
	rank := func(c Candidate) float64 {
		if unbalanced {
			return -math.Abs(c.Probability - 0.5)
		}
		return math.Abs(c.Probability - 0.5)
	}
	slices.SortFunc(candidates, func(a, b Candidate) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.Node, b.Node))
	})
	var picked []aig.Node
	seen := map[int64]bool{}
	fill := func(total int, except miter.Side) {
		for _, c := range candidates {
			if len(picked) == total {
				return
			}
			if c.Side != except && c.Probability > 0 && c.Probability < 1 && !seen[c.Signature] {
				seen[c.Signature] = true
				picked = append(picked, c.Node)
			}
		}
	}
	fill(perSide, miter.Right)
	fill(len(picked)+perSide, miter.Left)
	fill(2*perSide, "")
	return picked
}

// Gates has a cube for each assignment to the given gates.
func Gates(inputs int, gates []aig.Node) Rule {
	r := Rule{Inputs: inputs}
	for _, gate := range gates {
		r.Selectors = append(r.Selectors, Selector{Gate: gate})
	}
	return r
}

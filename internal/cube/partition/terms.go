package partition

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/cnf"
)

// A certificate has no variables but the circuits' and the selectors'. A range's bounds are neither,
// so there a range is refuted in blocks, each of which fixes some leading inputs.

// Terms returns the conjunctions that make up a cube, in a certificate. Those of all the cubes, in
// order, are the leaves of a tree that branches on the first literal, then on the second, and so on.
func (r Rule) Terms(variables Variables, cube Cube) (terms [][]cnf.Lit) {
	if r.Ranges == 0 {
		term := r.Literals(variables, cube)
		slices.Reverse(term)
		return [][]cnf.Lit{term}
	}
	for _, prefix := range r.prefixes(cube) {
		term := make([]cnf.Lit, len(prefix))
		for input, value := range prefix {
			term[input] = cnf.Lit(input + 1).NotIf(!value)
		}
		terms = append(terms, term)
	}
	return terms
}

// ForTerms returns what those are refuted on, given the formula that the rule was encoded in.
func (r Rule) ForTerms(variables Variables, f *cnf.Formula) *cnf.Formula {
	if r.Ranges == 0 {
		return f
	}
	bare := cnf.New(f.Inputs)
	bare.Variables = int(slices.Min(variables)) - 1
	for clause := range f.Clauses() {
		if int(max(slices.Max(clause), -slices.Min(clause))) <= bare.Variables {
			bare.Add(clause...)
		}
	}
	return bare
}

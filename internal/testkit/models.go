package testkit

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/cnf"
)

// Admits reports whether a formula has a model with the given inputs and units.
// It is a plain DPLL search, for small formulas.
func Admits(f *cnf.Formula, word aig.Word, units ...cnf.Lit) bool {
	clauses := slices.Collect(f.Clauses())
	for i, bit := range word {
		clauses = append(clauses, []cnf.Lit{cnf.Lit(i + 1).NotIf(!bit)})
	}
	for _, unit := range units {
		clauses = append(clauses, []cnf.Lit{unit})
	}
	// holds[f.Variables+l] says that literal l is true.
	var search func(holds []bool) bool
	search = func(holds []bool) bool {
		var branch cnf.Lit
		for changed := true; changed; {
			changed, branch = false, 0
			for _, clause := range clauses {
				open, last := 0, cnf.Lit(0)
				satisfied := slices.ContainsFunc(clause, func(l cnf.Lit) bool {
					if !holds[f.Variables-int(l)] {
						open, last = open+1, l
					}
					return holds[f.Variables+int(l)]
				})
				switch {
				case satisfied:
				case open == 0:
					return false
				case open == 1:
					holds[f.Variables+int(last)], changed = true, true
				default:
					branch = last
				}
			}
		}
		return branch == 0 || slices.ContainsFunc([]cnf.Lit{branch, -branch}, func(l cnf.Lit) bool {
			guess := slices.Clone(holds)
			guess[f.Variables+int(l)] = true
			return search(guess)
		})
	}
	return search(make([]bool, 2*f.Variables+1))
}

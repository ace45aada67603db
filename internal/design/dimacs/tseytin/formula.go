// Package tseytin undoes the Tseytin transformation: it finds the gates in a CNF
// and turns the CNF into a miter whose counterexamples are its models,
// taken on the inputs.
//
// Gates are peeled off from the outputs inwards. A variable is a gate when its
// remaining clauses fix it on every word of their other variables, and rule
// out none of those words. Its clauses are then removed, which exposes the
// gates that it reads. So a gate is only ever what its clauses say, no gate
// can read itself, and every clause ends up in a gate or as a constraint.
// Heuristics and comments choose the order, and cannot change the models.
package tseytin

import (
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/prefetch"
)

// Formula is a CNF. Its literals are written as [aig.Lit], whose node is the variable.
type Formula struct {
	// Variables is the highest variable.
	Variables int
	// Clause i is Literals[Starts[i]:Starts[i+1]].
	Literals []aig.Lit
	Starts   []uint32
	// What the file's comments claim: the inputs, and the outputs of both circuits.
	Inputs, Left, Right []aig.Lit
}

// clause numbers a clause of a formula.
type clause = uint32

func (f *Formula) clauses() clause { return clause(len(f.Starts) - 1) }

func (f *Formula) literals(c clause) []aig.Lit { return f.Literals[f.Starts[c]:f.Starts[c+1]] }

// normalise drops repeated literals and tautologies, in place.
func (f *Formula) normalise() {
	seen := make([]bool, 2*f.Variables+2)
	kept, starts, start := f.Literals[:0], f.Starts[:1], uint32(0)
	for c, end := range f.Starts[1:] {
		if c%prefetch.Batch == 0 {
			prefetch.Entries(seen, f.Literals[start:f.Starts[min(c+prefetch.Batch, len(f.Starts)-1)]])
		}
		first, tautology := len(kept), false
		for _, l := range f.Literals[start:end] {
			if !seen[l] {
				seen[l], kept, tautology = true, append(kept, l), tautology || seen[l.Not()]
			}
		}
		for _, l := range kept[first:] {
			seen[l] = false
		}
		if start = end; tautology {
			kept = kept[:first]
		} else {
			starts = append(starts, uint32(len(kept)))
		}
	}
	f.Literals, f.Starts = kept, starts
}

// Result is a formula as a miter.
type Result struct {
	Miter miter.Miter
	// Inputs has the variable of each input of the miter.
	Inputs []aig.Node
	// Plain says that every variable is an input, and every clause a constraint.
	Plain bool
	// InputsRefuted says that the clauses do not bear out [Formula.Inputs].
	InputsRefuted bool
}

// Plain returns the miter that has every variable of f as an input.
func Plain(f *Formula) Result {
	g := aig.New(f.Variables)
	result := Result{Plain: true, Miter: miter.Miter{Graph: g, Pairs: []miter.Pair{{Left: aig.True, Right: aig.False}}}}
	for v := aig.Node(1); v < g.End(); v++ {
		result.Inputs = append(result.Inputs, v)
	}
	for c := range f.clauses() {
		result.Miter.Constraints = append(result.Miter.Constraints, g.OrAll(f.literals(c)...))
	}
	return result
}

// Package cnf turns miters into clauses, and writes and reads back lecast's own
// DIMACS files. Users' DIMACS files are read by package netlist.
package cnf

import (
	"iter"
	"slices"

	"github.com/lecast/lecast/internal/system/digest"
)

// Lit is a DIMACS literal: a variable from 1, or its negation.
type Lit int32

// NotIf returns the negation of l if invert is set, and l otherwise.
func (l Lit) NotIf(invert bool) Lit {
	if invert {
		return -l
	}
	return l
}

// Formula is a conjunction of clauses. Variables 1 to Inputs are the miter's inputs.
type Formula struct {
	Inputs, Variables int
	clauses           int
	// literals holds each clause followed by a 0.
	literals []Lit
}

// New returns a formula over the inputs alone, with no clauses.
func New(inputs int) *Formula { return &Formula{Inputs: inputs, Variables: inputs} }

// Clone returns a copy that can grow without affecting f. It copies no clause
// until it grows.
func (f *Formula) Clone() *Formula {
	clone := *f
	clone.literals = slices.Clip(f.literals)
	return &clone
}

// Variable adds a variable.
func (f *Formula) Variable() Lit {
	f.Variables++
	return Lit(f.Variables)
}

// Add appends a clause. It drops repeated literals and tautologies, which not
// every solver takes well.
func (f *Formula) Add(clause ...Lit) {
	const scanned = 16 // a wider clause gets a set, to stay linear
	var seen map[Lit]bool
	if len(clause) > scanned {
		seen = make(map[Lit]bool, len(clause))
	}
	start := len(f.literals)
	has := func(l Lit) bool {
		if seen != nil {
			return seen[l]
		}
		return slices.Contains(f.literals[start:], l)
	}
	for _, l := range clause {
		if has(-l) {
			f.literals = f.literals[:start]
			return
		}
		if !has(l) {
			f.literals = append(f.literals, l)
			if seen != nil {
				seen[l] = true
			}
		}
	}
	f.literals = append(f.literals, 0)
	f.clauses++
}

// Len returns the number of clauses.
func (f *Formula) Len() int { return f.clauses }

// Clauses yields each clause. The slices belong to the formula.
func (f *Formula) Clauses() iter.Seq[[]Lit] {
	return func(yield func([]Lit) bool) {
		for rest := f.literals; len(rest) > 0; {
			end := slices.Index(rest, 0)
			if !yield(rest[:end]) {
				return
			}
			rest = rest[end+1:]
		}
	}
}

// Digest identifies the formula.
func (f *Formula) Digest() digest.Sum {
	w := digest.New()
	w.Int(int64(f.Inputs))
	w.Int(int64(f.Variables))
	for _, l := range f.literals {
		w.Int(int64(l))
	}
	return w.Sum()
}

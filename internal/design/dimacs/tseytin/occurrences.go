package tseytin

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/system/prefetch"
)

// occurrences lists the clauses that hold each literal.
type occurrences struct {
	*Formula
	// The clauses of l are lists[first[l]:first[l+1]], in an order that peeling changes.
	lists []clause
	first []uint32
	// lonely has the clauses that cannot be part of a gate that is encoded in full.
	lonely []clause
}

func newOccurrences(f *Formula) *occurrences {
	o := &occurrences{Formula: f, lists: make([]clause, len(f.Literals)), first: make([]uint32, 2*f.Variables+3)}
	for _, l := range f.Literals {
		o.first[l]++
	}
	for l := 1; l < len(o.first); l++ {
		o.first[l] += o.first[l-1]
	}
	// Places are found for a batch before any is filled, so that both loops run ahead.
	var places []uint32
	for end := f.clauses(); end > 0; {
		start := end - min(end, prefetch.Batch)
		lits := f.Literals[f.Starts[start]:f.Starts[end]]
		prefetch.Entries(o.first, lits)
		places = append(places[:0], make([]uint32, len(lits))...)
		for i, l := range slices.Backward(lits) {
			o.first[l]--
			places[i] = o.first[l]
		}
		prefetch.Entries(o.lists, places)
		for c := start; c < end; c++ {
			for _, place := range places[f.Starts[c]-f.Starts[start] : f.Starts[c+1]-f.Starts[start]] {
				o.lists[place] = c
			}
		}
		end = start
	}
	return o
}

// exposeUnits rewrites the clauses (x a) and (x ¬a) as (x x), and reports whether
// there were any. They are how a gate a AND ¬a is encoded, which is a constant.
func (o *occurrences) exposeUnits() bool {
	found := false
	// partner[a] is x while the clauses of x are scanned and (x a) is among them.
	partner := make([]aig.Lit, len(o.first))
	for _, x := range o.unitSuspects() {
		other := func(c clause) *aig.Lit {
			if lits := o.literals(c); len(lits) == 2 {
				if i := slices.Index(lits, x); i >= 0 {
					return &lits[1-i]
				}
			}
			return nil
		}
		opposed := false
		for _, c := range o.of(x) {
			if a := other(c); a != nil {
				partner[*a], opposed = x, opposed || partner[a.Not()] == x
			}
		}
		for i := 0; opposed && i < len(o.of(x)); i++ {
			if a := other(o.of(x)[i]); a != nil && partner[a.Not()] == x {
				*a, found = x, true
			}
		}
	}
	return found
}

// unitSuspects lists, in order, each x that has clauses (x a) and (x ¬a), and a
// few that do not. It reads the clauses in the file's order, which is far
// cheaper than visiting those of every literal.
func (o *occurrences) unitSuspects() []aig.Lit {
	// Each (x a) sets bit a mod 32 of partners[x], so a and ¬a are neighbours.
	partners := make([]uint32, len(o.first))
	for c := range o.clauses() {
		if lits := o.literals(c); len(lits) == 2 {
			partners[lits[0]] |= 1 << (lits[1] % 32)
			partners[lits[1]] |= 1 << (lits[0] % 32)
		}
	}
	var suspects []aig.Lit
	for x, set := range partners {
		if set&(set>>1)&0x55555555 != 0 {
			suspects = append(suspects, aig.Lit(x))
		}
	}
	return suspects
}

func (o *occurrences) findLonely() {
	marked := make([]bool, len(o.first))
	for c := range o.clauses() {
		if o.isLonely(c, marked) {
			o.lonely = append(o.lonely, c)
		}
	}
}

func (o *occurrences) of(l aig.Lit) []clause { return o.lists[o.first[l]:o.first[l+1]] }

// uses counts the clauses that hold v.
func (o *occurrences) uses(v aig.Node) uint32 { return o.first[v.Lit()+2] - o.first[v.Lit()] }

// isLonely finds most constraints. A clause that sets a gate to 1 and one that
// sets it to 0 never apply together, so they disagree on an input as well as
// on the gate. A clause that disagrees so with no other is in no gate.
func (o *occurrences) isLonely(c clause, marked []bool) bool {
	lits := o.literals(c)
	if len(lits) < 2 {
		return true
	}
	// A neighbour in the file is the usual witness, and costs no cache miss.
	for _, near := range [...]clause{c - 1, c + 1, c - 2, c + 2} {
		if near < o.clauses() && len(lits) <= maxTableWidth && len(o.literals(near)) <= maxTableWidth && disagreements(lits, o.literals(near)) > 1 {
			return false
		}
	}
	// Of the two literals that a witness opposes, one is not the most opposed.
	busiest := slices.MaxFunc(lits, func(a, b aig.Lit) int { return len(o.of(a.Not())) - len(o.of(b.Not())) })
	for _, l := range lits {
		marked[l.Not()] = true
	}
	witnessed := slices.ContainsFunc(lits, func(l aig.Lit) bool { return l != busiest && o.hasWitness(l.Not(), marked) })
	for _, l := range lits {
		marked[l.Not()] = false
	}
	return !witnessed
}

// hasWitness reports whether a clause may hold both l and another marked
// literal. To stay linear it says yes where there is too much to look at.
func (o *occurrences) hasWitness(l aig.Lit, marked []bool) bool {
	budget := 1 << 10
	for _, c := range o.of(l) {
		lits := o.literals(c)
		if budget -= len(lits); budget < 0 || slices.ContainsFunc(lits, func(m aig.Lit) bool { return m != l && marked[m] }) {
			return true
		}
	}
	return false
}

// disagreements counts the variables that have opposite signs in two short clauses.
func disagreements(a, b []aig.Lit) int {
	n := 0
	for _, l := range a {
		if slices.Contains(b, l.Not()) {
			n++
		}
	}
	return n
}

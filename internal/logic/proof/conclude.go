package proof

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/claim"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Remainder is what is left to prove of a claim's miter.
type Remainder struct {
	miter.Miter
	Names Names
	// Numbers has the place of each pair in the claim. The sides of all the others have been shown equal.
	Numbers []int
}

// NamesOfClaim returns those of claim.Of(r.Miter).
func (r Remainder) NamesOfClaim(whole claim.Claim) Names {
	names := slices.Clip(r.Names)
	for _, number := range r.Numbers {
		for _, n := range whole.Comparison(number) {
			names = append(names, n.Lit())
		}
	}
	return names
}

// Conclude derives each clause of the remainder's own claim or, if no pair remains, just the empty clause.
func (l *Ledger) Conclude(r Remainder) (conclusions []ID) {
	remains := make([]bool, len(l.Claim.Differences))
	for _, number := range r.Numbers {
		remains[number] = true
	}
	for number, isOpen := range remains {
		if !isOpen {
			l.Agree(number)
		}
	}
	if len(r.Pairs) == 0 {
		return []ID{l.Justify(nil, l.Differing())}
	}

	rest, names, constraints := claim.Of(r.Miter), r.NamesOfClaim(l.Claim), l.Constraints()
	for clause := range rest.Clauses {
		var g Grounds
		switch number := len(conclusions) + 1; {
		case number > rest.DifferenceClause():
			g.Gates = []aig.Node{names[clause[0].Node()].Node()}
		case number == rest.DifferenceClause():
			g = l.Differing()
		case number > claim.ConstantClause:
			g.Facts = constraints[number-rest.ConstraintClause(0):][:1]
		}
		conclusions = append(conclusions, l.Justify(names.Of(clause...), g))
	}
	return conclusions
}

// Agree rules out the difference of a pair whose sides have been shown equal.
func (l *Ledger) Agree(pair int) {
	gates := l.Claim.Comparison(pair)
	l.Hashed(gates[0].Lit(), aig.False)
	l.Hashed(gates[1].Lit(), aig.False)
	l.Hashed(gates[2].Lit(), aig.True)
}

// Differing is the premise that some pair differs.
func (l *Ledger) Differing() Grounds {
	return Grounds{Facts: []Fact{{l.Claim.Differences, ID(l.Claim.DifferenceClause())}}}
}

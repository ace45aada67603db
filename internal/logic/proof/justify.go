package proof

import (
	"errors"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/claim"
)

// Fact is a clause that has been derived.
type Fact struct {
	Clause []aig.Lit
	ID     ID
}

// Grounds are what a clause follows from by unit propagation, beside the equalities in a ledger.
type Grounds struct {
	// Gates are nodes of the claim, whose clauses count. Many go quickest in ascending order.
	Gates []aig.Node
	Facts []Fact
}

var errUnjustified = errors.New("a step of the proof does not follow from its grounds; please report this fault")

// justifier finds the hints for a clause among a few premises. Between calls nothing is assigned.
type justifier struct {
	*Ledger
	isTrue []bool
	trail  []aig.Lit
	// Each premise is a run of lits.
	premises []premise
	lits     []aig.Lit
	hints    []ID
}

type premise struct {
	first, end int32
	id         ID
}

// justify returns a clause that implies the one given: a premise if one does, or else a step that it adds.
func (l *Ledger) justify(clause []aig.Lit, g Grounds, add func([]aig.Lit, []ID) ID) (ID, error) {
	if l.absurd != 0 {
		return l.absurd, nil
	}
	j := l.justifiers.Get().(*justifier)
	defer l.justifiers.Put(j)
	defer j.clear()
	for _, lit := range clause {
		if j.isTrue[lit] {
			return 0, nil
		}
		j.assign(lit.Not())
	}
	j.gather(g)
	for _, p := range j.premises {
		if open, _ := j.open(p); open == 0 {
			return p.id, nil
		}
	}
	if j.gatherEqualities(clause); !j.propagate() {
		return 0, errUnjustified
	}
	return add(clause, j.hints), nil
}

func (j *justifier) assign(l aig.Lit) { j.isTrue[l], j.trail = true, append(j.trail, l) }

func (j *justifier) clear() {
	for _, l := range j.trail {
		j.isTrue[l] = false
	}
	j.trail, j.premises, j.lits, j.hints = j.trail[:0], j.premises[:0], j.lits[:0], j.hints[:0]
}

func (j *justifier) include(id ID, clause ...aig.Lit) {
	first := len(j.lits)
	j.lits = append(j.lits, clause...)
	j.premises = append(j.premises, premise{int32(first), int32(len(j.lits)), id})
}

func (j *justifier) gather(g Grounds) {
	for _, n := range g.Gates {
		gate, first := j.Claim.Graph.Gate(n), ID(j.Claim.GateClause(n))
		j.include(first, n.Lit().Not(), gate.A)
		j.include(first+1, n.Lit().Not(), gate.B)
		j.include(first+2, n.Lit(), gate.A.Not(), gate.B.Not())
	}
	for _, fact := range g.Facts {
		if fact.ID != 0 {
			j.include(fact.ID, fact.Clause...)
		}
	}
}

// gatherEqualities adds those that lead from each literal so far to the head of its class.
func (j *justifier) gatherEqualities(clause []aig.Lit) {
	j.lits = append(j.lits, clause...)
	hasConstant := false
	for _, l := range j.lits {
		n := l.Node()
		for ; j.links[n].isSet(); n = j.links[n].to.Node() {
			link := j.links[n]
			j.include(link.down, n.Lit().Not(), link.to)
			j.include(link.up, n.Lit(), link.to.Not())
		}
		hasConstant = hasConstant || n == 0
	}
	if hasConstant {
		j.include(claim.ConstantClause, aig.True)
	}
}

// open counts up to two literals of a premise that are not false, and returns one of them.
func (j *justifier) open(p premise) (count int, lit aig.Lit) {
	for _, l := range j.lits[p.first:p.end] {
		if !j.isTrue[l.Not()] && (count == 0 || l != lit) {
			if count, lit = count+1, l; count == 2 {
				break
			}
		}
	}
	return count, lit
}

func (j *justifier) propagate() (conflict bool) {
	for before := -1; before < len(j.hints); {
		before = len(j.hints)
		for _, p := range j.premises {
			switch open, lit := j.open(p); {
			case open == 0:
				j.hints = append(j.hints, p.id)
				return true
			case open == 1 && !j.isTrue[lit]:
				j.assign(lit)
				j.hints = append(j.hints, p.id)
			}
		}
	}
	return false
}

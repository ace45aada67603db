package prove

import (
	"slices"

	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/proof"
)

// scribe is a solver's [sat.Log]. Most of the clauses that a solver is given are never part of a
// conflict, so they are owed, and justified only when they are. With no draft it does nothing.
type scribe struct {
	circuit *Circuit
	draft   *proof.Draft
	// names is by variable.
	names proof.Names
	// debts has runs of the claim's gates, each after a 0.
	debts []aig.Node
	named []aig.Lit
}

// An owed number is twice a place in debts, or one more than twice the number of a lemma's fact.
func owedLemma(fact int32) proof.ID { return proof.Owed | proof.ID(2*fact+1) }

// newDraft returns nil if there is no ledger.
func (c *Circuit) newDraft() *proof.Draft {
	if c.Ledger == nil {
		return nil
	}
	return c.Ledger.NewDraft()
}

// restart empties a solver, whose steps go to a draft from now on.
func (s *scribe) restart(solver *sat.Solver, c *Circuit, draft *proof.Draft) {
	if solver.Reset(); draft != nil && s.draft == nil {
		solver.SetLog(s)
	}
	s.circuit, s.draft, s.names, s.debts = c, draft, s.names[:0], s.debts[:0]
}

// name is for each new variable.
func (s *scribe) name(n aig.Node) {
	if s.draft != nil {
		s.names = append(s.names, s.circuit.Names[n])
	}
}

// owe returns the number for the clauses that follow from some gates.
func (s *scribe) owe(gates ...aig.Node) proof.ID {
	if s.draft == nil {
		return 0
	}
	s.debts = append(s.debts, 0)
	id := proof.Owed | proof.ID(2*len(s.debts))
	for _, n := range gates {
		s.oweAlso(n)
	}
	return id
}

// oweAlso adds a gate to the last debt.
func (s *scribe) oweAlso(n aig.Node) {
	if s.draft != nil {
		s.debts = append(s.debts, s.circuit.Names[n].Node())
	}
}

// translate returns a clause of the claim's literals, which is valid until the next.
func (s *scribe) translate(clause []sat.Lit) []aig.Lit {
	s.named = s.named[:0]
	for _, l := range clause {
		s.named = append(s.named, aig.Lit(l).Through(s.names))
	}
	return s.named
}

// Derive implements [sat.Log].
func (s *scribe) Derive(clause []sat.Lit, hints []proof.ID) proof.ID {
	return s.draft.Add(s.translate(clause), hints)
}

// Settle implements [sat.Log].
func (s *scribe) Settle(owed proof.ID, clause []sat.Lit) proof.ID {
	place := int32(owed&^proof.Owed) / 2
	if owed&1 != 0 {
		return s.draft.Justify(s.translate(clause), proof.Grounds{Facts: s.circuit.Ledger.Kept(place)})
	}
	gates := s.debts[place:]
	if end := slices.Index(gates, 0); end >= 0 {
		gates = gates[:end]
	}
	return s.draft.Justify(s.translate(clause), proof.Grounds{Gates: gates})
}

// refutation returns the fact that a solver has just ruled out some assumptions.
func (s *scribe) refutation(solver *sat.Solver, assumptions []sat.Lit) proof.Fact {
	clause := make([]aig.Lit, len(assumptions))
	for i, l := range assumptions {
		clause[i] = aig.Lit(l.Not()).Through(s.names)
	}
	return proof.Fact{Clause: clause, ID: solver.Derived()}
}

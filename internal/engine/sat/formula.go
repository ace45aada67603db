package sat

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/logic/proof"
)

// LitOf keeps a DIMACS literal's variable number.
func LitOf(l cnf.Lit) Lit { return Var(max(l, -l)).Lit().NotIf(l < 0) }

// Load gives an empty solver a formula, and then a unit clause for each literal of a cube. It logs to a writer, unless that is nil.
func (s *Solver) Load(f *cnf.Formula, cube []cnf.Lit, w *proof.Writer) {
	if w != nil {
		s.SetLog(&plainLog{Writer: w})
	}
	for range f.Variables + 1 {
		s.NewVar()
	}
	var id proof.ID
	var lits []Lit
	add := func(clause []cnf.Lit) {
		lits = lits[:0]
		for _, l := range clause {
			lits = append(lits, LitOf(l))
		}
		id++
		s.AddPremise(id, lits...)
	}
	for clause := range f.Clauses() {
		add(clause)
	}
	for unit := range slices.Chunk(cube, 1) {
		add(unit)
	}
}

// plainLog takes each variable for the node of its number. Nothing is owed to it.
type plainLog struct {
	*proof.Writer
	clause []aig.Lit
}

func (p *plainLog) Derive(clause []Lit, hints []proof.ID) proof.ID {
	p.clause = p.clause[:0]
	for _, l := range clause {
		p.clause = append(p.clause, aig.Lit(l))
	}
	return p.Add(p.clause, hints)
}

func (*plainLog) Settle(owed proof.ID, _ []Lit) proof.ID { return owed }

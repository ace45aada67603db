package sat

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/proof"
)

// Stats counts a solver's work since it was made. Reset does not clear it.
type Stats struct {
	Conflicts int64
	// Ticks counts the watches and clauses visited. It follows the running time
	// more closely than conflicts do, and is as repeatable.
	Ticks int64
}

// variable is what conflict analysis reads of a variable, kept together for the cache.
type variable struct {
	level  int32
	reason reference
	mark   mark
	// phase is the value last held. fixed is the value that the formula implies, if known.
	phase bool
	fixed truth
}

// Solver holds a growing formula. The zero value is empty and ready for use.
type Solver struct {
	variables []variable
	values    []truth   // by literal
	watches   [][]watch // by literal: the clauses to visit when it turns false
	clauses   store
	refuted   bool

	trail      []Lit
	levels     []int32 // where each decision level starts on the trail
	propagated int
	order      order
	pace       pace
	analysis   analysis
	core       []Lit // the assumptions to blame for the last answer
	stats      Stats
	// forgotten counts the variables that the watch lists have served.
	forgotten int
	// log is nil unless there is one.
	log *logging
}

// Stats returns the work done so far.
func (s *Solver) Stats() Stats { return s.stats }

// NewVar adds a variable.
func (s *Solver) NewVar() Var {
	v := Var(len(s.variables))
	s.variables = append(s.variables, variable{})
	s.values = append(s.values, yes, yes)
	// Reslicing finds the watch lists that Reset left behind, with their room.
	s.watches = slices.Grow(s.watches, 2)[:len(s.values)]
	s.watches[v.Lit()] = s.watches[v.Lit()][:0]
	s.watches[v.Lit().Not()] = s.watches[v.Lit().Not()][:0]
	if s.order.add(); s.log != nil {
		s.log.add()
	}
	return v
}

// Reset forgets every variable and clause in constant time. It keeps their memory, but for
// every so often, as each watch list would otherwise stay as long as it has ever been.
func (s *Solver) Reset() {
	const keptFor = 1 << 13 // variables
	if s.forgotten += len(s.variables); s.forgotten > keptFor {
		s.watches, s.forgotten = nil, 0
	}
	s.variables, s.values, s.watches = s.variables[:0], s.values[:0], s.watches[:0]
	s.clauses.reset()
	s.order.reset()
	if s.refuted = false; s.log != nil {
		s.log.reset()
	}
}

// Value returns the value of l in the model of the last query, which must have
// been Sat with l in its scope.
func (s *Solver) Value(l Lit) bool { return s.variables[l.Var()].phase != l.Negated() }

// AddClause adds the disjunction of lits.
func (s *Solver) AddClause(lits ...Lit) { s.AddPremise(0, lits...) }

// AddPremise is [Solver.AddClause] for a solver with a log, where the clause has a number.
func (s *Solver) AddPremise(id proof.ID, lits ...Lit) {
	s.analysis.clause = append(s.analysis.clause[:0], lits...)
	slices.Sort(s.analysis.clause)
	clause := slices.Compact(s.analysis.clause)
	for i := 1; i < len(clause); i++ {
		if clause[i] == clause[i-1].Not() {
			return
		}
	}
	if len(clause) < 2 && s.log != nil && !s.refuted {
		s.noteUnit(s.log.settled(id, clause), clause)
	}
	switch len(clause) {
	case 0:
		s.refuted = true
	case 1:
		s.fix(clause[0])
	default:
		s.attach(clause, original, id)
	}
}

// fix records that the formula implies l.
func (s *Solver) fix(l Lit) {
	value := yes
	if l.Negated() {
		value = no
	}
	v := &s.variables[l.Var()]
	s.refuted = s.refuted || v.fixed == -value
	v.fixed = value
}

package sat

import "github.com/lecast/lecast/internal/logic/proof"

// Log takes a solver's proof.
type Log interface {
	// Derive records a clause that unit propagation shows from some hints, and returns its number.
	Derive(clause []Lit, hints []proof.ID) proof.ID
	// Settle is called at the first use of a premise whose number is [proof.Owed], and returns its true one.
	Settle(owed proof.ID, clause []Lit) proof.ID
}

// logging is what a solver keeps for its log. The search is the same with it and without.
type logging struct {
	Log
	// units has, by variable, the clause that fixes it. Those of trail[:explained] are known.
	units     []proof.ID
	explained int
	last      proof.ID

	hints []proof.ID
	// isCited is by variable, and cited lists those that are.
	isCited []bool
	cited   []Var
	// reason and pair hold binary clauses, which are not stored.
	reason, pair [2]Lit
}

// SetLog is for a solver with no variables. Reset keeps the log.
func (s *Solver) SetLog(log Log) { s.log, s.clauses.trailer = &logging{Log: log}, 1 }

// Derived returns the number of the clause that was just learnt. After Unsat, it is that of a
// clause which rules out the assumptions.
func (s *Solver) Derived() proof.ID {
	if s.log == nil {
		return 0
	}
	return s.log.last
}

func (g *logging) add() { g.units, g.isCited = append(g.units, 0), append(g.isCited, false) }

func (g *logging) reset() { g.units, g.isCited, g.last = g.units[:0], g.isCited[:0], 0 }

func (g *logging) settled(id proof.ID, clause []Lit) proof.ID {
	if id&proof.Owed != 0 {
		return g.Settle(id, clause)
	}
	return id
}

// numberOf returns that of a clause as propagation gives it. A long one has it after its literals.
func (s *Solver) numberOf(clause []Lit) proof.ID {
	size := len(clause)
	if size == 2 {
		return s.numberOfPair(clause[0], clause[1])
	}
	id := &clause[:size+1][size]
	*id = Lit(s.log.settled(proof.ID(*id), clause))
	return proof.ID(*id)
}

// numberOfPair finds that of a binary clause in the shorter of its two lists of watches.
func (s *Solver) numberOfPair(a, b Lit) proof.ID {
	if len(s.watches[b]) < len(s.watches[a]) {
		a, b = b, a
	}
	list, at := s.watches[a], 0
	for list[at].blocker != b || list[at].clause < binary {
		at++
	}
	id := proof.ID(list[at].clause &^ binary)
	if id&proof.Owed != 0 {
		s.log.pair = [2]Lit{a, b}
		id = s.log.Settle(id, s.log.pair[:])
		list[at].clause = binary | reference(id)
	}
	return id
}

// derive logs a clause. With all its literals false, propagation as on the trail makes another clause false.
func (s *Solver) derive(clause, conflict []Lit) proof.ID {
	g := s.log
	for _, l := range clause {
		if s.values[l] == no && !g.isCited[l.Var()] {
			g.isCited[l.Var()], g.cited = true, append(g.cited, l.Var())
		}
	}
	for _, l := range conflict {
		if s.values[l] == no && !g.isCited[l.Var()] {
			s.cite(l)
		}
	}
	g.hints = append(g.hints, s.numberOf(conflict))
	for _, v := range g.cited {
		g.isCited[v] = false
	}
	g.last = g.Derive(clause, g.hints)
	g.hints, g.cited = g.hints[:0], g.cited[:0]
	return g.last
}

// cite adds the hints that make a literal false.
func (s *Solver) cite(l Lit) {
	g, v := s.log, l.Var()
	g.isCited[v], g.cited = true, append(g.cited, v)
	var id proof.ID
	switch reason := s.variables[v].reason; {
	case s.variables[v].level == 0:
		id = g.units[v]
	case reason >= binary:
		other := Lit(reason &^ binary)
		if !g.isCited[other.Var()] {
			s.cite(other)
		}
		id = s.numberOfPair(l.Not(), other)
	default:
		lits := s.clauses.lits(reason)
		for _, other := range lits[1:] {
			if !g.isCited[other.Var()] {
				s.cite(other)
			}
		}
		id = s.numberOf(lits)
	}
	g.hints = append(g.hints, id)
}

// deriveTrue logs a clause of which the trail has made one literal true.
func (s *Solver) deriveTrue(clause []Lit, l Lit) proof.ID {
	switch v := s.variables[l.Var()]; {
	case v.level == 0 && s.log.units[l.Var()] != 0:
		s.log.last = s.log.units[l.Var()]
	case v.reason == noClause:
		s.log.last = 0 // the clause has the complement too
	case v.reason >= binary:
		s.log.reason = [2]Lit{l, Lit(v.reason &^ binary)}
		s.derive(clause, s.log.reason[:])
	default:
		s.derive(clause, s.clauses.lits(v.reason))
	}
	return s.log.last
}

// deriveUnits logs those that propagation at level 0 has found, while their reasons are still in place.
func (s *Solver) deriveUnits() {
	for g := s.log; g.explained < len(s.trail); g.explained++ {
		unit := s.trail[g.explained : g.explained+1]
		g.units[unit[0].Var()] = s.deriveTrue(unit, unit[0])
	}
}

// deriveFailure logs that the assumptions do not all hold, given one that has turned false.
func (s *Solver) deriveFailure(assumptions []Lit, failed Lit) {
	clause := make([]Lit, len(assumptions))
	for i, l := range assumptions {
		clause[i] = l.Not()
	}
	s.deriveTrue(clause, failed.Not())
}

// noteUnit takes a premise of at most one literal, before the solver does.
func (s *Solver) noteUnit(id proof.ID, clause []Lit) {
	if len(clause) == 0 {
		s.log.last = id
		return
	}
	switch v := clause[0].Var(); {
	case s.variables[v].fixed == unset:
		s.log.units[v] = id
	case (s.variables[v].fixed == no) != clause[0].Negated():
		s.log.last = s.log.Derive(nil, []proof.ID{s.log.units[v], id})
	}
}

package sat

// mark is what the analysis of the present conflict knows of a variable.
type mark uint8

const (
	unmarked mark = iota
	// seen variables are in the learnt clause, resolved away, or implied by the clause.
	seen
	// needed variables were found not to be implied by the clause.
	needed
)

// minimizeDepth bounds the recursion of clause minimisation.
const minimizeDepth = 100

// analysis is scratch space for conflict analysis.
type analysis struct {
	clause []Lit
	marked []Var
	// pair holds a conflicting binary clause.
	pair [2]Lit
	// inClause says, by decision level, whether the learnt clause has a literal there.
	inClause []bool
}

// learn derives the first-UIP clause of a conflict, jumps back and asserts it.
func (s *Solver) learn(conflict []Lit) (glue int) {
	pair := s.analysis.pair
	s.resolve(conflict)
	glue = s.minimize()
	s.pace.record(glue)
	s.order.decay()

	clause := s.analysis.clause
	if s.log != nil {
		s.analysis.pair = pair // the conflict may be there
		if id := s.derive(clause, conflict); len(clause) == 1 {
			s.log.units[clause[0].Var()] = id
		}
	}
	if len(clause) == 1 {
		s.backtrack(0)
		s.assign(clause[0], noClause)
		return glue
	}
	for i := 2; i < len(clause); i++ {
		if s.variables[clause[i].Var()].level > s.variables[clause[1].Var()].level {
			clause[1], clause[i] = clause[i], clause[1]
		}
	}
	s.backtrack(s.variables[clause[1].Var()].level)
	s.assign(clause[0], s.attach(clause, glue, s.Derived()))
	return glue
}

// resolve leaves the first-UIP clause in the scratch space, its asserting literal first.
func (s *Solver) resolve(conflict []Lit) {
	a := &s.analysis
	a.clause, a.marked = append(a.clause[:0], 0), a.marked[:0]
	level, open, position := s.level(), 0, len(s.trail)
	for lits := conflict; ; {
		s.stats.Ticks += int64(2 * len(lits))
		for _, l := range lits {
			v := &s.variables[l.Var()]
			if v.mark == seen || v.level == 0 {
				continue
			}
			v.mark = seen
			a.marked = append(a.marked, l.Var())
			s.order.bump(l.Var())
			if v.level == level {
				open++
			} else {
				a.clause = append(a.clause, l)
			}
		}
		for position--; s.variables[s.trail[position].Var()].mark != seen; {
			position--
		}
		pivot := s.trail[position]
		if open--; open == 0 {
			a.clause[0] = pivot.Not()
			return
		}
		if reason := s.variables[pivot.Var()].reason; reason&binary != 0 {
			a.pair[0] = Lit(reason &^ binary)
			lits = a.pair[:1]
		} else {
			s.clauses.words[reason+usedField] = Lit(s.clauses.reductions)
			lits = s.clauses.lits(reason)[1:]
		}
	}
}

// minimize drops the literals that the rest of the learnt clause implies,
// clears the marks, and returns the clause's glue.
func (s *Solver) minimize() (glue int) {
	a := &s.analysis
	for len(a.inClause) <= len(s.levels) {
		a.inClause = append(a.inClause, false)
	}
	for _, l := range a.clause[1:] {
		a.inClause[s.variables[l.Var()].level] = true
	}
	kept := a.clause[:1]
	for _, l := range a.clause[1:] {
		if !s.followsFromClause(l.Var(), 0) {
			kept = append(kept, l)
		}
	}
	a.clause = kept
	glue = 1
	for _, marked := range a.marked {
		v := &s.variables[marked]
		v.mark = unmarked
		if a.inClause[v.level] {
			a.inClause[v.level] = false
			glue++
		}
	}
	return glue
}

// followsFromClause reports whether the learnt clause implies all of v's reason.
func (s *Solver) followsFromClause(v Var, depth int) bool {
	reason := s.variables[v].reason
	switch {
	case reason == noClause || depth > minimizeDepth:
		return false
	case reason&binary != 0:
		return s.implied(Lit(reason&^binary).Var(), depth)
	}
	s.stats.Ticks += 2
	for _, l := range s.clauses.lits(reason)[1:] {
		if !s.implied(l.Var(), depth) {
			return false
		}
	}
	return true
}

func (s *Solver) implied(v Var, depth int) bool {
	state := &s.variables[v]
	switch {
	case state.level == 0 || state.mark == seen:
		return true
	case state.mark == needed || !s.analysis.inClause[state.level]:
		return false
	}
	state.mark = needed
	if s.followsFromClause(v, depth+1) {
		state.mark = seen
	}
	s.analysis.marked = append(s.analysis.marked, v)
	return state.mark == seen
}

// blame finds the assumptions that have made another one false.
func (s *Solver) blame(failed Lit) {
	s.core = append(s.core, failed)
	note := func(l Lit) {
		if v := &s.variables[l.Var()]; v.level > 0 {
			v.mark = seen
		}
	}
	note(failed)
	for i := len(s.trail) - 1; i >= 0; i-- {
		v := &s.variables[s.trail[i].Var()]
		switch {
		case v.mark != seen:
			continue
		case v.reason == noClause:
			s.core = append(s.core, s.trail[i])
		case v.reason&binary != 0:
			note(Lit(v.reason &^ binary))
		default:
			for _, l := range s.clauses.lits(v.reason)[1:] {
				note(l)
			}
		}
		v.mark = unmarked
	}
}

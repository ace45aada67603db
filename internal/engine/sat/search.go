package sat

import "context"

// Query asks whether the clauses inside a scope have a model.
type Query struct {
	// Scope lists the variables that take part, each once. Until conflicts say
	// otherwise, they are decided in this order.
	Scope []Var
	// Assumptions hold for this query only. Their variables must be in Scope.
	Assumptions []Lit
	// Blame asks, in case of Unsat, for the assumptions that it needs.
	Blame bool
	// Conflicts and Ticks bound the search. Zero sets no bound.
	Conflicts, Ticks int64
	// Learnt, if not nil, sees each clause that the search derives, with the
	// number of decision levels in it. The clause follows from the formula
	// alone, without the assumptions. It is only valid during the call.
	Learnt func(clause []Lit, glue int)
}

// pollEvery is the number of conflicts between looks at the context.
const pollEvery = 64

// Solve answers a query. What it learns serves the later ones.
func (s *Solver) Solve(ctx context.Context, q Query) Status {
	if s.core = s.core[:0]; s.refuted {
		return Unsat
	}
	s.enter(q.Scope)
	defer s.leave(q.Scope)
	for _, l := range q.Assumptions {
		if s.values[l] == yes && s.values[l.Not()] == yes {
			panic("sat: an assumption is outside the scope")
		}
	}
	return s.search(ctx, q)
}

// enter reveals the scope. Nothing is assigned between queries, not even at
// level 0, since a unit may imply more in this scope than it did in the last.
func (s *Solver) enter(scope []Var) {
	for _, v := range scope {
		s.values[v.Lit()], s.values[v.Lit().Not()] = unset, unset
		if fixed := s.variables[v].fixed; fixed != unset {
			s.assign(v.Lit().NotIf(fixed == no), noClause)
		}
	}
	if s.order.begin(scope); s.log != nil {
		s.log.explained = len(s.trail)
	}
	s.pace = pace{}
	s.stats.Ticks += int64(len(scope))
}

// leave hides the scope again, and keeps the units found.
func (s *Solver) leave(scope []Var) {
	units := s.trail
	if s.level() > 0 {
		units = units[:s.levels[0]]
	}
	for _, l := range units {
		s.fix(l)
	}
	for _, v := range scope {
		s.values[v.Lit()], s.values[v.Lit().Not()] = yes, yes
	}
	s.trail, s.levels, s.propagated = s.trail[:0], s.levels[:0], 0
	s.order.end()
}

func (s *Solver) search(ctx context.Context, q Query) Status {
	start := s.stats
	for {
		conflict := s.propagate()
		if s.level() == 0 && s.isRefutedBy(conflict) {
			return Unsat
		}
		if conflict != nil {
			s.stats.Conflicts++
			if glue := s.learn(conflict); q.Learnt != nil {
				q.Learnt(s.analysis.clause, glue)
			}
			conflicts := s.stats.Conflicts - start.Conflicts
			if conflicts == q.Conflicts || q.Ticks > 0 && s.stats.Ticks-start.Ticks > q.Ticks ||
				conflicts%pollEvery == 0 && ctx.Err() != nil {
				return Unknown
			}
			continue
		}
		switch {
		case s.clauses.crowded():
			s.backtrack(0)
			s.reduce()
			// The new watches may be false already, so the units must visit them.
			s.propagated = 0
		case s.pace.due():
			s.pace.sinceRestart = 0
			s.backtrack(int32(len(q.Assumptions)))
		default:
			status := s.decide(q.Assumptions)
			if status == Unsat && s.log != nil {
				s.deriveFailure(q.Assumptions, q.Assumptions[s.level()])
			}
			if status == Unsat && q.Blame {
				s.blame(q.Assumptions[s.level()])
			}
			if status != Unknown {
				return status
			}
		}
	}
}

// isRefutedBy takes the outcome of a propagation at level 0.
func (s *Solver) isRefutedBy(conflict []Lit) bool {
	if s.refuted = conflict != nil; s.log == nil {
		return s.refuted
	}
	if s.deriveUnits(); s.refuted {
		s.derive(nil, conflict)
	}
	return s.refuted
}

// decide opens a level with the next assumption, or else with a free variable.
func (s *Solver) decide(assumptions []Lit) Status {
	var l Lit
	if int(s.level()) < len(assumptions) {
		if l = assumptions[s.level()]; s.values[l] == no {
			return Unsat
		}
	} else {
		v, found := s.order.pick(s.values)
		if !found {
			return Sat
		}
		l = v.Lit().NotIf(!s.variables[v].phase)
	}
	s.descend()
	s.stats.Ticks += 4
	if s.values[l] == unset {
		s.assign(l, noClause)
	}
	return Unknown
}

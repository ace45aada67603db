package sat

func (s *Solver) level() int32 { return int32(len(s.levels)) }

func (s *Solver) assign(l Lit, reason reference) {
	s.values[l], s.values[l.Not()] = yes, no
	v := &s.variables[l.Var()]
	v.level, v.reason, v.phase = s.level(), reason, !l.Negated()
	s.trail = append(s.trail, l)
}

// descend opens a decision level.
func (s *Solver) descend() {
	s.levels = append(s.levels, int32(len(s.trail)))
	s.order.descend()
}

// backtrack undoes the decision levels above level.
func (s *Solver) backtrack(level int32) {
	if s.level() <= level {
		return
	}
	start := int(s.levels[level])
	for _, l := range s.trail[start:] {
		s.values[l], s.values[l.Not()] = unset, unset
		s.order.restore(l.Var())
	}
	s.order.rewind(level)
	s.trail, s.levels, s.propagated = s.trail[:start], s.levels[:level], start
}

// propagate assigns what the trail implies. It returns the literals of a clause
// that has turned false, or nil.
func (s *Solver) propagate() []Lit {
	for s.propagated < len(s.trail) {
		falsified := s.trail[s.propagated].Not()
		s.propagated++
		if conflict := s.visit(falsified); conflict != nil {
			return conflict
		}
	}
	return nil
}

// visit goes through the clauses that watch a literal that has just turned false.
func (s *Solver) visit(falsified Lit) (conflict []Lit) {
	values, words, list := s.values, s.clauses.words, s.watches[falsified]
	ticks := 2 + len(list)
	kept, i := 0, 0
watches:
	for i < len(list) {
		w := list[i]
		i++
		list[kept] = w
		kept++
		value := values[w.blocker]
		if value == yes {
			continue
		}
		if w.clause >= binary {
			if value == no {
				s.analysis.pair = [2]Lit{falsified, w.blocker}
				conflict = s.analysis.pair[:]
				break
			}
			s.assign(w.blocker, binary|reference(falsified))
			continue
		}
		ticks += 2
		start := int(w.clause) + headerSize
		lits := words[start : start+int(words[w.clause])]
		other := lits[0] ^ lits[1] ^ falsified
		value = values[other]
		if value == yes {
			list[kept-1].blocker = other
			continue
		}
		for k := 2; k < len(lits); k++ {
			if l := lits[k]; values[l] != no {
				lits[0], lits[1], lits[k] = other, l, falsified
				s.watches[l] = append(s.watches[l], watch{other, w.clause})
				kept--
				continue watches
			}
		}
		if value == no {
			words[w.clause+usedField] = Lit(s.clauses.reductions)
			conflict = lits
			break
		}
		lits[0], lits[1] = other, falsified
		s.assign(other, w.clause)
	}
	if kept < i {
		s.watches[falsified] = list[:kept+copy(list[kept:], list[i:])]
	}
	s.stats.Ticks += int64(ticks)
	return conflict
}

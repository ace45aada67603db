package sat

import (
	"math"
	"slices"
)

// Replay follows another solver's proof, which has no hints, and logs each of its clauses with them.
// A solver learns one clause after another on much the same trail, so the trail is kept as far as it fits.
type Replay struct {
	*Solver
	// deleted counts, by their hash, the clauses that are to go at the next compaction.
	deleted map[uint64]int32
	// inLemma is by literal.
	inLemma []bool
	lemma   []Lit
}

// NewReplay takes over a solver that has a log and all the premises.
func NewReplay(s *Solver) *Replay {
	scope := make([]Var, len(s.variables))
	for v := range scope {
		scope[v] = Var(v)
	}
	if s.enter(scope); !s.refuted {
		s.isRefutedBy(s.propagate())
	}
	return &Replay{Solver: s, deleted: map[uint64]int32{}, inLemma: make([]bool, len(s.values))}
}

// Refuted reports whether the empty clause has been derived. It is then [Solver.Derived].
func (r *Replay) Refuted() bool { return r.refuted }

// hashOf ignores the order of the literals.
func hashOf(clause []Lit) (hash uint64) {
	for _, l := range clause {
		x := (uint64(l) + 1) * 0x9e3779b97f4a7c15
		hash += (x ^ x>>29) * 0xbf58476d1ce4e5b9
	}
	return hash
}

// Delete lets a clause go. Keeping one too many is harmless, so long ones go in batches, and units stay.
func (r *Replay) Delete(clause []Lit) {
	switch {
	case len(clause) > 2:
		r.deleted[hashOf(clause)]++
	case len(clause) == 2:
		r.unwatch(clause[0], clause[1])
	}
}

// unwatch drops a binary clause, which must then be no reason.
func (r *Replay) unwatch(a, b Lit) {
	if r.values[a] == yes || r.values[b] == yes {
		r.backtrack(0)
	}
	for _, pair := range [...][2]Lit{{a, b}, {b, a}} {
		list := r.watches[pair[0]]
		if at := slices.IndexFunc(list, func(w watch) bool { return w.blocker == pair[1] && w.clause >= binary }); at >= 0 {
			r.watches[pair[0]] = slices.Delete(list, at, at+1)
		}
	}
}

// discard drops the deleted clauses once they are a fair share of all.
func (r *Replay) discard() {
	const wordsEach, few = 256, 64
	c := &r.clauses
	if len(r.deleted) < few+len(c.words)/wordsEach {
		return
	}
	if r.backtrack(0); r.isRefutedBy(r.propagate()) {
		return
	}
	for at := reference(0); int(at) < len(c.words); at = c.next(at) {
		if hash := hashOf(c.lits(at)); r.deleted[hash] > 0 {
			r.deleted[hash]--
			c.words[at+glueField] = discarded
		}
	}
	clear(r.deleted)
	r.compact()
	r.propagated = 0
}

// Add reports whether a clause follows by unit propagation from those that there are.
func (r *Replay) Add(clause []Lit) bool {
	if r.discard(); r.refuted {
		return true
	}
	holds := false
	r.lemma = r.lemma[:0]
	for _, l := range clause {
		if holds = holds || r.inLemma[l.Not()]; !r.inLemma[l] {
			r.inLemma[l], r.lemma = true, append(r.lemma, l)
		}
	}
	kept := slices.IndexFunc(r.levels, func(start int32) bool { return !r.inLemma[r.trail[start].Not()] })
	for _, l := range r.lemma {
		r.inLemma[l] = false
	}
	if kept >= 0 {
		r.backtrack(int32(kept))
	}
	return holds || r.refute(r.lemma)
}

// refute makes a lemma's literals false, the last first, as solvers put the deepest in front.
func (r *Replay) refute(lemma []Lit) bool {
	for next := len(lemma) - 1; ; next-- {
		conflict := r.propagate()
		if r.level() == 0 && r.isRefutedBy(conflict) {
			return true
		}
		if conflict != nil {
			r.derive(lemma, conflict)
			r.backtrack(r.level() - 1)
			break
		}
		for next >= 0 && r.values[lemma[next]] == no {
			next--
		}
		if next < 0 {
			return false
		}
		if l := lemma[next]; r.values[l] == unset {
			r.descend()
			r.assign(l.Not(), noClause)
		} else if r.variables[l.Var()].level == 0 {
			return true
		} else {
			r.deriveTrue(lemma, l)
			break
		}
	}
	r.adopt(lemma)
	return true
}

// adopt attaches a lemma that has just been derived, and of which some literal is not false.
func (r *Replay) adopt(lemma []Lit) {
	if len(lemma) == 1 {
		r.backtrack(0)
		r.log.units[lemma[0].Var()] = r.Derived()
		r.assign(lemma[0], noClause)
		return
	}
	depth := func(l Lit) int32 {
		if r.values[l] != no {
			return math.MaxInt32
		}
		return r.variables[l.Var()].level
	}
	for watched := range 2 {
		for i := watched + 1; i < len(lemma); i++ {
			if depth(lemma[i]) > depth(lemma[watched]) {
				lemma[i], lemma[watched] = lemma[watched], lemma[i]
			}
		}
	}
	reason := r.attach(lemma, original, r.Derived())
	if r.values[lemma[1]] == no {
		if r.backtrack(depth(lemma[1])); r.values[lemma[0]] == unset {
			r.assign(lemma[0], reason)
		}
	}
}

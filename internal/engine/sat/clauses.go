package sat

import (
	"cmp"
	"slices"

	"github.com/lecast/lecast/internal/logic/proof"
)

// reference is a clause's offset in the store. A binary clause is not stored:
// its reference is the binary flag and, as a reason, its other literal. In a watch it is the flag and its number.
type reference uint32

const (
	binary   reference = 1 << 31
	noClause reference = binary - 1
)

// watch leads from a literal to a clause. A true blocker satisfies the clause,
// which saves reading it.
type watch struct {
	blocker Lit
	clause  reference
}

// A stored clause is its size, its glue, when it was last used, then its literals. With a log, its number follows.
const (
	sizeField = iota
	glueField
	usedField
	headerSize
)

// The glue of a learnt clause is the number of decision levels in it (Audemard
// and Simon, 2009). These two values stand in the same field.
const (
	original  = 0
	discarded = 1 << 30
)

const (
	// coreGlue is the glue up to which learnt clauses stay for good.
	coreGlue = 2
	// firstLimit learnt clauses start a reduction, and each one raises the limit by limitStep.
	firstLimit = 2000
	limitStep  = 200
)

// store holds the clauses of three or more literals end to end.
type store struct {
	words      []Lit
	learnt     int
	reductions int
	// trailer counts the words after each clause's literals.
	trailer reference
}

func (c *store) reset() { *c = store{words: c.words[:0], trailer: c.trailer} }

func (c *store) lits(r reference) []Lit {
	return c.words[r+headerSize : r+headerSize+reference(c.words[r+sizeField])]
}

func (c *store) next(r reference) reference {
	return r + headerSize + reference(c.words[r+sizeField]) + c.trailer
}

func (c *store) crowded() bool { return c.learnt > firstLimit+limitStep*c.reductions }

// attach adds a clause that watches its first two literals, and returns the
// reason to give for the first.
func (s *Solver) attach(lits []Lit, glue int, id proof.ID) reference {
	if len(lits) == 2 {
		s.watch(lits, binary|reference(id))
		return binary | reference(lits[1])
	}
	r := reference(len(s.clauses.words))
	s.clauses.words = append(append(s.clauses.words, Lit(len(lits)), Lit(glue), Lit(s.clauses.reductions)), lits...)
	if s.log != nil {
		s.clauses.words = append(s.clauses.words, Lit(id))
	}
	if glue > coreGlue {
		s.clauses.learnt++
	}
	s.watch(lits, r)
	return r
}

func (s *Solver) watch(lits []Lit, r reference) {
	s.watches[lits[0]] = append(s.watches[lits[0]], watch{lits[1], r})
	s.watches[lits[1]] = append(s.watches[lits[1]], watch{lits[0], r})
}

// reduce discards the less useful half of the learnt clauses. It runs at level
// 0, whose reasons are never read, so clauses are free to move.
func (s *Solver) reduce() {
	c := &s.clauses
	var learnt []reference
	for r := reference(0); int(r) < len(c.words); r = c.next(r) {
		if c.words[r+glueField] > coreGlue {
			learnt = append(learnt, r)
		}
	}
	// Each reduction that a clause has sat out unused counts like more glue.
	const glueOfIdleness = 4
	badness := func(r reference) int {
		return int(c.words[r+glueField]) + glueOfIdleness*(c.reductions-int(c.words[r+usedField]))
	}
	slices.SortFunc(learnt, func(a, b reference) int {
		return cmp.Or(cmp.Compare(badness(a), badness(b)), cmp.Compare(b, a))
	})
	c.learnt = len(learnt) / 2
	for _, r := range learnt[c.learnt:] {
		c.words[r+glueField] = discarded
	}
	c.reductions++
	s.compact()
}

// compact closes the gaps that discarded clauses leave, and watches the rest anew.
func (s *Solver) compact() {
	for l, list := range s.watches {
		s.watches[l] = slices.DeleteFunc(list, func(w watch) bool { return w.clause < binary })
	}
	c := &s.clauses
	end := reference(0)
	for r := reference(0); int(r) < len(c.words); {
		next := c.next(r)
		if c.words[r+glueField] != discarded {
			copy(c.words[end:], c.words[r:next])
			s.watch(c.lits(end), end)
			end += next - r
		}
		r = next
	}
	c.words = c.words[:end]
	s.stats.Ticks += int64(len(s.watches)) + int64(end)/2
}

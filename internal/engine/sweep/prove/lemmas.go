package prove

import (
	"iter"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Lemmas are short clauses over a graph's nodes that hold on every word. A hard
// proof often rests on what the proofs below it have learnt, so the best learnt
// clauses are kept here, where they outlive the solver and reach the others.
// The zero value is empty.
type Lemmas struct {
	// newest gives, by node, the last lemma that has it as its highest node.
	newest  []lemmaID
	entries []lemma
	lits    []aig.Lit
}

// lemmaID counts lemmas from 1, in the order in which they were added.
type lemmaID int32

// author identifies a solver between two resets. Author 0 stands for every solver that is gone.
type author int32

type lemma struct {
	first, end int32
	// previous is the lemma before it with the same highest node.
	previous lemmaID
	author   author
	// fact is its number among those that a ledger keeps.
	fact int32
}

// mostLemmas bounds the store's memory.
const mostLemmas = 1 << 21

func (l *Lemmas) add(clause []aig.Lit, by author, fact int32) {
	if len(l.entries) == mostLemmas {
		return
	}
	n, first := slices.Max(clause).Node(), int32(len(l.lits))
	l.newest, l.lits = extend(l.newest, int(n)+1), append(l.lits, clause...)
	l.entries = append(l.entries, lemma{first, int32(len(l.lits)), l.newest[n], by, fact})
	l.newest[n] = l.last()
}

func (l *Lemmas) last() lemmaID { return lemmaID(len(l.entries)) }

// since yields the lemmas after known whose highest node is n, with their entries.
func (l *Lemmas) since(known lemmaID, n aig.Node) iter.Seq2[[]aig.Lit, lemma] {
	return func(yield func([]aig.Lit, lemma) bool) {
		if int(n) >= len(l.newest) {
			return
		}
		for id := l.newest[n]; id > known; {
			entry := l.entries[id-1]
			if !yield(l.lits[entry.first:entry.end], entry) {
				return
			}
			id = entry.previous
		}
	}
}

// Inherit copies from another graph's lemmas those whose highest node is n.
// translate must give a literal here with the same function, or report that
// there is none; a lemma is dropped if any of its literals has none.
func (l *Lemmas) Inherit(from *Lemmas, n aig.Node, translate func(aig.Lit) (aig.Lit, bool)) {
	var translated []aig.Lit
lemmas:
	for clause, entry := range from.since(0, n) {
		translated = translated[:0]
		for _, old := range clause {
			lit, found := translate(old)
			if !found || lit == aig.True || slices.Contains(translated, lit.Not()) {
				continue lemmas
			}
			if lit != aig.False {
				translated = append(translated, lit)
			}
		}
		l.add(translated, 0, entry.fact)
	}
}

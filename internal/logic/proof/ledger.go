package proof

import (
	"slices"
	"sync"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/claim"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Ledger is a derivation from a claim, and the equalities between the claim's nodes that it has shown.
//
// A prover may rebuild the graph as it likes, if it keeps [Names] for it. A gate's clauses then follow from
// those of its name and from the equalities, so they are derived only when a step needs them.
type Ledger struct {
	*Writer
	Claim claim.Claim
	// links is by node. They form trees, and the constant is the head of its own.
	links []link
	// absurd is the empty clause, if the constraints have led to it.
	absurd     ID
	kept       []Fact
	justifiers sync.Pool
}

// link says that a node implies a literal, and that the literal implies the node.
type link struct {
	to       aig.Lit
	down, up ID
}

func (l link) isSet() bool { return l.down != 0 }

// Names has, for each node of some graph, the literal of a claim that stands for it.
// A gate's name is a gate whose fan-ins have been shown equal to the names of its own.
type Names []aig.Lit

// NewLedger starts with the claim's clauses for its premises.
func NewLedger(folder string, c claim.Claim) *Ledger {
	l := &Ledger{Writer: NewWriter(folder, c.Len()), Claim: c, links: make([]link, c.Graph.Nodes())}
	l.justifiers.New = func() any { return &justifier{Ledger: l, isTrue: make([]bool, 2*c.Graph.Nodes())} }
	return l
}

// OwnNames are those of the graph that a claim was made of.
func OwnNames(g *aig.Graph) Names { return g.Identity() }

// Of translates some literals.
func (names Names) Of(lits ...aig.Lit) []aig.Lit { return aig.AllThrough(lits, names) }

// Copied appends the names of the gates that [aig.Graph.Copy] takes from a graph. Nil has none.
func (names Names) Copied(to Names, g *aig.Graph, roots []aig.Lit) Names {
	if names == nil {
		return to
	}
	for n, isCopied := range g.Cone(roots...) {
		if isCopied && g.IsGate(aig.Node(n)) {
			to = append(to, names[n])
		}
	}
	return to
}

// Trimmed returns the names of m.Trimmed(). Those of nil are nil.
func (names Names) Trimmed(m miter.Miter) Names {
	if names == nil {
		return nil
	}
	return names.Copied(slices.Clone(names[:m.Graph.FirstGate()]), m.Graph, m.Roots())
}

// Justify derives a clause from some grounds.
func (l *Ledger) Justify(clause []aig.Lit, g Grounds) ID {
	id, err := l.justify(clause, g, l.Add)
	l.fail(err)
	return id
}

func (l *Ledger) head(lit aig.Lit) aig.Lit {
	for l.links[lit.Node()].isSet() {
		lit = l.links[lit.Node()].to.NotIf(lit.Inverted())
	}
	return lit
}

// Equate records that two literals are equal, which must follow each way from some grounds.
func (l *Ledger) Equate(a, b aig.Lit, g Grounds) {
	from, to := max(l.head(a), l.head(b)), min(l.head(a), l.head(b))
	if from == to {
		return
	}
	// Justify sees only the equalities from the literals that it is given, and a head leads to no other.
	implies := func(x, y aig.Lit) Fact {
		return Fact{[]aig.Lit{x.Not(), y}, l.Justify([]aig.Lit{x.Not(), y}, g)}
	}
	both := Grounds{Facts: []Fact{implies(a, b), implies(b, a)}}
	from, to = from.Node().Lit(), to.NotIf(from.Inverted())
	down, up := l.Justify([]aig.Lit{from.Not(), to}, both), l.Justify([]aig.Lit{from, to.Not()}, both)
	if from.Node() == to.Node() {
		l.absurd = l.Add(nil, []ID{down, up})
		return
	}
	l.links[from.Node()] = link{to, down, up}
}

// Hashed records that structural hashing has replaced a gate of the claim by a literal: a twin, a fan-in or a constant.
func (l *Ledger) Hashed(gate, by aig.Lit) {
	gates := []aig.Node{gate.Node()}
	if l.Claim.Graph.IsGate(by.Node()) {
		gates = append(gates, by.Node())
	}
	l.Equate(gate, by, Grounds{Gates: gates})
}

// Keep stores a fact under a number, for a prover that has no room for the whole.
func (l *Ledger) Keep(fact Fact) int32 {
	l.kept = append(l.kept, fact)
	return int32(len(l.kept) - 1)
}

// Kept returns a fact that was stored, alone in a list.
func (l *Ledger) Kept(number int32) []Fact { return l.kept[number : number+1] }

// Constraints returns the claim's, which hold as premises.
func (l *Ledger) Constraints() []Fact {
	facts := make([]Fact, len(l.Claim.Constraints))
	for i := range facts {
		facts[i] = Fact{l.Claim.Constraints[i : i+1], ID(l.Claim.ConstraintClause(i))}
	}
	return facts
}

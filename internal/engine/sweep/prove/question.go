package prove

import (
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/proof"
)

// Work counts operations of a few nanoseconds each. It stands in for time,
// which would make the answers depend on the machine.
type Work int64

// VectorsPerWork is how many of the simulator's vector operations take as long as one of Work.
const VectorsPerWork = 64

// Circuit is a graph that may grow between batches of questions.
type Circuit struct {
	Graph *aig.Graph
	// Shared says, by node, whether it has several readers. It only guides the encoding.
	Shared []bool
	// Lemmas hold on every word. The provers use them and add to them.
	Lemmas Lemmas
	// Ledger, unless it is nil, takes the proof of each answer that is Equal, in the graph's Names. Nothing is then simulated.
	Ledger *proof.Ledger
	Names  proof.Names
}

// Question asks whether A equals B on every word on which all of Given hold.
type Question struct {
	A, B  aig.Lit
	Given []aig.Lit
	// Budget bounds the SAT search. Simulation, whose success is certain
	// beforehand, may cost several times as much.
	Budget Work
	// Stretch replaces Budget if it is larger, unless one root is constant or
	// feeds the other. Such a redundancy can be very hard to prove, and the
	// proofs above it seldom need it.
	Stretch Work
	// Spare is for the caller: it marks a question whose answer no proof is likely to need.
	Spare bool
}

// Allowance bounds the work on a whole batch of questions.
type Allowance struct {
	// Search is the part of Total that SAT may take.
	Total, Search Work
	// Simulation, unless it is 0, is the longest one to run. A question that needs more is postponed.
	Simulation Work
}

// Verdict is what the provers have found out about two literals.
type Verdict uint8

// Undecided means that the budget ran out or the context ended. Postponed is as [Allowance] says.
const (
	Undecided Verdict = iota
	Equal
	Different
	Postponed
)

// Means is a way to answer. The later ones cost more.
type Means uint8

// The zero Means is none at all.
const (
	Cut Means = iota + 1
	SAT
	Simulation
	// Ranges and Algebra are for the caller: no question is answered by them.
	Ranges
	Algebra
)

// Answer is the reply to a question.
type Answer struct {
	Verdict Verdict
	Means   Means
	// Witness lists literals of inputs. If the verdict is Different, A and B
	// differ and Given holds wherever all of these hold.
	Witness   []aig.Lit
	Work      Work
	Conflicts int64
}

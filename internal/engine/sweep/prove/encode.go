package prove

import (
	"math/bits"

	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/claim"
)

// widestAnd bounds the inputs of an AND that is encoded as one gate.
const widestAnd = 16

// variable is a node that the solver knows.
type variable struct {
	node aig.Node
	// fanins[first:end] are what its gate reads. The range is empty until its clauses are loaded.
	first, end int32
	// isChoice says that those are a condition and its branches, of which an XOR has one. Otherwise the gate is their AND.
	isChoice bool
	// seen is the last query that had it in scope.
	seen int32
	// The solver has the node's lemmas up to this one.
	lemmas lemmaID
}

// formula loads a circuit into a solver, gate by gate as they are needed.
type formula struct {
	solver sat.Solver
	author author
	// queries numbers the walks over the variables since the solver was reset.
	queries int32
	// widest is the largest scope since then.
	widest int
	// index is an open-addressed table of the variables by their nodes. It holds each plus one.
	index     []sat.Var
	variables []variable
	fanins    []sat.Lit

	leaves []aig.Lit
	clause []sat.Lit
	scribe
}

func (f *formula) reset(as author) {
	f.author, f.queries, f.widest = as, 0, 0
	f.restart(&f.solver, f.circuit, f.circuit.newDraft())
	f.variables, f.fanins = f.variables[:0], f.fanins[:0]
	f.reindex()
}

// lit returns the solver's literal for l. A gate's variable is free until it is defined.
func (f *formula) lit(l aig.Lit) sat.Lit {
	n := l.Node()
	slot := f.slot(n)
	if *slot != 0 {
		return (*slot - 1).Lit().NotIf(l.Inverted())
	}
	v := f.solver.NewVar()
	if *slot, f.variables = v+1, append(f.variables, variable{node: n}); 2*len(f.variables) > len(f.index) {
		f.reindex()
	}
	if f.name(n); n == 0 {
		f.solver.AddPremise(claim.ConstantClause, v.Lit().Not())
	}
	return v.Lit().NotIf(l.Inverted())
}

// slot returns the entry of the index that holds a node's variable, or the empty one where it belongs.
func (f *formula) slot(n aig.Node) *sat.Var {
	mask := uint32(len(f.index) - 1)
	i := uint32(n) * 0x9e3779b1 >> bits.LeadingZeros32(mask)
	for f.index[i] != 0 && f.variables[f.index[i]-1].node != n {
		i = (i + 1) & mask
	}
	return &f.index[i]
}

func (f *formula) reindex() {
	const least = 1024
	f.index = extend(f.index[:0], max(least, 2<<bits.Len(uint(len(f.variables)))))
	for v := range f.variables {
		*f.slot(f.variables[v].node) = sat.Var(v + 1)
	}
}

// define loads the clauses of v's gate, if it has one, and its lemmas. It
// returns what the gate reads.
func (f *formula) define(v sat.Var) []sat.Lit {
	n := f.variables[v].node
	for lemma, entry := range f.circuit.Lemmas.since(f.variables[v].lemmas, n) {
		if entry.author != f.author || entry.author == 0 {
			f.clause = f.clause[:0]
			for _, l := range lemma {
				f.clause = append(f.clause, f.lit(l))
			}
			f.solver.AddPremise(owedLemma(entry.fact), f.clause...)
		}
	}
	f.variables[v].lemmas = f.circuit.Lemmas.last()
	if f.variables[v].end == 0 && f.circuit.Graph.IsGate(n) {
		first := len(f.fanins)
		if choice, found := f.circuit.Graph.AsChoice(n); found {
			f.defineChoice(v.Lit(), n, choice)
			f.variables[v].isChoice = true
		} else {
			f.defineAnd(v.Lit(), n)
		}
		f.variables[v].first, f.variables[v].end = int32(first), int32(len(f.fanins))
	}
	return f.fanins[f.variables[v].first:f.variables[v].end]
}

func (f *formula) defineChoice(out sat.Lit, n aig.Node, choice aig.Choice) {
	cond, then, otherwise := f.lit(choice.Cond), f.lit(choice.Then), f.lit(choice.Else)
	gate := f.circuit.Graph.Gate(n)
	id := f.owe(gate.A.Node(), gate.B.Node(), n)
	f.fanins = append(f.fanins, cond, then)
	f.solver.AddPremise(id, cond.Not(), then.Not(), out)
	f.solver.AddPremise(id, cond.Not(), then, out.Not())
	f.solver.AddPremise(id, cond, otherwise.Not(), out)
	f.solver.AddPremise(id, cond, otherwise, out.Not())
	if !choice.IsXor() {
		// These two are redundant, but propagate when both branches agree.
		f.fanins = append(f.fanins, otherwise)
		f.solver.AddPremise(id, then.Not(), otherwise.Not(), out)
		f.solver.AddPremise(id, then, otherwise, out.Not())
	}
}

// defineAnd encodes n and the ANDs that only it reads as one wide gate.
func (f *formula) defineAnd(out sat.Lit, n aig.Node) {
	g := f.circuit.Graph
	f.leaves = append(f.leaves[:0], g.Gate(n).A, g.Gate(n).B)
	f.clause = append(f.clause[:0], out)
	id := f.owe(n)
	for i := 0; i < len(f.leaves); i++ {
		for len(f.leaves) < widestAnd && f.absorbs(f.leaves[i]) {
			gate := g.Gate(f.leaves[i].Node())
			f.oweAlso(f.leaves[i].Node())
			f.leaves[i] = gate.A
			f.leaves = append(f.leaves, gate.B)
		}
		in := f.lit(f.leaves[i])
		f.fanins, f.clause = append(f.fanins, in), append(f.clause, in.Not())
		f.solver.AddPremise(id, out.Not(), in)
	}
	f.solver.AddPremise(id, f.clause...)
}

func (f *formula) absorbs(l aig.Lit) bool {
	if l.Inverted() || !f.circuit.Graph.IsGate(l.Node()) || f.circuit.Shared[l.Node()] {
		return false
	}
	_, isChoice := f.circuit.Graph.AsChoice(l.Node())
	return !isChoice
}

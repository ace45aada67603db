package certificate

import (
	"math"
	"path/filepath"
	"slices"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/claim"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/logic/proof"
)

// bridge leads from a miter's claim to the formula that its cubes are solved on, which has
// variables and clauses of its own.
type bridge struct {
	pairs []miter.Pair
	// claim has, from firstSelector on, the gates of the selectors that are truth tables.
	claim         claim.Claim
	firstSelector aig.Node

	cnf.Encoding
	selectors partition.Variables
	// meanings has the claim's literal for each of the formula's variables.
	meanings proof.Names
	// chunks has, by variable, the inputs of each of those selectors.
	chunks map[cnf.Lit][]aig.Lit
}

// newBridge encodes the miter and the rule again, to learn what each variable and clause stands for.
func newBridge(m miter.Miter, style cnf.Style, rule partition.Rule) *bridge {
	b := &bridge{pairs: m.Pairs, claim: claim.Of(m), Encoding: cnf.Encode(m, style), chunks: map[cnf.Lit][]aig.Lit{}}
	b.firstSelector = b.claim.Graph.End()
	encoder := cnf.NewEncoder(m.Graph, style, b.Miter)
	encoder.Variables = b.Variables
	b.selectors = rule.Encode(encoder)
	b.Miter = rule.ForTerms(b.selectors, b.Miter)

	b.meanings = make(proof.Names, 1+b.Miter.Variables)
	for n, variable := range b.Variables {
		b.meanings[variable] = aig.Node(n).Lit()
	}
	for pair, variable := range b.Differences {
		b.meanings[variable] = b.claim.Differences[pair]
	}
	b.meanings[0] = aig.False

	tables := aig.New(m.Graph.Inputs())
	var variables []cnf.Lit
	var roots []aig.Lit
	for i, selector := range rule.Selectors {
		if variable := b.selectors[i]; selector.Gate == 0 && int(variable) > m.Graph.Inputs() {
			for _, input := range selector.Inputs {
				b.chunks[variable] = append(b.chunks[variable], tables.Input(input))
			}
			variables, roots = append(variables, variable), append(roots, tables.Lookup(selector.Table, b.chunks[variable]))
		}
	}
	for i, root := range b.claim.Graph.Copy(tables, tables.InputLits(), roots) {
		b.meanings[variables[i]] = root
	}
	return b
}

// store writes a fragment that concludes each of the formula's clauses.
func (b *bridge) store(path string) error {
	ledger := proof.NewLedger(filepath.Dir(path), b.claim)
	defer ledger.Close()
	differing := ledger.Differing()
	for i, pair := range b.pairs {
		if gates := b.claim.Comparison(i); pair.Left == pair.Right {
			ledger.Agree(i)
		} else {
			differing.Gates = append(differing.Gates, gates[:]...)
		}
	}
	asserted := map[int]int{}
	for i, place := range b.Asserted {
		asserted[place] = i
	}

	var conclusions []proof.ID
	constraints := ledger.Constraints()
	for numbers := range b.Miter.Clauses() {
		clause := make([]aig.Lit, len(numbers))
		for i, l := range numbers {
			clause[i] = litOf(l).Through(b.meanings)
		}
		var id proof.ID
		switch i, isAsserted := asserted[len(conclusions)]; {
		case isAsserted && i == len(constraints):
			id = ledger.Justify(clause, differing)
		case isAsserted:
			id = ledger.Justify(clause, proof.Grounds{Gates: b.opened(b.claim.Constraints[i], clause), Facts: constraints[i : i+1]})
		case b.chunks[max(numbers[0], -numbers[0])] != nil:
			id = byCases(ledger, clause, b.chunks[max(numbers[0], -numbers[0])], b.below(clause[0].Node(), math.MaxInt))
		default:
			id = ledger.Justify(clause, proof.Grounds{Gates: b.below(slices.Max(clause).Node(), 2)})
		}
		conclusions = append(conclusions, id)
	}
	return ledger.Store(path, conclusions)
}

// below lists the gates of some levels, from a node down. Two levels hold all that defines a variable.
func (b *bridge) below(n aig.Node, levels int) []aig.Node {
	g := b.claim.Graph
	if levels == 0 || !g.IsGate(n) {
		return nil
	}
	return append(append(b.below(g.Gate(n).A.Node(), levels-1), b.below(g.Gate(n).B.Node(), levels-1)...), n)
}

// opened lists the gates of a constraint's tree of ORs, down to the literals of its clause.
func (b *bridge) opened(constraint aig.Lit, clause []aig.Lit) (gates []aig.Node) {
	g, seen := b.claim.Graph, map[aig.Lit]bool{}
	for _, l := range clause {
		seen[l] = true
	}
	for pending := []aig.Lit{constraint}; len(pending) > 0; pending = pending[1:] {
		if l := pending[0]; !seen[l] && g.IsGate(l.Node()) {
			seen[l], gates = true, append(gates, l.Node())
			pending = append(pending, g.Gate(l.Node()).A.Not(), g.Gate(l.Node()).B.Not())
		}
	}
	slices.Sort(gates)
	return gates
}

// byCases derives a clause about a selector, with a case for each value of the inputs that the clause leaves out.
func byCases(ledger *proof.Ledger, clause, inputs []aig.Lit, gates []aig.Node) proof.ID {
	if len(inputs) == 0 {
		return ledger.Justify(clause, proof.Grounds{Gates: gates})
	}
	if slices.Contains(clause, inputs[0]) || slices.Contains(clause, inputs[0].Not()) {
		return byCases(ledger, clause, inputs[1:], gates)
	}
	var cases []proof.Fact
	for _, l := range [...]aig.Lit{inputs[0], inputs[0].Not()} {
		wider := append(slices.Clip(clause), l)
		cases = append(cases, proof.Fact{Clause: wider, ID: byCases(ledger, wider, inputs[1:], gates)})
	}
	return ledger.Justify(clause, proof.Grounds{Facts: cases})
}

package tseytin

import (
	"cmp"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/prefetch"
)

// builder makes a graph of recovered gates. It does not hash them, which would
// merge the two circuits of a miter.
type builder struct {
	*Formula
	graph *aig.Graph
	// image has each variable's literal in graph.
	image          []aig.Lit
	factors, terms []aig.Lit
}

func (p *peeling) result(inputs []aig.Node) Result {
	b := builder{Formula: p.Formula, graph: aig.New(len(inputs)), image: make([]aig.Lit, len(p.roles))}
	for i, v := range inputs {
		b.image[v] = b.graph.Input(i)
	}
	for _, unit := range p.constants() {
		b.image[unit.Node()] = aig.True.NotIf(unit.Inverted())
	}
	gates, terms, constraints := p.gates, p.terms, p.constraints()
	slices.Reverse(gates)
	if p.misnumbered == 0 {
		// The file's own order keeps each circuit's gates together.
		slices.SortFunc(gates, func(a, b gate) int { return cmp.Compare(a.output, b.output) })
	}
	b.graph.Grow(len(gates))
	var reads []aig.Node
	for batch := range slices.Chunk(gates, prefetch.Batch) {
		reads = reads[:0]
		for _, gate := range batch {
			for _, c := range terms[gate.start:gate.end] {
				for _, l := range b.literals(c) {
					reads = append(reads, l.Node())
				}
			}
		}
		prefetch.Entries(b.image, reads)
		for _, gate := range batch {
			b.image[gate.output.Node()] = b.gate(gate, terms[gate.start:gate.end]).NotIf(gate.output.Inverted())
		}
	}
	return Result{Miter: b.miter(constraints).Trimmed(), Inputs: inputs}
}

// gate returns a literal that holds when one of terms forces the gate's output.
func (b *builder) gate(g gate, terms []clause) aig.Lit {
	b.terms = b.terms[:0]
	for _, c := range terms {
		b.factors = b.factors[:0]
		for _, l := range b.literals(c) {
			if l != g.output {
				b.factors = append(b.factors, l.Not().Through(b.image))
			}
		}
		if g.parity {
			return b.parity(b.factors)
		}
		b.terms = append(b.terms, b.and(b.factors).Not())
	}
	return b.and(b.terms).Not()
}

// parity returns the XOR or XNOR of lits that holds when they all do.
func (b *builder) parity(lits []aig.Lit) aig.Lit {
	same := lits[0]
	for _, l := range lits[1:] {
		same = b.graph.Append(b.graph.Append(same, l.Not()).Not(), b.graph.Append(same.Not(), l).Not())
	}
	return same
}

func (b *builder) and(lits []aig.Lit) aig.Lit {
	if len(lits) == 1 {
		return lits[0]
	}
	return b.graph.Append(b.and(lits[:len(lits)/2]), b.and(lits[len(lits)/2:]))
}

// miter makes one of the clauses the assertion that outputs differ, and the
// rest constraints. Any choice keeps the models.
func (b *builder) miter(clauses []clause) miter.Miter {
	var images [][]aig.Lit
	for _, c := range clauses {
		var lits []aig.Lit
		for _, l := range b.literals(c) {
			lits = append(lits, l.Through(b.image))
		}
		if !slices.Contains(lits, aig.True) {
			images = append(images, lits)
		}
	}
	m := miter.Miter{Graph: b.graph, Pairs: []miter.Pair{{Left: aig.True, Right: aig.False}}}
	asserted := assertion(b.graph, images)
	for i, lits := range images {
		if i != asserted {
			m.Constraints = append(m.Constraints, b.graph.OrAll(lits...))
		} else if m.Pairs = differences(b.graph, lits); m.Pairs == nil {
			m.Pairs = []miter.Pair{{Left: b.graph.OrAll(lits...), Right: aig.False}}
		} else if claimed := b.claimedPairs(); samePairs(claimed, m.Pairs) {
			m.Pairs = claimed
		} else {
			orient(b.graph, m.Pairs)
		}
	}
	return m
}

// claimedPairs returns the outputs that the comments give, if they can be read.
func (b *builder) claimedPairs() []miter.Pair {
	if len(b.Left) == 0 || len(b.Left) != len(b.Right) || int(max(slices.Max(b.Left), slices.Max(b.Right)).Node()) > b.Variables {
		return nil
	}
	pairs := make([]miter.Pair, len(b.Left))
	for i := range pairs {
		pairs[i] = miter.Pair{Left: b.Left[i].Through(b.image), Right: b.Right[i].Through(b.image)}
	}
	return pairs
}

package cnf

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Encoding is a miter in clauses.
type Encoding struct {
	// Template defines the gates and asserts nothing, so it has one model for each input word.
	Template *Formula
	// Miter extends Template. Its models are exactly the counterexamples.
	Miter *Formula
	// Variables has each node's variable, or 0.
	Variables []Lit
}

// Encode applies the Tseytin transformation to a miter.
func Encode(m miter.Miter, style Style) Encoding {
	e := NewEncoder(m.Graph, style, New(m.Graph.Inputs()))
	constraints := constraintClauses(m.Graph, m.Constraints)
	left, right := m.Outputs()
	e.Define(slices.Concat(left, right, slices.Concat(constraints...))...)
	template := e.Formula.Clone()

	var clause []Lit
	for _, constraint := range constraints {
		clause = clause[:0]
		for _, l := range constraint {
			clause = append(clause, e.Lit(l))
		}
		e.Formula.Add(clause...)
	}
	e.assertDifference(m.Pairs)
	return Encoding{Template: template, Miter: e.Formula, Variables: e.Variables}
}

func (e *Encoder) assertDifference(pairs []miter.Pair) {
	if slices.ContainsFunc(pairs, func(p miter.Pair) bool { return p.Left == p.Right.Not() }) {
		return
	}
	var differences []Lit
	for _, pair := range pairs {
		switch pair.Right {
		case pair.Left:
		case aig.False:
			differences = append(differences, e.Lit(pair.Left))
		default:
			differences = append(differences, e.Formula.xor(e.Lit(pair.Left), e.Lit(pair.Right)))
		}
	}
	if len(differences) == 0 {
		// A contradiction between two units, since some solvers refuse an empty clause.
		differences = append(differences, e.Lit(aig.False))
	}
	e.Formula.Add(differences...)
}

// constraintClauses opens each constraint's tree of ORs into one clause, so that
// the clauses of a user's CNF reach the solver as clauses.
func constraintClauses(g *aig.Graph, constraints []aig.Lit) [][]aig.Lit {
	if len(constraints) == 0 {
		return nil
	}
	// A gate that is opened again and again could make the clauses quadratic, so
	// after its first time it is opened only near the start of a clause.
	const reopenings = 64
	opened := make([]bool, g.Nodes())
	clauses := make([][]aig.Lit, len(constraints))
	for i, constraint := range constraints {
		budget := reopenings
		for stack := []aig.Lit{constraint}; len(stack) > 0; {
			l := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			n := l.Node()
			if !l.Inverted() || !g.IsGate(n) || opened[n] && budget == 0 {
				clauses[i] = append(clauses[i], l)
				continue
			}
			if opened[n] {
				budget--
			}
			opened[n] = true
			stack = append(stack, g.Gate(n).B.Not(), g.Gate(n).A.Not())
		}
	}
	return clauses
}

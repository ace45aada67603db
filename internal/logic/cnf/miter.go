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
	// Differences has, by pair, the variable for the XOR of its sides, or 0 if it needs none.
	Differences []Lit
	// Asserted has the place of each constraint's clause in Miter, and then that of the clause
	// which says that some pair differs. It is -1 for one that always holds.
	Asserted []int
}

// Encode applies the Tseytin transformation to a miter.
func Encode(m miter.Miter, style Style) Encoding {
	e := NewEncoder(m.Graph, style, New(m.Graph.Inputs()))
	constraints := constraintClauses(m.Graph, m.Constraints)
	left, right := m.Outputs()
	e.Define(slices.Concat(left, right, slices.Concat(constraints...))...)
	template := e.Formula.Clone()

	var clause []Lit
	asserted := make([]int, 0, len(constraints)+1)
	for _, constraint := range constraints {
		clause = clause[:0]
		for _, l := range constraint {
			clause = append(clause, e.Lit(l))
		}
		asserted = append(asserted, e.Formula.assert(clause))
	}
	differences, place := e.assertDifference(m.Pairs)
	return Encoding{Template: template, Miter: e.Formula, Variables: e.Variables, Differences: differences, Asserted: append(asserted, place)}
}

// assert adds a clause and returns its place, or -1 if it always holds.
func (f *Formula) assert(clause []Lit) int {
	place := f.clauses
	if f.Add(clause...); f.clauses == place {
		return -1
	}
	return place
}

func (e *Encoder) assertDifference(pairs []miter.Pair) (variables []Lit, place int) {
	variables = make([]Lit, len(pairs))
	if slices.ContainsFunc(pairs, func(p miter.Pair) bool { return p.Left == p.Right.Not() }) {
		return variables, -1
	}
	var differences []Lit
	for i, pair := range pairs {
		switch pair.Right {
		case pair.Left:
		case aig.False:
			differences = append(differences, e.Lit(pair.Left))
		default:
			variables[i] = e.Formula.xor(e.Lit(pair.Left), e.Lit(pair.Right))
			differences = append(differences, variables[i])
		}
	}
	if len(differences) == 0 {
		// A contradiction between two units, since some solvers refuse an empty clause.
		differences = append(differences, e.Lit(aig.False))
	}
	return variables, e.Formula.assert(differences)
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

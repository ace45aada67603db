// Package miter states the question that lecast answers: is there an input word,
// among those that the constraints allow, on which some pair of outputs differs?
package miter

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Pair is one output, as each circuit computes it. An output of a ready miter
// is paired with [aig.False].
type Pair struct{ Left, Right aig.Lit }

// Miter is two circuits glued at their inputs.
type Miter struct {
	Graph *aig.Graph
	Pairs []Pair
	// Constraints all hold on every word that counts.
	Constraints []aig.Lit
}

// Outputs returns the left and the right literal of each pair.
func (m Miter) Outputs() (left, right []aig.Lit) {
	left, right = make([]aig.Lit, len(m.Pairs)), make([]aig.Lit, len(m.Pairs))
	for i, pair := range m.Pairs {
		left[i], right[i] = pair.Left, pair.Right
	}
	return left, right
}

// Roots returns the left outputs, then the right ones, then the constraints.
func (m Miter) Roots() []aig.Lit {
	left, right := m.Outputs()
	return slices.Concat(left, right, m.Constraints)
}

// WithRoots returns a miter of m's shape over another graph, given the
// counterparts of [Miter.Roots] there.
func (m Miter) WithRoots(graph *aig.Graph, roots []aig.Lit) Miter {
	n := len(m.Pairs)
	pairs := make([]Pair, n)
	for i := range pairs {
		pairs[i] = Pair{roots[i], roots[n+i]}
	}
	return Miter{Graph: graph, Pairs: pairs, Constraints: roots[2*n:]}
}

// Trimmed returns m without the gates that no root reads.
func (m Miter) Trimmed() Miter {
	graph := aig.New(m.Graph.Inputs())
	return m.WithRoots(graph, graph.Copy(m.Graph, graph.InputLits(), m.Roots()))
}

// Over returns a miter whose inputs are some of m's, in that order. They must
// include all that it reads.
func (m Miter) Over(inputs []int) Miter {
	graph, image := aig.New(len(inputs)), make([]aig.Lit, m.Graph.Inputs())
	for i, input := range inputs {
		image[input] = graph.Input(i)
	}
	return m.WithRoots(graph, graph.Copy(m.Graph, image, m.Roots()))
}

// Difference is a pair that differs on some word.
type Difference struct {
	Output      int
	Left, Right bool
}

// Replay returns the pairs that differ on word. It returns none if word has the
// wrong length or breaks a constraint, since it is then no counterexample.
func (m Miter) Replay(word aig.Word) []Difference {
	if len(word) != m.Graph.Inputs() {
		return nil
	}
	n := len(m.Pairs)
	values := m.Graph.Evaluate(word, m.Roots()...)
	if slices.Contains(values[2*n:], false) {
		return nil
	}
	var differences []Difference
	for i := range n {
		if values[i] != values[n+i] {
			differences = append(differences, Difference{Output: i, Left: values[i], Right: values[n+i]})
		}
	}
	return differences
}

// Side says which circuit a gate belongs to.
type Side string

// A gate is on both sides once reduce has merged two, or if only a constraint reads it.
const (
	Left  Side = "left"
	Right Side = "right"
	Both  Side = "both"
)

// Sides returns a function that tells each node's side.
func (m Miter) Sides() func(aig.Node) Side {
	left, right := m.Outputs()
	inLeft, inRight := m.Graph.Cone(left...), m.Graph.Cone(right...)
	return func(n aig.Node) Side {
		switch {
		case inLeft[n] == inRight[n]:
			return Both
		case inLeft[n]:
			return Left
		}
		return Right
	}
}

package cnf

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Style says how gates become clauses.
type Style string

const (
	// Plain is the paper's Tseytin encoding: a variable and three clauses for each AND.
	Plain Style = "tseytin"
	// Compact gives an XOR or a multiplexer one variable instead of three.
	Compact Style = "compact"
)

// Encoder adds the definitions of a graph's nodes to a formula. Each definition
// is an equivalence, so it never removes an input word.
type Encoder struct {
	Formula *Formula
	// Variables has each node's variable, or 0 while the node is not defined.
	Variables []Lit
	graph     *aig.Graph
	style     Style
}

// NewEncoder returns an encoder that adds to formula, and knows only the inputs.
func NewEncoder(graph *aig.Graph, style Style, formula *Formula) *Encoder {
	variables := make([]Lit, graph.Nodes())
	for input := 1; input <= graph.Inputs(); input++ {
		variables[input] = Lit(input)
	}
	return &Encoder{Formula: formula, Variables: variables, graph: graph, style: style}
}

// Lit translates a literal whose node is defined, or a constant.
func (e *Encoder) Lit(l aig.Lit) Lit {
	if l.Node() == 0 && e.Variables[0] == 0 {
		e.Variables[0] = e.Formula.Variable()
		e.Formula.Add(-e.Variables[0])
	}
	if e.Variables[l.Node()] == 0 {
		panic("cnf: a node is used before it is defined")
	}
	return e.Variables[l.Node()].NotIf(l.Inverted())
}

// Define gives a variable to each root, and to what it takes to compute them.
func (e *Encoder) Define(roots ...aig.Lit) {
	g := e.graph
	needed, isChoice := make([]bool, g.Nodes()), make([]bool, g.Nodes())
	need := func(lits ...aig.Lit) {
		for _, l := range lits {
			needed[l.Node()] = true
		}
	}
	need(roots...)
	const andLiterals, choiceLiterals = 10, 24 // at most, with the closing zeros
	room := 0
	for n := g.End() - 1; g.IsGate(n); n-- {
		if needed[n] = needed[n] && e.Variables[n] == 0; !needed[n] {
			continue
		}
		if choice, ok := e.choice(n); ok {
			need(choice.Cond, choice.Then, choice.Else)
			isChoice[n] = true
			room += choiceLiterals
		} else {
			need(g.Gate(n).A, g.Gate(n).B)
			room += andLiterals
		}
	}
	e.Formula.literals = slices.Grow(e.Formula.literals, room+room/8)
	for n := range aig.Marked(g, needed, e.Variables) {
		e.Variables[n] = e.define(n, isChoice[n])
	}
}

func (e *Encoder) choice(n aig.Node) (aig.Choice, bool) {
	if e.style != Compact {
		return aig.Choice{}, false
	}
	return e.graph.AsChoice(n)
}

func (e *Encoder) define(n aig.Node, isChoice bool) Lit {
	if isChoice {
		choice, _ := e.choice(n)
		return e.Formula.mux(e.Lit(choice.Cond), e.Lit(choice.Then), e.Lit(choice.Else))
	}
	gate := e.graph.Gate(n)
	return e.Formula.and(e.Lit(gate.A), e.Lit(gate.B))
}

func (f *Formula) and(a, b Lit) Lit {
	out := f.Variable()
	f.Add(-out, a)
	f.Add(-out, b)
	f.Add(out, -a, -b)
	return out
}

func (f *Formula) xor(a, b Lit) Lit { return f.mux(a, -b, b) }

func (f *Formula) mux(cond, then, otherwise Lit) Lit {
	out := f.Variable()
	f.Add(-cond, -then, out)
	f.Add(-cond, then, -out)
	f.Add(cond, -otherwise, out)
	f.Add(cond, otherwise, -out)
	// These two are implied, but let equal branches propagate while the condition
	// is open. For an XOR they are tautologies, which Add drops.
	f.Add(-then, -otherwise, out)
	f.Add(then, otherwise, -out)
	return out
}

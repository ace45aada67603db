package partition

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/cnf"
)

// Variables are the DIMACS variables whose values name a cube: one for each
// selector or, for ranges, the bits of the lower bound and then of the upper.
type Variables []cnf.Lit

// Encode adds the rule's definitions to the encoder's formula. They remove no
// input word until a cube's literals are asserted.
func (r Rule) Encode(e *cnf.Encoder) Variables {
	if r.Ranges > 0 {
		return r.encodeBounds(e.Formula)
	}
	var variables Variables
	if r.OverGates() {
		e.Define(r.gates()...)
		for _, gate := range r.gates() {
			variables = append(variables, e.Lit(gate))
		}
		return variables
	}
	for _, s := range r.Selectors {
		inputs := make([]cnf.Lit, len(s.Inputs))
		for i, position := range s.Inputs {
			inputs[i] = cnf.Lit(position + 1)
		}
		if slices.Equal(s.Table, parity(1)) {
			variables = append(variables, inputs[0])
		} else {
			variables = append(variables, e.Formula.Lookup(s.Table, inputs))
		}
	}
	return variables
}

func (r Rule) encodeBounds(f *cnf.Formula) Variables {
	var word, low, high []cnf.Lit
	for input := range r.rangeBits() {
		word, low, high = append(word, cnf.Lit(input+1)), append(low, f.Variable()), append(high, f.Variable())
	}
	f.AtLeast(word, low)
	f.AtLeast(high, word)
	return slices.Concat(low, high)
}

// Literals returns the unit clauses that confine the encoded rule to one cube.
func (r Rule) Literals(variables Variables, cube Cube) []cnf.Lit {
	value := cube.bit
	if r.Ranges > 0 {
		bounds := slices.Concat(r.numeral(r.start(cube)), r.numeral(r.start(cube+1)-1))
		value = func(j int) bool { return bounds[j] }
	}
	literals := make([]cnf.Lit, len(variables))
	for j, variable := range variables {
		literals[j] = variable.NotIf(!value(j))
	}
	return literals
}

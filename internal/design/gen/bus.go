// Package gen builds families of circuits that compute one function by
// different algorithms. Any two of a family and a size are equivalent, have the
// same port names, and are hard to prove so.
package gen

import (
	"fmt"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/logic/aig"
)

// bus is an unsigned number, its least significant bit first.
type bus []aig.Lit

// bit returns bit i, which is 0 past the end.
func (b bus) bit(i int) aig.Lit {
	if i < len(b) {
		return b[i]
	}
	return aig.False
}

func constant(value, width int) bus {
	b := make(bus, width)
	for i := range b {
		b[i] = aig.Const(value>>i&1 != 0)
	}
	return b
}

// logic is a graph with operations on buses.
type logic struct{ *aig.Graph }

// less compares two buses of one width.
func (g logic) less(a, b bus) aig.Lit {
	less := aig.False
	for i := range a {
		less = g.Mux(g.Xor(a[i], b[i]), b[i], less)
	}
	return less
}

func (g logic) equals(a bus, value int) aig.Lit {
	same := make([]aig.Lit, len(a))
	for i := range a {
		same[i] = a[i].NotIf(value>>i&1 == 0)
	}
	return g.AndAll(same...)
}

func (g logic) choose(cond aig.Lit, then, otherwise bus) bus {
	chosen := make(bus, len(then))
	for i := range chosen {
		chosen[i] = g.Mux(cond, then[i], otherwise[i])
	}
	return chosen
}

// fullAdder folds to a half adder when an operand is false.
func (g logic) fullAdder(a, b, c aig.Lit) (sum, carry aig.Lit) {
	half := g.Xor(a, b)
	return g.Xor(half, c), g.Or(g.And(a, b), g.And(half, c))
}

// add returns the low width bits of a + b, by a ripple of carries.
func (g logic) add(a, b bus, width int) bus {
	sum, carry := make(bus, width), aig.False
	for i := range sum {
		sum[i], carry = g.fullAdder(a.bit(i), b.bit(i), carry)
	}
	return sum
}

// subtract returns a - b, in the width of a.
func (g logic) subtract(a, b bus) bus {
	difference, carry := make(bus, len(a)), aig.True
	for i := range difference {
		difference[i], carry = g.fullAdder(a[i], b.bit(i).Not(), carry)
	}
	return difference
}

// circuit keeps only the gates that outputs read.
func (g logic) circuit(outputs []aig.Lit, inputNames, outputNames []string) netlist.Circuit {
	trimmed := aig.New(g.Inputs())
	outputs = trimmed.Copy(g.Graph, trimmed.InputLits(), outputs)
	return netlist.Circuit{Graph: trimmed, Outputs: outputs, InputNames: inputNames, OutputNames: outputNames}
}

// busNames names each bit of each of buses.
func busNames(width int, buses ...string) []string {
	var names []string
	for _, name := range buses {
		for i := range width {
			names = append(names, fmt.Sprintf("%s[%d]", name, i))
		}
	}
	return names
}

package kernel

import (
	"sync"

	"github.com/lecast/lecast/internal/engine/sim/lut"
	"github.com/lecast/lecast/internal/logic/aig"
)

// binaryTables are the two-input functions that are 0 on zeros. Each is one instruction.
var binaryTables = [...]lut.Table{lut.A & lut.B, lut.A | lut.B, lut.A ^ lut.B, lut.A &^ lut.B, lut.B &^ lut.A}

// choice is the multiplexer: B where A is set, and else C.
const choice = lut.A&lut.B | lut.C&^lut.A

// formula computes a table by one operation on simpler ones. Only a choice has a third operand.
type formula struct {
	operation lut.Table
	operands  [3]lut.Table
}

// formulas has a shortest formula for each table that is 0 on zeros.
type formulas [256]formula

var (
	binaryFormulas = sync.OnceValue(func() *formulas { return shortestFormulas(false) })
	choiceFormulas = sync.OnceValue(func() *formulas { return shortestFormulas(true) })
)

func shortestFormulas(withChoices bool) *formulas {
	var found formulas
	byLength := [][]lut.Table{lut.Variables[:]}
	known := [256]bool{0: true, lut.A: true, lut.B: true, lut.C: true}
	for length := 1; len(byLength[length-1]) > 0; length++ {
		var fresh []lut.Table
		try := func(operation lut.Table, firsts, seconds, thirds []lut.Table) {
			for _, a := range firsts {
				for _, b := range seconds {
					for _, c := range thirds {
						if table := operation.Of(a, b, c); !known[table] {
							known[table], found[table] = true, formula{operation, [3]lut.Table{a, b, c}}
							fresh = append(fresh, table)
						}
					}
				}
			}
		}
		for first := range length {
			for _, operation := range binaryTables {
				try(operation, byLength[first], byLength[length-1-first], []lut.Table{0})
			}
		}
		// A choice overwrites an operand, which may cost a copy. So it comes second.
		for first := 0; withChoices && first < length; first++ {
			for second := range length - first {
				try(choice, byLength[first], byLength[second], byLength[length-1-first-second])
			}
		}
		byLength = append(byLength, fresh)
	}
	return &found
}

// lower rewrites n in the operations of a target: any table for AVX-512, and otherwise
// two-input gates, with multiplexers for NEON.
func lower(n nest, target Target) nest {
	if target == AVX512 {
		return n
	}
	shortest := binaryFormulas
	if target == NEON {
		shortest = choiceFormulas
	}
	lowered, image := nest{Network: lut.New(n.Inputs, 3*n.Size(), n.Arena)}, n.Identity()
	var expand func(table lut.Table, in *[3]aig.Node) aig.Node
	expand = func(table lut.Table, in *[3]aig.Node) aig.Node {
		for i, variable := range lut.Variables {
			if table == variable {
				return image[in[i]].Node()
			}
		}
		f := &shortest()[table]
		gate := lut.Gate{In: [3]aig.Node{expand(f.operands[0], in), expand(f.operands[1], in)}, Table: f.operation, Arity: 2}
		if f.operation == choice {
			gate.In[2], gate.Arity = expand(f.operands[2], in), 3
		}
		return lowered.Append(gate)
	}
	for loop := range n.ends {
		for node, end := n.block(loop); node < end; node++ {
			gate := &n.Gates[node]
			top := expand(gate.Table, &gate.In)
			image[node], lowered.Gates[top].Origin = top.Lit(), gate.Origin
		}
		lowered.ends = append(lowered.ends, lowered.End())
	}
	for _, alarm := range n.Alarms {
		lowered.Alarms = append(lowered.Alarms, alarm.Through(image))
	}
	return lowered
}

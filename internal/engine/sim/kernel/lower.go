package kernel

import (
	"sync"

	"github.com/lecast/lecast/internal/engine/sim/lut"
	"github.com/lecast/lecast/internal/logic/aig"
)

// binaryTables are the two-input functions that are 0 on zeros. Each is one instruction.
var binaryTables = [...]lut.Table{lut.A & lut.B, lut.A | lut.B, lut.A ^ lut.B, lut.A &^ lut.B, lut.B &^ lut.A}

// formula computes a table by one binary operation on two simpler ones.
type formula struct{ operation, left, right lut.Table }

// formulas has a shortest formula for each table that is 0 on zeros.
var formulas = sync.OnceValue(func() *[256]formula {
	var found [256]formula
	byLength := [][]lut.Table{lut.Variables[:]}
	known := [256]bool{0: true, lut.A: true, lut.B: true, lut.C: true}
	for length := 1; len(byLength[length-1]) > 0; length++ {
		var fresh []lut.Table
		for leftLength := range length {
			for _, left := range byLength[leftLength] {
				for _, right := range byLength[length-1-leftLength] {
					for _, operation := range binaryTables {
						if table := operation.Of(left, right, 0); !known[table] {
							known[table], found[table] = true, formula{operation, left, right}
							fresh = append(fresh, table)
						}
					}
				}
			}
		}
		byLength = append(byLength, fresh)
	}
	return &found
})

// lower rewrites n in two-input gates, for targets that have no ternary logic.
func lower(n nest) nest {
	lowered, image := nest{Network: lut.New(n.Inputs, 3*n.Size(), n.Arena)}, n.Identity()
	var expand func(table lut.Table, in *[3]aig.Node) aig.Node
	expand = func(table lut.Table, in *[3]aig.Node) aig.Node {
		for i, variable := range lut.Variables {
			if table == variable {
				return image[in[i]].Node()
			}
		}
		f := formulas()[table]
		return lowered.Append(lut.Gate{In: [3]aig.Node{expand(f.left, in), expand(f.right, in)}, Table: f.operation, Arity: 2})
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

package e2e

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/design/gen"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/testkit/drive"
)

// registered feeds a sorter from registers, and shows its result a step later.
// With padding, it has a register more, so that nothing pairs them in order.
func registered(t *testing.T, algorithm gen.SortAlgorithm, numbers int, padded, bug bool) netlist.Circuit {
	sorter, err := gen.Sort(algorithm, numbers, 4)
	must(t, err)
	inputs, outputs := sorter.Graph.Inputs(), len(sorter.Outputs)
	c := netlist.Circuit{Graph: aig.New(2*inputs + outputs + int(aig.Const(padded))), InputNames: sorter.InputNames, OutputNames: sorter.OutputNames}
	state := c.Graph.InputLits()[inputs:]
	sorted := c.Graph.Import(sorter.Graph, state[:inputs], sorter.Outputs)
	if bug {
		word := make([]aig.Lit, inputs)
		for i := range word {
			word[i] = state[i].NotIf(i%3 == 1)
		}
		sorted[0] = c.Graph.Xor(sorted[0], c.Graph.AndAll(word...))
	}
	for _, next := range slices.Concat(c.Graph.InputLits()[:inputs], sorted, state[inputs+outputs:]) {
		c.Latches = append(c.Latches, netlist.Latch{Next: next})
	}
	c.Outputs = state[inputs : inputs+outputs]
	return c
}

func TestAHardInductiveStepGoesToTheCubes(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	drive.WriteCircuit(t, filepath.Join(dir, "left.aig"), registered(t, gen.Bubble, 6, false, false))
	drive.WriteCircuit(t, filepath.Join(dir, "right.aig"), registered(t, gen.Pancake, 6, true, false))
	drive.WriteCircuit(t, filepath.Join(dir, "bug.aig"), registered(t, gen.Pancake, 6, true, true))
	// So little effort leaves the sweep no way to settle the step.
	flags := []string{"--json", "--solver", "sim", "--set", "reduce.effort=0.001"}
	if result := drive.Lecast(t, dir, 0, append([]string{"check", "left.aig", "right.aig"}, flags...)...).Result(t); result.Cubes.Total == 0 || result.Outputs.Open > 0 {
		t.Errorf("the proof took %d cubes, and left %d outputs open", result.Cubes.Total, result.Outputs.Open)
	}
	if run := drive.Execute(t, dir, drive.Binary, append([]string{"check", "left.aig", "bug.aig"}, flags...)...); run.Code != 1 && run.Code != 3 {
		t.Errorf("a bug on one word gives the exit code %d\n%s", run.Code, run.Stderr)
	}
	drive.Lecast(t, dir, 1, "check", "left.aig", "bug.aig")
}

package e2e

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/design/gen"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/internal/testkit/drive"
	"github.com/lecast/lecast/schema"
)

// sideBySide writes two files, each with a sorter of every size on inputs of its own. The right's first output is wrong where its sorter has the word bug, if there is one.
func sideBySide(t *testing.T, bug aig.Word, sizes ...[2]int) (dir string) {
	dir, inputs := t.TempDir(), 0
	for _, size := range sizes {
		inputs += size[0] * size[1]
	}
	for name, algorithm := range map[string]gen.SortAlgorithm{"left.aig": gen.Bubble, "right.aig": gen.Pancake} {
		c, used := netlist.Circuit{Graph: aig.New(inputs), InputNames: make([]string, inputs)}, 0
		for _, size := range sizes {
			sorter, err := gen.Sort(algorithm, size[0], size[1])
			must(t, err)
			c.Outputs = append(c.Outputs, c.Graph.Import(sorter.Graph, c.Graph.InputLits()[used:][:sorter.Graph.Inputs()], sorter.Outputs)...)
			used += sorter.Graph.Inputs()
		}
		if c.OutputNames = make([]string, len(c.Outputs)); bug != nil && algorithm == gen.Pancake {
			word := c.Graph.InputLits()[:len(bug)]
			for i := range word {
				word[i] = word[i].NotIf(!bug[i])
			}
			c.Outputs[0] = c.Graph.Xor(c.Outputs[0], c.Graph.AndAll(word...))
		}
		drive.WriteCircuit(t, filepath.Join(dir, name), c)
	}
	return dir
}

func TestUnderATimeoutCheapOutputsAreProvedAndTheOthersForecast(t *testing.T) {
	t.Parallel()
	dir := sideBySide(t, nil, [2]int{5, 4}, [2]int{12, 10})
	result := drive.Lecast(t, dir, 3, "check", "left.aig", "right.aig", "--json", "--solver", "sim", "--timeout", "40s", "--set", "reduce.scope=none").Result(t)
	if e := result.Estimate; result.Outputs.Proved < 20 || e == nil || e.LowerBound || e.Basis != schema.ByOutputs || e.Seconds.Low >= e.Seconds.High {
		t.Fatalf("got %+v and %+v", result.Outputs, e)
	}
	_, rows, err := schema.FinalOutputs.Read(schema.Dir(filepath.Join(dir, "artifacts")))
	must(t, err)
	for i, row := range rows {
		if isOpen := row.Status == miter.Open; isOpen && i < 20 || isOpen != (row.Seconds != nil) || isOpen && *row.Low > *row.Seconds {
			t.Errorf("output %d is %+v", i, row)
		}
	}
}

func TestGroupsProveWhatNoPartitioningCanAndFindABugOnOneWord(t *testing.T) {
	t.Parallel()
	sizes := slices.Repeat([][2]int{{5, 4}}, 4)
	check := append([]string{"check", "left.aig", "right.aig", "--json", "--solver", "sim"},
		drive.Set("reduce.scope=none", "partition.kind=none", "solve.by_output.solvers=sim", "solve.by_output.only=true", "solve.by_output.prove=true")...)
	dir := sideBySide(t, nil, sizes...)
	if result := drive.Lecast(t, dir, 0, check...).Result(t); result.Cubes.Solved > 0 || !result.Estimate.Exact {
		t.Errorf("got %+v", result.Summary)
	}
	// The probes of another run prove nothing here.
	buggy := sideBySide(t, aig.WordOf(0x9c3a5, 20), sizes...)
	drive.Lecast(t, buggy, 1, check...)
	must(t, atomicfile.Copy(filepath.Join(buggy, schema.Probes.In("artifacts")), filepath.Join(dir, schema.Probes.In("artifacts"))))
	requireAll(t, drive.Lecast(t, buggy, 2, "aggregate").Stderr, "probes.parquet belongs to another problem")
}

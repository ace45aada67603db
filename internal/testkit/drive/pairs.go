package drive

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/design/aiger"
	"github.com/lecast/lecast/internal/design/gen"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/internal/testkit"
)

// SortingPair returns the paths of two of the paper's sorting circuits.
func SortingPair(t testing.TB, left, right, size string) []string {
	t.Helper()
	return []string{
		testkit.Corpus(t, fmt.Sprintf("sort-fraig/%sSort_%s.aig", left, size)),
		testkit.Corpus(t, fmt.Sprintf("sort-fraig/%sSort_%s.aig", right, size)),
	}
}

// WriteCircuit writes binary AIGER.
func WriteCircuit(t testing.TB, path string, c netlist.Circuit) {
	t.Helper()
	if err := atomicfile.Write(path, func(w io.Writer) error { return aiger.Write(w, c, true) }); err != nil {
		t.Fatal(err)
	}
}

// Sorters writes left.aig and right.aig, which sort k numbers of l bits, in a new
// folder. They differ on the word bug alone, or nowhere if it is empty.
func Sorters(t testing.TB, k, l int, bug string) (dir string) {
	t.Helper()
	dir = t.TempDir()
	for name, algorithm := range map[string]gen.SortAlgorithm{"left.aig": gen.Bubble, "right.aig": gen.Pancake} {
		c, err := gen.Sort(algorithm, k, l)
		if err != nil {
			t.Fatal(err)
		}
		if word, _ := aig.ParseWord(bug); bug != "" && algorithm == gen.Pancake {
			c.Outputs[0] = c.Graph.Xor(c.Outputs[0], testkit.Minterm(c.Graph, word))
		}
		WriteCircuit(t, filepath.Join(dir, name), c)
	}
	return dir
}

// ByCubes is the command that leaves all the proof of a pair of [Sorters] to a solver.
func ByCubes(solverName string, settings ...string) []string {
	check := []string{"check", "left.aig", "right.aig", "--json", "--jobs", "2", "--solver", solverName}
	return slices.Concat(check, Set("reduce.scope=none", "partition.kind=maj3", "aggregate.report=false"), Set(settings...))
}

package e2e

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/design/gen"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/internal/testkit/drive"
	"github.com/lecast/lecast/schema"
)

// everyKind has the settings of each kind of partitioning.
var everyKind = [][]string{
	{"partition.kind=none"},
	{"partition.kind=xor2"},
	{"partition.kind=maj3"},
	{"partition.kind=maj3", "partition.leftover=overlap"},
	{"partition.kind=bent4"},
	{"partition.kind=chunks", "partition.table=01101000", "partition.groups=[[0,5,9],[1,2,8],[7,3]]"},
	{"partition.kind=balanced", "partition.gates=2"},
	{"partition.kind=unbalanced", "partition.gates=2"},
	{"partition.kind=inputs", "partition.cubes=16"},
	{"partition.kind=intervals", "partition.cubes=11"},
	{"partition.kind=auto"},
}

// forEachKindAndSolver runs test in parallel, with the flags of each combination.
func forEachKindAndSolver(t *testing.T, solvers []string, test func(t *testing.T, flags []string)) {
	for _, solver := range solvers {
		for _, kind := range everyKind {
			t.Run(solver+"/"+strings.ReplaceAll(strings.Join(kind, ","), "partition.", ""), func(t *testing.T) {
				t.Parallel()
				if solver != "gophersat" && solver != "sim" {
					testkit.Tool(t, solver, solver+"5") // Debian has cryptominisat5
				}
				test(t, slices.Concat(drive.Set(kind...), drive.Set("reduce.scope=each"), []string{"--solver", solver, "--json"}))
			})
		}
	}
}

func TestEveryKindProvesThePapersPairs(t *testing.T) {
	t.Parallel()
	pairs := [][]string{drive.SortingPair(t, "Bubble", "Pancake", "4_4"), drive.SortingPair(t, "Bubble", "Selection", "4_4"), drive.SortingPair(t, "Pancake", "Selection", "4_4")}
	// Each kind meets every pair and every solver.
	for i, solverName := range []string{"gophersat", "cadical", "sim"} {
		forEachKindAndSolver(t, []string{solverName}, func(t *testing.T, flags []string) {
			if cubes := drive.Lecast(t, t.TempDir(), 0, slices.Concat([]string{"check"}, pairs[i], flags)...).Result(t).Cubes; cubes.Total == 0 || cubes.Solved != cubes.Total {
				t.Errorf("%s: %+v", pairs[i], cubes)
			}
		})
	}
}

// Ten inputs leave a short chunk for both 3-MAJ and 4-BENT.
func TestEveryKindAndSolverFindsAOneWordBug(t *testing.T) {
	t.Parallel()
	dir, words := t.TempDir(), []string{"0000000000", "1111111111", "0110100111"}
	good, err := gen.Sort(gen.Bubble, 5, 2)
	if err != nil {
		t.Fatal(err)
	}
	drive.WriteCircuit(t, filepath.Join(dir, "good.aig"), good)
	for output, bits := range words {
		bad, _ := gen.Sort(gen.Pancake, 5, 2)
		word, _ := aig.ParseWord(bits)
		bad.Outputs[output] = bad.Graph.Xor(bad.Outputs[output], testkit.Minterm(bad.Graph, word))
		drive.WriteCircuit(t, filepath.Join(dir, bits+".aig"), bad)
	}
	solvers := []string{"gophersat", "cadical", "sim", "minisat", "cryptominisat", "picosat"}
	forEachKindAndSolver(t, solvers, func(t *testing.T, flags []string) {
		for output, bits := range words {
			example := drive.Lecast(t, dir, 1, append([]string{"check", "good.aig", bits + ".aig", "--out", t.TempDir()}, flags...)...).Result(t).Counterexample
			if example.Inputs != bits || !slices.Equal(example.Outputs, []int{output}) {
				t.Errorf("found %+v, and the bug is on %s in output %d", example, bits, output)
			}
		}
	})
}

func TestStagesByHandMatchTheRunner(t *testing.T) {
	example, err := filepath.Abs("../pipeline.yaml")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	byRunner, byHand := schema.Dir(filepath.Join(dir, "runner")), schema.Dir(filepath.Join(dir, "hand"))
	flags := append(drive.Set("partition.kind=balanced", "partition.gates=3", "sample.size=12"), "-c", example)
	ran := drive.Lecast(t, dir, 3, append([]string{"run", "--json", "--jobs", "3", "--out", string(byRunner)}, flags...)...).Result(t)
	for _, stage := range ran.Stages {
		drive.Lecast(t, dir, 0, append([]string{string(stage.Name), "--jobs", "1", "--out", string(byHand)}, flags...)...)
		files, _ := os.ReadDir(byRunner.Folder(stage.Name))
		for _, entry := range files {
			file := schema.File{Stage: stage.Name, Name: entry.Name()}
			want, _ := os.ReadFile(file.In(byRunner))
			got, err := os.ReadFile(file.In(byHand))
			if timed := stage.Name == schema.Solve || stage.Name == schema.Aggregate; err != nil || !timed && !bytes.Equal(got, want) {
				t.Errorf("%s differs (%v)", file, err)
			}
		}
	}
	summary, err := schema.LoadSummary(byHand)
	if err != nil || len(ran.Stages) != 8 || summary.Cubes != ran.Cubes || summary.Estimate.Conflicts.Total != ran.Estimate.Conflicts.Total {
		t.Errorf("by hand %+v (%v), by the runner %+v", summary, err, ran)
	}
}

func TestTrickyInputs(t *testing.T) {
	t.Parallel()
	dir := testkit.Corpus(t, "../inputs")
	testkit.Tool(t, "yosys")
	table, err := os.ReadFile(filepath.Join(dir, "cases.tsv"))
	if err != nil {
		testkit.Missing(t, err.Error())
	}
	codes := map[string]int{"equivalent": 0, "different": 1, "error": 2}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		row := strings.Split(line, "\t")
		for _, flags := range [][]string{nil, drive.Set("reduce.scope=none", "partition.kind=maj3", "solve.solver=gophersat"), drive.Set("reduce.scope=each", "solve.solver=sim")} {
			files := slices.DeleteFunc(slices.Clone(row[:2]), func(name string) bool { return name == "-" })
			f := drive.Lecast(t, dir, codes[row[2]], slices.Concat([]string{"check", "--out", t.TempDir()}, files, flags)...)
			if row[3] != "-" && !strings.Contains(f.Stdout+f.Stderr, row[3]) {
				t.Errorf("%s: no %q in\n%s%s", files, row[3], f.Stdout, f.Stderr)
			}
		}
	}
}

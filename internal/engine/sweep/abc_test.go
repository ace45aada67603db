package sweep_test

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/design"
	"github.com/lecast/lecast/internal/design/aiger"
	"github.com/lecast/lecast/internal/design/gen"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/engine/sweep"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

var pairCount = flag.Int("pairs", 30, "how many seeded pairs TestVerdictsAgreeWithABC checks")

// recipes are ways for ABC to optimise a circuit.
var recipes = []string{
	"balance; rewrite; refactor; balance; rewrite -z",
	"dc2",
	"if -K 6; mfs; strash",
	"resub -K 8 -N 2; refactor -z; balance",
	"dch; if -K 4; strash",
}

// workshop runs ABC on circuits in a folder.
type workshop struct {
	*testing.T
	abc, folder string
}

func newWorkshop(t *testing.T) workshop { return workshop{t, testkit.ABC(t), t.TempDir()} }

func (w workshop) write(name string, g *aig.Graph, outputs []aig.Lit) {
	var file bytes.Buffer
	c := netlist.Circuit{Graph: g, Outputs: outputs, InputNames: make([]string, g.Inputs()), OutputNames: make([]string, len(outputs))}
	if err := aiger.Write(&file, c, true); err != nil {
		w.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(w.folder, name), file.Bytes(), 0o600); err != nil {
		w.Fatal(err)
	}
}

func (w workshop) read(name string) netlist.Circuit {
	c, _, err := design.Read(w.Context(), filepath.Join(w.folder, name), "")
	if err != nil {
		w.Fatal(err)
	}
	return c
}

// run runs all the commands in one process, as ABC is slow to start.
func (w workshop) run(commands ...string) string {
	if err := os.WriteFile(filepath.Join(w.folder, "script"), []byte(strings.Join(commands, "\n")+"\n"), 0o600); err != nil {
		w.Fatal(err)
	}
	command := exec.CommandContext(w.Context(), w.abc, "-s", "-f", "script")
	command.Dir = w.folder
	output, err := command.CombinedOutput()
	if err != nil {
		w.Fatalf("ABC: %v\n%s", err, output)
	}
	return string(output)
}

// mutate changes one gate. Half of the time the change only shows when many
// other signals have one value each, which random patterns miss.
func mutate(random *rand.Rand, c netlist.Circuit) (*aig.Graph, []aig.Lit) {
	source, g := c.Graph, aig.New(c.Graph.Inputs())
	image := append(append([]aig.Lit{aig.False}, g.InputLits()...), make([]aig.Lit, source.Gates())...)
	victim := source.FirstGate() + aig.Node(random.IntN(max(source.Gates(), 1)))
	for n := source.FirstGate(); n < source.End(); n++ {
		a, b := source.Gate(n).A.Through(image), source.Gate(n).B.Through(image)
		if n == victim {
			trigger := aig.True
			for range random.IntN(2) * (6 + random.IntN(20)) {
				trigger = g.And(trigger, image[1+random.IntN(int(n)-1)].NotIf(random.IntN(2) == 0))
			}
			a = g.Xor(a, trigger)
		}
		image[n] = g.And(a, b)
	}
	outputs := make([]aig.Lit, len(c.Outputs))
	for i, output := range c.Outputs {
		outputs[i] = output.Through(image)
	}
	return g, outputs
}

func TestVerdictsAgreeWithABC(t *testing.T) {
	w, count := newWorkshop(t), seeds(*pairCount)
	var optimise, compare []string
	for seed := range count {
		random := testkit.Random(seed)
		g, outputs := testkit.Circuit(random, 6+random.IntN(6<<random.IntN(6)), 40+random.IntN(400), 1+random.IntN(30))
		w.write(fmt.Sprint(seed, "a.aig"), g, outputs)
		optimise = append(optimise, fmt.Sprintf("read %da.aig; %s; write %db.aig", seed, recipes[seed%len(recipes)], seed))
		compare = append(compare, fmt.Sprintf("cec -n %da.aig %db.aig", seed, seed))
	}
	w.run(optimise...)
	for seed := 1; seed < count; seed += 2 {
		g, outputs := mutate(testkit.Random(-seed), w.read(fmt.Sprint(seed, "b.aig")))
		w.write(fmt.Sprint(seed, "b.aig"), g, outputs)
	}
	answers := regexp.MustCompile(`Networks are (equivalent|NOT EQUIVALENT)`).FindAllStringSubmatch(w.run(compare...), -1)
	if len(answers) != count {
		t.Fatalf("ABC gave %d answers for %d pairs", len(answers), count)
	}
	verdicts := map[miter.Verdict]int{}
	for seed, answer := range answers {
		want := miter.Different
		if answer[1] == "equivalent" {
			want = miter.Equivalent
		}
		verdicts[want]++
		m := glue(w.read(fmt.Sprint(seed, "a.aig")), w.read(fmt.Sprint(seed, "b.aig")))
		if m.Graph.Inputs() <= 10 && (len(testkit.Counterexamples(m)) == 0) != (want == miter.Equivalent) {
			t.Fatalf("seed %d: ABC and brute force disagree", seed)
		}
		for _, m := range []miter.Miter{m, widen(m), ready(widen(m))} {
			if got := verdict(run(t, m, sweep.Params{Seed: uint64(seed)})); got != want {
				t.Errorf("seed %d: %s, but ABC says %s", seed, got, want)
			}
		}
	}
	t.Log(verdicts)
}

func TestCircuitShrinksAsFarAsABC(t *testing.T) {
	w := newWorkshop(t)
	for _, algorithm := range gen.SortAlgorithms[:seeds(len(gen.SortAlgorithms))] {
		c := sorter(t, algorithm, 7, 4)
		swept, err := sweep.Circuit(t.Context(), c.Graph, c.Outputs, sweep.Params{})
		g, roots := swept.Miter.Graph, swept.Miter.Constraints
		if err != nil {
			t.Fatal(err)
		}
		w.write("raw.aig", c.Graph, c.Outputs)
		checkSameFunctions(t, c.Graph, c.Outputs, g, roots)
		w.run("read raw.aig; fraig; write theirs.aig")
		if theirs := w.read("theirs.aig").Graph.Gates(); 100*g.Gates() > 102*theirs {
			t.Errorf("%s: %d gates, against ABC's %d", algorithm, g.Gates(), theirs)
		}
	}
}

package sample

import (
	"bytes"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// store writes a problem whose gates are a chain of ANDs over the inputs.
func store(t testing.TB, inputs int, settled bool, rule func(*aig.Graph) partition.Rule) schema.Dir {
	t.Helper()
	g := aig.New(inputs)
	output := g.Input(0)
	for i := 1; i < inputs; i++ {
		output = g.And(output, g.Input(i))
	}
	circuit := schema.Circuit{Numbers: []int{0}, Settled: settled, Named: miter.Named{
		Miter: miter.Miter{Graph: g, Pairs: []miter.Pair{{Left: output}}}, Inputs: make([]miter.Port, inputs), Outputs: make([]miter.Port, 1),
	}}
	dir := schema.Dir(t.TempDir())
	var err error
	if circuit.Sum, err = schema.Reduced.Store(dir, circuit); err != nil {
		t.Fatal(err)
	}
	problem := schema.Problem{Circuit: circuit, Rule: rule(g)}
	for j := range problem.Rule.Selectors {
		problem.Variables = append(problem.Variables, cnf.Lit(j+1))
	}
	if err := problem.Store(dir, &cnf.Formula{}); err != nil {
		t.Fatal(err)
	}
	return dir
}

func bent(g *aig.Graph) partition.Rule {
	return partition.Chunks(g.Inputs(), partition.Bent4, partition.Consecutive(g.Inputs(), 4, false))
}

func everyGate(g *aig.Graph) partition.Rule {
	var gates []aig.Node
	for n := g.FirstGate(); n < g.End(); n++ {
		gates = append(gates, n)
	}
	return partition.Gates(g.Inputs(), gates)
}

func run(t *testing.T, s Stage, dir schema.Dir) (schema.CubesFooter, []schema.Cube) {
	t.Helper()
	if _, err := s.Run(t.Context(), stages.Job{In: dir, Out: dir}); err != nil {
		t.Fatal(err)
	}
	footer, cubes, err := schema.Cubes.Read(dir)
	if err != nil {
		t.Fatal(err)
	}
	return footer, cubes
}

func TestHowManyAreListed(t *testing.T) {
	small, huge, settled := store(t, 24, false, bent), store(t, 160, false, bent), store(t, 24, true, bent)
	for name, c := range map[string]struct {
		dir   schema.Dir
		stage Stage
		rows  int
		all   bool
	}{
		"all":                 {small, Stage{}, 64, true},
		"more than there are": {small, Stage{Size: 64}, 64, true},
		"one fewer":           {small, Stage{Size: 63}, 63, false},
		"to a precision":      {small, Stage{Precision: 0.1}, 64, false},
		"weighted of 2^40":    {huge, Stage{Size: 100}, 100, false},
		"uniform of 2^40":     {huge, Stage{Size: 100, Method: Uniform}, 100, false},
		"to a budget":         {huge, Stage{Budget: time.Minute}, MostDrawn, false},
		"capped":              {huge, Stage{Size: 5, Precision: 0.1}, 5, false},
		"settled":             {settled, Stage{Size: 5}, 0, true},
	} {
		footer, cubes := run(t, c.stage, c.dir)
		distinct := map[partition.Cube]bool{}
		for _, cube := range cubes {
			distinct[cube.Cube] = true
		}
		if len(cubes) != c.rows || len(distinct) != c.rows || footer.All != c.all {
			t.Errorf("%s: got %d rows, %d distinct, all = %t; want %d and %t", name, len(cubes), len(distinct), footer.All, c.rows, c.all)
		}
	}
}

func TestAllOfTooManyIsRefused(t *testing.T) {
	dir := store(t, 160, false, bent)
	_, err := Stage{}.Run(t.Context(), stages.Job{In: dir, Out: dir})
	if err == nil || !strings.Contains(err.Error(), "1,099,511,627,776 cubes are too many") || !strings.Contains(err.Error(), "lecast estimate") {
		t.Errorf("got %v", err)
	}
}

// The weights are a cost whose total is known to be 1.
func TestTheSampleAccountsForAllWords(t *testing.T) {
	for name, dir := range map[string]schema.Dir{"chunks": store(t, 160, false, bent), "2^39 cubes of gates": store(t, 40, false, everyGate)} {
		footer, cubes := run(t, Stage{Size: 64, Seed: 1}, dir)
		var total float64
		for _, cube := range cubes {
			total += cube.StandsFor * cube.Weight
		}
		if math.Abs(total-1) > 0.1 {
			t.Errorf("%s: the weights add up to %g", name, total)
		}
		if design, err := footer.Sample(cubes); err != nil || design.StandsFor(64)[63] != cubes[63].StandsFor {
			t.Errorf("%s: the table does not give the design back: %v", name, err)
		}
	}
}

func TestTheSeedAloneFixesTheBytes(t *testing.T) {
	dir := store(t, 30, false, everyGate)
	table := func(seed uint64) []byte {
		run(t, Stage{Size: 64, Seed: seed}, dir)
		content, err := os.ReadFile(schema.Cubes.In(dir))
		if err != nil {
			t.Fatal(err)
		}
		return content
	}
	if first := table(1); !bytes.Equal(first, table(1)) || bytes.Equal(first, table(2)) {
		t.Error("the table does not follow the seed")
	}
}

func TestSizeAsText(t *testing.T) {
	for text, valid := range map[string]bool{"all": true, "1": true, "64": true, "0": false, "-3": false, "1.5": false, "": false} {
		var size Size
		err := size.UnmarshalText([]byte(text))
		if back, _ := size.MarshalText(); (err == nil) != valid || valid && string(back) != text {
			t.Errorf("%q: got %s, %v", text, back, err)
		}
	}
}

func BenchmarkListAMillionCubes(b *testing.B) {
	dir := store(b, 80, false, bent)
	for b.Loop() {
		if _, err := (Stage{}).Run(b.Context(), stages.Job{In: dir, Out: dir}); err != nil {
			b.Fatal(err)
		}
	}
}

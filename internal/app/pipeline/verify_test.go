package pipeline

import (
	"flag"
	"io"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/lecast/lecast/internal/design/aiger"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/internal/testkit"
)

var certificates = flag.Int("certificates", 66, "how many random pairs to certify")

var partitionings = [][]string{
	{"kind=none"}, {"kind=xor2"}, {"kind=maj3"}, {"kind=maj3", "leftover=overlap"}, {"kind=bent4"}, {"kind=chunks", "table=0101"},
	{"kind=balanced", "gates=2"}, {"kind=unbalanced", "gates=2"}, {"kind=inputs", "cubes=8"}, {"kind=intervals", "cubes=5"}, {"kind=chunks", "table=0110100110010100"},
}

// randomFiles returns the settings that name a pair, or its miter in DIMACS, and whether brute force finds no difference.
func randomFiles(t *testing.T, random *rand.Rand) (settings []string, isEquivalent bool) {
	const inputs = 7
	m := testkit.Twins(random, inputs, 10+random.IntN(50), 1+random.IntN(4))
	m = testkit.Plant(m, 0, aig.WordOf(5, inputs))
	if word := aig.WordOf(5, inputs); random.IntN(4) > 0 {
		// The bug is undone, or lies outside a constraint.
		if random.IntN(2) == 0 {
			m = testkit.Plant(m, 0, word)
		} else {
			m.Constraints = []aig.Lit{testkit.Minterm(m.Graph, word).Not(), m.Graph.Or(m.Graph.Input(1), m.Graph.Input(2).Not())}
		}
	}
	write := func(side, name string, fill func(io.Writer) error) {
		path := filepath.Join(t.TempDir(), name)
		if err := atomicfile.Write(path, fill); err != nil {
			t.Fatal(err)
		}
		settings = append(settings, "parse."+side+"="+path)
	}
	if random.IntN(4) == 0 {
		write("left", "miter.cnf", func(w io.Writer) error { return cnf.Encode(m, cnf.Plain).Miter.Write(w) })
		return settings, len(testkit.Counterexamples(m)) == 0
	}
	left, right := m.Outputs()
	for side, c := range map[string]netlist.Circuit{"left": {Outputs: left, Constraints: m.Constraints}, "right": {Outputs: right}} {
		c.Graph, c.InputNames, c.OutputNames = m.Graph, make([]string, inputs), make([]string, len(left))
		write(side, "circuit.aig", func(w io.Writer) error { return aiger.Write(w, c, true) })
	}
	return settings, len(testkit.Counterexamples(m)) == 0
}

func TestEveryEquivalentPairIsCertifiedUnderEveryPartitioning(t *testing.T) {
	solvers, byCubes := []string{"cdcl", "cadical", "cdcl"}, 0
	if testing.Short() {
		solvers, *certificates = solvers[:1], 2*len(partitionings)
	} else {
		testkit.Tool(t, "cadical")
	}
	for seed := range *certificates {
		random := testkit.Random(seed)
		pick := func(values ...string) string { return values[random.IntN(len(values))] }
		settings, isEquivalent := randomFiles(t, random)
		settings = append(settings, "reduce.certify=true", "aggregate.report=false", "solve.solver="+pick(solvers...), "reduce.all="+pick("false", "false", "true"),
			"reduce.scope="+pick("none", "each", "miter"), "reduce.effort="+pick("1", "0.0000001"), "encode.encoding="+pick("compact", "tseytin"))
		for _, setting := range partitionings[seed%len(partitionings)] {
			settings = append(settings, "partition."+setting)
		}
		c := configOf(t, settings...)
		result, dir := runConfig(t, c)
		_, err := Verify(t.Context(), dir, c.Parse)
		if result.Certified != isEquivalent || (err == nil) != isEquivalent || isEquivalent == (result.Verdict == miter.Different) {
			t.Fatalf("seed %d, %v: brute force says %v, the run %s, and verify %v", seed, settings, isEquivalent, result.Verdict, err)
		}
		if result.Certified && result.Cubes.Total > 1 {
			byCubes++
		}
	}
	if byCubes < *certificates/5 {
		t.Errorf("only %d proofs had cubes", byCubes)
	}
}

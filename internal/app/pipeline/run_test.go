package pipeline

import (
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lecast/lecast/internal/app/progress"
	"github.com/lecast/lecast/internal/design/aiger"
	"github.com/lecast/lecast/internal/design/gen"
	"github.com/lecast/lecast/internal/engine"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/runner/config"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages/partition"
	"github.com/lecast/lecast/stages/reduce"
	"github.com/lecast/lecast/stages/sample"
)

func TestMain(m *testing.M) {
	engine.ServeWorker()
	m.Run()
}

func TestAResumedPlanCountsTheCubesThatAreSolved(t *testing.T) {
	display := progress.New(t.Output(), func(schema.Stage, string) {})
	defer display.Close()
	site := Site{Dir: schema.Dir(t.TempDir()), Start: time.Now(), Watcher: display}
	c := config.Build[Config]()
	c.Parse.Left, c.Parse.Right = "../../../examples/circuits/bubble-4x4.aig", "../../../examples/circuits/pancake-4x4.aig"
	c.Reduce.Scope, c.Solve.Solver, c.Sample.Size = reduce.None, "auto", 60
	if _, err := site.Run(t.Context(), c); err != nil {
		t.Fatal(err)
	}
	// Each of the 64 cubes is now said to take an hour.
	footer := schema.TrialsFooter{Cores: c.cores(), Chosen: schema.Trial{Cubes: 64, Solved: 4, Seconds: 64 * 3600, Wall: 64 * 3600}}
	if err := schema.Trials.Write(site.Dir, footer, slices.Values([]schema.Trial{footer.Chosen})); err != nil {
		t.Fatal(err)
	}
	c.Sample.Size = sample.All
	for timeout, want := range map[time.Duration]string{3 * time.Hour: "nothing can finish", 5 * time.Hour: "64 cubes with 4 left: about 4 h"} {
		site.Timeout = timeout
		if _, plan, err := site.follow(t.Context(), site.Dir, c); err != nil || !strings.Contains(plan.Notice, want) ||
			(plan.Choice.Sample.Budget > 0) != (timeout < 4*time.Hour) {
			t.Errorf("within %s: %+v (%v)", timeout, plan, err)
		}
	}
}

// sorter writes a circuit that sorts n numbers of n bits, and is wrong on the word bug.
func sorter(t *testing.T, algorithm gen.SortAlgorithm, n int, bug aig.Word) string {
	c, err := gen.Sort(algorithm, n, n)
	if err != nil {
		t.Fatal(err)
	}
	if bug != nil {
		c.Outputs[3] = c.Graph.Xor(c.Outputs[3], testkit.Minterm(c.Graph, bug))
	}
	path := filepath.Join(t.TempDir(), "sorter")
	if err := atomicfile.Write(path, func(w io.Writer) error { return aiger.Write(w, c, true) }); err != nil {
		t.Fatal(err)
	}
	return path
}

// The planner's trials run side by side and are cancelled midway, and none of that may change a verdict.
func TestThePlannersRaceGivesTheRightVerdict(t *testing.T) {
	display := progress.New(t.Output(), func(schema.Stage, string) {})
	defer display.Close()

	for _, jobs := range []int{1, 3} {
		for want, bug := range map[miter.Verdict]aig.Word{miter.Equivalent: nil, miter.Different: aig.WordOf(0xb3e1, 16)} {
			c := config.Build[Config]()
			c.Parse.Left, c.Parse.Right = sorter(t, gen.Bubble, 4, nil), sorter(t, gen.Pancake, 4, bug)
			c.Reduce.Scope, c.Partition.Kind, c.Solve.Jobs = reduce.None, partition.Auto, jobs
			result, err := Site{Dir: schema.Dir(t.TempDir()), Start: time.Now(), Watcher: display}.Run(t.Context(), c)
			if err != nil || result.Verdict != want || result.Plan == nil || bug != nil && result.Counterexample.Inputs != bug.String() {
				t.Errorf("%d jobs: %+v (%v), want %s", jobs, result.Summary, err, want)
			}
		}
	}
}

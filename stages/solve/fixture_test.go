package solve_test

import (
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/engine"
	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/schema/schematest"
	"github.com/lecast/lecast/stages"
	"github.com/lecast/lecast/stages/solve"
)

func TestMain(m *testing.M) {
	engine.ServeWorker()
	// Under the race detector, each worker process would sleep for a second as it exits.
	_ = os.Setenv("GORACE", "atexit_sleep_ms=0")
	m.Run()
}

const (
	inputs = 8
	refute = "echo s UNSATISFIABLE; exit 20"
	hang   = "exec sleep 600"
)

func twins() miter.Miter { return testkit.Twins(testkit.Random(1), inputs, 50, 2) }

// fixture runs the stage on one problem, with one store.
type fixture struct {
	schematest.Artifacts
	solve.Stage
	t    *testing.T
	job  stages.Job
	said *transcript
}

type transcript struct {
	stages.Silent
	mutex sync.Mutex
	text  string
}

func (t *transcript) Say(line string) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.text += line + "\n"
}

func newFixture(t *testing.T, m miter.Miter, rule partition.Rule, solverName string) *fixture {
	t.Helper()
	f := &fixture{Artifacts: schematest.Partitioned(t, m, rule), t: t, said: &transcript{}}
	f.Stage = solve.Stage{Solver: solverName, Backend: sim.Auto, SplitDepth: 4, Executor: solve.Local}
	f.job = stages.Job{In: f.Dir, Out: f.Dir, Store: t.TempDir(), Workers: 2, Progress: f.said}
	return f
}

// scripted returns a fixture whose cubes fix the first inputs, and whose solver
// is a script. There, $units has the cube's literals, each followed by a space.
func scripted(t *testing.T, fixed int, body string) *fixture {
	t.Helper()
	const preamble = `units=$(sed -n 's/^\(-\{0,1\}[1-8]\) 0$/\1/p' "$1" | tr '\n' ' '); echo "$units" >>"$0.calls"; `
	return newFixture(t, twins(), partition.Fixed(inputs, []int{0, 1, 2, 3, 4, 5}[:fixed]), testkit.Script(t, "scripted", preamble+body))
}

// calls returns the units of each cube that the script has been given since the last time.
func (f *fixture) calls() (units []string) {
	text, _ := os.ReadFile(f.Solver + ".calls")
	os.Remove(f.Solver + ".calls")
	for line := range strings.Lines(string(text)) {
		units = append(units, strings.TrimSpace(line))
	}
	return units
}

// mend makes the file "$0.mended" for the script to see.
func (f *fixture) mend() { f.must(os.WriteFile(f.Solver+".mended", nil, 0o666)) }

func (f *fixture) must(err error) {
	f.t.Helper()
	if err != nil {
		f.t.Fatal(err)
	}
}

// ran is what a run of the stage left.
type ran struct {
	stages.Outcome
	schema.Solved
}

func (f *fixture) run() ran {
	f.t.Helper()
	outcome, err := f.Run(f.t.Context(), f.job)
	f.must(err)
	solved, err := f.Shard.Load(f.job.Out, f.Problem.Problem)
	f.must(err)
	if !slices.IsSortedFunc(solved.Results, func(a, b schema.Result) int { return int(a.Cube - b.Cube) }) {
		f.t.Fatal("the results are not in order of number")
	}
	return ran{outcome, solved}
}

// statuses spells the results with the first letter of each status.
func (r ran) statuses() (letters string) {
	for _, result := range r.Results {
		letters += string(result.Status[:1])
	}
	return letters
}

// expect runs the stage, and checks its results and how often it called the script.
func (f *fixture) expect(statuses string, calls int, provisional bool) ran {
	f.t.Helper()
	r := f.run()
	if made := f.calls(); r.statuses() != statuses || len(made) != calls || r.Provisional != provisional {
		f.t.Fatalf("got %q and %+v from the calls %q; want %q from %d, with provisional %t\n%s",
			r.statuses(), r.Outcome, made, statuses, calls, provisional, f.said.text)
	}
	return r
}

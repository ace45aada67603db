package engine_test

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lecast/lecast/internal/cube/split"
	"github.com/lecast/lecast/internal/engine"
	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

func TestMain(m *testing.M) {
	engine.ServeWorker()
	// Under the race detector, each worker process would sleep for a second as it exits.
	_ = os.Setenv("GORACE", "atexit_sleep_ms=0")
	m.Run()
}

func choose(t *testing.T, name string, args ...string) solver.Choice {
	t.Helper()
	choice, err := engine.Choose(name, solver.Options{Args: args, Backend: sim.Auto})
	if err != nil {
		t.Fatal(err)
	}
	return choice
}

func open(t *testing.T, name string, m miter.Miter, limits solver.Limits) solver.Solver {
	t.Helper()
	s, err := choose(t, name).Open(solver.Problem{Miter: m, Formula: cnf.Encode(m, cnf.Compact).Miter, Limits: limits})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func easy() miter.Miter { return testkit.Twins(testkit.Random(1), 6, 30, 2) }

// hard compares two orders of adding up many products, which no solver does soon.
func hard() miter.Miter {
	const inputs = 46
	g, random := aig.New(inputs), testkit.Random(1)
	terms := make([]aig.Lit, 600)
	for i := range terms {
		terms[i] = g.AndAll(g.Input(random.IntN(inputs)), g.Input(random.IntN(inputs)), g.Input(random.IntN(inputs)))
	}
	var pair miter.Pair
	for i, j := range random.Perm(len(terms)) {
		pair = miter.Pair{Left: g.Xor(pair.Left, terms[i]), Right: g.Xor(pair.Right, terms[j])}
	}
	return miter.Miter{Graph: g, Pairs: []miter.Pair{pair}}
}

var everything = solver.Cube{Words: sim.Everything()}

func TestSolversAgreeWithBruteForce(t *testing.T) {
	for _, name := range []string{"gophersat", "cdcl", "sim", "algebra", "sweep", "cadical", "minisat", "cryptominisat", "picosat"} {
		t.Run(name, func(t *testing.T) {
			if !engine.Usable(engine.Lookup(name)) {
				testkit.Missing(t, name+" is not on PATH")
			}
			for seed := range 5 {
				random := testkit.Random(seed)
				m := testkit.Plant(testkit.Twins(random, 8, 60, 3), 1, aig.WordOf(random.Uint64N(256), 8))
				bug, w := testkit.Counterexamples(m)[0], open(t, name, m, solver.Limits{})
				for number := range uint64(8) {
					prefix := aig.WordOf(number, 3)
					var path split.Path
					for input, value := range prefix {
						path = append(path, cnf.Lit(input+1).NotIf(!value))
					}
					want := solver.Answer{Status: solver.Unsat}
					if slices.Equal(prefix, bug[:3]) {
						want = solver.Answer{Status: solver.Sat, Word: bug}
					}
					got := w.Solve(t.Context(), solver.Cube{Literals: path, Words: path.Restrict(sim.Everything())})
					reportsAll := got.Cost.Conflicts >= 0 && (got.Cost.PeakMemory > 0) == engine.TraitsOf(name).Counts.Memory
					if got.Status != want.Status || !slices.Equal(got.Word, want.Word) || engine.TraitsOf(name).Reads == solver.Clauses && !reportsAll {
						t.Fatalf("seed %d, cube %v: got %+v, want %+v", seed, path, got, want)
					}
				}
			}
		})
	}
}

func TestTheSweepDeclinesWhatHasNothingToMerge(t *testing.T) {
	if got := open(t, "sweep", hard(), solver.Limits{Time: time.Minute}).Solve(t.Context(), everything); got.Fault != solver.TooWide || !strings.Contains(got.Message, "more effort") {
		t.Errorf("got %+v", got)
	}
}

func TestStoppedCubesKeepTheirCPUTime(t *testing.T) {
	spinner := testkit.Script(t, "spinner", "(while :; do :; done) & wait")
	for _, name := range []string{"gophersat", "sim", spinner} {
		w := open(t, name, hard(), solver.Limits{Time: 600 * time.Millisecond})
		if got := w.Solve(t.Context(), everything); got.Status != solver.Timeout || got.Interrupted || got.Cost.Seconds <= 0 {
			t.Errorf("%s at its limit: %+v", name, got)
		}
		if name == "gophersat" {
			w.Solve(t.Context(), solver.Cube{Literals: []cnf.Lit{1, -1}}) // so that a new process is up
		}
		ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
		if got := w.Solve(ctx, everything); got.Status != solver.Timeout || !got.Interrupted || got.Cost.Seconds <= 0 {
			t.Errorf("%s, interrupted: %+v", name, got)
		}
		cancel()
	}
}

func TestMemoryLimit(t *testing.T) {
	glutton := testkit.Script(t, "glutton", `awk 'BEGIN { s = "x"; for (i = 0; i < 26; i++) s = s s; system("sleep 600") }'`)
	for name, limit := range map[string]int64{"gophersat": 1 << 20, glutton: 32 << 20} {
		got := open(t, name, hard(), solver.Limits{Memory: limit, Time: time.Minute}).Solve(t.Context(), everything)
		if got.Fault != solver.OutOfMemory || got.Cost.PeakMemory <= limit {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestFailures(t *testing.T) {
	const unsat = "echo s UNSATISFIABLE; exit 20"
	for name, c := range map[string]struct {
		body    string
		tries   int
		status  solver.Status
		message string
	}{
		"crasher":  {"echo out of luck >&2; kill -SEGV $$", 3, solver.Error, "out of luck"},
		"babbler":  {"echo hello", 3, solver.Error, "gave no verdict"},
		"flaky":    {`[ $(wc -l <"$0.tries") -lt 3 ] && exit 1; ` + unsat, 3, solver.Unsat, ""},
		"liar":     {"echo s SATISFIABLE; echo v 1 0; exit 10", 1, solver.Error, "solver liar answered SAT, but its model fails the replay"},
		"waverer":  {`[ $(wc -l <"$0.tries") = 1 ] && echo s SATISFIABLE && exit 1; ` + unsat, 1, solver.Error, "printed SAT"},
		"muttered": {"echo s UNSATISFIABLE >&2; exit 20", 3, solver.Error, "printed no verdict"},
		"orphan":   {"kill -9 $PPID; sleep 600", 3, solver.Error, "lost its worker process"},
	} {
		t.Setenv("TMPDIR", t.TempDir())
		script := testkit.Script(t, name, `echo >>"$0.tries"; `+c.body)
		got := open(t, script, easy(), solver.Limits{Retries: 2}).Solve(t.Context(), everything)
		tries, _ := os.ReadFile(script + ".tries")
		if got.Status != c.status || len(tries) != c.tries || !strings.Contains(got.Message, c.message) {
			t.Errorf("%s: after %d tries, %+v", name, len(tries), got)
		}
	}
}

func TestIdentityFollowsContentAndArguments(t *testing.T) {
	script := testkit.Script(t, "a", "exit 1")
	identity := choose(t, script).Sum
	if choose(t, testkit.Script(t, "b", "exit 1")).Sum != identity {
		t.Error("the path changed the identity")
	}
	if choose(t, testkit.Script(t, "a", "exit 2")).Sum == identity || choose(t, script, "--seed=2").Sum == identity {
		t.Error("the content or the arguments did not change the identity")
	}
}

func TestBadChoicesSayWhatToDo(t *testing.T) {
	t.Setenv("PATH", filepath.Dir(testkit.Script(t, "picosat", ""))+":"+filepath.Dir(testkit.Script(t, "kissat", "")))
	if got := engine.Installed(); !slices.Equal(got, []string{"kissat", "picosat"}) {
		t.Errorf("installed: %v", got)
	}
	for name, want := range map[string]string{
		"cadical":   "use one of kissat, picosat, gophersat, cdcl, sim",
		"cadicl":    "use gophersat, cdcl, sim, algebra, sweep, kissat, cadical,",
		"auto":      "needs the planner",
		"./nowhere": "no such file",
		"sim":       "takes no arguments",
	} {
		if _, err := engine.Choose(name, solver.Options{Args: []string{"-v"}, Backend: sim.Auto}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

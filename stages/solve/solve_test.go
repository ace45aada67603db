package solve_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/cube/split"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages/solve"
)

// limit is long enough for a script to answer on a busy machine.
const limit = time.Second

func TestEveryRuleAndBuiltInSolverFindsAPlantedWord(t *testing.T) {
	gate := twins().Graph.FirstGate()
	for seed, rule := range []partition.Rule{
		{Inputs: inputs},
		partition.Chunks(inputs, partition.Maj3, partition.Consecutive(inputs, 3, false)),
		partition.Intervals(inputs, 7),
		partition.Gates(inputs, []aig.Node{gate, gate + 4, gate + 9}),
	} {
		for _, name := range []string{"gophersat", "sim"} {
			if got := newFixture(t, twins(), rule, name).run().statuses(); got != strings.Repeat("u", int(rule.Cubes())) {
				t.Errorf("%s on rule %d: %s", name, seed, got)
			}
			word := aig.WordOf(testkit.Random(seed).Uint64N(1<<inputs), inputs)
			m := testkit.Plant(twins(), 1, word)
			r := newFixture(t, m, rule, name).run()
			i := strings.Index(r.statuses(), "s")
			if i < 0 || *r.Results[i].Counterexample != word.String() || r.Results[i].Cube != rule.Locate(m.Graph, word) || r.Provisional {
				t.Errorf("%s on rule %d missed %s: %s", name, seed, word, r.statuses())
			}
		}
	}
}

func TestASampleGoesInOrderAndAllSolvesOnlyTheRest(t *testing.T) {
	f := scripted(t, 2, refute)
	f.job.Workers = 1
	f.List(t, schema.CubesFooter{}, 3, 0)
	if f.run(); !slices.Equal(f.calls(), []string{"1 2", "-1 -2"}) {
		t.Error("the sample was not solved in its order")
	}
	f.List(t, schema.CubesFooter{All: true}, 0, 1, 2, 3)
	f.expect("uuuu", 2, false)
	f.List(t, schema.CubesFooter{}, 1)
	f.expect("u", 0, false)
	f.job.Store = ""
	f.expect("u", 1, false)
	f.expect("u", 1, false)
}

func TestTheHeaviestCubesGoFirst(t *testing.T) {
	f := scripted(t, 0, "exit 1")
	f = newFixture(t, twins(), partition.Chunks(inputs, partition.Function{false, true, true, true}, [][]int{{0, 1}, {2, 3}}), f.Solver)
	var order []partition.Cube
	for i := range 4 {
		f.Shard = schema.Shard{Index: i, Count: 4}
		order = append(order, f.run().Results[0].Cube)
	}
	if !slices.Equal(order, []partition.Cube{3, 1, 2, 0}) {
		t.Errorf("the order is %v", order)
	}
}

func TestRaisingTheTimeoutRerunsOnlyWhatTimedOut(t *testing.T) {
	f := scripted(t, 2, `[ "$units" = "1 -2 " ] && [ ! -e "$0.mended" ] && `+hang+"; "+refute)
	f.CubeTimeout = limit
	f.expect("utuu", 4, false)
	f.mend()
	f.expect("utuu", 0, false)
	f.CubeTimeout = 0
	f.expect("uuuu", 1, false)
	f.CubeTimeout = time.Nanosecond
	f.expect("uuuu", 0, false)
}

func TestTheDeadlineAndTheBudgetDoNotBlockARetry(t *testing.T) {
	f := scripted(t, 2, `[ -e "$0.mended" ] || `+hang+"; "+refute)
	f.job.Deadline = time.Now().Add(-time.Second)
	f.expect("", 0, true)
	f.job.Deadline = time.Now().Add(limit)
	f.expect("tt", 2, true)
	f.job.Deadline = time.Time{}
	f.List(t, schema.CubesFooter{Budget: limit}, 1, 0, 3)
	f.expect("tt", 2, false)
	f.mend()
	f.expect("uuu", 3, false)
}

func TestCancellingKeepsTheJournal(t *testing.T) {
	f := scripted(t, 2, `[ "$units" = "1 2 " ] && [ ! -e "$0.mended" ] && touch "$0.stuck" && `+hang+"; "+refute)
	f.job.Workers = 1
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	ended := make(chan error)
	go func() {
		_, err := f.Run(ctx, f.job)
		ended <- err
	}()
	testkit.Await(t, "the last cube", func() bool { _, err := os.Stat(f.Solver + ".stuck"); return err == nil })
	if cancel(); !errors.Is(<-ended, context.Canceled) {
		t.Fatal("the job was not abandoned")
	}
	f.calls()
	f.mend()
	f.expect("uuuu", 1, false)
}

func TestADamagedRecordIsSolvedAgain(t *testing.T) {
	f := scripted(t, 2, refute)
	f.expect("uuuu", 4, false)
	files, _ := filepath.Glob(filepath.Join(f.job.Store, string(f.Problem.Problem), "*", "*"))
	text, err := os.ReadFile(files[0])
	f.must(err)
	f.must(os.WriteFile(files[0], []byte(strings.Replace(string(text), `"cube":1`, `"cube":2`, 1)), 0o666))
	if f.expect("uuuu", 1, false); !strings.Contains(f.said.text, "damaged") {
		t.Errorf("it said %q", f.said.text)
	}
}

func TestErrorsAreRecordedAndTriedAgain(t *testing.T) {
	f := scripted(t, 2, `[ "$units" = "1 -2 " ] && [ ! -e "$0.mended" ] && echo ouch && exit 1; `+refute)
	f.Retries = 2
	if r := f.expect("ueuu", 6, true); !strings.Contains(*r.Results[1].Message, "ouch") || !strings.Contains(r.Notices[0], "ouch") {
		t.Errorf("got %+v", r)
	}
	f.mend()
	f.expect("uuuu", 1, false)
}

func TestASolverThatAlwaysFailsIsGivenUp(t *testing.T) {
	f := scripted(t, 6, "exit 1")
	f.job.Workers = 1
	if r := f.expect(strings.Repeat("e", 16), 16, true); !strings.Contains(r.Halt.Message, "gave up") {
		t.Errorf("got %+v", r.Halt)
	}
}

func TestALieOrAnUnrunnableSolverIsAnError(t *testing.T) {
	f := scripted(t, 6, "echo s SATISFIABLE; echo v 0; exit 10")
	if _, err := f.Run(t.Context(), f.job); err == nil || !strings.Contains(err.Error(), "solver scripted answered SAT") || len(f.calls()) > 2 {
		t.Errorf("got %v", err)
	}
	f.must(os.WriteFile(f.Solver, []byte("no program"), 0o777))
	if _, err := f.Run(t.Context(), f.job); err == nil || !strings.Contains(err.Error(), "cannot be started") {
		t.Errorf("got %v", err)
	}
}

func TestATooWideCubeEndsTheRunWithItsForecast(t *testing.T) {
	m := twins()
	m.Graph, m.Pairs = aig.New(100), m.Pairs[:1]
	lits := m.Graph.InputLits()
	m.Pairs[0].Left, m.Pairs[0].Right = aig.False, aig.False
	for i := range lits {
		m.Pairs[0].Left, m.Pairs[0].Right = m.Graph.Xor(m.Pairs[0].Left, lits[i]), m.Graph.Xor(m.Pairs[0].Right, lits[(7*i+3)%100])
	}
	f := newFixture(t, m, partition.Fixed(100, []int{0, 1, 2, 3}), "sim")
	f.job.Workers = 1
	if r := f.expect("e", 0, true); r.Halt.Fault != solver.TooWide || len(r.Notices) != 1 {
		t.Errorf("got %+v", r)
	}
}

func TestASampleStopsAtItsPrecision(t *testing.T) {
	f := newFixture(t, twins(), partition.Fixed(inputs, []int{0, 1, 2, 3, 4, 5, 6, 7}), testkit.Script(t, "even", "echo c conflicts: 7; "+refute))
	var cubes []partition.Cube
	for _, cube := range testkit.Random(1).Perm(256) {
		cubes = append(cubes, partition.Cube(cube))
	}
	f.List(t, schema.CubesFooter{Precision: 0.9}, cubes...)
	first := f.run()
	if again := f.run(); len(first.Results) < 10 || len(first.Results) > 200 || first.Provisional || len(again.Results) != len(first.Results) {
		t.Errorf("solved %d cubes and then %d, with %+v", len(first.Results), len(again.Results), first.Outcome)
	}
}

func TestAStragglerIsSplitUntilItsPartsFinish(t *testing.T) {
	// The cube with input 1 true hangs until two more inputs are fixed.
	f := scripted(t, 1, `set -- $units; [ $1 = 1 ] && [ $# -lt 3 ] && `+hang+"; "+refute)
	f.CubeTimeout, f.Split, f.SplitDepth = limit, 1, 1
	if r := f.expect("ut", 4, false); len(r.Children) != 2 {
		t.Fatalf("got the children %+v", r.Children)
	}
	f.SplitDepth = 2
	var refuted []split.Path
	for _, child := range f.expect("ut", 4, false).Children {
		if child.Status == solver.Unsat && child.Cube == 1 {
			refuted = append(refuted, child.Fixed)
		}
	}
	if len(refuted) != 4 || !split.Covers(refuted) {
		t.Fatalf("refuted %v", refuted)
	}
	f.CubeTimeout = time.Hour
	f.expect("ut", 0, false)
	f.CubeTimeout = limit
	f.List(t, schema.CubesFooter{}, 1)
	if r := f.expect("t", 0, false); len(r.Children) > 0 {
		t.Errorf("a sample has the children %+v", r.Children)
	}
}

func TestShardsResumeAndClearAwayOtherRuns(t *testing.T) {
	f := scripted(t, 2, refute)
	f.job.Store = ""
	tables := func(want ...string) {
		t.Helper()
		got, _ := filepath.Glob(filepath.Join(f.Dir.Folder(schema.Solve), "*.parquet"))
		if !slices.EqualFunc(got, want, func(path, name string) bool { return filepath.Base(path) == name+".parquet" }) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
	f.expect("uuuu", 4, false)
	for index := range 2 {
		f.Shard = schema.Shard{Index: index, Count: 2}
		f.expect("uu", 2, false)
	}
	tables("shard-0-of-2", "shard-1-of-2")
	f.Shard = schema.Shard{Index: 0, Count: 3}
	f.expect("uu", 0, false)
	tables("shard-0-of-3")
	f.Shard = schema.Shard{}
	f.expect("uuuu", 4, false)
	tables("children", "results")
}

func TestCubesOfAnotherProblemOrListedTwiceAreRefused(t *testing.T) {
	f := scripted(t, 2, refute)
	for want, list := range map[string]func(){
		"listed twice":    func() { f.List(t, schema.CubesFooter{}, 1, 1) },
		"no cube 4":       func() { f.List(t, schema.CubesFooter{}, 4) },
		"another problem": func() { f.must(os.Rename(schema.Cubes.In(scripted(t, 1, refute).Dir), schema.Cubes.In(f.Dir))) },
	} {
		list()
		if _, err := f.Run(t.Context(), f.job); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTextParameters(t *testing.T) {
	for text, want := range map[string]string{"0": "0", "1.5g": "1536M", "2048 MiB": "2G", "100": "error", "-1G": "error", "99999999999T": "error"} {
		var size solve.Size
		err := size.UnmarshalText([]byte(text))
		if (err != nil) != (want == "error") || err == nil && size.String() != want {
			t.Errorf("the size %q gave %v and %v", text, size, err)
		}
	}
	for text, valid := range map[string]bool{"": true, "0/1": true, "7/8": true, "8/8": false, "0/0": false, "-1/2": false, "3": false, "1/2/3": false} {
		var shard schema.Shard
		if err := shard.UnmarshalText([]byte(text)); (err == nil) != valid || valid && fmt.Sprint(shard) != text {
			t.Errorf("the shard %q gave %v and %v", text, shard, err)
		}
	}
}

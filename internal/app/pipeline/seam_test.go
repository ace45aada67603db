package pipeline

import (
	"bytes"
	"context"
	"math/bits"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lecast/lecast/internal/app/progress"
	"github.com/lecast/lecast/internal/cube/kind"
	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/cube/split"
	"github.com/lecast/lecast/internal/design/gen"
	"github.com/lecast/lecast/internal/engine"
	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/runner/config"
	"github.com/lecast/lecast/schema"
)

// oneByOne is a toy engine: it replays each word of a cube, and counts those as conflicts.
type oneByOne struct{ solver.Problem }

func (oneByOne) Traits() solver.Traits {
	return solver.Traits{Name: "toy", Reads: solver.Words, Counts: solver.Counts{Conflicts: true}}
}

func (oneByOne) Identify(solver.Options) (solver.Identity, error) {
	return solver.Identity{Name: "toy", Selector: "toy", Sum: digest.Of("toy")}, nil
}

func (oneByOne) Open(p solver.Problem, _ solver.Options) (solver.Solver, error) {
	return oneByOne{p}, nil
}

// Price claims that it is free, so that the planner takes it.
func (oneByOne) Price(miter.Miter, solver.Options) (float64, error) { return 0, nil }

func (oneByOne) Close() {}

func (e oneByOne) Solve(ctx context.Context, cube solver.Cube) solver.Answer {
	var tried int64
	answer := e.Limits.Search(ctx, func(context.Context) (aig.Word, error) {
		inputs := e.Miter.Graph.Inputs()
		for number := range uint64(1) << inputs {
			word, path := aig.WordOf(number, inputs), split.Path{}
			for i, bit := range word {
				path = append(path, cnf.Lit(i+1).NotIf(!bit))
			}
			if len(path.Restrict(cube.Words).Boxes) == 0 {
				continue
			}
			if tried++; len(e.Miter.Replay(word)) > 0 {
				return word, nil
			}
		}
		return nil, nil
	})
	answer.Cost.Conflicts, answer.Cost.Propagations = tried, tried
	return answer
}

// lastInputs is a toy kind.
type lastInputs struct{}

func (lastInputs) Needs() kind.Needs       { return kind.Needs{} }
func (lastInputs) Check(kind.Params) error { return nil }

func (lastInputs) Make(p kind.Params, s kind.Subject) (kind.Made, error) {
	var positions []int
	for i := range bits.TrailingZeros64(uint64(p.Cubes)) {
		positions = append(positions, s.Graph.Inputs()-1-i)
	}
	return kind.Made{Rule: partition.Fixed(s.Graph.Inputs(), positions)}, nil
}

func (lastInputs) Sized(p kind.Params, depth int) (kind.Params, bool) {
	p.Cubes = 1 << depth
	return p, true
}

func addToys(t *testing.T) {
	engines, kinds := engine.Table, kind.Table
	t.Cleanup(func() { engine.Table, kind.Table = engines, kinds })
	engine.Table = append(slices.Clip(engines), oneByOne{})
	kind.Table = append(slices.Clip(kinds), kind.Row{Name: "last", Kind: lastInputs{}})
}

// runWith checks two sorters of nine inputs, with settings as the command line gives them.
func runWith(t *testing.T, bug aig.Word, settings ...string) (Result, schema.Dir) {
	t.Helper()
	return runConfig(t, configOf(t, append(settings, "reduce.scope=none", "parse.left="+sorter(t, gen.Bubble, 3, nil), "parse.right="+sorter(t, gen.Pancake, 3, bug))...))
}

func configOf(t *testing.T, settings ...string) Config {
	t.Helper()
	layers := []config.Layer{}
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		layer, err := Options().Set(key, value)
		if err != nil {
			t.Fatal(err)
		}
		layers = append(layers, layer)
	}
	return config.Build[Config](layers...)
}

func runConfig(t *testing.T, c Config) (Result, schema.Dir) {
	t.Helper()
	display := progress.New(t.Output(), func(schema.Stage, string) {})
	defer display.Close()
	site := Site{Dir: schema.Dir(t.TempDir()), Start: time.Now(), Watcher: display}
	result, err := site.Run(t.Context(), c)
	if err != nil {
		t.Fatal(err)
	}
	return result, site.Dir
}

func TestANewEngineAndKindWorkInSolveAndTheReport(t *testing.T) {
	addToys(t)
	toys := []string{"solve.solver=toy", "partition.kind=last", "partition.cubes=4"}
	result, dir := runWith(t, nil, toys...)
	if result.Verdict != miter.Equivalent || result.Cubes.Solved != 4 || result.Estimate.Conflicts.Total != 1<<9 {
		t.Errorf("got %+v", result.Summary)
	}
	if _, rows, err := schema.Results.Read(dir); err != nil || rows[0].Propagations != nil {
		t.Errorf("a figure that the engine does not count is not null: %+v (%v)", rows, err)
	}
	if page, _ := os.ReadFile(schema.ReportHTML.In(dir)); !bytes.Contains(page, []byte(">toy<")) || !bytes.Contains(page, []byte(">last<")) {
		t.Error("the report does not name both")
	}
	bug := aig.WordOf(0x135, 9)
	if result, _ = runWith(t, bug, toys...); result.Verdict != miter.Different || result.Counterexample.Inputs != bug.String() {
		t.Errorf("got %+v", result.Summary)
	}
}

func TestThePlannerPicksANewEngine(t *testing.T) {
	addToys(t)
	if result, _ := runWith(t, nil, "solve.solver=auto", "partition.kind=auto"); result.Verdict != miter.Equivalent || result.Solver != "toy" {
		t.Errorf("got %+v", result.Summary)
	}
}

// slowToy cannot be priced, and never finishes a miter in one piece. So the planner must try kinds.
type slowToy struct{ solver.Problem }

func (slowToy) Traits() solver.Traits { return oneByOne{}.Traits() }

func (slowToy) Identify(o solver.Options) (solver.Identity, error) { return oneByOne{}.Identify(o) }

func (slowToy) Open(p solver.Problem, _ solver.Options) (solver.Solver, error) {
	return slowToy{p}, nil
}

func (slowToy) Close() {}

// Solve charges an hour for a cube that does not fix the last input first, as only the toy kind does.
func (e slowToy) Solve(ctx context.Context, cube solver.Cube) solver.Answer {
	if len(cube.Words.Boxes[0]) == 0 {
		<-ctx.Done()
		return solver.Answer{Status: solver.Timeout, Interrupted: true}
	}
	answer := oneByOne(e).Solve(ctx, cube)
	answer.Cost.Seconds = 3600
	if slices.EqualFunc(cube.Words.Boxes[0][:2], []int{8, 7}, func(f sim.Factor, input int) bool { return f.Inputs[0] == input }) {
		answer.Cost.Seconds = 1e-3
	}
	return answer
}

func TestThePlannerPicksANewKind(t *testing.T) {
	addToys(t)
	engine.Table[len(engine.Table)-1] = slowToy{}
	result, _ := runWith(t, nil, "solve.solver=toy", "partition.kind=auto", "solve.jobs=2")
	if result.Verdict != miter.Equivalent || result.Partitioning != "last" {
		t.Errorf("got %+v", result.Summary)
	}
}

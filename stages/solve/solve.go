// Package solve is the stage that solves the cubes, here or on a cluster.
//
// Each finished cube goes to a journal at once, and the tables are written from
// the journals at the end. So a run that is killed loses only the cubes in hand.
package solve

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/lecast/lecast/internal/engine"
	"github.com/lecast/lecast/internal/engine/sim"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// Executor says where cubes are solved.
type Executor string

// The executors.
const (
	Local Executor = "local"
	Slurm Executor = "slurm"
)

// Stage holds the parameters. Those that only turn results into errors are no
// part of the cache key, since a result with an error is never cached. The solver
// is in the key by its content, not by its path.
type Stage struct {
	Solver           string        `key:"solver" default:"gophersat" path:"program" cache:"no" help:"{choices}, or the path of a program that follows the SAT Competition's conventions."`
	Args             []string      `key:"args" help:"Arguments for an external solver. Cubes solved with other arguments are not reused."`
	Backend          sim.Backend   `key:"backend" default:"auto" oneof:"auto avx512 avx2 neon interpreter" help:"For sim: the instructions to use."`
	Jobs             int           `key:"jobs" default:"0" range:"[0,)" cache:"no" help:"How many cubes to solve at once. 0 is one for each core."`
	CubeTimeout      time.Duration `key:"cube_timeout" default:"0s" help:"The wall time that one cube may take. 0s is no limit. Raising it reruns only the cubes that timed out."`
	CubeMemory       Size          `key:"cube_memory" default:"0" cache:"no" help:"The resident memory that a SAT solver may use on one cube, such as 4G. 0 is no limit."`
	Retries          int           `key:"retries" default:"2" range:"[0,100]" cache:"no" help:"How many more times to try a cube after the solver crashes or prints nonsense."`
	Split            int           `key:"split" default:"0" range:"[0,10]" help:"Split a cube that runs over cube_timeout by fixing this many more inputs. 0 never splits, and the cubes of a sample are never split."`
	SplitDepth       int           `key:"split_depth" default:"4" range:"[1,64]" help:"How many times over a cube and its children may be split."`
	Sequential       bool          `key:"sequential" default:"false" help:"Also forecast one run on the whole miter."`
	SequentialSolver string        `key:"sequential_solver" path:"program" cache:"no" help:"The SAT solver of that run. By default it is solve.solver if you name one, and otherwise the best on PATH."`
	ByOutput         ByOutput      `key:"by_output"`
	Executor         Executor      `key:"executor" default:"local" oneof:"local slurm" cache:"no" help:"Where to solve: on this machine, or in a Slurm job array."`
	Slurm            SlurmOptions  `key:"slurm" cache:"no"`
	Shard            schema.Shard  `key:"shard" help:"I/N: solve only every N-th cube, starting from the I-th, with I from 0. Only for the solve command."`
	Store            string        `key:"store" path:"file" cache:"no" help:"The folder that keeps solved cubes. By default a run uses its cache, shards use solve/journal, and the solve command alone keeps none."`
}

// Choices implements [stages.Chooser].
func (Stage) Choices() []string { return append(engine.Names(), engine.Auto) }

func (s Stage) choose() (solver.Choice, error) {
	return engine.Choose(s.Solver, solver.Options{Args: s.Args, Backend: s.Backend})
}

// Spec implements [stages.Stage].
func (s Stage) Spec() stages.Spec {
	reads := append(schema.ProblemFiles(), schema.Cubes.File)
	if engine.TraitsOf(s.Solver).Reads == solver.Clauses {
		reads = append(reads, schema.PartitionCNF.File)
	}
	if s.Sequential {
		reads = append(reads, schema.MiterCNF.File, schema.Variables.File)
	}
	return stages.Spec{Name: schema.Solve, Version: 4, Reads: reads}
}

// Observe implements [stages.Observer].
func (s Stage) Observe(context.Context) ([]stages.Fact, error) {
	choice, err := s.choose()
	if err != nil {
		return nil, err
	}
	facts := []stages.Fact{{Name: "solver", Value: digest.Of(choice.Name, string(choice.Sum))}}
	others, err := s.chooseAll(slices.Concat(s.ByOutput.Solvers, s.sequentialSolver()))
	for _, other := range others {
		facts = append(facts, stages.Fact{Name: "solver " + other.Name, Value: other.Sum})
	}
	return facts, err
}

// Run implements [stages.Stage].
func (s Stage) Run(ctx context.Context, job stages.Job) (stages.Outcome, error) {
	if err := s.Check(); err != nil {
		return stages.Outcome{}, err
	}
	r, err := s.load(job)
	if err != nil {
		return stages.Outcome{}, err
	}

	if err := r.solve(ctx); err != nil {
		return stages.Outcome{}, err
	}

	if err := r.store(); err != nil {
		return stages.Outcome{}, err
	}
	return r.outcome()
}

// CheckLogs refuses parameters that can refute something and leave no proof.
func (s Stage) CheckLogs() error {
	if len(s.ByOutput.Solvers) > 0 {
		return errors.New("solve.by_output writes no proof, and --certify needs one: leave out one of them")
	}
	return engine.CheckLogs(s.Solver)
}

// Check refuses parameters that fit no problem.
func (s Stage) Check() error {
	if s.Split > 0 && s.CubeTimeout == 0 {
		return errors.New("solve.split acts on cubes that run over solve.cube_timeout, so set that too")
	}
	if (s.ByOutput.Only || s.ByOutput.Prove) && len(s.ByOutput.Solvers) == 0 {
		return errors.New("solve.by_output needs its solvers, such as [sim, cadical]")
	}
	if engine.TraitsOf(s.SequentialSolver).Reads != solver.Clauses {
		return fmt.Errorf("solve.sequential_solver must be a SAT solver, and %s is none", s.SequentialSolver)
	}
	return s.Slurm.check()
}

// Package planner picks the cheapest proof by pricing and trying several.
//
// A trial runs the real stages from partition to aggregate on a small sample, in
// a scratch folder. Its cubes go to the run's own store, so nothing that it
// solves is solved again. The planner only ever chooses: the verdict comes from
// the stages that run after it.
package planner

import (
	"reflect"
	"strings"

	"github.com/lecast/lecast/internal/cube/kind"
	"github.com/lecast/lecast/internal/engine"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/runner/config"
	"github.com/lecast/lecast/stages/partition"
	"github.com/lecast/lecast/stages/sample"
	"github.com/lecast/lecast/stages/solve"
)

// Choice is the part of a config that the planner may change.
type Choice struct {
	Partition partition.Stage `key:"partition"`
	Sample    sample.Stage    `key:"sample"`
	Solve     solve.Stage     `key:"solve"`
}

func choiceOptions() config.Options { return config.Declared(reflect.TypeFor[Choice](), "") }

// Open reports whether anything is left to the planner.
func (c Choice) Open() bool {
	return c.Partition.Kind == partition.Auto || c.Solve.Solver == engine.Auto
}

func (c Choice) withSolver(name string) Choice {
	c.Solve.Solver = name
	return c
}

func (c Choice) params() kind.Params { return kind.Params(c.Partition) }

func (c Choice) withParams(p kind.Params) Choice {
	c.Partition = partition.Stage(p)
	return c
}

func (c Choice) withKind(name kind.Name) Choice { return c.withParams(c.params().As(name)) }

// withDepth has about 2^depth cubes, and reports whether the kind is worth a trial at that size.
func (c Choice) withDepth(name kind.Name, depth int) (Choice, bool) {
	sizer, ok := kind.Lookup(name).(kind.Sizer)
	if !ok || depth == 0 {
		return c.withKind(kind.None), ok
	}
	p, ok := sizer.Sized(c.params().As(name), depth)
	return c.withParams(p), ok
}

// fixing has a cube for each assignment to that many inputs, which suits any engine at any size.
func (c Choice) fixing(depth int) Choice {
	c, _ = c.withDepth(kind.Inputs, depth)
	return c
}

// priced reports whether the choice's engine can be priced in advance.
func (c Choice) priced() bool {
	_, ok := engine.Lookup(c.Solve.Solver).(solver.Pricer)
	return ok
}

func (c Choice) String() string {
	if by := c.Solve.ByOutput; by.Only {
		return strings.Join(by.Solvers, " and ") + " on each group of outputs"
	}
	return c.Solve.Solver + " " + c.params().Phrase()
}

// render writes as YAML what c changes of the choice that the user asked for.
func (c Choice) render(asked Choice) ([]byte, error) {
	return choiceOptions().Render(config.Changes(asked, c), ".")
}

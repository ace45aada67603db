// Package planner picks the cheapest proof by pricing and trying several.
//
// A trial runs the real stages from partition to aggregate on a small sample, in
// a scratch folder. Its cubes go to the run's own store, so nothing that it
// solves is solved again. The planner only ever chooses: the verdict comes from
// the stages that run after it.
package planner

import (
	"fmt"
	"reflect"

	"github.com/lecast/lecast/runner/config"
	"github.com/lecast/lecast/stages/partition"
	"github.com/lecast/lecast/stages/sample"
	"github.com/lecast/lecast/stages/solve"
)

// autoSolver is the value of solve.solver that leaves it to the planner.
const autoSolver = "auto"

// Choice is the part of a config that the planner may change.
type Choice struct {
	Partition partition.Stage `key:"partition"`
	Sample    sample.Stage    `key:"sample"`
	Solve     solve.Stage     `key:"solve"`
}

var choiceOptions = config.Declared(reflect.TypeFor[Choice](), "")

// Open reports whether anything is left to the planner.
func (c Choice) Open() bool {
	return c.Partition.Kind == partition.Auto || c.Solve.Solver == autoSolver
}

func (c Choice) withSolver(name string) Choice {
	c.Solve.Solver = name
	return c
}

// withKind drops the lists of any earlier kind.
func (c Choice) withKind(kind partition.Kind) Choice {
	p := &c.Partition
	p.Kind, p.Nodes, p.Inputs, p.Names, p.Groups = kind, nil, nil, nil, nil
	return c
}

// withDepth has 2^depth cubes, or for Construction 2, the next even power below.
func (c Choice) withDepth(kind partition.Kind, depth int) Choice {
	c = c.withKind(kind)
	switch {
	case depth == 0:
		c.Partition.Kind = partition.None
	case kind == partition.Balanced:
		c.Partition.Gates = max(1, depth/2)
	default:
		c.Partition.Cubes = 1 << depth
	}
	return c
}

func (c Choice) String() string {
	switch p := c.Partition; {
	case p.Kind == partition.None:
		return c.Solve.Solver + " in one piece"
	case p.Kind == partition.Inputs && len(p.Inputs) > 0:
		return fmt.Sprintf("%s on inputs %v", c.Solve.Solver, p.Inputs)
	case len(p.Nodes) > 0:
		return fmt.Sprintf("%s on gates %v", c.Solve.Solver, p.Nodes)
	case len(p.Groups) > 0:
		return fmt.Sprintf("%s on %s of %v", c.Solve.Solver, p.Kind, p.Groups)
	default:
		return fmt.Sprintf("%s on %s", c.Solve.Solver, p.Kind)
	}
}

// render writes as YAML what c changes of the choice that the user asked for.
func (c Choice) render(asked Choice) ([]byte, error) {
	return choiceOptions.Render(config.Changes(asked, c), ".")
}

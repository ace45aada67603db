// Package schematest writes the artifacts that come before solve, so that the
// last two stages can be tested without the others.
package schematest

import (
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/schema"
)

// Artifacts is a folder that holds a problem.
type Artifacts struct {
	Dir     schema.Dir
	Problem schema.Problem
}

// Partitioned stores a miter that reduce has left as it was, and lists all its cubes.
func Partitioned(t testing.TB, m miter.Miter, rule partition.Rule) Artifacts {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	dir := schema.Dir(t.TempDir())
	circuit := schema.Circuit{Named: miter.Named{Miter: m, Inputs: make([]miter.Port, m.Graph.Inputs()), Outputs: make([]miter.Port, len(m.Pairs))}}
	var outputs []schema.OutputStatus
	for i := range m.Pairs {
		circuit.Numbers, outputs = append(circuit.Numbers, i), append(outputs, schema.OutputStatus{Output: int32(i), Status: miter.Open})
	}
	var err error
	for _, files := range []schema.CircuitFiles{schema.Parsed, schema.Reduced} {
		circuit.Sum, err = files.Store(dir, circuit)
		must(err)
	}
	must(schema.ReducedOutputs.Write(dir, schema.OutputsFooter{Parsed: circuit.Sum, Reduced: circuit.Sum}, slices.Values(outputs)))

	encoding := cnf.Encode(m, cnf.Compact)
	encoder := cnf.NewEncoder(m.Graph, cnf.Compact, encoding.Miter)
	copy(encoder.Variables, encoding.Variables)
	problem := schema.Problem{Circuit: circuit, Rule: rule, Variables: rule.Encode(encoder)}
	must(problem.Store(dir, encoder.Formula))
	problem, err = schema.LoadProblem(dir)
	must(err)

	a := Artifacts{dir, problem}
	cubes := make([]partition.Cube, problem.Cubes)
	for i := range cubes {
		cubes[i] = partition.Cube(i)
	}
	a.List(t, schema.CubesFooter{All: true}, cubes...)
	return a
}

// List replaces the list of cubes. It fills in the footer's problem and total.
func (a Artifacts) List(t testing.TB, footer schema.CubesFooter, cubes ...partition.Cube) {
	t.Helper()
	footer.Problem, footer.Total = a.Problem.Problem, a.Problem.Cubes
	weights := a.Problem.Rule.Weights(a.Problem.Circuit.Graph, 1)
	rows := make([]schema.Cube, len(cubes))
	for i, cube := range cubes {
		rows[i] = schema.Cube{Cube: cube, Weight: weights.Of(cube)}
	}
	if err := schema.Cubes.Write(a.Dir, footer, slices.Values(rows)); err != nil {
		t.Fatal(err)
	}
}

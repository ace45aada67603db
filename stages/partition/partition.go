// Package partition is the stage that defines the cubes.
package partition

import (
	"context"
	"errors"
	"fmt"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// Kind names a way to make cubes.
type Kind string

// The kinds. The planner replaces Auto before the stage runs.
const (
	None       Kind = "none"
	Xor2       Kind = "xor2"
	Maj3       Kind = "maj3"
	Bent4      Kind = "bent4"
	Chunks     Kind = "chunks"
	Balanced   Kind = "balanced"
	Unbalanced Kind = "unbalanced"
	Inputs     Kind = "inputs"
	Intervals  Kind = "intervals"
	Auto       Kind = "auto"
)

// Stage holds the parameters.
type Stage struct {
	Kind     Kind     `key:"kind" default:"maj3" oneof:"none xor2 maj3 bent4 chunks balanced unbalanced inputs intervals auto" help:"How the input words are split into cubes."`
	Gates    int      `key:"gates" default:"4" range:"[1,31]" help:"For balanced and unbalanced: how many gates to take from each circuit."`
	Nodes    []uint32 `key:"nodes" help:"For balanced and unbalanced: take these nodes of reduce/gates.parquet instead."`
	Cubes    int64    `key:"cubes" default:"256" range:"[1,4611686018427387904]" help:"For inputs, a power of two, and for intervals: how many cubes."`
	Inputs   []int    `key:"inputs" range:"[0,)" help:"For inputs: fix those at these positions, from 0. By default, those that simplify the miter most."`
	Names    []string `key:"names" help:"For inputs: fix those with these names. A DIMACS file's inputs are named by their variable numbers."`
	Table    string   `key:"table" help:"For chunks: the truth table, row 0 first. A chunk's first input is the row's lowest bit, so 00010111 is the majority of three."`
	Groups   [][]int  `key:"groups" range:"[0,)" help:"For xor2, maj3, bent4 and chunks: the input positions of each chunk. By default, all inputs in order."`
	Leftover string   `key:"leftover" default:"parity" oneof:"parity overlap" help:"When the chunk size does not divide the inputs: split on the parity of the rest, or let the last chunk overlap the one before."`
}

// Spec implements [stages.Stage].
func (s Stage) Spec() stages.Spec {
	reads := append(schema.Reduced.Files(), schema.MiterCNF.File, schema.Variables.File)
	if s.Kind == Balanced || s.Kind == Unbalanced {
		reads = append(reads, schema.Balances.File)
	}
	return stages.Spec{Name: schema.Partition, Version: 1, Reads: reads}
}

// Check refuses parameters that fit no miter.
func (s Stage) Check() error {
	switch {
	case s.Kind == Chunks && s.Table == "":
		return errors.New("partition.kind = chunks needs partition.table, such as 00010111 for the majority of three")
	case s.Kind == Chunks:
		if _, err := partition.ParseFunction(s.Table); err != nil {
			return fmt.Errorf("partition.table: %w", err)
		}
	case s.Kind == Inputs && len(s.Inputs)+len(s.Names) == 0 && s.Cubes&(s.Cubes-1) != 0:
		return fmt.Errorf("partition.cubes must be a power of two, not %d; kind intervals takes any number", s.Cubes)
	}
	return nil
}

// Run implements [stages.Stage].
func (s Stage) Run(_ context.Context, job stages.Job) (stages.Outcome, error) {
	if err := s.Check(); err != nil {
		return stages.Outcome{}, err
	}
	circuit, err := schema.Reduced.Load(job.In)
	if err != nil {
		return stages.Outcome{}, err
	}
	encoder, err := schema.LoadEncoder(job.In, circuit)
	if err != nil {
		return stages.Outcome{}, err
	}

	var outcome stages.Outcome
	problem := schema.Problem{Circuit: circuit, Rule: partition.Rule{Inputs: circuit.Graph.Inputs()}}
	if !circuit.Settled {
		if problem.Rule, err = s.rule(job.In, circuit); err == nil {
			err = problem.Rule.Check(circuit.Graph)
		}
		if err != nil {
			return outcome, fmt.Errorf("partition.kind = %s: %w", s.Kind, err)
		}
		problem.Kind, problem.Label = string(s.Kind), s.label(problem.Rule)
		if cubes := problem.Rule.Cubes(); cubes < s.asked() {
			outcome.Notices = []string{fmt.Sprintf("the miter is too small for %d cubes of kind %s, so there are %d", s.asked(), s.Kind, cubes)}
		}
		for _, key := range s.ignored() {
			outcome.Notices = append(outcome.Notices, fmt.Sprintf("partition.kind is %s, so partition.%s is ignored", s.Kind, key))
		}
	}
	problem.Variables = problem.Rule.Encode(encoder)

	return outcome, problem.Store(job.Out, encoder.Formula)
}

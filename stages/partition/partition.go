// Package partition is the stage that defines the cubes.
package partition

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/lecast/lecast/internal/cube/kind"
	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// Kind names a way to make cubes.
type Kind = kind.Name

// The kinds. The planner replaces Auto before the stage runs.
const (
	None       = kind.None
	Xor2       = kind.Xor2
	Maj3       = kind.Maj3
	Bent4      = kind.Bent4
	Chunks     = kind.Chunks
	Balanced   = kind.Balanced
	Unbalanced = kind.Unbalanced
	Inputs     = kind.Inputs
	Intervals  = kind.Intervals
	Auto       = kind.Auto
)

// Functions has the truth table of each kind that names one.
var Functions = kind.Functions()

// Stage holds the parameters, which the kinds declare.
type Stage kind.Params

// Choices implements [stages.Chooser].
func (Stage) Choices() (names []string) {
	for _, row := range kind.Table {
		names = append(names, string(row.Name))
	}
	return append(names, string(Auto))
}

// Spec implements [stages.Stage].
func (s Stage) Spec() stages.Spec {
	reads := append(schema.Reduced.Files(), schema.MiterCNF.File, schema.Variables.File)
	if k := kind.Lookup(s.Kind); k != nil && k.Needs().Balance {
		reads = append(reads, schema.Balances.File)
	}
	return stages.Spec{Name: schema.Partition, Version: 1, Reads: reads}
}

// Check refuses parameters that fit no miter.
func (s Stage) Check() error {
	if k := kind.Lookup(s.Kind); k != nil {
		return k.Check(kind.Params(s))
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
		if outcome.Notices, err = s.split(job.In, &problem); err != nil {
			return outcome, fmt.Errorf("partition.kind = %s: %w", s.Kind, err)
		}
	}
	problem.Variables = problem.Rule.Encode(encoder)

	return outcome, problem.Store(job.Out, encoder.Formula)
}

// split gives a problem its rule and its names.
func (s Stage) split(dir schema.Dir, problem *schema.Problem) (notices []string, err error) {
	k, params, circuit := kind.Lookup(s.Kind), kind.Params(s), problem.Circuit
	if k == nil {
		return nil, errors.New("only run, check and estimate can plan; name a kind, or give -c the plan/pipeline.yaml of an earlier run")
	}
	made, err := k.Make(params, kind.Subject{Named: circuit.Named, Candidates: func() ([]partition.Candidate, error) {
		candidates, footer, err := schema.LoadCandidates(dir)
		if err == nil && footer.Miter != circuit.Sum {
			err = schema.Balances.Stale(dir)
		}
		return candidates, err
	}})
	if err != nil {
		return nil, err
	}
	if err := made.Rule.Check(circuit.Graph); err != nil {
		return nil, err
	}
	problem.Rule, problem.Kind, problem.Label = made.Rule, string(s.Kind), cmp.Or(made.Label, string(s.Kind))
	if cubes := made.Rule.Cubes(); cubes < made.Asked {
		notices = append(notices, fmt.Sprintf("the miter is too small for %d cubes of kind %s, so there are %d", made.Asked, s.Kind, cubes))
	}
	for _, key := range params.Ignored(k) {
		notices = append(notices, fmt.Sprintf("partition.kind is %s, so partition.%s is ignored", s.Kind, key))
	}
	return notices, nil
}

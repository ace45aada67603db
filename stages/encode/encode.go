// Package encode is the stage that turns the reduced miter into clauses.
package encode

import (
	"context"

	"golang.org/x/sync/errgroup"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// Stage holds the parameters.
type Stage struct {
	Encoding cnf.Style `key:"encoding" default:"compact" oneof:"compact tseytin" help:"compact gives each XOR and multiplexer one variable. tseytin is the paper's: a variable for each AND."`
}

// Spec implements [stages.Stage].
func (Stage) Spec() stages.Spec {
	return stages.Spec{Name: schema.Encode, Version: 1, Reads: schema.Reduced.Files()}
}

// Run implements [stages.Stage].
func (s Stage) Run(_ context.Context, job stages.Job) (stages.Outcome, error) {
	circuit, err := schema.Reduced.Load(job.In)
	if err != nil {
		return stages.Outcome{}, err
	}

	encoding := cnf.Encode(circuit.Miter, s.Encoding)

	var writes errgroup.Group
	writes.SetLimit(job.Workers)
	writes.Go(func() error { return s.writeVariables(job.Out, circuit, encoding) })
	writes.Go(func() error { return schema.TemplateCNF.Write(job.Out, encoding.Template) })
	writes.Go(func() error { return schema.MiterCNF.Write(job.Out, encoding.Miter) })
	return stages.Outcome{}, writes.Wait()
}

func (s Stage) writeVariables(dir schema.Dir, circuit schema.Circuit, encoding cnf.Encoding) error {
	nodes := make([]aig.Node, 1+encoding.Miter.Variables)
	for n, variable := range encoding.Variables {
		nodes[variable] = aig.Node(n)
	}
	side := circuit.Sides()
	footer := schema.VariablesFooter{Miter: circuit.Sum, Formula: encoding.Miter.Digest(), Style: s.Encoding}
	return schema.Variables.Write(dir, footer, func(yield func(schema.Variable) bool) {
		for variable := cnf.Lit(1); int(variable) < len(nodes); variable++ {
			row := schema.Variable{Variable: variable, Side: miter.Both}
			if n := &nodes[variable]; encoding.Variables[*n] == variable {
				row.Node, row.Side = n, side(*n)
			}
			if !yield(row) {
				return
			}
		}
	})
}

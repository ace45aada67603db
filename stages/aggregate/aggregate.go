// Package aggregate is the stage that gives the verdict and the forecast.
package aggregate

import (
	"context"
	"slices"

	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// Stage holds the parameters.
type Stage struct {
	Cores      []int   `key:"cores" default:"[8, 180]" range:"[1,)" help:"The numbers of cores to forecast the wall time for."`
	Confidence float64 `key:"confidence" default:"0.95" range:"(0,1)" help:"How often an interval should hold the truth."`
	Report     bool    `key:"report" default:"true" help:"Whether to write report.html."`
}

// Spec implements [stages.Stage].
func (s Stage) Spec() stages.Spec {
	reads := append(evidenceFiles(), schema.Cubes.File)
	if s.Report {
		reads = append(reads, schema.Balances.File)
	}
	return stages.Spec{Name: schema.Aggregate, Version: 5, Reads: reads}
}

// Run implements [stages.Stage].
func (s Stage) Run(_ context.Context, job stages.Job) (stages.Outcome, error) {
	evidence, err := loadEvidence(job.In)
	if err != nil {
		return stages.Outcome{}, err
	}

	summary, outputs, err := evidence.judge()
	if err != nil {
		return stages.Outcome{}, err
	}
	basis, err := loadBasis(job.In, evidence)
	if err != nil {
		return stages.Outcome{}, err
	}
	outlook := s.forecast(basis)
	summary.Estimate, summary.Warnings = outlook.estimate, append(summary.Warnings, outlook.warnings(summary.Verdict)...)

	if err := schema.FinalOutputs.Write(job.Out, evidence.reduction, slices.Values(outputs)); err != nil {
		return stages.Outcome{}, err
	}
	footer := schema.SummaryFooter{Problem: evidence.problem.Problem}
	if err := schema.SummaryTable.Write(job.Out, footer, slices.Values([]schema.SummaryRow{summary.Row()})); err != nil {
		return stages.Outcome{}, err
	}
	if s.Report {
		err = s.writeReport(job, evidence, summary, outlook)
	} else {
		err = schema.ReportHTML.Remove(job.Out) // an earlier one may give another verdict
	}
	if err != nil {
		return stages.Outcome{}, err
	}
	return stages.Outcome{}, summary.Store(job.Out)
}

// Package aggregate is the stage that gives the verdict and the forecast.
package aggregate

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/lecast/lecast/internal/system/digest"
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
	return stages.Spec{Name: schema.Aggregate, Version: 7, Reads: reads, Annex: schema.Proof}
}

// Observe implements [stages.Observer].
func (Stage) Observe(context.Context) ([]stages.Fact, error) {
	return []stages.Fact{{Name: "this machine's cores", Value: digest.Of(strconv.Itoa(here()))}}, nil
}

// Run implements [stages.Stage].
func (s Stage) Run(ctx context.Context, job stages.Job) (stages.Outcome, error) {
	evidence, err := loadEvidence(job.In)
	if err != nil {
		return stages.Outcome{}, err
	}

	summary, outputs, err := evidence.judge()
	if err != nil {
		return stages.Outcome{}, err
	}
	if err := evidence.certify(ctx, job, &summary); err != nil {
		return stages.Outcome{}, err
	}
	outlook, err := s.outlook(job.In, evidence)
	if err != nil {
		return stages.Outcome{}, err
	}
	summary.Estimate, summary.Warnings = outlook.estimate, append(summary.Warnings, outlook.warnings(summary.Verdict)...)
	summary.Warnings = append(summary.Warnings, evidence.advice(summary)...)
	if outlook.kind == schema.ByOutputs && len(evidence.results) == 0 {
		summary.Solver, summary.Partitioning = evidence.surveyors(), string(schema.ByOutputs)
	}
	summary.Groups = s.groups(evidence, summary, outputs)
	var why explanation
	var outcome stages.Outcome
	explains := summary.Counterexample != nil && !job.Trial
	if explains {
		bounded, cancel := explaining(job).Bounded(ctx)
		defer cancel()
		why, err = evidence.explain(bounded, job.In, summary.Counterexample, outputs)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return outcome, err
		}
		outcome.Provisional = bounded.Err() != nil
	}

	var writers errgroup.Group
	writers.Go(func() error {
		footer := schema.SummaryFooter{Problem: evidence.problem.Problem}
		return errors.Join(schema.FinalOutputs.Write(job.Out, evidence.reduction, slices.Values(outputs)),
			schema.SummaryTable.Write(job.Out, footer, slices.Values([]schema.SummaryRow{summary.Row()})))
	})
	// A file that this run does not write is removed, since an earlier one may give another verdict.
	writers.Go(func() error {
		if !explains {
			return errors.Join(schema.Waveform.Remove(job.Out), schema.Testbench.Remove(job.Out))
		}
		return evidence.writeReplay(job.Out, *summary.Counterexample, why)
	})
	writers.Go(func() error {
		if !s.Report || job.Trial {
			return schema.ReportHTML.Remove(job.Out)
		}
		return s.writeReport(job, evidence, summary, outlook, why)
	})
	if err := writers.Wait(); err != nil {
		return stages.Outcome{}, err
	}
	return outcome, summary.Store(job.Out)
}

// explaining gives the causes a moment even after the deadline, but not so long that the verdict is lost.
func explaining(job stages.Job) stages.Job {
	const moment = 400 * time.Millisecond
	if !job.Deadline.IsZero() && time.Until(job.Deadline) < moment {
		job.Deadline = time.Now().Add(moment)
	}
	return job
}

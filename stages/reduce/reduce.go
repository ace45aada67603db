// Package reduce is the stage that merges equal gates, and so often settles the
// question before any cube is made.
package reduce

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/engine/sweep"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/claim"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/logic/proof"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// Scope says which gates may be merged.
type Scope string

// The scopes.
const (
	None  Scope = "none"
	Each  Scope = "each"
	Miter Scope = "miter"
)

// Stage holds the parameters.
type Stage struct {
	Scope   Scope       `key:"scope" default:"miter" oneof:"none each miter" help:"none keeps the circuits as read. each sweeps each circuit alone, as the paper does. miter sweeps across both, and proves outputs."`
	Effort  float64     `key:"effort" default:"1" range:"(0,1000000]" help:"Scales the budgets of the sweep and of the search through the registers, which count conflicts and operations."`
	Seed    uint64      `key:"seed" default:"1" help:"Seeds the sweep's random simulation."`
	All     bool        `key:"all" default:"false" help:"Decide every output, and do not stop at the first difference."`
	Words   stages.List `key:"words" help:"Input words to try first, each with a 0 or a 1 for every input in parse/ports.parquet."`
	Certify bool        `key:"certify" default:"false" help:"Back a verdict of equivalent with proof/miter.cnf and proof/proof.lrat, which others can check. This and the later stages then use only the provers that can write a proof."`
	AIGER   bool        `key:"aiger" default:"false" help:"Also write the reduced circuits as left.aig and right.aig."`
}

// Spec implements [stages.Stage].
func (Stage) Spec() stages.Spec {
	return stages.Spec{Name: schema.Reduce, Version: 7, Reads: append(schema.Parsed.Files(), schema.ReadingJSON)}
}

// Run implements [stages.Stage].
func (s Stage) Run(ctx context.Context, job stages.Job) (stages.Outcome, error) {
	parsed, err := schema.Parsed.Load(job.In)
	if err != nil {
		return stages.Outcome{}, err
	}

	result, err := s.tryWords(parsed.Miter)
	if err != nil {
		return stages.Outcome{}, err
	}
	var record sweep.Record
	if s.Certify {
		if parsed.Reading, err = schema.LoadReading(job.In, parsed); err != nil {
			return stages.Outcome{}, err
		}
		question, _ := claim.Subject{Named: parsed.Named}.Question() // only an induction can fail
		record = newRecord(job, question)
		defer record.Ledger.Close()
	}
	result.Names = record.Names
	bounded, cancel := job.Bounded(ctx)
	defer cancel()
	sweeping, stop := job.Sparing(ctx)
	defer stop()
	err = s.sweep(sweeping, &result, parsed.Named, s.params(job, record))
	late := errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil
	if err != nil && !late {
		return stages.Outcome{}, err
	}

	if s.AIGER {
		swept := parsed.Named
		swept.Miter = result.Miter
		if err := writeAIGER(job.Out, swept); err != nil {
			return stages.Outcome{}, err
		}
	}
	left := s.remainder(parsed, result)
	if s.Certify && len(result.Words) == 0 {
		if err := left.certify(job.Out, record.Ledger, left.remainder(), nil); err != nil {
			return stages.Outcome{}, err
		}
	}
	if err := s.followRegisters(bounded, job, parsed, &left); err != nil {
		return stages.Outcome{}, err
	}
	outcome := stages.Outcome{Provisional: late || left.footer.Sequence != nil && bounded.Err() != nil}
	if late && !left.rest.Settled {
		outcome.Notices = []string{"--timeout ended the sweep, to leave time for a forecast; given longer, it may prove more"}
	}
	return outcome, cmp.Or(ctx.Err(), left.store(job.Out))
}

func (s Stage) tryWords(m miter.Miter) (sweep.Findings, error) {
	var words []aig.Word
	for _, text := range s.Words.Items() {
		word, err := aig.ParseWord(text)
		if err != nil || len(word) != m.Graph.Inputs() {
			return sweep.Findings{}, fmt.Errorf("reduce.words: each word needs a 0 or a 1 for each of the %d inputs, and one is %s", m.Graph.Inputs(), scan.Quote(text))
		}
		words = append(words, word)
	}
	return sweep.NewFindings(m, words), nil
}

func (s Stage) params(job stages.Job, record sweep.Record) sweep.Params {
	return sweep.Params{Jobs: job.Workers, Seed: s.Seed, Effort: s.Effort, Record: record, Progress: func(done, total int) {
		job.Progress.Count("gates", int64(done), int64(total))
	}}
}

// sweep leaves sound findings even when ctx ends first.
func (s Stage) sweep(ctx context.Context, found *sweep.Findings, named miter.Named, params sweep.Params) error {
	params.Buses = buses(named.Outputs)
	switch {
	case s.Scope == Miter && s.All:
		return found.SweepAll(ctx, params)
	case s.Scope == Miter:
		return found.Sweep(ctx, params)
	case s.Scope == Each:
		return sweepEach(ctx, found, params)
	}
	return nil
}

func sweepEach(ctx context.Context, found *sweep.Findings, params sweep.Params) error {
	m, record := found.Miter, params.Record
	glued := aig.New(m.Graph.Inputs())
	names := record.InputNames(m.Graph)
	left, right := m.Outputs()
	var roots []aig.Lit
	for _, outputs := range [][]aig.Lit{left, right} {
		swept, err := sweep.Circuit(ctx, m.Graph, outputs, params)
		if err != nil {
			return err
		}
		roots = append(roots, glued.Copy(swept.Miter.Graph, glued.InputLits(), swept.Miter.Constraints)...)
		names = swept.Names.Copied(names, swept.Miter.Graph, swept.Miter.Constraints)
	}
	constraints := glued.ImportImage(m.Graph, glued.InputLits(), m.Constraints)
	for n := m.Graph.FirstGate(); n < m.Graph.End() && names != nil; n++ {
		if image, isImported := constraints.Of(n.Lit()); isImported {
			names = record.Name(names, n, image)
		}
	}
	found.Miter, found.Names = m.WithRoots(glued, append(roots, constraints.All(m.Constraints)...)), names
	return nil
}

// reduction is each output's status, and the miter that the later stages are to solve.
type reduction struct {
	rest   schema.Circuit
	rows   []schema.OutputStatus
	footer schema.OutputsFooter
	// names are those of the rest, if there is a record. swept is nil unless its proof has been stored.
	names proof.Names
	swept *schema.Swept
}

// remainder leaves out the outputs that the sweep has proved and, if all are to be decided, those that differ.
func (s Stage) remainder(parsed schema.Circuit, result sweep.Findings) reduction {
	rest := schema.Circuit{Named: miter.Named{Miter: result.Miter, Inputs: parsed.Inputs, Ready: parsed.Ready}}
	rest.Pairs = nil
	footer := schema.OutputsFooter{Parsed: parsed.Sum, All: s.All}
	for i, word := range result.Words {
		if i == 0 {
			footer.Counterexample = new(word.String())
		} else {
			footer.Others = append(footer.Others, word.String())
		}
	}
	rows := make([]schema.OutputStatus, len(result.Outcomes))
	for i, outcome := range result.Outcomes {
		rows[i] = schema.OutputStatus{Output: int32(i), Name: parsed.Outputs[i].Name, Status: outcome.Standing}
		if outcome.Standing != miter.Open {
			rows[i].SettledBy = &outcome.Method
		}
		if outcome.Standing == miter.Open || outcome.Standing == miter.Differs && !s.All {
			rest.Pairs, rest.Outputs, rest.Numbers = append(rest.Pairs, result.Miter.Pairs[i]), append(rest.Outputs, parsed.Outputs[i]), append(rest.Numbers, i)
		}
	}
	names := result.Names
	if len(result.Words) > 0 {
		names = nil
	}
	if len(rest.Pairs) < len(rows) {
		rest.Miter, names = rest.Trimmed(), names.Trimmed(rest.Miter)
	}
	rest.Settled = len(rest.Pairs) == 0 || footer.Counterexample != nil && !s.All
	return reduction{rest: rest, rows: rows, footer: footer, names: names}
}

func (r reduction) store(dir schema.Dir) (err error) {
	r.rest.Certify = r.swept != nil
	if r.footer.Reduced, err = schema.Reduced.Store(dir, r.rest); err != nil {
		return err
	}
	if err := r.storeSwept(dir); err != nil {
		return err
	}
	return schema.ReducedOutputs.Write(dir, r.footer, slices.Values(r.rows))
}

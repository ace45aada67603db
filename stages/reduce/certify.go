package reduce

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/lecast/lecast/internal/engine/sequential"
	"github.com/lecast/lecast/internal/engine/sequential/safety"
	"github.com/lecast/lecast/internal/engine/sweep"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/claim"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/logic/proof"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// newRecord starts the proof of a miter's claim.
func newRecord(job stages.Job, m miter.Miter) sweep.Record {
	return sweep.Record{Ledger: proof.NewLedger(job.Out.Folder(schema.Reduce), claim.Of(m)), Names: proof.OwnNames(m.Graph)}
}

func (r reduction) remainder() proof.Remainder {
	return proof.Remainder{Miter: r.rest.Miter, Names: r.names, Numbers: r.rest.Numbers}
}

// certify stores the steps that lead from the whole claim to what remains of it.
func (r *reduction) certify(dir schema.Dir, ledger *proof.Ledger, rest proof.Remainder, induction *claim.Induction) error {
	if err := ledger.Store(schema.SweepProof.In(dir), ledger.Conclude(rest)); err != nil {
		return fmt.Errorf("the sweep's proof: %w", err)
	}
	r.swept = &schema.Swept{Names: rest.NamesOfClaim(ledger.Claim), Induction: induction}
	return nil
}

// storeSwept removes an earlier run's files if this one has none.
func (r reduction) storeSwept(dir schema.Dir) error {
	if r.swept == nil {
		return errors.Join(schema.SweepJSON.Remove(dir), schema.SweepProof.Remove(dir))
	}
	return r.swept.Store(dir, r.footer.Reduced)
}

// certifyInduction proves the base and the step again, as one miter and with a record. The search that
// has found the invariant is then no part of the proof. What the sweep leaves becomes the result's step.
func (s Stage) certifyInduction(ctx context.Context, job stages.Job, machines []*miter.Machine, result *sequential.Result, r *reduction) error {
	m, err := result.Induction.Miter(machines)
	if err != nil {
		return err
	}
	record := newRecord(job, m)
	defer record.Ledger.Close()
	swept, err := sweep.Miter(ctx, m, s.params(job, record))
	if err != nil && ctx.Err() == nil {
		return err
	}
	rest := proof.Remainder{Miter: miter.Miter{Graph: swept.Miter.Graph}}
	for i, outcome := range swept.Outcomes {
		if outcome.Standing != miter.Proved {
			rest.Pairs, rest.Numbers = append(rest.Pairs, swept.Miter.Pairs[i]), append(rest.Numbers, i)
		}
	}
	result.Method, result.Step = cmp.Or(result.Method, safety.ByRegisters), nil
	if len(rest.Pairs) > 0 {
		read := rest.Graph.Support(rest.Roots()...)
		rest.Names = proof.Names{aig.False}
		for _, input := range read {
			rest.Names = append(rest.Names, swept.Names[1+input])
		}
		rest.Miter, rest.Names = rest.Over(read), swept.Names.Copied(rest.Names, rest.Graph, rest.Roots())
		result.Method, result.Step = "", &rest.Miter
	}
	return r.certify(job.Out, record.Ledger, rest, &result.Induction)
}

package solve

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// withdraw removes the tables that aggregate could mistake for this run's: all
// but those of its fellow shards. The journals keep the cubes that they held.
func (r *run) withdraw() error {
	shards, err := schema.Shards(r.job.Out)
	if err != nil {
		return err
	}
	for _, shard := range append(shards, schema.Shard{}) {
		if shard.Count != r.Shard.Count || shard == r.Shard {
			err = errors.Join(err, shard.Remove(r.job.Out))
		}
	}
	return err
}

// store writes the results last, since a reader takes them as the sign that all is there.
func (r *run) store() error {
	if err := r.storeProofs(); err != nil {
		return err
	}
	var children []schema.Child
	for _, rec := range r.ledger.childRecords() {
		children = append(children, rec.child())
	}
	if r.Shard.Whole() || len(children) > 0 {
		if err := r.Shard.Children().Write(r.job.Out, schema.ChildrenFooter{Problem: r.problem.Problem}, slices.Values(children)); err != nil {
			return err
		}
	}
	footer := schema.ResultsFooter{
		Problem: r.problem.Problem, Solver: r.choice.Name, Listing: r.listing.sum, Shard: r.Shard,
		Rows: r.ledger.marked, Split: len(children) > 0, Halt: r.halt,
	}
	if r.Shard.Whole() {
		var err error
		if footer.Survey, err = r.survey.Store(r.job.Out); err != nil {
			return err
		}
	}
	return r.Shard.Results().Write(r.job.Out, footer, func(yield func(schema.Result) bool) {
		for rec := range r.ledger.records() {
			if !yield(rec.result(r.choice.Name)) {
				return
			}
		}
	})
}

func (r *run) outcome() (stages.Outcome, error) {
	if r.different || r.isAnswered {
		return stages.Outcome{}, nil
	}
	outcome := stages.Outcome{Provisional: errors.Is(r.ended, errDeadline) || r.halt != nil}
	if r.halt != nil {
		if r.halt.Fault.IsFatal() {
			return outcome, errors.New(r.halt.Message)
		}
		outcome.Notices = []string{r.halt.Message}
		return outcome, nil
	}
	if outcome.Provisional {
		outcome.Notices = []string{"--timeout ran out with cubes left"}
		if r.folder != "" {
			outcome.Notices[0] += "; the solved ones are kept, and the same command carries on"
		}
	}
	if r.fault != nil {
		outcome.Provisional, outcome.Notices = true, append(outcome.Notices, "on a group of outputs, "+r.fault.Error())
	}
	// More time would prove more groups, or bring a forecast closer.
	outcome.Provisional = outcome.Provisional || !r.job.Deadline.IsZero() && (r.Sequential || len(r.survey.Groups) > 0)
	for _, records := range []iter.Seq[record]{r.ledger.records(), slices.Values(r.ledger.childRecords())} {
		for rec := range records {
			if rec.Status == solver.Error {
				return stages.Outcome{Provisional: true, Notices: []string{fmt.Sprintf("cube %d: %s", rec.Cube, rec.Text)}}, nil
			}
		}
	}
	return outcome, nil
}

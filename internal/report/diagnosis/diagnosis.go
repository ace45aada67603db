// Package diagnosis leads from a difference to its cause. No verdict rests on it.
//
// It grows each counterexample into many, and groups the outputs that fail on the
// same words or that one gate repairs. For each group it names the first nets at which
// the designs part, and ranks the gates whose inversion repairs every failing word.
// Budgets count operations, so the result is the same on every run.
package diagnosis

import (
	"context"
	"runtime"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/parallel"
)

// Cause is some outputs that seem to fail for one reason.
type Cause struct {
	Outputs []int
	// Word is a counterexample for some of them. Whatever the inputs that Matters leaves unmarked are, those outputs still differ.
	Word    aig.Word
	Matters []bool
	// Failing counts the distinct words that the suspects were tried on.
	Failing  int
	Partings []string
	Suspects []Suspect
}

// mostCauses is as many as anyone would read. The last takes all the outputs that are left.
const mostCauses = 24

// Explain takes a miter with its nets, and some counterexamples. The causes cover the outputs that differ on those, and the first has the first word.
// If ctx ends first, the outputs that are left share one cause, with no suspects.
func Explain(ctx context.Context, m miter.Named, words []aig.Word) []Cause {
	e := newEvidence(m, words)
	if len(e.failing) == 0 {
		return nil
	}
	all := make([]int, len(e.failing))
	for k := range all {
		all[k] = k
	}
	e.grow(ctx, 2)
	whole := e.examine(ctx, all)
	cases := []*examination{whole}
	if len(whole.suspects) == 0 && len(all) > 1 && ctx.Err() == nil && (!m.Ready || len(words) > 1) {
		e.grow(ctx, len(all))
		cases = e.sort(ctx, e.clusters())
	}
	causes := make([]Cause, len(cases))
	for i, c := range cases {
		causes[i] = Cause{Word: c.word, Failing: c.distinct}
		for _, k := range c.members {
			causes[i].Outputs = append(causes[i].Outputs, e.failing[k])
		}
	}
	// Naming is one task, since the examinations share their values.
	parallel.Each(runtime.GOMAXPROCS(0), len(cases)+1, func(_, i int) {
		if i < len(cases) {
			causes[i].Matters = matters(ctx, m.Miter, cases[i].word, causes[i].Outputs)
			return
		}
		for i, c := range slices.Backward(cases) {
			if c.inputs != nil && ctx.Err() == nil {
				causes[i].Partings, causes[i].Suspects = c.partings(), c.nameSuspects()
			}
		}
	})
	return causes
}

// sort examines each cluster of outputs, and joins those that one gate repairs.
func (e *evidence) sort(ctx context.Context, clusters [][]int) (cases []*examination) {
	for i, cluster := range clusters {
		isLast := len(cases) == mostCauses-1 || i == 4*mostCauses || ctx.Err() != nil
		if isLast {
			cluster = slices.Concat(clusters[i:]...)
		}
		c := e.examine(ctx, cluster)
		at := slices.IndexFunc(cases, c.sharesSuspect)
		if at >= 0 {
			cases[at] = e.examine(ctx, slices.Concat(cases[at].members, cluster))
		} else {
			cases = append(cases, c)
		}
		if isLast {
			break
		}
	}
	slices.SortStableFunc(cases, func(a, b *examination) int { return a.witness - b.witness })
	return cases
}

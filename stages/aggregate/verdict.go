package aggregate

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/cube/partition"
	"github.com/lecast/lecast/internal/cube/split"
	"github.com/lecast/lecast/internal/cube/survey"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/units"
	"github.com/lecast/lecast/internal/system/version"
	"github.com/lecast/lecast/schema"
)

// byCubes is what settled an output that reduce left open.
const byCubes miter.Method = "cubes"

// judge returns the summary without its forecast, and each output's final status.
func (e evidence) judge() (schema.Summary, []schema.OutputStatus, error) {
	t := e.tally()
	summary := schema.Summary{
		Version: version.String(), Verdict: miter.Undecided, Checked: e.checked, Assumptions: e.parsed.Reading.Assumptions,
		Partitioning: e.problem.Label, Solver: t.solver, Cubes: t.counts, All: e.reduction.All, Warnings: []string{}, Trusted: []string{},
	}
	outputs := slices.Clone(e.outputs)

	sequence := cmp.Or(e.reduction.Sequence, &schema.Sequence{})
	summary.Assumptions = append(slices.Clip(summary.Assumptions), sequence.Assumptions...)
	if sequence.Step && t.word != nil {
		t.word, t.finder = &sequence.Cut, "reduce" // the step is false, which says nothing of the circuits
	}
	unsure := t.word != nil && e.parsed.Reading.Guessed
	switch {
	case sequence.Trace != nil:
		var err error
		if summary.Counterexample, err = e.replaySequence(*sequence); err != nil {
			return summary, nil, fmt.Errorf("reduce reported a trace, but %w", err)
		}
		summary.Verdict, summary.Reason = miter.Different, fmt.Sprintf("reduce found a trace of %s, and it replays on the circuits as read", units.Plural(len(sequence.Trace.Steps), "step"))
	case unsure:
	case t.word != nil:
		var err error
		if summary.Counterexample, err = replayWord(e.parsed.Named, *t.word); err != nil {
			return summary, nil, fmt.Errorf("%s reported a counterexample, but %w", t.finder, err)
		}
		summary.Verdict, summary.Reason = miter.Different, t.finder+" found a counterexample, and it replays on the circuits as read"
	}
	if summary.Counterexample != nil && t.word != e.reduction.Counterexample && !unsure {
		found, err := replayWord(e.parsed.Named, *t.word)
		if err != nil {
			return summary, nil, fmt.Errorf("%s reported a counterexample, but %w", t.finder, err)
		}
		if settle(outputs, found.Outputs, miter.Differs); !sequence.Step {
			summary.Counterexample.BySolve = *t.word
		}
	}
	proven := e.proven(t)
	switch {
	case unsure:
	case !sequence.Step:
		settle(outputs, proven, miter.Proved)
	case len(proven) == len(e.problem.Circuit.Pairs) && len(proven) > 0 && t.word == nil:
		settle(outputs, schema.Whole(e.parsed.Named).Numbers, miter.Proved)
	}

	summary.Outputs = count(outputs)
	switch proved := len(outputs) > 0 && summary.Outputs.Proved == len(outputs); {
	case summary.Verdict == miter.Different:
	case unsure || !proved && e.reduction.Sequence != nil && !sequence.Step:
		summary.Reason = "the registers do not all match by name, and the search through them found neither a proof nor a trace"
		if sequence.Depth > 0 {
			summary.Reason += "; there is no trace of up to " + units.Plural(sequence.Depth, "step")
		}
		summary.Warnings = append(summary.Warnings, "--map pairs registers that correspond, and --set reduce.effort=16 searches for longer")
	case proved && e.problem.Cubes == 0:
		summary.Verdict, summary.Reason = miter.Equivalent, "reduce proved every output"
	case proved && t.refuted < e.problem.Cubes:
		summary.Verdict, summary.Reason = miter.Equivalent, "each group of outputs is proved, on cubes of its own"
	case proved && t.split > 0:
		summary.Verdict, summary.Reason = miter.Equivalent, fmt.Sprintf("%s refuted every cube, %d of them in parts", t.solver, t.split)
	case proved:
		summary.Verdict, summary.Reason = miter.Equivalent, fmt.Sprintf("%s refuted every cube", t.solver)
	default:
		summary.Reason, summary.Warnings = e.shortfall(t), e.troubles(t)
	}
	if summary.Verdict == miter.Different && e.parsed.Ready {
		summary.Warnings = append(summary.Warnings, "one file is a ready miter, which passes only if nothing makes an output 1; to compare two circuits, name both")
	}
	if sequence.Reset != "" {
		summary.Warnings = append(summary.Warnings, "some registers start unknown; if the circuits need only agree after a reset, try --reset "+scan.Word(sequence.Reset))
	}
	return summary, outputs, nil
}

// proven lists the outputs that solve has proved. It speaks only for those that are in the reduced miter.
func (e evidence) proven(t tally) (numbers []int) {
	reduced := e.problem.Circuit
	if e.problem.Cubes > 0 && t.refuted == e.problem.Cubes && e.missing == "" {
		return reduced.Numbers
	}
	for _, g := range e.survey.Groups {
		if g.Proved() && !reduced.Certify {
			numbers = append(numbers, e.numbersOf(g)...)
		}
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

func (e evidence) numbersOf(g survey.Group) (numbers []int) {
	for _, pair := range g.Pairs {
		numbers = append(numbers, e.problem.Circuit.Numbers[pair])
	}
	return numbers
}

// tally is what the results add up to.
type tally struct {
	solver string
	counts schema.CubeCounts
	// split counts those of the refuted cubes that only their children refute.
	refuted, split int64
	// word is the claimed counterexample, if any.
	word   *string
	finder string
	// failure is the first error's message.
	failure string
}

func (e evidence) tally() tally {
	t := tally{counts: schema.CubeCounts{Total: e.problem.Cubes}, word: e.reduction.Counterexample, finder: "reduce"}
	if len(e.results) > 0 {
		t.solver = e.results[0].Solver
	}
	if name, word := e.survey.Counterexample(); word != nil {
		t.word, t.finder = word, "solver "+name
	}
	for _, child := range e.children {
		t.notice(child)
	}
	refutedParts := e.refutedParts()
	for _, result := range e.results {
		switch t.notice(result.Child(nil)); {
		case result.Status == solver.Unsat:
			t.refuted++
			t.counts.Solved++
		case result.Status == solver.Sat:
			t.counts.Solved++
		case result.Status != solver.Timeout:
			t.counts.Failed++
		case split.Covers(refutedParts[result.Cube]):
			t.refuted++
			t.split++
			t.counts.Solved++
		default:
			t.counts.TimedOut++
		}
	}
	return t
}

// refutedParts has the paths of each cube's refuted children.
func (e evidence) refutedParts() map[partition.Cube][]split.Path {
	parts := map[partition.Cube][]split.Path{}
	for _, child := range e.children {
		if child.Status == solver.Unsat {
			parts[child.Cube] = append(parts[child.Cube], child.Fixed)
		}
	}
	return parts
}

// notice keeps a row's counterexample or message.
func (t *tally) notice(row schema.Child) {
	if row.Status == solver.Sat {
		t.word, t.finder = claimed(row.Counterexample), fmt.Sprintf("solver %s on cube %d", t.solver, row.Cube)
	}
	if row.Message != nil && t.failure == "" {
		t.failure = fmt.Sprintf("cube %d: %s", row.Cube, *row.Message)
	}
}

// shortfall says what keeps the verdict undecided.
func (e evidence) shortfall(t tally) string {
	if len(e.results) == 0 && len(e.survey.Groups) > 0 {
		return fmt.Sprintf("%d of the %s that reduce left are proved", len(e.proven(t)), units.Plural(len(e.problem.Circuit.Pairs), "output"))
	}
	reason := fmt.Sprintf("%s of %s cubes are refuted", units.Tally(t.refuted), units.Tally(e.problem.Cubes))
	if t.counts.TimedOut > 0 {
		reason += fmt.Sprintf(", %d timed out", t.counts.TimedOut)
	}
	if t.counts.Failed > 0 {
		reason += fmt.Sprintf(", %d failed", t.counts.Failed)
	}
	if e.missing != "" {
		reason += "; missing shards: " + e.missing
	}
	return reason
}

// troubles lists what the user can mend to get a verdict.
func (e evidence) troubles(t tally) []string {
	troubles := []string{}
	if e.halt != nil {
		troubles = append(troubles, e.halt.Message)
	} else if t.failure != "" {
		troubles = append(troubles, t.failure)
	}
	if e.shadowed {
		troubles = append(troubles, fmt.Sprintf("the shards beside %s were not read; to merge them, remove it and run `lecast aggregate`", schema.Results.File))
	}
	return troubles
}

// claimed keeps a sat result without a word from passing unnoticed: it fails the replay.
func claimed(word *string) *string {
	if word == nil {
		return new("none")
	}
	return word
}

func settle(outputs []schema.OutputStatus, which []int, standing miter.Standing) {
	for _, i := range which {
		if outputs[i].Status != standing && outputs[i].Status != miter.Differs {
			outputs[i].Status, outputs[i].SettledBy = standing, new(byCubes)
		}
	}
}

func count(outputs []schema.OutputStatus) (counts schema.OutputCounts) {
	for _, output := range outputs {
		switch output.Status {
		case miter.Proved:
			counts.Proved++
		case miter.Differs:
			counts.Different++
		default:
			counts.Open++
		}
	}
	return counts
}

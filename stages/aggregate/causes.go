package aggregate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/design/pattern"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/report/diagnosis"
	"github.com/lecast/lecast/schema"
)

// explanation is what leads from a difference to its causes.
type explanation struct {
	// Named is the parsed miter, with its nets.
	miter.Named
	// found goes with the summary's causes, unless those come from traces.
	found []diagnosis.Cause
}

// explain gives a counterexample its causes, and each output that differs its place among them.
func (e evidence) explain(ctx context.Context, dir schema.Dir, example *schema.Counterexample, outputs []schema.OutputStatus) (x explanation, err error) {
	x.Named = e.parsed.Named
	if example.Trace != nil && e.parsed.Reading.Guessed {
		example.Causes, err = e.traceCauses()
	} else if x.Reading.Nets, err = schema.LoadNets(dir, e.parsed); err == nil {
		var words []aig.Word
		words, err = e.counterexamples(*example)
		x.found = diagnosis.Explain(ctx, x.Named, words)
		for _, c := range x.found {
			example.Causes = append(example.Causes, x.describe(c))
		}
	}
	for place, cause := range example.Causes {
		for _, i := range cause.Outputs {
			outputs[i].Cause = new(int32(place))
		}
	}
	return x, err
}

// counterexamples replays every word of the parsed miter that a stage has reported, the summary's own first.
func (e evidence) counterexamples(example schema.Counterexample) (words []aig.Word, err error) {
	texts := append([]string{example.BySolve, *cmp.Or(e.reduction.Counterexample, new(""))}, e.reduction.Others...)
	if s := e.reduction.Sequence; s != nil {
		texts = append(texts, s.Cut)
	}
	for _, text := range slices.DeleteFunc(texts, func(text string) bool { return text == "" }) {
		word, err := aig.ParseWord(text)
		if err != nil || len(e.parsed.Replay(word)) == 0 {
			return nil, errors.New("reduce reported a counterexample, but it fails the replay: the circuits do not differ on it")
		}
		if !slices.ContainsFunc(words, func(other aig.Word) bool { return slices.Equal(other, word) }) {
			words = append(words, word)
		}
	}
	if len(words) == 0 {
		words = append(words, aig.Word{}) // the circuits have no inputs
	}
	return words, nil
}

// withTies returns a word in which the tied inputs have their values. The miter reads none of them.
func (x explanation) withTies(word aig.Word) aig.Word {
	if word = slices.Clone(word); x.Reading.Inputs == 0 {
		x.Reading.ShowTies(word)
	}
	return word
}

func (x explanation) describe(c diagnosis.Cause) schema.Cause {
	cause := schema.Cause{
		Outputs: c.Outputs, Names: outputNames(x.Outputs, c.Outputs), Values: busValues(x.Named, c.Word, c.Outputs),
		Partings: append([]string{}, c.Partings...), Suspects: []schema.Suspect{}, Failing: c.Failing,
	}
	labels := miter.Labels(x.Inputs, "i")
	for i, position := range x.Reading.Kept {
		labels[i] = x.Inputs[i].Label("i", position)
	}
	cause.Idle = max(len(labels), x.Reading.Inputs)
	shown := slices.DeleteFunc(pattern.Buses(labels), func(bus pattern.Bus) bool { return !bus.Has(c.Matters) })
	for _, bus := range shown {
		cause.Idle -= len(bus.Positions)
	}
	cause.Inputs = spell(shown, x.withTies(c.Word))
	for _, s := range c.Suspects {
		cause.Suspects = append(cause.Suspects, schema.Suspect{Side: s.Side, Node: s.Node, Name: s.Name, Inside: s.IsInside})
	}
	return cause
}

// traceCauses is for circuits whose registers do not correspond, so that no gate can be tried. Each trace is a cause.
func (e evidence) traceCauses() (causes []schema.Cause, err error) {
	s, isTaken := e.reduction.Sequence, map[int]bool{}
	for _, trace := range append([]*schema.Trace{s.Trace}, s.Others...) {
		example, err := e.replayTrace(*cmp.Or(trace, &schema.Trace{}))
		if err != nil {
			return nil, fmt.Errorf("reduce reported a trace, but %w", err)
		}
		outputs := slices.DeleteFunc(example.Outputs, func(i int) bool { return isTaken[i] })
		for _, i := range outputs {
			isTaken[i] = true
		}
		causes = append(causes, schema.Cause{
			Outputs: outputs, Names: outputNames(e.machine.Outputs, outputs), Inputs: example.Signals, Values: example.Trace.Values,
			Trace: example.Trace, Partings: []string{}, Suspects: []schema.Suspect{},
		})
	}
	return causes, nil
}

package aggregate

import (
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/schema"
)

// replayTrace runs a trace on the circuits as parsed, and describes its last step.
func (e evidence) replayTrace(spelt schema.Trace) (*schema.Counterexample, error) {
	m := e.machine
	trace, err := spelt.Parse()
	if err != nil {
		return nil, err
	}
	word, err := m.Follow(trace)
	if err != nil {
		return nil, err
	}
	example, err := replayWord(m.Named, word.String())
	if err != nil {
		return nil, err
	}
	run := &schema.Run{
		Left: unknownStarts(m, trace, miter.Left), Right: unknownStarts(m, trace, miter.Right),
		Differences: example.Differences, Values: busValues(m.Named, word, example.Outputs),
	}
	for k, inputs := range trace.Steps {
		e.parsed.Reading.ShowTies(inputs)
		run.Steps = append(run.Steps, schema.Step{Inputs: inputs.String(), Signals: signals(m.Inputs[:len(inputs)], inputs), Reset: k < trace.Reset})
	}
	last := run.Steps[len(run.Steps)-1]
	example.Inputs, example.Signals, example.ThroughLatches, example.Trace = last.Inputs, last.Signals, false, run
	return example, nil
}

// replaySequence describes the first trace. Where names have matched all the latches, the counterexample keeps its word for the cut miter.
func (e evidence) replaySequence(s schema.Sequence) (*schema.Counterexample, error) {
	example, err := e.replayTrace(*s.Trace)
	if err != nil || e.parsed.Reading.Guessed {
		return example, err
	}
	cut, err := replayWord(e.parsed.Named, s.Cut)
	if err == nil {
		cut.Trace = example.Trace
	}
	return cut, err
}

func unknownStarts(m *miter.Machine, t miter.Trace, side miter.Side) []schema.Signal {
	var ports []miter.Port
	var values aig.Word
	for i, r := range m.Registers {
		if !r.Known && (r.Side == side || r.Side == miter.Both) {
			port := m.Inputs[m.TrueInputs()+i]
			ports, values = append(ports, miter.Port{Name: port.Label("register ", i)}), append(values, t.Start[i])
		}
	}
	return signals(ports, values)
}

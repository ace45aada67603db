package aggregate

import (
	"errors"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/report/replay"
	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/schema"
)

// writeReplay writes the VCD and the testbench: of the trace if there is one, and otherwise with a step for each cause.
func (e evidence) writeReplay(dir schema.Dir, example schema.Counterexample, x explanation) error {
	isBoxed := slices.ContainsFunc(x.Reading.Assumptions, func(a miter.Assumption) bool { return a.Kind == miter.BlackBox })
	run := replay.Run{Machine: &miter.Machine{Named: x.Named}, Ties: x.Reading.RightTies, HasPorts: !x.Ready && !isBoxed}
	var differing []int
	if example.Trace == nil {
		run.HasPorts = run.HasPorts && !example.ThroughLatches && x.Reading.Inputs == 0
		for i, c := range x.found {
			run.Steps = append(run.Steps, replay.Step{Label: "where " + example.Causes[i].Names + " should differ", Inputs: x.withTies(c.Word), Counts: true})
			differing = append(differing, c.Outputs...)
		}
	} else {
		trace, err := e.reduction.Sequence.Trace.Parse()
		if err != nil {
			return err
		}
		run.Machine, run.Start = e.machine, trace.Start
		for k, inputs := range trace.Steps {
			x.Reading.ShowTies(inputs)
			run.Steps = append(run.Steps, replay.Step{Label: example.Trace.Steps[k].Label(k), Inputs: inputs, Counts: k == len(trace.Steps)-1})
		}
		for _, d := range example.Trace.Differences {
			differing = append(differing, d.Output)
		}
	}
	run.Differing = marking(len(run.Pairs), differing)
	var writer errgroup.Group
	writer.Go(func() error { return atomicfile.Write(schema.Waveform.In(dir), run.WriteVCD) })
	return errors.Join(atomicfile.Write(schema.Testbench.In(dir), run.WriteTestbench), writer.Wait())
}

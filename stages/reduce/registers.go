package reduce

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/engine/sequential"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// byNames is what shows two registers equal if the cut miter is proved.
const byNames miter.Method = "names"

// followRegisters takes over where the circuits differ with their latches cut, since that state may be unreachable.
func (s Stage) followRegisters(ctx context.Context, job stages.Job, parsed schema.Circuit, r *reduction) error {
	registers, err := schema.LoadRegisters(job.In, parsed)
	if err != nil || len(registers) == 0 {
		return cmp.Or(err, schema.Fates.Remove(job.Out))
	}
	if r.footer.Counterexample == nil {
		return storeFates(job.Out, parsed, registers, namedFates(registers))
	}
	reading, err := schema.LoadReading(job.In, parsed)
	if err != nil {
		return err
	}
	machines, err := schema.LoadMachines(job.In, parsed)
	if err != nil {
		return err
	}
	m, params := machines[0], sequential.Params{Jobs: job.Workers, Seed: s.Seed, Effort: s.Effort}
	if !reading.Guessed {
		params.Effort /= 4 // there is a verdict already, and it is most likely right
	}
	result := sequential.Compare(ctx, machines, params)
	if s.Certify && result.Holds() {
		if err := s.certifyInduction(ctx, job, machines, &result, r); err != nil {
			return err
		}
	}
	found := &schema.Sequence{Cut: *r.footer.Counterexample, Trace: schema.SpellTrace(result.Trace), Step: result.Step != nil, Assumptions: result.Assumptions, Depth: result.Depth}
	if h := result.Reset; h != nil {
		found.Reset = fmt.Sprintf("%s=%d", cmp.Or(m.Inputs[h.Input].Name, m.Inputs[h.Input].RightName), aig.Const(h.Value))
	}
	if r.footer.Sequence = found; reading.Guessed || result.Holds() {
		r.reopen(result, m)
	}
	if s.All && reading.Guessed && result.Trace != nil {
		r.followOthers(ctx, machines, params)
	}
	return storeFates(job.Out, parsed, registers, result.Fates)
}

// reopen forgets what the sweep has found of the cut miter.
func (r *reduction) reopen(result sequential.Result, m *miter.Machine) {
	r.footer.Counterexample, r.footer.Others = nil, nil
	for i := range r.rows {
		if r.rows[i].Status, r.rows[i].SettledBy = miter.Open, nil; result.Method != "" {
			r.rows[i].Status, r.rows[i].SettledBy = miter.Proved, &result.Method
		}
	}
	if result.Trace != nil {
		r.noteTrace(m, *result.Trace)
	}
	rest := miter.Named{Miter: miter.Miter{Graph: aig.New(len(r.rest.Inputs))}, Inputs: r.rest.Inputs, Ready: r.rest.Ready}
	if result.Step != nil {
		rest = anonymous(*result.Step)
	}
	r.rest = schema.Whole(rest)
	r.rest.Settled = result.Step == nil
}

// noteTrace marks the outputs that a trace shows to differ, and reports whether any was open.
func (r *reduction) noteTrace(m *miter.Machine, t miter.Trace) (isNew bool) {
	word, _ := m.Follow(t) // aggregate replays it, and says if that fails
	for _, d := range m.Replay(word) {
		row := &r.rows[d.Output]
		row.Status, row.SettledBy, isNew = miter.Differs, new(sequential.ByTrace), isNew || row.Status == miter.Open
	}
	return isNew
}

// followOthers compares the machines again and again, without the outputs that are known to differ.
func (r *reduction) followOthers(ctx context.Context, machines []*miter.Machine, params sequential.Params) {
	outputs, found := r.rows[:len(machines[0].Pairs)], r.footer.Sequence
	for slices.ContainsFunc(outputs, func(row schema.OutputStatus) bool { return row.Status == miter.Open }) {
		var narrowed []*miter.Machine
		for _, m := range machines {
			n := *m
			n.Pairs = slices.Clone(m.Pairs)
			for i, row := range outputs {
				if row.Status == miter.Differs {
					n.Pairs[i] = miter.Pair{}
				}
			}
			narrowed = append(narrowed, &n)
		}
		result := sequential.Compare(ctx, narrowed, params)
		if result.Trace != nil && r.noteTrace(machines[0], *result.Trace) {
			found.Others = append(found.Others, schema.SpellTrace(result.Trace))
		} else if result.Method == "" {
			return
		}
		for i, row := range outputs {
			if row.Status == miter.Open && result.Method != "" {
				outputs[i].Status, outputs[i].SettledBy = miter.Proved, &result.Method
			}
		}
		for _, a := range result.Assumptions {
			if !slices.Contains(found.Assumptions, a) {
				found.Assumptions = append(found.Assumptions, a)
			}
		}
	}
}

// anonymous gives a miter ports with no names, and only the inputs that it reads.
func anonymous(m miter.Miter) miter.Named {
	read := m.Graph.Support(m.Roots()...)
	named := miter.Named{Miter: m.Over(read), Inputs: make([]miter.Port, len(read)), Outputs: make([]miter.Port, len(m.Pairs))}
	for i := range named.Inputs {
		named.Inputs[i].RightPosition = i
	}
	for i := range named.Outputs {
		named.Outputs[i].RightPosition = i
	}
	return named
}

// namedFates are those that the cut miter claims. It has no pair that starts apart.
func namedFates(registers []schema.Register) []miter.Fate {
	fates := slices.Repeat([]miter.Fate{{Partner: -1}}, len(registers))
	for i, left := range registers {
		if left.Side != miter.Left || left.Partner == nil {
			continue
		}
		j := int(*left.Partner)
		if right := registers[j]; left.Start == nil || right.Start != nil && (*left.Start != *right.Start) == left.Inverted {
			fates[i], fates[j] = miter.Fate{Partner: j, Inverted: left.Inverted, Method: byNames}, miter.Fate{Partner: i, Inverted: left.Inverted, Method: byNames}
		}
	}
	return fates
}

func storeFates(dir schema.Dir, parsed schema.Circuit, registers []schema.Register, fates []miter.Fate) error {
	return schema.Fates.Write(dir, schema.PairingsFooter{Miter: parsed.Sum}, func(yield func(schema.Fate) bool) {
		for i, fate := range fates {
			r := registers[i]
			row := schema.Fate{Side: r.Side, Name: r.Name, Row: int32(i)}
			if fate.Constant {
				row.Constant, row.ShownBy = &fate.Inverted, &fate.Method
			} else if j := fate.Partner; j >= 0 {
				row.Partner, row.PartnerSide, row.PartnerName = new(int32(j)), &registers[j].Side, &registers[j].Name
				row.Inverted, row.ShownBy = &fate.Inverted, &fate.Method
			}
			if !r.Mark && r.Side != miter.Both && !yield(row) {
				return
			}
		}
	})
}

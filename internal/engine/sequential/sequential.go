// Package sequential compares two circuits whose registers need not be the same.
//
// Every start state of the right must be matched by one of the left. So it first
// chooses the left's unknown start values, as a function of the right's. Any choice is
// sound for a proof. Package safety then checks the one machine that both make.
// A trace counts only if no other choice would avoid it.
package sequential

import (
	"context"
	"slices"

	"github.com/lecast/lecast/internal/engine/sequential/safety"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/claim"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Params tunes a comparison.
type Params = safety.Params

// ByTrace is what settles an output that a trace shows to differ.
const ByTrace miter.Method = "trace"

// Result is the outcome of a comparison. With no Method, Trace or Step, it is undecided.
type Result struct {
	// Method, if not empty, has proved the circuits equivalent.
	Method miter.Method
	Trace  *miter.Trace
	// Step, if not nil, is what is left of an inductive step. If none of its pairs can differ, the circuits are equivalent.
	Step *miter.Miter
	// Induction is what a Method or a Step rests on.
	Induction claim.Induction
	// Fates has an entry for each register of the first machine.
	Fates       []miter.Fate
	Assumptions []miter.Assumption
	// Depth is a number of steps within which the circuits agree.
	Depth int
	// Reset, if not nil, is an input that may be the reset which a proof needs.
	Reset *miter.Hold
}

// Holds reports whether the circuits are equivalent, or will be once the Step is proved.
func (r Result) Holds() bool { return r.Method != "" || r.Step != nil }

// Compare takes the circuits as a simulator reads them, and perhaps also with the left as synthesis does.
func Compare(ctx context.Context, machines []*miter.Machine, p Params) Result {
	m := machines[0]
	var result Result
	if len(machines) > 1 {
		result = compareLeniently(ctx, m, machines[1], p)
	} else {
		result = newComparison(ctx, m, p).run()
	}
	if !m.Exact {
		result.Trace = nil
	}
	if !result.Holds() && len(m.Reset) == 0 && (result.Trace == nil || !showsFromAnyStart(m, *result.Trace)) {
		result.Reset = likelyReset(m)
	}
	return result
}

// compareLeniently is for a left that a simulator and synthesis read differently in some states, as
// with a parallel_case. From unknown start values such a state is always at hand, and a simulator
// would show only x. So a difference counts if both readings show it, or if inputs alone bring it about.
func compareLeniently(ctx context.Context, strict, lenient *miter.Machine, p Params) Result {
	result := newComparison(ctx, lenient, p).run()
	result.Induction.Lenient = true
	if result.Fates = carryFates(result.Fates, lenient, strict); result.Trace != nil {
		result.Trace = carryTrace(*result.Trace, lenient, strict)
	}
	// A register that is loaded with x, and has no partner to follow, takes an arbitrary value there. That may be all that is wrong.
	arbitrary := slices.ContainsFunc(lenient.Registers, func(r miter.Register) bool { return r.Mark && r.Side == miter.Left && r.Next != aig.False })
	simulated := newComparison(ctx, strict, p)
	if result.Trace != nil && (!arbitrary || simulated.isUnavoidable(result.Trace, simulated.byNames(result.Trace.Start).chosen)) {
		return result
	}
	c := newComparison(ctx, ternary(strict), p)
	c.resetSteps = simulated.resetSteps
	switch t := c.traceFrom(knownStart(c.Machine), 1.0/16); {
	case t != nil:
		t.Start = knownStart(strict)
		return Result{Trace: t, Fates: noFates(strict), Assumptions: c.assumptions(nil)}
	case result.Holds() && ctx.Err() == nil:
		result.Assumptions = append(result.Assumptions, miter.DontCare.Assume("the left file is read as synthesis reads it: an x may be either value, even in a register or a condition, "+
			"and a full or parallel case gives x where it is neither; a bounded search found no run in which a simulator shows a difference"))
		return result
	}
	if result = simulated.run(); result.Trace != nil && !showsFromAnyStart(strict, *result.Trace) {
		result.Trace = nil
	}
	return result
}

func noFates(m *miter.Machine) []miter.Fate {
	return slices.Repeat([]miter.Fate{{Partner: -1}}, len(m.Registers))
}

// counterparts returns, for each register of one machine, that of another with the same name, or -1.
func counterparts(from, to *miter.Machine) []int {
	key := func(m *miter.Machine, i int) [3]string {
		port := m.Inputs[m.TrueInputs()+i]
		return [3]string{string(m.Registers[i].Side), port.Name, port.RightName}
	}
	places, found := map[[3]string][]int{}, slices.Repeat([]int{-1}, len(from.Registers))
	for i := range to.Registers {
		places[key(to, i)] = append(places[key(to, i)], i)
	}
	for i := range found {
		if left := places[key(from, i)]; len(left) > 0 {
			found[i], places[key(from, i)] = left[0], left[1:]
		}
	}
	return found
}

func carryFates(fates []miter.Fate, from, to *miter.Machine) []miter.Fate {
	carried, places := noFates(to), counterparts(from, to)
	for i, fate := range fates {
		if fate.Partner >= 0 {
			fate.Partner = places[fate.Partner]
		}
		if places[i] >= 0 && (fate.Constant || fate.Partner >= 0) {
			carried[places[i]] = fate
		}
	}
	return carried
}

// carryTrace returns nil unless the trace shows a difference in the other machine too.
func carryTrace(t miter.Trace, from, to *miter.Machine) *miter.Trace {
	start := knownStart(to)
	for i, place := range counterparts(from, to) {
		if place >= 0 {
			start[place] = t.Start[i]
		}
	}
	t.Start = start
	if word, err := to.Follow(t); err != nil || len(to.Replay(word)) == 0 {
		return nil
	}
	return &t
}

// knownStart has 0 for each register whose start is unknown.
func knownStart(m *miter.Machine) aig.Word {
	start := make(aig.Word, len(m.Registers))
	for i, r := range m.Registers {
		start[i] = r.Known && r.Start
	}
	return start
}
